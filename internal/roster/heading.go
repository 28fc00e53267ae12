package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var (
	reserves = regexp.MustCompile(`^(?i:reserves?|reserve (?:list|players)|wait(?:ing)?[ -]?list|substitutes|late entries|` +
		`varasija(?:t|lla)|varalla|varalista|varapelaajat|jonossa|jonotuslista|jälki-ilmoittautuneet|` +
		`warteliste|reserveliste|ersatz(?:spieler)?|nachrücker|nachmeldungen):?$`)
	// These are as wordsOf spells them. Any of them may be in a name: Kaisa is a common one.
	weekday = regexp.MustCompile(`\b(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|maanantai|tiistai|keskiviik|torstai|perjantai|lauantai|sunnuntai|` +
		`montag|dienstag|mittwoch|donnerstag|freitag|samstag|sonntag)`)
	pastime = regexp.MustCompile(`(?:kaisa|chess|shakki|schach|blitz|rapid|billiards|biljardi|pool|snooker|night|evening|ilta|abend)\b`)
	group   = regexp.MustCompile(`\b(?:juniors|seniors|men|women|ladies|group|division|section|open|league|weekly|` +
		`juniorit|seniorit|miehet|naiset|lohko|sarja|liiga|jugend|junioren|senioren|damen|herren|gruppe|liga)\b`)
)

func spelled(text string) string { return strings.Join(wordsOf(text), " ") }

// isReserves is true of a row that only says that reserves follow.
func isReserves(r row) bool {
	filled := r.filled()
	return len(filled) == 1 && reserves.MatchString(strings.Trim(filled[0], "-–=*_ "))
}

// isClubNight is true of "Wednesday kaisa", but not of Kaisa Sonntag.
func isClubNight(text string) bool {
	words := spelled(text)
	return weekday.MatchString(words) && pastime.MatchString(strings.TrimPrefix(words, "kaisa "))
}

// soundsLikeHeading is true of text that has a heading's words, and might yet be a name.
func soundsLikeHeading(text string) bool {
	words := spelled(text)
	return titleWord.MatchString(text) || weekday.MatchString(words) || group.MatchString(words)
}

// usualStep is the least distance between rows: 2 in a list with every other line empty.
func usualStep(rows []row) int {
	step := 0
	for i := 1; i < len(rows); i++ {
		if d := rows[i].line - rows[i-1].line; step == 0 || d < step {
			step = d
		}
	}
	return step
}

// isCapitalised is true of "Anna van Berg", but not of "Spring games" or "Spring 2027".
func isCapitalised(text string) bool {
	return !slices.ContainsFunc(strings.Fields(text), func(word string) bool {
		first := []rune(word)[0]
		return unicode.IsDigit(first) || unicode.IsLower(first) && !isOneOf(word, particles)
	})
}

// noteHeadings points out the lines that are read as names and may be headings.
func (b *builder) noteHeadings(items []item) {
	rows := make([]row, len(items))
	for i, it := range items {
		rows[i] = it.row
	}
	step := usualStep(rows)
	for i, it := range items {
		if it.rank > 0 || len(items) < 3 {
			continue
		}
		// A title has an empty line below it, and a heading further down has one above.
		apart := i == 0 && items[1].line-it.line > step ||
			i > 1 && i+1 < len(items) && it.line-items[i-1].line > step && it.isBare()
		if apart || len(it.texts) == 1 && soundsLikeHeading(it.texts[0]) || i == 0 && standsOut(it, items[1:]) {
			b.doubt(MaybeHeading, it.line, it.String())
		}
	}
}

// isBare is true of a line that has nothing but a name.
func (it item) isBare() bool {
	return len(it.texts) == 1 && it.club == "" && it.rating == "" && !lastNumber.MatchString(it.texts[0])
}

// standsOut reports whether the first line is written unlike those below it.
func standsOut(first item, rest []item) bool {
	plain := count(rest, func(it item) bool { return isCapitalised(it.texts[0]) })
	return len(first.texts) == 1 && !isCapitalised(first.texts[0]) && plain*4 >= len(rest)*3 ||
		first.isBare() && count(rest, item.isBare) == 0
}
