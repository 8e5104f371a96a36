package cliques

import "slices"

type status uint8

const (
	open status = iota
	member
	excluded
)

// node is what the search knows about one node.
type node struct {
	degree int32
	links  int32 // neighbours that are members
	open   int32 // no fewer than the neighbours that are open
	status status
}

// search grows connected sets of one size by including or excluding a
// neighbour. Its counters are updated edge by edge and undone on the way back,
// so its work depends on the neighbourhood of a set and not on the whole graph.
type search struct {
	*network
	*meter
	goal, larger goal
	component    *component

	nodes      []node
	closed     []int32 // by component: how many of its nodes are not open
	members    []int32
	touched    []int32 // the root, then every node linked to a member
	trail      []int32 // excluded nodes, in order
	edges, cut int     // inside the members; leaving them

	candidates  []candidate
	rivals      []int32
	gaps, leaks tally
}

func newSearch(n *network) *search {
	s := &search{network: n, nodes: make([]node, n.Order()), closed: make([]int32, n.Order())}
	for u, degree := range n.degree {
		s.nodes[u] = node{degree: degree, open: degree}
	}
	s.gaps.counts, s.leaks.counts = make([]int32, 2*n.Order()+1), make([]int32, 2*n.Order()+1)
	return s
}

// start finds the sets that hold root and none of earlier. Between calls the
// trail is a prefix of earlier.
func (s *search) start(earlier []int32, root int32, g, larger goal, m *meter) {
	s.goal, s.larger, s.component = g, larger, s.components[root]
	// How much catching up is due depends on the threads, so it is not charged.
	for _, u := range earlier[len(s.trail):] {
		s.exclude(u)
	}
	s.meter, s.touched = m, append(s.touched[:0], root)
	s.include(root)
}

// include explores every set that holds the members and u, and leaves the search as it was.
func (s *search) include(u int32) {
	row, nodes, touched := s.neighbours(u), s.nodes, len(s.touched)
	links := int(nodes[u].links)
	s.members, s.edges, s.cut = append(s.members, u), s.edges+links, s.cut+len(row)-2*links
	nodes[u].status = member
	s.closed[s.component.index]++
	for _, v := range row {
		n := &nodes[v]
		if n.links == 0 && n.status != member {
			s.touched = append(s.touched, v)
		}
		n.links++
		n.open--
	}
	s.steps += int64(len(row))

	if len(s.members) == s.goal.size {
		s.report()
	} else {
		s.branch()
	}

	for _, v := range row {
		nodes[v].links--
		nodes[v].open++
	}
	s.closed[s.component.index]--
	nodes[u].status = open
	s.members, s.edges, s.cut = s.members[:len(s.members)-1], s.edges-links, s.cut-len(row)+2*links
	s.touched = s.touched[:touched]
}

func (s *search) branch() {
	trail := len(s.trail)
	for !s.stop() {
		u, ok := s.choose()
		if !ok {
			break
		}
		s.include(u)
		s.steps += s.exclude(u)
	}
	s.readmit(trail)
}

// exclude closes u and returns the steps that this takes.
func (s *search) exclude(u int32) int64 {
	s.trail = append(s.trail, u)
	s.mark(u, excluded, 1)
	return int64(s.degree[u])
}

// readmit undoes exclusions until the trail has the given length.
func (s *search) readmit(length int) {
	for _, u := range s.trail[length:] {
		s.mark(u, open, -1)
	}
	s.trail = s.trail[:length]
}

func (s *search) mark(u int32, to status, closed int32) {
	nodes := s.nodes
	nodes[u].status = to
	s.closed[s.components[u].index] += closed
	for _, v := range s.neighbours(u) {
		nodes[v].open -= closed
	}
}

// report keeps the members if they are a valid set.
func (s *search) report() {
	if s.edges < s.goal.minEdges || s.cut > s.goal.maxCut {
		return
	}
	s.steps += int64(len(s.touched))
	for _, u := range s.touched {
		if n := s.nodes[u]; n.status != member && s.extends(n, int(n.links), s.edges, s.cut) {
			return
		}
	}
	set := slices.Clone(s.members)
	slices.Sort(set)
	s.keep(set)
}

// extends reports whether a full set with these edges and cut still qualifies
// when n joins it by the given number of links, at least 1.
func (s *search) extends(n node, links, edges, cut int) bool {
	return edges+links >= s.larger.minEdges && cut+int(n.degree)-2*links <= s.larger.maxCut
}
