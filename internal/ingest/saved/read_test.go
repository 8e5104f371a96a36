// Package saved_test reads files as people save them, through ingest's exported functions.
package saved_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/xuri/excelize/v2"

	"github.com/shoalgraph/shoal/internal/ingest"
	"github.com/shoalgraph/shoal/schemas"
	"github.com/shoalgraph/shoal/schemas/codec"
)

// lines is a sink that spells each record, with times in seconds.
type lines struct{ strings.Builder }

func (l *lines) Interaction(source, target []byte, start, end schemas.Time, weight float64) error {
	_, err := fmt.Fprintf(l, "%s>%s %d+%d %v;", source, target, start/1e9, (end-start)/1e9, weight)
	return err
}

func (l *lines) Measurement(subject, variable, group []byte, at schemas.Time, value float64) error {
	_, err := fmt.Fprintf(l, "%s/%s %s=%v %d;", subject, group, variable, value, at/1e9)
	return err
}

func (l *lines) Paper(p schemas.Paper) error {
	_, err := fmt.Fprintf(l, "%s %d %s;", strings.Join(p.Authors, "+"), p.Time.UTC().Year(), p.Title)
	return err
}

func (l *lines) Reject(r schemas.Reject) error {
	_, err := fmt.Fprintf(l, "rejected %d;", r.Line)
	return err
}

// read gives a file's records, or its fault. Any other error fails the test.
func read(t testing.TB, content string, settings ...string) (records, fault string) {
	t.Helper()
	params := schemas.Defaults()
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		check(t, params.Set(key, value))
	}
	file := ingest.File{Name: "file", Size: int64(len(content)), Data: strings.NewReader(content)}
	var sink lines
	layout, err := ingest.Detect(t.Context(), file, params.Reading, nil)
	if err == nil {
		_, err = ingest.Read(t.Context(), file, layout, params.Reading, &sink)
	}
	if _, isFault := errors.AsType[*ingest.Error](err); isFault {
		return "", err.Error()
	}
	check(t, err)
	return sink.String(), ""
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func packed(t testing.TB, format, content string) string {
	var out bytes.Buffer
	var w io.Writer
	var closer io.Closer
	var err error
	switch format {
	case "gzip":
		packer := gzip.NewWriter(&out)
		w, closer = packer, packer
	case "zstd":
		var packer *zstd.Encoder
		packer, err = zstd.NewWriter(&out)
		w, closer = packer, packer
	default:
		packer := zip.NewWriter(&out)
		w, err = packer.Create("data")
		closer = packer
	}
	check(t, err)
	_, err = io.WriteString(w, content)
	check(t, errors.Join(err, closer.Close()))
	return out.String()
}

func workbook(t testing.TB, rows ...[]any) string {
	book := excelize.NewFile()
	for i, row := range rows {
		check(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	out, err := book.WriteToBuffer()
	check(t, errors.Join(err, book.Close()))
	return out.String()
}

func parquet(t testing.TB, columns ...codec.Column) string {
	var out bytes.Buffer
	check(t, codec.WriteColumns(&out, columns))
	return out.String()
}
