package reach

import (
	"math"
	"slices"
	"testing"
	"time"
)

func TestLengths(t *testing.T) {
	for _, c := range []struct {
		span, resolution time.Duration
		want             []time.Duration
	}{
		{0, 0, []time.Duration{time.Second, 10 * time.Second, time.Minute, 10 * time.Minute}},
		{12 * day, 20 * time.Second, []time.Duration{time.Minute, 10 * time.Minute, time.Hour, 6 * time.Hour, day}},
		{190 * day, 0, []time.Duration{10 * time.Minute, time.Hour, 6 * time.Hour, day, 7 * day, 30 * day}},
		{41 * year, year, []time.Duration{year, 2 * year, 5 * year, 10 * year}},
	} {
		if got := Lengths(int64(c.span), int64(c.resolution)); !slices.Equal(got, c.want) {
			t.Errorf("span %v: got %v, want %v", c.span, got, c.want)
		}
	}
}

func TestDoublingALogAddsAtMostOneLength(t *testing.T) {
	for span := int64(1); span < math.MaxInt64/2; span *= 2 {
		before, after := Lengths(span, 0), Lengths(2*span, 0)
		added := slices.DeleteFunc(slices.Clone(after), func(d time.Duration) bool { return slices.Contains(before, d) })
		if len(after) < 4 || len(after) > 6 || len(added) > 1 {
			t.Errorf("span %d: %v became %v", span, before, after)
		}
	}
}
