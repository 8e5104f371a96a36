package ingest_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/schemas"
)

const cleanLog = "source,target,time,weight\nZoë,n2,2024-01-31T10:00:00Z,1.5\nn2,n3,2024-02-01T12:00:00Z,2000\n"

var cleanRecords = []string{"Zoë>n2 2024-01-31T10:00:00Z w1.5", "n2>n3 2024-02-01T12:00:00Z w2000"}

func respelled(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanLog) }

func retimed(first, second string) string {
	return respelled("2024-01-31T10:00:00Z", first, "2024-02-01T12:00:00Z", second)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(respelled(",", "\t", "\n", "\r\n"))
	check(t, err)
	unmarked, err := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(cleanLog)
	check(t, err)
	western, err := charmap.Windows1252.NewEncoder().String(cleanLog)
	check(t, err)
	for name, data := range map[string]string{
		"clean":                 cleanLog,
		"byte-order mark":       "\ufeff" + cleanLog,
		"UTF-16":                utf16,
		"UTF-16 with no mark":   unmarked,
		"Windows-1252":          western,
		"separate accents":      respelled("ë", "e\u0308"),
		"CR":                    respelled("\n", "\r"),
		"no last line end":      strings.TrimSpace(cleanLog),
		"decimal commas":        respelled(",", ";", "1.5", "1,5", "2000", "2.000"),
		"thousands":             respelled("2000", `"2,000"`),
		"pipes":                 respelled(",", "|"),
		"spaces":                respelled(",", "   "),
		"stray spaces":          respelled(",", " ,\u00a0"),
		"quotes":                `"` + strings.TrimSuffix(respelled(",", `", "`, "\n", "\"\n\""), `"`),
		"title":                 "Contacts, first wave\nExported,2024-03-01\n\n" + cleanLog,
		"sep line":              "sep=;\n" + respelled(",", ";"),
		"empty rows":            respelled("\n", "\n\n , ,,\n"),
		"comments":              "# a \"log\n% of calls\n" + respelled("1.5\n", "1.5\n#so far, so good\n"),
		"commented header":      "# " + cleanLog,
		"upper case":            respelled("source,target,time,weight", "SOURCE,Target,Time (UTC),WEIGHT"),
		"index column":          respelled("source", ",source", "Zoë", "0,Zoë", "\nn2", "\n1,n2"),
		"trailing separator":    respelled("\n", ",\n"),
		"appended file":         respelled("1.5\n", "1.5\n\ufeffsource,target,time,weight\n"),
		"other order":           "weight,time,to,from\n1.5,1706695200,n2,Zoë\n2e3,1706788800,n3,n2\n",
		"unpaired names":        "recipient,from,time,weight\nn2,Zoë,1706695200,1.5\nn3,n2,1706788800,2e3\n",
		"no header":             "Zoë n2 1.5 1706695200\nn2 n3 2000 1706788800\n",
		"milliseconds":          retimed("1706695200000", "1706788800000"),
		"microseconds":          retimed("1706695200000000", "1706788800000000"),
		"nanoseconds":           retimed("1706695200000000000", "1.7067888E+18"),
		"offsets":               retimed("2024-01-31 15:30:00+05:30", "2024-02-01T07:00:00-0500"),
		"day first":             retimed("31/01/2024 10:00", "01/02/2024 12:00"),
		"month first":           retimed("1/31/24 10:00 AM", "2/1/24 12:00 PM"),
		"month names":           retimed(`"Wed, 31 Jan 2024 10:00:00 GMT"`, `"February 1st, 2024 at 12:00"`),
		"digits":                retimed("20240131100000", "20240201120000"),
		"spreadsheet":           retimed("45322.4166666667", "45323.5"),
		"date and time apart":   respelled("time", "date,time", "T", ",", "Z,", ","),
		"date cut by a space":   respelled("T", " ", ",", " "),
		"JSON Lines":            `{"source":"Zo\u00eb","target":"n2","time":1706695200,"weight":1.5,"x":NaN}` + "\n" + `{"weight":2000,"time":"2024-02-01T12:00Z","target":"n3","source":"n2"}`,
		"indented JSON, nested": "[\n{\n\"from\": {\"id\": \"Zoë\"},\n\"to\": {\"id\": \"n2\"}, \"t\": 1706695200, \"w\": 1.5\n},\n{\"from\":\n  {\"id\": \"n2\"}, \"to\": {\"id\": \"n3\"}, \"t\": 1706788800, \"w\": 2000}]",
	} {
		t.Run(name, func(t *testing.T) {
			r := mustRead(t, data)
			r.want(t, cleanRecords...)
			if r.Rows != 2 || r.Rejected != 0 {
				t.Errorf("counted %+v", r.Summary)
			}
		})
	}
}

func TestLayoutsOfTheField(t *testing.T) {
	const trip = "7>9 2019-06-13T08:00:00Z to 2019-06-13T08:10:00Z"
	for name, c := range map[string]struct{ data, first string }{
		"SNAP":                 {"# Directed graph\n# SRC DST UNIXTS\n1 2 1100000000\n2 3 1100000060\n", "1>2 2004-11-09T11:33:20Z"},
		"SNAP from 0":          {"1 2 0\n2 3 500\n3 1 900\n", "1>2 1970-01-01T00:00:00Z"},
		"ratings":              {"1,2,4,1100000000.25\n2,3,-1,1100000060.5\n", "1>2 2004-11-09T11:33:20.25Z"},
		"KONECT":               {"% sym positive\n% 2 3 3\n1 2  3\t5\n2 3  1\t6\n", "1>2 1970-01-01T00:00:05Z w3"},
		"KONECT with three":    {"% asym unweighted\n1 2 1100000000\n2 3 1100000060\n", "1>2 2004-11-09T11:33:20Z"},
		"contacts and classes": {"140\t1157\t1232\tMED\tADM\n160\t1157\t1191\tMED\tMED\n500\t1191\t1157\tMED\tMED\n", "1157>1232 1970-01-01T00:02:20Z"},
		"contacts, Unix time":  {"1353303380 454 640 MP MP\n1353303380 1 939 2BIO3 2BIO3\n", "454>640 2012-11-19T05:36:20Z"},
		"contacts with a day":  {",contact_time,day,id1,id2\n0,20,1,71,77\n1,40,1,71,79\n", "71>77 1970-01-01T00:00:20Z"},
		"intervals":            {"1 2 500 600 1 0\n2 3 900 900 1 0\n3 1 2000 2100 2 40\n", "1>2 1970-01-01T00:08:20Z to 1970-01-01T00:10:00Z"},
		"u,i,ts":               {",u,i,ts,label,idx\n0,1,8,0.0,0.0,1\n1,2,9,36.0,0.0,2\n", "1>8 1970-01-01T00:00:00Z"},
		"rows of features":     {"user_id,item_id,timestamp,state_label,comma_separated_list_of_features\n0,5,7.0,0,0.1,0.2,0.3\n1,6,36.0,0,0.4,0.5,0.6\n", "0>5 1970-01-01T00:00:07Z"},
		"years":                {"n1 n2 1999\nn2 n3 2004\n", "n1>n2 1999-01-01T00:00:00Z"},
		"named unit":           {"src,dst,time_ms\n1,2,200000000\n2,3,300000000\n", "1>2 1970-01-03T07:33:20Z"},
		"ids as floats":        {"src,dst,t\n1,2.0,5\n2,,6\n2,3.0,7\n", "1>2 1970-01-01T00:00:05Z"},
		"phone numbers":        {"4155550101,4155550102,60,1100000000\n4155550102,4155550101,5,1100000060\n", "4155550101>4155550102 2004-11-09T11:33:20Z w60"},
		"unknown names":        {"wer,wen,wann\nn1,n2,2020-01-01\nn2,n3,2020-01-02\n", "n1>n2 2020-01-01T00:00:00Z"},
		"mail":                 {"From,To,Subject,Date\nn1,n2,Hello,2020-01-01\n", "n1>n2 2020-01-01T00:00:00Z"},
		"trips, newer": {"ride_id,rideable_type,started_at,ended_at,start_station_name,start_station_id,end_station_name,end_station_id,start_lat,end_lat\n" +
			"R1,classic,2019-06-13 08:00:00,2019-06-13 08:10:00,North,7,South,9,40.1,40.2\n", trip},
		"trips, older": {"Trip Duration,Start Time,Stop Time,Start Station ID,Start Station Name,End Station ID,End Station Name,Bike ID,Birth Year\n" +
			"600,6/13/2019 8:00,6/13/2019 8:10,7,North,9,South,5,1980\n", trip},
		"trips, from and to": {"trip_id,starttime,stoptime,bikeid,tripduration,from_station_id,from_station_name,to_station_id,to_station_name\n" +
			"1,2019-06-13 08:00,2019-06-13 08:10,5,600,7,North,9,South\n", trip},
		"trips, end first": {"Rental Id,Duration,Bike Id,End Date,EndStation Id,EndStation Name,Start Date,StartStation Id,StartStation Name\n" +
			"1,600,5,13/06/2019 08:10,9,South,13/06/2019 08:00,7,North\n", trip},
		"trips, numbers": {"Duration,Start date,End date,Start station number,Start station,End station number,End station,Bike number\n" +
			"600,2019-06-13 08:00:00,2019-06-13 08:10:00,7,North,9,South,W1\n", trip},
		"trips, numbered names": {"01 - Rental Details Rental ID,01 - Rental Details Local Start Time,01 - Rental Details Local End Time," +
			"03 - Rental Start Station ID,03 - Rental Start Station Name,02 - Rental End Station ID,02 - Rental End Station Name\n" +
			"1,2019-06-13 08:00:00,2019-06-13 08:10:00,7,North,9,South\n", trip},
		"trips, departures": {"Departure,Return,Departure station id,Departure station name,Return station id,Return station name,Duration (sec.)\n" +
			"2019-06-13T08:00:00,2019-06-13T08:10:00,7,North,9,South,600\n", trip},
		"trips, kiosks": {"TripId,CheckoutKioskName,ReturnKioskName,CheckoutDateLocal,ReturnDateLocal,CheckoutTimeLocal,ReturnTimeLocal\n" +
			"1,7,9,2019-06-13,2019-06-13,08:00:00,08:10:00\n", trip},
		"trips, milliseconds": {"STARTSTATIONNAME,STARTSTATIONARRONDISSEMENT,ENDSTATIONNAME,ENDSTATIONARRONDISSEMENT,STARTTIMEMS,ENDTIMEMS\n" +
			"7,A,9,B,1560412800000,1560413400000\n", trip},
	} {
		t.Run(name, func(t *testing.T) {
			r := mustRead(t, c.data)
			r.records = r.records[:1]
			r.want(t, c.first)
		})
	}
}

func TestFaultsNameTheirCauseAndRemedy(t *testing.T) {
	const head = "source,target,time\nn1,n2,5\n"
	for name, c := range map[string]struct {
		data   string
		change option
		parts  []string
	}{
		"short row":            {head + "n2,n3\n", nil, []string{"line 3", "short", "on_error=skip"}},
		"short first row":      {"1 2\n1 2 1100000000\n2 3 1100000060\n", nil, []string{"line 1", "short"}},
		"long row":             {head + "n2,7,8,9\nn2,n3,6\n", nil, []string{"line 3", "4 fields"}},
		"bad time":             {head + "n2,n3,soon\n", nil, []string{"line 3", `"soon"`}},
		"bad first time":       {"n1 n2 soon\nn2 n1 1100000000\nn2 n3 1100000060\n", nil, []string{"line 1", `"soon"`}},
		"bad time after a tag": {head + "#n2,n3,5x\n", nil, []string{"line 3", `"5x"`}},
		"no such day":          {retimed("2024-01-31", "2023-02-29"), nil, []string{"line 3", "calendar"}},
		"far future":           {retimed("2024-01-31", "2200-01-01"), nil, []string{"line 3", "1700 to 2199"}},
		"huge number":          {head + "n2,n3,1e30\n", nil, []string{"line 3", "input.time_unit"}},
		"negative weight":      {respelled("2000", "-1"), nil, []string{"line 3", "negative"}},
		"chosen ratings":       {"1,2,4,50\n2,3,-1,60\n", columns("source=1,target=2,weight=3,time=4"), []string{"line 2", "negative"}},
		"infinite weight":      {respelled("2000", "1e999"), nil, []string{"line 3", "finite"}},
		"open quote":           {head + "\"n2,n3,6\nn3,n4,7\n", nil, []string{"line 3", "quote"}},
		"after a long cell":    {"source,target,time\n\"n\r\n1\",n2,5\nn2,n3,x\n", nil, []string{"line 4"}},
		"cut-off JSON":         {`{"u":1,"v":2,"t":3}` + "\n" + `{"u":1,"v":` + "\n", nil, []string{"line 2", "JSON"}},
		"day or month":         {retimed("01/02/2024", "03/04/2024"), nil, []string{"line 2", "input.date_order"}},
		"decimal or thousands": {respelled(",", ";", "1.5", "1,500"), nil, []string{"input.decimal"}},
		"seconds or serial":    {retimed("45322", "45323"), nil, []string{"input.time_unit=spreadsheet"}},
		"unknown zone":         {retimed("2024-01-31 10:00 CST", "2024-02-01 10:00 CST"), nil, []string{"input.timezone"}},
		"two times":            {"from,to,opened,answered\nn1,n2,2020-01-01,2020-01-02\n", nil, []string{`"opened", "answered"`, "--columns"}},
		"three alike":          {"1 2 3\n2 3 1\n3 1 2\n", nil, []string{"--columns"}},
		"weight or time":       {"1 2 3 50\n2 3 9 20\n3 1 70 10\n", nil, []string{"column 3, column 4", "--columns"}},
		"weights and no time":  {"% sym positive\n1 2 3\n2 3 1\n", nil, []string{"weight", "--columns"}},
		"no source":            {"target,time,weight\nn1,2020-01-01,3\n", nil, []string{"--columns"}},
		"no time":              {"source,target,weight\nn1,n2,3\n", nil, []string{"time", "--columns"}},
		"row names":            {"source target time\n1 5 7 100\n2 7 5 200\n", nil, []string{"3 names", "source=2,target=3,time=4"}},
		"unknown column":       {cleanLog, columns("time=when"), []string{`"when"`, `"weight"`}},
		"unknown role":         {cleanLog, columns("sorce=1"), []string{`"sorce"`, "source, target"}},
		"column past the end":  {cleanLog, columns("time=9"), []string{"column 9"}},
		"one column twice":     {cleanLog, columns("source=1,target=1"), []string{"two roles"}},
		"another code page":    {head + "\xc8\xe2\xe0\xed,n3,6\n", nil, []string{"line 3", "input.encoding"}},
		"not the UTF-8 chosen": {head + "Zo\xeb,n3,6\n", func(o *schemas.Reading) { o.Encoding = "UTF8" }, []string{"line 3", "0xEB"}},
		"binary":               {strings.Repeat("\x00\x00\x01\x02", 50), nil, []string{"not text"}},
		"old workbook":         {"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", nil, []string{"Office", "xlsx"}},
	} {
		t.Run(name, func(t *testing.T) { wantFault(t, c.data, c.change, c.parts...) })
	}
}

func TestEmptyFiles(t *testing.T) {
	for _, data := range []string{"", "\n \n", "# nothing today\n", "source,target,time\n", "[]", gzipped(t, ""), zipped(t, "README.md", "x")} {
		if _, err := readLike(data, nil); !errors.Is(err, ingest.ErrEmpty) {
			t.Errorf("%q gave %v", data, err)
		}
	}
}

func TestNamesAreKeptAsWritten(t *testing.T) {
	r := mustRead(t, "#tag,NA,1100000000\n# a comment\n=1+1,007,1100000000\n%off,7,1100000000\n\"a \"\"b\"\", c\",<b>,1100000000\n")
	const at = " 2004-11-09T11:33:20Z"
	r.want(t, "#tag>NA"+at, "=1+1>007"+at, "%off>7"+at, `a "b", c><b>`+at)
}

func TestRejects(t *testing.T) {
	const data = "source,target,time\nn1,,5\nn1,n2,6\n"
	r := mustRead(t, data)
	wantMention(t, fmt.Sprint(r.Warnings), "empty source or target", "line 2")
	r = mustRead(t, data+"n1,n2,x\nn1\nn2,n3,7\n", skipping)
	r.want(t, "n1>n2 1970-01-01T00:00:06Z", "n2>n3 1970-01-01T00:00:07Z")
	if r.Rows != 5 || r.Rejected != 3 || len(r.rejects) != 3 {
		t.Fatalf("counted %+v and rejected %v", r.Summary, r.rejects)
	}
	if got := r.rejects[1]; got.File != "input" || got.Line != 4 || got.Text != "n1,n2,x" {
		t.Errorf("rejected %+v", got)
	}
}

func TestOptionalRoles(t *testing.T) {
	const data = "from,to,start_time,end_time,count\nn1,n2,10,20,3\n"
	const plain, full = "n1>n2 1970-01-01T00:00:10Z", "n1>n2 1970-01-01T00:00:10Z to 1970-01-01T00:00:20Z w3"
	mustRead(t, data).want(t, full)
	mustRead(t, data, columns("time=Start Time")).want(t, full)
	mustRead(t, data, columns("source=1,target=2,time=3")).want(t, plain)
	mustRead(t, data, columns("end=none,weight=none")).want(t, plain)
	mustRead(t, data, columns("source=to,end=none,weight=none")).want(t, "n2>n1 1970-01-01T00:00:10Z")
	mustRead(t, cleanLog, columns("source=1,target=2,time=3")).want(t, cleanRecords...)
	mustRead(t, "n1 n2 3 10\n", columns("source=1,target=2,time=4")).want(t, plain)
}

func TestEndBeforeStartIsAnInstant(t *testing.T) {
	r := mustRead(t, "source,target,start,end\nn1,n2,20,10\n")
	r.want(t, "n1>n2 1970-01-01T00:00:20Z")
	wantMention(t, fmt.Sprint(r.Warnings), "end before they start")
}

func TestEvidenceFarPastTheSample(t *testing.T) {
	data := "source,target,time\n" + strings.Repeat("n1,"+strings.Repeat("n", 30)+",1/2/2024\n", 30000)
	r := mustRead(t, data+"Zo\xeb,Zoë,1/13/2024\n")
	wantMention(t, r.records[0]+r.records[30000], "2024-01-02", "Zoë>Zoë")
	wantMention(t, fmt.Sprint(r.Warnings), "Windows-1252", "line 30002")
	wantFault(t, data+"\xc8\xe2\xe0\xed,n2,1/13/2024\n", nil, "line 30002", "input.encoding")
}

func TestLaterFilesFollowTheFirst(t *testing.T) {
	for name, c := range map[string]struct{ first, later, want string }{
		"no header":     {"to,from,time\n1,2,50\n", "3,4,5\n", "4>3 1970-01-01T00:00:05Z"},
		"early days":    {"u,v,time\n1,2,13/01/2024\n", "u,v,time\n1,2,01/02/2024\n", "1>2 2024-02-01T00:00:00Z"},
		"not years":     {"20 1 2\n40 2 1\n", "2000 1 2\n", "1>2 1970-01-01T00:33:20Z"},
		"ratings":       {"1,2,-4,1100000000\n", "1,2,4,1100000000\n", "1>2 2004-11-09T11:33:20Z"},
		"its own order": {"1 2 1100000000\n", "1100000000 1 2\n", "1>2 2004-11-09T11:33:20Z"},
	} {
		t.Run(name, func(t *testing.T) {
			r, err := readLike(c.later, &mustRead(t, c.first).layout)
			check(t, err)
			r.want(t, c.want)
		})
	}
}

func TestParseTime(t *testing.T) {
	paris := func(o *schemas.Reading) { o.Timezone = "Europe/Paris" }
	dated, counted := mustRead(t, cleanLog).layout, mustRead(t, "u,v,day\n1,2,3\n").layout
	for _, c := range []struct {
		text   string
		layout ingest.Layout
		change option
		want   string
	}{
		{"2020", dated, nil, "2020-01-01T00:00:00Z"},
		{"2020-03", dated, paris, "2020-02-29T23:00:00Z"},
		{"86400", dated, nil, "1970-01-02T00:00:00Z"},
		{"2020", counted, nil, "1975-07-14T00:00:00Z"},
		{"-1", counted, paris, "1969-12-30T23:00:00Z"},
	} {
		if got, err := ingest.ParseTime(c.text, c.layout, options(c.change)); err != nil || got.String() != c.want {
			t.Errorf("%q gave %v, %v; want %s", c.text, got, err, c.want)
		}
	}
	var fault *ingest.Error
	if _, err := ingest.ParseTime("soon", dated, options()); !errors.As(err, &fault) {
		t.Errorf("a word gave %v", err)
	}
}
