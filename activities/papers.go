package activities

import (
	"context"
	"maps"
	"slices"

	"github.com/shoalgraph/shoal/internal/biblio"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/timeline"
	"github.com/shoalgraph/shoal/kernels/terms"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

// yearFacts is one year's distinct papers and, in its chunks, their co-authorship log.
type yearFacts struct {
	selection
	Papers      store.Ref
	First, Last int64
	Repeated    int
	Crowded     []string // the ids of papers with too many authors to link
}

// mergeStep merges all files' records year by year, so that memory follows one year.
var mergeStep = step[yearFacts]{stepInfo{name: "ingest/merge"}, func(ctx context.Context, r *run) ([]unit[yearFacts], error) {
	log, err := r.rawCorpus(ctx)
	if err != nil {
		return nil, err
	}
	nodes, err := r.nodeFilter(ctx)
	parts, records := map[int][]store.Ref{}, map[int]int{}
	for _, file := range log.files {
		for _, part := range file.Papers {
			parts[part.Year] = append(parts[part.Year], part.Records)
			records[part.Year] += part.Records.Rows
		}
	}
	return convert(slices.Sorted(maps.Keys(parts)), func(year int) unit[yearFacts] {
		return unit[yearFacts]{
			key:  store.NewKey("merge", ingestVersion, biblio.Version, parts[year], log.within, nodes, r.Params.MaxAuthors),
			cost: float64(records[year]) * 2e-5,
			compute: func(ctx context.Context, d *store.Draft) (yearFacts, error) {
				return r.mergeYear(ctx, d, parts[year], log.within, nodes)
			},
		}
	}), err
}}

func (r *run) mergeYear(ctx context.Context, d *store.Draft, parts []store.Ref, within window.Span, nodes nodeFilter) (facts yearFacts, err error) {
	records, err := r.papers(ctx, parts, within)
	if err != nil {
		return facts, err
	}
	for _, part := range parts {
		facts.Filtered += part.Rows
	}
	facts.Filtered -= len(records)
	papers, repeated := biblio.Merge(records)
	if len(papers) == 0 {
		return facts, nil
	}
	facts.Repeated, facts.First, facts.Last = repeated, int64(papers[0].Time), int64(papers[len(papers)-1].Time)
	rows := timeline.NewSorter()
	defer rows.Close()
	for i, paper := range papers {
		crowded := len(paper.Authors) > r.Params.MaxAuthors
		papers[i].Authors = slices.DeleteFunc(slices.Clone(paper.Authors), func(name string) bool { return !nodes.keeps(name) })
		linked := papers[i].Authors
		if crowded {
			facts.Crowded, linked = append(facts.Crowded, paper.ID), nil
		}
		if err := addCoauthors(rows, linked, paper.Time); err != nil {
			return facts, err
		}
	}
	facts.Papers = store.Write(ctx, d, papers)
	facts.Chunks, err = storeSorted(ctx, d, rows)
	return facts, err
}

// addCoauthors adds a row for each pair. A sole author gets a self-loop.
func addCoauthors(rows *timeline.Sorter, authors []string, at schemas.Time) error {
	if len(authors) == 0 {
		authors = []string{timeline.Nobody}
	}
	if len(authors) == 1 {
		authors = []string{authors[0], authors[0]}
	}
	for i, a := range authors {
		for _, b := range authors[:i] {
			if err := rows.Add([]byte(min(a, b)), []byte(max(a, b)), at, at, 1); err != nil {
				return err
			}
		}
	}
	return nil
}

// papers reads the papers that fall in any of the spans.
func (r *run) papers(ctx context.Context, tables []store.Ref, spans ...window.Span) (papers []schemas.Paper, err error) {
	for _, table := range tables {
		err := store.Scan(ctx, r.store, table, func(batch []schemas.Paper) error {
			for _, paper := range batch {
				if slices.ContainsFunc(spans, func(s window.Span) bool { return s.Start <= int64(paper.Time) && int64(paper.Time) < s.End }) {
					papers = append(papers, paper)
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return papers, nil
}

// paperTables returns the tables that may hold a snapshot's papers, and their rows.
func (log corpus) paperTables(frame timeline.Frame) (tables []store.Ref, rows int) {
	for _, year := range log.years {
		if year.Papers.Rows > 0 && year.First < frame.Spans[len(frame.Spans)-1].End && year.Last >= frame.Spans[0].Start {
			tables, rows = append(tables, year.Papers), rows+year.Papers.Rows
		}
	}
	return tables, rows
}

func termsOf(paper schemas.Paper) []string {
	return terms.Extract(append([]string{paper.Title}, paper.Keywords...)...)
}
