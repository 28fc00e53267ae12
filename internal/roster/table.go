package roster

import (
	"slices"
	"strings"
)

// readTable reads rows whose columns are named by h, which is one of them.
func (b *builder) readTable(rows []row, h header) error {
	switch {
	case !h.hasName():
		return &Error{NoNameColumn, h.line, h.String()}
	case h.twice != "":
		return &Error{ColumnTwice, h.line, h.twice}
	}
	b.noteColumns(h)
	for _, r := range rows {
		var err error
		switch {
		case r.line == h.line:
		case r.line < h.line || h.isAside(r):
			b.note(SkippedText, r.line, r.String())
		default:
			err = b.readTableRow(r, h)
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
	spaced := func(text string) string { return " " + strings.Join(wordsOf(text), " ") + " " }
	return spaced(name) != spaced(part) && strings.Contains(spaced(name), spaced(part))
}
