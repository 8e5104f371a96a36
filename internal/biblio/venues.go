package biblio

import (
	"slices"
	"strings"
)

var venueFillers = wordSet("the of on and in for proceedings proc")

// maxVenueBytes bounds the work of comparing two venues.
const maxVenueBytes = 400

// similarVenues reports whether one venue is missing or abbreviates the other.
// With everyWord, the abbreviation may leave out only fillers and years.
func similarVenues(a, b string, everyWord bool) bool {
	if a == "" || b == "" || strings.EqualFold(a, b) {
		return true
	}
	if max(len(a), len(b)) > maxVenueBytes {
		return false
	}
	x, y := foldedWords(a), foldedWords(b)
	return abbreviates(x, y, everyWord) || abbreviates(y, x, everyWord)
}

func isVenueFiller(word string) bool {
	return venueFillers[word] || len(word) == 4 && strings.Trim(word, digits) == ""
}

// abbreviates reports whether the letters of short are the beginnings of words
// of long, in order. A number must be whole.
func abbreviates(short, long []string, everyWord bool) bool {
	letters := strings.Join(slices.DeleteFunc(slices.Clone(short), isVenueFiller), "")
	reached := make([]bool, len(letters)+1) // whether the words so far can spell that many letters
	reached[0] = true
	for _, word := range long {
		optional := !everyWord || isVenueFiller(word)
		for at := len(letters); at >= 0; at-- {
			if !reached[at] {
				continue
			}
			reached[at] = optional
			for n := 0; n < len(word) && at+n < len(letters) && letters[at+n] == word[n]; n++ {
				if n+1 == len(word) || word[n+1] > '9' {
					reached[at+n+1] = true
				}
			}
		}
	}
	return reached[len(letters)]
}
