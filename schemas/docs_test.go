package schemas_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/internal/testenv"
	"github.com/shoalgraph/shoal/schemas"
)

var update = flag.Bool("update", false, "rewrite the tables in docs/keys.md and docs/tables.md")

// checkPage compares the table that ends a page with rows.
func checkPage(t *testing.T, name string, rows [][]string) {
	t.Helper()
	path := filepath.Join(testenv.Root(), "docs", name)
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want, _, _ := strings.Cut(string(page), "| "+rows[0][0]+" |")
	for i, row := range rows {
		for _, cell := range row {
			want += "| " + strings.ReplaceAll(cell, "|", `\|`) + " "
		}
		if want += "|\n"; i == 0 {
			want += strings.Repeat("|---", len(row)) + "|\n"
		}
	}
	if *update {
		err = os.WriteFile(path, []byte(want), 0o666)
	} else if want != string(page) {
		err = fmt.Errorf("docs/%s is out of date; run go test ./schemas -update", name)
	}
	if err != nil {
		t.Error(err)
	}
}

func TestDocsListEveryKey(t *testing.T) {
	rows := [][]string{{"Key", "Default", "Takes", "Meaning"}}
	for _, key := range schemas.Keys() {
		rows = append(rows, []string{"`" + key.Name + "`", key.Default, key.Accepts(), key.Help})
	}
	checkPage(t, "keys.md", rows)
}

func TestDocsListEveryTable(t *testing.T) {
	rows := [][]string{{"Stage", "Table", "Columns", "One row is"}}
	for _, stage := range schemas.AllStages {
		for _, table := range schemas.Tables {
			if table.Stage == stage {
				rows = append(rows, []string{string(stage), "`" + table.Name + "`", strings.Join(table.Columns, ", "), table.Row})
			}
		}
	}
	checkPage(t, "tables.md", rows)
}
