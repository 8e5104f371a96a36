// Package window cuts time into windows that follow the calendar, so that
// adding data never moves them. Instants are nanoseconds since 1970.
package window

import (
	"time"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// firstMonday is 5 January 1970 on a wall clock.
const firstMonday = int64(4 * day)

// Grid numbers windows of one length whose starts are one step apart.
//
// Steps of up to an hour count elapsed time, so a repeated hour in autumn is a
// window of its own. Longer ones follow the zone's wall clock, so a day may
// last 23 or 25 hours. Whole weeks start on Monday.
type Grid struct {
	length, step Length
	zone         *time.Location
	phase        int64 // where window 0 starts
}

// NewGrid returns the grid. A zero step gives windows that touch without overlap.
func NewGrid(length, step Length, zone *time.Location) (Grid, error) {
	if step.IsZero() {
		step = length
	}
	if step.Mean() <= 0 || step.Mean() > length.Mean() {
		return Grid{}, graph.Invalid("the step %v must be above zero and no longer than the window %v, or rows would fall between windows", step, length)
	}
	g := Grid{length: length, step: step, zone: zone}
	switch {
	case step.elapsed():
		_, offset := time.Date(2020, 1, 1, 0, 0, 0, 0, zone).Zone()
		g.phase = -int64(offset) * int64(time.Second)
	case step.Months == 0 && step.Clock%week == 0:
		g.phase = firstMonday
	}
	return g, nil
}

func (l Length) elapsed() bool { return l.Months == 0 && l.Clock <= time.Hour }

// Window returns window k.
func (g Grid) Window(k int64) Span {
	start := g.start(k)
	switch {
	case g.length == g.step:
		return Span{start, g.start(k + 1)}
	case g.length.elapsed():
		return Span{start, start + int64(g.length.Clock)}
	}
	end := time.Unix(0, g.wall(start)).UTC().AddDate(0, g.length.Months, 0).Add(g.length.Clock)
	return Span{start, g.instant(end)}
}

// Covering returns the first and last window that hold any instant from first to last, inclusive.
func (g Grid) Covering(first, last int64) (lo, hi int64) {
	lo, hi = g.latest(first), g.latest(last)
	if g.length != g.step {
		lo -= int64(g.length.Mean()/g.step.Mean()) - 1
		for g.Window(lo).End <= first {
			lo++
		}
		for g.Window(lo-1).End > first {
			lo--
		}
	}
	return lo, hi
}

// Folded returns where window k falls within its day or week, as a window of
// Monday 5 January 1970 or of that week.
func (g Grid) Folded(k int64, period time.Duration) Span {
	since := g.wall(g.start(k)) - firstMonday
	start := time.Unix(0, firstMonday+since-floorDiv(since, int64(period))*int64(period)).UTC()
	return Span{g.instant(start), g.instant(start.Add(g.length.Mean()))}
}

func (g Grid) start(k int64) int64 {
	if g.step.Months > 0 {
		return g.instant(time.Date(0, time.Month(1+k*int64(g.step.Months)), 1, 0, 0, 0, 0, time.UTC))
	}
	at := g.phase + k*int64(g.step.Clock)
	if g.step.elapsed() {
		return at
	}
	return g.instant(time.Unix(0, at).UTC())
}

// latest is the last window that starts at or before t.
func (g Grid) latest(t int64) int64 {
	if g.step.elapsed() {
		return floorDiv(t-g.phase, int64(g.step.Clock))
	}
	var k int64
	if g.step.Months > 0 {
		year, month, _ := time.Unix(0, t).In(g.zone).Date()
		k = int64((year*12 + int(month) - 1) / g.step.Months)
	} else {
		k = floorDiv(g.wall(t)-g.phase, int64(g.step.Clock))
	}
	for g.start(k) > t {
		k--
	}
	for g.start(k+1) <= t {
		k++
	}
	return k
}

// wall is what the zone's clocks show at t, as if that were UTC.
func (g Grid) wall(t int64) int64 {
	_, offset := time.Unix(0, t).In(g.zone).Zone()
	return t + int64(offset)*int64(time.Second)
}

// instant is when the zone's clocks reach wall. A time that they skip is reached as they jump.
func (g Grid) instant(wall time.Time) int64 {
	t := time.Date(wall.Year(), wall.Month(), wall.Day(), wall.Hour(), wall.Minute(), wall.Second(), wall.Nanosecond(), g.zone)
	from, until := t.ZoneBounds()
	switch shown := g.wall(t.UnixNano()); {
	case shown < wall.UnixNano():
		t = until
	case shown > wall.UnixNano():
		t = from
	}
	return t.UnixNano()
}

func floorDiv(a, b int64) int64 {
	q := a / b
	if a%b < 0 {
		q--
	}
	return q
}
