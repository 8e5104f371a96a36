package events

import "slices"

// direction looks from the clusters of one snapshot at those of the other.
// Split and Dissolve are Merge and Form in the opposite direction.
type direction struct {
	own, other Side
	Options
}

func communityEvents(earlier, later Side, o Options) []CommunityEvent {
	forward, backward := direction{earlier, later, o}, direction{later, earlier, o}
	var found []CommunityEvent
	collect := func(kind Kind, d *direction, holds func(direction, int) ([]int32, bool)) {
		for c, size := range d.own.Sizes {
			if size < o.MinSize {
				continue
			}
			related, ok := holds(*d, c)
			switch {
			case ok && d == &forward:
				found = append(found, CommunityEvent{kind, []int32{int32(c)}, related})
			case ok:
				found = append(found, CommunityEvent{kind, related, []int32{int32(c)}})
			}
		}
	}
	collect(Continue, &forward, direction.unchanged)
	collect(Merge, &backward, direction.composite)
	collect(Split, &forward, direction.composite)
	collect(Form, &backward, direction.unrelated)
	collect(Dissolve, &forward, direction.unrelated)
	return found
}

func (d direction) unchanged(c int) ([]int32, bool) {
	for _, o := range d.own.Overlaps[c] {
		if o.Shared == d.own.Sizes[c] && o.Shared == d.other.Sizes[o.Cluster] {
			return []int32{o.Cluster}, true
		}
	}
	return nil, false
}

func (d direction) unrelated(c int) ([]int32, bool) {
	return nil, !slices.ContainsFunc(d.own.Overlaps[c], func(o Overlap) bool {
		return o.Shared >= 2 && d.other.Sizes[o.Cluster] >= d.MinSize
	})
}

// composite returns the clusters that lie mostly in c, and whether two or all
// of them make up enough of it.
func (d direction) composite(c int) ([]int32, bool) {
	var (
		parts        []Overlap
		ids          []int32
		shared, size int
	)
	for _, o := range d.own.Overlaps[c] {
		if n := d.other.Sizes[o.Cluster]; n >= d.MinSize && 2*o.Shared > n {
			parts, ids = append(parts, o), append(ids, o.Cluster)
			shared, size = shared+o.Shared, size+n
		}
	}
	return ids, len(parts) >= 2 && (d.covers(c, shared, size) || d.somePairCovers(c, parts))
}

// somePairCovers takes linear time, since the larger of the pair must supply
// half of what is needed, and few parts of one cluster can.
func (d direction) somePairCovers(c int, parts []Overlap) bool {
	for _, p := range parts {
		if !d.covers(c, 2*p.Shared, 0) {
			continue
		}
		for _, q := range parts {
			if p != q && d.covers(c, p.Shared+q.Shared, d.other.Sizes[p.Cluster]+d.other.Sizes[q.Cluster]) {
				return true
			}
		}
	}
	return false
}

// covers divides because a product loses equality: 0.28·25 rounds to above 7.
func (d direction) covers(c, shared, size int) bool {
	return float64(shared)/float64(max(size, d.own.Sizes[c])) >= d.Kappa
}
