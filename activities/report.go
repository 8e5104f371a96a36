package activities

import (
	"context"
	"io"
	"slices"

	"github.com/shoalgraph/shoal/internal/gephi"
	"github.com/shoalgraph/shoal/internal/page"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/schemas"
	"github.com/shoalgraph/shoal/schemas/codec"
)

func planReport(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	summary, files, err := r.findings(ctx)
	if err != nil {
		return "", nil, err
	}
	h, err := r.history(ctx)
	return store.NewKey("report", page.Version, summary, files, h.graphs), func(ctx context.Context, p *publication) error {
		p.file(ctx, schemas.ReportFile, func(out io.Writer) error {
			return page.Write(ctx, out, summary, func(ctx context.Context, name string, use func(codec.Source) error) error {
				i := slices.IndexFunc(files, func(f store.File) bool { return f.Name == name+TableSuffix })
				if i < 0 {
					return nil
				}
				return r.store.Use(ctx, files[i].Ref, func(data *io.SectionReader) error { return use(data) })
			})
		})
		return r.exportNetwork(ctx, p, h)
	}, err
}

func (r *run) exportNetwork(ctx context.Context, p *publication, h history) error {
	snapshots, err := snapshotStep.facts(ctx, r)
	if err != nil || len(snapshots) == 0 {
		return err
	}
	edges := 0
	for _, g := range h.graphs {
		edges += g.Edges.Rows
	}
	if edges > r.Params.Report.GEXFEdges {
		p.warn("%s was not written: the snapshots have %s in all. Raise report.gexf_max_edges to write it.", schemas.GEXFFile, words.Count(edges, "edge"))
		return nil
	}
	var network gephi.Network
	trail := lineageTrail{run: r}
	for t, facts := range snapshots {
		snapshot, err := r.snapshot(ctx, facts.Graph, r.Params.Weighting)
		if err != nil {
			return err
		}
		var lineage func(int) int64
		if len(h.labels) > 0 {
			if err := trail.next(ctx, clusteringRef{facts.Graph.Names, h.labels[t]}); err != nil {
				return err
			}
			lineage = func(u int) int64 { return trail.lineages.IDs[trail.Clusters[u]] }
		}
		network.Add(schemas.Time(facts.Shown.Start), schemas.Time(facts.Shown.End), snapshot, lineage)
	}
	p.file(ctx, schemas.GEXFFile, network.Write)
	return nil
}
