package codec_test

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/schemas/codec"
)

func splice(tables ...[]byte) ([]byte, error) {
	var out bytes.Buffer
	s := codec.NewSplicer(&out)
	for _, table := range tables {
		if err := s.Add(io.NewSectionReader(bytes.NewReader(table), 0, int64(len(table)))); err != nil {
			return nil, err
		}
	}
	err := s.Close()
	return out.Bytes(), err
}

func TestSplicedTablesReadAsOne(t *testing.T) {
	want := rows(20_000)
	whole := encode(t, want, 999)
	data, err := splice(encode(t, want[:0], 1), encode(t, want[:5], 9), encode(t, want[5:5], 9), encode(t, want[5:19_000], 999), encode(t, want[19_000:], 9))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := decode[row](t, data); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %d rows, or other ones (error: %v)", len(got), err)
	}
	var spliced, direct strings.Builder
	err = errors.Join(codec.WriteCSV(t.Context(), &spliced, bytes.NewReader(data)), codec.WriteCSV(t.Context(), &direct, bytes.NewReader(whole)))
	if err != nil || spliced.String() != direct.String() {
		t.Errorf("the CSV differs (error: %v)", err)
	}
	if alone, err := splice(whole); err != nil || !bytes.Equal(alone, whole) {
		t.Errorf("a table by itself changed (error: %v)", err)
	}
	if _, err := splice(whole, encode(t, []place{{1}}, 1)); !errors.Is(err, codec.ErrUnreadable) {
		t.Errorf("other columns were accepted (error: %v)", err)
	}
}
