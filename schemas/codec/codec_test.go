package codec_test

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/shoalgraph/shoal/schemas/codec"
)

type place struct {
	At codec.Time `col:"at"`
}

type row struct {
	N int `col:"n"`
	place
	Name  string   `col:"name"`
	Score *float64 `col:"score"`
	IDs   []int32  `col:"ids"`
	Words []string `col:"words"`
	Done  bool     `col:"done"`
}

func rows(count int) []row {
	var made []row
	for i := range count {
		r := row{N: i, place: place{codec.Time(i*1000 - 7)}, Name: fmt.Sprint("n", i), Done: i%3 == 0}
		if i%2 == 1 {
			r.Score, r.IDs, r.Words = new(float64(i)/8), []int32{int32(i), 2}, []string{"a,b", ""}
		}
		made = append(made, r)
	}
	return made
}

func encode[R any](t testing.TB, table []R, perCall int) []byte {
	t.Helper()
	var out bytes.Buffer
	w := codec.NewWriter[R](&out)
	for part := range slices.Chunk(table, perCall) {
		if err := w.Write(part); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func decode[R any](t testing.TB, data []byte) (table []R, err error) {
	err = codec.Scan(t.Context(), bytes.NewReader(data), func(batch []R) error {
		table = append(table, batch...)
		return nil
	})
	return table, err
}

func TestRowsComeBackAndBytesIgnoreBatching(t *testing.T) {
	for _, count := range []int{0, 1, 16384, 300_000} {
		want := rows(count)
		data := encode(t, want, 1<<20)
		if got, err := decode[row](t, data); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%d rows came back as %d others (error: %v)", count, len(got), err)
		}
		if !bytes.Equal(data, encode(t, want, 777)) {
			t.Errorf("%d rows: the size of calls changed the bytes", count)
		}
	}
}

func TestScanReadsSomeColumns(t *testing.T) {
	type part struct {
		Done bool   `col:"done"`
		Name string `col:"name"`
	}
	got, err := decode[part](t, encode(t, rows(2), 2))
	if want := []part{{true, "n0"}, {false, "n1"}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestDamageNeverGivesAShortTable(t *testing.T) {
	data := encode(t, rows(500), 500)
	refused := 0
	for at := 4; at < 40; at++ {
		damaged := slices.Clone(data)
		damaged[at] ^= 0xff
		got, err := decode[row](t, damaged)
		if errors.Is(err, codec.ErrUnreadable) {
			refused++
		} else if err != nil || len(got) != 500 {
			t.Errorf("byte %d: %d rows, error %v", at, len(got), err)
		}
	}
	if refused == 0 {
		t.Error("no damaged page header was noticed")
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestWriteErrorsKeepTheirType(t *testing.T) {
	w := codec.NewWriter[row](fullDisk{})
	if err := errors.Join(w.Write(rows(3)), w.Close()); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
}

func TestCSV(t *testing.T) {
	table := rows(4)
	table[0].Name, table[1].Name, table[2].Name, table[3].Name = "=1+1", "-5", `@a,"b"`, "-2+3"
	var out strings.Builder
	if err := codec.WriteCSV(t.Context(), &out, bytes.NewReader(encode(t, table, 4))); err != nil {
		t.Fatal(err)
	}
	want := `n,at,name,score,ids,words,done
0,1969-12-31T23:59:59.999999993Z,'=1+1,,[],[],true
1,1970-01-01T00:00:00.000000993Z,-5,0.125,"[1,2]","[""a,b"",""""]",false
2,1970-01-01T00:00:00.000001993Z,"'@a,""b""",,[],[],false
3,1970-01-01T00:00:00.000002993Z,'-2+3,0.375,"[3,2]","[""a,b"",""""]",true
`
	if out.String() != want {
		t.Errorf("got\n%s", out.String())
	}
}

func BenchmarkRoundTrip(b *testing.B) {
	type edge struct {
		U int32   `col:"u"`
		V int32   `col:"v"`
		W float64 `col:"w"`
	}
	for _, count := range []int{10, 1_000_000} {
		table := make([]edge, count)
		for i := range table {
			table[i] = edge{int32(i / 8), int32(i * 7919 % 100_000), 1}
		}
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := decode[edge](b, encode(b, table, count)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
