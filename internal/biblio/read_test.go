package biblio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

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

func TestRecordsCopiedFromAWebPage(t *testing.T) {
	for _, f := range []Format{BibTeX, RIS, WoS} {
		copied := strings.ReplaceAll(samples[f], " ", noBreakSpace)
		equal(t, "format", Sniff([]byte(copied)), f)
		equal(t, string(f), mustRead(t, copied, f), sampleRecords(f))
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

func TestRISTagsThatAWordProcessorChanged(t *testing.T) {
	var authors []string
	err := Read(t.Context(), strings.NewReader("TY  - JOUR\nAU\u00a0 - Aa, Bb\nAU  – Cc, Dd\nER  - \n"), RIS, 1000, func(r Record) error {
		authors = r.Authors
		return nil
	})
	if got := strings.Join(authors, "/"); err != nil || got != "Bb Aa/Dd Cc" {
		t.Errorf("got %q, %v", got, err)
	}
}
