package terms_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/shoalgraph/shoal/kernels/terms"
)

func TestExtract(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "",
		"On the Use of a New Approach":          "",
		"Graphs, graph and GRAPHS.":             "graph",
		"Queries, classes, meshes, boxes, ties": "box class mesh query tie",
		"Time series analyses of bias in virus genetics": "analysis bias genetics series time virus",
		"3D real-time rendering (2019), part 2":          "3d part real rendering time",
		"Parkinson’s disease":                            "disease parkinson",
		"Schro\u0308dinger Schrödinger":                  "schrödinger",
		"E\ufb03cient ＧＰＵ visual\u00adization":           "efficient gpu visualization",
		"CO<sub>2</sub> &amp; <i>E. coli</i> if x < y":   "co2 coli",
		"Über die Theorie der Wärme":                     "theorie wärme",
		"Анализ ДАННЫХ":                                  "анализ данных",
		"हिन्दी भाषा":                                    "भाषा हिन्दी",
		"社会网络":                                           "会网 社会 网络",
		"データの可視化":                                        "データ 可視 視化",
		"bad\xffbyte " + strings.Repeat("acgt", 20):      "bad byte",
	} {
		if got := strings.Join(terms.Extract(text), " "); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func FuzzExtract(f *testing.F) {
	f.Add("Évolution des réseaux", "社会<i>网络</i>\xff")
	f.Fuzz(func(t *testing.T, a, b string) {
		got := terms.Extract(a, b)
		if !slices.Equal(got, terms.Extract(b, a, b)) {
			t.Error("the order or repetition of texts changed the terms")
		}
		for _, term := range got {
			if term == "" || !utf8.ValidString(term) || strings.Contains(term, " ") {
				t.Errorf("bad term %q", term)
			}
		}
	})
}

func ExampleExtract() {
	fmt.Println(terms.Extract("Communities in Evolving Networks", "network analysis; clustering"))
	// Output: [analysis clustering community evolving network]
}
