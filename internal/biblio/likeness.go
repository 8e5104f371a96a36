package biblio

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const digits = "0123456789"

// unaccented spells the letters that Unicode does not decompose.
var unaccented = map[rune]string{'ß': "ss", 'ø': "o", 'ł': "l", 'ı': "i", 'đ': "d", 'ð': "d", 'æ': "ae", 'œ': "oe", 'þ': "th"}

// fold keeps the letters and digits of text, in lower case and without the
// accents of the Latin, Greek and Cyrillic scripts. "+" and "#" count as letters,
// since they tell names such as C, C++ and C# apart.
func fold(text string) string {
	out := make([]byte, 0, len(text))
	for _, r := range norm.NFKD.String(text) {
		switch r = unicode.ToLower(r); {
		case 'a' <= r && r <= 'z', '0' <= r && r <= '9', r == '+', r == '#':
			out = append(out, byte(r))
		case r < utf8.RuneSelf, 0x300 <= r && r <= 0x36f:
		case unaccented[r] != "":
			out = append(out, unaccented[r]...)
		case unicode.In(r, unicode.L, unicode.N, unicode.M, unicode.So) && r != '®' && r != '©':
			out = utf8.AppendRune(out, r)
		}
	}
	return string(out)
}

// foldedWords splits text at spaces and punctuation, other than apostrophes.
func foldedWords(text string) []string {
	var words []string
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || unicode.IsPunct(r) && r != '\'' && r != '’' }) {
		if word = fold(word); word != "" {
			words = append(words, word)
		}
	}
	return words
}

// person is a cleaned name reduced to what services agree on.
type person struct {
	surname string   // its last word
	given   []string // the words before it
	mark    string   // a suffix, or dblp's number for namesakes
}

// umlauts makes the two usual transcriptions of ä, ö and ü equal.
var umlauts = strings.NewReplacer("ae", "a", "oe", "o", "ue", "u")

func parsePerson(name string) person {
	var p person
	words := strings.Fields(name)
	if n := len(words); n > 2 && (suffixes[words[n-1]] != "" || len(words[n-1]) == 4 && words[n-1][0] == '0') {
		p.mark, words = words[n-1], words[:n-1]
	}
	for i, word := range words {
		if i == len(words)-1 {
			p.given = append(p.given, foldedWords(word)...)
		} else if folded := fold(word); folded != "" && word[0] != '(' {
			p.given = append(p.given, folded)
		}
	}
	if n := len(p.given); n > 0 {
		p.surname, p.given = p.given[n-1], p.given[:n-1]
	} else {
		p.surname = name
	}
	if len(p.surname) > 4 { // Yu and Yue are different names
		p.surname = umlauts.Replace(p.surname)
	}
	return p
}

// resembles reports whether two names with one surname, on one paper, can be one person.
func (p person) resembles(q person) bool {
	a, b := p.given, q.given
	if p.mark != "" && q.mark != "" && p.mark != q.mark {
		return false
	}
	if len(a) == 0 || len(b) == 0 || strings.Join(a, "") == strings.Join(b, "") {
		return (len(a) == 0) == (len(b) == 0)
	}
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(a) > len(b) && len(a[0]) == 1 && len(b[0]) > 1 && a[1] == b[0] { // goes by the middle name
		return true
	}
	return sameGiven(a[0], b[0]) && (len(b) == 1 || slices.ContainsFunc(a[1:], func(word string) bool { return sameGiven(word, b[1]) }))
}

func sameGiven(a, b string) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	return a == b || utf8.RuneCountInString(a) == 1 && strings.HasPrefix(b, a) || len(a) > 4 && a == umlauts.Replace(b)
}

// roster holds the authors of one paper by surname.
type roster map[string][]person

func newRoster(names []string) roster {
	r := roster{}
	for _, name := range names {
		r.add(parsePerson(name))
	}
	return r
}

func (r roster) add(p person) { r[p.surname] = append(r[p.surname], p) }

func (r roster) has(p person) bool {
	namesakes := r[p.surname]
	return slices.ContainsFunc(namesakes[:min(len(namesakes), maxNamesakes)], p.resembles)
}

// maxNamesakes bounds the comparisons for one name.
const maxNamesakes = 256

// shared counts the authors of r who are also in other.
func (r roster) shared(other roster) (n int) {
	for _, namesakes := range r {
		for _, p := range namesakes {
			if other.has(p) {
				n++
			}
		}
	}
	return n
}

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
