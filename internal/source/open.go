package source

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"

	"gocloud.dev/blob"

	"github.com/shoalgraph/shoal/internal/store"
)

// Use passes a file's bytes to use. Of a local file that has grown since it was
// listed, it passes the listed size. Blobs and pipes go through scratch space.
func (f File) Use(ctx context.Context, use func(*io.SectionReader) error) (err error) {
	spool := store.NewSpool()
	defer spool.Discard()
	if f.Location.Bucket != "" {
		bucket, err := blob.OpenBucket(ctx, f.Location.Bucket)
		if err != nil {
			return err
		}
		if err := errors.Join(bucket.Download(ctx, f.Location.Path, spool, nil), bucket.Close()); err != nil {
			return fmt.Errorf("cannot read %s: %w", f.Name, err)
		}
		return use(spool.Reader())
	}
	file, err := os.Open(f.Location.Path)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrInput, err)
	}
	defer func() { _ = file.Close() }()
	if f.Stamp != "" {
		return use(io.NewSectionReader(file, 0, f.Size))
	}
	if err := Copy(ctx, spool, file); err != nil {
		return err
	}
	return use(spool.Reader())
}

// Hash names data by its content, as the store would.
func Hash(ctx context.Context, data *io.SectionReader) (store.Ref, error) {
	hash := sha256.New()
	err := Copy(ctx, hash, io.NewSectionReader(data, 0, data.Size()))
	return store.Ref{Hash: hex.EncodeToString(hash.Sum(nil)), Size: data.Size()}, err
}

// Copy is io.Copy that stops when ctx does.
func Copy(ctx context.Context, to io.Writer, from io.Reader) error {
	for ctx.Err() == nil {
		if _, err := io.CopyN(to, from, 16<<20); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return ctx.Err()
}
