package ingest

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/shoalgraph/shoal/internal/ingest/cell"
	"github.com/shoalgraph/shoal/internal/ingest/fault"
	"github.com/shoalgraph/shoal/internal/ingest/roles"
	"github.com/shoalgraph/shoal/internal/ingest/table"
)

const unplaced = "measurements with no subject, variable or time"

var (
	noSubject  = &flaw{cause: "the subject is empty", ordinary: unplaced}
	noVariable = &flaw{cause: "the variable is empty", ordinary: unplaced}
	noTime     = &flaw{cause: "the time is missing", ordinary: unplaced}
)

type reading struct {
	variable []byte
	value    float64
}

// measurementReader reads wide tables, and long ones as having one value column.
type measurementReader struct {
	*rowReader
	subject, variable, group int
	values                   []int
	names                    [][]byte // of the value columns
	wanted                   [][]byte // the variables of a long table to keep; all if empty
	seen                     []bool   // for each of wanted
	readings                 []reading
}

func (r *rowReader) measurements(variables []string) *measurementReader {
	l := r.layout
	m := &measurementReader{
		rowReader: r, subject: l.Index(roles.Subject), variable: l.Index(roles.Variable), group: l.Index(roles.Group),
		values: l.Indices(roles.Value),
	}
	for _, i := range m.values {
		m.names = append(m.names, []byte(l.Name(i)))
	}
	if m.variable >= 0 {
		for _, name := range variables {
			m.wanted, m.seen = append(m.wanted, []byte(name)), append(m.seen, false)
		}
	}
	return m
}

func (m *measurementReader) convert(row *table.Row) error {
	// Every value is checked before any is passed on, so that a bad row is left out whole.
	if err := m.collect(row); err != nil {
		return err
	}
	subject := m.name(row, m.subject)
	switch {
	case len(m.readings) == 0:
		m.Filtered++
		return nil
	case len(subject) == 0:
		return noSubject
	case len(m.readings[0].variable) == 0:
		return noVariable
	case cell.Missing(at(row, m.time.date)):
		return noTime
	}
	when, err := m.timeAt(row, m.time)
	if err != nil {
		return err
	}
	group, _ := cell.CutPointZero(cell.Name(at(row, m.group)))
	for _, r := range m.readings {
		if err := m.sink.Measurement(subject, r.variable, group, when, r.value); err != nil {
			return err
		}
	}
	return nil
}

func (m *measurementReader) collect(row *table.Row) error {
	m.readings = m.readings[:0]
	for k, i := range m.values {
		variable, text := m.names[k], at(row, i)
		if m.variable >= 0 {
			variable = cell.Name(at(row, m.variable))
		}
		if !m.wants(variable) || cell.Missing(text) {
			continue
		}
		value, ok := cell.Number(text, m.clock.Comma)
		if !ok {
			return bad("the value %s in %s is not a finite number", fault.Quote(text), m.layout.Label(i)).
				fix("choose other variables with --set measurements.variables=A,B,C")
		}
		m.readings = append(m.readings, reading{variable, value})
	}
	return nil
}

func (m *measurementReader) wants(variable []byte) bool {
	i := slices.IndexFunc(m.wanted, func(name []byte) bool { return bytes.EqualFold(name, variable) })
	if i >= 0 {
		m.seen[i] = true
	}
	return i >= 0 || len(m.wanted) == 0
}

func (m *measurementReader) warnOfAbsent() {
	for i, name := range m.wanted {
		if !m.seen[i] {
			m.warn(fmt.Sprintf("measurements.variables names %s, which no row has", fault.Quote(name)))
		}
	}
}
