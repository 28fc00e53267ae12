package roster

import (
	"regexp"
	"slices"
	"strings"
)

// item is a line of a list with no header, taken apart by the shape of its pieces.
type item struct {
	row
	rank   int
	rating string
	club   string
	// texts are the name or its two halves, and perhaps the club.
	texts []string
}

var (
	bullet = regexp.MustCompile(`^(?:[-–*+] |[•·▪●◦] ?)`)
	// "8-Ball Ben" and "2Pac" are names.
	numbering = regexp.MustCompile(`^(#?\d{1,4}(?:\.?[-–]\d{1,4})?)(?:(?:\.\)|[.):]| [-–]) ?| )(\D.*)$`)
	bracketed = regexp.MustCompile(`^(.+?) ?[(\[]([^()\[\]]+)[)\]]$`)
)

// readLoose reads a list with no header. With commas, two cells may be halves of a name.
func (b *builder) readLoose(rows []row, commas bool) error {
	var items []item
	for _, r := range rows {
		if err := checkNoHeadings(r); err != nil {
			return err
		}
		it, err := takeApart(r)
		if err != nil {
			return err
		}
		items = append(items, it)
	}
	items = b.dropAsides(items)
	b.noteHeadings(items)
	b.takeLastNumbers(items)
	takeDashedClubs(items, commas)
	style := styleOf(items, commas)
	for _, it := range items {
		if err := b.readItem(it, style); err != nil {
			return err
		}
	}
	return nil
}

// checkNoHeadings refuses "Rank Name Club" with single spaces, below which nobody
// could tell where a name ends.
func checkNoHeadings(r row) error {
	if len(r.cells) > 1 || headingOf(r.cells[0]).role == fullName {
		return nil
	}
	if h := readHeader(row{cells: strings.Fields(r.cells[0])}); h.column(fullName) >= 0 && h.known > 1 && h.known*2 > len(h.cells) {
		return &Error{NoSeparator, r.line, r.String()}
	}
	return nil
}

func takeApart(r row) (item, error) {
	it := item{row: r}
	cells := rejoinBrackets(r.filled())
	cells[0] = bullet.ReplaceAllString(cells[0], "")
	if isRemark(cells[0]) && !numbering.MatchString(cells[0]) && !lastNumber.MatchString(cells[0]) || isTotal(cells[0]) || isComment(cells[0]) {
		return it, nil
	}
	if m := numbering.FindStringSubmatch(cells[0]); m != nil && !isRank(cells[0]) {
		cells = slices.Concat(m[1:], cells[1:])
	}
	if isRank(cells[0]) {
		it.rank, _ = parseRank(cells[0])
		cells = cells[1:]
	}
	for _, cell := range cells {
		if !it.take(cell) {
			return it, &Error{Unclear, r.line, r.String()}
		}
	}
	return it, nil
}

func isRank(cell string) bool {
	rank, _ := parseRank(cell)
	return rank > 0
}

// rejoinBrackets undoes the split at the comma of "Anna Berg (HSK, 1850)".
func rejoinBrackets(cells []string) []string {
	for i := len(cells) - 2; i >= 0; i-- {
		if strings.Count(cells[i], "(") > strings.Count(cells[i], ")") && strings.Contains(cells[i+1], ")") {
			cells = slices.Replace(cells, i, i+2, cells[i]+", "+cells[i+1])
		}
	}
	return cells
}

// take sorts a cell into the item, and reports whether there was room for it.
func (it *item) take(cell string) bool {
	switch m := bracketed.FindStringSubmatch(cell); {
	case isFiller(cell), isBlank(cell) && len(it.texts) > 0:
		return true
	case ratingForm.MatchString(cell) || isNumber(cell):
		return it.takeRating(cell)
	case m != nil && !strings.Contains(m[1], "/"):
		return it.take(m[1]) && it.takeBracket(m[2])
	}
	it.texts = append(it.texts, cell)
	return true
}

func (it *item) takeBracket(inside string) bool {
	for part := range strings.SplitSeq(inside, ", ") {
		switch {
		case isBlank(part):
		case ratingForm.MatchString(part):
			if !it.takeRating(part) {
				return false
			}
		case it.club != "":
			return false
		default:
			it.club = part
		}
	}
	return true
}

// takeRating leaves a small number unclear: it could be a rank, an age or points.
func (it *item) takeRating(text string) bool {
	rating, _, ok := parseRating(text)
	if !ok || it.rating != "" || rating > 0 && rating < 100 {
		return false
	}
	it.rating = text
	return true
}

// dropAsides leaves out titles above the list, remarks, and numbers with no name.
func (b *builder) dropAsides(items []item) []item {
	numbered := count(items, func(it item) bool { return it.rank > 0 })
	firstNumbered := slices.IndexFunc(items, func(it item) bool { return it.rank > 0 })
	var kept []item
	for i, it := range items {
		onTop := len(kept) == 0 && it.rank == 0 && len(it.texts) > 0 &&
			(i+1 < len(items) || headingOf(it.texts[0]).role == fullName)
		switch {
		case isReserves(it.row):
			b.note(SkippedReserves, it.line, it.String())
		case len(it.texts) == 0 && (it.rank > 0 || it.rating != ""):
			b.note(SkippedNoName, it.line, it.String())
		case len(it.texts) == 0, onTop && (isTitle(it.filled()[0]) || isClubNight(it.filled()[0])),
			onTop && len(it.filled()) == 1 && i < firstNumbered && numbered*2 > len(items):
			b.note(SkippedText, it.line, it.String())
		default:
			kept = append(kept, it)
		}
	}
	return kept
}

func count(items []item, test func(item) bool) int {
	n := 0
	for _, it := range items {
		if test(it) {
			n++
		}
	}
	return n
}

// style is what most lines of a list look like, which settles the doubtful ones.
type style struct{ commas, surnameFirst, clubs bool }

func styleOf(items []item, commas bool) style {
	most := func(test func(item) bool) bool { return count(items, test)*2 > len(items) }
	s := style{commas: commas}
	s.surnameFirst = most(s.splitsName)
	s.clubs = most(func(it item) bool { return len(s.joinName(it)) > 1 })
	return s
}

// splitsName reports whether the first two texts are "Surname, Given".
func (s style) splitsName(it item) bool {
	return s.commas && len(it.texts) > 1 && (isOneOf(it.texts[1], suffixes) ||
		(s.surnameFirst || isOneName(it.texts[0])) && (!looksLikeClub(it.texts[1]) || isShouted(it.texts)))
}

// isShouted is true of "BERG, ANNA", where capitals are no sign of a club.
func isShouted(texts []string) bool {
	both := texts[0] + texts[1]
	return both == strings.ToUpper(both) && len(texts[0]) > 2 && strings.ContainsAny(texts[1], "AEIOUYÄÖ")
}

func (s style) joinName(it item) []string {
	if !s.splitsName(it) {
		return it.texts
	}
	end := 2
	for end < len(it.texts) && isAcademic(it.texts[end]) {
		end++
	}
	return slices.Concat([]string{strings.Join(it.texts[:end], ", ")}, it.texts[end:])
}

func (b *builder) readItem(it item, s style) error {
	texts := s.joinName(it)
	e := Entry{Name: b.givenFirst(texts[0], it.line), Club: it.club, Rank: it.rank, Line: it.line}
	if len(texts) > 1 {
		// Two single words in columns could be a name's halves, in either order.
		isClub := looksLikeClub(texts[1]) || (s.clubs || it.rank > 0) && !isOneName(e.Name)
		if len(texts) > 2 || e.Club != "" || !isClub {
			return &Error{Unclear, it.line, it.String()}
		}
		e.Club = texts[1]
	}
	var err error
	if e.Rating, err = b.rating(it.rating, it.line); err != nil {
		return err
	}
	if e.Rank != 0 {
		b.noteOnce(TookAsRank, it.line, "")
	}
	if e.Club != "" {
		b.noteOnce(TookAsClub, it.line, e.Club)
	} else if mayHoldClub(e.Name) {
		b.doubt(ClubInName, it.line, e.Name)
	}
	if e.Rating != 0 {
		b.noteOnce(TookAsRating, it.line, it.rating)
	}
	return b.add(e)
}
