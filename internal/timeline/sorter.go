package timeline

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/shoalgraph/shoal/schemas"
)

// Sorter takes rows in any order and gives them back as time-ordered chunks.
// It holds the distinct names and one run of rows; the rest waits in scratch space.
type Sorter struct {
	// ChunkRows is the most rows in a chunk, and RunRows the most held in memory.
	ChunkRows, RunRows int

	nodes   dictionary
	rows    []schemas.LogRow
	spilled spill
}

// NewSorter returns a sorter that holds 64 MB of rows, twice that while it sorts. Call Close when done with it.
func NewSorter() *Sorter {
	return &Sorter{ChunkRows: 1 << 19, RunRows: 1 << 21, nodes: newDictionary()}
}

// Add takes one row.
func (s *Sorter) Add(source, target []byte, start, end schemas.Time, weight float64) error {
	if n := len(s.rows); n == cap(s.rows) {
		s.rows = slices.Grow(s.rows, min(3*n, s.RunRows-n)) // append's small steps would copy each row five times
	}
	s.rows = append(s.rows, schemas.LogRow{Time: start, End: end, Weight: weight})
	s.nodes.queue(source)
	s.nodes.queue(target)
	if len(s.rows)%numberedRows == 0 || len(s.rows) >= s.RunRows {
		s.number()
	}
	if len(s.rows) < s.RunRows {
		return nil
	}
	err := s.spilled.add(byTime(s.rows))
	s.rows = s.rows[:0]
	return err
}

// numberedRows is how many rows get their nodes' numbers at once.
const numberedRows = 128

// number fills in the nodes of the rows that lack them, which are the last.
func (s *Sorter) number() {
	ends := s.nodes.resolve()
	rows := s.rows[len(s.rows)-len(ends)/2:]
	for i := range rows {
		rows[i].Source, rows[i].Target = ends[2*i].id, ends[2*i+1].id
	}
}

// byTime sorts rows. It first deals them into equal spans of time, which leaves little to compare.
func byTime(rows []schemas.LogRow) []schemas.LogRow {
	order := func(a, b schemas.LogRow) int { return cmp.Compare(a.Time, b.Time) }
	if slices.IsSortedFunc(rows, order) {
		return rows
	}
	const spanBits = 16
	first, last := slices.MinFunc(rows, order).Time, slices.MaxFunc(rows, order).Time
	shift := max(bits.Len64(uint64(last-first))-spanBits, 0)
	ends, sorted := make([]int, 1<<spanBits+1), make([]schemas.LogRow, len(rows))
	for _, row := range rows {
		ends[uint64(row.Time-first)>>shift+1]++
	}
	for i := range 1 << spanBits {
		ends[i+1] += ends[i]
	}
	for _, row := range rows {
		end := &ends[uint64(row.Time-first)>>shift]
		sorted[*end] = row
		*end++
	}
	start := 0
	for _, end := range ends {
		slices.SortFunc(sorted[start:end], order)
		start = end
	}
	return sorted
}

// Drain passes every row to emit, in chunks. A chunk is valid only during the call.
func (s *Sorter) Drain(ctx context.Context, emit func(Chunk) error) error {
	s.number()
	names, rank := s.nodes.sorted()
	next := s.spilled.merge(byTime(s.rows))
	buffer := make([]schemas.LogRow, min(s.ChunkRows, len(s.rows)+s.spilled.rows))
	for ctx.Err() == nil {
		n, err := next(buffer)
		if n == 0 || err != nil {
			return err
		}
		for i, row := range buffer[:n] {
			buffer[i].Source, buffer[i].Target = rank[row.Source], rank[row.Target]
		}
		if err := emit(Compact(names, buffer[:n])); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// Names is the number of distinct names so far.
func (s *Sorter) Names() int {
	s.number()
	return len(s.nodes.names)
}

// Close frees the scratch space.
func (s *Sorter) Close() { s.spilled.close() }
