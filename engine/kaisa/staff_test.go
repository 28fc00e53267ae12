package kaisa

import (
	"reflect"
	"slices"
	"testing"

	"tablecall/engine/rules"
)

func (e *event) wantStale(want string) {
	e.tb.Helper()
	var games []int
	for _, id := range (Format{}).Stale(e.Position) {
		games = append(games, int(id-1))
	}
	if got := e.list(games); got != want {
		e.fail("stale: %q, want %q", got, want)
	}
}

// afterTwoRounds has 12 players, of whom 4, 8 and 12 are out.
func afterTwoRounds(t *testing.T) *event {
	e := newEvent(t, 12, rules.Options{Lookahead: rules.LookaheadRound})
	e.win(1, 3, 5, 7, 9, 11, 1, 2, 5, 6, 9, 10)
	e.wantRound(3, "1-5 2-3 6-9 7-10")
	return e
}

func TestACorrectionPairsOnlyWrongGamesAgain(t *testing.T) {
	e := afterTwoRounds(t)
	e.correct(8) // 7 beat 5, which puts nobody out
	e.wantStale("")
	e.correct(9) // 8 beat 6
	e.wantStale("6-9 7-10 11-1")
	e.Games[14].Started = true
	e.repair(true)
	if !e.Games[14].Pinned || !e.Games[15].Void {
		e.fail("the running game does not stand alone")
	}
	e.wantStale("")
}

func TestAPlayerBroughtBackCatchesUp(t *testing.T) {
	e := newEvent(t, 32, rules.Options{})
	for len(e.games(func(g *rules.Game) bool { return g.Round == 4 && !g.Open() })) < 4 {
		e.decide(e.open()[0], rules.AWon)
	}
	played := e.list(e.games(func(g *rules.Game) bool { return !g.Open() }))
	e.correct(1) // 4 beat 3, and so was never out
	e.repair(false)
	if got := e.list(e.games(func(g *rules.Game) bool { return !g.Open() })); got != played || e.isOut(4) {
		e.fail("played games do not stand, or 4 is out")
	}
	for e.gap() > 1 {
		game := e.open()[0]
		e.decide(game, rules.AWon)
	}
	own := e.games(func(g *rules.Game) bool { return g.Has(4) })
	for i, code := range []rules.ReasonCode{rules.ReasonCatchUp, rules.ReasonCarry} {
		if g := e.Games[own[2+i]]; g.A != 4 || g.Stage != rules.StageOpener || g.Round != 5 || g.Reasons[0].Code != code {
			e.fail("game %d is no opener for the reason %s", own[2+i]+1, code)
		}
	}
}

func TestAWithdrawnPlayerIsLeftOut(t *testing.T) {
	e := newEvent(t, 6, rules.Options{})
	e.withdraw(1)
	e.wantStale("")
	e.finish(1, 1, func() {})
	if own := e.games(func(g *rules.Game) bool { return g.Has(1) }); len(own) != 2 {
		e.fail("1 has games after withdrawing")
	}
}

func TestLateEntry(t *testing.T) {
	for players := 2; players <= 13; players++ {
		e := newEvent(t, players, rules.Options{})
		e.win(1)
		want := newEvent(t, players+1, rules.Options{})
		want.win(1)
		if err := e.admit(); err != nil {
			t.Fatal(err)
		}
		for round := 1; round <= 2; round++ {
			e.wantRound(round, want.list(want.games(func(g *rules.Game) bool { return g.Round == round })))
		}
		e.Games[len(e.Games)-1].Started = true
		wantProblem(t, e.admit(), rules.Problem{Code: rules.ProblemTooLate})
	}
}

func TestAWithdrawalDoesNotCloseLateEntry(t *testing.T) {
	e := newEvent(t, 8, rules.Options{})
	e.withdraw(8)
	if err := e.admit(); err != nil {
		t.Fatal(err)
	}
	e.wantRound(2, "6-8 9-1 2-3 4-5 7-9")
}

func TestAManualGameRepairsThoseItDisplaces(t *testing.T) {
	e := newEvent(t, 8, rules.Options{})
	m := e.pairByHand(1, 3)
	if want := []rules.GameID{1, 2, 5}; !slices.Equal(m.Replaces, want) {
		t.Errorf("it replaces %v, want %v", m.Replaces, want)
	}
	e.wantRound(1, "5-6 7-8 1-3 2-4")
	e.wantRound(2, "1-2 3-4 5-7 6-8")
}

func TestManualGamesNameTheRulesTheyBreak(t *testing.T) {
	order := func(a, b rules.Number) rules.Breach {
		return rules.Breach{Code: rules.BreachListOrder, Players: numbers{a, b}}
	}
	want := func(e *event, a, b rules.Number, want ...rules.Breach) {
		t.Helper()
		if m, err := (Format{}).ByHand(e.Position, a, b); err != nil || !reflect.DeepEqual(m.Breaches, want) {
			t.Errorf("%d-%d breaks %+v (error %v), want %+v", a, b, m.Breaches, err, want)
		}
	}
	e := afterTwoRounds(t)
	want(e, 5, 1)
	want(e, 1, 6, order(1, 6))
	want(e, 1, 2, rules.Breach{Code: rules.BreachRematch, Players: numbers{1, 2}}, order(1, 2))
	e.win(1, 6, 1)
	want(e, 1, 6, rules.Breach{Code: rules.BreachAhead, Players: numbers{1}}, order(1, 6))
	for _, b := range (numbers{1, 4, 13}) {
		_, err := Format{}.ByHand(e.Position, 1, b)
		wantProblem(t, err, rules.Problem{Code: rules.ProblemTieStarted})
	}
	want(inHalls(t, 0, 4, 4), 1, 5, order(1, 5), rules.Breach{Code: rules.BreachHalls, Players: numbers{1, 5}})
}

func inHalls(t *testing.T, merge int, sizes ...int) *event {
	var players []rules.Player
	for i, size := range sizes {
		players = append(players, slices.Repeat([]rules.Player{{Hall: i + 1}}, size)...)
	}
	return startEvent(t, players, rules.Options{MergeRound: merge})
}

func TestEachHallBringsItsCarryToTheMerge(t *testing.T) {
	e := inHalls(t, 2, 5, 7)
	e.wantRound(1, "1-2 3-4 6-7 8-9 10-11")
	e.wantRound(2, "5-1 12-2 3-5 4-6 7-8 9-10 11-12")
	e.wantRound(3, "")
}

func TestAHallWaitsForTheMergeAndCatchesUp(t *testing.T) {
	e := inHalls(t, 0, 4, 16)
	e.win(1, 4, 1, 4)
	if got := (Format{}).Wait(e.Position, 1); got.Code != rules.WaitMerge || got.Round != 4 || len(got.Games) != 5 {
		t.Errorf("1 waits %+v", got)
	}
	e.finish(1, 1, func() {})
	for _, n := range (numbers{1, 4}) {
		third := e.Games[e.games(func(g *rules.Game) bool { return g.Has(n) })[2]]
		if third.A != n || third.B <= 4 || third.Round != 4 || third.Stage != rules.StageOpener {
			e.fail("%d does not open round 4 against the other hall", n)
		}
	}
}

func TestTheMergeDoesNotWaitForABusyHall(t *testing.T) {
	e := inHalls(t, 3, 24, 48)
	for _, game := range e.games(func(g *rules.Game) bool { return g.Hall == 1 }) {
		e.decide(game, rules.AWon)
	}
	if len(e.games(func(g *rules.Game) bool { return g.Round == 3 })) != 9 {
		e.fail("the 18 left in hall 1 are not paired")
	}
}

func TestACarryWaitsForTheFirstWhoMayBeOut(t *testing.T) {
	e := newEvent(t, 4, rules.Options{})
	e.win(1, 3, 1, 2)
	e.wantRound(3, "2-3")
	want := rules.Wait{Code: rules.WaitCarry, Round: 4, Games: []rules.GameID{5}, AtRisk: numbers{2, 3}}
	if got := (Format{}).Wait(e.Position, 1); !reflect.DeepEqual(got, want) {
		t.Errorf("1 waits %+v, want %+v", got, want)
	}
}
