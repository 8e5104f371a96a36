package roles

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/shoalgraph/shoal/internal/ingest/cell"
	"github.com/shoalgraph/shoal/internal/ingest/fault"
	"github.com/shoalgraph/shoal/schemas"
)

// unitNames gives the unit that a column's name states, as in "day", "time_ms" or "Time (hours)".
var unitNames = []struct {
	unit    cell.Unit
	pattern *regexp.Regexp
}{
	{cell.Days, whole(`.*days?|[a-z]{1,5}dy|timed`)},
	{cell.Weeks, whole(`.*weeks?`)},
	{cell.Hours, whole(`.*hours?|(t|time)(h|hr|hrs)`)},
	{cell.Minutes, whole(`.*minutes?|(t|time)mins?`)},
	{cell.Milliseconds, whole(`.*(milliseconds|millis)|(t|ts|.*time|.*stamp)ms`)},
	{cell.Microseconds, whole(`.*microseconds|(t|ts|.*time|.*stamp)us`)},
	{cell.Nanoseconds, whole(`.*nanoseconds|(t|ts|.*time|.*stamp)ns`)},
	{cell.Seconds, whole(`.*(seconds?|secs?)|ts?|timestep`)},
}

// The spreadsheet's numbers for the years 2000 to 2036.
const firstSerial, lastSerial = 36526, 50000

func (d *detector) findUnit() error {
	i := d.Index(Time)
	p := d.column(i)
	switch {
	case isSet(d.options.TimeUnit):
		d.Unit = cell.Unit(d.options.TimeUnit)
	case d.Kind == schemas.Papers && !p.plainlyTime() && !d.areDigitDates(p) && !p.within(20000, lastSerial):
		d.Unit = cell.Years
	case p.dates > 0 && !p.numeric():
	case slices.Contains([]cell.Unit{cell.Milliseconds, cell.Microseconds, cell.Nanoseconds}, d.statedUnit(i)):
		d.Unit = d.statedUnit(i)
	case d.areDigitDates(p) && (d.like == nil || d.like.Unit != cell.Seconds):
		d.Unit = cell.Digits
	case p.epochUnit() != "" && (d.like == nil || d.like.Unit == "" || p.epochUnit() != cell.Seconds || p.min() > 5e8):
		d.Unit = p.epochUnit()
	case d.like != nil && d.like.Unit != "":
		d.Unit = d.like.Unit
	default:
		return d.findSmallUnit(i, p)
	}
	return nil
}

func (d *detector) statedUnit(i int) cell.Unit {
	name := normalise(strings.NewReplacer("(", "", "[", "").Replace(d.Name(i)))
	for _, u := range unitNames {
		if u.pattern.MatchString(name) {
			return u.unit
		}
	}
	return ""
}

// findSmallUnit reads numbers that are too small to be Unix times.
func (d *detector) findSmallUnit(i int, p *profile) error {
	name, stated := d.key(i), d.statedUnit(i)
	switch {
	case p.within(10000, 73000) && (strings.Contains(name, "date") || d.Kind == schemas.Papers),
		p.within(25569, 73000) && hasLongFractions(p):
		d.Unit = cell.Spreadsheet
	case stated != "" && (len(name) > 2 || !p.years()):
		d.Unit = stated
	case p.years() || strings.HasSuffix(name, "year") && p.nearlyAll(schemas.FirstYear, schemas.LastYear+1):
		d.Unit = cell.Years
	case p.within(firstSerial, lastSerial) && (len(d.Names) > 0 || !p.whole()):
		return fault.New("times such as %s could be seconds or a spreadsheet's dates", fault.Quote(p.cells[0])).
			Fix("say which with --set input.time_unit=s or --set input.time_unit=spreadsheet")
	default:
		d.Unit = cell.Seconds
	}
	return nil
}

// hasLongFractions reports whether the fractions are whole seconds of a day, written out at length.
func hasLongFractions(p *profile) bool {
	long := count(p.cells, func(text []byte) bool {
		mark := bytes.LastIndexAny(text, ".,")
		return mark >= 0 && len(text)-mark > 6
	})
	exact := count(p.numbers, func(days float64) bool {
		seconds := days*86400 + 0.05
		return seconds-float64(int64(seconds)) < 0.1
	})
	return p.mostly(long) && exact == len(p.numbers)
}

func (d *detector) areDigitDates(p *profile) bool {
	if !p.numeric() || !p.within(19e6, 21e6) && !p.within(19e10, 21e10) && !p.within(19e12, 21e12) {
		return false
	}
	clock := cell.Clock{Unit: cell.Digits, Zone: time.UTC}
	invalid := count(p.cells, func(text []byte) bool {
		_, err := clock.Parse(text)
		return err != nil
	})
	return invalid <= (len(p.cells)+15)/20
}
