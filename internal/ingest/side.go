package ingest

import (
	"bytes"
	"context"

	"github.com/shoalgraph/shoal/internal/ingest/cell"
	"github.com/shoalgraph/shoal/internal/ingest/fault"
	"github.com/shoalgraph/shoal/internal/ingest/table"
	"github.com/shoalgraph/shoal/internal/ingest/unpack"
	"github.com/shoalgraph/shoal/schemas"
)

// Row is one row of a side file. Line is 0 for column names that the format keeps apart from the rows.
type Row struct {
	Line  int64
	Cells []string
}

// ReadTable reads a small side file, such as labels or a list of nodes, whole.
// It does not judge the header. A line is a comment if a space follows its # or
// %. Since o describes the main input, its sheet is not used, nor its separator
// unless the file holds it.
func ReadTable(ctx context.Context, f File, o schemas.Reading) ([]Row, error) {
	var rows []Row
	o.Sheet = ""
	err := f.eachPart(ctx, o, func(part unpack.Part) error {
		syntax, err := sideSyntax(part, o)
		if err != nil {
			return err
		}
		source := table.Source{Part: part, Syntax: syntax, MaxRecordBytes: o.MaxRecordBytes}
		return source.Scan(ctx, func(row *table.Row) error {
			if row.IsComment() {
				return nil
			}
			if row.Fault != "" {
				return fault.New("%s", row.Fault).At(row.Line).Fix("correct it")
			}
			cells := make([]string, len(row.Cells))
			for i, c := range row.Cells {
				cells[i] = string(cell.Name(c))
			}
			rows = append(rows, Row{row.Line, cells})
			return nil
		})
	})
	if err == nil && len(rows) == 0 {
		err = fault.In(f.Name, fault.Empty())
	}
	return rows, err
}

func sideSyntax(part unpack.Part, o schemas.Reading) (table.Syntax, error) {
	tables, text, err := table.Probe(part, o)
	if err == nil && len(tables) == 1 && !bytes.Contains(text, []byte(tables[0].Separator)) {
		o.Separator = schemas.Auto
		tables, _, err = table.Probe(part, o)
	}
	if err != nil {
		return table.Syntax{}, err
	}
	return tables[0], nil
}
