package when

import (
	"fmt"
	"slices"
	"time"
)

// Date is a day of the calendar, in no zone.
type Date struct {
	Year  int
	Month time.Month
	Day   int
}

// DateOf returns the day of t in t's own zone.
func DateOf(t time.Time) Date {
	year, month, day := t.Date()
	return Date{year, month, day}
}

// String returns the date as 2027-04-03, which sorts and which ParseDate reads.
func (d Date) String() string { return fmt.Sprintf("%04d-%02d-%02d", d.Year, int(d.Month), d.Day) }

// AddDays returns the day n days later.
func (d Date) AddDays(n int) Date { return DateOf(d.midnight().AddDate(0, 0, n)) }

// Weekday returns the day of the week.
func (d Date) Weekday() time.Weekday { return d.midnight().Weekday() }

// Before reports whether d is an earlier day than other.
func (d Date) Before(other Date) bool { return d.midnight().Before(other.midnight()) }

// Start returns the day's first moment in zone, also where a clock change skips midnight.
func (d Date) Start(zone *time.Location) time.Time {
	wall := d.midnight()
	if found := instantsAt(wall, zone); len(found) > 0 {
		return found[0]
	}
	return changeNear(wall, zone)
}

// End returns the day's last second in zone.
func (d Date) End(zone *time.Location) time.Time { return d.AddDays(1).Start(zone).Add(-time.Second) }

func (d Date) midnight() time.Time { return time.Date(d.Year, d.Month, d.Day, 0, 0, 0, 0, time.UTC) }

func (d Date) exists() bool { return DateOf(d.midnight()) == d }

// Clock is a time of day.
type Clock struct{ Hour, Minute int }

// String returns the time as 09:30, which ParseClock reads.
func (c Clock) String() string { return fmt.Sprintf("%02d:%02d", c.Hour, c.Minute) }

// instantsAt returns, in order, the moments at which zone's clocks show what wall
// shows in UTC: none if a clock change skips that time, two if it repeats it.
// time.Date would silently pick one.
func instantsAt(wall time.Time, zone *time.Location) []time.Time {
	var found []time.Time
	for _, near := range []time.Duration{-24 * time.Hour, 24 * time.Hour} {
		_, offset := wall.Add(near).In(zone).Zone()
		t := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		if _, actual := t.Zone(); actual == offset {
			found = append(found, t)
		}
	}
	return slices.CompactFunc(found, time.Time.Equal)
}

// changeNear returns the moment of the clock change that skips wall.
func changeNear(wall time.Time, zone *time.Location) time.Time {
	_, change := wall.Add(-24 * time.Hour).In(zone).ZoneBounds()
	return change
}
