package roles

import (
	"bytes"
	"slices"
	"strings"

	"github.com/shoalgraph/shoal/internal/ingest/cell"
	"github.com/shoalgraph/shoal/internal/ingest/fault"
	"github.com/shoalgraph/shoal/internal/ingest/table"
)

const (
	maxPreamble  = 50 // rows of titles above a table
	maxNameBytes = 200
)

func count[T any](items []T, test func(T) bool) (n int) {
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return n
}

func filled(row table.Row) int { return count(row.Cells, func(c []byte) bool { return len(c) > 0 }) }

// findHeader sets the names, and drops from the sample the rows above the data.
func (d *detector) findHeader() {
	d.width, _ = d.usualWidth()
	switch {
	case len(d.rows) > 0 && d.rows[0].Line == 0:
		d.useHeader(0)
	case d.options.Header == "false":
	default:
		if i := d.knownHeader(); i >= 0 {
			d.useHeader(i)
		} else if !d.commentedHeader() {
			d.unknownHeader()
		}
	}
}

func (d *detector) useHeader(i int) {
	d.skip(i)
	d.setNames(d.rows[0].Cells, d.rows[0].Line)
	d.rows = d.rows[1:]
}

func (d *detector) skip(rows int) {
	if rows > 0 {
		d.SkipTo = d.rows[rows-1].Line
		d.note("the text down to line %d stands above the table and is not read", d.SkipTo)
		d.rows = d.rows[rows:]
	}
}

func (d *detector) setNames(cells [][]byte, line int64) {
	d.Header, d.SkipTo = true, line
	for _, c := range cells {
		name := fault.Clip(cell.Name(c), maxNameBytes)
		d.Names, d.keys = append(d.Names, name), append(d.keys, normalise(name))
	}
}

// known counts the cells that name a column, or gives 0 for a row that looks like data.
func (d *detector) known(cells [][]byte) int {
	values := count(cells, typed)
	if values*2 >= len(cells) {
		return 0
	}
	names := count(cells, func(c []byte) bool {
		return len(c) <= maxNameBytes && (familiar(normalise(string(c))) || d.request.mentions(string(c)) ||
			d.like != nil && len(c) > 0 && slices.Contains(d.like.Names, string(c)))
	})
	if values > 0 && names < 3 {
		return 0
	}
	return names
}

// knownHeader finds the row above the data with most known names, or -1.
func (d *detector) knownHeader() int {
	best, most := -1, 1
	for i, row := range d.rows[:min(len(d.rows), maxPreamble)] {
		names := d.known(row.Cells)
		if names > most && (filled(row) > 2 || d.width <= 2 || names == len(row.Cells)) {
			best, most = i, names
		}
		if names == 0 && d.isFullRow(row) {
			break
		}
	}
	return best
}

func (d *detector) isFullRow(row table.Row) bool {
	return filled(row) >= min(3, d.width) && len(row.Cells) >= d.width && slices.ContainsFunc(row.Cells, typed)
}

// commentedHeader takes the names from a comment such as "# source target time".
func (d *detector) commentedHeader() bool {
	for _, row := range slices.Backward(d.comments) {
		cells := slices.Clone(row.Cells)
		cells[0] = cell.Trim(bytes.TrimLeft(cells[0], "#%"))
		if len(cells[0]) == 0 && len(cells) > d.width {
			cells = cells[1:]
		}
		if len(cells) == d.width && d.known(cells) >= min(3, max(2, d.width-1)) {
			d.setNames(cells, row.Line)
			return true
		}
	}
	return false
}

// unknownHeader looks at the rows of words above the first that holds a value.
func (d *detector) unknownHeader() {
	head := d.rows[:min(len(d.rows), maxPreamble)]
	wide := func(row table.Row) bool { return filled(row) >= max(min(3, d.width), (d.width+1)/2) }
	if d.options.Header == "true" {
		if len(head) > 0 {
			d.useHeader(max(slices.IndexFunc(head, wide), 0))
		}
		return
	}
	first := slices.IndexFunc(head, d.isFullRow)
	for i := range max(first, 0) {
		if d.isDamagedData(head[i], d.rows[first:]) {
			first = i
			break
		}
	}
	switch {
	case first <= 0:
	case wide(head[first-1]):
		d.useHeader(first - 1)
		d.note("line %d is taken for the header; if it is data, use --set input.header=false", d.SkipTo)
	default:
		d.skip(first)
	}
}

// isDamagedData tells a short or bad first row from a title: it starts with a
// value, or with a name that the data holds too.
func (d *detector) isDamagedData(row table.Row, data []table.Row) bool {
	if typed(row.Cells[0]) || len(row.Cells) > 1 && typed(row.Cells[1]) && len(row.Cells[0]) == 0 {
		return true
	}
	return slices.ContainsFunc(row.Cells[:min(2, len(row.Cells))], func(name []byte) bool {
		return len(name) > 0 && !typed(name) && slices.ContainsFunc(data, func(other table.Row) bool {
			return slices.ContainsFunc(other.Cells, func(c []byte) bool { return bytes.Equal(c, name) })
		})
	})
}

// usualWidth is the commonest number of fields, and how many rows have it.
func (d *detector) usualWidth() (width, rows int) {
	widths := map[int]int{}
	for _, row := range d.rows {
		widths[len(row.Cells)]++
	}
	for w, n := range widths {
		if n > rows || n == rows && w > width {
			width, rows = w, n
		}
	}
	if widths[len(d.Names)] == rows {
		width = len(d.Names)
	}
	return width, rows
}

// measureWidth sets the bounds on a row's fields. Where widths vary freely, a
// row needs only the columns that are read.
func (d *detector) measureWidth() {
	var rows int
	d.width, rows = d.usualWidth()
	if d.syntax.Format != table.Delimited {
		for _, row := range d.rows {
			d.width = max(d.width, len(row.Cells))
		}
		return
	}
	d.nameClocks()
	regular := len(d.rows)-rows <= max(1, len(d.rows)/10)
	if regular {
		d.MinFields = d.usedWidth()
	}
	if regular || d.width == len(d.Names) {
		d.MaxFields = max(d.width, len(d.Names))
	}
}

// usedWidth leaves out the empty column that a separator at the end of each row makes.
func (d *detector) usedWidth() int {
	width := d.width
	for width > 0 && d.key(width-1) == "" && len(d.column(width-1).cells) == 0 {
		width--
	}
	return width
}

// nameClocks makes room in the header where white space has cut "2024-01-31 10:00" in two.
func (d *detector) nameClocks() {
	for i := 1; d.Header && d.syntax.Separator == table.Whitespace && i <= len(d.Names) && len(d.Names) < d.width; i++ {
		if d.column(i).timeOfDay() && d.column(i-1).dates > 0 {
			d.Names, d.keys = slices.Insert(d.Names, i, ""), slices.Insert(d.keys, i, "")
		}
	}
}

// headerIsShort reports whether the rows have exactly one field more than the
// header has names, so that the missing name could be the first or the last.
func (d *detector) headerIsShort() bool {
	if !d.Header || d.syntax.Format != table.Delimited || d.usedWidth() != len(d.Names)+1 {
		return false
	}
	last := d.keys[len(d.keys)-1]
	return !strings.Contains(last, "features") && !strings.Contains(last, "list")
}
