package biblio

import (
	"testing"
)

func TestClean(t *testing.T) {
	for text, want := range map[string]string{
		`\v{S}a\c c \'{\i}\H o \l{}a {\o} Stra\ss e \~{\^e} \'\i n`: "Šaç íő ła ø Straße ễ ín",
		`{\em On} $k$-means and $\ell_1$ in {\LaTeX}`:               "On k-means and ℓ_1 in LaTeX",
		`From $5 to $6, or \$7`:                                     "From $5 to $6, or $7",
		"R&D &amp; cut&copy &amp;lt; &notit; &#x41;":                "R&D & cut&copy < &notit; A",
		"H<sub>2</sub>O <i>in situ</i>":                             "H2O in situ",
		"a<b and c>d":                                               "a<b and c>d",
		"e\ufb03\u00adcient\tx²\u200b ":                             "efficient x²",
	} {
		equal(t, text, Clean(text), want)
	}
}

func TestCleanID(t *testing.T) {
	for want, spellings := range map[string][]string{
		"10.1000/a_b": {"10.1000/A_B", "DOI: 10.1000/a_b", "https://doi.org/10.1000%2FA_b", "http://dx.doi.org/10.1000/a\\_b ", "doi.org/10.1000/a_b"},
		"WOS:01":      {"ISI:01"},
		"conf/X/Aa20": {"DBLP:conf/X/Aa20"},
		"007":         {" 007"},
		"":            {"NA"},
	} {
		for _, spelling := range append(spellings, want) {
			equal(t, spelling, CleanID(spelling), want)
		}
	}
}

func TestSplitKeywords(t *testing.T) {
	for cell, want := range map[string][]string{
		"a, b; R&amp;D; A, B;": {"a, b", "R&D"}, "a (b, c), d": {"a (b, c)", "d"}, "a||b": {"a", "b"}, "NA": nil, "['a', 'b, c']": {"a", "b, c"},
	} {
		equal(t, cell, SplitKeywords(cell), want)
	}
}
