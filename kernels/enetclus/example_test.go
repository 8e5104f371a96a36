package enetclus_test

import (
	"context"
	"fmt"

	"github.com/shoalgraph/shoal/kernels/enetclus"
	"github.com/shoalgraph/shoal/kernels/terms"
)

var shelf = []enetclus.Paper{
	{ID: "1", Authors: []string{"Author A"}, Terms: terms.Extract("Query plans for databases")},
	{ID: "2", Authors: []string{"Author A", "Author B"}, Terms: terms.Extract("Indexing databases for queries")},
	{ID: "3", Authors: []string{"Author B"}, Terms: terms.Extract("A database index")},
	{ID: "4", Authors: []string{"Author C"}, Terms: terms.Extract("Protein folding")},
	{ID: "5", Authors: []string{"Author C", "Author D"}, Terms: terms.Extract("Folding of proteins in cells")},
}

func ExampleStep() {
	result, err := enetclus.Step(context.Background(), nil, shelf, enetclus.Options{
		Clusters: 2, Levels: 1, PriorWeight: 0.8, Ranking: enetclus.Frequency,
		SeedTerms: [][]string{{"protein"}, {"query"}},
	})
	if err != nil {
		panic(err)
	}
	for _, c := range result.Clusters {
		fmt.Printf("cluster %d, %d papers: %s\n", c.Cluster, c.Size, c.Label)
	}
	// Output:
	// cluster 0, 2 papers: protein, folding, cell
	// cluster 1, 3 papers: query, database, index, indexing
}

func ExampleDescribe() {
	profile, err := enetclus.Describe(context.Background(), shelf)
	if err != nil {
		panic(err)
	}
	fmt.Println(profile.Lengths)
	fmt.Println(profile.Frequencies)
	// Output:
	// [{author 1 3} {author 2 2} {venue 0 5} {term 2 2} {term 3 3}]
	// [{author 1 3 2} {author 4 1 1} {term 1 1 3} {term 2 3 2} {term 5 4 1}]
}
