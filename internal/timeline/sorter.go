package timeline

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"strings"

	"github.com/shoalgraph/shoal/schemas"
)

// Sorter takes rows in any order and gives them back as time-ordered chunks.
// It holds the distinct names and one run of rows; the rest waits in scratch space.
type Sorter struct {
	// ChunkRows is the most rows in a chunk, and RunRows the most held in memory.
	ChunkRows, RunRows int

	short   map[uint64]int32 // names of up to 7 bytes, which need no look at their text
	ids     map[string]int32
	names   []string
	rows    []schemas.LogRow
	spilled spill
}

// NewSorter returns a sorter that holds 64 MB of rows, twice that while it sorts. Call Close when done with it.
func NewSorter() *Sorter {
	return &Sorter{ChunkRows: 1 << 19, RunRows: 1 << 21, short: map[uint64]int32{}, ids: map[string]int32{}}
}

// Add takes one row.
func (s *Sorter) Add(source, target []byte, start, end schemas.Time, weight float64) error {
	s.rows = append(s.rows, schemas.LogRow{Source: s.id(source), Target: s.id(target), Time: start, End: end, Weight: weight})
	if len(s.rows) < s.RunRows {
		return nil
	}
	err := s.spilled.add(byTime(s.rows))
	s.rows = s.rows[:0]
	return err
}

func (s *Sorter) id(name []byte) int32 {
	if len(name) < 8 {
		key := uint64(len(name))
		for _, b := range name {
			key = key<<8 | uint64(b)
		}
		id, known := s.short[key]
		if !known {
			id, s.names = int32(len(s.names)), append(s.names, string(name))
			s.short[key] = id
		}
		return id
	}
	id, known := s.ids[string(name)]
	if !known {
		id, s.names = int32(len(s.names)), append(s.names, string(name))
		s.ids[s.names[id]] = id
	}
	return id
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
	names, rank := sortNames(s.names)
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
func (s *Sorter) Names() int { return len(s.names) }

// Close frees the scratch space.
func (s *Sorter) Close() { s.spilled.close() }

func sortNames(names []string) (sorted []string, rank []int32) {
	order := make([]int32, len(names))
	for id := range order {
		order[id] = int32(id)
	}
	slices.SortFunc(order, func(a, b int32) int { return strings.Compare(names[a], names[b]) })
	sorted, rank = make([]string, len(names)), make([]int32, len(names))
	for place, id := range order {
		sorted[place], rank[id] = names[id], int32(place)
	}
	return sorted, rank
}
