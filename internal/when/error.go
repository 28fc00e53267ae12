package when

import (
	"errors"
	"time"

	"tablecall/internal/locale"
)

// Problem is why a text was refused.
type Problem string

// The problems.
const (
	Unreadable    Problem = "unreadable"
	Past          Problem = "past"
	NoSuchDate    Problem = "no_such_date"
	NoSuchTime    Problem = "no_such_time"
	NoTime        Problem = "no_time"
	WrongWeekday  Problem = "wrong_weekday"
	AmbiguousDate Problem = "ambiguous_date"
	AmbiguousHour Problem = "ambiguous_hour"
	AmbiguousWeek Problem = "ambiguous_week"
	DateOrTime    Problem = "date_or_time"
	Skipped       Problem = "skipped"
	Repeated      Problem = "repeated"
	TooLong       Problem = "too_long"
	UnknownZone   Problem = "unknown_zone"
)

// Error is a refusal. Its text never repeats what was typed.
type Error struct {
	Problem Problem
	// hint picks the sentence of examples, and examples fills it.
	hint     string
	examples locale.Args
}

// Text says what is wrong and gives examples that would be accepted.
func (e *Error) Text(lang locale.Language) string {
	text := lang.T("when." + string(e.Problem))
	if e.hint == "" {
		return text
	}
	return text + " " + lang.T("when.try_"+e.hint, e.examples)
}

func (e *Error) Error() string { return e.Text(locale.English) }

func refuse(problem Problem) error { return &Error{Problem: problem} }

const (
	exampleDate = "2.1.2006"
	exampleTime = exampleDate + " 15:04"
)

// withHint adds the examples for the kind of text that was asked for. Their
// date lies ahead of now, so that they stay true.
func withHint(err error, hint string, now time.Time) error {
	if e, ok := errors.AsType[*Error](err); ok && e.hint == "" {
		e.hint, e.examples = hint, locale.Args{"Date": now.AddDate(0, 0, 7).Format(exampleDate)}
	}
	return err
}

// skipped refuses a time that the clocks jump over, offering the first one after the jump.
func skipped(wall time.Time, zone *time.Location) error {
	return &Error{Skipped, "after_change", locale.Args{"After": changeNear(wall, zone).Format(exampleTime)}}
}

// repeated refuses a time that the clocks show twice, offering both readings.
func repeated(first, second time.Time) error {
	const withOffset = exampleTime + " UTC-07:00"
	return &Error{Repeated, "offset", locale.Args{"First": first.Format(withOffset), "Second": second.Format(withOffset)}}
}
