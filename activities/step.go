package activities

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/parallel"
)

// unit is the smallest work that is stored and reused. F, its facts, is all that
// later steps learn of it, and holds the references to its tables.
type unit[F any] struct {
	key     store.Key
	cost    float64 // a rough guess in seconds, used only for batching
	chained bool
	compute func(context.Context, *store.Draft) (F, error)
}

// link makes a unit the next of a chain: its key then covers the unit before,
// and it is given that unit's facts, or nil if it is the first.
func link[F any](r *run, chain []unit[F], key store.Key, cost float64, compute func(context.Context, *store.Draft, *F) (F, error)) []unit[F] {
	var before store.Key
	if len(chain) > 0 {
		before = chain[len(chain)-1].key
	}
	return append(chain, unit[F]{store.NewKey("chain", 1, key, before), cost, true, func(ctx context.Context, d *store.Draft) (facts F, err error) {
		if before == "" {
			return compute(ctx, d, nil)
		}
		committed, found, err := r.store.Lookup(ctx, before, false)
		if err != nil {
			return facts, err
		}
		if !found {
			return facts, fmt.Errorf("the chain's step before is missing: %w", store.ErrDamaged)
		}
		var previous F
		if err := json.Unmarshal(committed.Facts, &previous); err != nil {
			return facts, err
		}
		return compute(ctx, d, &previous)
	}})
}

// step is units that need only earlier steps, or form one chain. plan must list
// the same units each time that it is asked about a run.
type step[F any] struct {
	stepInfo
	plan func(context.Context, *run) ([]unit[F], error)
}

type stepInfo struct {
	name    string
	counted bool // its units are the stage's computed and reused counts
}

// stepper is a step of any type of facts.
type stepper interface {
	about() stepInfo
	tasks(context.Context, *run) ([]task, error)
}

type task = unit[json.RawMessage]

func (s stepInfo) about() stepInfo { return s }

func (s step[F]) tasks(ctx context.Context, r *run) ([]task, error) {
	units, err := s.plan(ctx, r)
	tasks := make([]task, len(units))
	for i, u := range units {
		tasks[i] = task{u.key, u.cost, u.chained, func(ctx context.Context, d *store.Draft) (json.RawMessage, error) {
			facts, err := u.compute(ctx, d)
			if err != nil {
				return nil, err
			}
			return json.Marshal(facts)
		}}
	}
	return tasks, err
}

// facts returns the facts of a step's units, in order, or none if it has not run.
func (s step[F]) facts(ctx context.Context, r *run) ([]F, error) {
	units, err := r.units(ctx, s.name)
	if err != nil {
		return nil, err
	}
	facts := make([]F, len(units))
	for i, u := range units {
		if err := json.Unmarshal(u.Facts, &facts[i]); err != nil {
			return nil, err
		}
	}
	return facts, nil
}

// lookups is how many commit records are asked for at once; buckets are slow to answer.
const lookups = 16

// advance finishes a step if at most one batch of it is left, and otherwise says what is.
func (r *run) advance(ctx context.Context, s stepper) (*Pending, error) {
	tasks, err := s.tasks(ctx, r)
	if err != nil {
		return nil, err
	}
	units, found := make([]store.Unit, len(tasks)), make([]bool, len(tasks))
	err = parallel.For(ctx, lookups, len(tasks), func(_, i int) (err error) {
		units[i], found[i], err = r.store.Lookup(ctx, tasks[i].key, r.job.Verify)
		return err
	})
	if err != nil {
		return nil, err
	}
	if batches := batchesOf(tasks, found); len(batches) > 1 || len(batches) == 1 && r.job.Shared {
		keys := make([]store.Key, len(tasks))
		for i, t := range tasks {
			keys[i] = t.key
		}
		return &Pending{s.about().name, string(store.NewKey("step", 1, keys)[:12]), tasks[0].chained, len(tasks), batches}, nil
	}
	for i, t := range tasks {
		if !found[i] {
			if units[i], err = r.ensure(ctx, t); err != nil {
				return nil, err
			}
		}
	}
	manifest, err := store.PutJSON(ctx, r.store, units)
	r.job.Done = append(r.job.Done, Manifest{s.about().name, manifest})
	r.manifests[s.about().name] = units
	return nil, err
}

func (r *run) computeBatch(ctx context.Context, steps []stepper, batch Batch) error {
	i := slices.IndexFunc(steps, func(s stepper) bool { return s.about().name == batch.Step })
	if i < 0 {
		return fmt.Errorf("this worker has no step %s; run the same release on all workers", batch.Step)
	}
	tasks, err := steps[i].tasks(ctx, r)
	for u := batch.Units.First; err == nil && u < min(batch.Units.End, len(tasks)); u++ {
		_, err = r.ensure(ctx, tasks[u])
	}
	return err
}

// ensure is the rule of reuse: a unit is computed unless it is committed.
func (r *run) ensure(ctx context.Context, t task) (store.Unit, error) {
	committed, found, err := r.store.Lookup(ctx, t.key, false)
	if found || err != nil {
		return committed, err
	}
	draft := r.store.Draft()
	facts, err := t.compute(ctx, draft)
	if draft.Err() != nil {
		return store.Unit{}, draft.Err()
	}
	if err != nil {
		return store.Unit{}, err
	}
	return draft.Commit(ctx, t.key, r.job.ID, facts)
}
