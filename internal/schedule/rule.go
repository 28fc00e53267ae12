package schedule

import (
	"iter"
	"math/bits"
	"strings"
	"time"

	"github.com/robfig/cron/v3"

	"tablecall/internal/when"
)

const (
	day  = 24 * time.Hour
	week = 7 * day
)

// Repeat is a way to recur. The values are stored.
type Repeat string

// The ways. All but Cron take their day and time from Rule.First.
const (
	Weekly Repeat = "weekly"
	// Monthly keeps the weekday and its number, as in "the second Wednesday". A fifth is the last.
	Monthly Repeat = "monthly"
	// MonthlyLast is the month's last such weekday.
	MonthlyLast Repeat = "monthly_last"
	// MonthlyDate keeps the day of the month; a shorter month has its last day.
	MonthlyDate Repeat = "monthly_date"
	Cron        Repeat = "cron"
)

// Rule is an endless run of dates. Its JSON is the stored format.
type Rule struct {
	Repeat Repeat `json:"repeat"`
	// First is the earliest that a date can be.
	First Local `json:"first"`
	// Weeks is how far apart Weekly dates are; 0 is 1.
	Weeks int `json:"weeks,omitempty"`
	// Expression has Cron's five fields.
	Expression string `json:"cron,omitempty"`
}

// Problem is why a schedule is refused.
type Problem string

// The problems.
const (
	Unreadable Problem = "unreadable"
	OwnZone    Problem = "own_zone"
	TooOften   Problem = "too_often"
	Never      Problem = "never"
)

func (p Problem) Error() string { return "schedule refused: " + string(p) }

// Check returns the rule's Problem, if it has one.
func (r Rule) Check() error {
	if r.Repeat == Cron {
		if _, err := parseCron(r.Expression); err != nil {
			return err
		}
	}
	for range r.From(r.First) {
		return nil
	}
	return Never
}

func parseCron(expression string) (*cron.SpecSchedule, error) {
	// A zone prefix would override the league's, and one with nothing after it panics the parser.
	if strings.Contains(strings.ToUpper(expression), "TZ=") {
		return nil, OwnZone
	}
	parsed, err := cron.ParseStandard(expression)
	if err != nil {
		return nil, Unreadable
	}
	spec, ok := parsed.(*cron.SpecSchedule)
	if !ok { // "@every" counts from whenever it is asked, and so names no dates.
		return nil, Unreadable
	}
	const everyMinute = 1<<60 - 1
	switch minutes := bits.OnesCount64(spec.Minute & everyMinute); {
	case minutes == 0 || spec.Hour == 0:
		return nil, Never
	case minutes > 1:
		return nil, TooOften
	}
	spec.Location = time.UTC
	return spec, nil
}

// From returns the dates that are not before from, in order.
func (r Rule) From(from Local) iter.Seq[Local] {
	if from.Before(r.First) {
		from = r.First
	}
	next := r.stepper()
	return func(yield func(Local) bool) {
		for at := next(from); !at.IsZero() && yield(at); {
			at = next(at.Add(time.Second))
		}
	}
}

// stepper returns a function for the first date that is not before its argument, or zero.
func (r Rule) stepper() func(Local) Local {
	switch r.Repeat {
	case Weekly:
		return r.nextWeekly
	case Monthly, MonthlyLast, MonthlyDate:
		return r.nextMonthly
	case Cron:
		if spec, err := parseCron(r.Expression); err == nil {
			return func(from Local) Local { return LocalOf(spec.Next(from.wall.Add(-time.Second))) }
		}
	}
	return func(Local) Local { return Local{} }
}

func (r Rule) nextWeekly(from Local) Local {
	// In seconds, as a Duration holds only 292 years.
	step := int64(max(1, r.Weeks)) * int64(week/time.Second)
	steps := (from.wall.Unix() - r.First.wall.Unix() + step - 1) / step
	return LocalOf(time.Unix(r.First.wall.Unix()+steps*step, 0).UTC())
}

func (r Rule) nextMonthly(from Local) Local {
	if at := r.inMonth(from.wall.Year(), from.wall.Month()); !at.Before(from) {
		return at
	}
	return r.inMonth(from.wall.Year(), from.wall.Month()+1)
}

func (r Rule) inMonth(year int, month time.Month) Local {
	last := when.DateOf(time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC))
	date := last
	if r.Repeat == MonthlyDate {
		date.Day = min(r.First.wall.Day(), last.Day)
		return At(date, r.First.Clock())
	}
	date.Day -= int(last.Weekday()-r.First.wall.Weekday()+7) % 7
	if nth := r.Nth(); nth > 0 {
		date.Day = (date.Day-1)%7 + 1 + 7*(nth-1)
	}
	return At(date, r.First.Clock())
}

// Nth is which of the month's such weekdays a monthly rule means: 1 to 4, or 0 for the last.
func (r Rule) Nth() int {
	if r.Repeat == MonthlyLast {
		return 0
	}
	return ((r.First.wall.Day()-1)/7 + 1) % 5
}

// On returns the dates that fall on one day.
func (r Rule) On(date when.Date) []Local {
	var found []Local
	for at := range r.From(At(date, when.Clock{})) {
		if at.Date() != date {
			break
		}
		found = append(found, at)
	}
	return found
}

// ShortestSpan returns the least time in which the rule advances by so many dates, or 0 if it never does.
func (r Rule) ShortestSpan(dates int) time.Duration {
	const sample = 100
	var seen []Local
	var shortest time.Duration
	for at := range r.From(r.First) {
		if len(seen) >= dates {
			if span := at.Sub(seen[len(seen)-dates]); shortest == 0 || span < shortest {
				shortest = span
			}
		}
		if seen = append(seen, at); len(seen) == sample {
			break
		}
	}
	return shortest
}
