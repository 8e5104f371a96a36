package activities

import (
	"context"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/schemas"
)

func publishFacets(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	steps, err := facetStep.facts(ctx, r)
	return store.NewKey("facetnet tables", 1, steps), func(ctx context.Context, p *publication) error {
		var communities, modularity float64
		gather(ctx, r, p, schemas.FacetMembershipTable, steps, func(f facetFacts) store.Ref { return f.Memberships }, func(t int, row *schemas.FacetMembershipRow) { row.Snapshot = t })
		gather(ctx, r, p, schemas.FacetActivityTable, steps, func(f facetFacts) store.Ref { return f.Activity }, func(t int, row *schemas.FacetActivityRow) { row.Snapshot = t })
		gather(ctx, r, p, schemas.FacetCommunityTable, steps, func(f facetFacts) store.Ref { return f.Communities }, func(t int, row *schemas.FacetCommunityRow) {
			row.Snapshot = t
			communities++
		})
		gather(ctx, r, p, schemas.FacetFitTable, steps, func(f facetFacts) store.Ref { return f.Fits }, func(t int, row *schemas.FacetFitRow) {
			if row.Snapshot = t; row.Chosen {
				modularity += row.SoftModularity
			}
		})
		gather(ctx, r, p, schemas.CommunityNetTable, steps, func(f facetFacts) store.Ref { return f.CommunityNet }, func(t int, row *schemas.NetRow) { row.Snapshot = t })
		gather(ctx, r, p, schemas.EvolutionNetTable, steps, func(f facetFacts) store.Ref { return f.EvolutionNet }, func(t int, row *schemas.EvolutionRow) { row.Snapshot = t })
		count := float64(len(steps))
		p.find("FacetNet follows on average %.1f soft communities, at soft modularity %.2f.", communities/count, modularity/count)
		p.measure("facet_communities", communities/count)
		p.measure("soft_modularity", modularity/count)
		return nil
	}, err
}
