package table

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/shoalgraph/shoal/internal/ingest/cell"
	"github.com/shoalgraph/shoal/internal/ingest/fault"
)

// textCollector gathers the text of a cell or a shared string, without its phonetic guide.
type textCollector struct {
	text           []byte
	open, phonetic bool
}

func (c *textCollector) see(token xml.Token) {
	switch t := token.(type) {
	case xml.StartElement:
		c.open, c.phonetic = t.Name.Local == "t" || t.Name.Local == "v", c.phonetic || t.Name.Local == "rPh"
	case xml.EndElement:
		c.open, c.phonetic = false, c.phonetic && t.Name.Local != "rPh"
	case xml.CharData:
		if c.open && !c.phonetic {
			c.text = append(c.text, t...)
		}
	}
}

// escape is how a workbook spells a control character.
var escape = regexp.MustCompile(`_x00[0-7][0-9A-Fa-f]_`)

// take returns the text so far, which is valid until the next token.
func (c *textCollector) take() []byte {
	text := c.text
	if c.text = c.text[:0]; bytes.Contains(text, []byte("_x00")) {
		text = escape.ReplaceAllFunc(text, func(code []byte) []byte {
			b, _ := strconv.ParseUint(string(code[4:6]), 16, 8) // the pattern admits only hexadecimal digits
			return []byte{byte(b)}
		})
	}
	return cell.Trim(text)
}

func closes(token xml.Token, name string) bool {
	end, ok := token.(xml.EndElement)
	return ok && end.Name.Local == name
}

// sheetReader turns a sheet's XML into rows.
type sheetReader struct {
	*workbook
	styles []bool // whether each shows a time
	shared []byte // the shared strings, end to end
	bounds []int  // string i is shared[bounds[i]:bounds[i+1]]

	textCollector
	row    Row
	size   int
	column int
	kind   string
	timed  bool
}

func scanWorkbook(_ context.Context, s Source, emit func(*Row) error) error {
	return s.withWorkbook(func(w *workbook) (err error) {
		i := slices.IndexFunc(w.sheets, func(sheet sheet) bool { return sheet.name == s.Syntax.Sheet })
		if i < 0 {
			return fault.New("the workbook has no sheet %s", fault.Quote(s.Syntax.Sheet))
		}
		r := &sheetReader{workbook: w, bounds: []int{0}}
		if r.styles, err = w.readStyles(); err != nil {
			return err
		}
		if err := r.readShared(); err != nil {
			return err
		}
		return w.tokens(w.members[w.sheets[i].id], "row", func(token xml.Token) error {
			r.see(token)
			if start, ok := token.(xml.StartElement); ok {
				r.begin(start)
			} else if closes(token, "c") {
				return r.endCell()
			} else if closes(token, "row") && !blank(r.row.Cells) {
				return emit(&r.row)
			}
			return nil
		})
	})
}

func (r *sheetReader) readShared() error {
	member, ok := r.members["sharedStrings"]
	if !ok {
		return nil
	}
	return r.tokens(member, "si", func(token xml.Token) error {
		if r.see(token); closes(token, "si") {
			r.shared = append(r.shared, r.take()...)
			r.bounds = append(r.bounds, len(r.shared))
		}
		return nil
	})
}

func (r *sheetReader) begin(e xml.StartElement) {
	switch e.Name.Local {
	case "row":
		line, _ := strconv.ParseInt(attribute(e, "r"), 10, 32) // a row with no number is the next
		r.row.Line, r.row.Cells, r.size = max(line, r.row.Line+1), r.row.Cells[:0], 0
		r.column = -1
	case "c":
		letters := 0
		for _, b := range []byte(attribute(e, "r")) {
			if b >= 'A' && b <= 'Z' {
				letters = min(letters*26+int(b-'A')+1, maxColumns+1)
			}
		}
		r.column, r.kind, r.timed, r.text = max(letters-1, r.column+1), attribute(e, "t"), false, r.text[:0]
		if i, err := strconv.Atoi(attribute(e, "s")); err == nil && i >= 0 && i < len(r.styles) {
			r.timed = r.styles[i]
		}
	}
}

func (r *sheetReader) endCell() error {
	text := r.take()
	if len(text) == 0 || r.column < 0 {
		return nil
	}
	switch r.kind {
	case "s":
		i, err := strconv.Atoi(string(text))
		if err != nil || i < 0 || i >= len(r.bounds)-1 {
			return fault.Damaged("workbook", errors.New("a cell refers to text that it lacks"))
		}
		text = r.shared[r.bounds[i]:r.bounds[i+1]]
	case "", "n":
		text = r.number(text)
	default:
		text = bytes.Clone(text)
	}
	if r.size += len(text); r.size > r.limit {
		return fault.TooLong(r.row.Line, r.limit)
	}
	if r.column >= maxColumns {
		return tooWide(r.row.Line)
	}
	for len(r.row.Cells) <= r.column {
		r.row.Cells = append(r.row.Cells, nil)
	}
	r.row.Cells[r.column] = text
	return nil
}

// days1904 is how much later the date system of old Mac workbooks starts.
const days1904 = 1462

// number spells a number, or the date or time of day that its style makes of it.
func (r *sheetReader) number(text []byte) []byte {
	value, ok := cell.Number(text, false)
	switch {
	case !ok || !r.timed && !bytes.ContainsAny(text, ".eE"):
		return bytes.Clone(text)
	case !r.timed || value < 0 || value > 1e5:
		// A workbook stores 17 digits of a float, and so writes 0.1 with a tail.
		return strconv.AppendFloat(nil, value, 'f', -1, 64)
	}
	layout := "2006-01-02T15:04:05.999"
	if value < 1 {
		layout = "15:04:05.999"
	} else if value == float64(int64(value)) {
		layout = time.DateOnly
	}
	if r.from1904 {
		value += days1904
	}
	return cell.SerialTime(value, time.Millisecond).AppendFormat(nil, layout)
}
