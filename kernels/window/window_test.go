package window_test

import (
	"errors"
	"fmt"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/shoalgraph/shoal/kernels/graph"
	"github.com/shoalgraph/shoal/kernels/kerneltest"
	"github.com/shoalgraph/shoal/kernels/window"
)

func grid(t *testing.T, length, step, zone string) window.Grid {
	t.Helper()
	var l, s window.Length
	location, err := time.LoadLocation(zone)
	if err := errors.Join(err, l.UnmarshalText([]byte(length)), s.UnmarshalText([]byte(step))); err != nil {
		t.Fatal(err)
	}
	g, err := window.NewGrid(l, s, location)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func show(s window.Span) string {
	const layout = "2006-01-02T15:04"
	return time.Unix(0, s.Start).UTC().Format(layout) + " " + time.Unix(0, s.End).UTC().Format(layout)
}

func TestWindowsFollowTheCalendar(t *testing.T) {
	for _, c := range [][4]string{
		{"1w", "UTC", "2024-01-07T23:59:59Z", "2024-01-01T00:00 2024-01-08T00:00"},
		{"1d", "UTC", "1969-12-31T23:00:00Z", "1969-12-31T00:00 1970-01-01T00:00"},
		{"3mo", "UTC", "2024-05-20T00:00:00Z", "2024-04-01T00:00 2024-07-01T00:00"},
		{"10y", "UTC", "1987-05-20T00:00:00Z", "1980-01-01T00:00 1990-01-01T00:00"},
		{"1h", "Asia/Kolkata", "2024-01-01T10:00:00Z", "2024-01-01T09:30 2024-01-01T10:30"},
		{"1d", "Europe/Paris", "2024-03-31T12:00:00Z", "2024-03-30T23:00 2024-03-31T22:00"},
		{"1h", "Europe/Paris", "2024-10-27T01:30:00Z", "2024-10-27T01:00 2024-10-27T02:00"},
		{"1d", "America/Sao_Paulo", "2018-11-04T12:00:00Z", "2018-11-04T03:00 2018-11-05T02:00"},
	} {
		at, err := time.Parse(time.RFC3339, c[2])
		if err != nil {
			t.Fatal(err)
		}
		g := grid(t, c[0], "auto", c[1])
		if k, _ := g.Covering(at.UnixNano(), at.UnixNano()); show(g.Window(k)) != c[3] {
			t.Errorf("%v: got %s", c, show(g.Window(k)))
		}
	}
}

func TestCoveringEqualsASearchOfAllWindows(t *testing.T) {
	rng := kerneltest.Rand(1)
	change := time.Date(2024, 3, 10, 7, 0, 0, 0, time.UTC).UnixNano()
	for _, zone := range []string{"UTC", "America/New_York", "Australia/Lord_Howe"} {
		for _, c := range [][2]string{{"15m", "auto"}, {"2h", "auto"}, {"1d", "6h"}, {"1h", "7m"}, {"1w", "1d"}, {"1y", "1mo"}, {"1mo", "1w"}} {
			g := grid(t, c[0], c[1], zone)
			for range 100 {
				at := change + int64(rng.IntN(400)-200)*int64(15*time.Minute)*[]int64{1, 500}[rng.IntN(2)] - int64(rng.IntN(2))
				lo, hi := g.Covering(at, at)
				for k := lo - 20; k <= hi+20; k++ {
					if w := g.Window(k); (w.Start <= at && at < w.End) != (lo <= k && k <= hi) || lo > hi {
						t.Fatalf("%v in %s: %v is given windows %d to %d, but window %d is %s", c, zone, time.Unix(0, at).UTC(), lo, hi, k, show(w))
					}
				}
			}
		}
	}
}

func TestLengths(t *testing.T) {
	for text, want := range map[string]string{"15m": "15m", "24h": "1d", "12mo": "1y", "1.5h": "90m", "600": "10m", "2 Weeks": "2w"} {
		if l, err := window.ParseLength(text); err != nil || l.String() != want {
			t.Errorf("%s is read as %v, %v", text, l, err)
		}
	}
	for _, text := range []string{"", "0d", "-1h", "1M", "1.5mo", "51y", "3 furlongs", "0.1ns"} {
		if _, err := window.ParseLength(text); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func ExampleGrid_Folded() {
	hours, _ := window.NewGrid(window.Length{Clock: time.Hour}, window.Length{}, time.UTC)
	tuesday := time.Date(2024, 6, 4, 8, 30, 0, 0, time.UTC).UnixNano()
	k, _ := hours.Covering(tuesday, tuesday)
	fmt.Println(time.Unix(0, hours.Folded(k, 7*24*time.Hour).Start).UTC().Format("Monday 15:04"))
	// Output: Tuesday 08:00
}
