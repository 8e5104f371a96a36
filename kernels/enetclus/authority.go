package enetclus

const (
	// damping is the part of a link's worth that comes from authority. The rest is
	// equal for all, or one venue and its authors would end up with everything.
	damping         = 0.85
	authorityRounds = 4
)

// passAuthority lets authors and venues rank each other within each cluster, going
// on from the last call. A paper passes its venue's rank to its authors, and its
// authors' mean rank to its venue. Where there are no venues, co-authors rank each other.
func (m *model) passAuthority() {
	rank := make([]float64, int(m.bounds[term])*m.k)
	source := venue
	if m.bounds[venue] == m.bounds[venue+1] {
		source = author
	}
	for range authorityRounds {
		m.pass(rank, author, venue)
		m.pass(rank, source, author)
	}
}

// pass ranks the attributes of one type, and sets from that what each paper's links
// of another are worth, so that the mean over a cluster's papers is 1.
func (m *model) pass(rank []float64, from, to int) {
	k := m.k
	clear(rank)
	for p, c := range m.cluster {
		for _, o := range m.linksOf(p, from) {
			rank[int(o)*k+int(c)] += m.weight(p) * m.authority[p*types+from]
		}
	}
	sums, papers := make([]float64, k), make([]float64, k)
	for p, c := range m.cluster {
		links, mean := m.linksOf(p, from), 0.0
		for _, o := range links {
			mean += rank[int(o)*k+int(c)] / float64(len(links))
		}
		m.authority[p*types+to] = mean
		if mean > 0 {
			sums[c], papers[c] = sums[c]+mean, papers[c]+1
		}
	}
	for p, c := range m.cluster {
		if worth := &m.authority[p*types+to]; *worth > 0 {
			*worth = 1 - damping + damping**worth*papers[c]/sums[c]
		} else {
			*worth = 1
		}
	}
}
