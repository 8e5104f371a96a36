package drsgen

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/shoalgraph/shoal/kernels/reach"
)

const (
	cycleParts     = 24
	maxPersistence = 0.999
	// profileSample bounds the gaps and batches that are kept for sorting.
	profileSample = 1 << 19
	// run is how many of them are kept in a row, so that their correlation shows.
	run = 1 << 12
)

// fitRhythm measures events, which are in order of time.
func fitRhythm(ctx context.Context, events []reach.Event, c clock, period int64) (Rhythm, error) {
	counts, parts := make([]float64, max(1, (c.span+period/2)/period)), make([]float64, cycleParts)
	place := func(t int64) (index int, phase float64) {
		offset := t - c.start
		if c.monthly { // a month may begin a little before its mean place
			return min(int((offset+period/2)/period), len(counts)-1), 0
		}
		return min(int(offset/period), len(counts)-1), float64(offset%period) / float64(period)
	}
	if period < cycleParts*c.tick {
		parts = parts[:max(1, period/c.tick)]
	}
	for _, e := range events {
		i, phase := place(e.Time)
		counts[i]++
		parts[min(int(phase*float64(len(parts))+1e-9), len(parts)-1)]++
	}
	for i := range parts {
		parts[i] = rounded(parts[i] / float64(len(events)))
	}
	var gaps, batches []float64
	cycle, stride := newCycle(parts), len(events)/profileSample+1
	for rest, k := events, 0; len(rest) > 0; k++ {
		if k%pollRows == 0 && ctx.Err() != nil {
			return Rhythm{}, ctx.Err()
		}
		n, t := instantRows(rest), rest[0].Time
		if rest = rest[n:]; k/run%stride != 0 {
			continue
		}
		batches = append(batches, float64(n))
		if len(rest) == 0 {
			break
		}
		i, from := place(t)
		if j, to := place(rest[0].Time); i == j {
			gaps = append(gaps, max(1e-9, (cycle.share(to)-cycle.share(from))*counts[i]))
		}
	}
	levels := slices.DeleteFunc(slices.Clone(counts), func(n float64) bool { return n == 0 })
	return Rhythm{
		Period: time.Duration(period).Seconds(), Active: rounded(float64(len(levels)) / float64(len(counts))),
		Persistence: rounded(autocorrelation(counts, 1)), Cycle: parts,
		Levels: newProfile(levels), Gaps: fitSeries(gaps), Batches: fitSeries(batches),
	}, nil
}

// cycle holds the share of a period's rows that come before each of its parts, and then 1.
type cycle []float64

func newCycle(parts []float64) cycle {
	c := make(cycle, len(parts)+1)
	total := floats.CumSum(c[1:], parts)[len(parts)-1]
	for i := range c {
		c[i] /= total
	}
	return c
}

// share is the share of rows that come before a phase in [0, 1).
func (c cycle) share(phase float64) float64 {
	position := phase * float64(len(c)-1)
	i := min(int(position), len(c)-2)
	return c[i] + (position-float64(i))*(c[i+1]-c[i])
}

// phase is the inverse of share.
func (c cycle) phase(share float64) float64 {
	share = min(share, 1-1e-12)
	i := sort.Search(len(c), func(i int) bool { return c[i] > share }) - 1
	return (float64(i) + (share-c[i])/(c[i+1]-c[i])) / float64(len(c)-1)
}

// drawTimes returns the times of a calibrated model's rows, ascending.
func drawTimes(ctx context.Context, m Model, seed uint64) ([]int64, error) {
	r, c, rng := m.Calibrated.Rhythm, m.clock(), newRand(seed, streamTimes)
	cycle, period := newCycle(r.Cycle), int64(duration(r.Period))
	times := make([]int64, 0, m.Calibrated.Rows)
	nextGap, nextBatch := r.Gaps.sampler(rng), r.Batches.sampler(rng)
	var ends []float64
	var batches []int
	for i, rows := range r.drawCounts(rng, int(math.Ceil(m.Span/r.Period-1e-6)), m.Calibrated.Rows) {
		ends, batches = ends[:0], batches[:0]
		// The gaps close a circle, which is cut at a random point of the last one.
		var total, gap float64
		for rows > 0 {
			if len(ends)%pollRows == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			batch := min(rows, int(math.Round(nextBatch())))
			ends, batches, rows = append(ends, total), append(batches, batch), rows-batch
			gap = nextGap()
			total += gap
		}
		lead, from := gap*rng.Float64(), int64(i)*period
		length := min(period, c.span-from)
		for k, batch := range batches {
			t := c.stamp(from + min(length-1, int64(cycle.phase((lead+ends[k])/total)*float64(length))))
			for range batch {
				times = append(times, t)
			}
		}
	}
	return times, ctx.Err()
}

// drawCounts shares rows among periods. The levels are evenly spaced quantiles,
// so that every seed has as many busy periods, and go to the periods in the order
// of an autoregressive series.
func (r Rhythm) drawCounts(rng *rand.Rand, periods, rows int) []int {
	series, order := make([]float64, periods), make([]int, periods)
	next := drift(r.Persistence, rng)
	for i := range series {
		series[i], order[i] = next(), i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(series[a], series[b]), a-b) })
	levels := make([]float64, max(1, int(math.Round(r.Active*float64(periods)))))
	for i := range levels {
		levels[i] = r.Levels.at((float64(i) + 0.5) / float64(len(levels)))
	}
	floats.CumSum(levels, levels)
	counts, given := make([]int, periods), 0
	for i, period := range order[periods-len(levels):] {
		upTo := int(math.Round(levels[i] / levels[len(levels)-1] * float64(rows)))
		counts[period], given = upTo-given, upTo
	}
	return counts
}
