package roster

import (
	"regexp"
	"slices"
	"strconv"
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
	// lastNumber may be a rating, or part of a name such as "Team 2".
	lastNumber = regexp.MustCompile(`^(.*[^\s:–-])(?:(?: [-–]|:) ?| )(\d+)$`)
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
	takeLastNumbers(items)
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
		case len(it.texts) == 0 && (it.rank > 0 || it.rating != ""):
			b.note(SkippedNoName, it.line, it.String())
		case len(it.texts) == 0, onTop && isTitle(it.filled()[0]),
			onTop && len(it.filled()) == 1 && i < firstNumbered && numbered*2 > len(items):
			b.note(SkippedText, it.line, it.String())
		default:
			kept = append(kept, it)
		}
	}
	if len(kept) > 2 && kept[0].rank == 0 && kept[1].line > kept[0].line+1 && kept[2].line == kept[1].line+1 {
		b.note(MaybeHeading, kept[0].line, kept[0].String())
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

// takeLastNumbers reads "Anna Berg 1850" as a name and a rating, if every such
// number in the list is a likely rating and no name needs it to be told apart.
func takeLastNumbers(items []item) {
	found := map[int][]string{}
	numbers := map[string]string{}
	for i, it := range items {
		m := lastNumber.FindStringSubmatch(it.texts[len(it.texts)-1])
		if m == nil || it.rating != "" || len(it.texts) > 1 && looksLikeClub(m[1]) {
			continue
		}
		name := strings.Join(it.texts[:len(it.texts)-1], " ") + m[1]
		n, err := strconv.Atoi(m[2])
		if other, seen := numbers[name]; err != nil || n < 500 || n > 3000 || seen && other != m[2] {
			return
		}
		found[i], numbers[name] = m, m[2]
	}
	for i, m := range found {
		it := &items[i]
		it.texts, it.rating = it.texts[:len(it.texts)-1], m[2]
		if !it.take(m[1]) || len(it.texts) == 0 {
			it.texts = append(it.texts, m[1])
		}
	}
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
	return slices.Concat([]string{it.texts[0] + ", " + it.texts[1]}, it.texts[2:])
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
	}
	if e.Rating != 0 {
		b.noteOnce(TookAsRating, it.line, it.rating)
	}
	return b.add(e)
}
