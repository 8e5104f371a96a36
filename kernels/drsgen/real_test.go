package drsgen

import (
	"flag"
	"slices"
	"testing"
	"time"

	"github.com/shoalgraph/shoal/kernels/drsfit"
	"github.com/shoalgraph/shoal/kernels/reach"
	"github.com/shoalgraph/shoal/kernels/reach/reachtest"
)

var (
	survey     = flag.Bool("survey", false, "report both models on every real log, which takes about a minute")
	realDeltas = []time.Duration{10 * time.Minute, time.Hour, day}
)

type realLog struct {
	name, layout string
	undirected   bool
}

var (
	college = realLog{"CollegeMsg.txt", "uvt", false}
	email   = realLog{"email-Eu-core-temporal.txt.gz", "uvt", false}
)

// score fits at deltas and generates under five seeds. It returns the worst KS
// distance at each length, and the worst share of rows that equal a real one.
func (l realLog) score(t *testing.T, kind Kind, deltas []time.Duration) (distances []float64, copied float64) {
	t.Helper()
	events := reachtest.Real(t, l.name, l.layout)
	measure := func(events []reach.Event) (all []drsfit.Histogram) {
		for _, delta := range deltas {
			h, err := gauge{Delta: delta, Undirected: l.undirected}.measure(t.Context(), events)
			if err != nil {
				t.Fatal(err)
			}
			all = append(all, h)
		}
		return all
	}
	isReal := map[reach.Event]bool{}
	for _, e := range events {
		isReal[e] = true
	}
	model, want := mustFit(t, events, Options{Kind: kind, Deltas: deltas, Undirected: l.undirected}), measure(events)
	distances = make([]float64, len(deltas))
	for seed := range uint64(5) {
		generated := mustGenerate(t, model, events, seed)
		for i, got := range measure(generated) {
			distances[i] = max(distances[i], drsfit.KS(got, want[i]))
		}
		rows := float64(len(generated))
		copies := slices.DeleteFunc(generated, func(e reach.Event) bool {
			return !isReal[e] && (!l.undirected || !isReal[reach.Event{Source: e.Target, Target: e.Source, Time: e.Time}])
		})
		copied = max(copied, float64(len(copies))/rows)
	}
	t.Logf("%s, undirected %t, %s: KS %.3f at %v; %.3f%% of rows copied", l.name, l.undirected, kind, distances, deltas, 100*copied)
	return distances, copied
}

func TestCalibratedModelMatchesRealLogs(t *testing.T) {
	if testing.Short() {
		t.Skip("calibration on real logs takes some seconds")
	}
	for _, l := range []realLog{college, email} {
		if distances, copied := l.score(t, KindCalibrated, realDeltas); slices.Max(distances) > 0.05 || copied >= 0.01 {
			t.Errorf("%s: want KS within 0.05 and under 1%% of rows copied", l.name)
		}
	}
}

func TestSurvey(t *testing.T) {
	if !*survey {
		t.Skip("needs -survey")
	}
	compare := func(l realLog, deltas []time.Duration) {
		calibrated, _ := l.score(t, KindCalibrated, deltas)
		if paper, _ := l.score(t, KindPaper, deltas); slices.Max(calibrated) >= slices.Max(paper) {
			t.Errorf("%s: the paper's model is the closer", l.name)
		}
	}
	for _, l := range []realLog{college, email, {"out.munmun_digg_reply", "uv.t", false}} {
		compare(l, realDeltas)
	}
	// Its histogram rises at a day, so the paper's curve needs another length.
	compare(realLog{"workplace_InVS15_tij.dat.gz", "tuv", true}, slices.Concat([]time.Duration{time.Minute}, realDeltas))
	for _, l := range []realLog{college, email} {
		compare(l, []time.Duration{10 * time.Minute, time.Hour, 6 * time.Hour, day, 7 * day, 30 * day})
	}
}
