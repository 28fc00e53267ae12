package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// role is what a column holds.
type role int

const (
	unused role = iota
	fullName
	firstName
	lastName
	partner
	club
	rating
	rank
	// serial is a running number, such as Swiss-Manager's No, and no rank.
	serial
	// team is the entrant if nothing else is, and otherwise the club.
	team
	roles
)

// headings lists each role's headings as headingKey spells them, the surest first.
var headings = [roles][]string{
	fullName: strings.Fields(`name nimi fullname kokonimi playername pelaajannimi spielername yourname nimesi
		vorundnachname vorundzuname namevorname nachnamevorname vornamename vornamenachname sukunimietunimi
		etunimisukunimi etujasukunimi lastnamefirstname firstandlastname surnamegivenname
		player pelaaja spieler spielerin entrant participant osallistuja kilpailija teilnehmer teilnehmerin`),
	firstName: strings.Fields(`firstname givenname forename first given etunimi etunimet vorname`),
	lastName:  strings.Fields(`lastname surname familyname last sukunimi nachname familienname zuname`),
	partner:   strings.Fields(`partner partnerin`),
	club:      strings.Fields(`club seura verein klub kerho clubname vereinsname seurannimi clubcity vereinort sektion`),
	rating: strings.Fields(`rating elo wertung rtg vahvuusluku ratingnat rtgn rtgnat elonat elon nationalrating selo dwz
		nwz fz fuhrungszahl wertungszahl twz ratingint rtgi rtgint eloint eloi fiderating fideelo`),
	rank:   strings.Fields(`rank sija rang ranking sijoitus platz place position pos rk rg pl platzierung rankingsija seed`),
	serial: strings.Fields(`no nr nro # number numero nummer sno snr startnr`),
	team:   strings.Fields(`team pair joukkue pari mannschaft paar teamname`),
}

type heading struct {
	role role
	// doubt orders the columns of one role.
	doubt int
}

var knownHeadings = func() map[string]heading {
	known := map[string]heading{}
	for r, keys := range headings {
		for doubt, key := range keys {
			known[key] = heading{role(r), doubt}
		}
	}
	return known
}()

// guessed is the doubt of a heading that only holds a known word.
const guessed = 100

var (
	aside      = regexp.MustCompile(`\s*[(\[].*[)\]]`)
	pairMember = regexp.MustCompile(`^(?:name|nimi|player|pelaaja|spieler)([12])$`)
	umlauts    = strings.NewReplacer("ä", "a", "ö", "o", "ü", "u")
	// Words that make "Club no" or "Rating change" something else.
	qualifiers = strings.Fields("id no nr nro code number numero nummer change diff muutos old prev previous date k avg performance")
)

func wordsOf(text string) []string {
	return strings.FieldsFunc(umlauts.Replace(strings.ToLower(text)), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

func headingKey(cell string) string {
	if cell == "#" {
		return cell
	}
	return strings.Join(wordsOf(aside.ReplaceAllString(cell, "")), "")
}

func headingOf(cell string) heading {
	const longest = 60
	if len(cell) > longest {
		return heading{}
	}
	if h, ok := knownHeadings[headingKey(cell)]; ok {
		return h
	}
	words := wordsOf(cell)
	if len(words) > 3 || strings.Contains(cell, "+") || slices.ContainsFunc(words, func(w string) bool { return slices.Contains(qualifiers, w) }) {
		return heading{}
	}
	for _, word := range words {
		if r := knownHeadings[word].role; r == club || r == rating || r == rank && len(word) > 3 {
			return heading{r, guessed}
		}
	}
	return heading{}
}

// header is a row read as the names of columns.
type header struct {
	row
	// columns holds each role's columns, the surest first.
	columns [roles][]int
	// known counts the headings that are known word for word.
	known int
	// twice is a heading that two columns have, if any.
	twice string
}

func (h header) column(r role) int {
	if len(h.columns[r]) == 0 {
		return -1
	}
	return h.columns[r][0]
}

func (h header) hasName() bool {
	return h.column(fullName) >= 0 || h.column(firstName) >= 0 || h.column(lastName) >= 0
}

// isTable is false for a lone "Name" above a plain list.
func (h header) isTable() bool { return len(h.filled()) > 1 && (h.hasName() || h.known > 1) }

func readHeader(r row) header {
	h := header{row: r}
	found := make([]heading, len(r.cells))
	for i, cell := range r.cells {
		found[i] = headingOf(cell)
	}
	markPair(r, found)
	for i, f := range found {
		if f.role == unused {
			continue
		}
		if f.doubt < guessed {
			h.known++
			if f.role != serial && f.role != rating && slices.Contains(found[:i], f) {
				h.twice = r.cells[i]
			}
		}
		h.columns[f.role] = append(h.columns[f.role], i)
	}
	for _, columns := range h.columns {
		slices.SortStableFunc(columns, func(a, b int) int { return found[a].doubt - found[b].doubt })
	}
	if !h.hasName() && h.known > 1 {
		h.columns[fullName] = h.columns[team]
	} else {
		h.columns[club] = append(h.columns[club], h.columns[team]...)
	}
	return h
}

// markPair knows "Player 1" and "Player 2" only side by side; alone, either may be a name.
func markPair(r row, found []heading) {
	at := map[string]int{}
	for i, cell := range r.cells {
		if m := pairMember.FindStringSubmatch(headingKey(cell)); m != nil {
			at[m[1]] = i
		}
	}
	if len(at) == 2 {
		found[at["1"]], found[at["2"]] = heading{role: fullName}, heading{role: partner}
	}
}

// findHeader returns the first row with the most known headings.
func findHeader(rows []row) header {
	var best header
	for i, r := range rows[:min(len(rows), sampleRows)] {
		// Further down one known word is more likely somebody's name, as Last is anywhere.
		const titleRows = 5
		h := readHeader(r)
		oneWillDo := i < titleRows && !strings.EqualFold(h.cell(h.column(lastName)), "last")
		if h.isTable() && h.known > best.known && (h.known > 1 || oneWillDo) {
			best = h
		}
	}
	return best
}
