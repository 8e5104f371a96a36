package unpack

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/shoalgraph/shoal/internal/ingest/fault"
)

// WorkbookIndex is the member that makes a zip archive an xlsx workbook.
const WorkbookIndex = "xl/workbook.xml"

// clutter matches the members that archivers and publishers add to the data.
var clutter = regexp.MustCompile(`(?i)(^|/)(__MACOSX/|\.[^./]|(read_?me|licen[cs]e|copying|citation|changelog|meta)(\.[^/]*)?$|thumbs\.db$|desktop\.ini$)` +
	`|\.(md|pdf|html?|docx?|rtf|png|jpe?g|dtd)$|/$`)

// IsZip reports whether head starts a zip archive. The only ones that Each
// passes on whole are workbooks.
func IsZip(head []byte) bool { return startsWith(head, "PK\x03\x04", "PK\x05\x06") }

// Zip is an open zip archive.
type Zip struct {
	part  Part
	files []*zip.File
}

// WithZip opens the part as a zip archive.
func (p Part) WithZip(use func(Zip) error) error {
	return p.WithRandomAccess(func(data *io.SectionReader) error {
		archive, err := zip.NewReader(&blockReader{data: data}, data.Size())
		if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
			return fault.Damaged("zip file", err)
		}
		slices.SortStableFunc(archive.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
		return use(Zip{p, archive.File})
	})
}

// Member finds a member by its path, in any letter case.
func (z Zip) Member(name string) (Part, bool) {
	for _, file := range z.files {
		if strings.EqualFold(file.Name, name) {
			return z.member(file), true
		}
	}
	return Part{}, false
}

func (z Zip) member(file *zip.File) Part {
	return z.part.inner("zip", file.Name, func() (io.ReadCloser, error) {
		if file.Flags&1 != 0 {
			return nil, fault.New("the zip file is encrypted").Fix("unpack it first")
		}
		r, err := file.Open()
		if err != nil {
			return nil, fault.New("the zip file cannot be unpacked (%v)", err).Fix("unpack it first")
		}
		return &limited{Reader: r, packing: "zip", meter: z.part.meter, closers: []io.Closer{r}}, nil
	})
}

func (p Part) eachInZip(visit func(Part) error) error {
	return p.WithZip(func(z Zip) error {
		for _, file := range z.files {
			if err := p.meter.admit(file.UncompressedSize64); err != nil {
				return err
			}
		}
		if _, ok := z.Member(WorkbookIndex); ok {
			return fault.In(p.Name, visit(p))
		}
		for _, file := range z.files {
			if clutter.MatchString(file.Name) {
				continue
			}
			if err := z.member(file).descend(visit); err != nil {
				return err
			}
		}
		return nil
	})
}

// eachInTar spools the archive, since a member is read more than once.
func (p Part) eachInTar(visit func(Part) error) error {
	return p.WithRandomAccess(func(data *io.SectionReader) error {
		archive := tar.NewReader(data)
		for {
			header, err := archive.Next()
			if errors.Is(err, io.EOF) {
				return nil
			}
			if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
				return fault.Damaged("tar file", err)
			}
			if header.Typeflag != tar.TypeReg || clutter.MatchString(header.Name) {
				continue
			}
			start, err := data.Seek(0, io.SeekCurrent)
			if err != nil {
				return err
			}
			member := p.inner("tar", header.Name, func() (io.ReadCloser, error) {
				return io.NopCloser(io.NewSectionReader(data, start, header.Size)), nil
			})
			if err := member.descend(visit); err != nil {
				return err
			}
		}
	})
}

// blockReader turns the zip reader's many small reads into few large ones,
// each of which may be a request to a blob store.
type blockReader struct {
	data  io.ReaderAt
	start int64
	block []byte
}

func (b *blockReader) ReadAt(p []byte, offset int64) (int, error) {
	if len(p) >= readBytes {
		return b.data.ReadAt(p, offset)
	}
	if offset < b.start || offset-b.start > int64(len(b.block)-len(p)) {
		b.block = slices.Grow(b.block[:0], readBytes)[:readBytes]
		n, err := b.data.ReadAt(b.block, offset)
		b.start, b.block = offset, b.block[:n]
		if n < len(p) {
			return copy(p, b.block), err
		}
	}
	return copy(p, b.block[offset-b.start:]), nil
}
