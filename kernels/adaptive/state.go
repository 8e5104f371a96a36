package adaptive

import (
	"math"
	"slices"

	"github.com/shoalgraph/shoal/kernels/graph"
)

// State is all that one step hands to the next. Faint edges are dropped, and
// nodes go with their last edge, so it does not grow with the length of a chain.
type State struct {
	Names  []string     // distinct and ascending
	Edges  []graph.Edge // H_t, between positions in Names
	Scores []Score      // one for each β that is tried, ascending
}

func (s *State) validate() error {
	if !graph.Ascending(s.Names) {
		return graph.Invalid("the state's names must be distinct and ascending")
	}
	sound := func(score Score, beta float64) bool {
		return score.Beta == beta && min(score.Hidden, score.Inside, score.Expected) >= 0 &&
			!math.IsInf(score.Hidden+score.Inside+score.Expected, 0)
	}
	if !slices.EqualFunc(s.Scores, betas[:], sound) {
		return graph.Invalid("the state needs a finite score for each β of %v, in that order", betas)
	}
	return nil
}

// state keeps the pairs that have weight, and their nodes.
func (v overlay) state(weights []float64, scores []Score) State {
	linked := make([]bool, len(v.names))
	for i, p := range v.pairs {
		if weights[i] > 0 {
			linked[p.u], linked[p.v] = true, true
		}
	}
	s := State{Scores: scores}
	at := make([]int32, len(v.names))
	for u, name := range v.names {
		if linked[u] {
			at[u] = int32(len(s.Names))
			s.Names = append(s.Names, name)
		}
	}
	for i, p := range v.pairs {
		if weights[i] > 0 {
			s.Edges = append(s.Edges, graph.Edge{U: at[p.u], V: at[p.v], Weight: weights[i]})
		}
	}
	return s
}
