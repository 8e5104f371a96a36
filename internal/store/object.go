package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// Ref names stored bytes by their content. The zero Ref is a table with no rows.
type Ref struct {
	Hash string `json:"hash"`
	Size int64  `json:"size"`
	Rows int    `json:"rows,omitempty"`
}

func (r Ref) key() string { return "objects/" + r.Hash[:min(2, len(r.Hash))] + "/" + r.Hash }

// Put stores what write produces, or nothing if write fails.
// Attempts that overlap write the same bytes to the same key, which is harmless.
func (s *Store) Put(ctx context.Context, write func(io.Writer) error) (Ref, error) {
	buffer := NewSpool()
	defer buffer.Discard()
	if err := write(buffer); err != nil {
		return Ref{}, err
	}
	ref := buffer.Ref()
	return ref, s.write(ctx, ref.key(), buffer.Reader())
}

// PutJSON stores a value as JSON.
func PutJSON[T any](ctx context.Context, s *Store, value T) (Ref, error) {
	return s.Put(ctx, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

// Use passes an object's bytes to use, after checking them against their hash.
func (s *Store) Use(ctx context.Context, ref Ref, use func(*io.SectionReader) error) error {
	var buffer *Spool
	defer func() { buffer.Discard() }()
	err := s.call(ctx, "read", ref.key(), func() error {
		buffer.Discard()
		buffer = NewSpool()
		if err := buffer.expect(ref.Size); err != nil {
			return err
		}
		reader, err := s.bucket.NewReader(ctx, ref.key(), nil)
		if err != nil {
			return err
		}
		return errors.Join(transfer(buffer, reader, reader.Size()), reader.Close())
	})
	if errors.Is(err, ErrNotFound) {
		return fmt.Errorf("%s is missing: %w", ref.key(), ErrDamaged)
	}
	if err != nil {
		return err
	}
	if buffer.Ref().Hash != ref.Hash {
		return errors.Join(fmt.Errorf("%s does not match its hash: %w", ref.key(), ErrDamaged), s.remove(ctx, ref.key()))
	}
	return use(buffer.Reader())
}

// GetJSON reads a value that PutJSON stored.
func GetJSON[T any](ctx context.Context, s *Store, ref Ref) (value T, err error) {
	err = s.Use(ctx, ref, func(r *io.SectionReader) error { return json.NewDecoder(r).Decode(&value) })
	return value, err
}

// Has reports whether an object is there at its full size.
func (s *Store) Has(ctx context.Context, ref Ref) (bool, error) {
	size, err := s.size(ctx, ref.key())
	if errors.Is(err, ErrNotFound) {
		return false, nil
	}
	return size == ref.Size, err
}

// writeRecord stores a value under a key of our choice. The key says nothing of
// the content, so a first line holds the hash of the JSON that follows.
func writeRecord[T any](ctx context.Context, s *Store, key string, value T) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return s.writeBytes(ctx, key, fmt.Appendf(nil, "%x\n%s", sha256.Sum256(body), body))
}

func readRecord[T any](ctx context.Context, s *Store, key string) (value T, err error) {
	data, err := s.read(ctx, key)
	if err != nil {
		return value, err
	}
	sum, body, _ := bytes.Cut(data, []byte("\n"))
	if actual := sha256.Sum256(body); hex.EncodeToString(actual[:]) != string(sum) {
		return value, fmt.Errorf("%s does not match its hash: %w", key, ErrDamaged)
	}
	err = json.Unmarshal(body, &value)
	return value, err
}
