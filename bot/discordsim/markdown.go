package discordsim

import (
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

var (
	headingPattern = regexp.MustCompile(`^(#{1,3}|-#) +`)
	quotePattern   = regexp.MustCompile(`^(>>>|>) `)
	bulletPattern  = regexp.MustCompile(`^( *)[-*] +`)
	fencePattern   = regexp.MustCompile("(?s)^```(?:[\\w+-]*\n)?(.+?)\n?```")
	codePattern    = regexp.MustCompile("(?s)^(?:``(.+?)``|`([^`]+)`)")
	linkPattern    = regexp.MustCompile(`^\[((?:\\.|[^\]\\])+)\]\(<?(https?://[^\s)>]+)>?\)`)
	urlPattern     = regexp.MustCompile(`^(?:<(https?://[^\s>]+)>|(https?://[^\s<]*[^\s<.,:;"')\]*_]))`)
	entityPattern  = regexp.MustCompile(`^<(@[!&]?|#|a?:\w+:|/[^:<>\n]+:)(\d+)>`)
	timePattern    = regexp.MustCompile(`^<t:(-?\d{1,13})(?::([tTdDfFsSR]))?>`)
)

// markdown resolves text in which lines may be headings, quotes and lists.
func (r *reader) markdown(text string) string { return r.resolve(text, true) }

func (r *reader) inline(text string) string { return r.resolve(text, false) }

func (r *reader) resolve(text string, blocks bool) string {
	var b strings.Builder
	for i := 0; i < len(text); {
		shown, n := "", 0
		if blocks && (i == 0 || text[i-1] == '\n') {
			shown, n = lineStart(text[i:])
		}
		if n == 0 {
			shown, n = r.span(text[:i], text[i:])
		}
		if n == 0 {
			shown, n = text[i:i+1], 1
		}
		b.WriteString(shown)
		i += n
	}
	return b.String()
}

// lineStart, like span and its parts, returns what is shown for the markup
// that begins the text and how many bytes that markup takes: 0 if there is none.
func lineStart(text string) (shown string, n int) {
	if m := headingPattern.FindString(text); m != "" {
		return "", len(m)
	}
	if m := quotePattern.FindString(text); m != "" {
		return "│ ", len(m)
	}
	if m := bulletPattern.FindStringSubmatch(text); m != nil {
		return m[1] + "• ", len(m[0])
	}
	return "", 0
}

func (r *reader) span(before, text string) (shown string, n int) {
	switch text[0] {
	case '\\':
		if next, size := utf8.DecodeRuneInString(text[1:]); size > 0 && (unicode.IsPunct(next) || unicode.IsSymbol(next)) {
			return text[1 : 1+size], 1 + size
		}
	case '`':
		if m := fencePattern.FindStringSubmatch(text); m != nil {
			return m[1], len(m[0])
		}
		if m := codePattern.FindStringSubmatch(text); m != nil {
			return m[1] + m[2], len(m[0])
		}
	case '[':
		if m := linkPattern.FindStringSubmatch(text); m != nil {
			return r.inline(m[1]) + " (" + m[2] + ")", len(m[0])
		}
	case '<', 'h':
		if m := urlPattern.FindStringSubmatch(text); m != nil {
			return m[1] + m[2], len(m[0])
		}
		return r.tag(text)
	case '*', '_', '~', '|':
		return r.emphasis(before, text)
	}
	return "", 0
}

func (r *reader) tag(text string) (shown string, n int) {
	if m := timePattern.FindStringSubmatch(text); m != nil {
		if unix, err := strconv.ParseInt(m[1], 10, 64); err == nil {
			return r.timestamp(time.Unix(unix, 0), m[2]), len(m[0])
		}
	}
	m := entityPattern.FindStringSubmatch(text)
	if m == nil {
		return "", 0
	}
	switch kind, id := m[1], m[2]; {
	case kind == "@&":
		shown = "@" + r.roleName(id)
	case kind[0] == '@':
		shown = "@" + r.userName(id)
	case kind == "#":
		shown = "#" + r.channelName(id)
	case kind[0] == '/':
		shown = strings.TrimSuffix(kind, ":")
	default: // A custom emoji.
		shown = strings.TrimPrefix(kind, "a")
	}
	return shown, len(m[0])
}

func (r *reader) emphasis(before, text string) (shown string, n int) {
	for _, mark := range []string{"***", "**", "__", "~~", "||", "*", "_"} {
		rest, ok := strings.CutPrefix(text, mark)
		if !ok {
			continue
		}
		end := closingMark(rest, mark)
		if end <= 0 {
			continue
		}
		inner, after := rest[:end], rest[end+len(mark):]
		last, _ := utf8.DecodeLastRuneInString(before)
		next, _ := utf8.DecodeRuneInString(after)
		// Neither 2 * 3 * 4 nor snake_case_name is in italics.
		if mark == "*" && inner != strings.TrimSpace(inner) || mark == "_" && (inWord(last) || inWord(next)) {
			continue
		}
		return r.inline(inner), end + 2*len(mark)
	}
	return "", 0
}

func inWord(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// closingMark finds the first unescaped mark, at the end of its run, or -1.
func closingMark(text, mark string) int {
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] == '\\', len(mark) == 1 && strings.HasPrefix(text[i:], mark+mark):
			i++
		case strings.HasPrefix(text[i:], mark) && !strings.HasPrefix(text[i+len(mark):], mark[:1]):
			return i
		}
	}
	return -1
}
