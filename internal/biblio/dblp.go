package biblio

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

var dblpKinds = wordSet("article inproceedings proceedings book incollection phdthesis mastersthesis www person data")

type dblpReader struct {
	in     *source
	emit   func(Record) error
	inRoot bool

	kind, key string // of the open record; kind is empty between records
	problem   string
	fields    tags
	field     string // the open child of the record, whose inline markup is ignored
	text      []byte
}

// newDecoder knows the HTML entities, which include all of dblp's. encoding/xml
// reads no DTD, so an entity that the document declares stays as it is written.
func newDecoder(in *source) *xml.Decoder {
	d := xml.NewDecoder(in)
	d.Strict = false
	d.Entity = xml.HTMLEntity
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return d
}

func readDBLP(in *source, emit func(Record) error) error {
	r := dblpReader{in: in, emit: emit}
	decoder := newDecoder(in)
	for {
		if r.kind == "" {
			in.begin()
		}
		line, offset := in.line, in.offset
		token, err := decoder.RawToken()
		switch {
		case err == nil:
			err = r.take(token, line, offset)
		case in.err != nil:
			return r.end()
		default:
			err = r.malformed(err)
			decoder = newDecoder(in)
		}
		if err != nil {
			return err
		}
	}
}

// take handles a token that starts at the given line and offset.
func (r *dblpReader) take(token xml.Token, line, offset int64) error {
	switch t := token.(type) {
	case xml.StartElement:
		return r.open(t, line, offset)
	case xml.EndElement:
		return r.close(t.Name.Local)
	case xml.CharData:
		if r.field != "" {
			r.text = append(r.text, t...)
		}
	}
	return nil
}

func (r *dblpReader) open(element xml.StartElement, line, offset int64) (err error) {
	switch name := element.Name.Local; {
	case name == "dblp":
		r.inRoot = true
	case dblpKinds[name]:
		if r.kind != "" {
			err = r.finish("is cut off: the next record starts before </" + r.kind + ">")
		}
		r.kind, r.fields, r.in.startLine, r.in.start = name, tags{}, line, offset
		for _, attribute := range element.Attr {
			if attribute.Name.Local == "key" {
				r.key = attribute.Value
			}
		}
	case r.kind != "" && r.field == "":
		r.field, r.text = name, r.text[:0]
	}
	return err
}

func (r *dblpReader) close(name string) error {
	switch {
	case name == r.kind && r.field != "":
		return r.finish("is malformed: <" + r.field + "> is not closed")
	case name == r.kind:
		return r.finish("")
	case name == r.field:
		r.fields[name] = append(r.fields[name], string(r.text))
		r.field = ""
	case name == "dblp":
		r.inRoot = false
	}
	return nil
}

// malformed notes a syntax error and leaves the text ready for a new decoder.
func (r *dblpReader) malformed(err error) error {
	if r.in.last == '<' { // it may start the next record
		r.in.err = r.in.text.UnreadByte()
	}
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg // without the decoder's own count of lines
	}
	r.problem = cmp.Or(r.problem, "is malformed: "+cause)
	if r.kind == "" {
		return r.finish("")
	}
	return nil
}

func (r *dblpReader) end() error {
	switch err := r.in.failure(); {
	case err != nil:
		return err
	case r.kind != "":
		return r.finish("is cut off: the file ends before </" + r.kind + ">")
	case r.inRoot:
		return r.emit(Record{Line: r.in.startLine, Fault: "the file is cut off: it ends before </dblp>"})
	}
	return nil
}

func (r *dblpReader) finish(problem string) error {
	record := Record{
		Line:    r.in.startLine,
		ID:      CleanID(r.key),
		Year:    firstYear(r.fields.text("year")),
		Venue:   Clean(r.fields.text("journal", "booktitle", "school")),
		Title:   Clean(r.fields.text("title")),
		Authors: cleanNames(r.fields["author"]),
	}
	if problem = cmp.Or(r.problem, problem); problem != "" {
		record = record.withFault(strings.TrimSpace(r.key), problem)
	}
	r.kind, r.key, r.problem, r.field, r.fields = "", "", "", "", nil
	return r.emit(record)
}
