package biblio

import (
	"strings"
	"testing"
)

func TestRISTagsThatAWordProcessorChanged(t *testing.T) {
	var authors []string
	err := Read(t.Context(), strings.NewReader("TY  - JOUR\nAU\u00a0 - Aa, Bb\nAU  – Cc, Dd\nER  - \n"), RIS, 1000, func(r Record) error {
		authors = r.Authors
		return nil
	})
	if got := strings.Join(authors, "/"); err != nil || got != "Bb Aa/Dd Cc" {
		t.Errorf("got %q, %v", got, err)
	}
}
