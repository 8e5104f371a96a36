package ingest_test

import (
	"errors"
	"testing"
	"unicode/utf8"

	"github.com/shoalgraph/shoal/internal/ingest"
)

// survives checks what must hold for any bytes: the only errors are faults,
// every row is accounted for, and what is passed on is UTF-8.
func survives(t *testing.T, data string) {
	r, err := readLike(data, nil, skipping)
	if fault := new(ingest.Error); err != nil && !errors.As(err, &fault) {
		t.Fatalf("not a fault: %v", err)
	}
	if err == nil && int64(len(r.records)) < r.Rows-r.Rejected-r.Filtered || r.Rejected != int64(len(r.rejects)) {
		t.Fatalf("%d records and %d rejects for %+v", len(r.records), len(r.rejects), r.Summary)
	}
	for _, text := range append(append(r.records, r.layout.Line()), r.layout.Details()...) {
		if !utf8.ValidString(text) {
			t.Fatalf("%q is not UTF-8", text)
		}
	}
}

func fuzz(f *testing.F, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(survives)
}

func FuzzDelimited(f *testing.F) {
	fuzz(f, cleanLog, wideTrial, longTrial, "% sym positive\n1 2 3 4\n", "20 1 2 A B\r40 2 1 B A", "a;\"b\"\"\n\";1,5\n#c;d;2\n",
		"title,authors,year\nx,On Nets,\"Aa, A; Bb, B\",2020\n", "\xff\xfeu\x00,\x00v\x00,\x00t\x00\n\x001\x00,\x002\x00,\x003\x00", "n\xe9 n2 1/2/24 10:00\n")
}

func FuzzJSON(f *testing.F) {
	fuzz(f, `{"u":1,"v":"\u00e9\"","t":1e3,"x":NaN}`+"\n"+`{"u":`, `[{"authors":[{"name":"A"}],"year":2020,"z":[[],{}]},`+"\n{}]")
}

func FuzzContainers(f *testing.F) {
	var seeds []string
	for _, data := range containers(f) {
		seeds = append(seeds, data)
	}
	fuzz(f, append(seeds, tarred(f, "log", cleanLog), "PAR1\x15\x00\x00\x00\x00\x00PAR1", "ARROW1\x00\x00", "\xff\xff\xff\xff\x00\x00\x00\x00")...)
}

// FuzzSheet changes the XML itself, which a zip's checksum would shield.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" t="inlineStr"><is><t>n_x000D_1</t><rPh><t>x</t></rPh></is></c><c t="str"><v>n2</v></c><c s="1"><v>1.1E9</v></c></row>`)
	f.Add(`<row><c t="s"><v>4</v></c><c r="ZZZZZ1"><v>1</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) { survives(t, bareWorkbook(t, rows)) })
}
