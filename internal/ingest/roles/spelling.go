package roles

import (
	"bytes"
	"context"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/shoalgraph/shoal/internal/ingest/cell"
	"github.com/shoalgraph/shoal/internal/ingest/fault"
	"github.com/shoalgraph/shoal/internal/ingest/table"
	"github.com/shoalgraph/shoal/schemas"
)

func isSet(option string) bool { return option != schemas.Auto && option != "" }

// spell settles how numbers, times and names are written.
func (d *detector) spell(ctx context.Context, source table.Source) error {
	if err := d.findDecimalMark(); err != nil {
		return err
	}
	if err := d.findUnit(); err != nil {
		return err
	}
	if err := d.findOrder(ctx, source); err != nil {
		return err
	}
	d.Dated = d.column(d.Index(Time)).plainlyTime() || slices.Contains([]cell.Unit{cell.Years, cell.Digits, cell.Spreadsheet}, d.Unit)
	d.findPointZero()
	if d.Kind == schemas.Papers {
		return d.findAuthorSeparator()
	}
	return nil
}

func (d *detector) indicesOf(roles ...Role) (indices []int) {
	for _, role := range roles {
		indices = append(indices, d.Indices(role)...)
	}
	return indices
}

// marks counts the cells that are numbers under one decimal mark only, and finds one that differs between the two.
func (d *detector) marks(columns []int) (points, commas int, open []byte) {
	for _, i := range columns {
		for _, text := range d.column(i).cells {
			if !bytes.ContainsAny(text, ".,") {
				continue
			}
			_, point := cell.Number(text, false)
			switch _, comma := cell.Number(text, true); {
			case point && comma && (open == nil || bytes.Contains(text, []byte(","))):
				open = text
			case point && !comma:
				points++
			case comma && !point:
				commas++
			}
		}
	}
	return points, commas, open
}

func (d *detector) findDecimalMark() error {
	if isSet(d.options.Decimal) {
		d.Comma = d.options.Decimal == "comma"
		return nil
	}
	points, commas, open := d.marks(d.indicesOf(Time, End, Weight, Value))
	if points+commas == 0 && open != nil {
		points, commas, _ = d.marks(d.free())
	}
	semicolons := d.syntax.Separator == ";"
	switch {
	case points+commas > 0:
		d.Comma = commas > points
	case d.like != nil && (open != nil || d.like.Comma):
		d.Comma = d.like.Comma
	case open != nil && (semicolons || bytes.Contains(open, []byte(","))):
		return fault.New("the mark in %s could start the decimals or divide the thousands", fault.Quote(open)).
			Fix("say which is the decimal mark with --set input.decimal=point or --set input.decimal=comma")
	}
	return nil
}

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

// findSmallUnit reads numbers that are too small to be Unix times.
func (d *detector) findSmallUnit(i int, p *profile) error {
	name := ""
	if i < len(d.Names) {
		name = normalise(strings.NewReplacer("(", "", "[", "").Replace(d.Names[i]))
	}
	if p.within(10000, 73000) && (strings.Contains(name, "date") || d.Kind == schemas.Papers || p.within(25569, 73000) && hasLongFractions(p)) {
		d.Unit = cell.Spreadsheet
		return nil
	}
	for _, u := range unitNames {
		if u.pattern.MatchString(name) && (len(name) > 2 || !p.years()) {
			d.Unit = u.unit
			return nil
		}
	}
	switch {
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

// findOrder settles day and month. A sorted log may have no day past the 12th
// for a long way, so it reads on through the file until a date decides.
func (d *detector) findOrder(ctx context.Context, source table.Source) error {
	if isSet(d.options.DateOrder) {
		d.Order = cell.Order(d.options.DateOrder)
		return nil
	}
	columns := d.indicesOf(Time, End)
	var open []byte
	var line int64
	look := func(row *table.Row) error {
		for _, i := range columns {
			order, undecided := cell.OrderOf(at(*row, i))
			if d.Order = order; order != "" {
				return table.ErrStop
			}
			if undecided && open == nil {
				open, line = bytes.Clone(at(*row, i)), row.Line
			}
		}
		return nil
	}
	if slices.ContainsFunc(d.rows, func(row table.Row) bool { return look(&row) != nil }) {
		return nil
	}
	if open == nil && !slices.ContainsFunc(d.column(columns[0]).cells, yearLast.Match) {
		return nil
	}
	source.Columns = columns
	err := source.Scan(ctx, func(row *table.Row) error {
		if row.Line <= d.SkipTo || row.IsComment() {
			return nil
		}
		return look(row)
	})
	switch {
	case err != nil || d.Order != "":
		return err
	case d.like != nil && d.like.Order != "":
		d.Order = d.like.Order
	case dotted.Match(open):
		d.Order = cell.DayFirst
	case open != nil:
		return fault.New("the date %s could start with the day or with the month, and no other date settles it", fault.Quote(open)).
			At(line).Fix("say which with --set input.date_order=dmy or --set input.date_order=mdy")
	}
	return nil
}

var (
	yearLast = regexp.MustCompile(`^\d\d?[-/.]\d\d?[-/.]\d\d`)
	// No country writes the month first between points.
	dotted = regexp.MustCompile(`^\d\d?\.\d\d?\.\d{4}`)
)

// datesAscend reports whether, in one order of day and month, hardly any end is before its start.
func (d *detector) datesAscend(start, end int) bool {
	return slices.ContainsFunc([]cell.Order{cell.DayFirst, cell.MonthFirst}, func(order cell.Order) bool {
		clock := cell.Clock{Order: order, Zone: time.UTC}
		return len(d.rows)/100 >= count(d.rows, func(row table.Row) bool {
			from, err := clock.Parse(at(row, start))
			to, endErr := clock.Parse(at(row, end))
			return err == nil && endErr == nil && to < from
		})
	})
}

// findPointZero notices ids that a data frame wrote as floats, as it does when one is missing.
func (d *detector) findPointZero() {
	for _, i := range d.indicesOf(Source, Target, Subject) {
		cells := d.column(i).cells
		floats := count(cells, func(text []byte) bool {
			_, ok := cell.CutPointZero(text)
			return ok
		})
		if floats > 0 && floats == len(cells) {
			d.PointZero = true
			d.note("every name in %s ends in .0, which is dropped", d.Label(i))
		}
	}
}
