package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"gocloud.dev/blob"
	"gocloud.dev/gcerrors"

	"github.com/shoalgraph/shoal/internal/store"
)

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
