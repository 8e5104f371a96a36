package cliques

// candidate is an open neighbour of the members, with the least that it costs.
// Both costs count edge ends, so that they add up over the nodes that join.
type candidate struct {
	node int32
	gap  int32 // ends of the links that it lacks inside the full set
	leak int32 // growth of the cut, plus the number of members to keep it from being negative
}

// choose bounds the sets that can still be reached. It excludes the candidates
// that none of them holds and returns the one to branch on, or false if no valid set is left.
func (s *search) choose() (int32, bool) {
	for {
		size, short := len(s.members), s.goal.size-len(s.members)
		far := s.survey()

		gapRoom := s.goal.size*(s.goal.size-1) - 2*s.goal.minEdges - (size*(size-1) - 2*s.edges)
		if far > 0 {
			s.gaps.add(2*size, far)
		}
		gaps, lastGap, enough := s.gaps.cheapest(short, s.meter)
		gapRoom -= gaps
		if extra := 2*size - lastGap; extra > 0 {
			far = min(far, max(gapRoom, 0)/extra)
		}
		if far > 0 {
			s.leaks.add(max(s.component.minDegree-(short-1), 0)+size, far)
		}
		leaks, lastLeak, _ := s.leaks.cheapest(short, s.meter)
		leakRoom := s.goal.maxCut - s.cut - (leaks - short*size)
		if !enough || gapRoom < 0 || leakRoom < 0 || s.dominated(far) {
			return 0, false
		}

		best, score, trail := int32(-1), 0, len(s.trail)
		for _, c := range s.candidates {
			if int(c.gap)-lastGap > gapRoom || int(c.leak)-lastLeak > leakRoom {
				s.steps += s.exclude(c.node)
			} else if v := s.rank(c); best < 0 || v > score {
				best, score = c.node, v
			}
		}
		s.steps += int64(len(s.candidates))
		if len(s.trail) == trail || best < 0 || H[1] == 1 {
			return best, best >= 0
		}
	}
}

var H [4]int

func (s *search) rank(c candidate) int {
	n := s.nodes[c.node]
	switch H[0] {
	case 0:
		return -int(c.gap + c.leak)
	case 1:
		return int(n.links)<<16 + int(n.degree)
	case 2:
		return int(n.links)<<16 - int(n.degree)
	case 3:
		return int(n.degree)
	case 4:
		return int(c.leak)
	case 5:
		return int(c.gap)
	case 6:
		return int(c.gap + c.leak)
	case 7:
		return -int(c.gap)<<16 + int(c.leak)
	case 8:
		return int(n.links)<<16 + int(n.open)
	case 9:
		return int(n.open)
	case 10:
		return int(n.open + n.links)
	case 11:
		return int(n.open + 2*n.links)
	}
	return 0
}

// survey lists and prices the candidates, and returns how many nodes that are
// not yet linked to a member may join.
func (s *search) survey() (far int) {
	size, short := len(s.members), s.goal.size-len(s.members)
	far = s.component.size - int(s.closed[s.component.index])
	candidates, rivals := s.candidates[:0], s.rivals[:0]
	for _, u := range s.touched {
		n := &s.nodes[u]
		if n.status != open {
			if n.status == excluded {
				rivals = append(rivals, u)
			}
			continue
		}
		far--
		if !s.goal.admits(int(n.degree)) {
			continue
		}
		ends := 2*int(n.links) + min(short-1, int(n.open))
		gap, leak := 2*size+short-1-ends, int(n.degree)-ends+size
		s.gaps.add(gap, 1)
		s.leaks.add(leak, 1)
		candidates = append(candidates, candidate{u, int32(gap), int32(leak)})
	}
	s.candidates, s.rivals = candidates, rivals
	s.steps += int64(16 + len(s.touched) + len(candidates))
	return min(far, short-1)
}

// dominated reports whether some excluded node would extend every set that can
// still be reached, of whose new members at most far are not candidates now.
func (s *search) dominated(far int) bool {
	near := s.goal.size - len(s.members) - far
	extends := func(n node, adjacent int) bool {
		links := int(n.links) + max(near-(len(s.candidates)-adjacent), 0)
		return s.extends(n, links, s.goal.minEdges, s.goal.maxCut)
	}
	s.steps += int64(len(s.rivals))
	for _, u := range s.rivals {
		n := s.nodes[u]
		if !extends(n, min(int(n.open), len(s.candidates))) {
			continue
		}
		adjacent := 0
		for _, v := range s.neighbours(u) {
			if c := &s.nodes[v]; c.status == open && c.links > 0 && s.goal.admits(int(c.degree)) {
				adjacent++
			}
		}
		s.steps += int64(n.degree)
		if extends(n, adjacent) {
			return true
		}
	}
	return false
}
