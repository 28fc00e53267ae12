package engine_test

import (
	"slices"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

func TestAChangeOfScoreResetsNothing(t *testing.T) {
	e := started(t, engine.Cup, 4, 2)
	e.record(1, 2)
	scored := rules.Result{Outcome: rules.AWon, Score: &rules.Score{A: 60, B: 12}}
	e.do(engine.Correct{Game: 1, Result: scored})
	equal(t, "facts", len(e.last.Facts), 1)
	equal(t, "result", e.game(1).Result, scored)
	e.refused(engine.Correct{Game: 1, Result: scored}, engine.NothingToChange)
	e.refused(engine.Correct{Game: 3, Result: aWon}, engine.NotDecided)
}

// wrongWinner plays two rounds of eight on one table, but for the last game.
// Game 6, 2–4, has put 4 out, and is to be corrected.
func wrongWinner(t *testing.T) (e *event, next engine.Game) {
	t.Helper()
	e = started(t, engine.Kaisa, 8, 1)
	e.record(1, 2, 3, 4, 5, 6, 7)
	e.do(engine.Pause{})
	e.record(8)
	next, _ = e.NextGame(2)
	if !e.out(4) || next.Round != 3 {
		t.Fatalf("player 4 is in, or 2 has no third game: %+v", next)
	}
	return e, next
}

func TestAWrongWinnersWaitingGameIsPairedAgain(t *testing.T) {
	e, next := wrongWinner(t)
	e.do(engine.Correct{Game: 6, Result: bWon})
	equal(t, "back in", e.notice(engine.NoticeBackIn).People, []engine.PersonID{e.person(4)})
	equal(t, "now out", e.notice(engine.NoticeNowOut).People, []engine.PersonID{e.person(2)})
	equal(t, "told that it is void", slices.Contains(e.notice(engine.NoticeVoided).Games, next.ID), true)
	if g, _ := e.NextGame(4); g.Round != 3 {
		t.Fatalf("player 4 has no third game: %+v", g)
	}
	e.do(engine.Resume{})
	e.playOut()
	equal(t, "games", len(e.Games()), 14)
}

func TestStaffChooseAboutAWrongWinnersRunningGame(t *testing.T) {
	for _, choice := range []engine.Choice{engine.LetStand, engine.TakeBack} {
		e, next := wrongWinner(t)
		e.do(engine.Move{Game: next.ID, Table: 1})
		e.refused(engine.Correct{Game: 6, Result: bWon}, engine.ChoiceNeeded)
		e.do(engine.Correct{Game: 6, Result: bWon, Choice: choice})
		equal(t, "void", e.game(next.ID).Void, choice == engine.TakeBack)
		equal(t, "call withdrawn", len(ofKind(e.last.Notices, engine.NoticeCallOver)) == 1, choice == engine.TakeBack)
		e.do(engine.Resume{})
		e.playOut()
	}
}

func TestAWrongWinnersFinishedGameStandsAndTheOtherCatchesUp(t *testing.T) {
	e, next := wrongWinner(t)
	e.record(next.ID)
	e.do(engine.Correct{Game: 6, Result: bWon})
	equal(t, "void", e.game(next.ID).Void, false)
	e.do(engine.Resume{})
	e.playOut()
	if s := e.Standings()[3]; s.Wins+s.Losses < 3 {
		t.Fatalf("player 4 never played again: %+v", s)
	}
}

func TestACorrectionReopensAFinishedEventAndKeepsItsDate(t *testing.T) {
	e := started(t, engine.Kaisa, 2, 1)
	e.playOut()
	e.pass(time.Hour)
	e.do(engine.Correct{Game: 1, Result: bWon})
	e.wantCalled(3)
	e.playOut()
	equal(t, "end", e.EndedAt, opening)
}

func TestACorrectedFinalNamesTheNewWinner(t *testing.T) {
	e := started(t, engine.Cup, 2, 1)
	e.playOut()
	e.do(engine.Correct{Game: 1, Result: bWon})
	equal(t, "mark of a correction", e.notice(engine.NoticeFinished).Count, 1)
	equal(t, "winner", e.winner(), e.game(1).B)
}

func TestInACupStaffVoidWhatFollowedOrLetItStand(t *testing.T) {
	for _, m := range []rules.DrawMode{rules.DrawFixed, rules.DrawFresh} {
		e := started(t, engine.Cup, 4, 2, mode(m))
		e.playOut()
		first, champion := e.game(1), e.winner()
		e.refused(engine.Correct{Game: 1, Result: bWon}, engine.ChoiceNeeded)

		stood, _, err := engine.Decide(e.State, engine.Correct{Game: 1, Result: bWon, Choice: engine.LetStand}, e.now)
		if err != nil || stood.Status != engine.Finished || stood.Standings()[champion-1].Place != 1 {
			t.Fatalf("%s: letting the final stand gave %v, %+v", m, err, stood.Standings())
		}

		e.do(engine.Correct{Game: 1, Result: bWon, Choice: engine.TakeBack})
		e.refused(engine.Record{Game: 3, Result: aWon}, engine.GameVoid)
		equal(t, "the new final", e.between(first.B, e.game(2).A).Phase, engine.Called)
	}
}

func TestAGameThatWasNeverPlayedGoesBackToTheFrontOfTheQueue(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 1)
	e.record(1)
	e.do(engine.Correct{Game: 1})
	equal(t, "losses", e.Standings()[1].Losses, 0)
	e.record(2)
	e.wantCalled(1)
}

func TestAManualPairingNamesTheRuleThatItBreaks(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 1)
	e.refused(engine.Pair{A: 1, B: 1}, engine.SamePlayer)
	e.do(engine.Pair{A: e.person(3), B: e.person(8)})
	g := e.game(e.notice(engine.NoticeManual).Game)
	equal(t, "marked", g.Manual(), true)
	equal(t, "breaches", g.Breaches, []rules.Breach{{Code: rules.BreachListOrder, Players: []rules.Number{3, 8}}})
	e.playOut()
	equal(t, "void", e.game(g.ID).Void, false)
}

func TestSwappingColoursKeepsTheTableTheDateAndTheHold(t *testing.T) {
	swap := func(e *event) engine.Game {
		g := e.game(1)
		e.do(engine.Pair{A: e.person(g.B), B: e.person(g.A)})
		swapped := e.between(g.A, g.B)
		equal(t, "White", swapped.A, g.B)
		return swapped
	}
	equal(t, "table", swap(started(t, engine.Cup, 8, 1)).Table, 1)

	e := started(t, engine.Cup, 8, 0)
	e.do(engine.Agree{Game: 1, At: opening.Add(time.Hour)})
	equal(t, "date", swap(e).Agreed, opening.Add(time.Hour))

	e = started(t, engine.Cup, 8, 4)
	e.do(engine.Hold{Game: 1})
	equal(t, "held", swap(e).Held, true)
}

func TestAGameOfRoundTwoCanBeBroughtForwardByHand(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 2)
	e.do(engine.Pair{A: e.person(5), B: e.person(7)})
	e.refused(engine.Pair{A: e.person(5), B: e.person(7)}, engine.NothingToChange)
	for _, id := range e.notice(engine.NoticeVoided).Games {
		if g := e.game(id); g.A <= 4 {
			t.Errorf("%d and %d meet as before, and are told that their game is taken back", g.A, g.B)
		}
	}
	equal(t, "round of 5 against 7", e.between(5, 7).Round, 1)
}
