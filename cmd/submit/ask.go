package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/shoalgraph/shoal/activities"
	"github.com/shoalgraph/shoal/internal/display"
	"github.com/shoalgraph/shoal/internal/launch"
	"github.com/shoalgraph/shoal/internal/output"
	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/schemas"
	"github.com/shoalgraph/shoal/schemas/codec"
)

// The commands here run fixed stages, and deliver their answer in a form of their own.

func (p *paramFlags) draft(ctx context.Context, inputs []string, stages ...schemas.Stage) (launch.Draft, error) {
	params, err := p.params()
	if err != nil {
		return launch.Draft{}, err
	}
	params.Stages = stages
	return launch.Prepare(ctx, activities.Request{Params: params, Patterns: inputs})
}

func (r result) file(name string) store.Ref {
	return r.record.Files[slices.IndexFunc(r.record.Files, func(f store.File) bool { return f.Name == name })].Ref
}

func (a *app) inspectCommand() *cobra.Command {
	var f paramFlags
	cmd := &cobra.Command{
		Use: "inspect INPUT...", Short: "Show how the input is read, its span and size, and a suggested window", Args: needs(1),
		RunE: func(cmd *cobra.Command, inputs []string) error {
			draft, err := f.draft(cmd.Context(), inputs, schemas.Ingest)
			if err != nil {
				return err
			}
			return a.execute(cmd.Context(), draft, func(r result) error {
				display.Warnings(os.Stderr, r.summary)
				display.Inspection(os.Stdout, r.summary.Input)
				return nil
			})
		},
	}
	f.add(cmd.Flags())
	return cmd
}

func (a *app) reachCommand() *cobra.Command {
	var f paramFlags
	cmd := &cobra.Command{
		Use: "reach INPUT... --node NAME", Short: "Print, as CSV, whom one node reaches and when", Args: needs(1),
		Example: "  submit reach mail.csv --node ada --from 2024-03-01 --to 2024-03-02",
		RunE: func(cmd *cobra.Command, inputs []string) error {
			ctx := cmd.Context()
			draft, err := f.draft(ctx, inputs, schemas.Reach)
			if err != nil {
				return err
			}
			if draft.Params.Reach.Node == "" {
				return launch.Usage("name the node to start from with --node")
			}
			return a.execute(ctx, draft, func(r result) error {
				return r.store.Use(ctx, r.file(schemas.ReachTable.Name+activities.TableSuffix), func(table *io.SectionReader) error {
					display.Notes(os.Stderr, r.summary)
					display.Findings(os.Stderr, r.summary)
					out := bufio.NewWriter(os.Stdout)
					return errors.Join(codec.WriteCSV(ctx, out, table), out.Flush())
				})
			})
		},
	}
	f.add(cmd.Flags())
	f.alias(cmd.Flags(), "node", "reach.node", "NAME")
	return cmd
}

func (a *app) generateCommand() *cobra.Command {
	var f paramFlags
	var out string
	cmd := &cobra.Command{
		Use: "generate INPUT... --out FILE.csv", Short: "Fit a model to a log, and write a synthetic one", Args: needs(1),
		Example: "  submit generate mail.csv --out fake.csv\n  submit generate other.csv --model fake.model.yaml --out other-fake.csv",
		RunE: func(cmd *cobra.Command, inputs []string) error {
			ctx := cmd.Context()
			if info, err := os.Stat(out); out == "" || err == nil && info.IsDir() {
				return launch.Usage("name the file to write with --out FILE.csv")
			}
			draft, err := f.draft(ctx, inputs, schemas.Generate, schemas.Report)
			if err != nil {
				return err
			}
			folder := output.Folder{Path: filepath.Dir(out)}
			if err := prepareFolder(&folder, draft); err != nil {
				return err
			}
			return a.execute(ctx, draft, func(r result) error { return deliverGenerated(ctx, r, folder, filepath.Base(out)) })
		},
	}
	f.add(cmd.Flags())
	f.alias(cmd.Flags(), "model", "generate.file", "FILE")
	cmd.Flags().StringVar(&out, "out", "", "`FILE` for the synthetic log; its model, quantiles and Q-Q plots go beside it")
	return cmd
}

func deliverGenerated(ctx context.Context, r result, folder output.Folder, name string) error {
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	items := []output.Item{
		{Name: name, Ref: r.file(schemas.GeneratedTable.Name + activities.TableSuffix), CSV: true},
		{Name: stem + ".qq.csv", Ref: r.file(schemas.QuantileTable.Name + activities.TableSuffix), CSV: true},
		{Name: stem + ".qq.html", Ref: r.file(schemas.ReportFile)},
	}
	if r.summary.Parameters.Generate.File == "" {
		items = append(items, output.Item{Name: stem + "." + schemas.ModelFile, Ref: r.file(schemas.ModelFile)})
	}
	if err := folder.Write(ctx, r.store, items); err != nil {
		return err
	}
	display.Notes(os.Stderr, r.summary)
	display.Findings(os.Stdout, r.summary)
	for _, item := range items {
		fmt.Println("Wrote", filepath.Join(folder.Path, item.Name))
	}
	return nil
}
