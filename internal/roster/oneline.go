package roster

import (
	"regexp"
	"slices"
	"strings"
)

var (
	itemNumber = regexp.MustCompile(`(?:^|[\s,;])(\d{1,4}(?:\.?[-–]\d{1,4})?(?:\.\)|[.)]))\s*[^\s\d.,;]`)
	// label is the "Players:" of "Players: Anna, Ben".
	label = regexp.MustCompile(`^[^,;:]{1,60}: `)
)

// readOneLine reads a list whose line breaks are gone, as in a Discord option.
func (b *builder) readOneLine(line string) error {
	if title := label.FindString(line); title != "" && isTitle(title) {
		b.note(SkippedText, 0, title)
		line = line[len(title):]
	}
	items, separator := splitOneLine(line)
	switch {
	case len(items) > maxRows:
		return &Error{Problem: TooMany}
	case isRunTogether(items):
		return &Error{Problem: RunTogether}
	case separator == ',' && len(items)%2 == 0 && !slices.ContainsFunc(items, func(item string) bool { return !isOneName(item) }):
		b.note(SplitAtCommas, 0, "")
	}
	text := strings.Join(items, "\n")
	inner := commonSeparator(text)
	rows, err := splitRows(text, inner, maxRows+1)
	if err != nil {
		return err
	}
	return b.readLoose(rows, inner == ",")
}

// splitOneLine returns the entrants, or just enough of them to show that there are too many.
func splitOneLine(line string) (items []string, separator rune) {
	marks := itemNumber.FindAllStringSubmatchIndex(line, maxRows+1)
	if len(marks) > 1 {
		start := 0
		for _, mark := range marks {
			items, start = appendItem(items, line[start:mark[2]]), mark[2]
		}
		return appendItem(items, line[start:]), 0
	}
	separator = ','
	for _, stronger := range "|\t•;" {
		if strings.ContainsRune(strings.Trim(line, ";|\t "), stronger) {
			separator = stronger
		}
	}
	return splitOutsideBrackets(line, separator), separator
}

func splitOutsideBrackets(line string, separator rune) []string {
	var items []string
	var closer rune
	start := 0
	for i, r := range line {
		switch {
		case len(items) > maxRows:
			return items
		case closer != 0:
			if r == closer {
				closer = 0
			}
		case r == '(':
			closer = ')'
		case r == '"':
			closer = '"'
		case r == separator:
			items, start = appendItem(items, line[start:i]), i+len(string(r))
		}
	}
	return appendItem(items, line[start:])
}

// appendItem joins a lone number to the entrant before it, as in "Anna, 1850, Ben, 1700".
func appendItem(items []string, item string) []string {
	item = clip(strings.Trim(item, ",;| \t"))
	switch last := len(items) - 1; {
	case isFiller(item):
	case last >= 0 && isNumber(item):
		items[last] = clip(items[last] + ", " + item)
	default:
		items = append(items, item)
	}
	return items
}

// isRunTogether finds a list that was pasted with only line breaks between its
// entrants: many words with nothing between them, or a table's header.
func isRunTogether(items []string) bool {
	if len(items) == 0 {
		return false
	}
	words := strings.Fields(items[0])
	if len(items) == 1 {
		const mostInAName = 4
		parts := slices.DeleteFunc(words, func(w string) bool { return isOneOf(w, particles) || isNumber(w) })
		return len(parts) > mostInAName && !strings.ContainsAny(items[0], `/&("`)
	}
	second := strings.Fields(items[1])[0]
	return headingOf(items[0]).role != unused && headingOf(second).role != unused && isTitle(items[0])
}

// isListOnOneLine tells a file with "Anna, Ben, Carl" from one with a single entrant or header.
func isListOnOneLine(line string) bool {
	items, _ := splitOneLine(line)
	return len(items) > 2 && !isRunTogether(items) && !isRank(items[0])
}
