// Package cell reads the numbers, times and names in a table's cells, without allocating.
package cell

import (
	"bytes"
	"math"
	"strconv"
)

// decimal is digits × 10^exponent, with 19 significant digits at most.
type decimal struct {
	digits   uint64
	exponent int
	negative bool
}

func isDigit(b byte) bool { return b-'0' < 10 }

// take consumes leading digits, which lie after the decimal mark if fraction is 1.
func (d *decimal) take(text []byte, fraction int) (rest []byte, count int) {
	digits, exponent := d.digits, d.exponent
	for ; count < len(text) && isDigit(text[count]); count++ {
		if digits < 1e18 {
			digits = digits*10 + uint64(text[count]-'0')
			exponent -= fraction
		} else {
			exponent += 1 - fraction
		}
	}
	d.digits, d.exponent = digits, exponent
	return text[count:], count
}

func cutSign(text []byte) (rest []byte, negative bool) {
	if len(text) == 0 || isDigit(text[0]) {
		return text, false
	}
	if text[0] == '+' || text[0] == '-' {
		return text[1:], text[0] == '-'
	}
	return bytes.CutPrefix(text, []byte("\u2212"))
}

// cutGroupMark consumes a mark between thousands.
func cutGroupMark(text []byte, comma bool) ([]byte, bool) {
	marks := [...]string{",", "'", "\u00a0", "\u202f", " "}
	if comma {
		marks[0] = "."
	}
	for _, mark := range marks {
		if len(text) >= len(mark) && string(text[:len(mark)]) == mark {
			return text[len(mark):], true
		}
	}
	return text, false
}

func parseDecimal(text []byte, comma bool) (d decimal, ok bool) {
	text, d.negative = cutSign(text)
	text, count := d.take(text, 0)
	if len(text) == 0 {
		return d, count > 0
	}
	for grouped := count <= 3 && d.digits > 0; grouped; {
		if text, grouped = cutGroupMark(text, comma); grouped {
			if text, count = d.take(text, 0); count != 3 {
				return d, false
			}
		}
	}
	if len(text) > 0 && (text[0] == '.' && !comma || text[0] == ',' && comma) {
		var decimals int
		text, decimals = d.take(text[1:], 1)
		count += decimals
	}
	if len(text) > 0 && text[0]|0x20 == 'e' {
		var power decimal
		var length int
		text, power.negative = cutSign(text[1:])
		if text, length = power.take(text, 0); length == 0 || length > 4 {
			return d, false
		}
		d.exponent += int(power.float())
	}
	return d, count > 0 && len(text) == 0
}

func (d decimal) float() float64 {
	value := float64(d.digits)
	switch {
	case d.exponent == 0:
	case d.digits < 1<<53 && d.exponent < 0 && d.exponent >= -22:
		value /= math.Pow10(-d.exponent) // both are exact, so the quotient is correctly rounded
	default:
		var buffer [32]byte
		text := append(strconv.AppendUint(buffer[:0], d.digits, 10), 'e')
		text = strconv.AppendInt(text, int64(d.exponent), 10)
		value, _ = strconv.ParseFloat(string(text), 64) // too large a value comes back infinite
	}
	if d.negative && value != 0 {
		return -value
	}
	return value
}

// Number reads a finite number. comma says that the decimal mark is a comma.
// Marks between thousands are accepted where every group has three digits.
func Number(text []byte, comma bool) (float64, bool) {
	d, ok := parseDecimal(text, comma)
	if !ok {
		return 0, false
	}
	value := d.float()
	return value, !math.IsInf(value, 0)
}

var missing = []string{"", ".", "-", "?", "na", "n/a", "n.a.", "nan", "null", "none", "<na>", "#n/a", `\n`, "nat"}

// Missing reports whether text is one of the usual ways to write that a value
// is absent. It is never asked of a name.
func Missing(text []byte) bool {
	if len(text) > 4 || len(text) > 0 && isDigit(text[0]) {
		return false
	}
	for _, word := range missing {
		if bytes.EqualFold(text, []byte(word)) {
			return true
		}
	}
	return false
}
