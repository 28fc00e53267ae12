package roster

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"tablecall/internal/names"
)

// builder gathers a List, and holds the checks that all formats share.
type builder struct {
	list List
	// listed holds the entries so far without their lines, and keys their names.
	listed map[Entry]bool
	keys   map[string]bool
	noted  map[NoteKind]bool
	doubts map[NoteKind][]Note
}

func (b *builder) note(kind NoteKind, line int, value string) {
	b.list.Notes = append(b.list.Notes, Note{kind, line, clip(value)})
}

func (b *builder) noteOnce(kind NoteKind, line int, value string) {
	if b.noted == nil {
		b.noted = map[NoteKind]bool{}
	}
	if !b.noted[kind] {
		b.noted[kind] = true
		b.note(kind, line, value)
	}
}

// doubt notes a line that may have been misread.
func (b *builder) doubt(kind NoteKind, line int, value string) {
	if b.doubts == nil {
		b.doubts = map[NoteKind][]Note{}
	}
	b.doubts[kind] = append(b.doubts[kind], Note{kind, line, clip(value)})
}

// noteDoubts names every doubtful line, or only the first if it is how the whole list is written.
func (b *builder) noteDoubts() {
	const few = 3
	for _, kind := range slices.Sorted(maps.Keys(b.doubts)) {
		notes := b.doubts[kind]
		if len(notes) > few && len(notes)*2 > len(b.list.Entries) {
			notes = notes[:1]
		}
		b.list.Notes = append(b.list.Notes, notes...)
	}
}

func (b *builder) add(e Entry) error {
	line := e.Line
	e.Name, e.Club, e.Line = names.Clean(e.Name), names.Clean(e.Club), 0
	if isBlank(e.Club) {
		e.Club = ""
	}
	for _, text := range []string{e.Name, e.Club} {
		if utf8.RuneCountInString(text) > names.MaxLength {
			return &Error{TooLong, line, clip(text)}
		}
		if isGarbled(text) {
			return &Error{Garbled, line, text}
		}
	}
	if isFiller(e.Name) || spreadsheetError.MatchString(e.Name) {
		return &Error{BadName, line, e.Name}
	}
	if b.listed == nil {
		b.listed, b.keys = map[Entry]bool{}, map[string]bool{}
	}
	key := names.Key(e.Name)
	switch {
	case b.listed[e]:
		b.note(SkippedRepeat, line, e.Name)
		return nil
	case len(b.list.Entries) == MaxEntries:
		return &Error{Problem: TooMany}
	case b.keys[key]:
		b.note(SameName, line, e.Name)
	}
	b.listed[e], b.keys[key] = true, true
	e.Line = line
	b.list.Entries = append(b.list.Entries, e)
	return nil
}

// givenFirst is turnName, with a note the first time that it changes a name, and where it cannot.
func (b *builder) givenFirst(name string, line int) string {
	turned, ok := turnName(name)
	if ok {
		b.noteOnce(TurnedName, line, turned)
	} else if strings.Contains(turned, ",") {
		b.doubt(CommaInName, line, turned)
	}
	return turned
}

func (b *builder) rating(text string, line int) (int, error) {
	rating, exact, ok := parseRating(text)
	if !ok {
		return 0, &Error{BadRating, line, text}
	}
	if !exact {
		b.noteOnce(RoundedRating, line, text)
	}
	return rating, nil
}

func (b *builder) finish(err error) (List, error) {
	if err != nil {
		return List{}, err
	}
	entries := b.list.Entries
	if len(entries) == 0 {
		return List{}, &Error{Problem: Empty}
	}
	slices.SortStableFunc(entries, func(x, y Entry) int {
		return cmp.Compare(cmp.Or(x.Rank, math.MaxInt), cmp.Or(y.Rank, math.MaxInt))
	})
	if i := slices.IndexFunc(entries, func(e Entry) bool { return e.Rank == 0 }); i > 0 {
		b.note(UnrankedLast, entries[i].Line, entries[i].Name)
	}
	b.noteDoubts()
	slices.SortStableFunc(b.list.Notes, func(x, y Note) int { return x.Line - y.Line })
	return b.list, nil
}

// clip bounds the work and memory spent on a cell. What is left of a clipped
// one is still far too long to pass as a name, a club or a number.
func clip(text string) string {
	const most = 16 * names.MaxLength
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + strings.Repeat("…", names.MaxLength+1)
}
