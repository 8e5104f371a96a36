package timeline

import (
	"slices"

	"github.com/shoalgraph/shoal/schemas"
)

// Compact makes a chunk of rows that number their nodes by ascending names,
// keeping only the names in use. It renumbers rows in place, in time that
// follows the rows rather than the names where those are many more.
func Compact(names []string, rows []schemas.LogRow) Chunk {
	if 32*len(rows) < len(names) {
		return compactFew(names, rows)
	}
	place := make([]int32, len(names))
	for _, row := range rows {
		place[row.Source], place[row.Target] = 1, 1
	}
	used := make([]string, 0, min(len(names), 2*len(rows)))
	for id, seen := range place {
		if seen != 0 {
			place[id], used = int32(len(used)), append(used, names[id])
		}
	}
	for i, row := range rows {
		rows[i].Source, rows[i].Target = place[row.Source], place[row.Target]
	}
	return Chunk{used, rows}
}

func compactFew(names []string, rows []schemas.LogRow) Chunk {
	var ids []int32
	for _, row := range rows {
		ids = append(ids, row.Source, row.Target)
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)
	for i, row := range rows {
		source, _ := slices.BinarySearch(ids, row.Source)
		target, _ := slices.BinarySearch(ids, row.Target)
		rows[i].Source, rows[i].Target = int32(source), int32(target)
	}
	used := make([]string, len(ids))
	for i, id := range ids {
		used[i] = names[id]
	}
	return Chunk{used, rows}
}
