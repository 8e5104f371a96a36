package reach

import (
	"math/bits"
	"slices"
)

// numbering gives nodes the numbers 0, 1, ... in order of first sight. It is an
// open-addressed table, so that its cost follows the nodes seen and not their ids.
type numbering struct {
	nodes []int32
	cells []cell
	shift int
}

// cell holds a node and one more than its number; zero marks a free cell.
type cell struct{ node, rank int32 }

// reset forgets every node and makes room for about as many as expected.
func (n *numbering) reset(expected int) {
	n.nodes = n.nodes[:0]
	n.resize(2 << bits.Len(uint(expected)))
}

func (n *numbering) resize(cells int) {
	n.cells = zeroed(n.cells, cells)
	n.shift = 64 - bits.TrailingZeros(uint(cells))
	for i, node := range n.nodes {
		*n.cell(node) = cell{node, int32(i + 1)}
	}
}

func (n *numbering) cell(node int32) *cell {
	const golden = 0x9e3779b97f4a7c15
	for i := int(uint64(node) * golden >> n.shift); ; i = (i + 1) & (len(n.cells) - 1) {
		if c := &n.cells[i]; c.node == node || c.rank == 0 {
			return c
		}
	}
}

// find returns node's number, or -1 if it has none.
func (n *numbering) find(node int32) int32 { return n.cell(node).rank - 1 }

// add returns node's number, giving it the next one if it has none.
func (n *numbering) add(node int32) int32 {
	c := n.cell(node)
	if c.rank != 0 {
		return c.rank - 1
	}
	n.nodes = append(n.nodes, node)
	*c = cell{node, int32(len(n.nodes))}
	if 2*len(n.nodes) > len(n.cells) {
		n.resize(4 * len(n.cells))
	}
	return int32(len(n.nodes) - 1)
}

// zeroed returns n zero values, in buffer's memory where they fit.
func zeroed[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return slices.Grow(buffer[:0:0], n)[:n]
	}
	clear(buffer[:n])
	return buffer[:n]
}
