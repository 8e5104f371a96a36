// Package events tells what happened to clusters and nodes between two
// snapshots, after Asur, Parthasarathy and Ucar, "An Event-based Framework for
// Characterizing the Evolutionary Behavior of Interaction Graphs" (2007).
//
// Below, A is a cluster of the earlier snapshot and B one of the later. B
// succeeds A when A has at least MinSize nodes and over half of them are in B.
package events

import (
	"context"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// Version changes whenever results do.
const Version = 1

// None stands where there is no cluster.
const None int32 = -1

// Kind names an event.
type Kind string

// Events of clusters. Only clusters of at least MinSize nodes count as A or B.
const (
	// Continue holds when A = B.
	Continue Kind = "continue"
	// Merge holds when B succeeds two or more clusters, and the union U of two
	// of them, or of all, has |U∩B| ≥ Kappa·max(|U|,|B|).
	Merge Kind = "merge"
	// Split is Merge with time reversed.
	Split Kind = "split"
	// Form holds when no A shares two nodes with B.
	Form Kind = "form"
	// Dissolve holds when no B shares two nodes with A.
	Dissolve Kind = "dissolve"
)

// Events of nodes.
const (
	// Appear holds for a node that only the later snapshot has.
	Appear Kind = "appear"
	// Disappear holds for a node that only the earlier snapshot has.
	Disappear Kind = "disappear"
	// Join holds for a node of B when B succeeds some A that lacks the node.
	Join Kind = "join"
	// Leave holds for a node of A when A has a successor that lacks the node.
	Leave Kind = "leave"
)

// Options are the thresholds of the definitions.
type Options struct {
	Kappa   float64 // from 0 to 1
	MinSize int     // at least 1
}

// Validate wraps graph.ErrInvalid when an option is out of range.
func (o Options) Validate() error {
	if !(o.Kappa >= 0 && o.Kappa <= 1) {
		return graph.Invalid("Kappa is %v; it must be from 0 to 1", o.Kappa)
	}
	if o.MinSize < 1 {
		return graph.Invalid("MinSize is %d; it must be at least 1", o.MinSize)
	}
	return nil
}

// CommunityEvent links earlier clusters, From, to later ones, To, each
// ascending. From is empty for Form, and To for Dissolve.
type CommunityEvent struct {
	Kind     Kind
	From, To []int32
}

// NodeEvent is what one node did. Cluster is the node's own: in the later
// snapshot for Appear and Join, in the earlier for Disappear and Leave.
type NodeEvent struct {
	Kind    Kind
	Node    string
	Cluster int32
}

// Result lists events by kind, in the order of the constants, and then by
// cluster or by name.
type Result struct {
	Communities []CommunityEvent
	Nodes       []NodeEvent
	Successor   []int32 // of each earlier cluster, or None
}

// Detect finds every event between two snapshots in time linear in their nodes.
func Detect(ctx context.Context, before, after Clustering, o Options) (Result, error) {
	if err := o.Validate(); err != nil {
		return Result{}, err
	}
	earlier, later, err := Compare(before, after)
	if err != nil {
		return Result{}, err
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	r := Result{Communities: communityEvents(earlier, later, o), Successor: successors(earlier, o.MinSize)}
	r.Nodes = nodeEvents(before, after, earlier, later, r.Successor)
	return r, nil
}

func successors(earlier Side, minSize int) []int32 {
	successor := make([]int32, len(earlier.Sizes))
	for a, size := range earlier.Sizes {
		successor[a] = None
		for _, b := range earlier.Overlaps[a] {
			if size >= minSize && 2*b.Shared > size {
				successor[a] = b.Cluster
			}
		}
	}
	return successor
}

func nodeEvents(before, after Clustering, earlier, later Side, successor []int32) []NodeEvent {
	predecessors := make([]int, len(later.Sizes))
	for _, b := range successor {
		if b != None {
			predecessors[b]++
		}
	}
	var found []NodeEvent
	collect := func(kind Kind, c Clustering, s Side, holds func(own, across int32) bool) {
		for u, own := range c.Clusters {
			if holds(own, s.Across[u]) {
				found = append(found, NodeEvent{kind, c.Names[u], own})
			}
		}
	}
	absent := func(_, across int32) bool { return across == None }
	collect(Appear, after, later, absent)
	collect(Disappear, before, earlier, absent)
	collect(Join, after, later, func(b, a int32) bool {
		if a != None && successor[a] == b {
			return predecessors[b] > 1
		}
		return predecessors[b] > 0
	})
	collect(Leave, before, earlier, func(a, b int32) bool { return successor[a] != None && successor[a] != b })
	return found
}
