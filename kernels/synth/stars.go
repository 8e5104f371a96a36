package synth

import (
	"iter"
	"math"
	"math/rand/v2"
	"strconv"
)

// Stars describes a bibliography planted on a tree of fields. Authors, venues and
// terms are dealt evenly to the leaves, and within a leaf a few are far more popular
// than the rest. A type whose number is 0 is left out.
type Stars struct {
	Papers                 int // a year
	Authors, Venues, Terms int // over all years
	Clusters, Levels       int // the fields to a split, and the depth of the tree
	// Mixing is the chance, at each level, that an attribute comes from a field one
	// level wider than the paper's.
	Mixing float64
	Seed   uint64
}

// Star is one planted paper, with 1 to 5 draws of an author and 5 to 9 of a term.
// Terms are single lower-case words, so joined by spaces they make a title.
type Star struct {
	ID      string
	Authors []string
	Venue   string
	Terms   []string
	Leaf    int // its field at the level above is Leaf / Clusters, and so on up
}

// Years yields the papers of the first count years. A longer run starts with the
// years of a shorter one.
func (s Stars) Years(count int) iter.Seq2[int, []Star] {
	return func(yield func(int, []Star) bool) {
		rng := rand.New(rand.NewPCG(s.Seed, 0))
		for year := range count {
			papers := make([]Star, max(s.Papers, 0))
			for i := range papers {
				leaf := rng.IntN(s.leaves())
				papers[i] = Star{
					ID:      "p" + strconv.Itoa(year*s.Papers+i),
					Authors: s.draw(rng, leaf, "a", s.Authors, 1+rng.IntN(5), 2),
					Terms:   s.draw(rng, leaf, "t", s.Terms, 5+rng.IntN(5), 4),
					Leaf:    leaf,
				}
				if s.Venues > 0 {
					papers[i].Venue = s.draw(rng, leaf, "v", s.Venues, 1, 2)[0]
				}
			}
			if !yield(year, papers) {
				return
			}
		}
	}
}

func (s Stars) leaves() int {
	return int(math.Pow(float64(max(s.Clusters, 1)), float64(max(s.Levels, 0))))
}

// draw picks names out of total for a paper of one leaf. A higher skew favours the popular more.
func (s Stars) draw(rng *rand.Rand, leaf int, prefix string, total, count int, skew float64) (names []string) {
	if total <= 0 {
		return nil
	}
	leaves := s.leaves()
	for range count {
		span := 1
		for span < leaves && rng.Float64() < s.Mixing {
			span *= s.Clusters
		}
		home := leaf/span*span + rng.IntN(span)
		popularity := int(math.Pow(rng.Float64(), skew) * float64(max(total/leaves, 1)))
		names = append(names, prefix+strconv.Itoa(popularity*leaves+home))
	}
	return names
}
