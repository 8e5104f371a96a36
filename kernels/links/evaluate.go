package links

import "context"

// methods is the order of every list of lists in this package.
var methods = []Method{Sociability, CommonNeighbours, AdamicAdar, Jaccard, PreferentialAttachment, Combination}

// evaluate scores the lists made for the nodes of trained against all that was
// seen since.
func (r *Result) evaluate(ctx context.Context, trained roster, lists [][]scored, seen *record, workers int) error {
	since := seen.membershipsOf(trained.ids)
	before, err := newCliques(trained.memberships).countPairs(ctx, workers)
	if err != nil {
		return err
	}
	after, err := newCliques(since).countPairs(ctx, workers)
	if err != nil {
		return err
	}
	n := int64(len(trained.ids))
	r.Candidates, r.Positives = n*(n-1)/2-before, after-before
	for m, list := range lists {
		p := Predictor{Method: methods[m], Evaluated: trained.named(list)}
		for _, s := range list {
			if intersect(since[s.u], since[s.v]) {
				p.Hits++
			}
		}
		if p.HasPrecision = len(list) > 0; p.HasPrecision {
			p.Precision = float64(p.Hits) / float64(len(list))
		}
		if p.HasFactor = p.HasPrecision && r.Positives > 0; p.HasFactor {
			p.Factor = p.Precision * float64(r.Candidates) / float64(r.Positives)
		}
		r.Predictors = append(r.Predictors, p)
	}
	return nil
}

// intersect reports whether two ascending lists share an item.
func intersect(a, b []int32) bool {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			return true
		}
	}
	return false
}
