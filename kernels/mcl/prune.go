package mcl

import (
	"math"
	"slices"
)

const (
	// faintest is the least share kept, relative to its column's largest. It also
	// keeps the product of two shares far above the smallest float32.
	faintest = 1e-6
	// tailMass is the part of an inflated column that may be dropped from its light end.
	tailMass = 0.02
	// maxEntries is the most entries that a column keeps.
	maxEntries = 1100
	// freeProducts is the work of a round that is too cheap to trade accuracy for:
	// columns keep their tails up to the length at which a round would cost this.
	freeProducts = 1e8
)

// Shares are ranked without sorting, by band: the exponent and first three
// mantissa bits of their ratio to the largest. Equal shares stay together.
const (
	bandShift = 20
	bands     = 256
	oneBits   = 0x3f800000 // float32(1)
)

func band(ratio float32) uint8 {
	return uint8(min((oneBits-math.Float32bits(ratio))>>bandShift, bands-1))
}

// pruner inflates columns and keeps them sparse.
type pruner struct {
	inflation  float64
	minEntries int
	weights    []float64 // each band's largest ratio, inflated, down to faintest
}

func newPruner(inflation float64, nodes int) *pruner {
	p := &pruner{inflation: inflation, minEntries: int(math.Sqrt(freeProducts / float64(nodes+1)))}
	for b := range uint32(bands - 1) {
		weight := p.power(math.Float32frombits(oneBits - b<<bandShift))
		if weight < faintest {
			break
		}
		p.weights = append(p.weights, float64(weight))
	}
	return p
}

func (p *pruner) power(ratio float32) float32 {
	if p.inflation == 2 {
		return ratio * ratio
	}
	return float32(math.Exp(p.inflation * math.Log(float64(ratio))))
}

// inflate prunes c, raises it to the power and normalises it, in place. Powers
// are taken of ratios to the largest share, so no inflation can empty a column.
func (p *pruner) inflate(c column) column {
	c = p.prune(c)
	kept := c[:0]
	for _, e := range c {
		if e.share = p.power(e.share); e.share >= faintest {
			kept = append(kept, e)
		}
	}
	kept.normalise()
	return kept
}

// prune returns the entries worth inflating, as ratios to the largest.
func (p *pruner) prune(c column) column {
	// Positive floats order like their bits, which compare faster.
	var topBits uint32
	for _, e := range c {
		topBits = max(topBits, math.Float32bits(e.share))
	}
	top := math.Float32frombits(topBits)
	var counts [bands]int32
	for i := range c {
		c[i].share /= top
		counts[band(c[i].share)]++
	}
	floor := oneBits - uint32(p.bandsToKeep(counts[:len(p.weights)]))<<bandShift
	kept := 0
	for _, e := range c {
		c[kept] = e
		kept += int((floor - math.Float32bits(e.share)) >> 31)
	}
	if kept > maxEntries {
		slices.SortFunc(c[:kept], heavierFirst)
	}
	return c[:min(kept, maxEntries)]
}

func (p *pruner) bandsToKeep(counts []int32) int {
	var total, mass float64
	for b, count := range counts {
		total += float64(float64(count) * p.weights[b])
	}
	kept := 0
	for b, count := range counts {
		kept += int(count)
		mass += float64(float64(count) * p.weights[b])
		if kept >= maxEntries || kept >= p.minEntries && mass >= (1-tailMass)*total {
			return b + 1
		}
	}
	return len(counts)
}
