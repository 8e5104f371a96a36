package gephi_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"testing"

	"github.com/shoalgraph/shoal/internal/gephi"
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/schemas"
)

type element struct {
	Label  string `xml:"label,attr"`
	Values []struct {
		Value string `xml:"value,attr"`
		Start string `xml:"start,attr"`
		End   string `xml:"end,attr"`
	} `xml:"attvalues>attvalue"`
}

func TestNamesStayTextAndValuesNeverOverlap(t *testing.T) {
	const second = schemas.Time(1e9)
	names := []string{`"><x/>&'`, "=1+1 🐟 שלום"}
	for name, starts := range map[string][]schemas.Time{"plain": {0, 1, 2}, "cumulative": {0, 0, 0}} {
		var network gephi.Network
		for i, weight := range []float64{1, 1, 2.5} {
			g := kerneltest.Graph(t, 2, []graph.Edge{{V: 1, Weight: weight}})
			network.Add(starts[i]*second, schemas.Time(i+1)*second, graph.Snapshot{Names: names, Graph: g}, func(int) int64 { return 7 })
		}
		var out bytes.Buffer
		if err := network.Write(&out); err != nil {
			t.Fatal(err)
		}
		var file struct {
			Nodes []element `xml:"graph>nodes>node"`
			Edges []element `xml:"graph>edges>edge"`
		}
		if err := xml.Unmarshal(out.Bytes(), &file); err != nil {
			t.Fatal(err)
		}
		const want = "[{ [{1 1970-01-01T00:00:00.000Z 1970-01-01T00:00:01.999Z} {2.5 1970-01-01T00:00:02.000Z 1970-01-01T00:00:02.999Z}]}]"
		if file.Nodes[0].Label != names[0] || file.Nodes[1].Label != names[1] || file.Nodes[1].Values[0].Value != "7" || fmt.Sprint(file.Edges) != want {
			t.Errorf("%s: got %v", name, file)
		}
	}
}
