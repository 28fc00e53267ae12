package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"tablecall/internal/names"
)

// row is a line of text or a row of a sheet that has something in it.
type row struct {
	line int
	// cells are cleaned, and the last is not empty.
	cells []string
}

func (r row) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

// filled returns the cells that are not empty.
func (r row) filled() []string {
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

func (r row) String() string { return clip(strings.Join(r.filled(), ", ")) }

// set fills a cell; empty ones cost nothing, however many a spreadsheet wrote.
func (r *row) set(column int, text string) error {
	if text == "" {
		return nil
	}
	if column >= maxColumns {
		return &Error{Problem: TooWide, Line: r.line}
	}
	for len(r.cells) <= column {
		r.cells = append(r.cells, "")
	}
	r.cells[column] = text
	return nil
}

// Cleaning alone would drop the escape character and leave "[32m" in the name.
var terminalColour = regexp.MustCompile(`\x1b\[[\d;]*m`)

func cleanCell(text string) string {
	text = clip(strings.TrimSpace(text))
	if strings.Contains(text, "\x1b") {
		text = terminalColour.ReplaceAllString(text, "")
	}
	return names.Clean(text)
}

// appendRow leaves out empty rows and ruled lines, and stops a list that is too long early.
func appendRow(rows []row, r row) ([]row, error) {
	if !slices.ContainsFunc(r.cells, func(cell string) bool { return !isFiller(cell) }) {
		return rows, nil
	}
	if len(rows) == maxRows {
		return nil, &Error{Problem: TooMany}
	}
	return append(rows, r), nil
}

// splitter cuts text into cells. Unlike encoding/csv it allows spaces around a
// quoted cell and a "Nickname" in quotes, yet still refuses a quote left open.
type splitter struct {
	rest      string
	separator string
	line      int
}

// splitRows returns at most limit rows, and with an error those before it.
func splitRows(text, separator string, limit int) ([]row, error) {
	s := splitter{rest: text, separator: separator, line: 1}
	var rows []row
	for s.rest != "" && len(rows) < limit {
		r, err := s.row()
		if err != nil {
			return rows, err
		}
		if rows, err = appendRow(rows, r); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

func (s *splitter) row() (row, error) {
	r := row{line: s.line}
	for column := 0; ; column++ {
		text, err := s.cell()
		if err == nil {
			err = r.set(column, cleanCell(text))
		}
		if err != nil || s.rest == "" {
			return r, err
		}
		end := s.rest[0]
		s.rest = s.rest[1:]
		if end == '\n' {
			s.line++
			return r, nil
		}
	}
}

func (s *splitter) skipSpaces(text string) string {
	return strings.TrimLeftFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) && r != '\n' && string(r) != s.separator
	})
}

// cell reads up to the next separator or line end.
func (s *splitter) cell() (string, error) {
	// Exporters write ="1850" to keep Excel from reformatting a value.
	if inside, quoted := strings.CutPrefix(strings.TrimPrefix(s.skipSpaces(s.rest), "="), `"`); quoted {
		end := closingQuote(inside)
		if end < 0 {
			return "", &Error{Problem: OpenQuote, Line: s.line}
		}
		breaks := strings.Count(inside[:end], "\n")
		if after := s.skipSpaces(inside[end+1:]); after == "" || after[0] == '\n' || after[:1] == s.separator {
			s.rest, s.line = after, s.line+breaks
			return strings.ReplaceAll(inside[:end], `""`, `"`), nil
		}
		if breaks > 0 {
			return "", &Error{Problem: OpenQuote, Line: s.line}
		}
	}
	end := strings.IndexAny(s.rest, s.separator+"\n")
	if end < 0 {
		end = len(s.rest)
	}
	text := s.rest[:end]
	s.rest = s.rest[end:]
	return text, nil
}

func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i+1:], `"`) {
			return i
		}
		i++
	}
	return -1
}
