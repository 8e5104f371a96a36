package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/shoalgraph/shoal/kernels/synth"
)

func (b bench) write(name string, content func(io.Writer)) string {
	file, err := os.Create(b.path(name))
	check(err)
	out := bufio.NewWriter(file)
	content(out)
	check(errors.Join(out.Flush(), file.Close()))
	return name
}

// days writes a file for each day of a planted log with eight rows a node, and returns their names.
func (b bench) days(nodes, count int) (names []string) {
	const firstDay, day = 19723, 86400
	rng := rand.New(rand.NewPCG(1, 1))
	for t, d := range (synth.Planted{Nodes: nodes, GroupSize: 50, Degree: 16, Mixing: 0.2, Drift: 0.05, Seed: 1}).Days(count) {
		names = append(names, b.write(fmt.Sprintf("day%03d.csv", t), func(out io.Writer) {
			fmt.Fprintln(out, "source,target,time")
			for _, e := range d.Edges {
				fmt.Fprintf(out, "n%d,n%d,%d\n", e.U, e.V, (firstDay+t)*day+rng.IntN(day))
			}
		}))
	}
	return names
}

// bibliography writes sixteen years of papers from sixteen sub-fields of four fields.
func (b bench) bibliography(papers, authors int) string {
	const years, leaves = 16, 16
	rng := rand.New(rand.NewPCG(1, 1))
	// pick draws one of count objects, mostly from the leaf or its field, and favours low numbers.
	pick := func(leaf, count int) int {
		if x := rng.Float64(); x < 0.1 {
			leaf = rng.IntN(leaves)
		} else if x < 0.35 {
			leaf = leaf/4*4 + rng.IntN(4)
		}
		return leaf + leaves*int(float64(count/leaves)*rng.Float64()*rng.Float64())
	}
	return b.write("papers.csv", func(out io.Writer) {
		fmt.Fprintln(out, "id,year,venue,authors,title")
		for id := range papers {
			leaf := rng.IntN(leaves)
			var names, terms []string
			for range 1 + rng.IntN(4) {
				names = append(names, fmt.Sprint("Author ", pick(leaf, authors)))
			}
			for range 7 {
				terms = append(terms, fmt.Sprint("term", pick(leaf, 40_000)))
			}
			fmt.Fprintf(out, "p%d,%d,Venue %d,%s,%s\n", id, 2000+id%years, pick(leaf, 1600), strings.Join(names, ";"), strings.Join(terms, " "))
		}
	})
}
