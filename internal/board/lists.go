package board

import (
	"slices"

	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// entry is a line of the entry list, the standings or the sheet.
type entry struct {
	view.Entrant
	// Position counts an entry list from 1.
	Position int
	// Where and State are the player's whereabouts and a class for them.
	Where, State string
	// WhereHall is the hall of their table, as each hall numbers its own.
	WhereHall string
	Short     string
	// Dimmed is set for someone out of an event that goes on.
	Dimmed bool
}

// roll is a list of entrants, and which of its columns anyone fills.
type roll struct {
	Rows                                []entry
	Ratings, CheckIns, Points, Upcoming bool
}

func (s *scene) entry(p *view.Entrant) entry {
	e := entry{Entrant: *p, Short: s.shortName(p.Name), Dimmed: p.Out && s.Live()}
	e.Where, e.State = s.whereabouts(p)
	if e.State == "playing" {
		e.WhereHall = s.hall(s.nextGame(p.Number).Hall)
	}
	return e
}

// roll lists entrants, of whom the first comes after so many others.
func (s *scene) roll(entrants []view.Entrant, after int) roll {
	r := roll{Upcoming: s.Playing()}
	for i := range entrants {
		e := s.entry(&entrants[i])
		e.Position = after + i + 1
		r.Rows = append(r.Rows, e)
		r.Ratings, r.CheckIns, r.Points = r.Ratings || e.Rating > 0, r.CheckIns || e.CheckedIn, r.Points || e.Points > 0
	}
	return r
}

// Entries is the page's part of the entry list.
func (l leaf) Entries() roll { return l.roll(share(l.Entrants, l.page, l.pages), (l.page-1)*pageSize) }

// Reserves is the page's part of the waiting list.
func (l leaf) Reserves() roll {
	return l.roll(share(l.WaitingList, l.page, l.pages), (l.page-1)*pageSize)
}

// Standings is the page's part of the standings, which are empty until a game has been decided.
func (l leaf) Standings() roll {
	if !l.Ranked() {
		return roll{}
	}
	r := l.roll(share(l.Placings(), l.page, l.pages), 0)
	for i := range r.Rows {
		// All who are still in a cup share first place, which says nothing.
		if row := &r.Rows[i]; l.Cup() && l.Status != view.Finished && !row.Out {
			row.Place = 0
		}
	}
	return r
}

// Ranked reports whether the standings say anything yet.
func (s *scene) Ranked() bool {
	return s.Status == view.Finished || slices.ContainsFunc(s.Games, func(g view.Game) bool { return g.Phase == view.Decided })
}

// Podium is the first four of a finished event.
func (s *scene) Podium() []entry {
	if s.Status != view.Finished {
		return nil
	}
	return s.roll(s.Placings()[:min(len(s.Entrants), 4)], 0).Rows
}

// Season is the top of the ranking, or all of it if that fits a page.
func (s *scene) Season() []view.RankingRow {
	return s.Ranking.Rows[:min(len(s.Ranking.Rows), 2*pageSize)]
}

// SeasonNote says which season it is, and how far it has come.
func (s *scene) SeasonNote() string {
	return joined(s.Ranking.Season, s.Language.T("board.season_events", locale.Args{"Count": s.Ranking.Events}),
		s.omitted(len(s.Ranking.Rows)-len(s.Season())))
}

func (s *scene) omitted(count int) string {
	if count <= 0 {
		return ""
	}
	return s.Language.T("board.omitted", locale.Args{"Count": count})
}
