package roster

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// readTable reads rows whose columns are named by h, which is one of them.
// With commas, two cells may be halves of a name.
func (b *builder) readTable(rows []row, h header, commas bool) error {
	switch {
	case !h.hasName():
		return &Error{NoNameColumn, h.line, h.String()}
	case h.twice != "":
		return &Error{ColumnTwice, h.line, h.twice}
	}
	b.noteColumns(h)
	step := usualStep(rows)
	for i, r := range rows {
		var err error
		switch {
		case r.line == h.line:
		case isReserves(r) || isReserves(h.withoutUnused(r)):
			b.note(SkippedReserves, r.line, r.String())
		case r.line < h.line || h.isAside(r):
			b.note(SkippedText, r.line, r.String())
		default:
			err = b.readTableRow(r, h)
			apart := i > 0 && rows[i-1].line > h.line && r.line-rows[i-1].line > step
			b.doubtTableRow(r, h, apart, commas)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) noteColumns(h header) {
	used := slices.Concat(h.columns[rating], h.columns[serial])
	for _, r := range []role{fullName, firstName, lastName, partner, club, rank} {
		used = append(used, h.column(r))
	}
	var others []string
	for i, cell := range h.cells {
		if cell != "" && !slices.Contains(used, i) {
			others = append(others, cell)
		}
	}
	if len(others) > 0 {
		b.note(UnusedColumns, h.line, strings.Join(others, ", "))
	}
	if len(h.columns[rating]) > 1 {
		b.note(ChoseRating, h.line, h.cell(h.column(rating)))
	}
}

// withoutUnused empties the cells of a row that tell nothing of an entrant.
func (h header) withoutUnused(r row) row {
	cells := slices.Clone(r.cells)
	for i := range cells {
		if !slices.ContainsFunc(h.columns[:], func(columns []int) bool { return slices.Contains(columns, i) }) {
			cells[i] = ""
		}
	}
	return row{r.line, cells}
}

// isAside finds the header again on a new page, a total, a comment or a footer.
func (h header) isAside(r row) bool {
	filled := r.filled()
	return slices.EqualFunc(r.cells, h.cells, strings.EqualFold) || isTotal(filled[0]) || isComment(filled[0]) ||
		isRemark(filled[0]) && (len(filled) == 1 || len(r.cells) < len(h.cells))
}

func (b *builder) readTableRow(r row, h header) error {
	cell := func(of role) string { return r.cell(h.column(of)) }
	e := Entry{Name: b.nameIn(r, h), Club: cell(club), Line: r.line}
	switch {
	case isFiller(e.Name):
		b.note(SkippedNoName, r.line, r.String())
		return nil
	case len(r.cells) > len(h.cells):
		// A comma in a name or a number has probably moved every cell after it.
		return &Error{ExtraCells, r.line, r.String()}
	case isNumber(e.Name):
		return &Error{BadName, r.line, e.Name}
	case isNumber(e.Club) && len(h.columns[rating]) > 0 && len(r.cells) < len(h.cells):
		return &Error{Unclear, r.line, r.String()}
	}
	var ok bool
	if e.Rank, ok = parseRank(cell(rank)); !ok {
		return &Error{BadRank, r.line, cell(rank)}
	}
	for _, column := range h.columns[rating] {
		var err error
		if e.Rating, err = b.rating(r.cell(column), r.line); err != nil {
			return err
		}
		if e.Rating != 0 {
			break
		}
	}
	return b.add(e)
}

// givenName is one or two capitalised words and nothing else.
var givenName = regexp.MustCompile(`^\p{Lu}\p{Ll}+(?:[ -]\p{Lu}\p{Ll}+)?$`)

// doubtTableRow notes a row that fits the header and may yet mean something else.
func (b *builder) doubtTableRow(r row, h header, apart, commas bool) {
	column := h.column(fullName)
	whole := column >= 0 && h.column(firstName) < 0 && h.column(lastName) < 0
	name, next := r.cell(column), r.cell(column+1)
	switch filled := r.filled(); {
	case len(filled) == 1:
		isName := cmp.Or(name, r.cell(h.column(firstName)), r.cell(h.column(lastName))) != ""
		if isName && (apart || soundsLikeHeading(filled[0])) {
			b.doubt(MaybeHeading, r.line, filled[0])
		}
	case commas && whole && isOneName(name) && givenName.MatchString(next) && !looksLikeClub(next):
		b.doubt(MaybeOneName, r.line, name+", "+next)
	}
}

func (b *builder) nameIn(r row, h header) string {
	cell := func(of role) string { return r.cell(h.column(of)) }
	name, first, last := cell(fullName), cell(firstName), cell(lastName)
	switch {
	case name == "" || first != "" && last != "":
		name = first + " " + last
	// Beside Vorname, Name is the surname; beside Surname, it is the given name.
	case first != "" && !holdsWithMore(name, first):
		name = first + " " + name
	case last != "" && !holdsWithMore(name, last):
		name += " " + last
	}
	name = b.givenFirst(strings.TrimSpace(name), r.line)
	switch other := cell(partner); {
	case isBlank(other):
		return name
	case name == "":
		return b.givenFirst(other, r.line)
	default:
		return name + " / " + b.givenFirst(other, r.line)
	}
}

// holdsWithMore reports whether name has the words of part and others too.
func holdsWithMore(name, part string) bool {
	spaced := func(text string) string { return " " + spelled(text) + " " }
	return spaced(name) != spaced(part) && strings.Contains(spaced(name), spaced(part))
}
