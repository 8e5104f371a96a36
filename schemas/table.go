package schemas

import (
	"reflect"

	"github.com/shoalgraph/shoal/schemas/codec"
)

// Table names a result table whose rows are R.
type Table[R any] struct{ Name string }

// Description says what one result table holds.
type Description struct {
	Stage   Stage
	Name    string
	Row     string // what one row stands for
	Columns []string
}

// Tables describes every result table.
var Tables []Description

func define[R any](stage Stage, name, row string) Table[R] {
	Tables = append(Tables, Description{stage, name, row, codec.ColumnNames(reflect.TypeFor[R]())})
	return Table[R]{name}
}
