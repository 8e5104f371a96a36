package codec

import (
	"io"
	"reflect"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/metadata"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
)

const groupRows = 16 * batchRows

// Writer streams rows to Parquet. Equal rows give equal bytes, however they
// are divided among calls to Write. Memory is bounded by one row group.
type Writer[R any] struct{ *writer }

// NewWriter starts a table on out, which it never closes.
func NewWriter[R any](out io.Writer) Writer[R] {
	return Writer[R]{newWriter(out, reflect.TypeFor[R]())}
}

// Write adds rows.
func (w Writer[R]) Write(rows []R) error { return w.write(reflect.ValueOf(rows)) }

type writer struct {
	sink    *sink
	columns []column
	file    *file.Writer
	group   file.BufferedRowGroupWriter
	// The rows that the columns hold, and those that they have passed on.
	pending, grouped int
}

// sink hides Close from Arrow, which would publish a short table on an error
// path, and keeps write errors from it, since it would panic or drop their type.
type sink struct {
	out io.Writer
	err error
}

func (s *sink) Write(p []byte) (int, error) {
	if s.err == nil {
		_, s.err = s.out.Write(p)
	}
	return len(p), nil
}

func newWriter(out io.Writer, row reflect.Type) *writer {
	return &writer{sink: &sink{out: out}, columns: columnsOf(row)}
}

func (w *writer) write(rows reflect.Value) error {
	for start := 0; start < rows.Len(); {
		end := min(rows.Len(), start+batchRows-w.pending)
		for _, c := range w.columns {
			c.add(c.in(rows.Slice(start, end)))
		}
		w.pending += end - start
		start = end
		if w.pending == batchRows {
			if err := w.flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *writer) start() error {
	properties := parquet.NewWriterProperties(
		parquet.WithCompression(compress.Codecs.Snappy),
		parquet.WithDictionaryDefault(false),
		parquet.WithStats(false),
		// Arrow allocates a whole page for each column, so a small table gets small pages.
		parquet.WithDataPageSize(int64(max(1024, 16*w.pending))),
	)
	fields := make([]arrow.Field, len(w.columns))
	for i, c := range w.columns {
		fields[i] = c.Field
	}
	schema, err := pqarrow.ToParquet(arrow.NewSchema(fields, nil), properties, pqarrow.DefaultWriterProps())
	if err == nil {
		w.file = file.NewParquetWriter(w.sink, schema.Root(), file.WithWriterProps(properties), file.WithWriteMetadata(metadata.KeyValueMetadata{}))
	}
	return err
}

func (w *writer) flush() error {
	if w.file == nil {
		if err := w.start(); err != nil {
			return err
		}
	}
	if w.pending == 0 {
		return w.sink.err
	}
	if w.grouped%groupRows == 0 {
		w.group = w.file.AppendBufferedRowGroup()
	}
	w.pending, w.grouped = 0, w.grouped+w.pending
	for i, c := range w.columns {
		chunk, err := w.group.Column(i)
		if err == nil {
			err = c.flush(chunk)
		}
		if err != nil {
			return err
		}
	}
	return w.sink.err
}

// Close ends the table. Without it the output is not a Parquet file.
func (w *writer) Close() error {
	if err := w.flush(); err != nil {
		return err
	}
	if err := w.file.Close(); err != nil {
		return err
	}
	return w.sink.err
}
