package cliques

// tally picks the smallest of many small costs by counting instead of sorting.
type tally struct {
	counts  []int32 // by cost
	highest int
}

func (t *tally) add(cost, times int) {
	t.counts[cost] += int32(times)
	t.highest = max(t.highest, cost)
}

func (t *tally) empty(m *meter) {
	clear(t.counts[:t.highest+1])
	m.steps += int64(t.highest / 16)
	t.highest = 0
}

// prices holds one kind of cost for the nodes that may join a set.
type prices struct {
	friends, strangers tally
}

// reserve makes room in an empty p for costs up to limit.
func (p *prices) reserve(limit int) {
	if limit >= len(p.friends.counts) {
		p.friends.counts, p.strangers.counts = make([]int32, 2*limit), make([]int32, 2*limit)
	}
}

// cheapest takes the n smallest costs, with at most so many from strangers, and
// empties p. It returns their sum and the last of them, or false when there were too few.
func (p *prices) cheapest(n, strangers int, m *meter) (sum, last int, enough bool) {
	end := max(p.friends.highest, p.strangers.highest) + 1
	others := p.strangers.counts[:end]
	for cost, count := range p.friends.counts[:end] {
		admitted := min(int(others[cost]), strangers)
		taken := min(int(count)+admitted, n)
		sum, last, n, strangers = sum+taken*cost, cost, n-taken, strangers-admitted
		if n == 0 {
			break
		}
	}
	m.steps += int64(last / 2)
	p.friends.empty(m)
	p.strangers.empty(m)
	return sum, last, n == 0
}
