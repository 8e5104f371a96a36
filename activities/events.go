package activities

import (
	"context"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/kernels/events"
	"github.com/shoalgraph/shoal/schemas"
)

type eventFacts struct{ Communities, Nodes store.Ref }

func (r *run) eventOptions() events.Options {
	return events.Options{Kappa: r.Params.Events.Kappa, MinSize: r.Params.Events.MinSize}
}

// eventStep has a unit for each snapshot but the first.
var eventStep = step[eventFacts]{stepInfo{"events/detect", true}, func(ctx context.Context, r *run) (units []unit[eventFacts], err error) {
	clusterings, err := clusterStep.facts(ctx, r)
	for t := 1; t < len(clusterings); t++ {
		before, after := clusterings[t-1].Clustering, clusterings[t].Clustering
		units = append(units, unit[eventFacts]{
			key:  store.NewKey("events", events.Version, before, after, r.eventOptions()),
			cost: 1e-6 * float64(after.Names.Rows),
			compute: func(ctx context.Context, d *store.Draft) (eventFacts, error) {
				return r.detectEvents(ctx, d, before, after)
			},
		})
	}
	return units, err
}}

func (r *run) detectEvents(ctx context.Context, d *store.Draft, beforeRef, afterRef clusteringRef) (eventFacts, error) {
	before, err := r.clustering(ctx, beforeRef)
	if err != nil {
		return eventFacts{}, err
	}
	after, err := r.clustering(ctx, afterRef)
	if err != nil {
		return eventFacts{}, err
	}
	found, err := events.Detect(ctx, before, after, r.eventOptions())
	return eventFacts{
		store.Write(ctx, d, convert(found.Communities, func(e events.CommunityEvent) schemas.CommunityEventRow {
			return schemas.CommunityEventRow{Kind: string(e.Kind), From: e.From, To: e.To}
		})),
		store.Write(ctx, d, convert(found.Nodes, func(e events.NodeEvent) schemas.NodeEventRow {
			return schemas.NodeEventRow{Kind: string(e.Kind), Node: e.Node, Cluster: int(e.Cluster)}
		})),
	}, err
}

func publishEvents(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	steps, err := eventStep.facts(ctx, r)
	return store.NewKey("event tables", events.Version, steps), func(ctx context.Context, p *publication) error {
		counts := map[events.Kind]int{}
		gather(ctx, r, p, schemas.CommunityEventTable, steps, func(f eventFacts) store.Ref { return f.Communities }, func(i int, row *schemas.CommunityEventRow) {
			row.Snapshot = i + 1
			counts[events.Kind(row.Kind)]++
		})
		gather(ctx, r, p, schemas.NodeEventTable, steps, func(f eventFacts) store.Ref { return f.Nodes }, func(i int, row *schemas.NodeEventRow) {
			row.Snapshot = i + 1
			counts[events.Kind(row.Kind)]++
		})
		for _, kind := range []events.Kind{events.Continue, events.Merge, events.Split, events.Form, events.Dissolve, events.Appear, events.Disappear, events.Join, events.Leave} {
			p.measure(string(kind), float64(counts[kind]))
		}
		if len(steps) == 0 {
			p.find("One snapshot has no events; choose a shorter --window to see change.")
			return nil
		}
		n := func(kind events.Kind) string { return words.Number(counts[kind]) }
		p.find("Communities: %s merged, %s split, %s formed, %s dissolved and %s continued unchanged.", n(events.Merge), n(events.Split), n(events.Form), n(events.Dissolve), n(events.Continue))
		p.find("Nodes: %s joined one, %s left one, %s appeared and %s disappeared.", n(events.Join), n(events.Leave), n(events.Appear), n(events.Disappear))
		return nil
	}, err
}
