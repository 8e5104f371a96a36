package biblio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
)

const defaultLimit = 16 << 20

// samples holds the same two papers in every format.
var samples = map[Format]string{
	BibTeX: `% exported by someone@example.org, @article{not, title = {this}}
@String{ j = "Journal of" }
@comment{ @article{hidden, title = {No}} }
@preamble{ "\newcommand{\x}{y}" }
@ARTICLE{one,
  Author = "M{\"u}ller, Aa B. and Cc van Dd AND others",
  title = {{Graphs} \& \emph{their}
     uses},  % a remark
  journal = J # { Tests}, year = 2019, month = jan,
  doi = {https://doi.org/10.1000/A\_1}, keywords = {graphs, time},
}
@inproceedings(10.1000/b,
  author = {{Tests and Trials Group}}, title = "Second (short)", booktitle = {Conf}, date = {2020-05-01})
`,
	RIS: `Provider: a service

TY  - JOUR
AU  - Müller, Aa B.
AU  - van Dd, Cc
TI  - Graphs & their
uses
JO  - J. Tests
T2  - Journal of Tests
PY  - 2019///
DO  - 10.1000/A_1
KW  - graphs
time
ER  -

TY  - CONF
A1  - Tests and Trials Group,
T1  - Second (short)
BT  - Conf
Y1  - 2020/05/01
DO  - doi:10.1000/b
ER  - 
`,
	WoS: `FN Web of Science
VR 1.0
PT J
AU Muller, AB
   van Dd, C
AF Müller, Aa B.
   van Dd, Cc
TI Graphs & their
   uses
SO Journal of Tests
DE graphs;
   time
PY 2019
DI 10.1000/A_1
UT WOS:1
ER

PT C
CA Tests and Trials Group
TI Second (short)
SO Conf
EA MAY 2020
DI 10.1000/b
ER

EF
`,
	DBLP: `<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE dblp SYSTEM "dblp.dtd">
<dblp>
<article key="10.1000/A_1"><author orcid="x">Aa B. M&uuml;ller</author><author>Cc van Dd</author>
<title>Graphs &amp; <i>the<sub>ir</sub></i> uses</title><year>2019</year><journal>Journal of Tests</journal></article>
<inproceedings key="10.1000/b">
<author>Tests and Trials Group</author><title>Second (short)</title><booktitle>Conf</booktitle><year>2020</year>
</inproceedings>
</dblp>
`,
}

func sampleRecords(f Format) []Record {
	records := []Record{
		{ID: "10.1000/a_1", Year: "2019", Venue: "Journal of Tests", Title: "Graphs & their uses",
			Authors: []string{"Aa B. Müller", "Cc van Dd"}, Keywords: []string{"graphs", "time"}},
		{ID: "10.1000/b", Year: "2020", Venue: "Conf", Title: "Second (short)", Authors: []string{"Tests and Trials Group"}},
	}
	lines := map[Format][2]int64{BibTeX: {5, 12}, RIS: {3, 16}, WoS: {3, 18}, DBLP: {4, 6}}[f]
	records[0].Line, records[1].Line = lines[0], lines[1]
	if f == DBLP {
		records[0].Keywords = nil
	}
	return records
}

func collect(text io.Reader, f Format, limit int) (records []Record, err error) {
	err = Read(context.Background(), text, f, limit, func(r Record) error {
		records = append(records, r)
		return nil
	})
	return records, err
}

func mustRead(t *testing.T, text string, f Format) []Record {
	t.Helper()
	records, err := collect(strings.NewReader(text), f, defaultLimit)
	if err != nil {
		t.Fatalf("%s: %v", f, err)
	}
	return records
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %#v\nwant %#v", what, got, want)
	}
}

func withoutLines(records []Record) []Record {
	for i := range records {
		records[i].Line = 0
	}
	return records
}

func TestReadWithAnyLineEnds(t *testing.T) {
	for f, text := range samples {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved := byteOrderMark + strings.ReplaceAll(text, "\n", end)
			what := fmt.Sprintf("%s with %q", f, end)
			equal(t, what, Sniff([]byte(saved)), f)
			got, err := collect(iotest.OneByteReader(strings.NewReader(saved)), f, defaultLimit)
			equal(t, what, err, nil)
			equal(t, what, got, sampleRecords(f))
		}
	}
}

func TestReadJoinedExports(t *testing.T) {
	for f, text := range samples {
		want := withoutLines(append(sampleRecords(f), sampleRecords(f)...))
		second := byteOrderMark + strings.TrimPrefix(text, "Provider: a service\n\n")
		for _, first := range []string{text, strings.TrimSpace(text)} {
			equal(t, string(f), withoutLines(mustRead(t, first+second, f)), want)
		}
	}
}

func TestSniffLeavesTablesAlone(t *testing.T) {
	for _, text := range []string{
		"", "1 2 3\n", "PT\tAU\tTI\nJ\tAa, B\tTitle\n", "@user1,@user2,5\n@user2,@user3,6\n", "<html><article>x</article></html>",
		"id,year,citation\n1,2020,\"\n@article{a,\n title={x}}\"\n", "TY,AU\nJOUR,x\n", "PT A 1\nPT B 2\n",
	} {
		equal(t, text, Sniff([]byte(text)), "")
	}
}

func TestEveryCutInsideARecordIsAFault(t *testing.T) {
	spans := map[Format][2]string{BibTeX: {"@inp", "})"}, RIS: {"TY  - CONF", "10.1000/b\nER"}, WoS: {"PT C", "10.1000/b\nER"}, DBLP: {"<inp", "</dblp>"}}
	for f, span := range spans {
		text := samples[f]
		for cut := strings.Index(text, span[0]) + len(span[0]); cut < strings.LastIndex(text, span[1])+len(span[1]); cut++ {
			got := mustRead(t, text[:cut], f)
			if len(got) < 2 || got[0].Fault != "" || !strings.Contains(got[len(got)-1].Fault, "cut off") {
				t.Errorf("%s cut after %q: %+v", f, text[cut-10:cut], got)
			}
		}
	}
}

func TestReadingGoesOnAfterACutOffRecord(t *testing.T) {
	for f, text := range samples {
		got := mustRead(t, text[:strings.Index(text, "(short)")]+"\n"+text, f)
		if len(got) != 4 {
			t.Fatalf("%s: %+v", f, got)
		}
		if fault := got[1].Fault; !strings.Contains(fault, "cut off") || !strings.Contains(fault, "10.1000/b") && !strings.Contains(fault, "Second") {
			t.Errorf("%s: the fault %q does not name the record", f, fault)
		}
		equal(t, string(f), got[1].Line, sampleRecords(f)[1].Line)
		equal(t, string(f), withoutLines(got[2:]), withoutLines(sampleRecords(f)))
	}
}

func TestMalformedRecordCostsOnlyItself(t *testing.T) {
	const goodXML = `<article key="good"><year>2020</year></article></dblp>`
	for text, f := range map[string]Format{
		"@misc{bad, title {x}}\n@misc{good, year=2020}":                      BibTeX,
		"@misc{bad, title = \"x}\n@misc{good, year=2020}":                    BibTeX,
		"TI  - bad\nER  -\nTY  - JOUR\nAN  - good\nPY  - 2020\nER  -":        RIS,
		`<dblp><article key="bad"><title>a < b</title></article>` + goodXML:  DBLP,
		"<dblp><article key=\"bad\"><title>\x01</title></article>" + goodXML: DBLP,
		`<dblp><article key="bad"><title>a</article>` + goodXML:              DBLP,
		`<dblp><article key="bad"><tit` + goodXML:                            DBLP,
	} {
		got := mustRead(t, text, f)
		if len(got) != 2 || !strings.Contains(got[0].Fault, `"bad"`) || got[1].Fault != "" || got[1].ID != "good" || got[1].Year != "2020" {
			t.Errorf("%q: %+v", text, got)
		}
	}
}

// endless repeats a text for ever and counts the bytes taken.
type endless struct {
	text  string
	taken int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.text[(e.taken+i)%len(e.text)]
	}
	e.taken += len(p)
	return len(p), nil
}

func wantTooLong(t *testing.T, err error) {
	t.Helper()
	if fault, ok := errors.AsType[*Error](err); !ok || !strings.Contains(fault.Error(), "input.max_record_bytes") {
		t.Errorf("got %v, want an error naming the limit", err)
	}
}

func TestOverLongRecordIsRefusedEarly(t *testing.T) {
	const limit = 100_000
	for _, c := range []struct {
		format       Format
		start, again string
	}{
		{BibTeX, "@misc{a, title={", "x\n"}, {BibTeX, "@misc{a, title=", "{"}, {BibTeX, "", "x"},
		{RIS, "TY  - JOUR\n", "AU  - x\n"}, {RIS, "", "x"}, {WoS, "PT J\nTI x\n", "   x\n"},
		{DBLP, "<dblp><article>", "<i>"}, {DBLP, `<dblp><article key="`, "x"}, {DBLP, "<!DOCTYPE dblp [", "<!ENTITY a 'b'>"},
	} {
		tail := &endless{text: c.again}
		_, err := collect(io.MultiReader(strings.NewReader(c.start), tail), c.format, limit)
		wantTooLong(t, err)
		if tail.taken > 2*limit {
			t.Errorf("%+v: took %d bytes", c, tail.taken)
		}
	}
}

func TestLimitAppliesToEachRecordAlone(t *testing.T) {
	for f, text := range samples {
		got, err := collect(strings.NewReader(strings.Repeat(text, 50)), f, 300)
		if err != nil || len(got) != 100 {
			t.Errorf("%s: %d records, %v", f, len(got), err)
		}
	}
}

func TestMacrosDoNotExpandWithoutBound(t *testing.T) {
	doubling := `@string{a = "xx"}` + strings.Repeat("@string{a = a # a}\n", 60)
	reused := `@string{a = "` + strings.Repeat("x", 50_000) + `"}` + strings.Repeat("@misc{k, note = a}\n", 1000)
	for _, text := range []string{doubling, reused} {
		_, err := collect(strings.NewReader(text), BibTeX, 100_000)
		wantTooLong(t, err)
	}
}

func TestXMLEntitiesAreNeitherLoadedNorExpanded(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("an outside entity was fetched") }))
	defer server.Close()
	path := filepath.Join(t.TempDir(), "outside.txt")
	if err := os.WriteFile(path, []byte("outside"), 0o600); err != nil {
		t.Fatal(err)
	}
	text := fmt.Sprintf(`<!DOCTYPE dblp SYSTEM "%s/dblp.dtd" [<!ENTITY web SYSTEM "%[1]s"><!ENTITY file SYSTEM "file://%s">
<!ENTITY e0 "xxxx"><!ENTITY e1 "&e0;&e0;&e0;"><!ENTITY e2 "&e1;&e1;&e2;">]>
<dblp><www key="k"><title>&web; &file; &e2; é</title></www></dblp>`, server.URL, path)
	equal(t, "records", mustRead(t, text, DBLP), []Record{{Line: 3, ID: "k", Title: "&web; &file; &e2; é"}})
}

func TestOutsideErrorsPassThrough(t *testing.T) {
	broken := fmt.Errorf("transfer broke: %w", io.EOF)
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	for f, text := range samples {
		for cut := range len(text) {
			got, err := collect(io.MultiReader(strings.NewReader(text[:cut]), iotest.ErrReader(broken)), f, defaultLimit)
			if !errors.Is(err, broken) || len(got) > 0 && got[len(got)-1].Fault != "" {
				t.Fatalf("%s broken at byte %d: %v, %+v", f, cut, err, got)
			}
		}
		refuse := func(Record) error { return broken }
		equal(t, "from emit", Read(context.Background(), strings.NewReader(text), f, defaultLimit, refuse), broken)
		equal(t, "from ctx", Read(cancelled, strings.NewReader(text), f, defaultLimit, refuse), context.Canceled)
	}
}

func TestPaperWith3000Authors(t *testing.T) {
	var names []string
	for i := range 3000 {
		names = append(names, fmt.Sprintf("Surname%d, Given", i))
	}
	for f, text := range map[Format]string{
		BibTeX: "@misc{k, author={" + strings.Join(names, " and\n") + "}}",
		RIS:    "TY  - JOUR\nAU  - " + strings.Join(names, "\nAU  - ") + "\nER  -",
		WoS:    "PT J\nAF " + strings.Join(names, "\n   ") + "\nER",
		DBLP:   "<article><author>" + strings.Join(names, "</author><author>") + "</author></article>",
	} {
		authors := mustRead(t, text, f)[0].Authors
		if len(authors) != 3000 || authors[2999] != "Given Surname2999" {
			t.Errorf("%s: %d authors", f, len(authors))
		}
	}
}

func TestBibTeXHabits(t *testing.T) {
	for text, want := range map[string]Record{
		"@misc{k, file = {C:\\papers\\},\n title = {a \\{ b}}":             {ID: "k", Title: "a { b"},
		`@misc{title = {No key, at all}}`:                                  {Title: "No key, at all"},
		`@misc{k, author = {{Aa, Bb and Cc, Dd}}}`:                         {ID: "k", Authors: []string{"Bb Aa", "Dd Cc"}},
		`@misc{k, author = {{Salt and Pepper} and A.~B.~Pe\~na}}`:          {ID: "k", Authors: []string{"Salt and Pepper", "A. B. Peña"}},
		`@misc{k, author = "G\"odel, Aa" year = {in press}}`:               {ID: "k", Authors: []string{"Aa Gödel"}},
		`@misc{k, keywords = {a}, keywords = {b c}, title = {x@y -- 5\%}}`: {ID: "k", Title: "x@y – 5%", Keywords: []string{"a", "b c"}},
		`@misc{DBLP:conf/x/A20, journal = undefined, editor = {Aa Bb}}`:    {ID: "conf/x/A20", Venue: "undefined"},
	} {
		equal(t, text, withoutLines(mustRead(t, text, BibTeX)), []Record{want})
	}
}
