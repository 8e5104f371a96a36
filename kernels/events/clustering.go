package events

import (
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/partition"
)

// Clustering is the partition of one snapshot: the node called Names[u] is in
// cluster Clusters[u]. Names are distinct and ascending.
type Clustering struct {
	Names    []string
	Clusters partition.Partition
}

// Validate wraps graph.ErrInvalid when c breaks its contract.
func (c Clustering) Validate() error {
	if len(c.Names) != len(c.Clusters) {
		return graph.Invalid("a clustering has %d names but %d cluster numbers", len(c.Names), len(c.Clusters))
	}
	for u, name := range c.Names {
		if u > 0 && c.Names[u-1] >= name {
			return graph.Invalid("node names must be distinct and ascending, but %q follows %q", name, c.Names[u-1])
		}
		if k := c.Clusters[u]; k < 0 || int(k) >= len(c.Names) {
			return graph.Invalid("node %q is in cluster %d; clusters are numbered from 0 with none unused", name, k)
		}
	}
	if k := slices.Index(c.Clusters.Sizes(), 0); k >= 0 {
		return graph.Invalid("cluster %d is empty; clusters are numbered from 0 with none unused", k)
	}
	return nil
}

// Overlap is the number of nodes that a cluster shares with one of another snapshot.
type Overlap struct {
	Cluster int32 // in the other snapshot
	Shared  int
}

// Side is one of two clusterings, seen against the other.
type Side struct {
	Sizes    []int       // of each cluster
	Overlaps [][]Overlap // of each cluster, ascending by Cluster, none of zero
	Across   []int32     // each node's cluster in the other snapshot, or None
}

// Compare counts the overlaps of two clusterings in time linear in their nodes.
func Compare(before, after Clustering) (earlier, later Side, err error) {
	for _, c := range []Clustering{before, after} {
		if err := c.Validate(); err != nil {
			return Side{}, Side{}, err
		}
	}
	return side(before, after), side(after, before), nil
}

func side(own, other Clustering) Side {
	s := Side{Sizes: own.Clusters.Sizes(), Across: slices.Repeat([]int32{None}, len(own.Names))}
	s.Overlaps = make([][]Overlap, len(s.Sizes))
	at := graph.Align(other.Names, own.Names)
	for k, members := range other.Clusters.Members() {
		for _, v := range members {
			u := at[v]
			if u < 0 {
				continue
			}
			s.Across[u] = int32(k)
			row := &s.Overlaps[own.Clusters[u]]
			if len(*row) == 0 || (*row)[len(*row)-1].Cluster != int32(k) {
				*row = append(*row, Overlap{Cluster: int32(k)})
			}
			(*row)[len(*row)-1].Shared++
		}
	}
	return s
}
