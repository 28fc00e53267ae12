package timetable

import (
	"errors"
	"fmt"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// Event describes a kaisa event in one hall, for [Plan].
type Event struct {
	Players, Tables int
	// GameLength is the mean length of a game. A plan allows a third more.
	GameLength engine.Minutes
	// SuddenDeathFrom is as in [rules.Options].
	SuddenDeathFrom int
	// DayLength is the longest that a day lasts, or 0 for a single day. A day
	// holds whole rounds, and at least one however long it takes.
	DayLength engine.Minutes
}

// A Game is one line of a plan.
type Game struct {
	// Number, Round and Day count from 1.
	Number, Round, Day int
	Stage              rules.Stage
	// A and B are Nobody where they depend on results.
	A, B rules.Number
	// Ready and End count from the start of the game's day.
	Ready, End time.Duration
}

// Plan returns the games of a typical event, in order: as many players go out in
// each round as even chances lead one to expect. For an event that has not
// started, [Estimate] gives the same times.
func Plan(e Event) ([]Game, error) {
	if err := e.check(); err != nil {
		return nil, err
	}
	o := &outset{format: engine.Kaisa.Rules(), position: rules.Position{
		Options: rules.Options{SuddenDeathFrom: e.SuddenDeathFrom}, Players: make([]rules.Player, e.Players),
	}}
	o.standings = o.format.Standings(o.position)
	atTheDraw := len(o.format.Next(o.position, lot(0)).Pairings)
	c := (&charter{outset: o}).playOut(typical(), lot(0))

	games := make([]Game, len(c))
	for i := range c {
		games[i] = Game{Number: i + 1, Round: c[i].round, Stage: c[i].stage}
		if i < atTheDraw {
			games[i].A, games[i].B = c[i].a, c[i].b
		}
	}
	for day, first := 1, 0; first < len(c); day++ {
		first = e.planDay(c, games, day, first)
	}
	return games, nil
}

// planDay times the games from first on, and returns the first that is left for the next day.
func (e Event) planDay(c chart, games []Game, day, first int) int {
	p := newPlanner(c, e.Players, float64(e.GameLength), 0)
	tables, roundBegins := rota{tables: e.Tables}, first
	for i := first; i < len(c); i++ {
		// Nobody goes home in the middle of the final, though each of its games is a round.
		if i > first && c[i].round != c[i-1].round && c[i-1].stage != rules.StageFinal {
			roundBegins = i
		}
		p.book(i, max(p.playable(i), tables.due(p.length)))
		tables.games++
		g := &games[i]
		g.Day, g.Ready, g.End = day, wholeMinutes(p.slots[i].call), wholeMinutes(p.slots[i].end)
		if e.DayLength > 0 && g.End > e.DayLength.Duration() && roundBegins > first {
			return roundBegins
		}
	}
	return len(c)
}

func (e Event) check() error {
	const day = 24 * 60
	switch {
	case e.Players < 2 || e.Players > engine.MaxEntrants:
		return fmt.Errorf("players must be from 2 to %d, not %d", engine.MaxEntrants, e.Players)
	case e.Tables < 1 || e.Tables > engine.MaxTables:
		return fmt.Errorf("tables must be from 1 to %d, not %d", engine.MaxTables, e.Tables)
	case e.GameLength < 1 || e.GameLength > day:
		return fmt.Errorf("a game must last from 1 to %d minutes, not %d", day, e.GameLength)
	case e.SuddenDeathFrom != 0 && e.SuddenDeathFrom < 3:
		return fmt.Errorf("sudden death can begin in round 3 at the earliest, not %d", e.SuddenDeathFrom)
	case e.DayLength < 0 || e.DayLength > day:
		return errors.New("a day must last from 0 to 24 hours")
	}
	return nil
}
