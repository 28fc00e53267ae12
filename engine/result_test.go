package engine_test

import (
	"slices"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

func (e *event) report(id rules.GameID, side rules.Number, result rules.Result) {
	e.t.Helper()
	e.do(engine.Report{Game: id, Result: result, By: e.by(side)})
}

func (e *event) wantToReport(by engine.Reporter, want rules.GameID) (echo bool) {
	e.t.Helper()
	g, echo, err := e.GameToReport(by, e.now)
	if err != nil || g.ID != want {
		e.t.Fatalf("game to report: got %d, %v, want %d", g.ID, err, want)
	}
	return echo
}

func TestOnlyAPlayerOfACalledGameReportsIt(t *testing.T) {
	e := started(t, engine.Kaisa, 4, 1)
	e.refused(engine.Report{Game: 1, Result: aWon, By: e.by(3)}, engine.NotYourGame)
	e.refused(engine.Report{Game: 2, Result: aWon, By: e.by(3)}, engine.NotCalled)
	e.refused(engine.Report{Game: 99, Result: aWon, By: e.by(1)}, engine.NoSuchGame)
	e.refused(engine.Report{Game: 1, Result: drawn, By: e.by(1)}, engine.NoDraws)
	e.edit(func(s *engine.Settings) { s.Reporting = engine.ReportByStaff })
	e.refused(engine.Report{Game: 1, Result: aWon, By: e.by(1)}, engine.StaffReportOnly)
}

func TestTheWinnerMayHaveFewerPointsAndAPlayerOnlyAddsAMissingScore(t *testing.T) {
	e := started(t, engine.Kaisa, 4, 1)
	e.report(1, 1, aWon)
	e.do(engine.SetScore{Game: 1, Score: rules.Score{A: 41, B: 55}, By: 2})
	e.refused(engine.SetScore{Game: 1, Score: rules.Score{A: 60}, By: 1}, engine.HasScore)
	equal(t, "wins and points", []int{e.Standings()[0].Wins, e.Standings()[0].Points}, []int{1, 41})
}

func TestResultsOfUncalledGamesInAnyOrderGiveTheSameChart(t *testing.T) {
	chart := func(pick func(open []engine.Game) engine.Game) [][3]int {
		e := started(t, engine.Kaisa, 13, 1)
		for e.Live() {
			e.record(pick(e.OpenGames()).ID)
		}
		var games [][3]int
		for _, g := range e.Games() {
			games = append(games, [3]int{g.Round, int(g.A), int(g.B)})
		}
		slices.SortFunc(games, func(a, b [3]int) int { return slices.Compare(a[:], b[:]) })
		return games
	}
	first := chart(func(open []engine.Game) engine.Game { return open[0] })
	equal(t, "chart", chart(func(open []engine.Game) engine.Game { return open[len(open)-1] }), first)
}

func TestASecondReportWithinTwoMinutesIsAboutTheSameGame(t *testing.T) {
	e := started(t, engine.Kaisa, 4, 2)
	e.record(2)
	e.report(1, 2, aWon)
	e.wantCalled(3, 4)
	e.pass(2 * time.Minute)
	equal(t, "echo", e.wantToReport(e.by(1), 1), true)
	e.refused(engine.Report{Game: 1, Result: aWon, By: e.by(1)}, engine.AlreadyRecorded)
	e.pass(time.Second)
	equal(t, "echo", e.wantToReport(e.by(1), 3), false)
	e.refused(engine.Report{Game: 1, Result: bWon, By: e.by(1)}, engine.AlreadyDecided)
}

func TestAConflictingReportIsADispute(t *testing.T) {
	e := started(t, engine.Kaisa, 4, 2)
	e.report(1, 1, aWon)
	e.report(1, 2, bWon)
	e.notice(engine.NoticeDispute)
	equal(t, "outcome", e.game(1).Outcome, rules.AWon)
	e.refused(engine.Dispute{Game: 1, By: 2}, engine.AlreadyDisputed)
}

func TestAClaimFreesTheTableAndCountsOnceConfirmed(t *testing.T) {
	e := started(t, engine.Cup, 4, 1, confirmed)
	g := e.game(1)
	e.report(1, g.A, aWon)
	e.wantCalled(2)
	e.refused(engine.Report{Game: 1, Result: aWon, By: e.by(g.A)}, engine.AwaitingOther)
	e.record(2)
	e.wantCalled()
	e.report(1, g.B, aWon)
	e.wantCalled(3)
}

func TestStaffHearOnceOfAClaimThatNobodyAnswers(t *testing.T) {
	e := started(t, engine.Cup, 2, 1, confirmed)
	e.report(1, 1, aWon)
	e.runUntil(opening.Add(time.Hour))
	e.wantTold(engine.NoticeUnconfirmed, 1)
}

func TestAnOpponentWithNoAccountNeedNotConfirm(t *testing.T) {
	e := started(t, engine.Cup, 2, 1, confirmed)
	e.do(engine.Report{Game: 1, Result: aWon, By: e.by(1), Alone: true})
	equal(t, "status", e.Status, engine.Finished)
}

func TestStaffSettleADisputedClaim(t *testing.T) {
	e := started(t, engine.Cup, 2, 1, confirmed)
	g := e.game(1)
	e.report(1, g.A, aWon)
	e.report(1, g.B, bWon)
	e.notice(engine.NoticeDispute)
	e.do(engine.Record{Game: 1, Result: bWon})
	e.notice(engine.NoticeRuling)
	equal(t, "winner", e.winner(), g.B)
}

func TestAWaitingClaimTakesOnlyTheReportsThatAreAboutIt(t *testing.T) {
	e := started(t, engine.Kaisa, 4, 2, confirmed)
	e.record(2)
	e.report(1, 1, aWon)
	e.wantCalled(3, 4)
	partner := engine.Reporter{Side: 1, Person: 77}
	e.wantToReport(partner, 1)
	e.pass(5 * time.Minute)
	e.wantToReport(e.by(2), 1)
	e.pass(40 * time.Minute)
	e.wantToReport(e.by(2), 4)
	e.wantToReport(partner, 3)
}

func TestADisputeHoldsUpOnlyTheGamesThatDependOnIt(t *testing.T) {
	e := started(t, engine.Cup, 8, 1)
	g := e.game(1)
	e.report(1, g.A, aWon)
	e.do(engine.Dispute{Game: 1, By: g.B})
	e.record(2, 3, 4)
	e.wantCalled(6)
	equal(t, "obstacle", e.Obstacle(5, e.now), engine.BehindDispute)
	e.record(6)
	e.wantCalled()
	e.do(engine.Correct{Game: 1, Result: aWon})
	e.wantCalled(5)
}

func TestAKaisaDisputeDoesNotHoldUpGamesThatAreCertain(t *testing.T) {
	e := started(t, engine.Kaisa, 4, 2)
	e.report(1, 1, aWon)
	e.do(engine.Dispute{Game: 1, By: 2})
	e.record(2)
	e.wantCalled(3, 4)
	e.refused(engine.Dispute{Game: 2, By: 4}, engine.CannotDispute)
}

func TestTheLotFallsBothWays(t *testing.T) {
	e := started(t, engine.Cup, 128, 0)
	first := 0
	for id := rules.GameID(1); id <= 64; id++ {
		e.do(engine.DecideByLot{Game: id})
		if g := e.game(id); g.ByLot && g.Outcome == rules.AWon {
			first++
		}
	}
	if first < 20 || first > 44 {
		t.Fatalf("the first-named player won %d of 64 lots", first)
	}
}
