// Package fault describes what is wrong with an input, in terms that a user can act on.
package fault

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Classes of fault that callers treat specially.
var (
	// ErrEmpty marks a file with no data rows.
	ErrEmpty = errors.New("no data rows")
	// ErrUnrelated marks a file in which no kind of input can be recognised.
	ErrUnrelated = errors.New("not a known kind of input")
)

// Error is a fault of the input or of the options. Trying again cannot help.
type Error struct {
	File   string
	Line   int64 // from 1; 0 when the fault is the whole file's
	Cause  string
	Remedy string
	class  error
}

// New formats a cause.
func New(format string, args ...any) *Error {
	return &Error{Cause: fmt.Sprintf(format, args...)}
}

// Empty is the fault of a file with no data rows.
func Empty() *Error { return New("the file has no data rows").Of(ErrEmpty) }

// TooLong is the fault of a record past input.max_record_bytes.
func TooLong(line int64, limit int) *Error {
	return New("a record is longer than the limit of %d bytes", limit).At(line).
		Fix("look for an unclosed quote, or raise it with --set input.max_record_bytes=N")
}

// At sets the line.
func (e *Error) At(line int64) *Error {
	e.Line = line
	return e
}

// Fix formats the remedy.
func (e *Error) Fix(format string, args ...any) *Error {
	e.Remedy = fmt.Sprintf(format, args...)
	return e
}

// Of sets the class that errors.Is finds.
func (e *Error) Of(class error) *Error {
	e.class = class
	return e
}

// In names the file, or puts it before the archive member that err already names.
func In(file string, err error) error {
	var e *Error
	if errors.As(err, &e) && file != "" {
		e.File = strings.TrimSuffix(file+"/"+e.File, "/")
	}
	return err
}

// Damaged makes a fault of a decoder's error, unless it is one already.
func Damaged(what string, err error) error {
	var e *Error
	if errors.As(err, &e) {
		return err
	}
	return New("the %s is damaged or cut off (%v)", what, err).Fix("download or export it again")
}

func (e *Error) Error() string {
	text := e.Cause
	if e.Line > 0 {
		text = fmt.Sprintf("line %d: %s", e.Line, text)
	}
	if e.File != "" {
		text = e.File + ": " + text
	}
	if e.Remedy != "" {
		text += "; " + e.Remedy
	}
	return text
}

func (e *Error) Unwrap() error { return e.class }

// Quote gives a user's text in a form that is short and safe to print.
func Quote[T string | []byte](text T) string { return strconv.Quote(Clip(text, 60)) }

// Clip cuts text to about limit bytes of valid UTF-8.
func Clip[T string | []byte](text T, limit int) string {
	if len(text) <= limit {
		return strings.ToValidUTF8(string(text), string(utf8.RuneError))
	}
	return strings.ToValidUTF8(string(text[:limit]), "") + "..."
}
