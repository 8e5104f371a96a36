package correlation

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// score is a subject's standard score in one variable.
type score struct {
	variable int
	value    float64
}

// standardise returns each subject's scores, and a Result that lacks only its graph.
func standardise(ctx context.Context, measurements []Measurement) (Result, [][]score, error) {
	columns, ids := map[string][]Measurement{}, map[string]int{}
	for _, m := range measurements {
		if math.IsNaN(m.Value) || math.IsInf(m.Value, 0) {
			return Result{}, nil, graph.Invalid("subject %q has the value %v for %q", m.Subject, m.Value, m.Variable)
		}
		columns[m.Variable] = append(columns[m.Variable], m)
		ids[m.Subject] = 0
	}
	var result Result
	result.Snapshot.Names = slices.Sorted(maps.Keys(ids))
	for u, name := range result.Snapshot.Names {
		ids[name] = u
	}
	profiles := make([][]score, len(ids))
	for _, variable := range slices.Sorted(maps.Keys(columns)) {
		if err := ctx.Err(); err != nil {
			return Result{}, nil, err
		}
		subjects, values := average(columns[variable])
		result.Repeats += len(columns[variable]) - len(values)
		if !toScores(values) {
			result.Constant = append(result.Constant, variable)
			continue
		}
		for i, subject := range subjects {
			u := ids[subject]
			profiles[u] = append(profiles[u], score{len(result.Variables), values[i]})
		}
		result.Variables = append(result.Variables, variable)
	}
	for _, profile := range profiles {
		if len(profile) < MinShared {
			result.Sparse++
		}
	}
	return result, profiles, nil
}

// average gives each subject's mean in one variable. It sorts column first,
// because a sum of floats depends on its order.
func average(column []Measurement) (subjects []string, means []float64) {
	slices.SortFunc(column, func(a, b Measurement) int {
		return cmp.Or(cmp.Compare(a.Subject, b.Subject), cmp.Compare(a.Value, b.Value))
	})
	var count float64
	for i, m := range column {
		if i == 0 || m.Subject != column[i-1].Subject {
			subjects, means, count = append(subjects, m.Subject), append(means, 0), 0
		}
		count++
		mean := &means[len(means)-1]
		*mean += m.Value/count - *mean/count
	}
	return subjects, means
}

// toScores standardises values in place, and reports whether they vary by more than rounding.
func toScores(values []float64) bool {
	largest := floats.Norm(values, math.Inf(1))
	if len(values) < 2 || largest == 0 {
		return false
	}
	for i := range values {
		values[i] /= largest // so that no square overflows
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	if !(deviation > 1e-14) {
		return false
	}
	for i := range values {
		values[i] = (values[i] - mean) / deviation
	}
	return true
}
