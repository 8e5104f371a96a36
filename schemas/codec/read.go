package codec

import (
	"context"
	"fmt"
	"reflect"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/parquet"
)

// Source is a Parquet file.
type Source = parquet.ReaderAtSeeker

// Scan passes a table that a Writer wrote to use, a batch of rows at a time.
// It reads only the columns of R. The batch is reused between calls.
func Scan[R any](ctx context.Context, source Source, use func([]R) error) error {
	reader, err := openParquet(source)
	if err != nil {
		return err
	}
	columns := columnsOf(reflect.TypeFor[R]())
	leaves := make([]int, len(columns))
	for i, c := range columns {
		// A list of plain values is one leaf, so fields and leaves number alike.
		if leaves[i] = reader.ParquetReader().MetaData().Schema.Root().FieldIndexByName(c.name()); leaves[i] < 0 {
			return fmt.Errorf("%w: it has no column %q", ErrUnreadable, c.name())
		}
	}
	var batch []R
	return eachRecord(ctx, reader, leaves, func(record arrow.Record) error {
		batch = append(batch[:0], make([]R, record.NumRows())...)
		rows := reflect.ValueOf(batch)
		for _, c := range columns {
			values := record.Column(record.Schema().FieldIndices(c.name())[0])
			for r := range batch {
				c.get(values, r, rows.Index(r).FieldByIndex(c.field.Index))
			}
		}
		return use(batch)
	})
}
