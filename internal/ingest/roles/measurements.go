package roles

import (
	"slices"

	"github.com/shoalgraph/shoal/internal/ingest/fault"
)

var measurementNames = map[Role]vocabulary{
	Subject:  words(`usubjid (subj|subject)(id|no|number)? (patient|participant|pat|person|animal|individual)(id|no|number)? ptid|pid id`),
	Time:     words(`ady (study|visit)?days? (lb|vs|eg|qs|pc|re)dy visitdy weeks? adtm?`),
	Variable: words(`paramcd [a-z]{2}testcd param(eter)? variable (lab)?test(name|code)? analyte measure(ment)? marker`),
	Value:    words(`aval [a-z]{2}stresn value(num)? result val`),
	Group:    words(`trt01a trta trt01p trtp actarm arm group trt treatment(group|arm)? cohort`),
}

// bookkeeping matches the columns that identify or schedule a row and measure nothing.
var bookkeeping = whole(`|unnamed\d*|index|idx|row(names?|id|number)?|obs|.*seq|(.*(site|study|center|centre|sample|record|visit|subj))?id|` +
	`a?visit(n|no|num|number)?|age|(fu|followup|surv|event|start|end|stop|visit)?time|.*date|(study|visit)?(day|week|month|year)s?`)

const (
	// A correlation between two profiles needs minVariables.
	minVariables = 3
	// A column with no more than maxLevels values in at least gradedRows rows holds codes or grades.
	maxLevels, gradedRows = 5, 50
)

func (d *detector) looksMeasured() bool {
	subjects := d.named(measurementNames[Subject])
	if len(subjects) == 0 {
		return false
	}
	if d.isLong() || d.key(subjects[0]) != "id" {
		return true
	}
	// A bare "id" may as well number the rows of a log.
	p := d.column(subjects[0])
	return p.distinct() < len(p.cells) && len(d.where(func(i int) bool { return d.column(i).numeric() })) > minVariables
}

func (d *detector) isLong() bool {
	found := func(role Role) bool { return d.has(role) || d.wants(role) && len(d.named(measurementNames[role])) > 0 }
	return d.has(Variable) || found(Variable) && found(Value) && len(d.Indices(Value)) <= 1
}

func (d *detector) assignMeasurements() error {
	long := d.isLong()
	for _, role := range []Role{Subject, Time, Group} {
		d.giveFirst(role, d.named(measurementNames[role]))
	}
	if long {
		d.giveFirst(Variable, d.named(measurementNames[Variable]))
		d.giveFirst(Value, d.named(measurementNames[Value]))
	}
	if err := d.nameTime(); err != nil {
		return err
	}
	if visits := d.named(words(`a?visit(n|no|num|number)? months?`)); len(visits) > 0 && d.column(visits[0]).numeric() {
		d.give(Time, visits[0])
	}
	for _, role := range []Role{Subject, Time} {
		if !d.has(role) {
			return d.lacks(role)
		}
	}
	d.findClock(Time, Clock)
	if !long {
		return d.chooseValues()
	}
	if !d.has(Value) {
		return d.unclear("no column could be recognised as the value").Fix("name it with --columns value=COLUMN")
	}
	if derived := d.named(words(`dtype`)); len(derived) > 0 && len(d.options.Where) == 0 {
		d.note("rows with a %s are derived from others; to leave them out, use --set input.where=%s=", d.Names[derived[0]], d.Names[derived[0]])
	}
	return nil
}

// chooseValues picks the value columns of a wide table.
func (d *detector) chooseValues() error {
	if len(d.options.Variables) > 0 {
		d.Columns = slices.DeleteFunc(d.Columns, func(c Column) bool { return c.Role == Value })
	}
	for _, name := range d.options.Variables {
		i, err := d.Find(name, "measurements.variables")
		if err != nil {
			return err
		}
		if !slices.Contains(d.Indices(Value), i) {
			d.Columns = append(d.Columns, Column{Value, i})
		}
	}
	if d.has(Value) {
		return nil
	}
	numeric := d.where(func(i int) bool { return d.column(i).numeric() })
	values := slices.DeleteFunc(slices.Clone(numeric), func(i int) bool { return len(d.keys) > 0 && bookkeeping.MatchString(d.key(i)) })
	for _, unfit := range []func(int) bool{d.isFixedPerSubject, d.isGraded} {
		if fit := slices.DeleteFunc(slices.Clone(values), unfit); len(fit) >= minVariables {
			values = fit
		}
	}
	if len(values) == 0 {
		return d.unclear("no column holds measured values").Fix("name them with --set measurements.variables=A,B,C").Of(fault.ErrUnrelated)
	}
	d.give(Value, values...)
	d.note("the variables are %s; choose others with --set measurements.variables=A,B,C", d.labels(values))
	if left := slices.DeleteFunc(numeric, func(i int) bool { return slices.Contains(values, i) }); len(left) > 0 {
		d.note("left out as ids, grades or values fixed for each subject: %s", d.labels(left))
	}
	return nil
}

func (d *detector) isGraded(i int) bool {
	p := d.column(i)
	return len(p.numbers) >= gradedRows && len(slices.Compact(slices.Clone(p.numbers))) <= maxLevels
}

// isFixedPerSubject reports whether subjects are seen again, and never with another value.
func (d *detector) isFixedPerSubject(i int) bool {
	subject, seen, repeats := d.Index(Subject), map[string]float64{}, 0
	for _, row := range d.rows {
		value, ok := number(at(row, i))
		if !ok {
			continue
		}
		if before, again := seen[string(at(row, subject))]; !again {
			seen[string(at(row, subject))] = value
		} else if repeats++; before != value {
			return false
		}
	}
	return repeats >= len(seen)
}
