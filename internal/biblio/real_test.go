package biblio

import (
	"encoding/csv"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/shoalgraph/shoal/internal/testenv"
	"github.com/shoalgraph/shoal/schemas"
)

func realText(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(testenv.Data(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// mergeYears merges each year's records and returns how many papers there are in all.
func mergeYears(t *testing.T, years map[string][]schemas.Paper) (count int) {
	t.Helper()
	for _, records := range years {
		papers, _ := mergeShuffled(t, records, 1)
		count += len(papers)
	}
	return count
}

func TestRealBibliographies(t *testing.T) {
	for _, c := range []struct {
		file           string
		format         Format
		count, undated int
		title, year    string
		authors        []string
	}{
		{"wos.bib", BibTeX, 236, 0, "ELECTRE-SCORE : A first outranking based method for scoring actions", "2022",
			[]string{"Jose Rui Figueira", "Salvatore Greco", "Bernard Roy"}},
		{"wos_sample.txt", WoS, 8, 0, "A Bibliometric Analysis: A Tutorial for the Bibliometrix Package in R Using IRT Literature", "2022",
			[]string{"Serap Buyukkidik"}},
		{"dblp_demo.xml", DBLP, 330, 26, "Speculations Concerning the First Ultraintelligent Machine.", "1965", []string{"Irving John Good"}},
	} {
		t.Run(c.file, func(t *testing.T) {
			text := realText(t, c.file)
			equal(t, "format", Sniff([]byte(text[:min(len(text), 1<<16)])), c.format)
			records := mustRead(t, text, c.format)
			equal(t, "records", len(records), c.count)
			years := map[string][]schemas.Paper{}
			for _, r := range slices.Concat(records, records) {
				equal(t, "fault", r.Fault, "")
				years[r.Year] = append(years[r.Year], schemas.Paper{ID: r.ID, Title: r.Title, Venue: r.Venue, Authors: r.Authors})
			}
			equal(t, "records with no year", len(years[""])/2, c.undated)
			equal(t, "papers in the file given twice", mergeYears(t, years), c.count)
			i := slices.IndexFunc(records, func(r Record) bool { return r.Title == c.title })
			if i < 0 {
				t.Fatalf("no record is titled %q", c.title)
			}
			equal(t, "year", records[i].Year, c.year)
			equal(t, "authors", records[i].Authors, c.authors)
		})
	}
}

func TestRealNamedEntities(t *testing.T) {
	records := mustRead(t, realText(t, "dblp_demo.xml"), DBLP)
	if !slices.ContainsFunc(records, func(r Record) bool { return slices.Contains(r.Authors, "Jürg Nievergelt") }) {
		t.Error("the name written with &uuml; is missing")
	}
}

func realTable(t *testing.T, name string) [][]string {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(strings.TrimPrefix(realText(t, name), byteOrderMark)))
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// splitColumn checks the separator detected in a column and splits its cells.
func splitColumn(t *testing.T, rows [][]string, column int, want string) (authors [][]string) {
	t.Helper()
	var cells []string
	for _, row := range rows {
		cells, authors = append(cells, row[column]), append(authors, SplitAuthors(row[column], want))
	}
	if separator, ok := DetectAuthorSeparator(cells); !ok || separator != want {
		t.Errorf("separator %q, %v; want %q", separator, ok, want)
	}
	return authors
}

func TestRealAuthorCells(t *testing.T) {
	for _, c := range []struct{ file, column, separator, first string }{
		{"scopus_sample.csv", "Authors", ";", "F. Liu/C. Li/Y. Liu/Y. Li"},
		{"scopus_sample.csv", "Author full names", ";", "Fengyuan Liu/Chunyun Li/Yong Liu/Yufei Li"},
		{"openalex_sample.csv", "authorships.author.display_name", "|", "Massimo Aria/Corrado Cuccurullo"},
	} {
		rows := realTable(t, c.file)
		equal(t, c.column, strings.Join(splitColumn(t, rows[1:], slices.Index(rows[0], c.column), c.separator)[0], "/"), c.first)
	}
}

func TestRealDSpaceCells(t *testing.T) {
	book, err := excelize.OpenFile(testenv.Data(t, "EuroVisFull_CGF.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := book.GetRows(book.GetSheetName(0))
	if err != nil || book.Close() != nil {
		t.Fatal("cannot read the workbook:", err)
	}
	column := slices.IndexFunc(rows[1], func(cell string) bool { return strings.Contains(cell, "::") })
	authors := splitColumn(t, rows[1:], column, "||")
	equal(t, "first paper", authors[0], []string{"Carlos Buchart", "Diego Borro", "Aiert Amundarain"})
	for _, name := range slices.Concat(authors...) {
		if strings.ContainsAny(name, ",:|0123456789") {
			t.Errorf("%q is not a clean name", name)
		}
	}
}

func TestRealPapersWithKeys(t *testing.T) {
	rows := realTable(t, "VIS-author-articles.csv")[1:]
	keyed, unkeyed := map[string][]schemas.Paper{}, map[string][]schemas.Paper{}
	for i, authors := range splitColumn(t, rows, 2, "::") {
		key, year := rows[i][0], rows[i][3]
		p := schemas.Paper{Title: Clean(rows[i][1]), Authors: authors}
		unkeyed[year] = append(unkeyed[year], p)
		p.ID = CleanID(key)
		keyed[year] = append(keyed[year], p)
	}
	equal(t, "with keys", mergeYears(t, keyed), 11480)
	// Only 11,424 rows differ in year, title or authors, and three pairs of those look like one paper.
	equal(t, "without keys", mergeYears(t, unkeyed), 11421)
}

func TestRealRowsOfAuthors(t *testing.T) {
	rows := realTable(t, "neurips-icml-iclr.csv")[1:]
	years := map[string][]schemas.Paper{}
	for i, authors := range splitColumn(t, rows, 3, "") {
		years[rows[i][1]] = append(years[rows[i][1]], schemas.Paper{Venue: rows[i][0], Title: Clean(rows[i][2]), Authors: authors})
	}
	equal(t, "papers", mergeYears(t, years), 7994)
}
