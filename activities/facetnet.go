package activities

import (
	"context"
	"slices"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/facetnet"
	"github.com/shoalgraph/shoal/schemas"
)

// facetFacts is one step's part of each table. The next step rebuilds its state from them.
type facetFacts struct {
	Memberships, Activity, Communities, Fits, CommunityNet, EvolutionNet store.Ref

	Likeliest store.Ref
	NextID    int64
}

var facetStep = step[facetFacts]{stepInfo{"facetnet/chain", true}, func(ctx context.Context, r *run) (chain []unit[facetFacts], err error) {
	snapshots, err := snapshotStep.facts(ctx, r)
	options := facetnet.Options{Alpha: r.Params.FacetNet.Alpha, Communities: int(r.Params.FacetNet.Communities), Seed: r.Params.Seed}
	for _, s := range snapshots {
		key := store.NewKey("facetnet", facetnet.Version, options, s.Graph, r.Params.Weighting)
		chain = link(r, chain, key, 0.005+5e-5*float64(s.Graph.Edges.Rows), func(ctx context.Context, d *store.Draft, before *facetFacts) (facetFacts, error) {
			state, err := r.facetState(ctx, before)
			if err != nil {
				return facetFacts{}, err
			}
			snapshot, err := r.snapshot(ctx, s.Graph, r.Params.Weighting)
			if err != nil {
				return facetFacts{}, err
			}
			result, err := facetnet.Step(ctx, state, snapshot, options)
			return storeFacets(ctx, d, result), err
		})
	}
	return chain, err
}}

func storeFacets(ctx context.Context, d *store.Draft, result facetnet.Result) facetFacts {
	names := result.State.Names
	activity := make([]schemas.FacetActivityRow, len(names))
	for u, name := range names {
		activity[u] = schemas.FacetActivityRow{Node: name, Activity: result.State.Activity[u]}
	}
	return facetFacts{
		Memberships: store.Write(ctx, d, convert(result.State.Memberships, func(m facetnet.Membership) schemas.FacetMembershipRow {
			return schemas.FacetMembershipRow{Node: names[m.Node], Community: m.Community, Probability: m.Probability}
		})),
		Activity: store.Write(ctx, d, activity),
		Communities: store.Write(ctx, d, convert(result.Communities, func(c facetnet.Community) schemas.FacetCommunityRow {
			top := convert(c.Top, func(m facetnet.Member) string { return names[m.Node] })
			return schemas.FacetCommunityRow{Community: c.ID, Weight: c.Weight, Size: c.Size, Nodes: c.Nodes, TopMembers: top}
		})),
		Fits: store.Write(ctx, d, convert(result.Trials, func(t facetnet.Trial) schemas.FacetFitRow {
			return schemas.FacetFitRow{Communities: t.Communities, SoftModularity: t.SoftModularity, Cost: t.Cost, Iterations: t.Iterations, Chosen: t.Chosen}
		})),
		CommunityNet: store.Write(ctx, d, convert(result.CommunityNet, func(l facetnet.Link) schemas.NetRow {
			return schemas.NetRow{From: l.From, To: l.To, Weight: l.Weight}
		})),
		EvolutionNet: store.Write(ctx, d, convert(result.EvolutionNet, func(t facetnet.Transition) schemas.EvolutionRow {
			return schemas.EvolutionRow{NetRow: schemas.NetRow{From: t.From, To: t.To, Weight: t.Conditional}, Joint: t.Joint}
		})),
		Likeliest: storePartition(ctx, d, result.Partition),
		NextID:    result.State.NextID,
	}
}

func (r *run) facetState(ctx context.Context, facts *facetFacts) (*facetnet.State, error) {
	if facts == nil {
		return nil, nil
	}
	activity, err := store.Read[schemas.FacetActivityRow](ctx, r.store, facts.Activity)
	if err != nil {
		return nil, err
	}
	state := facetnet.State{
		Names:    convert(activity, func(row schemas.FacetActivityRow) string { return row.Node }),
		Activity: convert(activity, func(row schemas.FacetActivityRow) float64 { return row.Activity }),
		NextID:   facts.NextID,
	}
	state.Memberships, err = store.ReadAs(ctx, r.store, facts.Memberships, func(row schemas.FacetMembershipRow) facetnet.Membership {
		u, _ := slices.BinarySearch(state.Names, row.Node)
		return facetnet.Membership{Node: int32(u), Community: row.Community, Probability: row.Probability}
	})
	return &state, err
}
