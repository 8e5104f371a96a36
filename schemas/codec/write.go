package codec

import (
	"io"
	"reflect"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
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
	builder *array.RecordBuilder
	file    *pqarrow.FileWriter
	pending int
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
	columns := columnsOf(row)
	fields := make([]arrow.Field, len(columns))
	for i, c := range columns {
		fields[i] = arrow.Field{Name: c.name(), Type: c.arrow, Nullable: c.field.Type.Kind() == reflect.Pointer}
	}
	builder := array.NewRecordBuilder(memory.DefaultAllocator, arrow.NewSchema(fields, nil))
	return &writer{sink: &sink{out: out}, columns: columns, builder: builder}
}

func (w *writer) write(rows reflect.Value) error {
	for start := 0; start < rows.Len(); {
		end := min(rows.Len(), start+batchRows-w.pending)
		for i, c := range w.columns {
			builder := w.builder.Field(i)
			builder.Reserve(end - start)
			for r := start; r < end; r++ {
				c.put(builder, rows.Index(r).FieldByIndex(c.field.Index))
			}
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

func (w *writer) flush() (err error) {
	if w.file == nil {
		properties := parquet.NewWriterProperties(
			parquet.WithCompression(compress.Codecs.Snappy),
			parquet.WithDictionaryDefault(false),
			parquet.WithStats(false),
			parquet.WithMaxRowGroupLength(groupRows),
			// Arrow allocates a whole page for each column, so a small table gets small pages.
			parquet.WithDataPageSize(int64(max(1024, 16*w.pending))),
		)
		if w.file, err = pqarrow.NewFileWriter(w.builder.Schema(), w.sink, properties, pqarrow.DefaultWriterProps()); err != nil {
			return err
		}
	}
	if w.pending > 0 {
		record := w.builder.NewRecord()
		defer record.Release()
		w.pending = 0
		if err := w.file.WriteBuffered(record); err != nil {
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
