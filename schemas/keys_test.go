package schemas_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/kernels/cliques"
	"github.com/shoalgraph/shoal/schemas"
)

func TestValuesOutOfRangeAreRefusedByName(t *testing.T) {
	for setting, phrase := range map[string]string{
		"cliques.density=0":      "above 0 and at most 1",
		"cliques.isolation=-1":   "at least 0",
		"cliques.min_size=1":     "at least 2",
		"cliques.min_size=2.5":   "whole number",
		"facetnet.alpha=NaN":     "a number",
		"facetnet.communities=0": "auto or a whole number",
		"cluster.method=liden":   "did you mean leiden",
		"inflation=2":            "did you mean cluster.inflation",
		"input.timezone=Mars":    "not a time zone",
		"seed=-1":                "0 or more",
	} {
		p := schemas.Defaults()
		key, value, _ := strings.Cut(setting, "=")
		if err := p.Set(key, value); err == nil || !strings.Contains(err.Error(), phrase) || !strings.Contains(err.Error(), key) {
			t.Errorf("%s gives %v", setting, err)
		}
	}
}

func TestParamsSurviveStorage(t *testing.T) {
	want := schemas.Defaults()
	err := errors.Join(want.Set("drs.deltas", "10m, 1mo"), want.Set("influence.nodes", `A\, B,C`), want.Set("facetnet.communities", "3"), want.Set("seed", "18446744073709551615"))
	text, failed := json.Marshal(want)
	var got, older schemas.Params
	if err := errors.Join(err, failed, json.Unmarshal(text, &got), json.Unmarshal([]byte(`{"seed": 1}`), &older)); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(got.Influence.Nodes, []string{"A, B", "C"}) {
		t.Errorf("got %+v", got)
	}
	if !reflect.DeepEqual(older, schemas.Defaults()) {
		t.Errorf("missing keys became %+v", older)
	}
}

func TestDefaultBudgetIsTheKernels(t *testing.T) {
	if got := schemas.Defaults().Cliques.Budget; got != cliques.DefaultBudget {
		t.Errorf("got %d", got)
	}
}
