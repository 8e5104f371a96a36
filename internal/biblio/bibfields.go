package biblio

import (
	"fmt"
	"strings"
)

// maxGrowth is how many times the text read so far all uses of macros may add
// up to, beyond one record's allowance.
const maxGrowth = 64

// macros holds the @string definitions of a file.
type macros struct {
	in       *source
	values   map[string]string
	held     int   // bytes in values
	expanded int64 // bytes that uses have produced
}

func (m *macros) define(definitions map[string]string) error {
	for name, value := range definitions {
		if old, ok := m.values[name]; ok {
			m.held -= len(name) + len(old)
		}
		m.held += len(name) + len(value)
		m.values[strings.Clone(name)] = value
	}
	if m.held > m.in.limit {
		return m.in.tooLong("the @string definitions together are")
	}
	return nil
}

// expand leaves a number or an undefined name as it is.
func (m *macros) expand(name string) string {
	value, ok := m.values[strings.ToLower(name)]
	if !ok {
		return name
	}
	m.expanded += int64(len(value))
	return value
}

// fieldParser reads the name = value pairs of a BibTeX entry.
type fieldParser struct {
	rest    string
	macros  *macros
	size    int // of the values so far
	problem string
}

// fields returns the values by lower-case name, up to the first problem.
func (p *fieldParser) fields() (map[string]string, error) {
	fields := map[string]string{}
	for p.skip(" \t\n,"); p.rest != "" && p.problem == ""; p.skip(" \t\n,") {
		end := strings.IndexAny(p.rest, "=,{\"")
		if end < 0 || p.rest[end] != '=' {
			p.problem = fmt.Sprintf("is malformed: expected name = value at %.30q", p.rest)
			break
		}
		name := strings.ToLower(strings.TrimSpace(p.rest[:end]))
		p.rest = p.rest[end+1:]
		value, err := p.value()
		if err != nil {
			return nil, err
		}
		if _, repeated := fields[name]; !repeated {
			fields[name] = value
		} else if name == "keywords" && len(fields[name]) < maxJoinedKeywords {
			fields[name] += ";" + value // some publishers write one field a keyword
		}
	}
	return fields, nil
}

// maxJoinedKeywords keeps the joining of repeated fields from taking quadratic time.
const maxJoinedKeywords = 4096

// skip passes the given characters and % comments.
func (p *fieldParser) skip(characters string) {
	for {
		if p.rest = strings.TrimLeft(p.rest, characters); !strings.HasPrefix(p.rest, "%") {
			return
		}
		_, p.rest, _ = strings.Cut(p.rest, "\n")
	}
}

// value joins the pieces on either side of each #.
func (p *fieldParser) value() (string, error) {
	var value strings.Builder
	for more := true; more; p.rest, more = strings.CutPrefix(p.rest, "#") {
		p.skip(" \t\n")
		piece := p.piece()
		in := p.macros.in
		if p.size += len(piece); p.size > in.limit || p.macros.expanded-maxGrowth*in.offset > int64(in.limit) {
			return "", in.tooLong("the text that @string macros expand to is")
		}
		value.WriteString(piece)
		p.skip(" \t\n")
	}
	return value.String(), nil
}

func (p *fieldParser) piece() string {
	text := p.rest
	if text == "" || text[0] != '{' && text[0] != '"' {
		end := strings.IndexAny(text, ",#\n%")
		if end < 0 {
			end = len(text)
		}
		p.rest = text[end:]
		return p.macros.expand(strings.TrimSpace(text[:end]))
	}
	end := closing(text)
	if end < 0 {
		p.rest, p.problem = "", fmt.Sprintf("is malformed: the value %.30q is not closed", text)
		return text[1:]
	}
	p.rest = text[end+1:]
	return text[1:end]
}

// closing finds the brace or quote that matches the one text starts with, or -1.
func closing(text string) int {
	depth := 0
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case depth == 0 && text[0] == '{' && c == '}', depth == 0 && text[0] == '"' && c == '"':
			return i
		case c == '\\':
			i++
		case c == '{':
			depth++
		case c == '}':
			depth--
		}
	}
	return -1
}

// unbrace drops one pair of braces that encloses all of text.
func unbrace(text string) string {
	if strings.HasPrefix(text, "{") && closing(text) == len(text)-1 {
		return text[1 : len(text)-1]
	}
	return text
}
