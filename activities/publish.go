package activities

import (
	"context"
	"fmt"
	"io"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/schemas"
)

// outcome is the facts of a stage's last unit: all that the user gets from it.
type outcome struct {
	Files      []store.File
	Finding    string
	Warnings   []string
	Measures   []schemas.Measure
	Incomplete []int
}

// publication is an outcome being made.
type publication struct {
	outcome
	draft *store.Draft
}

// planner gives the one unit that ends a stage.
type planner func(context.Context, *run) (store.Key, func(context.Context, *publication) error, error)

// publisher is the last step of a stage whose work earlier steps did.
func publisher(stage schemas.Stage, plan planner) step[outcome] {
	return step[outcome]{stepInfo{name: string(stage) + "/publish"}, func(ctx context.Context, r *run) ([]unit[outcome], error) {
		key, compute, err := plan(ctx, r)
		return []unit[outcome]{{key: key, compute: func(ctx context.Context, d *store.Draft) (outcome, error) {
			p := publication{draft: d}
			err := compute(ctx, &p)
			return p.outcome, err
		}}}, err
	}}
}

// sole is a publisher that also does the stage's work.
func sole(stage schemas.Stage, plan planner) step[outcome] {
	s := publisher(stage, plan)
	s.counted = true
	return s
}

// outcome returns what a stage gave, if it has ended.
func (r *run) outcome(ctx context.Context, stage schemas.Stage) (outcome, bool, error) {
	facts, err := publisher(stage, nil).facts(ctx, r)
	if err != nil || len(facts) == 0 {
		return outcome{}, false, err
	}
	return facts[0], true, nil
}

func (p *publication) find(format string, args ...any) {
	if p.Finding != "" {
		p.Finding += " "
	}
	p.Finding += fmt.Sprintf(format, args...)
}

func (p *publication) warn(format string, args ...any) {
	p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...))
}

func (p *publication) measure(name string, value float64) {
	p.Measures = append(p.Measures, schemas.Measure{Name: name, Value: value})
}

func (p *publication) file(ctx context.Context, name string, write func(io.Writer) error) {
	p.Files = append(p.Files, store.File{Name: name, Ref: p.draft.Put(ctx, write)})
}

// TableSuffix ends the name of a table's file.
const TableSuffix = ".parquet"

// stream publishes the rows that produce emits. An error comes back with the draft.
func stream[R any](ctx context.Context, p *publication, table schemas.Table[R], produce func(emit func([]R) error) error) {
	ref := store.Stream(ctx, p.draft, produce)
	p.Files = append(p.Files, store.File{Name: table.Name + TableSuffix, Ref: ref})
}

func publish[R any](ctx context.Context, p *publication, table schemas.Table[R], rows []R) {
	stream(ctx, p, table, func(emit func([]R) error) error { return emit(rows) })
}

// gather publishes one table of each unit as a single table. place finishes a
// row of the i-th unit: a unit does not know its snapshot's number, so that it
// can be reused when earlier snapshots are added.
func gather[F, R any](ctx context.Context, r *run, p *publication, table schemas.Table[R], units []F, part func(F) store.Ref, place func(i int, row *R)) {
	stream(ctx, p, table, func(emit func([]R) error) error {
		for i, facts := range units {
			err := store.Scan(ctx, r.store, part(facts), func(rows []R) error {
				for j := range rows {
					place(i, &rows[j])
				}
				return emit(rows)
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// splice publishes finished parts, one or more, as a single table. Unlike gather it decodes no row.
func splice[R any](ctx context.Context, p *publication, table schemas.Table[R], parts []store.Ref) {
	p.Files = append(p.Files, store.File{Name: table.Name + TableSuffix, Ref: store.Splice(ctx, p.draft, parts)})
}
