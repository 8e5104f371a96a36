package drsgen

import (
	"context"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/reach"
)

// drawRows gives each of times a pair. Every row takes the same number of random
// draws, so a small change of parameters changes few rows and calibration can see it.
func drawRows(ctx context.Context, c Calibrated, net *network, times []int64, seed uint64) ([]reach.Event, error) {
	rng, picker := newRand(seed, streamRows), newPicker(net, c.SenderSkew, c.PairSkew)
	events, pairs := make([]reach.Event, len(times)), make([]int32, len(times))
	oldest, within := make([]int, len(c.Echoes)), make([]int64, len(c.Echoes))
	for k, e := range c.Echoes {
		within[k] = int64(duration(e.Within))
	}
	instant := 0 // the first row at the present time
	for i, t := range times {
		if i%pollRows == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if t != times[instant] {
			instant = i
		}
		picker.instant = int32(instant + 1)
		kind, which, target := rng.Float64(), rng.Float64(), rng.Float64()
		pair := int32(none)
		for k := 0; k < len(within) && pair == none; k++ {
			for t-times[oldest[k]] > within[k] {
				oldest[k]++
			}
			recent := pairs[oldest[k]:instant]
			if within[k] == 0 {
				recent = pairs[max(instant, i-1):i]
			}
			if len(recent) > 0 {
				pair, kind = picker.echo(&c.Echoes[k], recent[int(which*float64(len(recent)))], kind, target)
			}
		}
		if pair == none {
			pair = picker.from(int32(pick(picker.senderSums, which)), none, target)
		}
		pairs[i], events[i], picker.used[pair] = pair, net.event(pair, t), picker.instant
	}
	return events, nil
}

// picker draws senders and pairs from running sums of their weights.
type picker struct {
	*network
	senderSums []float64
	pairSums   []float64 // starting afresh for each sender
	used       []int32   // by pair: the last instant that had it
	instant    int32
}

func newPicker(net *network, senderSkew, pairSkew float64) *picker {
	p := &picker{
		network: net, senderSums: make([]float64, net.senders()),
		pairSums: make([]float64, len(net.pairs)), used: make([]int32, len(net.pairs)),
	}
	senderWeight, pairWeight := power(senderSkew), power(pairSkew)
	var total float64
	for s := range p.senderSums {
		var rows, sum float64
		for i := net.offsets[s]; i < net.offsets[s+1]; i++ {
			rows += float64(net.pairs[i].Rows)
			sum += pairWeight(float64(net.pairs[i].Rows))
			p.pairSums[i] = sum
		}
		total += senderWeight(rows)
		p.senderSums[s] = total
	}
	return p
}

// power raises whole numbers to an exponent, with a table for the common small ones.
func power(exponent float64) func(float64) float64 {
	var table [128]float64
	for i := range table {
		table[i] = math.Pow(float64(i), exponent)
	}
	return func(n float64) float64 {
		if n < float64(len(table)) {
			return table[int(n)]
		}
		return math.Pow(n, exponent)
	}
}

// echo returns the pair that follows parent under the uniform draw kind. If there
// is none, it returns what is left of kind, uniform again, for the next Echo.
func (p *picker) echo(e *Echo, parent int32, kind, target float64) (pair int32, left float64) {
	link, total := p.links[parent], e.Repeat+e.Reply+e.Fan+e.Relay
	switch {
	case kind >= total:
		return none, min((kind-total)/(1-total), 1-1e-16)
	case kind < e.Repeat+e.Reply:
		pair = parent
		if kind >= e.Repeat && link.reverse != none {
			pair = link.reverse
		}
		if p.used[pair] == p.instant {
			return p.from(p.links[pair].from, pair, target), 0
		}
		return pair, 0
	case kind < e.Repeat+e.Reply+e.Fan || link.to == none:
		return p.from(link.from, parent, target), 0
	}
	return p.from(link.to, link.reverse, target), 0
}

// from draws one of sender's pairs. It steps past avoid and the pairs that this
// instant already has, unless a short look finds no other.
func (p *picker) from(sender, avoid int32, u float64) int32 {
	const look = 64
	first, degree := p.offsets[sender], p.degree(sender)
	i := int32(pick(p.pairSums[first:first+degree], u))
	for range min(degree, look) {
		if first+i != avoid && p.used[first+i] != p.instant {
			break
		}
		i = (i + 1) % degree
	}
	return first + i
}

// pick turns a uniform draw into an index, weighted by the steps of sums.
func pick(sums []float64, u float64) int {
	i, _ := slices.BinarySearch(sums, u*sums[len(sums)-1])
	return i
}
