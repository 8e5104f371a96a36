package drsgen

import (
	"math"
	"time"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/reach"
	"github.com/shoalgraph/shoal/kernels/window"
)

const day = 24 * time.Hour

// clock turns offsets from a model's start into the times that it allows.
type clock struct {
	start, span, tick int64
	monthly           bool
}

func (m Model) clock() clock {
	return clock{m.Start.UnixNano(), int64(duration(m.Span)), int64(duration(m.Resolution)), m.Monthly}
}

// stamp never decreases with offset, which must be at least 0.
func (c clock) stamp(offset int64) int64 {
	t := c.start + min(offset, c.span-1)/c.tick*c.tick
	if !c.monthly {
		return t
	}
	year, month, _ := time.Unix(0, t).UTC().Add(window.MeanMonth / 2).Date()
	return time.Date(year, month, 1, 0, 0, 0, 0, time.UTC).UnixNano()
}

// fitClock sets the times that a model allows, from events in order of time. It
// also returns the period, of which the span is a multiple.
func fitClock(events []reach.Event) (Model, time.Duration, error) {
	first, last := events[0].Time, events[len(events)-1].Time
	if float64(last)-float64(first) > 0.99*maxSeconds*1e9 {
		return Model{}, 0, graph.Invalid("the log spans over 280 years")
	}
	tick, monthly := fitTick(events)
	period := max(tick, fitPeriod(time.Duration(last-first), len(events)))
	start := reach.WindowStart(first, period)
	periods := (last-start)/int64(period) + 1
	if period == tick {
		start, periods = first, int64(math.Round(float64(last-first)/float64(period)))+1
	}
	return Model{
		Start: time.Unix(0, start).UTC(), Span: (time.Duration(periods) * period).Seconds(),
		Resolution: tick.Seconds(), Monthly: monthly,
	}, period, nil
}

// fitTick finds the longest step of which all gaps are multiples, in calendar
// months if every time is the start of one.
func fitTick(events []reach.Event) (tick time.Duration, monthly bool) {
	var step, months int64
	first := time.Unix(0, events[0].Time).UTC()
	monthly = true
	for _, e := range events {
		step = window.Grain(e.Time-events[0].Time, step)
		if monthly {
			t := time.Unix(0, e.Time).UTC()
			monthly = t.Day() == 1 && e.Time%int64(day) == 0
			months = window.Grain(int64(12*(t.Year()-first.Year())+int(t.Month()-first.Month())), months)
		}
	}
	switch {
	case step == 0:
		return time.Second, false
	case monthly:
		return time.Duration(months) * window.MeanMonth, true
	}
	return time.Duration(step), false
}

// fitPeriod is a day, unless the log is too short to have several, or so dense
// that a trial could not hold several.
func fitPeriod(span time.Duration, rows int) time.Duration {
	fewest := time.Duration(max(4, rows/(trialRows/8)))
	for _, period := range []time.Duration{day, time.Hour, time.Minute, time.Second, 10 * time.Millisecond, 100 * time.Microsecond} {
		if span/fewest >= period {
			return period
		}
	}
	return time.Microsecond
}
