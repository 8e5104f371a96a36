package labels_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/internal/labels"
	"github.com/shoalgraph/shoal/kernels/window"
)

func TestLayouts(t *testing.T) {
	clock := labels.Clock{
		Snapshots: []window.Span{{Start: 2020, End: 2021}, {Start: 2021, End: 2022}},
		Parse:     func(text string) (int64, error) { return strconv.ParseInt(text, 10, 64) },
	}
	// Each case gives the labels of a and b in snapshot 1, or a phrase of its error.
	for text, want := range map[string]string{
		"a,x b,y":                          "x,y",
		"group,node x,a":                   "x,",
		"id,colour a,x b,y":                "x,y",
		"a,x,F b,y,M":                      "x,y",
		"0,a,x 1,a,y 1,b,z":                "y,z",
		"day,node,group 0,a,x 1,a,y":       "y,",
		"year,node,team 2020,a,x 2021,b,y": ",y",
		"a,x a,y":                          `line 2: node "a" is in both`,
		"a,x b":                            "line 2: the row is short",
		"time,node,group soon,a,x":         "line 2: \"soon\" is neither",
		"":                                 "has no rows",
	} {
		var rows []ingest.Row
		for i, line := range strings.Fields(text) {
			rows = append(rows, ingest.Row{Line: int64(i + 1), Cells: strings.Split(line, ",")})
		}
		set, err := labels.Parse("labels.csv", rows, clock)
		if got := strings.Join(set.Of(1, []string{"a", "b"}), ","); err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %q, %v", text, got, err)
		}
	}
}
