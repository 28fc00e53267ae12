package league

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"time"

	"tablecall/internal/names"
	"tablecall/internal/when"
)

// Scoring says what an event is worth in a ranking. Its JSON is the stored format.
type Scoring struct {
	// Places are the points for first place, second place and so on.
	Places []int `json:"places"`
	Win    int   `json:"win"`
	Entry  int   `json:"entry"`
	// Best is how many of a player's events count, or 0 for all.
	Best int `json:"best,omitempty"`
}

func defaultScoring() Scoring {
	return Scoring{Places: []int{15, 12, 10, 8, 7, 6, 5, 4, 3, 2}, Win: 1, Entry: 1}
}

func (s *Scoring) points(p Placing) int {
	points := s.Entry + s.Win*p.Wins
	if p.Place >= 1 && p.Place <= len(s.Places) {
		points += s.Places[p.Place-1]
	}
	return points
}

// SeasonPlan is a season that staff have set. It comes round again each year,
// with its dates and scoring, until the next plan begins. Its JSON is the stored format.
type SeasonPlan struct {
	From when.Date `json:"from"`
	// Until is the last day, if the season is shorter than a year.
	Until   when.Date `json:"until,omitzero"`
	Name    string    `json:"name,omitempty"`
	Scoring Scoring   `json:"scoring"`
	// Chosen is set if staff chose From, and did not just change a season that came round by itself.
	Chosen bool `json:"chosen,omitempty"`
}

// Season is the days whose events make one ranking.
type Season struct {
	Name        string
	From, Until when.Date
	Scoring     Scoring

	// plan is what to store in order to change this season.
	plan SeasonPlan
	// next is the next season's first day.
	next when.Date
}

func (s *Season) holds(d when.Date) bool { return !d.Before(s.From) && !s.Until.Before(d) }

// Dates shows the first and the last day.
func (s *Season) Dates() string { return Dotted(s.From) + "–" + Dotted(s.Until) }

// Dotted shows a date as it is typed: 3.4.2027.
func Dotted(d when.Date) string { return fmt.Sprintf("%d.%d.%d", d.Day, int(d.Month), d.Year) }

// Label is the name and the dates, which tell two seasons of one name apart.
func (s *Season) Label() string { return s.Name + " · " + s.Dates() }

func addYears(d when.Date, years int) when.Date {
	return when.DateOf(d.Start(time.UTC).AddDate(years, 0, 0))
}

// SeasonAt returns the season of a moment; between two seasons, the one that has ended.
func (l *League) SeasonAt(t time.Time) Season { return l.seasonOn(when.DateOf(t.In(l.Zone()))) }

// SeasonAhead returns the season of a moment; between two seasons, the one to come.
func (l *League) SeasonAhead(t time.Time) Season {
	s := l.SeasonAt(t)
	if !s.holds(when.DateOf(t.In(l.Zone()))) {
		return l.SeasonAfter(s)
	}
	return s
}

func (l *League) seasonOn(day when.Date) Season {
	plan := SeasonPlan{From: when.Date{Year: day.Year, Month: time.January, Day: 1}, Scoring: defaultScoring()}
	later := l.Seasons
	for len(later) > 0 && !day.Before(later[0].From) {
		plan, later = later[0], later[1:]
	}
	years := day.Year - plan.From.Year
	if day.Before(addYears(plan.From, years)) {
		years--
	}
	s := Season{From: addYears(plan.From, years), Scoring: plan.Scoring, plan: plan, next: addYears(plan.From, years+1)}
	if len(later) > 0 && later[0].From.Before(s.next) {
		s.next = later[0].From
	}
	if years > 0 {
		s.plan = SeasonPlan{From: s.From, Scoring: plan.Scoring}
	}
	s.Until = s.next.AddDays(-1)
	if plan.Until != (when.Date{}) {
		if s.plan.Until = addYears(plan.Until, years); s.plan.Until.Before(s.Until) {
			s.Until = s.plan.Until
		}
	}
	if s.Name = cmp.Or(s.plan.Name, strconv.Itoa(s.From.Year)); s.plan.Name == "" && s.Until.Year != s.From.Year {
		s.Name += fmt.Sprintf("–%02d", s.Until.Year%100)
	}
	return s
}

// SeasonBefore returns the season that comes before s.
func (l *League) SeasonBefore(s Season) Season { return l.seasonOn(s.From.AddDays(-1)) }

// SeasonAfter returns the season that comes after s.
func (l *League) SeasonAfter(s Season) Season { return l.seasonOn(s.next) }

// SeasonsOf returns the seasons that have events or a plan, and the current one
// or the two that now lies between; the latest first.
func (l *League) SeasonsOf(events []Summary, now time.Time) []Season {
	var seasons []Season
	add := func(day when.Date) {
		if !slices.ContainsFunc(seasons, func(s Season) bool { return !day.Before(s.From) && day.Before(s.next) }) {
			seasons = append(seasons, l.seasonOn(day))
		}
	}
	zone := l.Zone()
	add(when.DateOf(now.In(zone)))
	add(l.SeasonAhead(now).From)
	for _, plan := range l.Seasons {
		add(plan.From)
	}
	for i := range events {
		add(when.DateOf(events[i].Date.In(zone)))
	}
	slices.SortFunc(seasons, func(a, b Season) int { return cmp.Compare(b.From.String(), a.From.String()) })
	return seasons
}

// FindSeason returns the season that someone typed: by its name, its label or its first day.
func FindSeason(seasons []Season, typed string) (Season, error) {
	titles := make([]string, len(seasons))
	for i := range seasons {
		if s := &seasons[i]; typed == s.From.String() || typed == s.Label() {
			return *s, nil
		}
		titles[i] = seasons[i].Name
	}
	var labels []string
	found := names.Find(typed, titles)
	for _, i := range found {
		labels = append(labels, seasons[i].Label())
	}
	switch len(found) {
	case 0:
		return Season{}, refuse("season.no_such", typed)
	case 1:
		return seasons[found[0]], nil
	}
	return Season{}, refuse("season.which", labels...)
}

// ChangeSeason changes one season. The seasons that have begun since stay as they
// are, and those to come follow it. l must be a copy of the caller's own.
func (l *League) ChangeSeason(s Season, now time.Time, change func(*SeasonPlan) error) (Season, error) {
	plan := s.plan
	if err := change(&plan); err != nil {
		return s, err
	}
	if plan.Until != (when.Date{}) && (plan.Until.Before(plan.From) || !plan.Until.Before(addYears(plan.From, 1))) {
		return s, refuse("season.bad_end")
	}
	if next := l.SeasonAfter(s); !now.Before(next.From.Start(l.Zone())) {
		l.setPlan(next.plan)
	}
	l.setPlan(plan)
	return l.seasonOn(plan.From), nil
}

// BeginSeason makes a season begin on a day, and so ends the one before.
// l must be a copy of the caller's own.
func (l *League) BeginSeason(day when.Date) Season {
	old := l.seasonOn(day)
	plan := SeasonPlan{From: day, Scoring: old.Scoring}
	if old.From == day {
		plan = old.plan
	}
	// A plan that only holds a change of scoring must not cut the new season short.
	l.Seasons = slices.DeleteFunc(slices.Clone(l.Seasons), func(other SeasonPlan) bool {
		within := !other.Chosen && day.Before(other.From) && other.From.Before(addYears(day, 1))
		if within {
			plan.Scoring = other.Scoring
		}
		return within
	})
	plan.Chosen = true
	l.setPlan(plan)
	return l.seasonOn(day)
}

// RemoveSeason takes back what staff set for a season. l must be a copy of the caller's own.
func (l *League) RemoveSeason(s Season) error {
	kept := slices.DeleteFunc(slices.Clone(l.Seasons), func(plan SeasonPlan) bool { return plan.From == s.From })
	if len(kept) == len(l.Seasons) {
		return refuse("season.not_set", s.Name)
	}
	l.Seasons = kept
	return nil
}

func (l *League) setPlan(plan SeasonPlan) {
	l.Seasons = append(slices.DeleteFunc(slices.Clone(l.Seasons), func(other SeasonPlan) bool { return other.From == plan.From }), plan)
	slices.SortFunc(l.Seasons, func(a, b SeasonPlan) int { return cmp.Compare(a.From.String(), b.From.String()) })
}
