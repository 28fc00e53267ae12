package board

import (
	"cmp"
	"slices"
	"time"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// match is a table or a coming game, as the lists of now and next show it.
type match struct {
	// State is a class: playing, queued, unpaired, overdue, free, closed or spare.
	State       string
	Table, Hall string
	// Sides is empty for a table without a game.
	Sides []player
	Round string
	// When is the ready time, or the date of a tie.
	When string
	Note string
}

type player struct {
	Number      rules.Number
	Name, Short string
	// Colour is white, black or empty.
	Colour string
}

func (s *scene) player(g *view.Game, n rules.Number) player {
	p := player{Number: n, Name: s.Player(n).Name}
	p.Short = s.shortName(p.Name)
	switch {
	case n == rules.Nobody:
		p.Name = s.Language.T("chart.empty")
	case s.Colours && g != nil && g.A == n:
		p.Colour = "white"
	case s.Colours && g != nil:
		p.Colour = "black"
	}
	return p
}

func (s *scene) match(g *view.Game) match {
	m := match{
		State: "playing", Table: g.Table, Hall: s.hall(g.Hall), Round: g.RoundName,
		Sides: []player{s.player(g, g.A), s.player(g, g.B)}, Note: s.remark(g),
	}
	if g.Replay > 0 {
		m.Round = joined(m.Round, s.Language.T("board.replay"))
	}
	switch {
	case s.Dated:
		m.State, m.When = "queued", s.when(g.Date)
		if m.Note = joined(s.deadline(g.Deadline), m.Note); g.Overdue {
			m.State = "overdue"
		}
	case g.Phase == view.Queued:
		m.State, m.When = "queued", s.when(g.ReadyAt)
	case m.Note == "":
		m.Note = s.Language.T("board.since", locale.Args{"Time": s.when(g.CalledAt)})
	}
	return m
}

func (s *scene) deadline(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return s.Language.T("chart.by", locale.Args{"Date": view.Date(t, s.Language)})
}

// remark says what keeps an undecided game from going its usual way.
func (s *scene) remark(g *view.Game) string {
	switch {
	case g.Disputed:
		return s.Language.T("chart.disputed")
	case g.Phase == view.Claimed:
		return s.Language.T("board.claimed")
	case g.Held:
		return s.Language.T("board.held")
	case g.Overdue:
		return s.Language.T("chart.overdue")
	}
	return ""
}

// OnTables lists every table, hall by hall, and then any games called without one.
func (s *scene) OnTables() []match {
	if s.Dated || s.Status != view.Running {
		return nil
	}
	var list []match
	byHall := func(a, b view.Table) int { return cmp.Compare(a.Hall, b.Hall) }
	for _, t := range slices.SortedStableFunc(slices.Values(s.Tables), byHall) {
		m := match{State: "free", Table: t.Name, Hall: s.hall(t.Hall), Note: s.Language.T("board.free")}
		if g := s.Game(t.Game); g != nil {
			m = s.match(g)
		} else if t.Closed {
			m.State, m.Note = "closed", s.Language.T("board.closed")
		}
		list = append(list, m)
	}
	for i := range s.Games {
		if g := &s.Games[i]; g.Table == "" && (g.Phase == view.Called || g.Phase == view.Claimed) && len(list) < pageSize {
			list = append(list, s.match(g))
		}
	}
	return list
}

// Coming lists the games to be called next or, in a dated cup, the open ties by date.
func (s *scene) Coming() []match {
	if !s.Playing() {
		return nil
	}
	var games []*view.Game
	if s.Dated || len(s.UpNext) == 0 {
		games = s.waitingGames()
	}
	for _, id := range s.UpNext {
		if g := s.Game(id); g != nil && !s.Dated {
			games = append(games, g)
		}
	}
	if !s.Dated { // Halls go at their own pace, so the order of calls is not always that of the times.
		slices.SortStableFunc(games, s.earlier)
	}
	list := make([]match, len(games))
	for i, g := range games {
		list[i] = s.match(g)
	}
	return list
}

// waitingGames returns the games that are paired and not on a table, the earliest first.
func (s *scene) waitingGames() []*view.Game {
	games := slices.DeleteFunc(s.InPlayingOrder(), func(g *view.Game) bool {
		return g.Phase == view.Decided || !s.Dated && g.Phase != view.Queued
	})
	slices.SortStableFunc(games, s.earlier)
	if s.Dated {
		return games[:min(len(games), pageSize/2)]
	}
	return games[:min(len(games), 12)]
}

// earlier orders games by their times, those without one last.
func (s *scene) earlier(a, b *view.Game) int {
	never := s.now.AddDate(100, 0, 0)
	return cmp.Or(a.Date, a.Deadline, a.ReadyAt, never).Compare(cmp.Or(b.Date, b.Deadline, b.ReadyAt, never))
}

// roundDates is a line of a dated cup's calendar.
type roundDates struct{ Name, Date, Deadline string }

// Calendar lists the rounds that have a date or a deadline.
func (s *scene) Calendar() []roundDates {
	var list []roundDates
	for _, r := range s.Rounds {
		line := roundDates{Name: r.Name, Deadline: s.deadline(r.Deadline)}
		if !r.Date.IsZero() {
			line.Date = s.dated(r.Date)
		}
		if s.Live() && line.Date+line.Deadline != "" {
			list = append(list, line)
		}
	}
	return list
}

// whereabouts says in a word where a player is to be: at a table, or ready at a time.
func (s *scene) whereabouts(p *view.Entrant) (text, state string) {
	g := s.nextGame(p.Number)
	switch {
	case p.Withdrawn:
		return s.Language.T("chart.withdrawn"), "gone"
	case !s.Playing():
		return "", ""
	case p.Out:
		return s.Language.T("board.out"), "gone"
	case g != nil && s.Dated && g.Date.IsZero():
		return s.deadline(g.Deadline), "ready"
	case g != nil && s.Dated:
		return s.when(g.Date), "ready"
	case g != nil && g.Phase != view.Queued && g.Table == "":
		return s.Language.T("chart.key.playing"), "playing"
	case g != nil && g.Phase != view.Queued:
		return s.Language.T("chart.table", locale.Args{"Name": g.Table}), "playing"
	}
	return s.when(p.ReadyAt), "ready"
}
