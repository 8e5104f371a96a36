package cell

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/shoalgraph/shoal/schemas"
)

func TestNumber(t *testing.T) {
	for _, c := range []struct {
		text  string
		comma bool
		want  float64
	}{{"1,234.5", false, 1234.5}, {"1.234,5", true, 1234.5}, {"1\u00a0234", true, 1234}, {"\u22122e-1", false, -0.2}, {".5", false, 0.5}, {"+7.", false, 7}} {
		if got, ok := Number([]byte(c.text), c.comma); !ok || got != c.want {
			t.Errorf("%q gave %v, %v", c.text, got, ok)
		}
	}
	for _, text := range []string{"", "-", ".", "e5", "1e", "1,23", "0,123", "1234,567", "NaN", "Inf", "1e999", "0x10", "1_0"} {
		if got, ok := Number([]byte(text), false); ok {
			t.Errorf("%q gave %v", text, got)
		}
	}
}

var plainNumber = regexp.MustCompile(`^-?\d{1,10}(\.\d{1,9})?([eE][-+]?\d{1,2})?$`)

// FuzzNumber compares floats with strconv, and times with exact fractions.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1289241911.72836", "1.289241911728360001e9", "1700000000.123456789", "-0.000000001", "7258118400", "1e-40", "9e99", "1,234"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, ok := Number([]byte(text), false)
		clock := Clock{Unit: Seconds, Zone: time.UTC}
		at, err := clock.Parse([]byte(text))
		if !plainNumber.MatchString(text) {
			return
		}
		if want, _ := strconv.ParseFloat(text, 64); !ok || got != want {
			t.Fatalf("%q gave %v, want %v", text, got, want)
		}
		exact, _ := new(big.Rat).SetString(text)
		exact.Mul(exact, big.NewRat(1e9, 1))
		want := new(big.Int).Quo(exact.Num(), exact.Denom())
		valid := want.IsInt64() && want.Int64() >= earliest && want.Int64() <= latest
		if valid != (err == nil) || valid && int64(at) != want.Int64() {
			t.Fatalf("%q gave %d, %v; want %v", text, at, err, want)
		}
	})
}

func TestTimes(t *testing.T) {
	zone := schemas.Zone("America/New_York").Location()
	for _, c := range []struct {
		text string
		unit Unit
		want string
		err  error
	}{
		{"1.289241911728360001e9", Seconds, "2010-11-08T18:45:11.728360001Z", nil},
		{"1289241911728.5", Milliseconds, "2010-11-08T18:45:11.7285Z", nil},
		{"-1.5", Days, "1969-12-30T17:00:00Z", nil},
		{"2", Weeks, "1970-01-15T05:00:00Z", nil},
		{"45322.41666667", Spreadsheet, "2024-01-31T15:00:00Z", nil},
		{"202401311000", Digits, "2024-01-31T15:00:00Z", nil},
		{"2024-07-01 12:00", "", "2024-07-01T16:00:00Z", nil},
		{"2024-11-03 01:30 EDT", "", "2024-11-03T05:30:00Z", nil},
		{"2024-11-03 01:30 EST", "", "2024-11-03T06:30:00Z", nil},
		{"2024-01-31T24:00:00+01:00[Europe/Paris]", "", "2024-01-31T23:00:00Z", nil},
		{"31JAN2024:10:00:00", "", "2024-01-31T15:00:00Z", nil},
		{"Mon, 14 May 2001 16:39:00 -0700 (PDT)", "", "2001-05-14T23:39:00Z", nil},
		{"2024-01-31 10:00 PST", "", "", ErrZone},
		{"01/02/2024", "", "", ErrOrder},
		{"2023-02-29", "", "", ErrNoDate},
		{"2024-01-31 10:61", "", "", ErrNoDate},
		{"1699-12-31", "", "", ErrRange},
		{"2200", Years, "", ErrRange},
		{"1e19", Nanoseconds, "", ErrRange},
		{"5", "", "", ErrNumber},
		{"10.0.0.1", "", "", ErrNotTime},
		{"10:30", "", "", ErrNotTime},
		{"May", "", "", ErrNotTime},
		{"2024-01-31 junk", "", "", ErrNotTime},
	} {
		clock := Clock{Unit: c.unit, Zone: zone}
		if got, err := clock.Parse([]byte(c.text)); !errors.Is(err, c.err) || err == nil && got.String() != c.want {
			t.Errorf("%q gave %v, %v; want %s, %v", c.text, got, err, c.want, c.err)
		}
	}
}

func TestDatesAgreeWithTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	clock := Clock{Order: MonthFirst, Zone: time.UTC}
	for _, layout := range []string{
		time.RFC3339Nano, time.RFC1123Z, time.RFC822Z, time.RubyDate, time.ANSIC, time.DateTime, time.DateOnly,
		"1/2/2006 3:04:05 PM", "20060102T150405Z0700", "January 2, 2006", "02-Jan-06", "2006/01/02 15:04", "2006-01",
	} {
		for range 300 {
			zone := time.FixedZone("", (random.IntN(48)-24)*1800)
			text := time.Unix(random.Int64N(math.MaxInt32), random.Int64N(1e9)).In(zone).Format(layout)
			want, err := time.Parse(layout, text)
			if got, gotErr := clock.Parse([]byte(text)); errors.Join(err, gotErr) != nil || !got.UTC().Equal(want) {
				t.Fatalf("%q gave %v, %v; want %v, %v", text, got, gotErr, want, err)
			}
		}
	}
}

func FuzzDate(f *testing.F) {
	for _, seed := range []string{"2024-01-31T10:00:00.5+05:30", "1/2/24 3 PM", "Wed Oct 10 20:19:24 +0000 2018", "31.01.2024", "20240131T1000Z"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		clock := Clock{Order: DayFirst, Zone: time.UTC}
		at, err := clock.Parse([]byte(text))
		if err != nil {
			return
		}
		if again, err := clock.Parse([]byte(at.String())); err != nil || again != at {
			t.Fatalf("%q gave %v, which reads back as %v, %v", text, at, again, err)
		}
	})
}
