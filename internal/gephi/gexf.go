// Package gephi writes snapshots as one dynamic GEXF graph.
package gephi

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/schemas"
)

// Network collects snapshots. Its memory follows their nodes and edges in all.
type Network struct {
	times [][2]schemas.Time
	ids   map[string]int
	names []string
	nodes [][]stay
	links map[[2]int]int
	ends  [][2]int
	edges [][]stay
}

// stay is a value that holds from one snapshot to another, both included.
type stay struct {
	first, last int
	value       float64
}

const noLineage = -1

// Add takes the next snapshot, and the lineage of each of its nodes, or nil.
func (n *Network) Add(start, end schemas.Time, s graph.Snapshot, lineage func(node int) int64) {
	if n.ids == nil {
		n.ids, n.links = map[string]int{}, map[[2]int]int{}
	}
	t := len(n.times)
	if t > 0 {
		// Gephi allows one value at a time, so each of two overlapping windows gets a part.
		before := &n.times[t-1]
		if start <= before[0] { // cumulative
			start = before[1]
		}
		before[1] = min(before[1], start)
	}
	n.times = append(n.times, [2]schemas.Time{start, end})
	at := make([]int, len(s.Names))
	for u, name := range s.Names {
		id, known := n.ids[name]
		if !known {
			id, n.ids[name] = len(n.names), len(n.names)
			n.names, n.nodes = append(n.names, name), append(n.nodes, nil)
		}
		value := float64(noLineage)
		if lineage != nil {
			value = float64(lineage(u))
		}
		at[u], n.nodes[id] = id, n.extend(n.nodes[id], value)
	}
	for _, e := range s.Edges() {
		ends := [2]int{at[e.U], at[e.V]}
		id, known := n.links[ends]
		if !known {
			id, n.links[ends] = len(n.ends), len(n.ends)
			n.ends, n.edges = append(n.ends, ends), append(n.edges, nil)
		}
		n.edges[id] = n.extend(n.edges[id], e.Weight)
	}
}

func (n *Network) extend(stays []stay, value float64) []stay {
	t := len(n.times) - 1
	if i := len(stays) - 1; i >= 0 && stays[i].last == t-1 && stays[i].value == value && n.times[t-1][1] == n.times[t][0] {
		stays[i].last = t
		return stays
	}
	return append(stays, stay{t, t, value})
}

// Write writes GEXF 1.3, with each node's lineage and each edge's weight over time.
func (n *Network) Write(to io.Writer) error {
	out := bufio.NewWriter(to)
	fmt.Fprint(out, xml.Header+`<gexf xmlns="http://gexf.net/1.3" version="1.3">
<graph mode="dynamic" defaultedgetype="undirected" timeformat="dateTime" timerepresentation="interval">
<attributes class="node" mode="dynamic"><attribute id="lineage" title="lineage" type="long"/></attributes>
<attributes class="edge" mode="dynamic"><attribute id="weight" title="Weight" type="double"/></attributes>
<nodes>
`)
	for id, name := range n.names {
		var label strings.Builder
		if err := xml.EscapeText(&label, []byte(name)); err != nil {
			return err
		}
		fmt.Fprintf(out, `<node id="%d" label="%s">`, id, label.String())
		n.writeStays(out, "lineage", n.nodes[id])
		fmt.Fprintln(out, "</node>")
	}
	fmt.Fprint(out, "</nodes>\n<edges>\n")
	for id, ends := range n.ends {
		fmt.Fprintf(out, `<edge id="%d" source="%d" target="%d">`, id, ends[0], ends[1])
		n.writeStays(out, "weight", n.edges[id])
		fmt.Fprintln(out, "</edge>")
	}
	fmt.Fprint(out, "</edges>\n</graph>\n</gexf>\n")
	return out.Flush()
}

func (n *Network) writeStays(out io.Writer, attribute string, stays []stay) {
	const layout, millisecond = "2006-01-02T15:04:05.000Z", 1e6
	interval := func(s stay) string {
		// GEXF's intervals include their end, and windows do not.
		start := n.times[s.first][0]
		end := max(start, n.times[s.last][1]-millisecond)
		return fmt.Sprintf(`start="%s" end="%s"`, start.UTC().Format(layout), end.UTC().Format(layout))
	}
	if stays[0].value != noLineage {
		fmt.Fprint(out, "<attvalues>")
		for _, s := range stays {
			fmt.Fprintf(out, `<attvalue for="%s" value="%s" %s/>`, attribute, strconv.FormatFloat(s.value, 'f', -1, 64), interval(s))
		}
		fmt.Fprint(out, "</attvalues>")
	}
	fmt.Fprint(out, "<spells>")
	for _, s := range stays {
		fmt.Fprintf(out, "<spell %s/>", interval(s))
	}
	fmt.Fprint(out, "</spells>")
}
