package activities

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/internal/words"
	"github.com/shoalgraph/shoal/schemas"
)

// summary gives run.json and the files of the stages that have ended.
func (r *run) summary(ctx context.Context) (schemas.Summary, []store.File, error) {
	summary, files, err := r.findings(ctx)
	if err != nil {
		return summary, nil, err
	}
	summary.Run = r.job.ID
	for stage, result := range summary.Stages {
		for _, s := range stages()[stage] {
			if !s.about().counted {
				continue
			}
			units, err := r.units(ctx, s.about().name)
			if err != nil {
				return summary, nil, err
			}
			// Going by who committed a unit keeps the counts right across retries.
			for _, u := range units {
				if u.Run == r.job.ID {
					result.Computed++
				} else {
					result.Reused++
				}
			}
		}
		summary.Stages[stage] = result
	}
	return summary, files, nil
}

// findings is the part of the summary that is the same for equal runs.
func (r *run) findings(ctx context.Context) (schemas.Summary, []store.File, error) {
	summary := schemas.Summary{Format: schemas.SummaryFormat, Warnings: []string{}, Stages: map[schemas.Stage]schemas.StageSummary{}}
	log, err := r.corpus(ctx)
	if err != nil {
		return summary, nil, err
	}
	summary.Input, summary.Parameters = r.inputSummary(log), r.Params
	summary.Parameters.Reading.Kind, summary.Parameters.Windowing = log.kind(), r.windowing(log)
	summary.Parameters.Stages = nil
	summary.Parameters.DRS.Deltas = r.deltas(log)
	if len(r.PassedOver) > 0 {
		summary.Warnings = append(summary.Warnings, fmt.Sprintf("Passed over %s, which did not look like data; name a file directly to read it.", words.Some(r.PassedOver)))
	}
	var files []store.File
	for _, stage := range schemas.AllStages {
		result, ended, err := r.outcome(ctx, stage)
		if err != nil {
			return summary, nil, err
		}
		if i := slices.IndexFunc(r.job.Skipped, func(s Skip) bool { return s.Stage == stage }); i >= 0 {
			summary.Stages[stage] = schemas.StageSummary{Skipped: r.job.Skipped[i].Reason}
		} else if ended {
			summary.Stages[stage] = schemas.StageSummary{Finding: result.Finding, Measures: result.Measures, Incomplete: result.Incomplete}
			summary.Parameters.Stages = append(summary.Parameters.Stages, stage)
			summary.Warnings, files = append(summary.Warnings, result.Warnings...), append(files, result.Files...)
		}
	}
	return summary, files, nil
}

func (r *run) inputSummary(log corpus) schemas.InputSummary {
	in := schemas.InputSummary{
		Kind: log.kind(), Filtered: log.filtered, Repeated: log.repeated,
		First: schemas.Time(log.extent.First).String(), Last: schemas.Time(log.extent.LastEnd).String(),
		Window: log.suggestedWindow().String(),
	}
	for i, file := range log.files {
		in.Rows += file.Summary.Rows
		in.Rejected += file.Summary.Rejected
		in.Filtered += file.Summary.Filtered
		read := schemas.FileSummary{
			Name: r.Inputs[i].Name, Bytes: file.Content.Size, SHA256: file.Content.Hash,
			Rows: file.Summary.Rows, Nodes: file.Nodes, Reading: "no rows", Details: []string{},
		}
		if file.Empty == "" {
			read.Reading = strings.Join(append([]string{file.Layout.Line()}, file.Layout.Notes...), "; ")
			read.Details = append(file.Layout.Details(), file.Layout.Notes...)
		}
		in.Files = append(in.Files, read)
	}
	for _, year := range log.years {
		in.Papers += year.Papers.Rows
	}
	in.Skipped = in.Rejected + in.Filtered + in.Repeated
	return in
}
