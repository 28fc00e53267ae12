package roster

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u2028", "\n", "\f", "", "\ufeff", "")

func unixLines(text string) string { return lineEnds.Replace(text) }

// decode returns a text file as UTF-8 with Unix line ends.
func (b *builder) decode(data []byte) (string, error) {
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", &Error{Problem: Damaged}
		}
	}
	// Ctrl-Z ends a file from DOS.
	text := unixLines(string(bytes.TrimRight(data, "\x1a\x00")))
	if err := checkIsText(text); err != nil {
		return "", err
	}
	if !utf8.ValidString(text) {
		return b.decodeLegacy(text)
	}
	return b.mendDoubleEncoding(text), nil
}

// checkIsText tells a stray control character, which has a line, from a binary file.
func checkIsText(text string) error {
	isControl := func(r rune) bool { return r < '\t' }
	first := strings.IndexFunc(text, isControl)
	switch {
	case first < 0:
		return nil
	case strings.LastIndexFunc(text, isControl) != first:
		return &Error{Problem: Unsupported}
	}
	start := strings.LastIndex(text[:first], "\n") + 1
	line, _, _ := strings.Cut(text[start:], "\n")
	return &Error{Garbled, strings.Count(text[:start], "\n") + 1, clip(line)}
}

func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero half of each Latin letter.
	var zeros [2]int
	sample := data[:min(len(data), 256)]
	for i, c := range sample {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), zeros[1] > len(sample)/4 && zeros[0] < zeros[1]/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(sample)/4 && zeros[1] < zeros[0]/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// likeliestCodePage picks, of those in which Excel saves CSV, the one that makes
// most of the bytes into letters of Finnish and German names.
func likeliestCodePage(text string) (name string, page *charmap.Charmap) {
	best := -1
	for _, candidate := range []struct {
		name string
		page *charmap.Charmap
	}{{"Windows-1252", charmap.Windows1252}, {"Mac Roman", charmap.Macintosh}, {"DOS 850", charmap.CodePage850}} {
		score := 0
		for i := 0; i < len(text); i++ {
			if text[i] >= utf8.RuneSelf && fitsName(candidate.page.DecodeByte(text[i]), i > 0 && isLower(text[i-1])) {
				score++
			}
		}
		if score > best {
			best, name, page = score, candidate.name, candidate.page
		}
	}
	return name, page
}

func isLower(c byte) bool { return c >= 'a' && c <= 'z' }

func fitsName(r rune, afterLower bool) bool {
	return strings.ContainsRune("äöåüßéèáàíóúñçøæšž’–\u00a0", r) || !afterLower && strings.ContainsRune("ÄÖÅÜÉØŠŽ“„", r)
}

// decodeLegacy goes line by line, since a file joined from two may be partly UTF-8.
func (b *builder) decodeLegacy(text string) (string, error) {
	var legacy strings.Builder
	for line := range strings.Lines(text) {
		if !utf8.ValidString(line) {
			legacy.WriteString(line)
		}
	}
	name, page := likeliestCodePage(legacy.String())
	b.note(ChoseEncoding, 0, name)

	var out strings.Builder
	number := 0
	for line := range strings.Lines(text) {
		number++
		if utf8.ValidString(line) {
			out.WriteString(line)
			continue
		}
		run := 0
		for i := range len(line) {
			if run++; line[i] < utf8.RuneSelf {
				run = 0
			}
			// No Western name has five accented letters in a row: this is another alphabet.
			if run == 5 {
				return "", &Error{Garbled, number, clip(strings.ToValidUTF8(line, "?"))}
			}
			out.WriteRune(page.DecodeByte(line[i]))
		}
	}
	return out.String(), nil
}

// mendDoubleEncoding undoes "MÃ¤ki", left by a program that opened UTF-8 as Windows-1252.
func (b *builder) mendDoubleEncoding(text string) string {
	if !strings.ContainsAny(text, "ÃÅÄï") {
		return text
	}
	mended, err := charmap.Windows1252.NewEncoder().String(text)
	if err != nil || !utf8.ValidString(mended) {
		return text
	}
	b.note(MendedLetters, 0, "")
	return unixLines(mended)
}

var garbled = regexp.MustCompile(`\x{fffd}|Ã[\x{a1}-\x{bf}„–…œŸ]|\pL\?+\pL`)

// isGarbled finds letters that were lost before the file reached us.
func isGarbled(text string) bool { return garbled.MatchString(text) }
