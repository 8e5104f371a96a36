package mcl

import (
	"math"
	"slices"
)

var (
	tailMass   = 0.005
	maxEntries = 1100
	roundWork  = 1e8
	faintest   = 1e-6
)

const (
	// A band holds the shares that agree in exponent and first three mantissa bits.
	bandShift = 20
	bands     = 256
	oneBits   = 0x3f800000
)

// pruner inflates columns and keeps them sparse.
type pruner struct {
	inflation  float64
	minEntries int
	weight     []float64 // each band's largest inflated share, down to the faintest
}

func newPruner(inflation float64, n int) *pruner {
	p := &pruner{inflation: inflation, minEntries: int(math.Sqrt(roundWork / float64(n+1)))}
	for b := range uint32(bands - 1) {
		weight := math.Pow(float64(math.Float32frombits(oneBits-b<<bandShift)), inflation)
		if weight < faintest {
			break
		}
		p.weight = append(p.weight, weight)
	}
	return p
}

func band(ratio float32) uint8 {
	return uint8(min((oneBits-min(math.Float32bits(ratio), oneBits))>>bandShift, bands-1))
}

func (p *pruner) inflate(c column) column {
	var topBits uint32
	for _, e := range c {
		topBits = max(topBits, math.Float32bits(e.share))
	}
	top := math.Float32frombits(topBits)
	var counts [bands]int32
	for i, e := range c {
		c[i].share = e.share / top
		counts[band(e.share/top)]++
	}
	last := p.lastBand(counts[:len(p.weight)])
	kept := 0
	for _, e := range c {
		c[kept] = e
		if band(e.share) <= last {
			kept++
		}
	}
	c = c[:kept]
	if kept > maxEntries {
		slices.SortFunc(c, heavierFirst)
		c = c[:maxEntries]
	}
	kept = 0
	for _, e := range c {
		if p.inflation == 2 {
			e.share *= e.share
		} else {
			e.share = float32(math.Exp(p.inflation * math.Log(float64(e.share))))
		}
		if e.share >= float32(faintest) {
			c[kept] = e
			kept++
		}
	}
	c = c[:kept]
	c.normalise()
	return c
}

func (p *pruner) lastBand(counts []int32) uint8 {
	var total, mass float64
	for b, count := range counts {
		total += float64(float64(count) * p.weight[b])
	}
	kept := 0
	for b, count := range counts {
		kept += int(count)
		mass += float64(float64(count) * p.weight[b])
		if kept >= maxEntries || kept >= p.minEntries && mass >= (1-tailMass)*total {
			return uint8(b)
		}
	}
	return uint8(len(counts) - 1)
}
