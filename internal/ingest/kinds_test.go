package ingest_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/schemas"
)

func TestTablesOfPapers(t *testing.T) {
	for name, c := range map[string]struct{ data, want string }{
		"plain":                  {"title,authors,year,venue,keywords\nOn Nets,Ann Aa; Bo Bb,2020,Conf,nets; time\n", "|2020|Ann Aa+Bo Bb|On Nets|Conf|nets+time"},
		"row numbers are no ids": {"id,title,author,year\n1,On Nets,Ann Aa,2020\n", "|2020|Ann Aa|On Nets||"},
		"paper ids":              {"paper_id,author,year\n1,Ann Aa,2020.0\n", "1|2020|Ann Aa|||"},
		"no authors":             {"title,authors,year\nOn Nets,,Spring 2020\n", "|2020||On Nets||"},
		"Web of Science": {"PT\tAU\tAF\tTI\tSO\tDE\tID\tPY\tDI\tUT\nJ\tAa, A; Bb, B\tAa, Ann; Bb, Bo\t\"Nets\" now\tJ NETS\tnets\tTIME\t2020\t\tWOS:1\t\n",
			"WOS:1|2020|Ann Aa+Bo Bb|\"Nets\" now|J NETS|nets+TIME"},
		"PubMed": {"PMID,Title,Authors,Citation,First Author,Journal/Book,Publication Year,Create Date,DOI\n" +
			"1,On Nets,\"Aa A, Bb B, Cc C.\",x,Aa A,J Nets,2020,2019/12/01,10.1000/X\n", "10.1000/x|2020|A. Aa+B. Bb+C. Cc|On Nets|J Nets|"},
		"Dimensions": {"\"About the data: Exported on Jan 01, 2024.\"\nRank,Publication ID,DOI,Title,Source title,PubYear,Authors\n" +
			"1,pub.1,,On Nets,J Nets,2020,\"Aa, Ann; Bb, Bo\"\n", "pub.1|2020|Ann Aa+Bo Bb|On Nets|J Nets|"},
		"DSpace": {"dc.contributor.author,dc.contributor.author[en],dc.date.issued,dc.title[en]\n,\"Aa, Ann||Bb, Bo\",2020-05,On Nets\n", "|2020|Ann Aa+Bo Bb|On Nets||"},
		"JSON":   {`{"title":"On Nets","year":2020,"authors":[{"name":"Aa, Ann"},{"name":"Bo Bb"}],"keywords":["a b","c"]}`, "|2020|Ann Aa+Bo Bb|On Nets||a b+c"},
	} {
		t.Run(name, func(t *testing.T) { mustRead(t, c.data).want(t, c.want) })
	}
}

func TestPaperWithNoYear(t *testing.T) {
	const rows = "\nOn Nets,Ann Aa,2020\nUndated,Bo Bb,\n"
	wantFault(t, "title,authors,year"+rows, nil, "line 3", `"Undated" has no year`)
	for _, data := range []string{
		"Title,Authors,Publication Year" + rows,
		"@article{a, title={On Nets}, year=2020}\n\n@article{b, title={Undated}}\n",
	} {
		r := mustRead(t, data)
		if r.Rows != 2 || len(r.papers) != 1 || len(r.rejects) != 1 {
			t.Fatalf("read %+v", r)
		}
		wantMention(t, fmt.Sprint(r.rejects, r.Warnings), "Undated", "papers with no year", "line 3")
	}
}

func TestCutOffRecord(t *testing.T) {
	wantFault(t, "@article{a, title={On Nets}, year=2020}\n@article{b, title={Cut", nil, "line 2")
}

const (
	wideTrial = ",patient,day,arm,site_id,alt,ast,alb\n0,p1,-7,A,3,10,NA,1.5\n1,p1,14,A,3,,,\n2,p2,0,B,4,30,5,.\n"
	longTrial = "USUBJID,LBSEQ,LBTESTCD,LBSTRESN,LBDY,ARM\np1,1,alt,10,-7,A\np1,2,alb,1.5,-7,A\np1,3,alt,,14,A\np2,1,alt,30,0,B\np2,2,ast,5,0,B\n"
)

func TestMeasurements(t *testing.T) {
	all := []string{"p1/A 1969-12-25 alt=10", "p1/A 1969-12-25 alb=1.5", "p2/B 1970-01-01 alt=30", "p2/B 1970-01-01 ast=5"}
	for _, data := range []string{wideTrial, longTrial} {
		r := mustRead(t, data)
		if r.want(t, all...); r.Filtered != 1 {
			t.Errorf("counted %+v", r.Summary)
		}
		mustRead(t, data, func(o *schemas.Reading) { o.Variables = []string{"ALT"} }).want(t, all[0], all[2])
		mustRead(t, data, func(o *schemas.Reading) { o.Where = []string{"arm=B|C"} }).want(t, all[2:]...)
		mustRead(t, data, func(o *schemas.Reading) { o.Where = []string{"arm!=B", "arm!="} }).want(t, all[:2]...)
		wantFault(t, data, func(o *schemas.Reading) { o.Where = []string{"ward=1"} }, "input.where", `"ward"`)
	}
	wantMention(t, fmt.Sprint(mustRead(t, wideTrial).layout.Notes), `the variables are "alt", "ast", "alb"`)
	absent := func(o *schemas.Reading) { o.Variables = []string{"alt", "bili"} }
	wantFault(t, wideTrial, absent, `"bili"`)
	wantMention(t, fmt.Sprint(mustRead(t, longTrial, absent).Warnings), `"bili"`)
}

func TestTextInAValueColumn(t *testing.T) {
	data := strings.Replace(wideTrial, "30,5,.", "30,5,high", 1)
	wantFault(t, data, nil, "line 4", `"high" in "alb"`)
	mustRead(t, data, skipping).want(t, "p1/A 1969-12-25 alt=10", "p1/A 1969-12-25 alb=1.5")
}

func TestReadTable(t *testing.T) {
	semicolons := func(o *schemas.Reading) { o.Separator = "semicolon" }
	for data, want := range map[string]string{
		"# labels\nnode,label\n#tag,Ward A\n": "2:node|label 3:#tag|Ward A ",
		gzipped(t, "007 A\r\n7 B"):            "1:007|A 2:7|B ",
		"n1\nn2\nAuthor A\n":                  "1:n1 2:n2 3:Author A ",
	} {
		rows, err := ingest.ReadTable(context.Background(), file(data), options(semicolons))
		got := ""
		for _, row := range rows {
			got += fmt.Sprintf("%d:%s ", row.Line, strings.Join(row.Cells, "|"))
		}
		if err != nil || got != want {
			t.Errorf("%q gave %s, %v", data, got, err)
		}
	}
}
