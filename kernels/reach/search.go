package reach

import "math"

// searcher finds one source's set by following links, at a cost that follows the
// steps it can use. Marks carry the number of the search, so none is ever cleared.
type searcher struct {
	search         int32
	taken, reached []int32 // by step and by slot
	stack          []int32
}

// size returns the size of source's set and the steps taken. It gives up, with a
// size of zero, on taking more than limit.
func (s *searcher) size(w *window, source int32, limit int) (size int32, cost int) {
	if len(s.taken) < len(w.steps) || len(s.reached) < int(w.slots) || s.search == math.MaxInt32 {
		s.taken = make([]int32, max(len(s.taken), cap(w.steps)))
		s.reached = make([]int32, max(len(s.reached), cap(w.first)))
		s.search = 0
	}
	s.search++
	s.reached[source], size = s.search, 1
	s.stack = append(s.stack[:0], w.first[source])
	for len(s.stack) > 0 {
		i := s.stack[len(s.stack)-1]
		s.stack = s.stack[:len(s.stack)-1]
		for ; i != none && s.taken[i] != s.search; i = w.links[i].sibling {
			if cost++; cost > limit {
				return 0, cost
			}
			s.taken[i] = s.search
			if to := w.steps[i].to; s.reached[to] != s.search && int(to) < len(w.nodes) {
				s.reached[to] = s.search
				size++
			}
			if onward := w.links[i].onward; onward != none {
				s.stack = append(s.stack, onward)
			}
		}
	}
	return size, cost
}
