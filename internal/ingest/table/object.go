package table

import (
	"bytes"
	"encoding/json"
	"regexp"

	"github.com/shoalgraph/shoal/internal/ingest/cell"
)

// objectWalker flattens JSON objects. A nested key is joined to its parent's
// with a point, and the items of an array share its key. Numbers keep their
// spelling, so that no digit of a long id or a time is lost.
type objectWalker struct {
	leaf func(key, value []byte)
	rest []byte
	key  []byte
}

// walk passes each value to leaf, or reports that object is not valid.
func (w *objectWalker) walk(object []byte) bool {
	if object[0] != '{' {
		return false
	}
	if !json.Valid(object) {
		if object = withoutNaN(object); !json.Valid(object) {
			return false
		}
	}
	w.rest, w.key = object, w.key[:0]
	w.value()
	return true
}

var stringOrNaN = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN`)

// withoutNaN puts null for the NaN that Python writes for a missing value.
func withoutNaN(object []byte) []byte {
	return stringOrNaN.ReplaceAllFunc(object, func(match []byte) []byte {
		if match[0] == '"' {
			return match
		}
		return []byte("null")
	})
}

// next gives the first byte of the next token. The text is known to be valid,
// so commas and colons tell nothing.
func (w *objectWalker) next() byte {
	for w.rest[0] <= ' ' || w.rest[0] == ',' || w.rest[0] == ':' {
		w.rest = w.rest[1:]
	}
	return w.rest[0]
}

func (w *objectWalker) value() {
	switch w.next() {
	case '{':
		parent := len(w.key)
		for w.rest = w.rest[1:]; w.next() != '}'; w.key = w.key[:parent] {
			if parent > 0 {
				w.key = append(w.key, '.')
			}
			w.key = append(w.key, w.text()...)
			w.value()
		}
		w.rest = w.rest[1:]
	case '[':
		for w.rest = w.rest[1:]; w.next() != ']'; {
			w.value()
		}
		w.rest = w.rest[1:]
	case '"':
		w.leaf(w.key, w.text())
	default:
		end := bytes.IndexAny(w.rest, ",}] \t\r\n")
		literal := w.rest[:end]
		if w.rest = w.rest[end:]; literal[0] == 'n' {
			literal = nil
		}
		w.leaf(w.key, literal)
	}
}

func (w *objectWalker) text() []byte {
	end, escapes := 1, false
	for ; w.rest[end] != '"'; end++ {
		if w.rest[end] == '\\' {
			end, escapes = end+1, true
		}
	}
	quoted := w.rest[:end+1]
	if w.rest = w.rest[end+1:]; escapes {
		var text string
		if json.Unmarshal(quoted, &text) == nil {
			return cell.Trim([]byte(text))
		}
	}
	return cell.Trim(quoted[1:end])
}
