package page

import (
	"cmp"

	"github.com/shoalgraph/shoal/schemas"
)

// listed bounds the rows of a ranking.
const listed = 100

type behaviour struct {
	Popular    []schemas.PopularityRow
	Groups     []schemas.GroupRow
	Predictors []schemas.LinkEvaluationRow
	Forecast   []schemas.LinkPredictionRow
	Seeds      []schemas.SeedRow
	Spread     []schemas.SpreadRow
}

func readBehaviour(r *reader) behaviour {
	return behaviour{
		best(r, schemas.PopularityTable, listed, func(a, b schemas.PopularityRow) int { return b.Popularity - a.Popularity }),
		best(r, schemas.GroupTable, listed, func(a, b schemas.GroupRow) int { return cmp.Compare(a.PAdjusted, b.PAdjusted) }),
		all(r, schemas.LinkEvaluationTable),
		where(r, schemas.LinkPredictionTable, func(p schemas.LinkPredictionRow) bool { return p.Rank <= listed }),
		where(r, schemas.SeedTable, func(s schemas.SeedRow) bool { return s.Rank <= listed }),
		where(r, schemas.SpreadTable, func(s schemas.SpreadRow) bool { return r.shown(s.Snapshot) }),
	}
}

// The nets show the heaviest communities of the latest snapshots.
const facetSteps, facetCommunities = 30, 15

type facets struct {
	Communities []schemas.FacetCommunityRow
	Net         []schemas.NetRow
	Evolution   []schemas.EvolutionRow
}

func readFacets(r *reader) (f facets) {
	type id struct {
		snapshot  int
		community int64
	}
	bySnapshot, drawn := map[int][]schemas.FacetCommunityRow{}, map[id]bool{}
	each(r, schemas.FacetCommunityTable, func(c schemas.FacetCommunityRow) {
		if c.TopMembers = first(c.TopMembers, namedMembers); r.recent(c.Snapshot, facetSteps) {
			bySnapshot[c.Snapshot] = append(bySnapshot[c.Snapshot], c)
		}
	})
	for t := range r.snapshots {
		for _, c := range leading(bySnapshot[t], facetCommunities, func(a, b schemas.FacetCommunityRow) int { return cmp.Compare(b.Weight, a.Weight) }) {
			f.Communities, drawn[id{t, c.Community}] = append(f.Communities, c), true
		}
	}
	f.Net = where(r, schemas.CommunityNetTable, func(l schemas.NetRow) bool {
		return l.From < l.To && drawn[id{l.Snapshot, l.From}] && drawn[id{l.Snapshot, l.To}]
	})
	f.Evolution = where(r, schemas.EvolutionNetTable, func(l schemas.EvolutionRow) bool {
		return drawn[id{l.Snapshot - 1, l.From}] && drawn[id{l.Snapshot, l.To}]
	})
	return f
}

// The tree shows its first two levels in the latest snapshots, and the leaders of the first level.
const fieldSteps, fieldClusters, fieldLeaders = 45, 64, 6

type fields struct {
	Clusters  []schemas.ENetClusterRow
	Leaders   []schemas.ENetMembershipRow
	Influence []schemas.ENetInfluenceRow
}

func readFields(r *reader) fields {
	return fields{
		where(r, schemas.ENetClusterTable, func(c schemas.ENetClusterRow) bool {
			return r.recent(c.Snapshot, fieldSteps) && c.Level <= 2 && c.Cluster < fieldClusters
		}),
		where(r, schemas.ENetMembershipTable, func(m schemas.ENetMembershipRow) bool {
			return r.recent(m.Snapshot, fieldSteps) && m.Level == 1 && m.Rank <= fieldLeaders && m.Cluster < alluvialClusters && m.Type != "paper"
		}),
		where(r, schemas.ENetInfluenceTable, func(i schemas.ENetInfluenceRow) bool {
			return r.recent(int(i.Snapshot), fieldSteps) && i.Level == 1 && i.Type == "author" && max(i.From, i.To) < alluvialClusters
		}),
	}
}

// exactSizes is the size up to which a histogram keeps every point; above it points lie a percent apart.
const exactSizes = 500

type reachability struct {
	Histogram []schemas.DRSHistogramRow
	Totals    []schemas.DRSHistogramRow // Count is all the sets at that length
	Fits      []schemas.DRSFitRow
	Distances []schemas.DistanceRow
	Quantiles []schemas.QuantileRow
}

func readReachability(r *reader) (d reachability) {
	var last schemas.DRSHistogramRow
	d.Histogram = where(r, schemas.DRSHistogramTable, func(bin schemas.DRSHistogramRow) bool {
		if bin.Delta != last.Delta {
			d.Totals, last.Size = append(d.Totals, schemas.DRSHistogramRow{Delta: bin.Delta}), 0
		}
		d.Totals[len(d.Totals)-1].Count += bin.Count
		if bin.Size > exactSizes && 100*bin.Size < 101*last.Size {
			return false
		}
		last = bin
		return true
	})
	d.Fits, d.Distances, d.Quantiles = all(r, schemas.DRSFitTable), all(r, schemas.DistanceTable), all(r, schemas.QuantileTable)
	return d
}
