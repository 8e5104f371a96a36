package cliques

// tally sums the smallest of many small costs by counting instead of sorting.
type tally struct {
	counts  []int32 // by cost
	highest int
}

func (t *tally) add(cost, times int) {
	t.counts[cost] += int32(times)
	t.highest = max(t.highest, cost)
}

// cheapest empties the tally and returns the sum of its n smallest costs and
// the last of them, or false when it held fewer.
func (t *tally) cheapest(n int, m *meter) (sum, last int, enough bool) {
	counts := t.counts[:t.highest+1]
	for cost, count := range counts {
		taken := min(int(count), n)
		sum, n, last = sum+taken*cost, n-taken, cost
		if n == 0 {
			break
		}
	}
	clear(counts)
	m.steps += int64(last/2 + t.highest/16)
	t.highest = 0
	return sum, last, n == 0
}
