package codec

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// ErrTooLarge is wrapped by the error for a table that expands past Foreign.MaxBytes.
var ErrTooLarge = errors.New("table too large")

// Foreign reads a table that another program wrote, as rows of text. Numbers
// are in their shortest exact form, times in ISO 8601, and nulls empty.
type Foreign struct {
	Columns       []int  // those to fill, or nil for all
	ListSeparator string // put between the items of a list
	MaxBytes      int64  // how far compressed data may expand
	// Emit gets the column names, then each row. The cells are valid only during the call.
	Emit func(cells [][]byte) error
}

// ReadParquet reads a Parquet file.
func (f Foreign) ReadParquet(ctx context.Context, data *io.SectionReader) (err error) {
	defer recovered(&err)
	reader, err := openParquet(data)
	if err != nil {
		return err
	}
	var names []string
	var leaves, places []int
	for i, field := range reader.Manifest.Fields {
		names = append(names, field.Field.Name)
		correctZone(field, reader.ParquetReader().MetaData().Schema)
		if f.wants(i) {
			leaves, places = appendLeaves(leaves, field), append(places, i)
		}
	}
	if err := f.checkChunks(reader, leaves, data.Size()); err != nil {
		return err
	}
	if err := f.emitNames(names); err != nil || len(leaves) == 0 {
		return err
	}
	return eachRecord(ctx, reader, leaves, func(record arrow.Record) error { return f.emitRows(record.Columns(), places, len(names)) })
}

// correctZone makes a timestamp's type say whether it is an instant or a time on
// the wall. Arrow v15 ignores the file's flag, and takes a data frame's local times for UTC.
func correctZone(field pqarrow.SchemaField, columns *schema.Schema) {
	kind, ok := field.Field.Type.(*arrow.TimestampType)
	if !ok {
		return
	}
	if logical, ok := columns.Column(field.ColIndex).LogicalType().(*schema.TimestampLogicalType); ok {
		if kind.TimeZone = ""; logical.IsAdjustedToUTC() {
			kind.TimeZone = "UTC"
		}
	}
}

func appendLeaves(leaves []int, field pqarrow.SchemaField) []int {
	if len(field.Children) == 0 {
		return append(leaves, field.ColIndex)
	}
	for _, child := range field.Children {
		leaves = appendLeaves(leaves, child)
	}
	return leaves
}

// checkChunks tests the sizes that the footer states. Arrow allocates for them
// on goroutines of its own, where a panic could not be recovered from.
func (f Foreign) checkChunks(reader *pqarrow.FileReader, leaves []int, fileSize int64) error {
	left := f.MaxBytes
	for g := range reader.ParquetReader().NumRowGroups() {
		group := reader.ParquetReader().MetaData().RowGroup(g)
		for _, leaf := range leaves {
			chunk, err := group.ColumnChunk(leaf)
			if err != nil {
				return unreadable(err)
			}
			if size := chunk.TotalCompressedSize(); size < 0 || size > fileSize {
				return errLengths
			}
			if left -= max(chunk.TotalUncompressedSize(), 0); left < 0 {
				return ErrTooLarge
			}
		}
	}
	return nil
}

// ReadArrowFile reads an Arrow IPC file, also known as Feather.
func (f Foreign) ReadArrowFile(ctx context.Context, data *io.SectionReader) error {
	return f.readArrow(ctx, func(budget ipc.Option) (batches, error) {
		if err := checkFooter(data); err != nil {
			return nil, err
		}
		return ipc.NewFileReader(data, budget)
	})
}

// ReadArrowStream reads an Arrow IPC stream.
func (f Foreign) ReadArrowStream(ctx context.Context, data io.Reader) error {
	return f.readArrow(ctx, func(budget ipc.Option) (batches, error) {
		return ipc.NewReader(&checkedStream{stream: data}, budget)
	})
}

type batches interface {
	Schema() *arrow.Schema
	Read() (arrow.Record, error)
}

func (f Foreign) readArrow(ctx context.Context, open func(ipc.Option) (batches, error)) (err error) {
	allocator := &budget{left: f.MaxBytes}
	defer func() {
		if allocator.left < 0 {
			err = ErrTooLarge
		}
	}()
	defer recovered(&err)
	reader, err := open(ipc.WithAllocator(allocator))
	if err != nil {
		return unreadable(err)
	}
	var names []string
	var places []int
	for i, field := range reader.Schema().Fields() {
		if names = append(names, field.Name); f.wants(i) {
			places = append(places, i)
		}
	}
	for err = f.emitNames(names); err == nil; {
		record, readErr := reader.Read()
		if errors.Is(readErr, io.EOF) {
			return nil
		} else if readErr != nil {
			return unreadable(readErr)
		}
		columns := make([]arrow.Array, len(places))
		for k, i := range places {
			columns[k] = record.Column(i)
		}
		if err = ctx.Err(); err == nil {
			err = f.emitRows(columns, places, len(names))
		}
	}
	return err
}

// budget is an allocator that stops a reader, by the only means it has, once
// the lengths that a file states add up to too much.
type budget struct {
	memory.GoAllocator
	left int64
}

func (b *budget) spend(size int) {
	if b.left -= int64(max(size, 0)); b.left < 0 {
		panic(ErrTooLarge)
	}
}

func (b *budget) Allocate(size int) []byte {
	b.spend(size)
	return b.GoAllocator.Allocate(size)
}

func (b *budget) Reallocate(size int, old []byte) []byte {
	b.spend(size - len(old))
	return b.GoAllocator.Reallocate(size, old)
}

func (f Foreign) wants(column int) bool {
	return f.Columns == nil || slices.Contains(f.Columns, column)
}

func (f Foreign) emitNames(names []string) error {
	cells := make([][]byte, len(names))
	for i, name := range names {
		cells[i] = []byte(name)
	}
	return f.Emit(cells)
}

// emitRows puts each of columns at its place in rows of the given width.
func (f Foreign) emitRows(columns []arrow.Array, places []int, width int) error {
	if len(columns) == 0 {
		return nil
	}
	printers := make([]printer, len(columns))
	for k, column := range columns {
		printers[k] = newPrinter(column, f.ListSeparator)
	}
	cells := make([][]byte, width)
	var text []byte
	for row := range columns[0].Len() {
		text = text[:0]
		for k, appendCell := range printers {
			start := len(text)
			text = appendCell(text, row)
			cells[places[k]] = text[start:]
		}
		if err := f.Emit(cells); err != nil {
			return err
		}
	}
	return nil
}
