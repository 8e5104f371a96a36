package terms

import "strings"

// singular undoes a regular English plural. A stemmer would merge more forms,
// but its stems are not words, and terms serve as labels.
func singular(word string) string {
	endsIn := func(endings ...string) bool {
		for _, ending := range endings {
			if strings.HasSuffix(word, ending) {
				return true
			}
		}
		return false
	}
	if len(word) < 4 || !endsIn("s") {
		return word
	}
	if known, ok := irregular[word]; ok {
		return known
	}
	switch {
	case notPlural[word] || endsIn("ss", "us", "is", "ics"):
		return word
	case len(word) > 4 && endsIn("ies"):
		return word[:len(word)-3] + "y"
	case endsIn("sses", "ches", "shes", "xes"):
		return word[:len(word)-2]
	}
	return word[:len(word)-1]
}

var irregular = map[string]string{
	"analyses": "analysis", "axes": "axis", "biases": "bias", "caches": "cache", "cookies": "cookie",
	"crises": "crisis", "diagnoses": "diagnosis", "gases": "gas", "hypotheses": "hypothesis",
	"indices": "index", "lenses": "lens", "matrices": "matrix", "metrics": "metric", "movies": "movie",
	"niches": "niche", "topics": "topic", "vertices": "vertex", "viruses": "virus",
}

var notPlural = set(`aids alias atlas bayes bias canvas chaos cosmos diabetes gibbs herpes lens means measles
	news pancreas rabies sars series species stokes texas`)

// stopWords holds function words and the stock phrases of titles.
var stopWords = set(
	// English
	`about above across after again against all almost along already also although always am among an and
	another any are aren around as at be because been before behind being below beside between beyond both but
	by can cannot could did do does doesn doing don down due during each either else etc even ever every few
	for from further had has have having he her here him his how however if in into is isn it its itself just
	least less ll many may me might more most much must my near neither no non nor not now of off often on once
	one only onto or other our out over own per rather re same shall she should since so some such than that
	the their them themselves then there these they this those though three through throughout thus to too
	toward two under unless until up upon us ve versus very via vs was we well were what when where whether
	which while who whom whose why will with within without would yet you your`,
	// Stock words of titles
	`approach based et al ii iii iv new novel paper study use used using`,
	// German
	`als auf aus bei das dem den der des die durch ein eine einem einer eines für im ist mit nach über und
	unter vom von zu zum zur`,
	// French, Spanish, Portuguese and Italian
	`au aux avec ce ces dans de du en entre est la le les ou par pour que qui sur un une
	como con del desde el las los para por sobre su sus una
	ao com da dos em na nas nos os um uma
	alla che dei degli della delle di gli il nel nella`,
)

func set(lists ...string) map[string]bool {
	words := map[string]bool{}
	for _, word := range strings.Fields(strings.Join(lists, " ")) {
		words[word] = true
	}
	return words
}
