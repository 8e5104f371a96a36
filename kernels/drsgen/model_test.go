package drsgen

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// plainModel is a model such as a person might write.
func plainModel(kind Kind) Model {
	m := Model{Start: time.Unix(0, 0), Span: 10_000, Resolution: 1}
	if kind == KindPaper {
		m.Paper = &Paper{Flows: 200, MinDelta: 10, MaxDelta: 1000, MaxSize: 8, Amplitude: 200, Mu: 6, Sigma: 3}
		return m
	}
	even := Series{Quantiles: Profile{1}}
	m.Calibrated = &Calibrated{
		Rows: 100, Spell: 1000, Echoes: []Echo{{Within: 60, Fan: 0.5}, {Within: 600, Reply: 0.5}},
		Rhythm: Rhythm{Period: 10_000, Active: 1, Cycle: []float64{1}, Levels: Profile{1}, Gaps: even, Batches: even},
	}
	return m
}

func TestModelsSurviveSaving(t *testing.T) {
	for _, kind := range bothKinds {
		model := mustFit(t, smallLog(), smallOptions(kind))
		var fromJSON, fromYAML Model
		asJSON, errJSON := json.Marshal(model)
		asYAML, errYAML := yaml.Marshal(model)
		if err := errors.Join(errJSON, errYAML, json.Unmarshal(asJSON, &fromJSON), yaml.Unmarshal(asYAML, &fromYAML)); err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(fromJSON, model) || !reflect.DeepEqual(fromYAML, model) {
			t.Errorf("saving changed the model:\n%s", asYAML)
		}
	}
}

func TestValidateNamesTheKey(t *testing.T) {
	for kind, edits := range map[Kind]map[string]func(m *Model){
		KindCalibrated: {
			"exactly one":              func(m *Model) { m.Paper = &Paper{} },
			"start":                    func(m *Model) { m.Start = time.Time{} },
			"span_seconds":             func(m *Model) { m.Span = math.Inf(1) },
			"resolution_seconds":       func(m *Model) { m.Resolution = 0 },
			"rows":                     func(m *Model) { m.Calibrated.Rows = -1 },
			"pair_skew":                func(m *Model) { m.Calibrated.PairSkew = math.NaN() },
			"spell_seconds":            func(m *Model) { m.Calibrated.Spell = 0 },
			"echoes[1] add up":         func(m *Model) { m.Calibrated.Echoes[1].Fan = 0.6 },
			"echoes[1].within_seconds": func(m *Model) { m.Calibrated.Echoes[1].Within = 1 },
			"period_seconds":           func(m *Model) { m.Calibrated.Rhythm.Period = 1e-6 },
			"cycle":                    func(m *Model) { m.Calibrated.Rhythm.Cycle = []float64{0} },
			"levels":                   func(m *Model) { m.Calibrated.Rhythm.Levels = Profile{2, 1} },
			"gaps.quantiles":           func(m *Model) { m.Calibrated.Rhythm.Gaps.Quantiles = nil },
			"batches.quantiles[0]":     func(m *Model) { m.Calibrated.Rhythm.Batches.Quantiles = Profile{0} },
		},
		KindPaper: {
			"flows":             func(m *Model) { m.Paper.Flows = 0 },
			"max_delta_seconds": func(m *Model) { m.Paper.MaxDelta = 1 },
			"sigma":             func(m *Model) { m.Paper.Sigma = 0 },
		},
	} {
		for key, edit := range edits {
			model := plainModel(kind)
			edit(&model)
			if err := model.Validate(); !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), key) {
				t.Errorf("%s: got %v", key, err)
			}
		}
	}
}
