// Package store keeps work in a folder or bucket under the hash of its inputs.
//
//	format.json         the version of this layout
//	objects/AB/HASH     tables and other files, under the SHA-256 of their bytes
//	units/AB/KEY        commit records: work counts only once its record exists
//	runs/ID             the state and results of each run
//	schedules/ID        what each schedule runs
//	results/SCHEDULE/   published results, under readable names
package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"gocloud.dev/blob"
)

// Format is the version of the layout that this release reads and writes.
const Format = 1

const formatKey = "format.json"

var (
	// ErrDamaged means that something stored is missing or is not what was written.
	// It has been removed, so running again computes it anew.
	ErrDamaged = errors.New("damaged in the store")
	// ErrRefused means that the store is full, or does not allow the call.
	ErrRefused = errors.New("the store refused")
	// ErrFormat means that this release cannot use the store.
	ErrFormat = errors.New("unusable store")
	// ErrNotFound means that the store has no such record.
	ErrNotFound = errors.New("not in the store")
)

// Store is safe for use by many goroutines and processes at once.
type Store struct {
	bucket   *blob.Bucket
	location Location
}

type marker struct {
	Format int `json:"format"`
}

// Open opens the store in a folder or at a blob URL, and starts one if there is none.
func Open(ctx context.Context, where string) (*Store, error) {
	location, err := ParseLocation(where)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrFormat, err)
	}
	bucket, err := location.open(ctx)
	if err != nil {
		return nil, fmt.Errorf("%w: cannot open %s: %w", ErrFormat, location, err)
	}
	s := &Store{bucket, location}
	if err := s.checkFormat(ctx); err != nil {
		return nil, errors.Join(err, bucket.Close())
	}
	return s, nil
}

func (s *Store) checkFormat(ctx context.Context) error {
	data, err := s.read(ctx, formatKey)
	if errors.Is(err, ErrNotFound) {
		return s.writeBytes(ctx, formatKey, fmt.Appendf(nil, "{\"format\": %d}\n", Format))
	}
	if err != nil {
		return err
	}
	var m marker
	if json.Unmarshal(data, &m) != nil || m.Format < 1 {
		return fmt.Errorf("%w: %s in %s is damaged; delete that file, or name another --store", ErrFormat, formatKey, s)
	}
	if m.Format > Format {
		return fmt.Errorf("%w: %s has store format %d, which is newer than this release's format %d; upgrade Shoal, or name another --store", ErrFormat, s, m.Format, Format)
	}
	return nil
}

// Ping reports whether the store answers and is still usable.
func (s *Store) Ping(ctx context.Context) error { return s.checkFormat(ctx) }

// Close releases the store's connections.
func (s *Store) Close() error { return s.bucket.Close() }

// String names the store.
func (s *Store) String() string { return s.location.String() }
