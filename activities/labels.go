package activities

import (
	"context"
	"strconv"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/internal/labels"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/kernels/window"
	"github.com/shoalgraph/shoal/schemas"
)

// givenPartition leaves a node with no label alone.
func givenPartition(given []string, facts *clusterFacts) partition.Partition {
	for u, label := range given {
		if label == "" {
			given[u] = "\x00" + strconv.Itoa(u)
			facts.Unlisted++
		}
	}
	return partition.FromLabels(given)
}

// labels reads a file that puts nodes in groups.
func (r *run) labels(ctx context.Context, path schemas.Path, snapshots []snapshotFacts) (labels.Set, error) {
	log, err := r.rawCorpus(ctx)
	if err != nil {
		return labels.Set{}, err
	}
	rows, err := r.attachedTable(ctx, path)
	if err != nil {
		return labels.Set{}, err
	}
	return labels.Parse(string(path), rows, labels.Clock{
		Snapshots: convert(snapshots, func(s snapshotFacts) window.Span { return s.Shown }),
		Parse: func(text string) (int64, error) {
			at, err := ingest.ParseTime(text, log.layout, r.Params.Reading)
			return int64(at), err
		},
	})
}

// labelKey covers all that decides which labels a file gives snapshot t.
func (r *run) labelKey(path schemas.Path, t int, shown window.Span) store.Key {
	return store.NewKey("labels", 1, r.attachment(path), r.Params.Reading, t, shown)
}
