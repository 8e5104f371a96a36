package saved_test

import (
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/shoalgraph/shoal/schemas/codec"
)

const (
	clean = "source,target,time,weight\nZoé,007,2024-03-14T10:00:00Z,1.5\n7,Zoé,2024-03-15T12:00:00Z,2\n"
	want  = "Zoé>007 1710410400+0 1.5;7>Zoé 1710504000+0 2;"
)

// variants are ways to save the clean file.
func variants(t testing.TB) map[string]string {
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	times := func(a, b string) string { return edit("2024-03-14T10:00:00Z", a, "2024-03-15T12:00:00Z", b) }
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(edit(",", "\t"))
	check(t, err)
	windows, err := charmap.Windows1252.NewEncoder().String(clean)
	check(t, err)
	return map[string]string{
		"clean": clean, "mark": "\ufeff" + clean, "utf-16": utf16, "windows-1252": windows,
		"crlf": edit("\n", "\r\n"), "cr": edit("\n", "\r"), "semicolons": edit(",", ";", ".", ","), "spaces": edit(",", "  "),
		"padded": edit(",", " , "), "title": "Mail log\n\n" + clean, "comments": "# a note\n% another\n" + clean, "empty rows": edit("\n", "\n,,,\n\n"),
		"capitals": edit("source,target,time,weight", "Source,TARGET,Time,Weight"), "index": edit("source", ",source", "\nZ", "\n0,Z", "\n7", "\n1,7"),
		"seconds": times("1710410400", "1710504000.0"), "milliseconds": times("1710410400000", "1.710504e12"),
		"nanoseconds": times("1710410400000000000", "1710504000000000000"), "zones": times("2024-03-14 11:00:00+01:00", "2024-03-15T07:00-05:00"),
		"day first": times("14/03/2024 10:00", "15/03/2024 12:00"), "month first": times("3/14/2024 10:00 AM", "3/15/2024 12:00 PM"),
		"gzip": packed(t, "gzip", clean), "zip": packed(t, "zip", clean), "zstd": packed(t, "zstd", clean),
		"json lines": `{"source":"Zoé","target":"007","time":1710410400,"weight":1.5}` + "\n" + `{"weight":2,"source":7,"target":"Zo\u00e9","time":1710504000}`,
		"workbook": workbook(t, []any{"source", "target", "time", "weight"},
			[]any{"Zoé", "007", time.Unix(1710410400, 0).UTC(), 1.5}, []any{7, "Zoé", time.Unix(1710504000, 0).UTC(), 2}),
		"parquet": parquet(t, codec.Column{Name: "source", Texts: []string{"Zoé", "7"}}, codec.Column{Name: "target", Texts: []string{"007", "Zoé"}},
			codec.Column{Name: "time", Counts: []int{1710410400, 1710504000}}, codec.Column{Name: "weight", Numbers: []*float64{new(1.5), new(2.0)}}),
	}
}

func TestEveryWayOfSavingGivesTheSameRows(t *testing.T) {
	for name, content := range variants(t) {
		if got, fault := read(t, content); got != want {
			t.Errorf("%s: got %s%s", name, got, fault)
		}
	}
}

var layouts = map[string]string{
	"TY  - JOUR\nAU\u00a0 - Aa, Bb\nAU  – Cc, Dd\nPY  - 2020\nTI  - On trees\nER  - \n": "Bb Aa+Dd Cc 2020 On trees;",
	"1 2 1700000000\n2 3 1700000020\n":                       "1>2 1700000000+0 1;2>3 1700000020+0 1;",
	"% sym\n% 2 3 3\n1 2 4 1700000000\n2 3 1 1700000020\n":   "1>2 1700000000+0 4;2>3 1700000020+0 1;",
	"1700000000\t1\t2\t3A\t3B\n1700000020\t2\t3\t3B\t3B\n":   "1>2 1700000000+0 1;2>3 1700000020+0 1;",
	",u,i,ts,label,idx\n0,1,9,0.0,0,1\n1,2,9,36.0,0,2\n":     "1>9 0+0 1;2>9 36+0 1;",
	"source,target,time\n#tag,NA,5\n=1+1,b,6\n":              "#tag>NA 5+0 1;=1+1>b 6+0 1;",
	"subject,day,a,b,c\ns1,-1,1.5,NA,3\ns2,2,4,5,6\n":        "s1/ a=1.5 -86400;s1/ c=3 -86400;s2/ a=4 172800;s2/ b=5 172800;s2/ c=6 172800;",
	"authors,year,title\n\"Aa, Bb; Cc, Dd\",2020,On trees\n": "Bb Aa+Dd Cc 2020 On trees;",
	"ride_id,started_at,ended_at,start_station_name,start_station_id,end_station_name,end_station_id\n" +
		"A,1970-01-01 00:01:00,1970-01-01 00:02:00,Pier,J1,Park,J2\nB,1970-01-01 00:03:00,1970-01-01 00:04:00,Pier,J1,,\n": "J1>J2 60+60 1;rejected 3;",
}

func TestTheFieldsLayouts(t *testing.T) {
	for content, want := range layouts {
		if got, fault := read(t, content); got != want {
			t.Errorf("%q: got %s%s", content, got, fault)
		}
	}
}

func TestFaultsNameTheirCauseAndRemedy(t *testing.T) {
	const header = "source,target,time\n"
	for _, c := range []struct{ content, setting, phrase string }{
		{header + "a,b,01/02/2024\nb,c,03/04/2024\n", "seed=1", "input.date_order"},
		{"subject,day,a,b,c\n" + strings.Repeat("s1,1,1.5,2,3\n", 30) + "s2,1,high,2,3\n", "measurements.variables=a,b,c", "line 32"},
		{clean, "columns=source=sender", "sender"},
		{header + "a,b,1\n" + strings.Repeat("x", 200_000) + ",b,2\n", "input.max_record_bytes=1000", "input.max_record_bytes"},
		{packed(t, "gzip", header+strings.Repeat(strings.Repeat("a", 1000)+",b,1\n", 80_000)), "input.max_expansion=10", "input.max_expansion"},
		{packed(t, "gzip", header+strings.Repeat("a,b,1\n", 5000))[:70], "seed=1", "file"},
	} {
		if _, fault := read(t, c.content, c.setting); !strings.Contains(fault, c.phrase) {
			t.Errorf("%.40q gives %q, which lacks %q", c.content, fault, c.phrase)
		}
	}
}

// Detection sends each seed to its own reader, so this target covers them all:
// any bytes give records or a fault, and the same ones each time.
func FuzzReaders(f *testing.F) {
	for _, content := range variants(f) {
		f.Add(content)
		f.Add(content[:len(content)/2])
	}
	for content := range layouts {
		f.Add(content)
	}
	for _, magic := range []string{"BZh91AY&SY", "ARROW1\x00\x00\xff\xff\xff\xff", "\xff\xff\xff\xff\x10\x00\x00\x00"} {
		f.Add(magic + clean)
	}
	f.Fuzz(func(t *testing.T, content string) {
		records, fault := read(t, content, "input.on_error=skip")
		if again, faultAgain := read(t, content, "input.on_error=skip"); again != records || faultAgain != fault {
			t.Errorf("%q%q, and then %q%q", records, fault, again, faultAgain)
		}
	})
}
