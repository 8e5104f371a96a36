package activities

import (
	"context"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/enetclus"
	"github.com/shoalgraph/shoal/kernels/terms"
	"github.com/shoalgraph/shoal/schemas"
)

type enetFacts struct{ Clusters, Memberships, Priors, Lengths, Frequencies store.Ref }

var enetStep = step[enetFacts]{stepInfo{"enetclus/chain", true}, func(ctx context.Context, r *run) (chain []unit[enetFacts], err error) {
	log, frames, err := r.frames(ctx)
	if err != nil {
		return nil, err
	}
	if log.kind() != schemas.Papers {
		return nil, inapplicable("it needs papers, and the input holds " + string(log.kind()))
	}
	keys := r.Params.ENetClus
	options := enetclus.Options{
		Clusters: keys.Clusters, Levels: keys.Levels, PriorWeight: keys.PriorWeight, Ranking: enetclus.Ranking(keys.Ranking), Seed: r.Params.Seed,
		SeedTerms: convert(keys.SeedTerms, func(text string) []string { return terms.Extract(text) }),
	}
	for _, frame := range frames {
		tables, rows := log.paperTables(frame)
		key := store.NewKey("enetclus", enetclus.Version, terms.Version, options, tables, frame.Spans)
		chain = link(r, chain, key, 1e-4*float64(rows), func(ctx context.Context, d *store.Draft, before *enetFacts) (enetFacts, error) {
			papers, err := r.papers(ctx, tables, frame.Spans...)
			if err != nil {
				return enetFacts{}, err
			}
			return r.clusterPapers(ctx, d, before, stars(papers), options)
		})
	}
	return chain, options.Validate()
}}

// stars tells apart the papers of a long window that share an id across years.
func stars(papers []schemas.Paper) []enetclus.Paper {
	seen := map[string]bool{}
	return convert(papers, func(paper schemas.Paper) enetclus.Paper {
		if seen[paper.ID] {
			paper.ID += " (" + paper.Time.String() + ")"
		}
		seen[paper.ID] = true
		return enetclus.Paper{ID: paper.ID, Authors: paper.Authors, Venue: paper.Venue, Terms: termsOf(paper)}
	})
}

func (r *run) clusterPapers(ctx context.Context, d *store.Draft, before *enetFacts, papers []enetclus.Paper, options enetclus.Options) (facts enetFacts, err error) {
	var previous *enetclus.Result
	if before != nil {
		if previous, err = r.enetResult(ctx, enetFacts{Clusters: before.Clusters, Priors: before.Priors}); err != nil {
			return facts, err
		}
	}
	result, err := enetclus.Step(ctx, previous, papers, options)
	if err != nil {
		return facts, err
	}
	profile, err := enetclus.Describe(ctx, papers)
	return enetFacts{
		store.Write(ctx, d, convert(result.Clusters, func(c enetclus.Cluster) schemas.ENetClusterRow {
			return schemas.ENetClusterRow{Level: c.Level, Cluster: c.Cluster, Parent: c.Parent, Papers: c.Size, Label: c.Label, Compactness: c.Compactness, Entropy: c.Entropy}
		})),
		store.Write(ctx, d, convert(result.Memberships, func(m enetclus.Membership) schemas.ENetMembershipRow {
			return schemas.ENetMembershipRow{Level: m.Level, Cluster: m.Cluster, Type: string(m.Type), Object: m.Object, Probability: m.Probability, Rank: m.Rank, Score: m.Score}
		})),
		store.Write(ctx, d, convert(result.Priors, func(p enetclus.Prior) schemas.ENetPrior {
			return schemas.ENetPrior{Level: p.Level, Cluster: p.Cluster, Type: string(p.Type), Object: p.Object, Weight: p.Weight}
		})),
		store.Write(ctx, d, convert(profile.Lengths, func(l enetclus.Length) schemas.ENetLengthRow {
			return schemas.ENetLengthRow{Type: string(l.Type), Count: l.Count, Papers: l.Papers}
		})),
		store.Write(ctx, d, convert(profile.Frequencies, func(f enetclus.RankFrequency) schemas.ENetFrequencyRow {
			return schemas.ENetFrequencyRow{Type: string(f.Type), Rank: f.Rank, Objects: f.Objects, Papers: f.Papers}
		})),
	}, err
}

// enetResult rebuilds a step's result from those of its tables that facts names.
func (r *run) enetResult(ctx context.Context, facts enetFacts) (*enetclus.Result, error) {
	clusters, err := store.ReadAs(ctx, r.store, facts.Clusters, func(c schemas.ENetClusterRow) enetclus.Cluster {
		return enetclus.Cluster{Level: c.Level, Cluster: c.Cluster, Parent: c.Parent, Size: c.Papers, Label: c.Label, Compactness: c.Compactness, Entropy: c.Entropy}
	})
	if err != nil {
		return nil, err
	}
	memberships, err := store.ReadAs(ctx, r.store, facts.Memberships, func(m schemas.ENetMembershipRow) enetclus.Membership {
		return enetclus.Membership{Level: m.Level, Cluster: m.Cluster, Type: enetclus.Type(m.Type), Object: m.Object, Probability: m.Probability, Score: m.Score, Rank: m.Rank}
	})
	if err != nil {
		return nil, err
	}
	priors, err := store.ReadAs(ctx, r.store, facts.Priors, func(p schemas.ENetPrior) enetclus.Prior {
		return enetclus.Prior{Level: p.Level, Cluster: p.Cluster, Type: enetclus.Type(p.Type), Object: p.Object, Weight: p.Weight}
	})
	return &enetclus.Result{Clusters: clusters, Memberships: memberships, Priors: priors}, err
}
