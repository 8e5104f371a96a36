package enetclus

import (
	"cmp"
	"context"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// Positions in Attributes.
const (
	author = iota
	venue
	term
	types
)

// crowd is the number of links beyond which a paper weighs no more. Without it,
// one paper by thousands of authors would make up a cluster's whole ranking.
const crowd = 100

// pollEvery is the number of papers between two looks at the context.
const pollEvery = 1024

// network links papers to attributes. Both are numbered from 0, attributes by type
// and then by name.
type network struct {
	papers, objects []int32          // their numbers in the corpus
	bounds          [types + 1]int32 // the attributes of type t are bounds[t] to bounds[t+1]-1
	offsets         []int            // into links, for each paper and type
	links           []int32
}

func (n *network) linksOf(p, t int) []int32 {
	return n.links[n.offsets[p*types+t]:n.offsets[p*types+t+1]]
}

func (n *network) star(p int) []int32 { return n.links[n.offsets[p*types]:n.offsets[(p+1)*types]] }

// weight is what each of p's links counts for.
func (n *network) weight(p int) float64 { return crowd / float64(max(len(n.star(p)), crowd)) }

// degrees gives each attribute's number of papers.
func (n *network) degrees() []float64 {
	degrees := make([]float64, n.bounds[types])
	for _, o := range n.links {
		degrees[o]++
	}
	return degrees
}

// corpus is a snapshot's whole network, which also numbers the attributes that
// only the priors hold. Numbers follow names, so the input's order is forgotten.
type corpus struct {
	network
	ids, names   []string
	priors       []Prior
	priorObjects []int32
}

func (p Paper) attributes(t int) []string {
	switch t {
	case author:
		return p.Authors
	case venue:
		return []string{p.Venue}
	}
	return p.Terms
}

// distinct returns p's attributes of one type, each once, in buffer's space.
func (p Paper) distinct(t int, buffer []string) []string {
	buffer = append(buffer[:0], p.attributes(t)...)
	buffer = slices.DeleteFunc(buffer, func(name string) bool { return name == "" })
	slices.Sort(buffer)
	return slices.Compact(buffer)
}

func newCorpus(ctx context.Context, papers []Paper, priors []Prior) (*corpus, error) {
	papers = slices.Clone(papers)
	slices.SortFunc(papers, func(a, b Paper) int { return cmp.Compare(a.ID, b.ID) })
	c := &corpus{priors: priors, network: network{offsets: []int{0}}}
	var (
		seen   dictionary
		buffer []string
	)
	for p, paper := range papers {
		if p%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if p > 0 && paper.ID == papers[p-1].ID {
			return nil, graph.Invalid("two papers have the id %q", paper.ID)
		}
		c.ids = append(c.ids, paper.ID)
		for t := range types {
			buffer = paper.distinct(t, buffer)
			for _, name := range buffer {
				c.links = append(c.links, seen.number(t, name))
			}
			c.offsets = append(c.offsets, len(c.links))
		}
	}
	for _, prior := range priors {
		c.priorObjects = append(c.priorObjects, seen.number(slices.Index(Attributes[:], prior.Type), prior.Object))
	}
	c.renumber(&seen)
	return c, ctx.Err()
}

// dictionary numbers attributes in the order in which they come.
type dictionary struct {
	numbers [types]map[string]int32
	byType  [types][]int32
	names   []string
}

func (d *dictionary) number(t int, name string) int32 {
	o, ok := d.numbers[t][name]
	if !ok {
		if d.numbers[t] == nil {
			d.numbers[t] = map[string]int32{}
		}
		o = int32(len(d.names))
		d.numbers[t][name], d.byType[t], d.names = o, append(d.byType[t], o), append(d.names, name)
	}
	return o
}

// renumber replaces the dictionary's numbers by ones that follow type and name.
func (c *corpus) renumber(d *dictionary) {
	final := make([]int32, len(d.names))
	for t, objects := range d.byType {
		slices.SortFunc(objects, func(a, b int32) int { return cmp.Compare(d.names[a], d.names[b]) })
		for _, o := range objects {
			final[o], c.names = int32(len(c.names)), append(c.names, d.names[o])
		}
		c.bounds[t+1] = int32(len(c.names))
	}
	translate(c.links, final)
	translate(c.priorObjects, final)
}

func translate(numbers, to []int32) {
	for i, o := range numbers {
		numbers[i] = to[o]
	}
}

// subnetwork restricts the corpus to some papers and the attributes that they or
// the given priors hold. It lays those priors out as objects by k clusters.
func (c *corpus) subnetwork(papers, priors []int32, k int) (*network, []float64) {
	net := &network{papers: papers, offsets: make([]int, 1, len(papers)*types+1)}
	for _, p := range papers {
		for t := range types {
			net.links = append(net.links, c.linksOf(int(p), t)...)
			net.offsets = append(net.offsets, len(net.links))
		}
	}
	local := make([]int32, len(c.names)) // first a mark, then the new number
	for _, o := range net.links {
		local[o] = 1
	}
	for _, i := range priors {
		local[c.priorObjects[i]] = 1
	}
	for t := range types {
		for o := c.bounds[t]; o < c.bounds[t+1]; o++ {
			if local[o] == 1 {
				local[o], net.objects = int32(len(net.objects)), append(net.objects, o)
			}
		}
		net.bounds[t+1] = int32(len(net.objects))
	}
	translate(net.links, local)
	memory := make([]float64, len(net.objects)*k)
	for _, i := range priors {
		row(memory, local[c.priorObjects[i]], k)[int(c.priors[i].Cluster)%k] = c.priors[i].Weight
	}
	return net, memory
}

// row returns row i of a flat matrix with the given width.
func row[I int | int32](matrix []float64, i I, width int) []float64 {
	return matrix[int(i)*width:][:width]
}
