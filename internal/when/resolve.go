package when

import (
	"slices"
	"time"
)

// clockTime is a time of day as typed, not yet checked.
type clockTime struct {
	hour, minute, second int
	// bare is a number with nothing to mark it as an hour. If it is
	// eitherHalf, like 6, it could be morning or evening.
	bare, eitherHalf bool
}

func (c clockTime) check() error {
	switch {
	case c.hour > 24 || c.minute > 59 || c.second > 59 || c.hour == 24 && c.minute+c.second > 0:
		return refuse(NoSuchTime)
	case c.eitherHalf:
		return refuse(AmbiguousHour)
	}
	return nil
}

// on returns the day and the time as a clock in UTC would show them.
func (c clockTime) on(d Date) time.Time {
	return time.Date(d.Year, d.Month, d.Day, c.hour, c.minute, c.second, 0, time.UTC)
}

// pair is two numbers joined by a dot: a day and a month, or hours and minutes.
type pair struct{ first, second string }

func (p pair) date() Date { return Date{Month: time.Month(atoi(p.second)), Day: atoi(p.first)} }

func (p pair) clock() clockTime { return clockTime{hour: atoi(p.first), minute: atoi(p.second)} }

func (p pair) canBeDate() bool {
	inLeapYear := p.date()
	inLeapYear.Year = 2000
	return inLeapYear.exists()
}

func (p pair) canBeClock() bool { return len(p.second) == 2 && p.clock().check() == nil }

func (p *phrase) takePairAsDate(i int) {
	p.date = new(p.pairs[i].date())
	p.pairs = slices.Delete(p.pairs, i, i+1)
}

// takePairAsClock leaves a pair such as 18.3, whose minutes could be 3 or 30.
func (p *phrase) takePairAsClock(i int) {
	if len(p.pairs[i].second) == 2 {
		p.clock = new(p.pairs[i].clock())
		p.pairs = slices.Delete(p.pairs, i, i+1)
	}
}

// settlePairs gives each pair the one role that is left for it.
func (p *phrase) settlePairs() error {
	if len(p.pairs) == 2 && !p.hasDate() && !p.hasDaysAhead {
		// The date comes first, unless it cannot.
		if !p.pairs[0].canBeDate() && p.pairs[0].canBeClock() && p.pairs[1].canBeDate() {
			slices.Reverse(p.pairs)
		}
		p.takePairAsDate(0)
	}
	if len(p.pairs) == 1 {
		needsDate, needsClock := !p.hasDate() && !p.hasDaysAhead, p.clock == nil
		switch only := p.pairs[0]; {
		case needsDate && needsClock && !p.hasWeekday && only.canBeDate() && only.canBeClock():
			return refuse(DateOrTime)
		case needsClock && (!needsDate || only.canBeClock() || !only.canBeDate() && len(only.second) == 2):
			p.takePairAsClock(0)
		case needsDate:
			p.takePairAsDate(0)
		}
	}
	if len(p.pairs) > 0 {
		return refuse(Unreadable)
	}
	return nil
}

// day returns the day named, or today if none is. A date without a year is the
// first such date that is at most daysBack days ago.
func (p *phrase) day(today Date, daysBack int) (Date, error) {
	day := today.AddDays(p.daysAhead)
	switch {
	case p.hasDate():
		if day = *p.date; day.Year == 0 {
			earliest := today.AddDays(-daysBack)
			if day.Year = earliest.Year; day.Before(earliest) {
				day.Year++
			}
		}
		if !day.exists() {
			return Date{}, refuse(NoSuchDate)
		}
	case p.hasWeekday && !p.hasDaysAhead:
		day = today.AddDays(int(p.weekday-today.Weekday()+7) % 7)
	}
	if p.hasWeekday && day.Weekday() != p.weekday {
		return Date{}, refuse(WrongWeekday)
	}
	return day, nil
}

// moment sets the phrase against the calendar of now's zone, or of its own offset.
func (p *phrase) moment(now time.Time, deadline bool) (time.Time, error) {
	if err := p.settlePairs(); err != nil {
		return time.Time{}, err
	}
	// A number alone could as well be minutes from now or a day of the month.
	if !p.hasDay() && (p.clock == nil || p.clock.bare) {
		return time.Time{}, refuse(Unreadable)
	}
	if p.offset != nil {
		now = now.In(p.offset)
	}
	day, err := p.day(DateOf(now), recentDays)
	switch {
	case err != nil:
		return time.Time{}, err
	case p.clock != nil:
		return p.momentOn(day, now)
	case !deadline:
		return time.Time{}, refuse(NoTime)
	}
	return day.End(now.Location()), nil
}

func (p *phrase) momentOn(day Date, now time.Time) (time.Time, error) {
	if err := p.clock.check(); err != nil {
		return time.Time{}, err
	}
	zone, wall := now.Location(), p.clock.on(day)
	if hasGoneBy(wall, now) {
		switch {
		case p.hasDate() || p.hasDaysAhead:
			return time.Time{}, refuse(Past)
		case p.hasWeekday:
			wall = wall.AddDate(0, 0, 7)
		default:
			wall = wall.AddDate(0, 0, 1)
		}
	}
	switch found := instantsAt(wall, zone); {
	case len(found) == 0:
		return time.Time{}, skipped(wall, zone)
	case len(found) == 2 && !isPast(found[0], now):
		return time.Time{}, repeated(found[0], found[1])
	default:
		// Of a repeated time whose first turn is over, only the second can be meant.
		return found[len(found)-1], nil
	}
}

// hasGoneBy reports whether the clocks of now's zone will not come to wall again.
func hasGoneBy(wall, now time.Time) bool {
	if found := instantsAt(wall, now.Location()); len(found) > 0 {
		return isPast(found[len(found)-1], now)
	}
	return isPast(changeNear(wall, now.Location()), now)
}
