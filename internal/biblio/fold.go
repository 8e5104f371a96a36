package biblio

import (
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
