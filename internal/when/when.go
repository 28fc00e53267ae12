// Package when reads times, dates, durations and zones as people type them in
// English, Finnish and German. The grammar is small and strict: every word must
// be understood, and what could mean two things is refused. Every error is an *Error.
package when

import (
	"regexp"
	"strconv"
	"time"
)

// recentDays is how long a date without a year still means the one just gone,
// and so is refused, rather than the one nearly a year away.
const recentDays = 60

// Parse returns the moment that text names, in zone and never before now. A
// clock time or a weekday means its next occurrence; the current minute is now.
func Parse(text string, now time.Time, zone *time.Location) (time.Time, error) {
	t, err := parseMoment(text, now.In(zone), false)
	return t, withHint(err, "time", now.In(zone))
}

// ParseDeadline is Parse, except that a day with no time means its last second.
func ParseDeadline(text string, now time.Time, zone *time.Location) (time.Time, error) {
	t, err := parseMoment(text, now.In(zone), true)
	return t, withHint(err, "deadline", now.In(zone))
}

// ParseDate returns the calendar day that text names, which may be past. A
// weekday, or a date without a year, means its next occurrence, today included.
func ParseDate(text string, now time.Time, zone *time.Location) (Date, error) {
	date, err := parseDate(text, now.In(zone))
	return date, withHint(err, "date", now.In(zone))
}

// ParseClock returns the time of day that text names, in whole minutes.
func ParseClock(text string) (Clock, error) {
	clock, err := parseClock(text)
	return clock, withHint(err, "clock", time.Time{})
}

// ParseWeekday returns the day of the week that text names, in full or shortened.
func ParseWeekday(text string) (time.Weekday, error) {
	p, err := scan(tidy(text))
	if err != nil || !p.hasWeekday || p.hasDate() || p.hasDaysAhead || p.clock != nil || len(p.pairs) > 0 {
		return 0, &Error{Problem: Unreadable, hint: "weekday"}
	}
	return p.weekday, nil
}

func parseMoment(text string, now time.Time, deadline bool) (time.Time, error) {
	text = tidy(text)
	t, ok := instant(text, now)
	if !ok {
		p, err := scan(text)
		if err != nil {
			return time.Time{}, err
		}
		if t, err = p.moment(now, deadline); err != nil {
			return time.Time{}, err
		}
	}
	switch {
	case isPast(t, now):
		return time.Time{}, refuse(Past)
	case t.Before(now):
		return now, nil
	}
	return t.In(now.Location()), nil
}

func isPast(t, now time.Time) bool { return t.Before(now.Truncate(time.Minute)) }

var (
	discordStamp = regexp.MustCompile(`^<t:(-?\d{1,11})(?::[a-z])?>$`)
	fromNow      = regexp.MustCompile(`^(?:in |\+)(.+)$|^(.+) (?:kuluttua|paasta)$`)
)

// instant reads the forms that need no calendar.
func instant(text string, now time.Time) (time.Time, bool) {
	if text == "now" || text == "nyt" || text == "jetzt" {
		return now, true
	}
	if m := discordStamp.FindStringSubmatch(text); m != nil {
		seconds, err := strconv.ParseInt(m[1], 10, 64)
		return time.Unix(seconds, 0).In(now.Location()), err == nil
	}
	if m := fromNow.FindStringSubmatch(text); m != nil {
		d, err := ParseDuration(m[1] + m[2])
		return now.Add(d), err == nil
	}
	return time.Time{}, false
}

func parseDate(text string, now time.Time) (Date, error) {
	text = tidy(text)
	if t, ok := instant(text, now); ok {
		return DateOf(t), nil
	}
	p, err := scan(text)
	if err != nil {
		return Date{}, err
	}
	if len(p.pairs) == 1 && !p.hasDate() {
		p.takePairAsDate(0)
	}
	if !p.hasDay() || p.clock != nil || len(p.pairs) > 0 {
		return Date{}, refuse(Unreadable)
	}
	return p.day(DateOf(now), 0)
}

func parseClock(text string) (Clock, error) {
	p, err := scan(tidy(text))
	if err != nil {
		return Clock{}, err
	}
	if len(p.pairs) == 1 && p.clock == nil {
		p.takePairAsClock(0)
	}
	if p.clock == nil || p.hasDay() || p.offset != nil || len(p.pairs) > 0 || p.clock.second != 0 {
		return Clock{}, refuse(Unreadable)
	}
	if err := p.clock.check(); err != nil {
		return Clock{}, err
	}
	return Clock{p.clock.hour % 24, p.clock.minute}, nil
}
