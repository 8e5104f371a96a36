package cliques

// A set's anchor is a member with the most links inside it. The anchor's
// neighbours make up most of the set, so its ties alone rule out most nodes as
// anchors. Only the rest, the roots, start a search.

type verdict uint8

const (
	tooSparse verdict = iota
	tooOpen
	mayAnchor
)

// judge says whether u could anchor a set of the current size.
func (s *search) judge(u int32) verdict {
	switch {
	case s.size*(s.components[u].minDegree-(s.size-1)) > s.maxCut:
		return tooOpen
	case !s.denseAround(u):
		return tooSparse
	case !s.isolatedAround(u):
		return tooOpen
	}
	return mayAnchor
}

func (s *search) denseAround(u int32) bool {
	ties := s.tiesOf(u)
	ties = ties[:min(len(ties), s.size-1)]
	s.steps += int64(len(ties))
	shared := 0
	for i, t := range ties {
		// With d neighbours inside, u and each of the size-1-d other members
		// bring at most d edges; the remaining edges run between the neighbours.
		d := i + 1
		shared += int(t.shared)
		if d >= s.heavy && d*(s.size-d)+min(shared, d*(d-1))/2 >= s.minEdges {
			return true
		}
	}
	return false
}

func (s *search) isolatedAround(u int32) bool {
	ties := s.tiesOf(u)
	if !s.admits(len(ties)) {
		return false
	}
	strangers := s.size - 1 - s.heavy
	for _, t := range ties {
		if degree := int(t.degree); s.admits(degree) {
			inside := min(s.size-1, 1+int(t.shared)+strangers)
			s.leaks.friends.add(max(degree-inside, 0), 1)
		}
	}
	s.steps += int64(len(ties))
	cut, _, enough := s.leaks.cheapest(s.heavy, 0, s.meter)
	return enough && cut+max(len(ties)-(s.size-1), 0) <= s.maxCut
}
