// Package names tidies people's names and finds them again as others type them.
package names

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// MaxLength is the most runes that a name may have.
const MaxLength = 64

const (
	nonJoiner = '\u200c'
	joiner    = '\u200d'
	blackFlag = '\U0001f3f4'
)

// Clean returns a name as it is stored and shown: composed (NFC), on one line,
// with single spaces and nothing invisible. It never shortens a long name, so
// that the caller can refuse one over MaxLength instead.
func Clean(s string) string {
	if isPlainASCII(s) {
		return strings.Join(strings.Fields(s), " ")
	}
	in := []rune(strings.ToValidUTF8(s, ""))
	out := make([]rune, 0, len(in))
	last := ' '
	for i, r := range in {
		next := ' '
		if i+1 < len(in) {
			next = in[i+1]
		}
		switch {
		case unicode.IsSpace(r):
			r = ' '
		case isInvisible(r) && !shapesText(last, r, next):
			continue
		}
		out = append(out, r)
		last = r
	}
	return norm.NFC.String(strings.Join(strings.Fields(string(out)), " "))
}

func isPlainASCII(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

func isInvisible(r rune) bool {
	const blankBraille = '\u2800'
	return r == blankBraille ||
		unicode.In(r, unicode.Cc, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// shapesText reports whether the invisible r changes how its neighbours are drawn,
// as in a family emoji, the Scottish flag or a Persian name.
func shapesText(last, r, next rune) bool {
	switch {
	case r == joiner && isEmojiPart(last) && isEmojiPart(next) && !isInvisible(next):
		return true
	case r == joiner || r == nonJoiner:
		return usesJoiners(last) && usesJoiners(next)
	case isTag(r):
		return last == blackFlag || isTag(last)
	case unicode.Is(unicode.Variation_Selector, r):
		return isEmojiPart(last) && !isInvisible(last) || unicode.Is(unicode.Han, last) ||
			strings.ContainsRune("0123456789#*‼⁉ℹ〰〽", last)
	}
	return false
}

func isTag(r rune) bool { return r >= 0xe0020 && r <= 0xe007f }

// isEmojiPart goes by block as well, since new emoji outrun Go's Unicode tables.
func isEmojiPart(r rune) bool {
	return r == '\ufe0f' || r >= 0x1f000 && r <= 0x1faff || r > unicode.MaxASCII && unicode.IsSymbol(r)
}

func usesJoiners(r rune) bool {
	return !isInvisible(r) && unicode.In(r, unicode.Arabic, unicode.Devanagari, unicode.Bengali,
		unicode.Kannada, unicode.Malayalam, unicode.Sinhala, unicode.Telugu)
}
