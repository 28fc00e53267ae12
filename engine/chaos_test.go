package engine_test

import (
	"math/rand/v2"
	"strconv"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// chaos makes up actions for an event: mostly plausible, and often wrong.
type chaos struct {
	*event
	*rand.Rand
}

func oneOf[T any](c chaos, choices ...T) T { return choices[c.IntN(len(choices))] }

func (c chaos) oneIn(n int) bool { return c.IntN(n) == 0 }

// upTo returns a number from 1 to n, and now and then one just outside.
func (c chaos) upTo(n int) int {
	if n == 0 || c.oneIn(12) {
		return oneOf(c, -1, 0, n+1)
	}
	return 1 + c.IntN(n)
}

func (c chaos) somebody() engine.PersonID {
	if len(c.Entrants) == 0 || c.oneIn(10) {
		return c.newcomer()
	}
	return oneOf(c, c.Entrants...).Person
}

func (c chaos) newcomer() engine.PersonID { return engine.PersonID(1 + c.IntN(60)) }

func (c chaos) anyGame() rules.GameID { return rules.GameID(c.upTo(len(c.Position.Games))) }

func (c chaos) openGame() rules.GameID {
	if called := c.called(); len(called) > 0 && !c.oneIn(3) {
		return oneOf(c, called...)
	}
	if open := c.OpenGames(); len(open) > 0 && !c.oneIn(4) {
		return oneOf(c, open...).ID
	}
	return c.anyGame()
}

func (c chaos) side(id rules.GameID) rules.Number {
	if g, ok := c.Game(id); ok && !c.oneIn(12) {
		return oneOf(c, g.A, g.B)
	}
	return rules.Number(c.upTo(len(c.Entrants)))
}

func (c chaos) table() engine.TableID { return engine.TableID(c.upTo(len(c.Tables))) }

func (c chaos) hall() int { return oneOf(c, 0, c.upTo(len(c.Halls))) }

func (c chaos) span() time.Duration {
	return time.Duration(c.Int64N(int64(oneOf(c, time.Minute, time.Hour, time.Hour, 6*time.Hour, 300*time.Hour))))
}

func (c chaos) moment() time.Time {
	return oneOf(c, time.Time{}, c.now.Add(-time.Minute), c.now.Add(c.span()), c.now.Add(c.span()), c.now.Add(c.span()))
}

func (c chaos) result() rules.Result {
	if c.oneIn(6) {
		return oneOf(c, drawn, drawn, rules.Result{}, rules.Result{Outcome: "?"},
			rules.Result{Outcome: rules.BothLost, Unplayed: true}, rules.Result{Outcome: rules.BWon, Unplayed: true},
			rules.Result{Outcome: rules.AWon, Score: &rules.Score{A: c.upTo(60), B: c.upTo(60)}})
	}
	return oneOf(c, aWon, bWon)
}

func (c chaos) merits() engine.Merits {
	return oneOf(c, engine.Merits{}, engine.Merits{Rating: c.upTo(2400), Rank: c.upTo(40)}, engine.Merits{Rank: c.upTo(40)},
		engine.Merits{Skips: c.upTo(2)}, oneOf(c, engine.Merits{Bye: true}, engine.Merits{Seed: c.upTo(4)}, engine.Merits{Hall: c.hall()}))
}

func (c chaos) setting(s *engine.Settings) {
	minutes := engine.Minutes(oneOf(c, 0, c.upTo(90)))
	oneOf(c,
		func() { s.Format = oneOf(c, s.Format, s.Format, engine.Kaisa, engine.Cup, "darts") },
		func() { s.Channel = engine.Channel(strconv.Itoa(c.IntN(3))) },
		func() { s.Start = c.moment() },
		func() { s.Close = c.moment() },
		func() { s.FinalAt = c.moment() },
		func() { s.DayEndAt, s.NextDay = c.moment(), c.moment() },
		func() { s.DayEndRound, s.NextDay = c.upTo(4), c.moment() },
		func() { s.Cap = c.upTo(16) },
		func() { s.Minimum = c.upTo(5) },
		func() { s.CheckIn, s.Start = minutes, c.moment() },
		func() { s.Remind = minutes },
		func() { s.Rest = minutes },
		func() { s.Recall = minutes },
		func() { s.ReadyPing = minutes },
		func() { s.Ahead = c.upTo(engine.MaxAhead) },
		func() { s.MergeHall = c.upTo(3) },
		func() { s.Cuts = oneOf(c, nil, nil, []rules.Number{rules.Number(c.upTo(8))}) },
		func() { s.Reporting = oneOf(c, engine.ReportAtOnce, engine.ReportConfirmed, engine.ReportByStaff) },
		func() { s.Rules.Lookahead = oneOf(c, rules.LookaheadRound, rules.LookaheadSafe, rules.LookaheadFewest) },
		func() { s.Rules.SuddenDeathFrom = c.upTo(6) },
		func() { s.Rules.Seeds = oneOf(c, 0, 0, 2, 3) },
		func() { s.Rules.MergeRound = c.upTo(6) },
		func() { s.Rules.NoColours = c.oneIn(2) },
		func() { s.Rules.Byes = oneOf(c, rules.ByesByLot, rules.ByesByRank) },
	)()
}

func (c chaos) hat(people []engine.PersonID) [][2]engine.PersonID {
	c.Shuffle(len(people), func(i, j int) { people[i], people[j] = people[j], people[i] })
	if c.oneIn(6) {
		people = append(people, c.somebody(), c.somebody())
	}
	return inPairs(people)
}

func (c chaos) tick() engine.Tick {
	ready := map[rules.Number]time.Time{}
	for n := range c.IntN(len(c.Entrants) + 1) {
		ready[rules.Number(n)] = c.moment()
	}
	return engine.Tick{Ready: ready}
}

func (c chaos) action() engine.Action {
	if c.oneIn(40) {
		return engine.Batch{c.action(), c.action()}
	}
	if c.Status == engine.SignUp && !c.oneIn(5) {
		return oneOf(c, c.entryAction, c.entryAction, c.eventAction, c.roomAction)()
	}
	return oneOf(c, c.playAction, c.playAction, c.playAction, c.mishap, c.mishap,
		c.queueAction, c.entryAction, c.eventAction, c.roomAction)()
}

func (c chaos) entryAction() engine.Action {
	return oneOf[engine.Action](c,
		engine.Enter{Person: c.newcomer(), Merits: c.merits(), ByStaff: true},
		engine.Enter{Person: oneOf(c, c.newcomer, c.somebody)(), ByStaff: c.oneIn(2)},
		engine.Remove{Person: c.somebody()},
		engine.SetMerits{Person: c.somebody(), Merits: c.merits()},
		engine.CheckIn{Person: c.somebody(), Absent: c.oneIn(6), ByStaff: c.oneIn(2)},
		engine.Substitute{Out: c.somebody(), In: c.newcomer()},
	)
}

func (c chaos) eventAction() engine.Action {
	missing := oneOf(c, "", engine.WithMissing, engine.WithMissing, engine.WithoutMissing)
	if c.oneIn(60) {
		return oneOf[engine.Action](c, engine.Cancel{}, engine.Create{Settings: c.Settings})
	}
	return oneOf[engine.Action](c,
		c.editing(c.setting), c.editing(c.setting), c.editing(c.setting), c.tick(),
		oneOf[engine.Action](c, engine.OpenCheckIn{Closes: c.moment()}, engine.Undraw{}),
		engine.Draw{Missing: missing, Pairs: oneOf(c, nil, nil, c.hat(persons(c.Field())))},
		engine.Start{Missing: missing},
		engine.Pause{Hall: c.hall()}, engine.Resume{Hall: c.hall()}, engine.Resume{},
		engine.DateRound{Round: c.upTo(4), Dates: engine.RoundDates{Date: c.moment(), Deadline: c.moment()}},
	)
}

func (c chaos) roomAction() engine.Action {
	name := oneOf(c, "", "1", "Window", "window", "Bar")
	if c.Dated() && !c.oneIn(12) { // Or else few cups would stay dated for long.
		return engine.DateRound{Round: c.upTo(3), Dates: engine.RoundDates{Date: c.moment(), Deadline: c.moment()}}
	}
	return oneOf[engine.Action](c,
		engine.SetTables{Hall: c.hall(), Count: c.upTo(4)},
		engine.AddTable{Hall: c.hall(), Name: name},
		engine.RenameTable{Table: c.table(), Name: name},
		engine.CloseTable{Table: c.table(), AfterGame: c.oneIn(2)},
		engine.OpenTable{Table: c.table()},
		engine.SetHall{Number: c.hall(), Tables: c.upTo(3), Hall: engine.Hall{Name: name, Channel: engine.Channel(name), Start: c.moment()}},
		engine.RemoveHall{Number: c.hall()},
	)
}

func (c chaos) playAction() engine.Action {
	id := c.openGame()
	if c.HatRound != 0 || c.oneIn(40) {
		return engine.EnterRound{Pairs: c.hat(c.InTheHat())}
	}
	if c.Status == engine.Drawn && c.oneIn(2) {
		return engine.Start{}
	}
	if c.oneIn(3) {
		return engine.Record{Game: id, Result: c.result()}
	}
	return engine.Report{Game: id, Result: c.result(), By: c.by(c.side(id)), Alone: c.oneIn(6)}
}

func (c chaos) queueAction() engine.Action {
	id := c.openGame()
	g, _ := c.Game(id)
	return oneOf[engine.Action](c,
		engine.Hold{Game: id, Until: c.moment()},
		engine.Release{Game: oneOf(c, c.openGame, c.anyGame)()},
		engine.Move{Game: id, Table: c.table()},
		engine.Requeue{Game: id},
		engine.Agree{Game: id, At: oneOf(c, c.moment(), g.Proposed), By: c.side(id), Alone: c.oneIn(4), OnlyAccept: c.oneIn(4)},
		engine.Extend{Game: id, Deadline: c.moment()},
	)
}

func (c chaos) mishap() engine.Action {
	id := c.anyGame()
	open, _ := c.Game(c.openGame())
	returning := c.somebody()
	for i, p := range c.Position.Players {
		if p.Withdrawn && c.oneIn(2) {
			returning = c.person(rules.Number(i + 1))
		}
	}
	choice := oneOf(c, "", engine.LetStand, engine.TakeBack)
	return oneOf[engine.Action](c,
		engine.Correct{Game: id, Result: c.result(), Choice: choice},
		engine.Correct{Game: id, Result: oneOf(c, aWon, bWon, drawn, rules.Result{}), Choice: choice},
		engine.Dispute{Game: id, By: c.side(id)},
		engine.Report{Game: id, Result: c.result(), By: c.by(c.side(id))},
		engine.SetScore{Game: id, Score: rules.Score{A: c.upTo(60), B: c.upTo(60)}, By: oneOf(c, 0, c.side(id))},
		oneOf[engine.Action](c, engine.DecideByLot{Game: open.ID}, engine.Withdraw{Person: c.somebody()}),
		engine.Reinstate{Person: returning, KeepWalkovers: c.oneIn(3)},
		engine.Pair{A: c.somebody(), B: c.somebody()},
		engine.Pair{A: c.person(open.B), B: c.person(open.A)},
	)
}
