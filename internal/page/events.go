package page

import (
	"cmp"
	"slices"
	"strings"
)

type eventCount struct {
	Snapshot int
	Kind     string
	Count    int
}

// tally counts events by kind. Where charts show one snapshot in several, each
// stands for those up to the next, so that no event is lost.
type tally map[eventCount]int

func (t tally) add(r *reader, snapshot int, kind string) {
	t[eventCount{Snapshot: r.lead(snapshot), Kind: kind}]++
}

func (t tally) sorted() (events []eventCount) {
	for event, count := range t {
		event.Count = count
		events = append(events, event)
	}
	slices.SortFunc(events, func(a, b eventCount) int { return cmp.Or(a.Snapshot-b.Snapshot, strings.Compare(a.Kind, b.Kind)) })
	return events
}
