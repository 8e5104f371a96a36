package biblio

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	placeholders = wordSet(`noauthornameavailable noauthoridavailable noauthorslisted noauthorlisted noauthor noauthors
		anonymous anon unknown unknownauthor others etal`)
	organisationWords = wordSet(`consortium collaboration collaborators group team committee society association
		organization organisation institute university council investigators network project initiative agency
		department centre centers ministry foundation commission laboratory inc ltd gmbh for of`)
	degrees   = wordSet("Ph.D. Ph.D PhD M.Sc. MSc MPH")
	particles = wordSet("van von der den de del della di da das do dos du la le ten ter el al bin ben zu")
	suffixes  = map[string]string{"Jr": "Jr.", "Jr.": "Jr.", "jr.": "Jr.", "Sr": "Sr.", "Sr.": "Sr.", "II": "II", "III": "III", "IV": "IV", "2nd": "II", "3rd": "III"}
	// shortSurnames are often written in capitals, and then look like two initials.
	shortSurnames = wordSet("AN DU FU GE GU HE HO HU JI KE KO LE LI LO LU MA NG NI OH QI QU SU WU XU YE YI YU")

	// annotation matches what follows a name: a Scopus id, an ORCID or "et al."
	annotation    = regexp.MustCompile(`(\s*[(\[](\d{6,}|(https://orcid.org/)?(\d{4}-){3}\d{3}[\dX])[)\]]|,? et\.? al\.?)$`)
	joinedInitial = regexp.MustCompile(`((?:^|[ .])\p{Lu}\.)(\p{Lu}\p{Ll})`)
	punctuation   = strings.NewReplacer("’", "'", "‘", "'", "ʼ", "'", "‐", "-", "‑", "-", "–", "-")
)

// cleanNames spells each of a paper's authors as "Given I. Surname Suffix",
// and drops placeholders and repeats.
func cleanNames(written []string) []string {
	type entry struct {
		text      string
		corporate bool
	}
	entries := make([]entry, 0, len(written))
	people, trailing, certain := 0, 0, false
	for _, raw := range written {
		raw = strings.TrimSpace(raw)
		text := plainName(raw)
		if isBlank(text) || placeholders[fold(text)] {
			continue
		}
		e := entry{text, unbrace(raw) != raw && !strings.Contains(text, ",") || isOrganisation(text)}
		entries = append(entries, e)
		if !e.corporate {
			people++
			if initials := trailingInitials(text); initials != "" {
				trailing++
				certain = certain || surelyInitials(initials)
			}
		}
	}
	var names []string
	for _, e := range entries {
		if !e.corporate {
			e.text = personalName(e.text, certain && 2*trailing > people)
		}
		if e.text != "" {
			names = append(names, e.text)
		}
	}
	return distinct(names, func(name string) string { return name })
}

// plainName decodes a name, but leaves markup in it as text.
func plainName(raw string) string {
	text := punctuation.Replace(normalise(decodeLaTeX(decodeEntities(raw))))
	if strings.ContainsAny(text, ")]") || strings.Contains(text, " al") {
		text = annotation.ReplaceAllString(text, "")
	}
	if strings.Contains(text, ".") {
		text = joinedInitial.ReplaceAllString(text, "$1 $2")
	}
	return strings.Trim(text, ", ")
}

func isOrganisation(name string) bool {
	if !strings.Contains(name, " ") {
		return false
	}
	for word := range strings.FieldsSeq(name) {
		if organisationWords[strings.ToLower(strings.Trim(word, ".,"))] && !isInitials(word) {
			return true
		}
	}
	return false
}

// personalName puts a name in order. initialsLast says that the list it comes
// from is written like "Surname AB".
func personalName(text string, initialsLast bool) string {
	parts, suffix := nameParts(text)
	var given, surname []string
	switch {
	case len(parts) == 0 || len(parts) > 2 || strings.ContainsAny(text, `<>=@"`):
		return text
	case len(parts) == 2:
		surname, given = parts[0], parts[1]
	default:
		words := parts[0]
		if len(words) == 1 || strings.ContainsAny(text, "0123456789") && suffix == "" {
			return text
		}
		given, surname = words[:len(words)-1], words[len(words)-1:]
		if n := countTrailingInitials(words); n > 0 && (initialsLast || strings.HasSuffix(words[len(words)-1], ".")) {
			surname, given = words[:len(words)-n], words[len(words)-n:]
			return spell(given, surname, suffix, true)
		}
	}
	return spell(given, surname, suffix, len(parts) == 2)
}

// nameParts gives the words between a name's commas, without degrees, and its
// suffix wherever that stands.
func nameParts(text string) (parts [][]string, suffix string) {
	// In a name of two words, II and IV are initials.
	hasRoom := len(strings.Fields(strings.ReplaceAll(text, ",", " "))) > 2
	for part := range strings.SplitSeq(text, ",") {
		words := slices.DeleteFunc(strings.Fields(part), func(word string) bool { return degrees[word] })
		if n := len(words); n > 0 && hasRoom && suffixes[words[n-1]] != "" {
			suffix, words = suffixes[words[n-1]], words[:n-1]
		}
		if len(words) > 0 {
			parts = append(parts, words)
		}
	}
	return parts, suffix
}

// spell joins a name's words, with initials dotted and spaced, and the case
// mended where it is all capitals or all lower case.
func spell(given, surname []string, suffix string, inverted bool) string {
	all := strings.Join(given, "") + strings.Join(surname, "")
	uncased := !strings.ContainsFunc(all, unicode.IsUpper)
	shouted := isCapitals(surname[len(surname)-1])
	mend := func(word string) string {
		if isCapitals(word) || uncased && !particles[word] {
			return titleCase(word)
		}
		return word
	}
	var words []string
	for _, word := range given {
		n := utf8.RuneCountInString(word)
		if isInitials(word) && (surelyInitials(word) && !shouted || !hasVowel(word) || n == 1 || strings.Contains(word, ".") ||
			n == 2 && !shouted || inverted && (!shouted || n == 2)) {
			words = append(words, dotInitials(word))
		} else if word = mend(word); isInitials(word) && n <= 2 {
			words = append(words, dotInitials(word))
		} else {
			words = append(words, word)
		}
	}
	for _, word := range surname {
		words = append(words, mend(word))
	}
	return strings.TrimSpace(strings.Join(append(words, suffix), " "))
}

func isCapitals(word string) bool {
	return strings.ContainsFunc(word, unicode.IsUpper) && !strings.ContainsFunc(word, unicode.IsLower)
}

func hasVowel(word string) bool { return strings.ContainsAny(fold(word), "aeiouy") }

// isInitials reports whether a word can be initials: capitals, each dotted or
// at most three in a row.
func isInitials(word string) bool {
	run, letters := 0, 0
	for _, r := range word {
		switch {
		case unicode.IsUpper(r) && run < 3:
			run, letters = run+1, letters+1
		case r == '.':
			run = 0
		case r != '-':
			return false
		}
	}
	return letters > 0
}

// surelyInitials tells initials from a short name in capitals.
func surelyInitials(word string) bool {
	n := utf8.RuneCountInString(word)
	return strings.Contains(word, ".") || !shortSurnames[word] && (n <= 2 || !hasVowel(word))
}

// countTrailingInitials counts the words that end a name like "Surname A. B."
func countTrailingInitials(words []string) int {
	n := 0
	for n < len(words)-1 && isInitials(words[len(words)-1-n]) {
		n++
	}
	if slices.ContainsFunc(words[:len(words)-n], func(word string) bool { return strings.HasSuffix(word, ".") && isInitials(word) }) {
		return 0
	}
	return n
}

// trailingInitials returns the last word of a name like "Surname AB", or nothing.
func trailingInitials(name string) string {
	if parts, _ := nameParts(name); len(parts) == 1 && countTrailingInitials(parts[0]) > 0 {
		return parts[0][len(parts[0])-1]
	}
	return ""
}

// dotInitials writes "AB", "A.B." and "A-B" as "A. B."
func dotInitials(word string) string {
	var letters []string
	for _, r := range word {
		if unicode.IsUpper(r) {
			letters = append(letters, string(r)+".")
		}
	}
	return strings.Join(letters, " ")
}

func titleCase(word string) string {
	starts := true
	return strings.Map(func(r rune) rune {
		upper := starts
		if starts = !unicode.IsLetter(r) && !unicode.IsMark(r); upper {
			return unicode.ToUpper(r)
		}
		return unicode.ToLower(r)
	}, word)
}
