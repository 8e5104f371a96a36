package enetclus

import (
	"fmt"
	"math"
	"strings"
)

const labelWords = 4

// label names a cluster by its most distinctive terms, or without any by its venues
// or else its authors. An empty cluster keeps the label that it had.
func (c *corpus) label(s split, child int, earlier []Cluster) string {
	for _, t := range []int{term, venue, author} {
		var words []string
		for _, e := range s.distinctive(t, child) {
			words = append(words, c.names[e.object])
		}
		if len(words) > 0 && t == term {
			return strings.Join(words, ", ")
		}
		if len(words) > 0 {
			return strings.Join(words, "; ") // such names can hold commas
		}
	}
	number := s.first + int32(child)
	for _, old := range earlier {
		if old.Level == s.level && old.Cluster == number {
			return old.Label
		}
	}
	return fmt.Sprint("cluster ", number)
}

// distinctive picks, among the attributes of a cluster's papers, those highest in
// p·ln(p/q), for rank probability p in the cluster and q in its siblings together.
// A word must be both common here and rare there.
func (m *model) distinctive(t, child int) (entries []entry) {
	rest := 1.0
	for c := range m.k {
		if c != child {
			rest += m.total[t][c] + m.pastTotal[t][c]
		}
	}
	for o := m.bounds[t]; o < m.bounds[t+1]; o++ {
		count, past := row(m.count, o, m.k), row(m.past, o, m.k)
		if count[child] == 0 {
			continue
		}
		elsewhere := 1.0
		for c := range m.k {
			if c != child {
				elsewhere += count[c] + past[c]
			}
		}
		p := m.score(t, o, child)
		// The 1 added to the ratio keeps frequent words first where siblings are too small to compare with.
		entries = append(entries, entry{object: m.objects[o], score: p * math.Log1p(p*rest/elsewhere)})
	}
	sortEntries(entries)
	return entries[:min(len(entries), labelWords)]
}
