package biblio

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/shoalgraph/shoal/schemas"
)

// parsePapers reads lines of "id|title|venue|authors".
func parsePapers(lines ...string) (papers []schemas.Paper) {
	for _, line := range lines {
		f := strings.Split(strings.ReplaceAll(line, "LONG", "Finding groups in changing networks"), "|")
		papers = append(papers, schemas.Paper{ID: f[0], Title: f[1], Venue: f[2], Authors: SplitAuthors(f[3], ";")})
	}
	return papers
}

// mergeShuffled merges records, checking that their order does not matter and that ids are unique.
func mergeShuffled(t *testing.T, records []schemas.Paper, rounds int) ([]schemas.Paper, int) {
	t.Helper()
	papers, repeats := Merge(records)
	random := rand.New(rand.NewPCG(1, 2))
	for range rounds {
		shuffled := slices.Clone(records)
		random.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
		again, repeatsAgain := Merge(shuffled)
		equal(t, "shuffled", again, papers)
		equal(t, "repeats when shuffled", repeatsAgain, repeats)
	}
	ids := map[string]bool{"": true}
	for _, p := range papers {
		if ids[p.ID] {
			t.Errorf("the id %q is empty or used twice", p.ID)
		}
		ids[p.ID] = true
	}
	return papers, repeats
}

func TestMerge(t *testing.T) {
	const ab, ac = "Aa Xx;Bb Yy", "Aa Xx;Cc Zz"
	for name, c := range map[string]struct {
		records []string
		authors []string // of each paper, sorted
		repeats int
	}{
		"rows":                  {[]string{"|T|V|Bb Yy", "|T|V|Aa Xx", "|t.|V|Aa Xx", "|T|V|"}, []string{ab}, 2},
		"rows with an id":       {[]string{"1|T|V|Bb Yy", "1|||Aa Xx"}, []string{ab}, 0},
		"rows of a preface":     {[]string{"|Preface|V|Bb Yy", "|Preface|V|Aa Xx"}, []string{ab}, 0},
		"rows of namesakes":     {[]string{"|T|V|Yi Xx", "|T|V|Ying Xx", "|T|V|Yi-Li Xx"}, []string{"Yi Xx;Yi-Li Xx;Ying Xx"}, 0},
		"rows and a list":       {[]string{"|LONG|V|B. Yy", "|LONG|V|A. Xx", "1|LONG|V|" + ab}, []string{ab}, 2},
		"a list keeps order":    {[]string{"|T|V|Bb Yy;Aa Xx", "|T|V|Bb Yy;Aa Xx"}, []string{"Bb Yy;Aa Xx"}, 1},
		"one DOI":               {[]string{"10.1000/a|T|V|Xx A.;Yy B.", "10.1000/a|Translated|W|" + ab}, []string{ab}, 1},
		"one DOI, sole author":  {[]string{"10.1000/a|T|V|Mueller A.", "10.1000/a|T|V|Aa Müller"}, []string{"Aa Müller"}, 1},
		"two services":          {[]string{"WOS:1|DEEP SETS|J TEST RES|Xx, A;Yy, B", "conf/a|Deep sets.|Journal of Test Research|" + ab}, []string{ab}, 1},
		"two services, no ids":  {[]string{"|LONG|Meeting|Xx, A;Yy, B", "|LONG.|Lecture Notes|" + ab}, []string{ab}, 1},
		"two citation keys":     {[]string{"xx2020finding|LONG|V|" + ab, "Xx_2020|LONG|V|" + ab}, []string{ab}, 1},
		"a shortened list":      {[]string{"|LONG|V|Xx A.;et al.", "|LONG|V|" + ab}, []string{ab}, 1},
		"ids differ":            {[]string{"1|LONG|V|" + ab, "2|LONG|V|" + ab}, []string{ab, ab}, 0},
		"no bridge between ids": {[]string{"10.1000/a|LONG|V|" + ab, "10.1000/b|LONG|V|" + ab, "|LONG|V|" + ab}, []string{ab, ab}, 1},
		"venues differ":         {[]string{"|LONG|ICML|" + ab, "|LONG|ICLR|" + ab}, []string{ab, ab}, 0},
		"rows, venues differ":   {[]string{"|LONG|ICML|Aa Xx", "|LONG|ICML|Bb Yy", "|LONG|ICLR|Aa Xx", "|LONG|ICLR|Cc Zz"}, []string{ab, ac}, 0},
		"numbered venues":       {[]string{"|Preface|V 1|Aa Xx", "|Preface|V 12|Aa Xx"}, []string{"Aa Xx", "Aa Xx"}, 0},
		"lettered venues":       {[]string{"|Preface|Journal A|Aa Xx", "|Preface|Journal B|Aa Xx"}, []string{"Aa Xx", "Aa Xx"}, 0},
		"a venue in another":    {[]string{"|Preface|Tests|Aa Xx", "|Preface|Tests and Trials|Aa Xx"}, []string{"Aa Xx", "Aa Xx"}, 0},
		"teams differ":          {[]string{"|Preface|V|" + ab, "|Preface|V|" + ac}, []string{ab, ac}, 0},
		"editors differ":        {[]string{"|Editorial|V|Aa Xx", "|Editorial|V|Bb Yy", "|T|V|" + ab}, []string{"Aa Xx", ab, "Bb Yy"}, 0},
		"a reused row number":   {[]string{"1|Graphs|V|" + ab, "1|Trees|V|" + ac}, []string{ab, ac}, 0},
		"reused, titles close":  {[]string{"1|LONG 1|V|" + ab, "1|LONG 2|V|Cc Zz;Dd Ww"}, []string{ab, "Cc Zz;Dd Ww"}, 0},
		"no title and no id":    {[]string{"||V|Aa Xx", "||V|Bb Yy", "||V|Bb Yy"}, []string{"Aa Xx", "Bb Yy", "Bb Yy"}, 0},
		"no authors":            {[]string{"|T|V|", "|T|V|", "|U|V|"}, []string{"", ""}, 1},
		"nothing":               {nil, nil, 0},
	} {
		papers, repeats := mergeShuffled(t, parsePapers(c.records...), 10)
		var authors []string
		for _, p := range papers {
			authors = append(authors, strings.Join(p.Authors, ";"))
		}
		slices.Sort(authors)
		equal(t, name, authors, c.authors)
		equal(t, name+": repeats", repeats, c.repeats)
	}
}

func TestMergeKeepsTheBestOfEachField(t *testing.T) {
	records := parsePapers("WOS:1|DEEP SETS|TEST LETTERS|Xx, A", "10.1000/a|Deep sets|Test Lett.|Aa Xx")
	records[0].Keywords, records[1].Keywords, records[0].Time = []string{"b", "a"}, []string{"c", "a"}, 5
	papers, _ := Merge(records)
	equal(t, "papers", papers, []schemas.Paper{{
		ID: "10.1000/a", Time: 5, Title: "Deep sets", Venue: "Test Lett.", Authors: []string{"Aa Xx"}, Keywords: []string{"a", "b", "c"}}})
	equal(t, "the input", records[0].Keywords, []string{"b", "a"})
}

// plantedExports writes n papers by one service and, for every other paper, again by a second.
func plantedExports(n int, title func(i int) string) (truth, records []schemas.Paper) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range n {
		p := schemas.Paper{ID: fmt.Sprintf("10.1000/%07d", i), Title: title(i), Venue: "Journal of Tests"}
		other := schemas.Paper{Title: strings.ToUpper(p.Title), Venue: "J TESTS"}
		for range 2 + random.IntN(4) {
			surname := fmt.Sprint("Surname", random.IntN(100*n))
			p.Authors, other.Authors = append(p.Authors, "Given "+surname), append(other.Authors, "G. "+surname)
		}
		if truth, records = append(truth, p), append(records, p); i%2 == 0 {
			records = append(records, other)
		}
	}
	return truth, records
}

var plantedTitles = map[string]func(int) string{
	"distinct titles": func(i int) string { return fmt.Sprint("Finding groups in changing networks, part ", i) },
	"one title":       func(int) string { return "Preface" },
}

func TestMergeRecoversPlantedPapers(t *testing.T) {
	for name, title := range plantedTitles {
		truth, records := plantedExports(500, title)
		papers, repeats := mergeShuffled(t, records, 2)
		equal(t, name, papers, truth)
		equal(t, name+": repeats", repeats, 250)
	}
}

func BenchmarkMerge100000(b *testing.B) {
	for name, title := range plantedTitles {
		_, records := plantedExports(66_667, title)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Merge(records)
			}
		})
	}
}
