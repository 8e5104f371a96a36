package activities

import (
	"context"
	"slices"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/cliques"
	"github.com/shoalgraph/shoal/schemas"
)

type cliqueFacts struct {
	Members  store.Ref
	Count    int
	Complete bool
}

var cliqueStep = step[cliqueFacts]{stepInfo{"cliques/search", true}, func(ctx context.Context, r *run) ([]unit[cliqueFacts], error) {
	snapshots, err := snapshotStep.facts(ctx, r)
	keys := r.Params.Cliques
	options := cliques.Options{Density: keys.Density, Isolation: keys.Isolation, MinSize: keys.MinSize, Budget: int64(keys.Budget)}
	return convert(snapshots, func(s snapshotFacts) unit[cliqueFacts] {
		return unit[cliqueFacts]{
			key:  store.NewKey("cliques", cliques.Version, options, s.Graph),
			cost: 5e-5 * float64(s.Graph.Edges.Rows),
			compute: func(ctx context.Context, d *store.Draft) (cliqueFacts, error) {
				snapshot, err := r.snapshot(ctx, s.Graph, schemas.Summed)
				if err != nil {
					return cliqueFacts{}, err
				}
				found, err := cliques.Find(ctx, snapshot.Graph, options)
				var rows []schemas.CliqueRow
				for c, set := range found.Sets {
					for _, u := range set {
						rows = append(rows, schemas.CliqueRow{Clique: c, Node: snapshot.Names[u], Complete: found.Complete})
					}
				}
				return cliqueFacts{store.Write(ctx, d, rows), len(found.Sets), found.Complete}, err
			},
		}
	}), err
}}

// evolveStep gives the events of each snapshot but the first. They are withheld beside an incomplete search.
var evolveStep = step[store.Ref]{stepInfo{name: "cliques/evolve"}, func(ctx context.Context, r *run) (units []unit[store.Ref], err error) {
	found, err := cliqueStep.facts(ctx, r)
	for t := 1; t < len(found); t++ {
		pair := found[t-1 : t+1]
		units = append(units, unit[store.Ref]{
			key:  store.NewKey("clique events", cliques.Version, pair),
			cost: 2e-6 * float64(pair[0].Members.Rows+pair[1].Members.Rows),
			compute: func(ctx context.Context, d *store.Draft) (store.Ref, error) {
				if !pair[0].Complete || !pair[1].Complete {
					return store.Ref{}, nil
				}
				return r.evolve(ctx, d, pair[0], pair[1])
			},
		})
	}
	return units, err
}}

func (r *run) evolve(ctx context.Context, d *store.Draft, beforeFacts, afterFacts cliqueFacts) (store.Ref, error) {
	before, err := r.family(ctx, beforeFacts)
	if err != nil {
		return store.Ref{}, err
	}
	after, err := r.family(ctx, afterFacts)
	if err != nil {
		return store.Ref{}, err
	}
	found, err := cliques.Evolve(ctx, before, after)
	return store.Write(ctx, d, convert(found, func(e cliques.Event) schemas.CliqueEventRow {
		return schemas.CliqueEventRow{Kind: string(e.Kind), Clique: int(e.Set), Related: e.Related}
	})), err
}

func (r *run) family(ctx context.Context, facts cliqueFacts) (cliques.Family, error) {
	rows, err := store.Read[schemas.CliqueRow](ctx, r.store, facts.Members)
	names := convert(rows, func(row schemas.CliqueRow) string { return row.Node })
	slices.Sort(names)
	family := cliques.Family{Names: slices.Compact(names), Sets: make([][]int32, facts.Count)}
	for _, row := range rows {
		u, _ := slices.BinarySearch(family.Names, row.Node)
		family.Sets[row.Clique] = append(family.Sets[row.Clique], int32(u))
	}
	return family, err
}
