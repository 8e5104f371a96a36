package cliques

// A set's anchor is a member with the most links inside it. The anchor's
// neighbours make up most of the set, so its ties alone rule out most nodes as
// anchors, and only the rest need to start a search.

// mayAnchorDense reports whether u could anchor a set with enough edges.
func (n *network) mayAnchorDense(u int32, g goal, m *meter) bool {
	ties, least := n.tiesOf(u), g.minAnchorDegree()
	ties = ties[:min(len(ties), g.size-1)]
	m.steps += int64(len(ties))
	shared := 0
	for i, t := range ties {
		// With d neighbours inside, u and each of the size-1-d other members
		// bring at most d edges; the remaining edges run between the neighbours.
		d := i + 1
		shared += int(t.shared)
		if d >= least && d*(g.size-d)+min(shared, d*(d-1))/2 >= g.minEdges {
			return true
		}
	}
	return false
}

// mayAnchorIsolated reports whether u could anchor a set with few enough links out.
func (n *network) mayAnchorIsolated(u int32, g goal, costs *tally, m *meter) bool {
	ties, least := n.tiesOf(u), g.minAnchorDegree()
	if !g.admits(len(ties)) {
		return false
	}
	strangers := g.size - 1 - least
	for _, t := range ties {
		if degree := int(t.degree); g.admits(degree) {
			costs.add(max(degree-min(g.size-1, 1+int(t.shared)+strangers), 0), 1)
		}
	}
	m.steps += int64(len(ties))
	cut, _, enough := costs.cheapest(least, m)
	return enough && cut+max(len(ties)-(g.size-1), 0) <= g.maxCut
}
