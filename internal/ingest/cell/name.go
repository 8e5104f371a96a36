package cell

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Trim drops the white space, padding zeros, DOS end-of-file marks and byte-order marks around text.
func Trim(text []byte) []byte {
	if len(text) == 0 || visible(text[0]) && visible(text[len(text)-1]) {
		return text
	}
	return bytes.TrimFunc(text, func(r rune) bool { return r == 0 || r == '\x1a' || r == '\ufeff' || unicode.IsSpace(r) })
}

func visible(b byte) bool { return b > ' ' && b < utf8.RuneSelf }

// Name gives one spelling to names that look the same: accents are composed and
// no-break spaces become spaces. Only a name that changes is copied.
func Name(text []byte) []byte {
	var all byte
	for _, b := range text {
		all |= b
	}
	if all < utf8.RuneSelf {
		return text
	}
	if noBreak := []byte("\u00a0"); bytes.Contains(text, noBreak) {
		text = bytes.ReplaceAll(text, noBreak, []byte(" "))
	}
	if norm.NFC.QuickSpan(text) == len(text) {
		return text
	}
	return norm.NFC.Bytes(text)
}

// CutPointZero turns 12.0 or 12,0 into 12, and reports whether text had that form.
func CutPointZero(text []byte) ([]byte, bool) {
	var d decimal
	rest, count := d.take(text, 0)
	if count == 0 || string(rest) != ".0" && string(rest) != ",0" {
		return text, false
	}
	return text[:count], true
}
