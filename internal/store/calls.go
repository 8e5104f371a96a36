package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"strings"
	"syscall"
	"time"

	"gocloud.dev/blob"
	"gocloud.dev/gcerrors"

	"github.com/shoalgraph/shoal/internal/scratch"
)

const attempts = 6

// call tries one request to the bucket a few times, so that a passing fault
// does not cost a whole activity, and sorts its error.
func (s *Store) call(ctx context.Context, verb, key string, request func() error) error {
	for attempt := 1; ; attempt++ {
		err := request()
		switch {
		case err == nil:
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, scratch.ErrUnusable):
			return err
		case gcerrors.Code(err) == gcerrors.NotFound && verb != "write":
			return fmt.Errorf("%s is %w %s", key, ErrNotFound, s)
		case refused(err):
			return fmt.Errorf("%w to %s %s in %s: %w; check that it exists, has space and may be written, then run again", ErrRefused, verb, key, s, err)
		case attempt == attempts:
			return fmt.Errorf("cannot %s %s in the store %s: %w", verb, key, s, err)
		}
		select {
		case <-ctx.Done():
		case <-time.After(10 * time.Millisecond << attempt):
		}
	}
}

func refused(err error) bool {
	var response interface{ HTTPStatusCode() int }
	if errors.As(err, &response) {
		status := response.HTTPStatusCode()
		return status == http.StatusForbidden || status == http.StatusNotFound || status == http.StatusInsufficientStorage
	}
	for _, cause := range []error{fs.ErrPermission, syscall.ENOSPC, syscall.EDQUOT, syscall.EROFS, syscall.EFBIG, syscall.ENOTDIR} {
		if errors.Is(err, cause) {
			return true
		}
	}
	return gcerrors.Code(err) == gcerrors.PermissionDenied || gcerrors.Code(err) == gcerrors.NotFound
}

func (s *Store) read(ctx context.Context, key string) (data []byte, err error) {
	err = s.call(ctx, "read", key, func() error {
		reader, err := s.bucket.NewReader(ctx, key, nil)
		if err != nil {
			return err
		}
		data = make([]byte, reader.Size())
		_, err = io.ReadFull(reader, data)
		return errors.Join(err, reader.Close())
	})
	return data, err
}

// write stores all of content or nothing.
func (s *Store) write(ctx context.Context, key string, content *io.SectionReader) error {
	return s.call(ctx, "write", key, func() error {
		ctx, abort := context.WithCancel(ctx)
		defer abort()
		writer, err := s.bucket.NewWriter(ctx, key, &blob.WriterOptions{ContentType: contentType(key)})
		if err != nil {
			return err
		}
		if err := transfer(writer, io.NewSectionReader(content, 0, content.Size()), content.Size()); err != nil {
			abort() // Close would otherwise publish what was written so far.
			return errors.Join(err, writer.Close())
		}
		return writer.Close()
	})
}

// transfer is io.Copy for about size bytes. Left to itself, the bucket takes a
// buffer of a mebibyte for each object, however small.
func transfer(to io.Writer, from io.Reader, size int64) error {
	_, err := io.CopyBuffer(struct{ io.Writer }{to}, struct{ io.Reader }{from}, make([]byte, min(size+1, 1<<18)))
	return err
}

func contentType(key string) string {
	if strings.HasSuffix(key, ".html") {
		return "text/html; charset=utf-8"
	}
	return "application/octet-stream"
}

func (s *Store) writeBytes(ctx context.Context, key string, data []byte) error {
	return s.write(ctx, key, io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))))
}

func (s *Store) size(ctx context.Context, key string) (size int64, err error) {
	err = s.call(ctx, "read", key, func() error {
		attributes, err := s.bucket.Attributes(ctx, key)
		if err == nil {
			size = attributes.Size
		}
		return err
	})
	return size, err
}

func (s *Store) remove(ctx context.Context, key string) error {
	if err := s.call(ctx, "delete", key, func() error { return s.bucket.Delete(ctx, key) }); !errors.Is(err, ErrNotFound) {
		return err
	}
	return nil
}

func (s *Store) list(ctx context.Context, prefix string) ([]*blob.ListObject, error) {
	size := 1000
	if s.location.Bucket == "" {
		size = 1 << 20 // a folder is walked anew for every page
	}
	var all []*blob.ListObject
	for token := blob.FirstPageToken; len(token) > 0; {
		err := s.call(ctx, "list", prefix, func() error {
			page, next, err := s.bucket.ListPage(ctx, token, size, &blob.ListOptions{Prefix: prefix})
			if err == nil {
				all, token = append(all, page...), next
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}
