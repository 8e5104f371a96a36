// Package source finds input files on disk and in buckets, and opens them.
package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"gocloud.dev/blob"
	"gocloud.dev/gcerrors"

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

type disk struct {
	dir     string
	exclude []string
}

func (d disk) resolve(name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(d.dir, name)
}

func (l *Listing) addLocal(d disk, pattern string) error {
	if _, err := os.Stat(d.resolve(pattern)); !errors.Is(err, fs.ErrNotExist) {
		return l.addPath(d, pattern, 0)
	}
	base, glob := doublestar.SplitPattern(filepath.ToSlash(pattern))
	matches, err := doublestar.Glob(os.DirFS(d.resolve(base)), glob, doublestar.WithFilesOnly())
	if err != nil {
		return fmt.Errorf("%w: %s: no such file, and not a valid pattern", ErrInput, pattern)
	}
	for _, match := range matches {
		if hidden := slices.ContainsFunc(strings.Split(match, "/"), clutter.MatchString); !hidden {
			if err := l.addPath(d, filepath.Join(base, match), 1); err != nil {
				return err
			}
		}
	}
	return nil
}

// maxDepth ends a loop of links.
const maxDepth = 32

func (l *Listing) addPath(d disk, name string, depth int) error {
	full := d.resolve(name)
	if depth > 0 && (!l.wanted(name) || slices.ContainsFunc(d.exclude, func(x string) bool { return d.resolve(x) == full })) {
		return nil
	}
	info, err := os.Stat(full)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrInput, err)
	}
	if !info.IsDir() {
		l.Files = append(l.Files, File{name, store.Location{Path: full}, info.Size(), stamp(full, info)})
		return nil
	}
	if _, err := os.Stat(filepath.Join(full, "run.json")); err == nil && depth > 0 {
		l.PassedOver = append(l.PassedOver, name)
		return nil
	}
	if depth == maxDepth {
		return fmt.Errorf("%w: %s is %d folders deep; look for a link that points at its own parent", ErrInput, name, depth)
	}
	entries, err := os.ReadDir(full)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrInput, err)
	}
	for _, entry := range entries {
		if err := l.addPath(d, filepath.Join(name, entry.Name()), depth+1); err != nil {
			return err
		}
	}
	return nil
}

func stamp(full string, info fs.FileInfo) string {
	if !info.Mode().IsRegular() {
		return ""
	}
	return fmt.Sprint(info.ModTime().UnixNano(), " ", changed(full))
}

func (l *Listing) addBlobs(ctx context.Context, location store.Location) (err error) {
	bucket, err := blob.OpenBucket(ctx, location.Bucket)
	if err != nil {
		return fmt.Errorf("%w: %s: %w", ErrInput, location, err)
	}
	defer func() { err = errors.Join(err, bucket.Close()) }()
	pattern := location.Path
	prefix := pattern[:strings.IndexAny(pattern+"*", "*[{")]
	folder := strings.TrimPrefix(strings.TrimSuffix(pattern, "/")+"/", "/")
	for entries := bucket.List(&blob.ListOptions{Prefix: prefix}); ; {
		entry, err := entries.Next(ctx)
		if errors.Is(err, io.EOF) || gcerrors.Code(err) == gcerrors.NotFound {
			return nil
		}
		if err != nil {
			return fmt.Errorf("cannot list %s: %w", location, err)
		}
		at := store.Location{Bucket: location.Bucket, Path: entry.Key}
		found := strings.HasPrefix(entry.Key, folder) || doublestar.MatchUnvalidated(pattern, entry.Key)
		if !strings.HasSuffix(entry.Key, "/") && (entry.Key == pattern || found && l.wanted(at.String())) {
			l.Files = append(l.Files, File{at.String(), at, entry.Size, fmt.Sprintf("%d %x", entry.ModTime.UnixNano(), entry.MD5)})
		}
	}
}
