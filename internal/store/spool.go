package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"os"
	"sync"
)

const spoolMemory = 32 << 20

// Fresh memory for every table would cost more in page faults than hashing it does.
var memories = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// Spool hashes and holds bytes: in memory up to 32 MiB, then in a scratch file.
type Spool struct {
	memory *bytes.Buffer
	file   *os.File
	hash   hash.Hash
	size   int64
}

// NewSpool returns an empty spool. Call Discard when done with it.
func NewSpool() *Spool {
	return &Spool{memory: memories.Get().(*bytes.Buffer), hash: sha256.New()}
}

func (s *Spool) Write(p []byte) (n int, err error) {
	s.hash.Write(p)
	if s.size += int64(len(p)); s.file == nil && s.size <= spoolMemory {
		return s.memory.Write(p)
	}
	if s.file == nil {
		err = s.spill()
	}
	if err == nil {
		n, err = s.file.Write(p)
	}
	return n, ScratchError(err)
}

func (s *Spool) spill() (err error) {
	if s.file, err = ScratchFile(); err == nil {
		_, err = s.memory.WriteTo(s.file)
	}
	return err
}

// expect makes room for size bytes.
func (s *Spool) expect(size int64) error {
	if size > spoolMemory {
		return ScratchError(s.spill())
	}
	s.memory.Grow(int(size))
	return nil
}

// Ref names the bytes written so far.
func (s *Spool) Ref() Ref { return Ref{Hash: hex.EncodeToString(s.hash.Sum(nil)), Size: s.size} }

// Reader reads the bytes written so far.
func (s *Spool) Reader() *io.SectionReader {
	if s.file != nil {
		return io.NewSectionReader(s.file, 0, s.size)
	}
	return io.NewSectionReader(bytes.NewReader(s.memory.Bytes()), 0, s.size)
}

// Discard frees the spool, which may be nil. Its readers must not be used afterwards.
func (s *Spool) Discard() {
	if s == nil || s.memory == nil {
		return
	}
	if s.file != nil {
		DiscardScratch(s.file)
	}
	s.memory.Reset()
	memories.Put(s.memory)
	*s = Spool{}
}

// ScratchFile makes a temporary file. Where the system allows, it has no name,
// so that even a killed process leaves nothing behind.
func ScratchFile() (*os.File, error) {
	file, err := os.CreateTemp("", "shoal-*")
	if err == nil {
		_ = os.Remove(file.Name())
	}
	return file, err
}

// DiscardScratch frees a file from ScratchFile.
func DiscardScratch(file *os.File) {
	_ = file.Close()
	_ = os.Remove(file.Name())
}

// ScratchError adds the remedy to a failure of scratch space. It keeps nil.
func ScratchError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w scratch space in %s: %w; free some, or point TMPDIR at a larger disk", ErrRefused, os.TempDir(), err)
}
