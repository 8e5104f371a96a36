package diffusion

import (
	"context"
	"math"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/indices"
)

// Times of activation outside a timeline.
const (
	atStart int32 = -1
	never   int32 = math.MaxInt32
)

// layer is one snapshot. Its nodes are numbered as in the snapshot's graph.
type layer struct {
	ids     []int32
	weights []float64 // of each node's attempts
	offsets []int
	targets []int32

	// Set by newTimeline.
	previous []int32 // beside targets: the last earlier time with this link, or atStart
	next     []visit // each node's next appearance
}

// visit is a node's position in the layer of some time, or has the time never.
type visit struct{ time, at int32 }

func newLayer(g graph.Graph, a *indices.Accumulator) layer {
	l := layer{ids: a.IDs(), weights: make([]float64, len(a.IDs())), offsets: g.Offsets, targets: g.Targets}
	for u, id := range l.ids {
		l.weights[u] = a.Sociability(id)
	}
	return l
}

// timeline chains each node's appearances, so that a simulation reads only the
// links of active nodes, however many snapshots there are.
type timeline struct {
	layers []layer
	first  []visit // by id
}

func newTimeline(ctx context.Context, layers []layer, nodes int) (*timeline, error) {
	tl := &timeline{layers, make([]visit, nodes)}
	for id := range tl.first {
		tl.first[id].time = never
	}
	for t := len(layers) - 1; t >= 0; t-- {
		l := &layers[t]
		l.previous, l.next = make([]int32, len(l.targets)), make([]visit, len(l.ids))
		for u, id := range l.ids {
			l.next[u], tl.first[id] = tl.first[id], visit{int32(t), int32(u)}
		}
	}
	type link struct{ owner, time int32 } // owner is 1 + an id, so that 0 is nobody
	latest := make([]link, nodes)
	for id, v := range tl.first {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for ; v.time != never; v = layers[v.time].next[v.at] {
			l := &layers[v.time]
			for i := l.offsets[v.at]; i < l.offsets[v.at+1]; i++ {
				last := &latest[l.ids[l.targets[i]]]
				l.previous[i] = atStart
				if last.owner == int32(id)+1 {
					l.previous[i] = last.time
				}
				*last = link{int32(id) + 1, v.time}
			}
		}
	}
	return tl, nil
}
