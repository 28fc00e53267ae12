package roster

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

var alignedCell = regexp.MustCompile(`\S+(?: \S+)*`)

// span is a cell of a table whose columns are lined up with spaces.
type span struct {
	text       string
	start, end int
}

func spansOf(line string) []span {
	line = norm.NFC.String(clip(line))
	var spans []span
	for _, at := range alignedCell.FindAllStringIndex(line, maxColumns) {
		text, start := line[at[0]:at[1]], utf8.RuneCountInString(line[:at[0]])
		spans = append(spans, span{cleanCell(text), start, start + utf8.RuneCountInString(text)})
	}
	return spans
}

// splitAligned cuts lines at runs of spaces, and returns at most limit rows. Below
// the header, a row with empty cells is fitted to the columns by position.
func splitAligned(text string, headerLine, limit int) ([]row, error) {
	var rows []row
	var columns []span
	number := 0
	for line := range strings.Lines(text) {
		number++
		if len(rows) == limit {
			break
		}
		if isFiller(line) {
			continue
		}
		spans := spansOf(line)
		r, err := fitSpans(number, spans, columns)
		if err != nil {
			return nil, err
		}
		if rows, err = appendRow(rows, r); err != nil {
			return nil, err
		}
		if number == headerLine {
			columns = spans
		}
	}
	return rows, nil
}

func fitSpans(line int, spans, columns []span) (row, error) {
	r := row{line: line}
	for i, s := range spans {
		column := i
		if len(spans) < len(columns) && (len(spans) > 1 || !isRemark(s.text)) {
			if column = columnOver(s, columns); column < len(r.cells) {
				return r, &Error{NoSeparator, line, s.text}
			}
		}
		if err := r.set(column, s.text); err != nil {
			return r, err
		}
	}
	return r, nil
}

// columnOver returns the one column whose heading stands over s, or -1.
func columnOver(s span, columns []span) int {
	found := -1
	for i, c := range columns {
		if c.start < s.end && s.start < c.end {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}
