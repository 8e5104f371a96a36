package biblio

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/shoalgraph/shoal/schemas"
)

// row is a record with the key of its title.
type row struct {
	*schemas.Paper
	title string
}

// Merge makes one paper of the rows and repeats among one year's records, and
// counts the records that added no paper and no author. Values must be cleaned.
//
// The papers are sorted by time and id, and do not depend on the order of
// records, which is left unchanged. A paper with no id, or with one that another
// paper has too, gets its title or that id followed by a hash of its content.
func Merge(records []schemas.Paper) (papers []schemas.Paper, repeats int) {
	rows := make([]row, len(records))
	teamVenues := map[string]bool{}
	for i := range records {
		rows[i] = row{&records[i], fold(records[i].Title)}
		if len(records[i].Authors) > 1 {
			teamVenues[records[i].Venue] = true
		}
	}
	slices.SortFunc(rows, func(a, b row) int {
		if c := cmp.Or(strings.Compare(a.ID, b.ID), strings.Compare(a.title, b.title)); c != 0 {
			return c
		}
		return comparePapers(a.Paper, b.Paper)
	})
	var drafts []*draft
	for group := range runs(rows, func(a, b row) bool { return a.ID == b.ID && (a.ID != "" || a.title == b.title) }) {
		if group[0].ID != "" {
			drafts = appendByID(drafts, group)
		} else {
			drafts = appendByTitle(drafts, group, teamVenues)
		}
	}
	slices.SortStableFunc(drafts, func(a, b *draft) int { return strings.Compare(a.title, b.title) })
	papers, repeats = make([]schemas.Paper, 0, len(drafts)), len(records)
	for group := range runs(drafts, func(a, b *draft) bool { return a.title == b.title && a.title != "" }) {
		for _, d := range joinRepeats(group) {
			papers, repeats = append(papers, d.paper), repeats-d.used
		}
	}
	assignIDs(papers)
	slices.SortFunc(papers, func(a, b schemas.Paper) int {
		return cmp.Or(cmp.Compare(a.Time, b.Time), strings.Compare(a.ID, b.ID))
	})
	return papers, repeats
}

func comparePapers(a, b *schemas.Paper) int {
	return cmp.Or(cmp.Compare(a.Time, b.Time), strings.Compare(a.Venue, b.Venue), slices.Compare(a.Authors, b.Authors),
		strings.Compare(a.Title, b.Title), slices.Compare(a.Keywords, b.Keywords))
}

// runs yields each stretch of items that are alike with its first.
func runs[T any](items []T, alike func(a, b T) bool) func(func([]T) bool) {
	return func(yield func([]T) bool) {
		for start, end := 0, 0; start < len(items); start = end {
			for end++; end < len(items) && alike(items[start], items[end]); {
				end++
			}
			if !yield(items[start:end:end]) {
				return
			}
		}
	}
}

// appendByID drafts the records that share an id. A DOI names one paper, but
// row numbers and citation keys recur between files, so there titles must agree.
func appendByID(drafts []*draft, group []row) []*draft {
	if len(group) == 1 || scheme(group[0].ID) == doiScheme {
		return append(drafts, newDraft(group))
	}
	var sets [][]row
	for same := range runs(group, func(a, b row) bool { return a.title == b.title }) {
		i := slices.IndexFunc(sets[:min(len(sets), maxCandidates)], func(set []row) bool {
			a, b := set[len(set)-1], same[0]
			return similarTitles(a.Title, b.Title) &&
				(min(len(a.Authors), len(b.Authors)) < 2 || newRoster(a.Authors).shared(newRoster(b.Authors)) > 0)
		})
		if i < 0 {
			sets = append(sets, same)
		} else {
			sets[i] = append(sets[i], same...)
		}
	}
	for _, set := range sets {
		drafts = append(drafts, newDraft(set))
	}
	return drafts
}

// appendByTitle drafts the records that share a title and have no id. Those with
// one author each, at one time and venue, are the rows of one paper. The
// exception is front matter in a venue that lists whole teams in one record.
func appendByTitle(drafts []*draft, group []row, teamVenues map[string]bool) []*draft {
	if len(group) == 1 || group[0].title == "" {
		for i := range group {
			drafts = append(drafts, newDraft(group[i:i+1:i+1]))
		}
		return drafts
	}
	type place struct {
		time  schemas.Time
		venue string
	}
	var pools [][]row
	poolAt := map[place]int{}
	for same := range runs(group, func(a, b row) bool {
		return a.Time == b.Time && a.Venue == b.Venue && slices.Equal(a.Authors, b.Authors)
	}) {
		first := same[0]
		at := place{first.Time, fold(first.Venue)}
		if len(first.Authors) > 1 || teamVenues[first.Venue] && isFrontMatter(first.Title) {
			drafts = append(drafts, newDraft(same))
		} else if i, ok := poolAt[at]; ok {
			pools[i] = append(pools[i], same...)
		} else {
			poolAt[at], pools = len(pools), append(pools, same)
		}
	}
	for _, pool := range pools {
		drafts = append(drafts, newDraft(pool))
	}
	return drafts
}

// draft is a set of records known to be one paper.
type draft struct {
	rows  []row
	title string // the key of the paper's title
	paper schemas.Paper
	used  int // records that gave the paper or one of its authors

	authors roster // filled in only when another draft has the same title
}

func newDraft(rows []row) *draft {
	d := &draft{rows: rows, paper: *rows[0].Paper, title: rows[0].title, used: 1}
	if len(rows) == 1 {
		return d
	}
	p := &d.paper
	p.Keywords = nil
	for _, r := range rows {
		p.Time = max(p.Time, r.Time) // a bare year reads as its first day, so a later time is more exact
		if fuller(r.Title, p.Title) < 0 {
			p.Title, d.title = r.Title, r.title
		}
		if fuller(r.Venue, p.Venue) < 0 {
			p.Venue = r.Venue
		}
		if r.ID != "" && (p.ID == "" || cmp.Or(cmp.Compare(scheme(r.ID), scheme(p.ID)), strings.Compare(r.ID, p.ID)) < 0) {
			p.ID = r.ID
		}
		p.Keywords = append(p.Keywords, r.Keywords...)
	}
	if slices.ContainsFunc(rows, func(r row) bool { return !slices.Equal(r.Keywords, rows[0].Keywords) }) {
		slices.Sort(p.Keywords)
	}
	p.Keywords = distinct(p.Keywords, strings.ToLower)
	p.Authors, d.used = mergeAuthors(rows)
	return d
}

// fuller orders spellings, the best first: mixed case before capitals, then by length.
func fuller(a, b string) int {
	if a == b {
		return 0
	}
	rank := func(text string) int {
		if strings.ContainsFunc(text, unicode.IsLower) {
			return 0
		}
		return 1
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(len(b), len(a)), strings.Compare(a, b))
}

// mergeAuthors takes the longest and most fully spelled list of authors as it
// is, so that nobody appears in two spellings, and adds the one-author rows that
// name somebody else, in alphabetical order.
func mergeAuthors(rows []row) (authors []string, used int) {
	var singles []string
	for _, r := range rows {
		if len(r.Authors) == 1 {
			singles = append(singles, r.Authors[0])
		} else if len(r.Authors) > 1 && compareLists(r.Authors, authors) < 0 {
			authors, used = r.Authors, 1
		}
	}
	if len(singles) == 0 {
		return authors, 1
	}
	slices.SortFunc(singles, func(a, b string) int { return compareLists([]string{a}, []string{b}) })
	listed, added := newRoster(authors), roster{}
	var extra []string
	for _, name := range slices.Compact(singles) {
		if p := parsePerson(name); !listed.has(p) && !added.has(p) {
			added.add(p)
			extra = append(extra, name)
		}
	}
	slices.Sort(extra)
	return slices.Concat(authors, extra), used + len(extra)
}

// compareLists orders lists of authors, the best first: by length, then by names written out.
func compareLists(a, b []string) int {
	letters := func(names []string) (n int) {
		for _, name := range names {
			n += len(name) - 2*strings.Count(name, ".")
		}
		return n
	}
	return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(letters(b), letters(a)), slices.Compare(a, b))
}

// assignIDs makes ids unique. The hash covers the time, so that made-up ids
// differ between years too.
func assignIDs(papers []schemas.Paper) {
	uses := make(map[string]int, len(papers))
	for _, p := range papers {
		uses[p.ID]++
	}
	copies := map[string]int{}
	for i := range papers {
		p := &papers[i]
		if p.ID != "" && uses[p.ID] == 1 {
			continue
		}
		sum := sha256.Sum256(fmt.Appendf(nil, "%d\x00%s\x00%s\x00%s", int64(p.Time), p.Title, p.Venue, strings.Join(p.Authors, "\x00")))
		stem := fmt.Sprintf("%.200s #%x", cmp.Or(p.ID, p.Title, "paper"), sum[:6])
		for p.ID = stem; uses[p.ID] > 0; p.ID = fmt.Sprintf("%s-%d", stem, copies[stem]+1) {
			copies[stem]++
		}
		uses[p.ID]++
	}
}
