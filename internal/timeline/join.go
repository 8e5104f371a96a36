package timeline

import (
	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/schemas"
)

// Join puts chunks together under one list of names. The rows keep their order,
// so they are sorted by time only within each part.
func Join(parts []Chunk) Chunk {
	if len(parts) == 1 {
		return parts[0]
	}
	count := 0
	for _, part := range parts {
		count += len(part.Rows)
	}
	all := Chunk{allNames(parts), make([]schemas.LogRow, 0, count)}
	for _, part := range parts {
		at := graph.Align(part.Names, all.Names)
		for _, row := range part.Rows {
			row.Source, row.Target = at[row.Source], at[row.Target]
			all.Rows = append(all.Rows, row)
		}
	}
	return all
}

func allNames(parts []Chunk) []string {
	switch len(parts) {
	case 0:
		return nil
	case 1:
		return parts[0].Names
	}
	return graph.Union(allNames(parts[:len(parts)/2]), allNames(parts[len(parts)/2:]))
}

// Graph is the undirected graph of some rows.
type Graph struct {
	Names                   []string
	Edges                   []graph.Edge // each pair once, with its summed row weights
	Interactions, SelfLoops int
}

// Graph sums the chunk's rows by pair, and keeps the pairs that reach minWeight.
// Their order changes nothing.
func (c Chunk) Graph(minWeight float64) Graph {
	g, shift := Graph{Names: c.Names}, int32(0)
	if len(c.Names) > 0 && c.Names[0] == Nobody {
		g.Names, shift = c.Names[1:], 1
	}
	edges := make([]graph.Edge, 0, len(c.Rows))
	for _, row := range c.Rows {
		switch {
		case row.Source < shift:
			continue
		case row.Source == row.Target:
			g.SelfLoops++
		default:
			edges = append(edges, graph.Edge{U: row.Source - shift, V: row.Target - shift, Weight: row.Weight})
		}
		g.Interactions++
	}
	edges = graph.Merge(len(g.Names), edges)
	g.Edges = edges[:0]
	for _, e := range edges {
		// A sum such as 0.1+0.7 must reach 0.8.
		if e.Weight >= minWeight*(1-1e-12) {
			g.Edges = append(g.Edges, e)
		}
	}
	return g
}
