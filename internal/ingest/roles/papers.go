package roles

import (
	"slices"

	"github.com/shoalgraph/shoal/internal/biblio"
	"github.com/shoalgraph/shoal/internal/ingest/fault"
	"github.com/shoalgraph/shoal/internal/ingest/table"
)

var paperNames = map[Role]vocabulary{
	Authors: words(`authornamesdeduped authors? af au authorships(author)?displayname authorshipsrawauthorname authors?(full)?(names?|list)
		(co|paper)authors? dccontributorauthor dccreator creators?`),
	Time: words(`year (publication|pub|published)year py yearpublished yearofpublication dcdateissued (publication|pub|cover)date
		datepublished published issued dcdate date`),
	ID: words(`doi di dcidentifierdoi eid ut(uniquewosid)? pmid|pubmedid (paper|publication|article|work|pub|document|doc)(id|key) dcidentifieruri
		id key`),
	Venue: words(`venue sourcetitle so primarylocationsourcedisplayname hostvenuedisplayname journal(book|name|title)? conference(name)?
		booktitle publicationtitle sourcetitleanthologytitle dcrelation(ispartof|journal) dcsource publication source`),
	Title:    words(`title (article|document|paper)title ti dctitle displayname`),
	Keywords: words(`keywords? authorkeywords de indexkeywords keywordsplus keywordsdisplayname dcsubject meshterms manualtags tags`),
}

// exportNames are columns that only a bibliographic service writes.
var exportNames = words(`eid ut(uniquewosid)? py pmid pubyear publicationyear sourcetitle dcdateissued authorships.*`)

func (d *detector) assignPapers() error {
	d.Export = slices.ContainsFunc(d.keys, exportNames.holds)
	tagged := slices.Contains(d.keys, "py") // Web of Science's two-letter tags, among which ID holds keywords
	if tagged {
		d.give(Keywords, d.named(words(`de id`))...)
	}
	for _, role := range []Role{Authors, Time, Title, Venue} {
		d.giveAlike(role, d.named(paperNames[role]))
	}
	if err := d.nameTime(); err != nil {
		return err
	}
	if !d.has(Time) {
		if years := d.where(func(i int) bool { return d.column(i).years() }); len(years) == 1 {
			d.give(Time, years[0])
		}
	}
	d.give(Keywords, d.named(paperNames[Keywords])...)
	d.give(ID, slices.DeleteFunc(d.named(paperNames[ID]), func(i int) bool { return !d.identifies(i) })...)
	for _, role := range []Role{Authors, Time} {
		if !d.has(role) {
			return d.lacks(role)
		}
	}
	return nil
}

// giveAlike gives a role to the best candidate and to those of the same key,
// since DSpace spreads a field over one column for each language.
func (d *detector) giveAlike(role Role, candidates []int) {
	if !d.wants(role) || len(candidates) == 0 {
		return
	}
	d.giveFirst(role, candidates)
	for _, i := range d.where(func(i int) bool { return d.key(i) == d.key(d.Index(role)) }) {
		d.Columns = append(d.Columns, Column{role, i})
	}
}

// identifies tells an identifier from a plain "id" that only numbers the rows,
// and would make one paper of the first rows of two files.
func (d *detector) identifies(i int) bool {
	if key := d.key(i); key != "id" && key != "key" {
		return true
	}
	p := d.column(i)
	return !p.numeric() || p.distinct() < len(p.cells)
}

func (d *detector) findAuthorSeparator() error {
	if chosen := d.options.AuthorSeparator; isSet(chosen) {
		if chosen != "none" {
			d.AuthorSeparator = chosen
		}
		return nil
	}
	var cells []string
	for _, i := range d.Indices(Authors) {
		for _, text := range d.column(i).cells {
			cells = append(cells, string(text))
		}
	}
	if d.syntax.Format != table.Delimited && slices.ContainsFunc(cells, table.IsList) {
		d.AuthorSeparator = table.ListSeparator
		return nil
	}
	separator, ok := biblio.DetectAuthorSeparator(cells)
	if d.like != nil && (separator == "" || !ok) && slices.Equal(d.Columns, d.like.Columns) && slices.Equal(d.Names, d.like.Names) {
		separator, ok = d.like.AuthorSeparator, true
	}
	if !ok {
		return fault.New("it is not clear how the authors in %s are divided", d.Label(d.Index(Authors))).
			Fix("give the text between two authors with --set input.author_separator=TEXT, or none if each cell is one person")
	}
	d.AuthorSeparator = separator
	return nil
}
