package activities

import (
	"context"
	"slices"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/kernels/indices"
	"github.com/shoalgraph/shoal/kernels/trial"
	"github.com/shoalgraph/shoal/schemas"
)

func (log corpus) groupTables() []store.Ref {
	return convert(log.files, func(f fileFacts) store.Ref { return f.Groups })
}

// groups returns each subject's group, without the subjects that have several.
func (r *run) groups(ctx context.Context, log corpus) (groups map[string]string, torn []string, err error) {
	groups = map[string]string{}
	for _, table := range log.groupTables() {
		rows, err := store.Read[schemas.SubjectGroup](ctx, r.store, table)
		if err != nil {
			return nil, nil, err
		}
		for _, row := range rows {
			if earlier, seen := groups[row.Subject]; seen && earlier != row.Group {
				torn = append(torn, row.Subject)
			}
			groups[row.Subject] = row.Group
		}
	}
	for _, subject := range torn {
		delete(groups, subject)
	}
	slices.Sort(torn)
	return groups, slices.Compact(torn), nil
}

// compareGroups tests whether the least stable subjects crowd into a group, where the input has groups.
func (r *run) compareGroups(ctx context.Context, p *publication, log corpus, nodes []indices.Node) error {
	groups, torn, err := r.groups(ctx, log)
	if len(torn) > 0 {
		p.warn("Subjects that are in more than one group were left out of the comparison of groups: %s. Name a column that is the same on all of a subject's rows.", words.Some(torn))
	}
	if err != nil || len(groups) == 0 {
		return err
	}
	keys := r.Params.Trial
	var rows []schemas.SubjectRow
	for _, n := range nodes {
		score, scored := n.Stability, true
		if keys.Score == "retention" {
			// A subject who never has a cluster-mate keeps none; one seen once has had no chance to.
			score, scored = n.Retention, n.Activity > 1
		}
		if group := groups[n.Name]; group != "" && scored {
			rows = append(rows, schemas.SubjectRow{SubjectGroup: schemas.SubjectGroup{Subject: n.Name, Group: group}, Score: score})
		}
	}
	subjects := convert(rows, func(row schemas.SubjectRow) trial.Subject {
		return trial.Subject{Group: row.Group, Stability: row.Score}
	})
	screen, err := trial.Screen(ctx, subjects, trial.Options{Share: keys.Share, Level: keys.Level})
	for i := range rows {
		rows[i].Unstable = screen.IsUnstable(rows[i].Score)
	}
	publish(ctx, p, schemas.SubjectTable, rows)
	publish(ctx, p, schemas.GroupTable, convert(screen.Groups, func(g trial.Group) schemas.GroupRow { return schemas.GroupRow(g) }))
	flagged := slices.DeleteFunc(screen.Groups, func(g trial.Group) bool { return !g.Flagged })
	for _, g := range flagged {
		p.find("Group %q has %.0f%% of the least stable subjects and %.0f%% of all (adjusted p = %.2g): a screening signal, not a diagnosis.", g.Name, 100*g.ShareOfUnstable, 100*g.ShareOfAll, g.PAdjusted)
	}
	if len(flagged) == 0 {
		p.find("No group has more of the least stable subjects than chance explains.")
	}
	return err
}
