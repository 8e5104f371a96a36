package diffusion

import (
	"context"
	"slices"

	"github.com/shoalgraph/shoal/kernels/indices"
	"github.com/shoalgraph/shoal/kernels/parallel"
)

var (
	Rehearsals  = 32
	Shortlisted = 100
	Turnout     = 0.5
	Horizon     = 1.0
	Area        = true
	Pow         = 1.0
)

// rehearsal simulates on the first half played backwards.
type rehearsal struct {
	cascades []cascade
	when     [][]int32 // by trial, then id: the spread of the seeds chosen so far
	keys     []uint64
	Options
}

func greedy(ctx context.Context, layers []layer, nodes []indices.Node, keys []uint64, k int, o Options) ([]int32, error) {
	sociability := make([]float64, len(nodes))
	for _, n := range nodes {
		sociability[n.ID] = n.Sociability
	}
	slices.Reverse(layers)
	layers = layers[:max(int(Horizon*float64(len(layers))), 2)]
	reach := make([]float64, len(nodes))
	for t, l := range layers {
		for u, id := range l.ids {
			l.weights[u] = sociability[id]
			reach[id] += float64((len(layers) - t) * (l.offsets[u+1] - l.offsets[u]))
		}
	}
	order := ranking(nodes, func(n *indices.Node) float64 { return min(n.Sociability, 1) * reach[n.ID] })
	tl, err := newTimeline(ctx, layers, len(nodes))
	if err != nil {
		return nil, err
	}
	r := rehearsal{cascades: newCascades(tl, o.Workers), keys: keys, Options: o}
	for range Rehearsals {
		r.when = append(r.when, tl.inactive())
	}
	err = r.reorder(ctx, order[:min(Shortlisted, len(order))], k)
	return order[:k], err
}

// reorder moves the best k candidates to the front, in order of choice.
func (r *rehearsal) reorder(ctx context.Context, candidates []int32, k int) error {
	bounds := slices.Repeat([]int64{1 << 62}, len(candidates))
	for chosen := range min(k, len(candidates)) {
		fresh := make([]bool, len(candidates))
		for {
			i := chosen + slices.Index(bounds[chosen:], slices.Max(bounds[chosen:]))
			gain, err := r.gain(ctx, candidates[i], fresh[i])
			if err != nil {
				return err
			}
			if fresh[i] {
				candidates[chosen], candidates[i], bounds[i] = candidates[i], candidates[chosen], bounds[chosen]
				break
			}
			bounds[i], fresh[i] = gain, true
		}
	}
	return nil
}

func (r *rehearsal) gain(ctx context.Context, id int32, keep bool) (int64, error) {
	gains := make([]int64, len(r.when))
	err := parallel.For(ctx, r.Workers, len(r.when), func(worker, trial int) error {
		if keep && newDraw(r.keys, r.Seed, forTurnout, trial).of(id) > Turnout {
			return nil
		}
		c := &r.cascades[worker]
		err := c.run(ctx, []int32{id}, Max, newDraw(r.keys, r.Seed, forRehearsals, trial), r.when[trial])
		for _, change := range c.changes {
			if Area {
				gains[trial] += int64(min(change.from, int32(len(c.layers))) - change.to)
			} else if change.from == never {
				gains[trial]++
			}
		}
		if !keep {
			c.undo(r.when[trial])
		}
		return err
	})
	var total int64
	for _, gain := range gains {
		total += gain
	}
	return total, err
}
