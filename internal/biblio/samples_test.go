package biblio

import (
	"context"
	"io"
	"reflect"
	"strings"
	"testing"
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
