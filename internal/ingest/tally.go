package ingest

import (
	"fmt"
	"slices"

	"github.com/shoalgraph/shoal/internal/ingest/fault"
	"github.com/shoalgraph/shoal/schemas"
)

const rejectTextBytes = 500

// flaw is why a row or record is left out.
type flaw struct {
	cause  string
	remedy string // optional
	// ordinary, if set, is a phrase for rows that real exports hold, which never stop a run.
	ordinary string
}

func (f *flaw) Error() string { return f.cause }

func bad(format string, args ...any) *flaw { return &flaw{cause: fmt.Sprintf(format, args...)} }

func (f *flaw) fix(remedy string) *flaw {
	f.remedy = remedy
	return f
}

// event is something that happened to rows, told once with its count.
type event struct {
	what         string
	count, first int64
}

// tally counts a file's rows and applies input.on_error.
type tally struct {
	Summary
	sink   Sink
	file   string
	skip   bool
	events []event
}

func (t *tally) warn(warning string) {
	if !slices.Contains(t.Warnings, warning) {
		t.Warnings = append(t.Warnings, warning)
	}
}

func (t *tally) count(what string, line int64) {
	for i := range t.events {
		if t.events[i].what == what {
			t.events[i].count++
			return
		}
	}
	t.events = append(t.events, event{what, 1, line})
}

// refuse rejects a row, or returns the fault that stops the run.
func (t *tally) refuse(f *flaw, line int64, text string) error {
	switch {
	case f.ordinary != "":
		t.count(f.ordinary+" went to the rejects table", line)
	case t.skip:
		t.count("bad rows went to the rejects table", line)
	default:
		remedy := "correct it"
		if f.remedy != "" {
			remedy = f.remedy
		}
		return fault.New("%s", f.cause).At(line).Fix("%s, or leave out such rows with --set input.on_error=skip", remedy)
	}
	t.Rejected++
	return t.sink.Reject(schemas.Reject{File: t.file, Line: line, Reason: f.cause, Text: fault.Clip(text, rejectTextBytes)})
}

func (t *tally) summary() Summary {
	for _, e := range t.events {
		t.warn(fmt.Sprintf("%s: %d, the first on line %d", e.what, e.count, e.first))
	}
	return t.Summary
}
