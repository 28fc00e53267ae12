package names

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Key returns a value that is equal for two spellings of one name: in any case,
// either order, as "Surname, Given", and with or without accents. It is empty
// only for a name that Clean empties.
func Key(s string) string { return spell(Clean(s), false).key() }

// spelling is a name reduced to comparable words. A pair ("A / B") has two
// people, kept apart so that swapping their surnames gives another pair.
type spelling [][]string

func (s spelling) key() string {
	people := make([]string, len(s))
	for i, words := range s {
		people[i] = strings.Join(slices.Sorted(slices.Values(words)), " ")
	}
	slices.Sort(people)
	return strings.Join(people, "/")
}

func (s spelling) words() []string {
	if len(s) == 1 {
		return s[0]
	}
	return slices.Concat(s...)
}

// Letters that Unicode does not decompose into a base and an accent.
var plainLetters = map[rune]string{
	'ß': "ss", 'ø': "o", 'æ': "ae", 'œ': "oe", 'ł': "l", 'đ': "d", 'ð': "d",
	'þ': "th", 'ı': "i", 'ħ': "h", 'ŋ': "n", 'ŧ': "t", 'ς': "σ",
}

// The way that passports and keyboards without these letters write them.
var digraphs = strings.NewReplacer(
	"ä", "ae", "ö", "oe", "ü", "ue", "å", "aa", "ø", "oe",
	"Ä", "ae", "Ö", "oe", "Ü", "ue", "Å", "aa", "Ø", "oe")

func spell(clean string, withDigraphs bool) spelling {
	if withDigraphs {
		clean = digraphs.Replace(clean)
	}
	var people spelling
	for person := range strings.FieldsFuncSeq(clean, func(r rune) bool { return r == '/' || r == '&' || r == '+' }) {
		if words := strings.Fields(fold(person)); len(words) > 0 {
			people = append(people, words)
		}
	}
	if len(people) == 0 && clean != "" {
		// Only symbols: they are the name. Phones differ in adding the emoji selector.
		return spelling{{strings.ReplaceAll(clean, "\ufe0f", "")}}
	}
	return people
}

// fold keeps letters and digits, in lower case without accents; the rest becomes spaces.
func fold(s string) string {
	var out strings.Builder
	out.Grow(len(s))
	inWord := false
	// An acute accent typed as an apostrophe would decompose into a space.
	for _, r := range norm.NFKD.String(strings.ReplaceAll(s, "´", "'")) {
		r = unicode.ToLower(r)
		switch {
		case r >= 'a' && r <= 'z':
			out.WriteByte(byte(r))
			inWord = true
		case r >= 0x300 && r <= 0x36f, strings.ContainsRune("'’‘`ʼ", r), r > unicode.MaxASCII && isInvisible(r):
		case plainLetters[r] != "":
			out.WriteString(plainLetters[r])
			inWord = true
		case unicode.IsLetter(r) || unicode.IsDigit(r) || inWord && unicode.IsMark(r):
			out.WriteRune(r)
			inWord = true
		default:
			out.WriteByte(' ')
			inWord = false
		}
	}
	return out.String()
}
