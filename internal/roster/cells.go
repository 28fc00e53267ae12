package roster

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

const (
	maxRating = 9999
	// maxRank is below the numbers that Excel stores when it takes "5-8" for a date.
	maxRank = 30000
)

var (
	spreadsheetError = regexp.MustCompile(`^#[A-ZÄÖ/0]+[!?]$|^#N/A$|^#NV$`)
	number           = regexp.MustCompile(`^[\d.,' ]*\d[\d.,' ]*$`)
	scientific       = regexp.MustCompile(`^\d(?:[.,]\d+)?[eE]\+?\d\d?$`)
	// A rating may have a thousands mark, decimals, and a mark for provisional or the DWZ's index.
	ratingForm = regexp.MustCompile(`^['(+]?(\d[.,'’ ]\d{3}|\d{1,9})(?:[.,](\d+))?(?: ?[*?PpEeFfNn]| ?- ?\d{1,3})?\)?$`)
	rankForm   = regexp.MustCompile(`^['(#=T]? ?(\d{1,5})(?:[.,]0{1,2}|\.|st|nd|rd|th)?(?: ?[-–] ?\d{1,5}\.?)?[)=:]?$`)
	blanks     = strings.Fields(`n/a na n.a. k.a. none null nan nil unrated unr unranked nr ei keine ohne #n/a #nv #puuttuu!`)
)

// isFiller is true of nothing, and of dashes and the like that stand for nothing.
func isFiller(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsSpace(r) && !strings.ContainsRune(`-–—_=+|:;,.?*─`, r)
	})
}

// isBlank is true of the ways to write that there is no value.
func isBlank(text string) bool {
	return isFiller(text) || text != "NA" && slices.Contains(blanks, strings.ToLower(text))
}

func isNumber(text string) bool { return number.MatchString(text) }

// plainDigits respells full-width digits, and the 1.85E+03 of a column formatted as scientific.
func plainDigits(text string) string {
	text = width.Narrow.String(text)
	if scientific.MatchString(text) {
		if n, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
			return plainNumber(n)
		}
	}
	return text
}

// parseRating gives 0 for the unrated. It is not exact if decimals were rounded away.
func parseRating(text string) (rating int, exact, ok bool) {
	if isBlank(text) || text == "NA" {
		return 0, true, true
	}
	m := ratingForm.FindStringSubmatch(plainDigits(text))
	if m == nil {
		return 0, false, false
	}
	rating, err := strconv.Atoi(strings.Map(keepDigit, m[1]))
	if m[2] >= "5" {
		rating++
	}
	return rating, strings.Trim(m[2], "0") == "", err == nil && rating <= maxRating
}

func keepDigit(r rune) rune {
	if r < '0' || r > '9' {
		return -1
	}
	return r
}

// parseRank gives 0 for the unranked, and for a shared place such as 5-8 its best.
func parseRank(text string) (rank int, ok bool) {
	if isBlank(text) || text == "NA" {
		return 0, true
	}
	m := rankForm.FindStringSubmatch(plainDigits(text))
	if m == nil {
		return 0, false
	}
	rank, err := strconv.Atoi(m[1])
	return rank, err == nil && rank <= maxRank
}

var (
	suffixes = strings.Fields("jr sr jun sen ii iii iv")
	titles   = strings.Fields("dr prof mag ing dipl")
	// Faculties only follow a title, as in "Dr. rer. nat.".
	faculties = strings.Fields("med dent vet phil rer nat pol jur iur theol techn habil h c kfm")
	// Particles belong to a surname without making it two names.
	particles = strings.Fields("von van de der den af da di du del la le ten ter zu al el bin")
)

func isOneOf(text string, words []string) bool {
	return slices.Contains(words, strings.ToLower(strings.Trim(text, ". ")))
}

// isAcademic is true of "Dr.", "Prof. Dr. med." and "Dipl.-Ing.".
func isAcademic(text string) bool {
	words := wordsOf(text)
	return len(words) > 0 && isOneOf(words[0], titles) &&
		!slices.ContainsFunc(words, func(w string) bool { return !isOneOf(w, titles) && !isOneOf(w, faculties) })
}

// turnName makes "Berg, Anna" into "Anna Berg", also for each of a pair.
func turnName(name string) (turned string, changed bool) {
	if !strings.Contains(name, ",") {
		return name, false
	}
	people := strings.Split(name, "/")
	for i, person := range people {
		var before, core, after []string
		for part := range strings.SplitSeq(person, ",") {
			switch part = strings.TrimSpace(part); {
			case part == "":
			case len(core) > 0 && isOneOf(part, suffixes):
				after = append(after, part)
			case len(core) > 1 && isAcademic(part):
				before = append(before, part)
			default:
				core = append(core, part)
			}
		}
		if len(core) > 2 || len(core) == 2 && strings.ContainsAny(person, "&()") {
			return name, false
		}
		changed = changed || len(core) == 2
		slices.Reverse(core)
		people[i] = strings.Join(slices.Concat(before, core, after), " ")
	}
	return strings.Join(people, " / "), changed
}

// isOneName is true of "Berg" and "van der Berg", but not of "Anna Berg".
func isOneName(text string) bool {
	words := strings.Fields(text)
	return len(words) > 0 && !slices.ContainsFunc(words[:len(words)-1], func(w string) bool { return !isOneOf(w, particles) })
}

var clubWord = regexp.MustCompile(`\p{Lu}\p{Ll}{0,2}\p{Lu}(?:\PL|$)|\d|(?i:club|klub|verein|schach|chess|seura|kerho|shakki|biljardi|billiard|\bry$)`)

// looksLikeClub is true of an abbreviation and of the words in clubs' names.
func looksLikeClub(text string) bool { return clubWord.MatchString(text) }

var (
	total  = regexp.MustCompile(`^(?i:(?:grand )?totals?|sum|summa|summe|gesamt|insgesamt|yhteensä|yht\.|average|keskiarvo|durchschnitt)(?:$|:| \d| \()`)
	remark = regexp.MustCompile(`:$|\pL: |https?://|www\.|\d{1,2}[./]\d{1,2}[./]\d{2,4}|\d{4}-\d\d-\d\d|` +
		`^(?i:page|sivu|seite) \d|^(?i:generated|exported|printed|created|updated|tulostettu|päivitetty|erstellt) |` +
		`^\d+ (?i:players|entrants|rows|pelaajaa|osallistujaa|spieler|teilnehmer)$`)
	titleWord = regexp.MustCompile(`(?i)\b(?:names|nimet|namen|players|entries|entrants|participants|(?:entry|start|starting|player) list|list of|ranking|tournament|` +
		`championships?|cup|sign-?ups?|pelaajat|osallistujat|ilmoittautuneet|anmeldungen|report|export)\b|` +
		`(?:(?:osallistuja|pelaaja|ranking|nimi|lähtö)-?lista|liste|kisa|kisat|kilpailu|turnaus|turnier|meisterschaft|mestaruus|pokal)\b`)
)

func isTotal(text string) bool { return total.MatchString(text) }

func isComment(text string) bool {
	rest, marked := strings.CutPrefix(text, "# ")
	return marked && !unicode.IsDigit([]rune(rest + " ")[0]) ||
		strings.HasPrefix(text, "//") || strings.HasPrefix(text, "##") || strings.HasPrefix(text, "```")
}

// isRemark is true of text that is plainly not a name, wherever it stands.
func isRemark(text string) bool { return isComment(text) || isTotal(text) || remark.MatchString(text) }

// isTitle is true of text that is not a name if it stands above the list.
func isTitle(text string) bool {
	h := headingOf(text)
	return titleWord.MatchString(text) || h.role != unused && h.doubt < guessed
}
