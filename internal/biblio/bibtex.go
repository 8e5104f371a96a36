package biblio

import (
	"cmp"
	"regexp"
	"strings"
)

// entryHead matches what follows the @ of an entry.
var entryHead = regexp.MustCompile(`^[ \t\xa0]*([A-Za-z]+)[\s\xa0]*([{(])`)

// entryHeadBytes is more than any entry's type and the space around it take.
const entryHeadBytes = 48

// commonEntries are the types that are taken to start an entry even in the
// middle of a line of another, as happens when a cut-off file is joined to the next.
var commonEntries = wordSet("article inproceedings incollection inbook book proceedings conference misc techreport phdthesis")

type bibReader struct {
	in     *source
	macros macros
	body   []byte
}

func readBibTeX(in *source, emit func(Record) error) error {
	r := bibReader{in: in, macros: macros{in: in, values: map[string]string{}}}
	for r.seekEntry() {
		record, ok, err := r.entry()
		if err == nil && ok {
			err = emit(record)
		}
		if err != nil {
			return err
		}
	}
	return in.failure()
}

// seekEntry moves past the next @ that is not in a % comment. All other text
// between entries is a comment too.
func (r *bibReader) seekEntry() bool {
	if r.in.last == '@' {
		return true
	}
	r.in.begin()
	for inComment := false; ; {
		c, ok := r.in.next()
		switch {
		case !ok:
			return false
		case c == '\n':
			inComment = false
			r.in.begin()
		case c == '%':
			inComment = true
		case c == '@' && !inComment:
			return true
		}
	}
}

var cutHead = regexp.MustCompile(`^[A-Za-z]*$`)

// entry reads what follows an @, and reports whether that was a record.
func (r *bibReader) entry() (record Record, ok bool, err error) {
	startsLine := r.in.offset-r.in.start <= 1
	r.in.begin()
	r.in.last = 0
	ahead := r.in.peek(entryHeadBytes)
	head := entryHead.FindSubmatch(ahead)
	if head == nil {
		cut := startsLine && len(ahead) < entryHeadBytes && cutHead.Match(ahead)
		return Record{Line: r.in.line}.withFault("", "is cut off: the file ends after its @"), cut, r.in.failure()
	}
	kind, opener := strings.ToLower(string(head[1])), head[2][0]
	for range head[0] {
		if c, _ := r.in.next(); c == opener {
			break
		}
	}
	problem := r.readBody(opener, kind == "comment")
	if err := r.in.failure(); err != nil {
		return Record{}, false, err
	}
	record, ok, err = r.interpret(kind, problem)
	record.Line = r.in.startLine
	return record, ok, err
}

// readBody gathers an entry up to its closing delimiter, or says why it has none.
// Unlike BibTeX it does not count escaped braces, which exports leave unbalanced.
func (r *bibReader) readBody(opener byte, isComment bool) (problem string) {
	r.body = r.body[:0]
	depth, quoted, escaped, inSet := 0, false, false, false
	lineStart := opener // the first byte of the line that is not a space, or 0
	for {
		c, ok := r.in.next()
		if escaped && c == '}' && !inSet && r.atFieldEnd() { // a value such as {C:\papers\}
			r.body, escaped = r.body[:len(r.body)-1], false
		}
		switch {
		case !ok:
			return "is cut off: the file ends before its closing brace"
		case c == '@' && !isComment && lineStart != '%' && r.atEntry(lineStart == 0):
			return "is cut off: the next entry starts before its closing brace"
		case escaped:
			inSet = c == '{' || inSet && c != '}'
		case depth == 0 && (opener == '{' && c == '}' || opener == '(' && c == ')' && !quoted):
			return ""
		case c == '{':
			depth++
		case c == '}':
			depth--
		case c == '"' && depth == 0:
			quoted = !quoted
		}
		if c == '\n' {
			lineStart = 0
		} else if lineStart == 0 && c != ' ' && c != '\t' {
			lineStart = c
		}
		escaped = c == '\\' && !escaped
		r.body = append(r.body, c)
	}
}

func (r *bibReader) atFieldEnd() bool {
	ahead := string(r.in.peek(2))
	return ahead == ",\n" || ahead == ",\r"
}

func (r *bibReader) atEntry(startsLine bool) bool {
	head := entryHead.FindSubmatch(r.in.peek(entryHeadBytes))
	return head != nil && head[2][0] == '{' && (startsLine || commonEntries[strings.ToLower(string(head[1]))])
}

func (r *bibReader) interpret(kind, problem string) (Record, bool, error) {
	if kind == "comment" || kind == "preamble" {
		return Record{}.withFault("@"+kind, problem), problem != "", nil
	}
	key, rest := "@string", string(r.body)
	if kind != "string" {
		key, rest = cutKey(rest)
	}
	parser := fieldParser{rest: rest, macros: &r.macros}
	fields, err := parser.fields()
	if err != nil {
		return Record{}, false, err
	}
	problem = cmp.Or(problem, parser.problem)
	if kind == "string" {
		return Record{}.withFault(key, problem), problem != "", r.macros.define(fields)
	}
	record := bibRecord(key, fields)
	if problem != "" {
		record = record.withFault(key, problem)
	}
	return record, true, nil
}

// cutKey takes the citation key, which some exports leave out, off an entry.
func cutKey(body string) (key, rest string) {
	key, rest, _ = strings.Cut(body, ",")
	if _, value, found := strings.Cut(key, "="); found && strings.ContainsAny(value, "{\" ") {
		return "", body
	}
	return strings.TrimSpace(key), rest
}

func bibRecord(key string, f map[string]string) Record {
	plain := func(text string) string { return Clean(typography.Replace(text)) }
	return Record{
		ID:       cmp.Or(CleanID(unbrace(f["doi"])), CleanID(unbrace(f["unique-id"])), CleanID(key)),
		Year:     firstYear(f["year"], f["date"], f["early access date"], f["earlyaccessdate"]),
		Venue:    plain(cmp.Or(f["journal"], f["journaltitle"], f["booktitle"], f["eventtitle"], f["school"], f["institution"])),
		Title:    plain(f["title"]),
		Authors:  bibAuthors(typography.Replace(f["author"])),
		Keywords: SplitKeywords(Clean(cmp.Or(f["author_keywords"], f["keywords"], f["keyword"], f["keywords-plus"]))),
	}
}

// typography undoes the TeX habits that are only safe to assume in BibTeX. A
// command that is replaced by itself is shielded from the later pairs.
var typography = strings.NewReplacer(`\~`, `\~`, `\'`, `\'`, "\\`", "\\`", `\-`, `\-`,
	"~", " ", "``", `"`, "''", `"`, "---", "—", "--", "–")

func bibAuthors(field string) []string {
	field = strings.Join(strings.Fields(field), " ")
	// Some exports brace every field twice; a corporate author has no comma on both sides of an "and".
	if inner := unbrace(field); inner != field {
		if before, after, _ := strings.Cut(inner, andSeparator); strings.Contains(before, ",") && strings.Contains(after, ",") {
			field = inner
		}
	}
	return cleanNames(splitOutside(field, andSeparator, " AND "))
}
