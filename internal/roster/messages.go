package roster

import (
	"strings"

	"tablecall/internal/locale"
	"tablecall/internal/names"
)

// Problem is why a list was refused.
type Problem string

// The problems.
const (
	Empty          Problem = "empty"
	TooLarge       Problem = "too_large"
	TooLargeInside Problem = "too_large_inside"
	TooMany        Problem = "too_many"
	TooWide        Problem = "too_wide"
	Unsupported    Problem = "unsupported"
	Damaged        Problem = "damaged"
	Garbled        Problem = "garbled"
	OpenQuote      Problem = "open_quote"
	NoNameColumn   Problem = "no_name_column"
	ColumnTwice    Problem = "column_twice"
	ExtraCells     Problem = "extra_cells"
	Unclear        Problem = "unclear"
	NoSeparator    Problem = "no_separator"
	RunTogether    Problem = "run_together"
	BadName        Problem = "bad_name"
	TooLong        Problem = "too_long"
	BadRating      Problem = "bad_rating"
	BadRank        Problem = "bad_rank"
)

// Error is the refusal of a whole list.
type Error struct {
	Problem Problem
	// Line is 0 if the problem is with the list as a whole.
	Line int
	// Value is the text at fault, if any.
	Value string
}

// Text names the line and the cause, and says what to do.
func (e *Error) Text(lang locale.Language) string {
	return onLine(lang, e.Line, lang.T("roster.error."+string(e.Problem), locale.Args{
		"Value": quote(e.Value), "Size": MaxSize >> 20, "Unpacked": MaxUnpacked >> 20,
		"Entries": MaxEntries, "Columns": maxColumns, "Length": names.MaxLength,
	}))
}

func (e *Error) Error() string { return e.Text(locale.English) }

// NoteKind is what a note is about.
type NoteKind string

// The kinds of note.
const (
	SkippedText     NoteKind = "skipped_text"
	SkippedNoName   NoteKind = "skipped_no_name"
	SkippedRepeat   NoteKind = "skipped_repeat"
	SameName        NoteKind = "same_name"
	MaybeHeading    NoteKind = "maybe_heading"
	SkippedReserves NoteKind = "skipped_reserves"
	MaybeOneName    NoteKind = "maybe_one_name"
	NumberInName    NoteKind = "number_in_name"
	ClubInName      NoteKind = "club_in_name"
	CommaInName     NoteKind = "comma_in_name"
	HiddenRow       NoteKind = "hidden_row"
	UnusedColumns   NoteKind = "unused_columns"
	ChoseRating     NoteKind = "chose_rating"
	ChoseSheet      NoteKind = "chose_sheet"
	ChoseEncoding   NoteKind = "chose_encoding"
	MendedLetters   NoteKind = "mended_letters"
	TurnedName      NoteKind = "turned_name"
	RoundedRating   NoteKind = "rounded_rating"
	TookAsRank      NoteKind = "took_as_rank"
	TookAsRating    NoteKind = "took_as_rating"
	TookAsClub      NoteKind = "took_as_club"
	SplitAtCommas   NoteKind = "split_at_commas"
	UnrankedLast    NoteKind = "unranked_last"
)

// Note is something that was skipped or assumed. An assumption that holds for
// many lines is noted once, on the first.
type Note struct {
	Kind NoteKind
	// Line is 0 for a note on the list as a whole.
	Line  int
	Value string
}

// Text says it in a sentence.
func (n Note) Text(lang locale.Language) string {
	return onLine(lang, n.Line, lang.T("roster.note."+string(n.Kind), locale.Args{"Value": quote(n.Value)}))
}

func onLine(lang locale.Language, line int, text string) string {
	if line == 0 {
		return text
	}
	return lang.T("roster.line", locale.Args{"Line": line, "Text": text})
}

// quote makes a short code span, in which Discord shows markup and mentions as text.
func quote(value string) string {
	const most = 80
	runes := []rune(names.Clean(strings.ReplaceAll(clip(value), "`", "'")))
	if len(runes) > most {
		runes = append(runes[:most], '…')
	}
	return "`" + string(runes) + "`"
}
