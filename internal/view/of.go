package view

import (
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/locale"
)

// upNextLimit is how many coming games are listed, for the event and for each hall.
const upNextLimit = 12

// Who says what a person is called, and which club they play for.
type Who func(engine.PersonID) (name, club string)

// Of returns the picture of an event, without ready times. A nil zone means UTC.
func Of(s *engine.State, who Who, lang locale.Language, zone *time.Location, now time.Time) *Event {
	if zone == nil {
		zone = time.UTC
	}
	e := &Event{
		Version: Version, Name: s.Settings.Name, Format: s.Settings.Format, Status: Status(s.Status.String()),
		Paused: s.Paused && s.Live(), DayOver: s.DayOver && s.Live(), Colours: s.Colours(), Dated: s.Dated(),
		Language: lang, Zone: zone.String(), zone: zone, arithmetic: s.Tableau, UpNext: upNext(s, 0, now),
	}
	e.Start, e.NextDay = e.local(s.Settings.Start), e.local(s.Settings.NextDay)
	e.StartedAt, e.EndedAt, e.UpdatedAt = e.local(s.StartedAt), e.local(s.EndedAt), e.local(s.UpdatedAt)
	if e.Format == engine.Kaisa {
		e.SuddenDeathFrom = s.Settings.Rules.SuddenDeathFrom
	}
	if len(s.Halls) > 1 {
		e.MergeRound = s.MergeRound()
	}
	e.addEntrants(s, who)
	e.addRounds(s)
	e.addGames(s, now)
	e.addRooms(s, now)
	if s.Tableau != nil {
		e.Tableau = tableauOf(s, e)
	}
	return e
}

func (e *Event) local(t time.Time) time.Time {
	if t.IsZero() {
		return time.Time{}
	}
	if e.zone != nil {
		t = t.In(e.zone)
	}
	return t.Truncate(time.Second)
}

func (e *Event) addEntrants(s *engine.State, who Who) {
	standings := s.Standings()
	e.Entrants, e.WaitingList = make([]Entrant, len(standings)), []Entrant{}
	for _, entry := range s.Entrants {
		p := Entrant{
			Number: entry.Number, Rating: entry.Rating, Seed: entry.Seed,
			Skips: entry.Skips, Bye: entry.Bye, CheckedIn: entry.CheckedIn,
		}
		p.Name, p.Club = who(entry.Person)
		switch {
		case p.Number != rules.Nobody:
			p.addRecord(s.Position.Players[p.Number-1], standings[p.Number-1])
			e.Entrants[p.Number-1] = p
			if e.Status == Finished && p.Place == 1 && !p.Out {
				e.Winner = p.Number
			}
		case entry.Waiting || len(standings) > 0:
			e.WaitingList = append(e.WaitingList, p)
		default:
			e.Entrants = append(e.Entrants, p)
		}
	}
}

func (p *Entrant) addRecord(drawn rules.Player, s rules.Standing) {
	p.Seed, p.Hall, p.Skips, p.Bye, p.Withdrawn = drawn.Seed, drawn.Hall, drawn.Skips, drawn.Bye, drawn.Withdrawn
	p.Wins, p.Losses, p.Draws, p.Points = s.Wins, s.Losses, s.Draws, s.Points
	p.Round, p.Lives, p.Out, p.Place = s.Round, s.Lives, s.Out, s.Place
}

func (e *Event) addRounds(s *engine.State) {
	last := s.LastPairedRound()
	if s.Tableau != nil {
		last = max(last, len(s.Tableau.Ties))
	} else {
		for round := range s.Rounds {
			last = max(last, round)
		}
	}
	e.Rounds = make([]Round, last)
	for i := range e.Rounds {
		dates := s.Rounds[i+1]
		e.Rounds[i] = Round{
			Number: i + 1, Name: e.RoundName(i+1, e.Language),
			Date: e.local(dates.Date), Deadline: e.local(dates.Deadline),
		}
	}
}

var phases = map[engine.Phase]Phase{
	engine.Queued: Queued, engine.Called: Called, engine.Claimed: Claimed, engine.Closed: Decided,
}

func (e *Event) addGames(s *engine.State, now time.Time) {
	games := s.Games()
	e.Games = make([]Game, len(games))
	for i := range games {
		from := &games[i]
		g := Game{
			ID: from.ID, Round: from.Round, RoundName: e.Rounds[from.Round-1].Name, Stage: from.Stage,
			Tie: from.Tie, Replay: from.Replay, A: from.A, B: from.B,
			Phase: phases[from.Phase], Outcome: from.Outcome, Winner: from.Winner(),
			Walkover: from.Unplayed && !from.ByLot, ByLot: from.ByLot,
			Manual: from.Manual(), Disputed: from.Disputed, Held: from.Held && from.Open(),
			Hall: s.HallOf(&from.Pairing), EndedAt: e.local(from.EndedAt),
		}
		if s.IsFinal(&from.Pairing) {
			g.Stage = rules.StageFinal
			g.RoundName = e.RoundOf(&g, e.Language)
		}
		if from.Score != nil {
			g.Score = &Score{A: from.Score.A, B: from.Score.B}
		}
		if g.Phase != Queued {
			g.CalledAt = e.local(from.CalledAt)
		}
		if from.Table != 0 && g.Phase != Queued {
			table := s.Tables[from.Table-1]
			g.Table, g.Hall = table.Name, table.Hall
		}
		if e.Dated && from.Open() {
			g.Date, g.Deadline = e.local(s.Date(from)), e.local(s.Deadline(from))
			g.Overdue = s.Live() && g.Phase == Called && !g.Deadline.IsZero() && !now.Before(g.Deadline)
		}
		e.Games[i] = g
	}
}

func (e *Event) addRooms(s *engine.State, now time.Time) {
	e.Tables, e.Halls = make([]Table, len(s.Tables)), make([]Hall, len(s.Halls))
	for i, t := range s.Tables {
		e.Tables[i] = Table{Name: t.Name, Hall: t.Hall, Closed: t.Closed}
		if s.Live() {
			e.Tables[i].Game = t.Game
		}
	}
	for i, h := range s.Halls {
		e.Halls[i] = Hall{
			Number: i + 1, Name: h.Name, Paused: h.Paused && s.Live(),
			Start: e.local(h.Start), UpNext: upNext(s, i+1, now),
		}
	}
}

func upNext(s *engine.State, hall int, now time.Time) []rules.GameID {
	ids := []rules.GameID{}
	for _, g := range s.UpNext(hall, upNextLimit, now) {
		ids = append(ids, g.ID)
	}
	return ids
}
