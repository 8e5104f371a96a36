package codec

import (
	"fmt"
	"reflect"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
)

// A row is a struct. Each field's `col` tag names a column, a pointer is a cell
// that may be null, and an embedded struct adds its own fields.

// cells converts one Go type to and from one Arrow type.
type cells struct {
	arrow arrow.DataType
	put   func(array.Builder, reflect.Value)
	get   func(arrow.Array, int, reflect.Value)
}

type column struct {
	cells
	field reflect.StructField
}

func (c column) name() string { return c.field.Tag.Get("col") }

func columnsOf(row reflect.Type) []column {
	var columns []column
	for _, field := range reflect.VisibleFields(row) {
		if !field.Anonymous {
			columns = append(columns, column{cellsOf(field.Type), field})
		}
	}
	return columns
}

// ColumnNames lists the columns of a table with that type of row.
func ColumnNames(row reflect.Type) []string {
	var names []string
	for _, c := range columnsOf(row) {
		names = append(names, c.name())
	}
	return names
}

func cellsOf(t reflect.Type) cells {
	if t == reflect.TypeFor[Time]() {
		return cells{arrow.FixedWidthTypes.Timestamp_ns,
			func(b array.Builder, v reflect.Value) { b.(*array.TimestampBuilder).Append(arrow.Timestamp(v.Int())) },
			func(a arrow.Array, i int, v reflect.Value) { v.SetInt(int64(a.(*array.Timestamp).Value(i))) }}
	}
	switch t.Kind() {
	case reflect.Int32:
		return cells{arrow.PrimitiveTypes.Int32,
			func(b array.Builder, v reflect.Value) { b.(*array.Int32Builder).Append(int32(v.Int())) },
			func(a arrow.Array, i int, v reflect.Value) { v.SetInt(int64(a.(*array.Int32).Value(i))) }}
	case reflect.Int, reflect.Int64:
		return cells{arrow.PrimitiveTypes.Int64,
			func(b array.Builder, v reflect.Value) { b.(*array.Int64Builder).Append(v.Int()) },
			func(a arrow.Array, i int, v reflect.Value) { v.SetInt(a.(*array.Int64).Value(i)) }}
	case reflect.Float64:
		return cells{arrow.PrimitiveTypes.Float64,
			func(b array.Builder, v reflect.Value) { b.(*array.Float64Builder).Append(v.Float()) },
			func(a arrow.Array, i int, v reflect.Value) { v.SetFloat(a.(*array.Float64).Value(i)) }}
	case reflect.Bool:
		return cells{arrow.FixedWidthTypes.Boolean,
			func(b array.Builder, v reflect.Value) { b.(*array.BooleanBuilder).Append(v.Bool()) },
			func(a arrow.Array, i int, v reflect.Value) { v.SetBool(a.(*array.Boolean).Value(i)) }}
	case reflect.String:
		return cells{arrow.BinaryTypes.String,
			func(b array.Builder, v reflect.Value) { b.(*array.StringBuilder).Append(v.String()) },
			// The string shares the batch's buffer, which the Go allocator never reuses.
			func(a arrow.Array, i int, v reflect.Value) { v.SetString(a.(*array.String).Value(i)) }}
	case reflect.Pointer:
		return optional(cellsOf(t.Elem()))
	case reflect.Slice:
		return list(cellsOf(t.Elem()))
	}
	panic(fmt.Sprintf("codec: a column cannot hold %v", t))
}

func optional(inner cells) cells {
	put := func(b array.Builder, v reflect.Value) {
		if v.IsNil() {
			b.AppendNull()
			return
		}
		inner.put(b, v.Elem())
	}
	get := func(a arrow.Array, i int, v reflect.Value) {
		if a.IsValid(i) {
			v.Set(reflect.New(v.Type().Elem()))
			inner.get(a, i, v.Elem())
		}
	}
	return cells{inner.arrow, put, get}
}

func list(inner cells) cells {
	put := func(b array.Builder, v reflect.Value) {
		lists := b.(*array.ListBuilder)
		lists.Append(true)
		for i := range v.Len() {
			inner.put(lists.ValueBuilder(), v.Index(i))
		}
	}
	get := func(a arrow.Array, i int, v reflect.Value) {
		lists := a.(*array.List)
		start, end := lists.ValueOffsets(i)
		if n := int(end - start); n > 0 {
			v.Set(reflect.MakeSlice(v.Type(), n, n))
			for j := range n {
				inner.get(lists.ListValues(), int(start)+j, v.Index(j))
			}
		}
	}
	return cells{arrow.ListOf(inner.arrow), put, get}
}
