package biblio

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func checkValues(t *testing.T, values ...string) {
	t.Helper()
	for _, value := range values {
		if !utf8.ValidString(value) || strings.ContainsAny(value, "\r\n") || value != strings.TrimSpace(value) {
			t.Errorf("%q is not clean", value)
		}
	}
}

func fuzzReader(f *testing.F, format Format, seeds ...string) {
	text := samples[format]
	for _, seed := range append(seeds, text, text[:len(text)/2]+text, strings.ReplaceAll(text, "\n", "\r"), "", "\xff\x00") {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		records, err := collect(strings.NewReader(text), format, 2048)
		if _, ok := errors.AsType[*Error](err); err != nil && !ok {
			t.Fatalf("an error of the wrong type: %v", err)
		}
		line := int64(1)
		for _, r := range records {
			if r.Line < line || len(r.Year) != 0 && len(r.Year) != 4 || slices.Contains(r.Authors, "") {
				t.Errorf("unsound record %+v", r)
			}
			line = r.Line
			checkValues(t, slices.Concat([]string{r.ID, r.Title, r.Venue}, r.Authors, r.Keywords)...)
		}
	})
}

func FuzzBibTeX(f *testing.F) {
	fuzzReader(f, BibTeX, `@string{a=a#a}@a(,t="\`, `@a{,author={{}, and \'{} and ,,}}@`)
}

func FuzzRIS(f *testing.F) { fuzzReader(f, RIS, "ER  - TY  - \nAU  - , Jr.\nER") }

func FuzzWoS(f *testing.F) { fuzzReader(f, WoS, "PT\nPT J\nAF .\n   -, -\nER PT") }

func FuzzDBLP(f *testing.F) {
	fuzzReader(f, DBLP, `<<www key=<www/><![CDATA[`, `<?xml version="2"?><data><title>&#0;&x`)
}

func FuzzAuthors(f *testing.F) {
	for _, seed := range []string{"Aa, Bb; Cc D.", "Aa J, Bb AB, et al.", "a::b::600||{c and d}", "Jr., III, PhD", `['\"', "&#10;"]`} {
		f.Add(seed, "Aa Bb")
	}
	f.Fuzz(func(t *testing.T, cell, other string) {
		separator, _ := DetectAuthorSeparator([]string{cell, other})
		records := parsePapers("|T|V|", "|T|V|")
		records[0].Authors, records[1].Authors = SplitAuthors(cell, separator), SplitAuthors(other, ",")
		records[0].Venue, records[1].Venue = Clean(cell), Clean(other)
		checkValues(t, slices.Concat(records[0].Authors, records[1].Authors, SplitKeywords(cell), []string{CleanID(cell)})...)
		mergeShuffled(t, records, 2)
	})
}
