package source

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/shoalgraph/shoal/internal/store"
	"github.com/shoalgraph/shoal/schemas"
)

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
	if _, err := os.Stat(filepath.Join(full, schemas.SummaryFile)); err == nil && depth > 0 {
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
