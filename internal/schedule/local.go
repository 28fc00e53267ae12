// Package schedule says on which dates something recurs. It works on the wall
// clock, where no hour is skipped or repeated, and meets a time zone only at the end.
package schedule

import (
	"time"

	"tablecall/internal/when"
)

// Local is what a calendar and a wall clock show, in no zone. Equal ones compare equal with ==.
type Local struct{ wall time.Time }

const localLayout = "2006-01-02T15:04:05"

// LocalOf returns what the clocks of t's own zone show at t.
func LocalOf(t time.Time) Local {
	return Local{time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, time.UTC)}
}

// At returns a time of day on a date.
func At(d when.Date, c when.Clock) Local {
	return Local{time.Date(d.Year, d.Month, d.Day, c.Hour, c.Minute, 0, 0, time.UTC)}
}

// In returns the moment at which a zone's clocks show l. Of a repeated time that
// is the first; a skipped one comes as it would have without the change, 03:30 as 04:30.
func (l Local) In(zone *time.Location) time.Time {
	byOffsetAt := func(shift time.Duration) time.Time {
		_, offset := l.wall.Add(shift).In(zone).Zone()
		return l.wall.Add(-time.Duration(offset) * time.Second).In(zone)
	}
	before, after := byOffsetAt(-day), byOffsetAt(day)
	if LocalOf(before) != l && LocalOf(after) == l {
		return after
	}
	return before
}

// Date returns the day.
func (l Local) Date() when.Date { return when.DateOf(l.wall) }

// Clock returns the time of day.
func (l Local) Clock() when.Clock { return when.Clock{Hour: l.wall.Hour(), Minute: l.wall.Minute()} }

// Add moves the clock's hands; every day has 24 hours.
func (l Local) Add(d time.Duration) Local { return Local{l.wall.Add(d)} }

// Sub returns how far the clock's hands move from other to l.
func (l Local) Sub(other Local) time.Duration { return l.wall.Sub(other.wall) }

// Before reports whether l is earlier than other.
func (l Local) Before(other Local) bool { return l.wall.Before(other.wall) }

// IsZero reports whether l is unset.
func (l Local) IsZero() bool { return l.wall.IsZero() }

// String returns l as 2027-04-03T18:00:00.
func (l Local) String() string { return l.wall.Format(localLayout) }

// MarshalText stores l as String shows it.
func (l Local) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText reads what MarshalText wrote.
func (l *Local) UnmarshalText(text []byte) error {
	t, err := time.Parse(localLayout, string(text))
	*l = LocalOf(t)
	return err
}
