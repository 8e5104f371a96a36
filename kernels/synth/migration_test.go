package synth_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/shoalgraph/shoal/kernels/partition"
	"github.com/shoalgraph/shoal/kernels/synth"
)

func migrationDays(m synth.Migration, count int) (days []synth.Day) {
	for _, day := range m.Days(count) {
		days = append(days, day)
	}
	return days
}

func TestMigrationHasTheStatedDegrees(t *testing.T) {
	const runs = 50
	var degree, outside float64
	for seed := range uint64(runs) {
		day := migrationDays(synth.FacetNetBenchmark(5, seed), 1)[0]
		for _, e := range day.Edges {
			degree += 2.0 / (128 * runs)
			if day.Groups[e.U] != day.Groups[e.V] {
				outside += 2.0 / (128 * runs)
			}
		}
	}
	if math.Abs(degree-16) > 0.2 || math.Abs(outside-5) > 0.15 {
		t.Errorf("mean degree %.2f with %.2f outside, want 16 and 5", degree, outside)
	}
}

func TestMigrationMovesThreeMembersOfEachGroup(t *testing.T) {
	days := migrationDays(synth.FacetNetBenchmark(3, 1), 10)
	for step, day := range days[1:] {
		groups := days[step].Groups.Members()
		for _, members := range groups {
			var next []int32
			for _, u := range members {
				next = append(next, day.Groups[u])
			}
			if left := len(members) - partition.FromLabels(next).Sizes()[0]; left != 3 || len(groups) != 4 {
				t.Errorf("step %d: %d left one of %d groups", step+1, left, len(groups))
			}
		}
	}
}

func TestMigrationExtendsAShorterRun(t *testing.T) {
	m := synth.FacetNetBenchmark(3, 1)
	if !reflect.DeepEqual(migrationDays(m, 5)[:3], migrationDays(m, 3)) {
		t.Error("five steps do not start with the three of a shorter run")
	}
	if days := migrationDays(synth.Migration{}, 3); days != nil {
		t.Errorf("no groups gave %v", days)
	}
}
