// Package source finds input files on disk and in buckets, and opens them.
package source

import (
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/shoalgraph/shoal/internal/store"
)

// ErrInput is wrapped by errors about what the user named, which no retry can mend.
var ErrInput = errors.New("cannot read the input")

// File is one input file.
type File struct {
	Name     string         `json:"name"` // for messages
	Location store.Location `json:"location"`
	Size     int64          `json:"size"`
	// Stamp changes whenever the content may have. It is empty for a pipe.
	Stamp string `json:"stamp"`
}

// Listing is the files that some patterns name.
type Listing struct {
	Files      []File   `json:"files"`
	PassedOver []string `json:"passed_over"` // notes and earlier results found in folders
}

// List expands files, folders, globs and blob URLs, with relative paths under
// dir. Each file is listed once, by name. In folders it leaves out the files in
// exclude, and names that start with "." or "_" or end in ".tmp".
func List(ctx context.Context, dir string, patterns, exclude []string) (Listing, error) {
	var listing Listing
	for _, pattern := range patterns {
		location, err := store.ParseLocation(pattern)
		if err != nil {
			return listing, fmt.Errorf("%w: %w", ErrInput, err)
		}
		before := len(listing.Files)
		if location.Bucket != "" {
			err = listing.addBlobs(ctx, location)
		} else {
			err = listing.addLocal(disk{dir, exclude}, location.Path)
		}
		if err != nil {
			return listing, err
		}
		if len(listing.Files) == before {
			return listing, fmt.Errorf("%w: %s: no such file, or no data file in it; check the name", ErrInput, location)
		}
	}
	slices.SortFunc(listing.Files, func(a, b File) int { return strings.Compare(a.Location.String(), b.Location.String()) })
	listing.Files = slices.CompactFunc(listing.Files, func(a, b File) bool { return a.Location == b.Location })
	return listing, nil
}

var (
	clutter = regexp.MustCompile(`^[._]|^~\$|\.tmp$|^Thumbs\.db$|^desktop\.ini$`)
	notes   = regexp.MustCompile(`(?i)^(readme|licen[cs]e|citation|copying)(\.|$)|\.(md|pdf|html|dtd|png|jpg)$`)
)

// wanted reports whether a file that was found, rather than named, is data.
func (l *Listing) wanted(name string) bool {
	base := path.Base(filepath.ToSlash(name))
	if notes.MatchString(base) {
		l.PassedOver = append(l.PassedOver, name)
		return false
	}
	return !clutter.MatchString(base)
}
