package activities

import (
	"context"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/kernels/diffusion"
	"github.com/shoalgraph/shoal/schemas"
)

func planInfluence(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	h, err := r.halvedHistory(ctx)
	if err != nil {
		return "", nil, err
	}
	keys := r.Params.Influence
	options := diffusion.Options{
		Seeds: keys.Seeds, Given: keys.Nodes, Trials: keys.Trials, Seed: r.Params.Seed,
		MinActivity: r.Params.Indices.MinActivity, Events: r.eventOptions(),
	}
	return store.NewKey("influence", diffusion.Version, h.key(), options), func(ctx context.Context, p *publication) error {
		result, err := diffusion.Maximise(ctx, h, options)
		if err != nil {
			return err
		}
		var seeds []schemas.SeedRow
		var spreads []schemas.SpreadRow
		for _, plan := range result.Plans {
			for i, node := range plan.Seeds {
				seeds = append(seeds, schemas.SeedRow{Strategy: string(plan.Strategy), Node: node, Rank: i + 1})
			}
			for _, spread := range plan.Spreads {
				for i, mean := range spread.Mean {
					spreads = append(spreads, schemas.SpreadRow{Strategy: string(plan.Strategy), Activation: string(spread.Activation), Snapshot: result.Split + i, Mean: mean, StdDev: spread.StdDev[i]})
				}
			}
		}
		publish(ctx, p, schemas.SeedTable, seeds)
		publish(ctx, p, schemas.SpreadTable, spreads)
		describeInfluence(p, result, keys.Seeds)
		return nil
	}, nil
}

func describeInfluence(p *publication, result diffusion.Result, asked int) {
	reach := func(plan diffusion.Plan) float64 { return plan.Spreads[0].Mean[len(plan.Spreads[0].Mean)-1] }
	best := result.Plans[0]
	if len(best.Seeds) < asked {
		p.warn("influence.seeds is %d, but the first half of the log has %s, so all are seeds.", asked, words.Count(len(best.Seeds), "node"))
	}
	var random float64
	for _, plan := range result.Plans {
		if reach(plan) > reach(best) {
			best = plan
		}
		if plan.Strategy == diffusion.Random {
			random = reach(plan)
		}
	}
	p.find("The %s strategy's seeds spread furthest, to %.1f nodes on average; random seeds reach %.1f.", best.Strategy, reach(best), random)
	p.measure("spread", reach(best))
}
