package biblio

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
)

const (
	byteOrderMark = "\ufeff"
	noBreakSpace  = "\u00a0" // which lays out a record that is copied from a web page
	pollBytes     = 1 << 16
)

// source yields a text with every line end as \n, no-break spaces as spaces and no
// byte-order marks. It counts lines and fails once a record outgrows the limit.
type source struct {
	ctx       context.Context
	text      *bufio.Reader
	limit     int
	line      int64 // of the next byte
	offset    int64 // bytes yielded so far
	startLine int64 // of the current record
	start     int64 // offset of the current record
	last      byte  // the byte just yielded, 0 after a failure
	err       error // lasts, once set
}

func newSource(ctx context.Context, text io.Reader, limit int) *source {
	return &source{ctx: ctx, text: bufio.NewReaderSize(text, pollBytes), limit: limit, line: 1, startLine: 1}
}

// begin starts a record's allowance at the next byte.
func (s *source) begin() { s.start, s.startLine = s.offset, s.line }

// failure is what stopped reading, unless that was the end of the text.
func (s *source) failure() error {
	if s.err == io.EOF { //nolint:errorlint // a wrapped EOF is a broken transfer, not the end
		return nil
	}
	return s.err
}

func (s *source) tooLong(what string) error {
	return &Error{Line: s.startLine, Message: fmt.Sprintf(
		"%s longer than %d bytes; raise input.max_record_bytes if that is intended", what, s.limit)}
}

// next returns the next byte, or false at the end of the text or on a failure.
func (s *source) next() (byte, bool) {
	s.last = 0
	for s.err == nil {
		var c byte
		if c, s.err = s.text.ReadByte(); s.err != nil {
			break
		}
		if s.offset%pollBytes == 0 {
			s.err = s.ctx.Err()
		}
		if s.offset++; s.offset-s.start > int64(s.limit) {
			s.err = s.tooLong("the record is")
		}
		if s.err != nil || c == byteOrderMark[0] && s.skip(byteOrderMark[1:]) {
			continue
		}
		if c == noBreakSpace[0] && s.skip(noBreakSpace[1:]) {
			c = ' '
		}
		if c == '\r' {
			s.skip("\n")
			c = '\n'
		}
		if c == '\n' {
			s.line++
		}
		s.last = c
		return c, true
	}
	return 0, false
}

// peek returns up to n of the bytes to come, as they are in the text.
func (s *source) peek(n int) []byte {
	ahead, err := s.text.Peek(n)
	if err != nil && err != io.EOF { //nolint:errorlint // as in failure
		s.err = err
	}
	return ahead
}

// skip drops text if it comes next.
func (s *source) skip(text string) bool {
	if string(s.peek(len(text))) != text {
		return false
	}
	_, err := s.text.Discard(len(text))
	return err == nil
}

// readLine appends the rest of the line to buffer, without its end.
func (s *source) readLine(buffer []byte) ([]byte, bool) {
	for {
		c, ok := s.next()
		if !ok || c == '\n' {
			return buffer, ok || len(buffer) > 0 && s.failure() == nil
		}
		buffer = append(buffer, c)
	}
}

// ReadByte lets an XML decoder read without a buffer of its own, so that a new
// decoder can go on where one failed.
func (s *source) ReadByte() (byte, error) {
	if c, ok := s.next(); ok {
		return c, nil
	}
	return 0, s.err
}

// Read is there for the decoder's signature, which asks for an io.Reader.
func (s *source) Read([]byte) (int, error) { return 0, errors.ErrUnsupported }
