package enetclus

import (
	"context"
	"maps"
	"slices"
)

// Profile describes one snapshot's papers, before any clustering.
type Profile struct {
	Lengths     []Length
	Frequencies []RankFrequency
}

// Length counts the papers that have exactly Count attributes of a type: the
// distribution of authors per paper, or of terms per title.
type Length struct {
	Type          Type
	Count, Papers int32
}

// RankFrequency is one step of a rank-frequency curve: the attributes ranked from
// Rank to Rank+Objects-1 each have that many Papers.
type RankFrequency struct {
	Type                  Type
	Rank, Objects, Papers int32
}

// Describe tabulates a snapshot, in the order of Attributes and then of Count or Rank.
func Describe(ctx context.Context, papers []Paper) (Profile, error) {
	c, err := newCorpus(ctx, papers, nil)
	if err != nil {
		return Profile{}, err
	}
	var profile Profile
	degrees := c.degrees()
	for t, name := range Attributes {
		lengths, frequencies := map[int32]int32{}, map[int32]int32{}
		for p := range papers {
			lengths[int32(len(c.linksOf(p, t)))]++
		}
		for _, degree := range degrees[c.bounds[t]:c.bounds[t+1]] {
			frequencies[int32(degree)]++
		}
		for _, count := range slices.Sorted(maps.Keys(lengths)) {
			profile.Lengths = append(profile.Lengths, Length{name, count, lengths[count]})
		}
		rank := int32(1)
		for _, degree := range slices.Backward(slices.Sorted(maps.Keys(frequencies))) {
			profile.Frequencies = append(profile.Frequencies, RankFrequency{name, rank, frequencies[degree], degree})
			rank += frequencies[degree]
		}
	}
	return profile, nil
}
