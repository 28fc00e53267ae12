package timetable_test

import (
	"strings"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/engine/timetable"
)

func plan(t *testing.T, e timetable.Event) []timetable.Game {
	t.Helper()
	games, err := timetable.Plan(e)
	if err != nil {
		t.Fatal(err)
	}
	return games
}

func TestThePlanOfTheRuleText(t *testing.T) {
	games := plan(t, timetable.Event{Players: 40, Tables: 4, GameLength: 45, DayLength: 14 * 60})
	if len(games) != 78 && len(games) != 79 {
		t.Fatalf("%d games", len(games))
	}
	for _, want := range []struct {
		number, round, day int
		ready              string
	}{
		{1, 1, 1, "10:00"}, {4, 1, 1, "10:00"}, {5, 1, 1, "10:15"}, {21, 2, 1, "14:15"},
		{41, 3, 1, "19:15"}, {55, 3, 1, "22:45"}, {56, 4, 2, "10:00"}, {60, 4, 2, "10:15"}, {65, 4, 2, "11:30"},
	} {
		g := games[want.number-1]
		if g.Number != want.number || g.Round != want.round || g.Day != want.day || ten.Add(g.Ready).Format("15:04") != want.ready {
			t.Errorf("got %+v, want %+v", g, want)
		}
	}
	if end := ten.Add(games[54].End).Format("15:04"); end != "23:30" || games[65].Round != 5 {
		t.Errorf("the first day ends at %s, and game 66 is in round %d", end, games[65].Round)
	}
	if g := games[20]; g.A != 1 || g.B != 3 || games[40].A != rules.Nobody {
		t.Errorf("game 21 is %+v, and game 41 %+v", g, games[40])
	}
}

func TestEveryPlanIsPlayable(t *testing.T) {
	for players := 2; players <= 45; players++ {
		for _, tables := range []int{1, 3, 7, 30} {
			games := plan(t, timetable.Event{Players: players, Tables: tables, GameLength: 45, DayLength: 8 * 60})
			if extra := len(games) - 2*players; extra != -1 && extra != -2 {
				t.Fatalf("%d players play %d games", players, len(games))
			}
			previous := map[rules.Number]timetable.Game{}
			day, k := 1, 0
			for i, g := range games {
				if k++; g.Day != day {
					if g.Day != day+1 || g.Round == games[i-1].Round || games[i-1].Stage == rules.StageFinal {
						t.Fatalf("%d on %d: a day begins with %+v after %+v", players, tables, g, games[i-1])
					}
					day, k = g.Day, 1
				}
				if due := time.Duration(max(0, k-tables)*60/tables) * time.Minute; g.Ready < due || k == 1 && g.Ready != 0 {
					t.Fatalf("%d on %d: %+v is due at %v", players, tables, g, due)
				}
				for _, n := range []rules.Number{g.A, g.B} {
					if was := previous[n]; n != rules.Nobody && was.Day == g.Day && g.Ready < was.Ready+45*time.Minute {
						t.Fatalf("%d on %d: %+v follows %+v", players, tables, g, was)
					}
					previous[n] = g
				}
			}
		}
	}
}

func TestSuddenDeathShortensAPlan(t *testing.T) {
	// Twelve are left after 16 games, and each further game puts one out.
	if games := plan(t, timetable.Event{Players: 16, Tables: 4, GameLength: 45, SuddenDeathFrom: 3}); len(games) != 27 {
		t.Errorf("%d games", len(games))
	}
}

func TestBadPlansAreRefused(t *testing.T) {
	for want, e := range map[string]timetable.Event{
		"players must be from 2": {Players: 1, Tables: 1, GameLength: 45},
		"tables must be from 1":  {Players: 8, GameLength: 45},
		"a game must last":       {Players: 8, Tables: 1},
		"sudden death":           {Players: 8, Tables: 1, GameLength: 45, SuddenDeathFrom: 2},
		"a day must last":        {Players: 8, Tables: 1, GameLength: 45, DayLength: -1},
	} {
		if _, err := timetable.Plan(e); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

const tomorrow = 24 * 60

func TestBeforeTheStartEstimatesAreThePlan(t *testing.T) {
	for _, players := range []int{40, 37} {
		s := setup{format: engine.Kaisa, players: players, tables: 4}.with(func(s *engine.Settings) {
			s.Start, s.DayEndRound, s.NextDay = at(tomorrow), 3, at(2*tomorrow)
		})
		got := s.signUp(t, 1).do(engine.Draw{}).estimate()
		games := plan(t, timetable.Event{Players: players, Tables: 4, GameLength: 45, DayLength: 14 * 60})
		first, round := map[rules.Number]bool{rules.Nobody: true}, 0
		ends := map[int]time.Time{}
		for _, g := range games {
			want := at(g.Day * tomorrow).Add(g.Ready)
			ends[g.Day] = at(g.Day * tomorrow).Add(g.End)
			if g.A != rules.Nobody {
				same(t, "game", got.Games[rules.GameID(g.Number)], want)
			}
			for _, n := range []rules.Number{g.A, g.B} {
				if !first[n] {
					same(t, "player", got.Players[n], want)
				}
				first[n] = true
			}
			if g.Round > round {
				round = g.Round
				same(t, "round", got.Rounds[round], want)
			}
		}
		same(t, "day's end", got.DayEnd, ends[1])
		same(t, "end", got.End, ends[2])
	}
}

func same(t *testing.T, what string, got, want time.Time) {
	t.Helper()
	if !got.Equal(want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestBeforeTheDrawOnlyRoundsHaveTimes(t *testing.T) {
	e := forty.signUp(t, 1)
	got := timetable.Estimate(e.State, ten.Add(20*time.Second))
	if len(got.Players)+len(got.Games) > 0 || e.State.Status != engine.SignUp {
		t.Errorf("the draw is given away: %+v", got)
	}
	same(t, "round 1", got.Rounds[1], at(1))
	same(t, "round 2", got.Rounds[2], at(256))
}

func TestEachHallHasItsOwnPlan(t *testing.T) {
	e := setup{format: engine.Kaisa, players: 40, tables: 3, halls: []int{2}}.signUp(t, 1)
	got := e.do(engine.SetHall{Number: 2, Hall: engine.Hall{Name: "B", Start: at(120)}}, engine.Draw{}).estimate()
	// The cut is below 24.
	for n, minutes := range map[rules.Number]int{1: 0, 6: 0, 7: 20, 24: 180, 25: 120, 28: 120, 29: 150, 40: 300} {
		same(t, "player", got.Players[n], at(minutes))
	}
	// The late hall's 22nd and last game is due at 120 + 20 × 30 minutes.
	if merge := got.Rounds[4]; merge.Before(at(720)) || merge.After(at(720+60)) {
		t.Errorf("the halls merge at %v", merge)
	}
}

func TestTheByesOfACupHaveTimes(t *testing.T) {
	for _, mode := range []rules.DrawMode{rules.DrawFixed, rules.DrawFresh} {
		s := setup{format: engine.Cup, players: 13, tables: 2}.with(func(s *engine.Settings) { s.Rules.Mode = mode })
		e := s.signUp(t, 1).do(engine.Draw{})
		got := e.estimate()
		for i, p := range e.State.Position.Players {
			ready := got.Players[rules.Number(i+1)]
			if ready.IsZero() || p.Bye && mode == rules.DrawFresh && !ready.Equal(got.Rounds[2]) {
				t.Errorf("%s: player %d is to be ready by %v", mode, i+1, ready)
			}
		}
		if len(got.Rounds) != 4 || !got.End.Equal(got.Rounds[4].Add(45*time.Minute)) {
			t.Errorf("%s: %+v", mode, got)
		}
	}
}
