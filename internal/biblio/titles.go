package biblio

import (
	"slices"
)

// similarTitles reports whether most words of the shorter title are in the other.
func similarTitles(a, b string) bool {
	x, y := foldedWords(a), foldedWords(b)
	if len(x) > len(y) {
		x, y = y, x
	}
	slices.Sort(y)
	shared := 0
	for _, word := range x {
		if _, found := slices.BinarySearch(y, word); found {
			shared++
		}
	}
	return 4*shared >= 3*len(x)
}

var frontMatterWords = wordSet(`a the to from of for and in on editor editors editorial editorials eic eics chief
	guest note notes message letter letters preface foreword introduction welcome chair chairs general program
	special issue section news new products tools book review reviews reply response comment comments erratum
	correction corrigendum obituary discussion index contents front back matter cover keynote untitled`)

// isFrontMatter reports whether a title is of the kind that recurs in every issue.
func isFrontMatter(title string) bool {
	return !slices.ContainsFunc(foldedWords(title), func(word string) bool { return !frontMatterWords[word] })
}

// isDistinctive reports whether two papers are unlikely to share a title by chance.
func isDistinctive(title string) bool {
	return len(fold(title)) >= 20 && !isFrontMatter(title)
}
