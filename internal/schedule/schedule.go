package schedule

import (
	"iter"
	"slices"
	"time"

	"tablecall/internal/when"
)

// Schedule is a rule with an end and with breaks. Its JSON is the stored format.
type Schedule struct {
	Rule
	// Until is the last day, if there is one.
	Until when.Date `json:"until,omitzero"`
	// Breaks are in order, and do not overlap.
	Breaks []Break `json:"breaks,omitempty"`
}

// Break is a run of days, both ends included, whose dates are skipped.
type Break struct {
	From when.Date `json:"from"`
	To   when.Date `json:"to"`
}

// Holds reports whether a day is in the break.
func (b Break) Holds(d when.Date) bool { return !d.Before(b.From) && !b.To.Before(d) }

// Skip adds a break.
func (s *Schedule) Skip(b Break) {
	s.Unskip(b)
	s.Breaks = append(s.Breaks, b)
	slices.SortFunc(s.Breaks, func(a, b Break) int { return a.From.Start(time.UTC).Compare(b.From.Start(time.UTC)) })
}

// Unskip takes days out of the breaks, and reports whether any was in one.
func (s *Schedule) Unskip(days Break) (found bool) {
	var kept []Break
	for _, b := range s.Breaks {
		if b.To.Before(days.From) || days.To.Before(b.From) {
			kept = append(kept, b)
			continue
		}
		found = true
		if b.From.Before(days.From) {
			kept = append(kept, Break{b.From, days.From.AddDays(-1)})
		}
		if days.To.Before(b.To) {
			kept = append(kept, Break{days.To.AddDays(1), b.To})
		}
	}
	s.Breaks = kept
	return found
}

// Meets reports whether the rule has a date in these days.
func (r Rule) Meets(days Break) bool {
	for at := range r.From(At(days.From, when.Clock{})) {
		return days.Holds(at.Date())
	}
	return false
}

func (s *Schedule) over(d when.Date) bool { return s.Until != when.Date{} && s.Until.Before(d) }

func (s *Schedule) breakOn(d when.Date) int {
	return slices.IndexFunc(s.Breaks, func(b Break) bool { return b.Holds(d) })
}

// Excludes reports whether a day is in a break or after the end.
func (s *Schedule) Excludes(d when.Date) bool { return s.over(d) || s.breakOn(d) >= 0 }

// Has reports whether at is one of the dates.
func (s *Schedule) Has(at Local) bool {
	return !s.Excludes(at.Date()) && slices.Contains(s.On(at.Date()), at)
}

// After returns the dates that are still to come in a zone, in order.
func (s *Schedule) After(now time.Time, zone *time.Location) iter.Seq[Local] {
	return func(yield func(Local) bool) {
		// A time that a clock change skipped is still to come when the clocks are past it.
		at := s.next(LocalOf(now.In(zone)).Add(-day))
		for !at.IsZero() && (!at.In(zone).After(now) || yield(at)) {
			at = s.next(at.Add(time.Second))
		}
	}
}

func (s *Schedule) next(from Local) Local {
	for at := range s.From(from) {
		if s.over(at.Date()) {
			break
		}
		if i := s.breakOn(at.Date()); i >= 0 {
			return s.next(At(s.Breaks[i].To.AddDays(1), when.Clock{}))
		}
		return at
	}
	return Local{}
}

// Next returns up to n of the dates that are still to come.
func (s *Schedule) Next(n int, now time.Time, zone *time.Location) []Local {
	var dates []Local
	for at := range s.After(now, zone) {
		if dates = append(dates, at); len(dates) >= n {
			break
		}
	}
	return dates
}
