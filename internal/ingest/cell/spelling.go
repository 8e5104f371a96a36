package cell

import (
	"errors"
	"strings"
	"time"
)

// fields are the parts of a date before it is known which is which.
type fields struct {
	value, length [3]int
	count         int
	month         int // if given by name
}

// parseDate reads the spellings of a date that people and programs use.
func parseDate(text []byte, order Order) (date, error) {
	var d date
	var f fields
	c := cursor{text: text}
	for clocked := false; !c.done(); {
		start := c.at
		var ok bool
		switch b := c.peek(); {
		case isDigit(b):
			value, length := c.number(9)
			if f.complete() || c.peek() == ':' && length <= 2 {
				c.at = start
				ok = !clocked && (c.text[max(start-1, 0)]|0x20 == 't' || c.clockAhead()) && c.clock(&d) && c.afterClock(&d)
				clocked = true
			} else {
				ok = f.add(value, length)
			}
		case isLetter(b):
			ok = f.name(c.word())
		case b == '-' || b == ' ' || b == '/' || b == '.' || b == ',' || b == ':' || b == '_':
			c.at++
			ok = start > 0
		}
		if !ok {
			return d, ErrNotTime
		}
	}
	return d, f.assign(&d, order)
}

// clockAhead reports whether the digits at the cursor are followed by a colon, AM or PM.
func (c cursor) clockAhead() bool {
	c.number(2)
	if c.accept(':') {
		return true
	}
	c.accept(' ')
	word := c.word()
	return is(word, "am") || is(word, "pm")
}

func (f *fields) complete() bool { return f.count == 3 || f.count == 2 && f.month > 0 }

func (f *fields) add(value, length int) bool {
	if length == 8 && f.count == 0 {
		f.value, f.length, f.count = [3]int{value / 1e4, value / 100 % 100, value % 100}, [3]int{4, 2, 2}, 3
		return true
	}
	f.value[f.count], f.length[f.count] = value, length
	f.count++
	return length <= 2 || length == 4
}

// name takes a month's name, and passes over a weekday, an ordinal's ending and ISO's T.
func (f *fields) name(word []byte) bool {
	if len(word) < 3 {
		return f.complete() && (word[0]|0x20 == 't' && len(word) == 1 || is(word, "at")) ||
			f.count > 0 && (is(word, "st") || is(word, "nd") || is(word, "rd") || is(word, "th"))
	}
	abbreviates := func(full string) bool {
		return len(word) <= len(full) && strings.EqualFold(string(word), full[:len(word)])
	}
	for month := time.January; month <= time.December; month++ {
		if abbreviates(month.String()) && f.month == 0 && f.count < 3 {
			f.month = int(month)
			return true
		}
	}
	for weekday := time.Sunday; weekday <= time.Saturday; weekday++ {
		if abbreviates(weekday.String()) {
			return true
		}
	}
	return false
}

func (f *fields) assign(d *date, order Order) error {
	first, second, yearFirst := f.value[0], f.value[1], f.length[0] == 4
	switch {
	case f.month > 0 && yearFirst && f.count == 1:
		d.year, d.month, d.day = first, f.month, 1
	case f.month > 0 && yearFirst:
		d.year, d.month, d.day = first, f.month, second
	case f.month > 0 && f.count == 2:
		d.year, d.month, d.day = f.year(1), f.month, first
	case yearFirst && f.count == 2 && f.length[1] <= 2:
		d.year, d.month, d.day = first, second, 1
	case f.count == 2 && f.length[1] == 4 && !yearFirst:
		d.year, d.month, d.day = second, first, 1
	case f.count < 3 || !yearFirst && f.length[2] == 1:
		return ErrNotTime
	case yearFirst:
		d.year, d.month, d.day = first, second, f.value[2]
	case order == MonthFirst:
		d.year, d.month, d.day = f.year(2), first, second
	case order == DayFirst || first == second:
		d.year, d.month, d.day = f.year(2), second, first
	default:
		return ErrOrder
	}
	return nil
}

// year reads two digits as 1969 to 2068, as POSIX does.
func (f *fields) year(i int) int {
	if f.length[i] > 2 {
		return f.value[i]
	}
	return 1969 + (f.value[i]+31)%100
}

// IsDate reports whether text is spelled like a date, in either order.
func IsDate(text []byte) bool {
	if _, number := parseDecimal(text, false); number {
		return false
	}
	return fits(text, DayFirst) || fits(text, MonthFirst)
}

func fits(text []byte, order Order) bool {
	d, err := parseDate(text, order)
	if err == nil {
		_, err = d.instant(time.UTC)
	}
	return err == nil || errors.Is(err, ErrZone) || errors.Is(err, ErrRange)
}

// OrderOf gives the only order in which text is a date. open says that it is a
// different date in each.
func OrderOf(text []byte) (order Order, open bool) {
	if _, err := parseDate(text, ""); !errors.Is(err, ErrOrder) {
		return "", false
	}
	switch dayFirst, monthFirst := fits(text, DayFirst), fits(text, MonthFirst); {
	case dayFirst == monthFirst:
		return "", dayFirst
	case dayFirst:
		return DayFirst, false
	}
	return MonthFirst, false
}
