package activities

import (
	"context"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/schemas"
)

func publishIngest(ctx context.Context, r *run) (store.Key, func(context.Context, *publication) error, error) {
	log, err := r.corpus(ctx)
	names := convert(r.Inputs, func(input Input) string { return input.Name })
	key := store.NewKey("ingest tables", ingestVersion, log.files, log.years, log.filtered, names, r.Params.MaxAuthors)
	return key, func(ctx context.Context, p *publication) error {
		in := r.inputSummary(log)
		p.find("Read %s of %s", words.Count(in.Rows, "row"), log.kind())
		if log.kind() == schemas.Papers {
			p.Finding = "Read " + words.Count(in.Papers, "paper") + " from " + words.Count(in.Rows, "record")
			gather(ctx, r, p, schemas.PaperTable, log.years, func(y yearFacts) store.Ref { return y.Papers }, func(int, *schemas.Paper) {})
		}
		if len(names) > 1 {
			p.find("in %s", words.Count(len(names), "file"))
		}
		p.Finding += "."
		if in.Skipped > 0 {
			p.find("Left out %s: %s rejected, %s filtered out and %s repeated.", words.Number(in.Skipped), words.Number(in.Rejected), words.Number(in.Filtered), words.Number(in.Repeated))
		}
		if in.Rejected > 0 {
			gather(ctx, r, p, schemas.RejectTable, log.files, func(f fileFacts) store.Ref { return f.Rejects }, func(i int, row *schemas.Reject) { row.File = names[i] })
		}
		warnOfFiles(p, log, names)
		warnOfCrowds(p, log.years, r.Params.MaxAuthors)
		return nil
	}, err
}

func warnOfFiles(p *publication, log corpus, names []string) {
	const most = 20
	count := 0
	for i, file := range log.files {
		for _, warning := range append(file.Summary.Warnings, file.Empty) {
			if warning == "" {
				continue
			}
			if count++; count <= most {
				p.warn("%s: %s", names[i], warning)
			}
		}
	}
	if count > most {
		p.warn("%s about other files are not shown.", words.Count(count-most, "warning"))
	}
}

func warnOfCrowds(p *publication, years []yearFacts, limit int) {
	var crowded []string
	for _, year := range years {
		crowded = append(crowded, year.Crowded...)
	}
	if len(crowded) > 0 {
		p.warn("%s with over %d authors kept, but not expanded into pairs of co-authors: %s. Raise input.max_authors to link them.", words.Count(len(crowded), "paper"), limit, words.Some(crowded))
	}
}
