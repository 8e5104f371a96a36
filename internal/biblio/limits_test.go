package biblio

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// endless repeats a text for ever and counts the bytes taken.
type endless struct {
	text  string
	taken int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.text[(e.taken+i)%len(e.text)]
	}
	e.taken += len(p)
	return len(p), nil
}

func wantTooLong(t *testing.T, err error) {
	t.Helper()
	if fault, ok := errors.AsType[*Error](err); !ok || !strings.Contains(fault.Error(), "input.max_record_bytes") {
		t.Errorf("got %v, want an error naming the limit", err)
	}
}

func TestOverLongRecordIsRefusedEarly(t *testing.T) {
	const limit = 100_000
	for _, c := range []struct {
		format       Format
		start, again string
	}{
		{BibTeX, "@misc{a, title={", "x\n"}, {BibTeX, "@misc{a, title=", "{"}, {BibTeX, "", "x"},
		{RIS, "TY  - JOUR\n", "AU  - x\n"}, {RIS, "", "x"}, {WoS, "PT J\nTI x\n", "   x\n"},
		{DBLP, "<dblp><article>", "<i>"}, {DBLP, `<dblp><article key="`, "x"}, {DBLP, "<!DOCTYPE dblp [", "<!ENTITY a 'b'>"},
	} {
		tail := &endless{text: c.again}
		_, err := collect(io.MultiReader(strings.NewReader(c.start), tail), c.format, limit)
		wantTooLong(t, err)
		if tail.taken > 2*limit {
			t.Errorf("%+v: took %d bytes", c, tail.taken)
		}
	}
}

func TestLimitAppliesToEachRecordAlone(t *testing.T) {
	for f, text := range samples {
		got, err := collect(strings.NewReader(strings.Repeat(text, 50)), f, 300)
		if err != nil || len(got) != 100 {
			t.Errorf("%s: %d records, %v", f, len(got), err)
		}
	}
}

func TestMacrosDoNotExpandWithoutBound(t *testing.T) {
	doubling := `@string{a = "xx"}` + strings.Repeat("@string{a = a # a}\n", 60)
	reused := `@string{a = "` + strings.Repeat("x", 50_000) + `"}` + strings.Repeat("@misc{k, note = a}\n", 1000)
	for _, text := range []string{doubling, reused} {
		_, err := collect(strings.NewReader(text), BibTeX, 100_000)
		wantTooLong(t, err)
	}
}

func TestXMLEntitiesAreNeitherLoadedNorExpanded(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("an outside entity was fetched") }))
	defer server.Close()
	path := filepath.Join(t.TempDir(), "outside.txt")
	if err := os.WriteFile(path, []byte("outside"), 0o600); err != nil {
		t.Fatal(err)
	}
	text := fmt.Sprintf(`<!DOCTYPE dblp SYSTEM "%s/dblp.dtd" [<!ENTITY web SYSTEM "%[1]s"><!ENTITY file SYSTEM "file://%s">
<!ENTITY e0 "xxxx"><!ENTITY e1 "&e0;&e0;&e0;"><!ENTITY e2 "&e1;&e1;&e2;">]>
<dblp><www key="k"><title>&web; &file; &e2; é</title></www></dblp>`, server.URL, path)
	equal(t, "records", mustRead(t, text, DBLP), []Record{{Line: 3, ID: "k", Title: "&web; &file; &e2; é"}})
}
