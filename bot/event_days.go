package bot

import (
	"cmp"
	"time"

	"tablecall/internal/when"
)

// parseFrom reads a time of day with no date as the first one from a given moment.
// Staff who prepare Saturday's event on Wednesday mean Saturday by "22:00".
func parseFrom(from time.Time) timeParser {
	return func(text string, now time.Time, zone *time.Location) (time.Time, error) {
		if _, err := when.ParseClock(text); err == nil && from.After(now) {
			now = from
		}
		return when.Parse(text, now, zone)
	}
}

// midnight returns the beginning of the day that is so many days after t's.
func midnight(t time.Time, days int, zone *time.Location) time.Time {
	year, month, day := t.In(zone).Date()
	return time.Date(year, month, day+days, 0, 0, 0, 0, zone)
}

// dayBegins is when the day begins whose end staff would set now.
func (ed *editor) dayBegins() time.Time {
	if ed.dayOver {
		return ed.NextDay
	}
	return cmp.Or(ed.dayStarted, ed.Start)
}

// dayEnds is the earliest that a next day would be meant to begin.
func (ed *editor) dayEnds() time.Time {
	switch {
	case ed.dayOver:
		return time.Time{}
	case !ed.DayEndAt.IsZero():
		return ed.DayEndAt
	}
	return midnight(cmp.Or(ed.dayBegins(), ed.call.league.Now()), 1, ed.league.Zone())
}

func (ed *editor) lastDayBegins() time.Time { return cmp.Or(ed.NextDay, ed.dayBegins()) }
