package engine_test

import (
	"slices"
	"testing"

	"tablecall/engine"
	"tablecall/engine/rules"
)

func (e *event) withdraw(numbers ...rules.Number) {
	e.t.Helper()
	for _, n := range numbers {
		e.do(engine.Withdraw{Person: e.person(n)})
	}
}

func TestAWithdrawalLosesThePairedGamesByWalkover(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 1)
	e.withdraw(1)
	for _, id := range []rules.GameID{1, 5} {
		equal(t, "result", e.game(id).Result, rules.Result{Outcome: rules.BWon, Unplayed: true})
	}
	e.wantCalled(2)
	e.refused(engine.Withdraw{Person: e.person(1)}, engine.AlreadyOut)
	e.playOut()
	equal(t, "losses", e.Standings()[0].Losses, 2)
}

func TestBothPlayersOfAGameCanWithdrawInEitherOrder(t *testing.T) {
	for _, format := range engine.Formats() {
		for _, order := range [][]rules.Number{{1, 2}, {2, 1}} {
			e := started(t, format, 8, 2)
			e.withdraw(order...)
			e.playOut()
			for _, g := range e.Games() {
				if (g.Has(1) || g.Has(2)) && !g.Unplayed {
					t.Fatalf("%s %v: game %d was played", format, order, g.ID)
				}
			}
			if e.winner() < 3 {
				t.Fatalf("%s %v: the winner is %d", format, order, e.winner())
			}
		}
	}
}

func TestWhenAWaitingFinalistWithdrawsTheOtherSemiFinalDecides(t *testing.T) {
	e := started(t, engine.Cup, 4, 2)
	e.record(1)
	e.withdraw(e.game(1).A)
	e.wantCalled(2)
	e.record(2)
	equal(t, "status", e.Status, engine.Finished)
	equal(t, "winner", e.winner(), e.game(2).A)
}

func TestAKaisaEventEndsWhenOneOfTheLastThreeWithdraws(t *testing.T) {
	e := started(t, engine.Kaisa, 4, 1)
	e.record(1, 2, 3, 4)
	idle := slices.IndexFunc([]rules.Number{1, 2, 3}, func(n rules.Number) bool { _, ok := e.Playing(n); return !ok })
	e.withdraw(rules.Number(idle + 1))
	e.playOut()
	equal(t, "the leaver is out", e.out(rules.Number(idle+1)), true)
}

func TestACupEndsWhenBothFeedersOfASemiFinalForfeit(t *testing.T) {
	e := started(t, engine.Cup, 8, 2)
	for _, id := range []rules.GameID{1, 2} {
		e.do(engine.Record{Game: id, Result: rules.Result{Outcome: rules.BothLost, Unplayed: true}})
	}
	e.playOut()
	if e.winner() < 5 {
		t.Fatalf("the winner is %d", e.winner())
	}
}

func TestAClaimStandsAfterAWithdrawalUnlessItIsTheLeaversOwnWin(t *testing.T) {
	for _, c := range []struct {
		reporter, leaver rules.Number
		want             rules.Result
	}{{1, 2, aWon}, {2, 2, aWon}, {2, 1, aWon}, {1, 1, rules.Result{Outcome: rules.BWon, Unplayed: true}}} {
		e := started(t, engine.Kaisa, 8, 1, confirmed)
		e.report(1, c.reporter, aWon)
		e.withdraw(c.leaver)
		equal(t, "result", e.game(1).Result, c.want)
	}
}

func TestAReinstatedPlayerPlaysTheirWalkoversAfterAll(t *testing.T) {
	for format, games := range map[engine.FormatName]int{engine.Kaisa: 14, engine.Cup: 7} {
		e := started(t, format, 8, 1)
		e.refused(engine.Reinstate{Person: e.person(1)}, engine.NotWithdrawn)
		e.withdraw(1)
		e.do(engine.Reinstate{Person: e.person(1)})
		e.playOut()
		equal(t, "walkovers", slices.ContainsFunc(e.Games(), func(g engine.Game) bool { return g.Unplayed }), false)
		equal(t, "games", len(e.Games()), games)
	}
}

func TestASubstituteTakesTheNumberAndLeavesAllResultsAlone(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 1)
	e.record(1, 2, 3, 4)
	before, leaver := e.Position, e.person(1)
	e.refused(engine.Substitute{Out: leaver, In: e.person(2)}, engine.AlreadyEntered)
	e.do(engine.Substitute{Out: leaver, In: 50})
	equal(t, "number 1", e.person(1), 50)
	equal(t, "chart", e.Position, before)
	equal(t, "game called again", e.notice(engine.NoticeCall).Game, 5)
}

func TestALateEntryGoesToTheBottomUntilRoundTwoStarts(t *testing.T) {
	e := started(t, engine.Kaisa, 7, 1)
	e.refused(engine.Enter{Person: 50}, engine.SignUpIsClosed)
	e.do(engine.Enter{Person: 50, ByStaff: true})
	equal(t, "number 8", e.person(8), 50)
	equal(t, "round of 7–8", e.between(7, 8).Round, 1)
	e.playWhile(func() bool { return e.game(e.called()[0]).Round == 1 })
	refusal := e.refused(engine.Enter{Person: 51, ByStaff: true}, engine.FormatProblem)
	equal(t, "problem", refusal.Problem.Code, rules.ProblemTooLate)
	e.playOut()
	equal(t, "games", len(e.Games()), 14)
}

func TestALatecomerTakesAByesEmptySlot(t *testing.T) {
	e := started(t, engine.Cup, 7, 0)
	e.do(engine.Enter{Person: 50, ByStaff: true})
	g, _ := e.Playing(8)
	equal(t, "round", g.Round, 1)
	refusal := e.refused(engine.Enter{Person: 51, ByStaff: true}, engine.FormatProblem)
	equal(t, "problem", refusal.Problem.Code, rules.ProblemNoFreeSlot)
	e.playOut()
	equal(t, "ties", len(e.Games()), 7)
}
