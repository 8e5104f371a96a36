package cliques

import "math"

// goal is what a set of one size must meet, in whole edges.
type goal struct {
	size     int
	minEdges int // inside the set
	maxCut   int // leaving it
	// heavy is the least mean degree inside the set, rounded up. A member with
	// as many links is called heavy, and every set has one.
	heavy int
}

func (o Options) goal(size int) goal {
	// The margin keeps a product such as 0.55 × 780 from rounding across a whole number.
	const margin = 1e-13
	pairs := float64(size) * float64(size-1) / 2
	minEdges := max(int(math.Ceil(o.Density*pairs*(1-margin))), size-1)
	maxCut := int(min(o.Isolation*float64(size)*(1+margin), math.MaxInt/4))
	return goal{size, minEdges, maxCut, (2*minEdges + size - 1) / size}
}

// admits reports whether a node of this degree can be a member at all.
func (g *goal) admits(degree int) bool { return degree-(g.size-1) <= g.maxCut }
