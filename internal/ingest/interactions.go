package ingest

import (
	"github.com/shoalgraph/shoal/internal/ingest/cell"
	"github.com/shoalgraph/shoal/internal/ingest/fault"
	"github.com/shoalgraph/shoal/internal/ingest/roles"
	"github.com/shoalgraph/shoal/internal/ingest/table"
	"github.com/shoalgraph/shoal/schemas"
)

const noEndPoint = "rows with an empty source or target"

var (
	noSource = &flaw{cause: "the source is empty", ordinary: noEndPoint}
	noTarget = &flaw{cause: "the target is empty", ordinary: noEndPoint}
)

func (r *rowReader) interactions() func(*table.Row) error {
	l := r.layout
	sourceAt, targetAt, weightAt := l.Index(roles.Source), l.Index(roles.Target), l.Index(roles.Weight)
	endAt := timeColumns{roles.End, l.Index(roles.End), l.Index(roles.EndClock)}
	return func(row *table.Row) error {
		source, target := r.name(row, sourceAt), r.name(row, targetAt)
		if len(source) == 0 {
			return noSource
		}
		if len(target) == 0 {
			return noTarget
		}
		start, err := r.timeAt(row, r.time)
		if err != nil {
			return err
		}
		end, weight := start, 1.0
		if weightAt >= 0 {
			if weight, err = r.weight(row, weightAt); err != nil {
				return err
			}
		}
		if endAt.date >= 0 {
			if end, err = r.end(row, endAt, start); err != nil {
				return err
			}
		}
		return r.sink.Interaction(source, target, start, end, weight)
	}
}

func (r *rowReader) end(row *table.Row, columns timeColumns, start schemas.Time) (schemas.Time, error) {
	if cell.Missing(at(row, columns.date)) {
		return start, nil
	}
	end, err := r.timeAt(row, columns)
	if err == nil && end < start {
		// Logs in local time have such rows each autumn, when the clocks go back.
		r.count("rows that end before they start were read as instants", row.Line)
		return start, nil
	}
	return end, err
}

func (r *rowReader) weight(row *table.Row, index int) (float64, error) {
	text := at(row, index)
	weight, ok := cell.Number(text, r.clock.Comma)
	if ok && weight >= 0 {
		return weight, nil
	}
	problem := "is not a finite number"
	if ok {
		problem = "is negative"
	}
	return 0, bad("the weight %s in %s %s", fault.Quote(text), r.layout.Label(index), problem).
		fix("count every row as 1 with --columns weight=none")
}
