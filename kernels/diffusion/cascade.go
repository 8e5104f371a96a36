package diffusion

import (
	"context"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/parallel"
)

// cascade is one worker's space for simulating on a timeline.
type cascade struct {
	*timeline
	due      [][]int32 // by time: the positions of the active nodes that appear then
	pressure []float64 // by position in the current layer: its attempts so far
	pressed  []int32
	changes  []change
}

// change records that a node's time of activation fell.
type change struct{ id, from, to int32 }

func newCascades(tl *timeline, workers int) []cascade {
	cascades := make([]cascade, parallel.Workers(workers))
	for i := range cascades {
		cascades[i] = cascade{timeline: tl, due: make([][]int32, len(tl.layers)), pressure: make([]float64, len(tl.first))}
	}
	return cascades
}

// run spreads from seeds, lowering each node's time of activation in when, and
// lists what it changed in c.changes. It passes over nodes that when already
// has active.
func (c *cascade) run(ctx context.Context, seeds []int32, activation Activation, thresholds draw, when []int32) error {
	c.changes = c.changes[:0]
	for _, id := range seeds {
		c.activate(id, atStart, c.first[id], when)
	}
	for t, due := range c.due {
		if len(due) == 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		l := &c.layers[t]
		for _, u := range due {
			c.attempt(l, int32(t), u, activation == Sum, when)
			c.schedule(l.next[u])
		}
		for _, v := range c.pressed {
			if id := l.ids[v]; c.pressure[v] >= thresholds.of(id) {
				c.activate(id, int32(t), l.next[v], when)
			}
			c.pressure[v] = 0
		}
		c.due[t], c.pressed = due[:0], c.pressed[:0]
	}
	return nil
}

func (c *cascade) attempt(l *layer, t, u int32, sum bool, when []int32) {
	weight, since := l.weights[u], when[l.ids[u]]
	if weight == 0 {
		return
	}
	lo, hi := l.offsets[u], l.offsets[u+1]
	targets := l.targets[lo:hi]
	for i, previous := range l.previous[lo:hi] {
		v := targets[i]
		if previous > since || when[l.ids[v]] <= t {
			continue
		}
		pressure := &c.pressure[v]
		if *pressure == 0 {
			c.pressed = append(c.pressed, v)
		}
		if sum {
			*pressure += weight
		} else if weight > *pressure {
			*pressure = weight
		}
	}
}

func (c *cascade) activate(id, t int32, next visit, when []int32) {
	c.changes = append(c.changes, change{id, when[id], t})
	when[id] = t
	c.schedule(next)
}

func (c *cascade) schedule(v visit) {
	if v.time != never {
		c.due[v.time] = append(c.due[v.time], v.at)
	}
}

// undo restores when to what it was before the last run.
func (c *cascade) undo(when []int32) {
	for _, change := range c.changes {
		when[change.id] = change.from
	}
}

func (tl *timeline) inactive() []int32 { return slices.Repeat([]int32{never}, len(tl.first)) }

// moments sums counts as integers, so that the order of trials cannot matter.
type moments struct{ sum, squares int64 }

// spread runs every trial for one set of seeds.
func (tl *timeline) spread(ctx context.Context, seeds []int32, activation Activation, keys []uint64, o Options) (Spread, error) {
	cascades := newCascades(tl, o.Workers)
	when, totals := make([][]int32, len(cascades)), make([][]moments, len(cascades))
	for worker := range cascades {
		when[worker], totals[worker] = tl.inactive(), make([]moments, len(tl.layers))
	}
	err := parallel.For(ctx, o.Workers, o.Trials, func(worker, trial int) error {
		c := &cascades[worker]
		err := c.run(ctx, seeds, activation, newDraw(keys, o.Seed, forTrials, trial), when[worker])
		c.undo(when[worker])
		active := 0
		for t := range totals[worker] {
			for active < len(c.changes) && int(c.changes[active].to) <= t {
				active++
			}
			totals[worker][t].sum += int64(active)
			totals[worker][t].squares += int64(active) * int64(active)
		}
		return err
	})
	s, n := Spread{Activation: activation}, float64(o.Trials)
	for t := range tl.layers {
		var all moments
		for _, total := range totals {
			all = moments{all.sum + total[t].sum, all.squares + total[t].squares}
		}
		mean := float64(all.sum) / n
		s.Mean = append(s.Mean, mean)
		s.StdDev = append(s.StdDev, math.Sqrt(max(float64(all.squares)-float64(mean*float64(all.sum)), 0)/max(n-1, 1)))
	}
	return s, err
}
