package roster

import (
	"regexp"
	"slices"
	"strings"
)

const (
	// sampleRows is how far down a header is looked for, and a separator judged.
	sampleRows = 40
	// aligned stands for runs of spaces among the separators.
	aligned = "  "
	// wholeLines is a separator that no text holds.
	wholeLines = "\x00"
)

func (b *builder) readTextFile(data []byte) error {
	text, err := b.decode(data)
	if err != nil {
		return err
	}
	if line := strings.TrimSpace(text); !strings.Contains(line, "\n") && isListOnOneLine(line) {
		return b.readOneLine(line)
	}
	return b.readText(text)
}

// Excel's way to state the separator, which the header shows anyway.
var separatorHint = regexp.MustCompile(`^"?(?i:sep)=[^\n]"?[;,]*\n`)

func (b *builder) readText(text string) error {
	if hint := separatorHint.FindString(text); hint != "" {
		text = text[len(hint)-1:]
	}
	if lines, ok := wrappedLines(text); ok {
		text = lines
	}
	if separator, h := findSeparator(text); h.isTable() {
		rows, err := split(text, separator, h.line, maxRows+1)
		if err != nil {
			return err
		}
		return b.readTable(rows, h, separator == ",")
	}
	separator := commonSeparator(text)
	rows, err := splitRows(text, separator, maxRows+1)
	if err != nil {
		return err
	}
	return b.readLoose(rows, separator == ",")
}

func split(text, separator string, headerLine, limit int) ([]row, error) {
	if separator == aligned {
		return splitAligned(text, headerLine, limit)
	}
	return splitRows(text, separator, limit)
}

// sample returns the first rows. Errors are dropped: a wrong separator causes them,
// and with the right one they come up again when the whole text is split.
func sample(text, separator string) []row {
	rows, _ := split(text, separator, 0, sampleRows)
	return rows
}

// findSeparator returns the separator that gives the best header.
func findSeparator(text string) (best string, found header) {
	for _, separator := range []string{"\t", ";", ",", "|", ":", aligned} {
		h := findHeader(sample(text, separator))
		// "Name: Spring Cup" is a title.
		weak := (separator == ":" || separator == aligned) && h.known < 2
		if h.isTable() && !weak && h.known > found.known {
			best, found = separator, h
		}
	}
	return best, found
}

// commonSeparator judges a list with no header. A comma comes last, as names hold them too.
func commonSeparator(text string) string {
	for _, separator := range []string{"\t", ";", "|"} {
		if slices.ContainsFunc(sample(text, separator), func(r row) bool { return len(r.filled()) > 1 }) {
			return separator
		}
	}
	return ","
}

// wrappedLines unwraps a table that a spreadsheet opened as one column and saved
// again, each line in quotes.
func wrappedLines(text string) (string, bool) {
	if !strings.HasPrefix(strings.TrimSpace(text), `"`) {
		return "", false
	}
	rows, err := splitRows(text, wholeLines, maxRows+1)
	if err != nil {
		return "", false
	}
	lines := joinLines(rows)
	_, before := findSeparator(text)
	_, after := findSeparator(lines)
	return lines, after.known > before.known
}

// joinLines makes text of rows that have one cell, each on its own line number.
func joinLines(rows []row) string {
	var text strings.Builder
	line := 1
	for _, r := range rows {
		text.WriteString(strings.Repeat("\n", max(0, r.line-line)))
		text.WriteString(r.cells[len(r.cells)-1])
		line = max(line, r.line)
	}
	return text.String()
}
