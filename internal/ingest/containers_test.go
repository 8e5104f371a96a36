package ingest_test

import (
	"archive/tar"
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/xuri/excelize/v2"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/schemas"
)

func zstdPacked(t testing.TB, data string) string {
	encoder, err := zstd.NewWriter(nil)
	check(t, err)
	return string(encoder.EncodeAll([]byte(data), nil))
}

// bzip2Log is cleanLog as bzip2 packs it; Go has no encoder.
func bzip2Log(t testing.TB) string {
	data, err := hex.DecodeString("425a6839314159265359f71f21e80000295b94001000077e1004102ae39e8000080800200054453ca304c04c09b40d1324f5" +
		"1a3f5400069dd2c22ea7d2d214b291686c402920ee80e42f6e42ba289b440ce6420801093f34c1dfcc9515dc583ab9fe8d314063b2e0bb9229c28487b8f90f40")
	check(t, err)
	return string(data)
}

func tarred(t testing.TB, name, data string) string {
	var packed bytes.Buffer
	w := tar.NewWriter(&packed)
	check(t, w.WriteHeader(&tar.Header{Name: name, Size: int64(len(data))}))
	_, err := w.Write([]byte(data))
	check(t, errors.Join(err, w.Close()))
	return packed.String()
}

// workbook holds cleanLog on the given sheets, after one of notes.
func workbook(t testing.TB, from1904 bool, sheets ...string) string {
	book := excelize.NewFile()
	check(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
	check(t, book.SetCellValue("Sheet1", "A1", "Notes on the log"))
	for _, sheet := range sheets {
		_, err := book.NewSheet(sheet)
		check(t, err)
		check(t, book.SetSheetRow(sheet, "B2", &[]string{"source", "target", "time", "weight"}))
		check(t, book.SetSheetRow(sheet, "B3", &[]any{"Zoë", "n2", time.Date(2024, 1, 31, 10, 0, 0, 0, time.UTC), 1.5}))
		check(t, book.SetSheetRow(sheet, "B5", &[]any{"n2", "n3", time.Date(2024, 2, 1, 12, 0, 0, 0, time.UTC), 2000}))
	}
	data, err := book.WriteToBuffer()
	check(t, errors.Join(err, book.Close()))
	return data.String()
}

// bareWorkbook holds the given XML as its one sheet's rows.
func bareWorkbook(t testing.TB, rows string) string {
	return zipped(t, "xl/workbook.xml", `<workbook><sheets><sheet name="S" r:id="r1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="r1" Target="s.xml"/></Relationships>`,
		"xl/s.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
}

func containers(t testing.TB) map[string]string {
	lines := strings.SplitAfter(cleanLog, "\n")
	return map[string]string{
		"gzip":          gzipped(t, cleanLog),
		"joined gzips":  gzipped(t, lines[0]+lines[1]) + gzipped(t, lines[2]),
		"bzip2":         bzip2Log(t),
		"zstd":          zstdPacked(t, cleanLog),
		"tar":           gzipped(t, tarred(t, "log/out.log", cleanLog)),
		"xlsx":          workbook(t, false, "Log"),
		"xlsx of a Mac": workbook(t, true, "Log"),
		"xlsx in gzip":  gzipped(t, workbook(t, false, "Log")),
		"zip": zipped(t, "README.txt", "1 2 3\n", "__MACOSX/._b.csv", "\x00\x05", "a/", "", "b.csv", lines[0]+lines[1], "c.gz", gzipped(t, lines[2]),
			"a-stations.csv", "id,name,lat,online_date\n1,North,40.1,2020-01-01\n2,South,40.2,2020-01-02\n"),
	}
}

func TestContainers(t *testing.T) {
	for name, data := range containers(t) {
		t.Run(name, func(t *testing.T) {
			mustRead(t, data).want(t, cleanRecords...)
			wantFault(t, data[:len(data)*2/3], nil, "damaged or cut off")
		})
	}
}

func TestArchiveMembersAreNamed(t *testing.T) {
	wantMention(t, fmt.Sprint(mustRead(t, containers(t)["zip"]).Warnings), "a-stations.csv")
	wantFault(t, zipped(t, "a.csv", cleanLog, "b.csv", cleanLog+"n1\n"), nil, "input/b.csv: line 4")
}

func TestSheets(t *testing.T) {
	data := workbook(t, false, "Log", "Copy")
	wantFault(t, data, nil, `"Log" and "Copy"`, "input.sheet")
	wantFault(t, data, func(o *schemas.Reading) { o.Sheet = "Other" }, `"Other"`, `"Copy"`)
	for _, sheet := range []string{"copy", "3"} {
		r := mustRead(t, data, func(o *schemas.Reading) { o.Sheet = sheet })
		r.want(t, cleanRecords...)
		wantMention(t, r.layout.Line(), `"Copy"`)
	}
}

func TestLongRecordsAreRefused(t *testing.T) {
	long := strings.Repeat("n", 300_000)
	for name, data := range map[string]string{
		"row":        cleanLog + long + ",n2,2024-01-01,1\n",
		"open quote": cleanLog + `"` + strings.Repeat("n,n\n", 100_000),
		"JSON":       `{"u":"` + long + `","v":"n2","t":5}`,
		"xlsx":       bareWorkbook(t, `<row><c t="str"><v>`+long+`</v></c></row>`),
		"BibTeX":     "@article{a, year=2020, title={" + long + "}}\n",
	} {
		t.Run(name, func(t *testing.T) {
			wantFault(t, data, func(o *schemas.Reading) { o.MaxRecordBytes, o.OnError = 1000, "skip" }, "input.max_record_bytes")
		})
	}
	wantFault(t, strings.Repeat("n,", 100_000), nil, "fields")
	mustRead(t, cleanLog+long+",n2,2024-01-01,1\n")
}

func TestBombsAreRefusedInBoundedMemory(t *testing.T) {
	padding := strings.Repeat("#"+strings.Repeat("-", 1<<16)+"\n", 16)
	filler := strings.Repeat(padding, 100)
	for name, c := range map[string]struct{ data, key string }{
		"gzip":     {gzipped(t, cleanLog) + strings.Repeat(gzipped(t, padding), 4000), "input.max_expansion"},
		"zstd":     {zstdPacked(t, cleanLog) + strings.Repeat(zstdPacked(t, padding), 4000), "input.max_expansion"},
		"xlsx":     {bareWorkbook(t, filler), "input.max_expansion"},
		"one line": {strings.Repeat(gzipped(t, strings.Repeat("n", 1<<20)), 4000), "input.max_record_bytes"},
	} {
		t.Run(name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			wantFault(t, c.data, nil, c.key)
			runtime.ReadMemStats(&after)
			if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 100<<20 {
				t.Errorf("allocated %d bytes", allocated)
			}
		})
	}
}

var errOutage = errors.New("outage")

// failing is a file whose second half cannot be read.
type failing struct{ *strings.Reader }

func (f failing) ReadAt(p []byte, offset int64) (int, error) {
	if offset+int64(len(p)) > f.Size()/2 {
		n, _ := f.Reader.ReadAt(p[:max(0, f.Size()/2-offset)], offset)
		return n, errOutage
	}
	return f.Reader.ReadAt(p, offset)
}

type fullSink struct{ result }

func (*fullSink) Interaction(_, _ []byte, _, _ schemas.Time, _ float64) error {
	return io.ErrShortWrite
}

func TestOtherErrorsAreNotFaults(t *testing.T) {
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	inputs := containers(t)
	inputs["plain"] = cleanLog
	for name, data := range inputs {
		layout, broken := mustRead(t, data).layout, file(data)
		broken.Data = failing{strings.NewReader(data)}
		got := map[error]error{}
		_, got[errOutage] = ingest.Read(context.Background(), broken, layout, options(), &result{})
		_, got[io.ErrShortWrite] = ingest.Read(context.Background(), file(data), layout, options(), &fullSink{})
		_, got[context.Canceled] = ingest.Read(cancelled, file(data), layout, options(), &result{})
		for want, err := range got {
			if fault := new(ingest.Error); !errors.Is(err, want) || errors.As(err, &fault) {
				t.Errorf("%s: got %v, want %v", name, err, want)
			}
		}
	}
}
