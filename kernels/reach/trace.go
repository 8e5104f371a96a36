package reach

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// Forever, as TraceOptions.Until, follows a log to its end.
const Forever = math.MaxInt64

// TraceOptions names a source and the rows it may use: those in [From, Until).
type TraceOptions struct {
	Source      int32
	From, Until int64
	Undirected  bool
}

// Arrival says that Node is first reached at Time, by a row from Via: the lowest
// such node if there are several.
type Arrival struct {
	Node, Via int32
	Time      int64
}

// Trace follows one source through a log that is fed to it in chunks. Its memory
// follows the nodes reached.
type Trace struct {
	opts     TraceOptions
	reached  numbering
	arrivals []Arrival // by number in reached; the source is 0
	fed      int64     // the latest time so far
}

// NewTrace starts a trace.
func NewTrace(opts TraceOptions) (*Trace, error) {
	if opts.Source < 0 {
		return nil, graph.Invalid("Source %d is not a node", opts.Source)
	}
	if opts.Until <= opts.From {
		return nil, graph.Invalid("Until must be later than From")
	}
	t := &Trace{opts: opts, arrivals: []Arrival{{opts.Source, opts.Source, opts.From}}, fed: math.MinInt64}
	t.reached.reset(1)
	t.reached.add(opts.Source)
	return t, nil
}

// Feed takes the next chunk of the log. Its events may be in any order, but none
// may be earlier than an event of an earlier chunk. One instant may span chunks.
func (t *Trace) Feed(ctx context.Context, events []Event) error {
	events, err := InOrder(ctx, events)
	if err != nil || len(events) == 0 {
		return err
	}
	if events[0].Time < t.fed {
		return graph.Invalid("a chunk starts before the end of an earlier one")
	}
	t.fed = events[len(events)-1].Time
	for i, e := range events {
		if i%pollRows == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if e.Time < t.opts.From || e.Time >= t.opts.Until {
			continue
		}
		t.follow(e.Source, e.Target, e.Time)
		if t.opts.Undirected {
			t.follow(e.Target, e.Source, e.Time)
		}
	}
	return nil
}

func (t *Trace) follow(from, to int32, time int64) {
	if i := t.reached.find(from); i < 0 || i > 0 && t.arrivals[i].Time >= time {
		return
	}
	if i := int(t.reached.add(to)); i == len(t.arrivals) {
		t.arrivals = append(t.arrivals, Arrival{to, from, time})
	} else if a := &t.arrivals[i]; a.Time == time {
		a.Via = min(a.Via, from)
	}
}

// Arrivals lists the nodes reached so far, without the source, by Time and Node.
func (t *Trace) Arrivals() []Arrival {
	return slices.SortedFunc(slices.Values(t.arrivals[1:]), func(a, b Arrival) int {
		return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Node, b.Node))
	})
}
