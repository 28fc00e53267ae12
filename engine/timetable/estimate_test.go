package timetable_test

import (
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/engine/timetable"
)

// between checks that got is from one number of minutes after ten to another.
func between(t *testing.T, what string, got time.Time, from, to int) {
	t.Helper()
	if got.Before(at(from)) || got.After(at(to)) {
		t.Errorf("%s: got %v, want %v to %v", what, got, at(from), at(to))
	}
}

func TestNothingToEstimate(t *testing.T) {
	finished := setup{format: engine.Kaisa, players: 4, tables: 2}.start(t, 1)
	if err := finished.PlayOut(); err != nil {
		t.Fatal(err)
	}
	for name, e := range map[string]event{
		"dated cup":   setup{format: engine.Cup, players: 8}.start(t, 1),
		"no tables":   setup{format: engine.Kaisa, players: 8}.start(t, 1),
		"one entrant": setup{format: engine.Kaisa, players: 1, tables: 2}.signUp(t, 1),
		"cancelled":   forty.start(t, 1).do(engine.Cancel{}),
		"finished":    finished,
	} {
		if got := e.estimate(); !reflect.DeepEqual(got, timetable.Estimates{}) {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestOneMinuteHasOneEstimate(t *testing.T) {
	e := forty.start(t, 1).playUntil(200)
	before := e.State.Clone()
	if !reflect.DeepEqual(e.estimate(), timetable.Estimate(e.State, e.Now.Add(59*time.Second))) {
		t.Error("the estimate changed within a minute")
	}
	if !reflect.DeepEqual(before, e.State.Clone()) {
		t.Error("estimating changed the event")
	}
}

func TestEstimatesFollowThePace(t *testing.T) {
	for _, minutes := range []int{10, 30, 70} {
		s := forty
		s.minutes = []int{minutes}
		// Half-way through round 2; game 41 is the 37th to need a table that has been freed.
		got := s.start(t, 1).playUntil(7 * minutes).estimate()
		between(t, "round 3", got.Rounds[3], minutes*17/2, minutes*21/2)
		between(t, "end", got.End, minutes*19, minutes*26)
	}
}

func TestEachHallHasItsOwnPace(t *testing.T) {
	e := setup{format: engine.Kaisa, players: 64, tables: 2, halls: []int{2}, minutes: []int{25, 65}}.start(t, 1).playUntil(240)
	got := e.estimate()
	// Each hall's 32nd game is called after 15 games on each table.
	for hall, want := range map[int]int{1: 15 * 25, 2: 15 * 65} {
		var last rules.GameID
		for _, g := range e.State.OpenGames() {
			if g.Hall == hall && g.Round == 2 {
				last = g.ID
			}
		}
		between(t, "the end of round 2", got.Games[last], want*3/4, want*5/4)
	}
}

func TestAForgottenResultDoesNotSetThePace(t *testing.T) {
	e := setup{format: engine.Kaisa, players: 40, tables: 1}.start(t, 1).playUntil(400)
	wait := e.estimate().Rounds[2].Sub(e.Now)
	late := e.Now.Add(12 * time.Hour)
	if got := timetable.Estimate(e.State, late).Rounds[2].Sub(late); got > wait*5/4 {
		t.Errorf("round 2 was %v away, and is now %v", wait, got)
	}
}

func TestAResultTappedAtOnceDoesNotSetThePace(t *testing.T) {
	e := setup{format: engine.Cup, players: 8, tables: 2}.start(t, 1)
	state, _, err := engine.Decide(e.State, engine.Record{Game: 1, Result: rules.Result{Outcome: rules.AWon}}, ten.Add(5*time.Second))
	if err != nil {
		t.Fatal(err)
	}
	// Six games are left for two tables, and the last two cannot overlap.
	if end := timetable.Estimate(state, at(1)).End; end.Before(at(120)) {
		t.Errorf("the cup is expected to end at %v", end)
	}
}

func TestClosedTables(t *testing.T) {
	e := forty.start(t, 1)
	between(t, "on four tables", e.estimate().Games[20], 130, 200)
	e.do(engine.CloseTable{Table: 1, AfterGame: true}, engine.CloseTable{Table: 2, AfterGame: true})
	between(t, "on two", e.estimate().Games[20], 260, 380)
	got := e.do(engine.CloseTable{Table: 3}, engine.CloseTable{Table: 4}).estimate()
	if len(got.Games)+len(got.Players)+len(got.Rounds) > 0 || !got.End.IsZero() {
		t.Errorf("on none: %+v", got)
	}
}

func TestAPauseMovesEverything(t *testing.T) {
	e := forty.start(t, 1).do(engine.Pause{}).playUntil(120)
	before, after := e.estimate(), e.playUntil(150).estimate()
	same(t, "the next game", after.Games[5], at(151))
	same(t, "the last of round 1", after.Games[20], before.Games[20].Add(30*time.Minute))
	same(t, "the end", after.End, before.End.Add(30*time.Minute))
}

func TestAHeldGameLetsOthersPass(t *testing.T) {
	e := forty.start(t, 1)
	before := e.estimate()
	got := e.do(engine.Hold{Game: 5, Until: at(400)}).estimate()
	between(t, "the held game", got.Games[5], 400, 420)
	between(t, "its player", got.Players[9], 400, 420)
	if !got.Games[9].Before(before.Games[9]) {
		t.Errorf("game 9 stays at %v", got.Games[9])
	}
	between(t, "held until released", e.do(engine.Hold{Game: 5}).estimate().Games[5], 1, 60)
}

func TestRestComesBetweenGames(t *testing.T) {
	e := setup{format: engine.Kaisa, players: 2, tables: 1}.with(func(s *engine.Settings) { s.Rest = 25 }).start(t, 1)
	e.Now = at(40)
	got := e.do(engine.Record{Game: 1, Result: rules.Result{Outcome: rules.AWon}}).estimate()
	same(t, "the second game", got.Players[2], at(65))
}

func TestALateHall(t *testing.T) {
	e := setup{format: engine.Kaisa, players: 40, tables: 2, halls: []int{2}}.signUp(t, 1)
	got := e.do(engine.SetHall{Number: 2, Hall: engine.Hall{Name: "B", Start: at(300)}}, engine.Start{}).estimate()
	same(t, "its first player", got.Players[21], at(300))
	// Its round 3 is known after 20 games on two tables, at a pace that may be as quick as 30 minutes.
	between(t, "the merge", got.Rounds[4], 300+10*30, 300+10*45)
}

func TestTheFinalWaitsForItsTime(t *testing.T) {
	s := setup{format: engine.Cup, players: 8, tables: 4}.with(func(s *engine.Settings) { s.FinalAt = at(600) })
	e := s.signUp(t, 1).do(engine.Draw{})
	same(t, "as planned", e.estimate().Rounds[3], at(600))
	got := e.do(engine.Start{}).estimate()
	same(t, "in play", got.Rounds[3], at(600))
	between(t, "the end", got.End, 630, 660)
}

func TestADayEndsAfterARound(t *testing.T) {
	e := forty.with(func(s *engine.Settings) { s.DayEndRound, s.NextDay = 3, at(tomorrow) }).start(t, 1).playUntil(300)
	got := e.estimate()
	between(t, "the day's end", got.DayEnd, 560, 740)
	same(t, "round 4", got.Rounds[4], at(tomorrow))
	between(t, "the end", got.End, tomorrow+280, tomorrow+480)

	night := e.playUntil(900).estimate()
	if !e.State.DayOver || !night.DayEnd.IsZero() || len(night.Players) < 15 {
		t.Fatalf("at night: %+v", night)
	}
	for _, ready := range night.Players {
		between(t, "a player", ready, tomorrow, tomorrow+150)
	}
	morning := e.playUntil(tomorrow + 1).estimate()
	same(t, "the last day's end", morning.DayEnd, morning.End)
}

func TestADayEndsAtATimeWithNoNextDay(t *testing.T) {
	got := forty.with(func(s *engine.Settings) { s.DayEndAt = at(120) }).start(t, 1).estimate()
	between(t, "the day's end", got.DayEnd, 135, 190)
	between(t, "game 6", got.Games[6], 1, 60)
	if _, known := got.Games[30]; known || !got.End.IsZero() || len(got.Rounds) > 0 {
		t.Errorf("tomorrow has times: %+v", got)
	}
}

func TestReadyTimesLeadToOnePingBeforeTheCall(t *testing.T) {
	e := forty.start(t, 1)
	var pings []time.Time
	last := e.State.Player(40).Person
	for minute := 5; ; minute += 5 {
		e.playUntil(minute)
		if _, called := e.State.Playing(40); called {
			break
		}
		change, err := e.State.Advance(engine.Tick{Ready: e.estimate().Players}, e.Now)
		if err != nil {
			t.Fatal(err)
		}
		for _, n := range change.Notices {
			if n.Kind == engine.NoticeReady && n.People[0] == last {
				pings = append(pings, e.Now)
			}
		}
	}
	if len(pings) != 1 || e.Now.Sub(pings[0]) < 20*time.Minute || e.Now.Sub(pings[0]) > 90*time.Minute {
		t.Errorf("pinged at %v and called by %v", pings, e.Now)
	}
}

// meddle does something that staff or players might, if the engine lets them.
func meddle(e event, lot *rand.Rand) {
	open := e.State.OpenGames()
	if len(open) == 0 {
		return
	}
	g := open[lot.IntN(len(open))]
	actions := []engine.Action{
		engine.Hold{Game: g.ID, Until: e.Now.Add(time.Hour)},
		engine.Requeue{Game: g.ID},
		engine.Withdraw{Person: e.State.Player(g.A).Person},
		engine.Enter{Person: engine.PersonID(1000 + lot.IntN(100)), ByStaff: true},
		engine.Record{Game: g.ID, Result: rules.Result{Outcome: rules.BothLost, Unplayed: true}},
		engine.Record{Game: g.ID, Result: rules.Result{Outcome: rules.Drawn}},
	}
	action := actions[lot.IntN(len(actions))]
	if _, _, err := engine.Decide(e.State, action, e.Now); err == nil {
		e.do(action)
	}
}

func TestEveryoneWhoWaitsHasATime(t *testing.T) {
	for seed := range 24 {
		lot := rand.New(rand.NewPCG(3, uint64(seed)))
		s := setup{format: engine.Formats()[seed%2], players: 2 + lot.IntN(22), tables: 1 + lot.IntN(4)}
		if s.format == engine.Kaisa && s.players >= 12 && seed%4 == 1 {
			s.halls = []int{2}
		}
		e := s.with(func(s *engine.Settings) {
			s.Rest, s.Rules.SuddenDeathFrom = engine.Minutes(10*lot.IntN(2)), 3*lot.IntN(2)
			s.Rules.Mode = []rules.DrawMode{rules.DrawFixed, rules.DrawFresh}[lot.IntN(2)]
		}).start(t, seed)
		for minute := 0; e.playUntil(minute).State.Live(); minute += 50 {
			checkEstimates(t, seed, e)
			if lot.IntN(2) == 0 {
				meddle(e, lot)
			}
		}
	}
}

func checkEstimates(t *testing.T, seed int, e event) {
	t.Helper()
	now := e.Now.Add(30 * time.Second)
	got := timetable.Estimate(e.State, now)
	check := func(what string, id int, ready time.Time, wanted bool) {
		if wanted == ready.IsZero() || wanted && (ready.Before(now) || ready.After(got.End) || ready.Second() != 0) {
			t.Fatalf("seed %d at %v: %s %d has %v, and the end is %v", seed, now, what, id, ready, got.End)
		}
	}
	for i, standing := range e.State.Standings() {
		_, playing := e.State.Playing(rules.Number(i + 1))
		check("player", i+1, got.Players[rules.Number(i+1)], !standing.Out && !playing)
	}
	for _, g := range e.State.Games() {
		ready := got.Games[g.ID]
		check("game", int(g.ID), ready, g.Phase == engine.Queued)
		if g.Phase == engine.Queued && (got.Players[g.A].After(ready) || got.Players[g.B].After(ready)) {
			t.Fatalf("seed %d at %v: the players of game %d are told to come after it", seed, now, g.ID)
		}
	}
	for round, ready := range got.Rounds {
		check("round", round, ready, true)
	}
}

func TestAClaimedResultFreesItsPlayers(t *testing.T) {
	s := setup{format: engine.Cup, players: 4, tables: 1}.with(func(s *engine.Settings) { s.Reporting = engine.ReportConfirmed })
	e := s.start(t, 1)
	g, _ := e.State.Game(1)
	e.Now = at(45)
	got := e.do(engine.Report{Game: 1, Result: rules.Result{Outcome: rules.BWon}, By: engine.Reporter{Side: g.A}}).estimate()
	between(t, "the winner", got.Players[g.B], 45+20, 45+45)
	if ready, told := got.Players[g.A]; told {
		t.Errorf("the loser is to be ready by %v", ready)
	}
}
