package drsgen

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/shoalgraph/shoal/kernels/graph"
)

const (
	// MaxRows bounds a generated log, which is held in memory.
	MaxRows = 500_000_000

	maxPeriods = 10_000_000
	maxSkew    = 4
	minSeconds = 1e-9
	maxSeconds = 9e9 // what a time.Duration holds, about 285 years
	maxValue   = 1e15
)

// Validate returns an error that wraps graph.ErrInvalid and names the first key
// that Generate cannot use.
func (m Model) Validate() error {
	if (m.Calibrated == nil) == (m.Paper == nil) {
		return graph.Invalid("a model needs exactly one of the sections calibrated and paper")
	}
	earliest, latest := time.Unix(0, math.MinInt64), time.Unix(0, math.MaxInt64).AddDate(0, -1, 0)
	if m.Start.Before(earliest) || m.Start.After(latest) {
		return graph.Invalid("start must lie between the years 1678 and 2261")
	}
	if err := cmp.Or(
		inRange("span_seconds", m.Span, minSeconds, min(maxSeconds, latest.Sub(m.Start).Seconds())),
		inRange("resolution_seconds", m.Resolution, minSeconds, m.Span),
	); err != nil {
		return err
	}
	if m.Paper != nil {
		return m.Paper.validate()
	}
	return cmp.Or(m.Calibrated.validate(), m.Calibrated.Rhythm.validate(m.Span))
}

func (p Paper) validate() error {
	return cmp.Or(
		inRange("paper.flows", float64(p.Flows), 1, MaxRows),
		inRange("paper.min_delta_seconds", p.MinDelta, minSeconds, maxSeconds),
		inRange("paper.max_delta_seconds", p.MaxDelta, p.MinDelta, maxSeconds),
		inRange("paper.max_size", float64(p.MaxSize), 2, math.MaxInt32),
		inRange("paper.amplitude", p.Amplitude, math.SmallestNonzeroFloat64, math.MaxFloat64),
		inRange("paper.mu", p.Mu, -maxValue, maxValue),
		inRange("paper.sigma", p.Sigma, 1/maxValue, maxValue),
	)
}

func (c Calibrated) validate() error {
	problems := []error{
		inRange("calibrated.rows", float64(c.Rows), 1, MaxRows),
		inRange("calibrated.sender_skew", c.SenderSkew, -maxSkew, maxSkew),
		inRange("calibrated.pair_skew", c.PairSkew, -maxSkew, maxSkew),
		inRange("calibrated.away", c.Away, 0, 1),
		inRange("calibrated.spell_seconds", c.Spell, minSeconds, maxSeconds),
	}
	shortest := 0.0
	for i, e := range c.Echoes {
		key := fmt.Sprintf("calibrated.echoes[%d]", i)
		problems = append(problems,
			inRange(key+".within_seconds", e.Within, shortest, maxSeconds),
			inRange(key+".repeat", e.Repeat, 0, 1), inRange(key+".reply", e.Reply, 0, 1),
			inRange(key+".fan", e.Fan, 0, 1), inRange(key+".relay", e.Relay, 0, 1))
		if sum := e.Repeat + e.Reply + e.Fan + e.Relay; sum > 1+1e-9 {
			problems = append(problems, graph.Invalid("the probabilities of %s add up to %.4g, which is over 1", key, sum))
		}
		shortest = e.Within
	}
	return cmp.Or(problems...)
}

func (r Rhythm) validate(span float64) error {
	const key = "calibrated.rhythm."
	return cmp.Or(
		inRange(key+"period_seconds", r.Period, max(minSeconds, span/maxPeriods), span),
		inRange(key+"active", r.Active, 1.0/maxPeriods, 1),
		inRange(key+"persistence", r.Persistence, 0, maxPersistence),
		allInRange(key+"cycle", r.Cycle, 0),
		r.Levels.validate(key+"levels", 1/maxValue),
		r.Gaps.validate(key+"gaps", 1/maxValue),
		r.Batches.validate(key+"batches", 1),
	)
}

func (p Profile) validate(key string, least float64) error {
	if err := allInRange(key, p, least); err != nil || slices.IsSorted(p) {
		return err
	}
	return graph.Invalid("%s must be in ascending order", key)
}

func allInRange(key string, values []float64, least float64) error {
	for i, v := range values {
		if err := inRange(fmt.Sprintf("%s[%d]", key, i), v, least, maxValue); err != nil {
			return err
		}
	}
	if len(values) == 0 || slices.Max(values) == 0 {
		return graph.Invalid("%s needs a value above zero", key)
	}
	return nil
}

// inRange refuses NaN too.
func inRange(key string, value, least, most float64) error {
	if value >= least && value <= most {
		return nil
	}
	return graph.Invalid("%s must be from %g to %g, not %g", key, least, most, value)
}
