package codec

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/parquet"
)

// A row is a struct. Each field's `col` tag names a column, a pointer is a cell
// that may be null, a slice is a list, and an embedded struct adds its own fields.

type column struct {
	leaf
	arrow.Field
	offset uintptr // within a row
}

func columnsOf(row reflect.Type) (columns []column) {
	for _, field := range reflect.VisibleFields(row) {
		if field.Anonymous {
			continue
		}
		c := column{Field: arrow.Field{Name: field.Tag.Get("col"), Nullable: field.Type.Kind() == reflect.Pointer}}
		c.Type, c.leaf = leafOf(field.Type, field.Type)
		for depth := range field.Index {
			c.offset += row.FieldByIndex(field.Index[:depth+1]).Offset
		}
		columns = append(columns, c)
	}
	return columns
}

// ColumnNames lists the columns of a table with that type of row.
func ColumnNames(row reflect.Type) []string {
	var names []string
	for _, c := range columnsOf(row) {
		names = append(names, c.Name)
	}
	return names
}

// cells is one field of consecutive rows. Reaching it through reflection would
// cost more than all the rest of reading and writing.
type cells struct {
	first  unsafe.Pointer
	stride uintptr
	count  int
}

func (c cells) at(i int) unsafe.Pointer { return unsafe.Add(c.first, uintptr(i)*c.stride) }

// in gives the column's cells in a slice of rows that is not empty.
func (c column) in(rows reflect.Value) cells {
	return cells{unsafe.Add(rows.UnsafePointer(), c.offset), rows.Type().Elem().Size(), rows.Len()}
}

// leafOf looks through the pointers and slices of t, a part of the type of a cell.
func leafOf(t, cell reflect.Type) (arrow.DataType, leaf) {
	if t == reflect.TypeFor[Time]() {
		return arrow.FixedWidthTypes.Timestamp_ns, same[int64](cell)
	}
	switch t.Kind() {
	case reflect.Int32:
		return arrow.PrimitiveTypes.Int32, same[int32](cell)
	case reflect.Int64:
		return arrow.PrimitiveTypes.Int64, same[int64](cell)
	case reflect.Int:
		return arrow.PrimitiveTypes.Int64, &values[int, int64]{cell: cell, encode: recast[int, int64], decode: recast[int64, int]}
	case reflect.Float64:
		return arrow.PrimitiveTypes.Float64, same[float64](cell)
	case reflect.Bool:
		return arrow.FixedWidthTypes.Boolean, same[bool](cell)
	case reflect.String:
		return arrow.BinaryTypes.String, &values[string, parquet.ByteArray]{cell: cell, encode: bytesOf, decode: stringsOf}
	case reflect.Pointer:
		return leafOf(t.Elem(), cell)
	case reflect.Slice:
		item, leaf := leafOf(t.Elem(), cell)
		return arrow.ListOf(item), leaf
	}
	panic(fmt.Sprintf("codec: a column cannot hold %v", t))
}

func same[T any](cell reflect.Type) leaf {
	unchanged := func(to, from []T) { copy(to, from) }
	return &values[T, T]{cell: cell, encode: unchanged, decode: unchanged}
}

func recast[From, To int | int64](to []To, from []From) {
	for i, n := range from {
		to[i] = To(n)
	}
}

// bytesOf shares the strings' memory, which Arrow only reads.
func bytesOf(to []parquet.ByteArray, from []string) {
	for i, text := range from {
		to[i] = unsafe.Slice(unsafe.StringData(text), len(text))
	}
}

// stringsOf cuts all the strings from one allocation.
func stringsOf(to []string, from []parquet.ByteArray) {
	size := 0
	for _, text := range from {
		size += len(text)
	}
	var all strings.Builder
	all.Grow(size)
	for _, text := range from {
		all.Write(text)
	}
	rest := all.String()
	for i, text := range from {
		to[i], rest = rest[:len(text)], rest[len(text):]
	}
}
