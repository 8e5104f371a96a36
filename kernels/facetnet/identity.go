package facetnet

import (
	"cmp"
	"slices"
)

// minInherited is the least share of a community's remaining members that a
// later community must take in to succeed it.
const minInherited = 0.1

// match pairs the communities of an earlier XΛ with those of later memberships,
// largest overlap first, and returns the earlier one for each later one, or -1.
func match(earlier, later matrix) []int32 {
	overlap := earlier.transposed().times(later)
	type entry struct {
		row, column int32
		value       float64
	}
	var entries []entry
	for i, total := range overlap.rowSums() {
		columns, values := overlap.row(i)
		for at, k := range columns {
			if values[at] >= minInherited*total {
				entries = append(entries, entry{int32(i), k, values[at]})
			}
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(b.value, a.value) })
	rows, taken := slices.Repeat([]int32{-1}, overlap.width), make([]bool, overlap.height())
	for _, e := range entries {
		if rows[e.column] < 0 && !taken[e.row] {
			rows[e.column], taken[e.row] = e.row, true
		}
	}
	return rows
}

// alignedTo renames each group of labels as the column of y that it overlaps
// most, or else as one that is left over, and reports whether none needed that.
// There must be as many groups as columns.
func alignedTo(y matrix, labels []int32) (aligned []int32, paired bool) {
	columns := match(y, indicator(labels, y.width))
	paired = !slices.Contains(columns, -1)
	taken := make([]bool, y.width)
	for _, k := range columns {
		if k >= 0 {
			taken[k] = true
		}
	}
	var spare int32
	for group, k := range columns {
		if k < 0 {
			for taken[spare] {
				spare++
			}
			columns[group], taken[spare] = spare, true
		}
	}
	aligned = slices.Clone(labels)
	for u, group := range labels {
		if group >= 0 {
			aligned[u] = columns[group]
		}
	}
	return aligned, paired
}

// identified returns the candidate's XΛ without empty columns and with the rest
// in order of id, their ids, and the next unused id.
func (c candidate) identified(past history) (joint matrix, ids []int64, next int64) {
	own, next := past.ids, past.nextID
	weights := c.joint.columnSums()
	if !c.continues {
		own = make([]int64, c.joint.width)
		for k, earlier := range match(past.joint, c.joint.stochastic()) {
			if earlier >= 0 {
				own[k] = past.ids[earlier]
			} else if weights[k] > 0 {
				own[k] = next
				next++
			}
		}
	}
	for k, id := range own {
		if weights[k] > 0 {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	places := make([]int32, len(own))
	for k, id := range own {
		place, _ := slices.BinarySearch(ids, id)
		if places[k] = int32(place); weights[k] == 0 {
			places[k] = -1
		}
	}
	return c.joint.times(indicator(places, len(ids))), ids, next
}
