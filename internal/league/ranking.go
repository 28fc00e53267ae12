package league

import (
	"cmp"
	"context"
	"slices"

	"tablecall/engine"
	"tablecall/internal/view"
	"tablecall/internal/when"
)

// Ranking is a season's table. It is worked out from the events' summaries each
// time, so a corrected result or a merge shows at once.
type Ranking struct {
	Season Season
	League *League
	// Events is how many count.
	Events int
	// Rows are best first.
	Rows []Standing
}

// Standing is one player's season.
type Standing struct {
	Person engine.PersonID
	// Place is shared by those with equal points.
	Place, Points, Wins, Losses int
	// Results are in the order of their dates.
	Results []Result
}

// Result is one player's event.
type Result struct {
	Event *Summary
	Placing
	Points int
	// Dropped is set if it is not among the player's best events, and only those count.
	Dropped bool
}

// Rank works out a season's ranking from a server's events.
func (l *League) Rank(season Season, events []Summary) *Ranking {
	var counted []*Summary
	zone := l.Zone()
	for i := range events {
		if e := &events[i]; e.Status == engine.Finished && !e.Unranked && season.holds(when.DateOf(e.Date.In(zone))) {
			counted = append(counted, e)
		}
	}
	slices.SortFunc(counted, func(a, b *Summary) int { return cmp.Or(a.Date.Compare(b.Date), cmp.Compare(a.ID, b.ID)) })
	r := &Ranking{Season: season, League: l, Events: len(counted)}
	rows := map[engine.PersonID]int{}
	for _, e := range counted {
		for _, p := range e.Placings {
			if p.Absent {
				continue
			}
			person := l.Canonical(p.Person)
			if _, ok := rows[person]; !ok {
				rows[person] = len(r.Rows)
				r.Rows = append(r.Rows, Standing{Person: person})
			}
			r.Rows[rows[person]].add(Result{Event: e, Placing: p, Points: season.Scoring.points(p)})
		}
	}
	for i := range r.Rows {
		r.Rows[i].total(season.Scoring.Best)
	}
	r.order()
	return r
}

func (s *Standing) add(r Result) {
	// Someone who turns out to have been entered twice has the better placing, which comes first.
	if n := len(s.Results); n > 0 && s.Results[n-1].Event == r.Event {
		return
	}
	s.Results = append(s.Results, r)
	s.Wins += r.Wins
	s.Losses += r.Losses
}

func (s *Standing) total(best int) {
	results := make([]*Result, len(s.Results))
	for i := range s.Results {
		results[i] = &s.Results[i]
	}
	if best > 0 {
		slices.SortStableFunc(results, func(a, b *Result) int { return b.Points - a.Points })
	}
	for i, r := range results {
		if r.Dropped = best > 0 && i >= best; !r.Dropped {
			s.Points += r.Points
		}
	}
}

func (r *Ranking) order() {
	slices.SortFunc(r.Rows, func(a, b Standing) int {
		return cmp.Or(b.Points-a.Points, b.Wins-a.Wins, a.Losses-b.Losses, int(a.Person-b.Person))
	})
	for i := range r.Rows {
		if r.Rows[i].Place = i + 1; i > 0 && r.Rows[i].Points == r.Rows[i-1].Points {
			r.Rows[i].Place = r.Rows[i-1].Place
		}
	}
}

// Of returns a person's row, if they have played.
func (r *Ranking) Of(id engine.PersonID) (Standing, bool) {
	id = r.League.Canonical(id)
	if i := slices.IndexFunc(r.Rows, func(s Standing) bool { return s.Person == id }); i >= 0 {
		return r.Rows[i], true
	}
	return Standing{}, false
}

// View returns the ranking as the web board and the exports show it.
func (r *Ranking) View() view.Ranking {
	v := view.Ranking{Season: r.Season.Name, Events: r.Events}
	for _, row := range r.Rows {
		v.Rows = append(v.Rows, view.RankingRow{
			Place: row.Place, Name: r.League.NameOf(row.Person), Club: r.League.Person(row.Person).Club,
			Points: row.Points, Events: len(row.Results), Wins: row.Wins, Losses: row.Losses,
		})
	}
	return v
}

func (e *Event) season() Season {
	return e.League.SeasonAt(cmp.Or(e.StartedAt, e.Settings.Start, e.CreatedAt))
}

// RankingOf returns the ranking of the season that an event belongs to.
func (s *Service) RankingOf(ctx context.Context, e *Event) (view.Ranking, error) {
	events, err := s.Events(ctx, e.League.Guild, false)
	if err != nil {
		return view.Ranking{}, err
	}
	return e.League.Rank(e.season(), events).View(), nil
}
