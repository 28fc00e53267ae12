package engine_test

import (
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// With eight kaisa players, games 1 to 4 are 1–2 3–4 5–6 7–8, and 5 to 8 are 1–3 2–4 5–7 6–8.

func TestAFreeTableGetsTheEarliestGameWhosePlayersAreFree(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 3)
	e.wantCalled(1, 2, 3)
	e.record(3)
	e.wantCalled(1, 2, 4)
	equal(t, "table of game 4", e.game(4).Table, 3)
	e.record(4)
	e.wantCalled(1, 2, 7)
	equal(t, "obstacle of 1–3", e.Obstacle(5, e.now), engine.PlayerAtTable)
}

func TestUpNextPutsGamesThatNeedOnlyATableFirst(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 1)
	e.record(3, 4)
	var next []rules.GameID
	for _, g := range e.UpNext(0, 4, e.now) {
		next = append(next, g.ID)
	}
	equal(t, "up next", next, []rules.GameID{2, 7, 8, 5})
}

func TestEachGameIsPingedAsNextAtMostOnceAndBeforeItsCall(t *testing.T) {
	e := started(t, engine.Kaisa, 12, 2)
	equal(t, "first ping", e.notice(engine.NoticeNext).Game, 3)
	e.playOut()
	seen := map[rules.GameID]engine.NoticeKind{}
	for _, n := range e.told {
		if n.Kind == engine.NoticeNext && seen[n.Game] != "" {
			t.Fatalf("game %d was pinged after its %s notice", n.Game, seen[n.Game])
		}
		seen[n.Game] = n.Kind
	}
}

func TestHowManyGamesArePingedIsASetting(t *testing.T) {
	for ahead := range 4 {
		started(t, engine.Kaisa, 12, 2, func(s *engine.Settings) { s.Ahead = ahead }).wantTold(engine.NoticeNext, ahead)
	}
}

func TestPlayersRestBetweenGamesUntilTheClockCallsThem(t *testing.T) {
	e := started(t, engine.Kaisa, 4, 2, func(s *engine.Settings) { s.Rest = 10 })
	e.record(1, 2)
	e.wantCalled()
	equal(t, "obstacle", e.Obstacle(3, e.now), engine.PlayerResting)
	e.runUntil(opening.Add(time.Hour))
	e.wantCalled(3, 4)
	equal(t, "time of the call", e.game(3).CalledAt, opening.Add(10*time.Minute))
}

func TestAHeldGameGivesUpItsTableUntilReleased(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 1)
	e.refused(engine.Release{Game: 1}, engine.NotHeld)
	e.do(engine.Hold{Game: 1})
	equal(t, "call that ended", e.notice(engine.NoticeCallOver).Game, 1)
	e.record(2, 3, 4)
	e.wantCalled(7)
	equal(t, "obstacle of 1–3", e.Obstacle(5, e.now), engine.BehindHold)
	e.do(engine.Release{Game: 1})
	e.record(7)
	e.wantCalled(1)
}

func TestTheClockCallsAGameHeldUntilATime(t *testing.T) {
	e := started(t, engine.Kaisa, 4, 2)
	e.refused(engine.Hold{Game: 1, Until: opening}, engine.InThePast)
	e.do(engine.Hold{Game: 1, Until: opening.Add(20 * time.Minute)})
	e.wantCalled(2)
	e.runUntil(opening.Add(30 * time.Minute))
	equal(t, "time of the call", e.game(1).CalledAt, opening.Add(20*time.Minute))
}

func TestTheFinalWaitsForItsSetTime(t *testing.T) {
	at := opening.Add(6 * time.Hour)
	e := started(t, engine.Cup, 4, 2, func(s *engine.Settings) { s.FinalAt = at })
	e.record(1, 2)
	e.wantCalled()
	e.runUntil(at.Add(time.Minute))
	equal(t, "time of the call", e.game(3).CalledAt, at)
}

func TestMovingAGameOntoAnotherSwapsTheirTables(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 2)
	e.pass(time.Minute)
	e.do(engine.Move{Game: 1, Table: 2})
	equal(t, "games by table", []rules.GameID{e.Tables[0].Game, e.Tables[1].Game}, []rules.GameID{2, 1})
	equal(t, "the game's clock", e.game(1).CalledAt, opening)
	e.refused(engine.Move{Game: 3, Table: 1}, engine.TableBusy)
	e.refused(engine.Move{Game: 5, Table: 1}, engine.PlayerBusy)
	e.refused(engine.Move{Game: 1, Table: 3}, engine.NoSuchTable)
}

func TestAnAnnouncedTieStartsItsClockWhenItGetsATable(t *testing.T) {
	e := started(t, engine.Cup, 2, 0)
	e.pass(72 * time.Hour)
	e.do(engine.Batch{engine.AddTable{}, engine.Move{Game: 1, Table: 1}})
	e.runUntil(e.now.Add(time.Hour))
	e.wantTold(engine.NoticeRecall, 0)
}

func TestARequeuedGameLetsOneOtherGoFirst(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 1)
	e.refused(engine.Requeue{Game: 2}, engine.NotCalled)
	e.do(engine.Requeue{Game: 1})
	e.wantCalled(2)
	e.record(2)
	e.wantCalled(1)
}

func TestATableClosedMidGameSendsItsGameToTheNextFreeOne(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 2)
	e.do(engine.CloseTable{Table: 1})
	e.wantCalled(2)
	e.refused(engine.Move{Game: 1, Table: 1}, engine.TableIsClosed)
	e.record(2)
	equal(t, "table of game 1", e.game(1).Table, 2)
	e.do(engine.OpenTable{Table: 1})
	e.wantCalled(1, 3)
}

func TestATableCanCloseAfterItsGame(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 2)
	e.do(engine.CloseTable{Table: 1, AfterGame: true})
	e.wantCalled(1, 2)
	e.record(1)
	e.wantCalled(2)
}

func TestDuringPlayTablesAreAddedAndNamedButNotRemoved(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 1)
	e.do(engine.AddTable{Name: "Window"})
	e.wantCalled(1, 2)
	e.refused(engine.RenameTable{Table: 1, Name: "window"}, engine.NameTaken)
	e.do(engine.RenameTable{Table: 1, Name: "Bar"})
	equal(t, "table", e.Tables[0], engine.Table{Name: "Bar", Game: 1})
	e.refused(engine.SetTables{Count: 1}, engine.CloseInstead)
}

func TestAPauseStopsCallsButNotResults(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 2)
	e.do(engine.Pause{})
	e.record(1)
	e.wantCalled(2)
	e.do(engine.Resume{})
	e.wantCalled(2, 3)
	e.refused(engine.Resume{}, engine.NotPaused)
}

func TestAnUnreportedGameIsCalledAgainOnceAndThenStaffAreTold(t *testing.T) {
	e := started(t, engine.Kaisa, 2, 1)
	e.runUntil(opening.Add(89 * time.Minute))
	e.wantTold(engine.NoticeRecall, 0)
	e.wantAt(opening.Add(90*time.Minute), engine.NoticeRecall)
	equal(t, "mark of a recall for staff", e.notice(engine.NoticeRecall).Count, 0)
	e.wantAt(opening.Add(3*time.Hour), engine.NoticeRecall)
	equal(t, "mark of a recall for staff", e.notice(engine.NoticeRecall).Count, 1)
	e.runUntil(opening.Add(10 * time.Hour))
	e.wantTold(engine.NoticeRecall, 2)
}

func TestAReplayKeepsItsTableWithColoursReversed(t *testing.T) {
	e := started(t, engine.Cup, 8, 1, func(s *engine.Settings) { s.Rest = 15 })
	first := e.game(1)
	e.do(engine.Record{Game: 1, Result: drawn})
	replay := e.game(e.Tables[0].Game)
	equal(t, "replay", []rules.Number{replay.A, replay.B}, []rules.Number{first.B, first.A})
	e.do(engine.Record{Game: replay.ID, Result: drawn})
	equal(t, "draws before the game on the table", e.game(e.Tables[0].Game).Replay, 2)
	e.record(e.Tables[0].Game)
	e.wantCalled(2)
	equal(t, "draws kept", e.Standings()[first.A-1].Draws, 2)
}

func TestAPlayerWithALongWaitIsPingedOnceUnlessTheTimeMovesMuchEarlier(t *testing.T) {
	e := started(t, engine.Kaisa, 16, 1)
	tickWith := func(minutes engine.Minutes) {
		e.do(engine.Tick{Ready: map[rules.Number]time.Time{16: opening.Add(minutes.Duration())}})
	}
	tickWith(20)
	equal(t, "wants ready times at the start", e.WantsReadyTimes(e.now), false)
	e.pass(90 * time.Minute)
	tickWith(121)
	e.wantTold(engine.NoticeReady, 0)
	tickWith(120)
	equal(t, "who is pinged", e.notice(engine.NoticeReady).People, []engine.PersonID{e.person(16)})
	tickWith(110)
	e.wantTold(engine.NoticeReady, 1)
	tickWith(100)
	equal(t, "mark of an earlier time", e.notice(engine.NoticeReady).Count, 1)
}

func TestAReadyPingGivesItsNoticeBeforeAnHourHasPassed(t *testing.T) {
	e := started(t, engine.Kaisa, 16, 1, func(s *engine.Settings) { s.ReadyPing = 60 })
	e.pass(20 * time.Minute)
	e.do(engine.Tick{Ready: map[rules.Number]time.Time{14: opening.Add(50 * time.Minute), 16: opening.Add(80 * time.Minute)}})
	equal(t, "who is pinged", e.notice(engine.NoticeReady).People, []engine.PersonID{e.person(16)})
}

func TestNobodyIsNextInAHallWhoseTablesAreAllClosed(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 1)
	e.do(engine.CloseTable{Table: 1})
	equal(t, "obstacle", e.Obstacle(1, e.now), engine.NoOpenTable)
	equal(t, "games up next", len(e.UpNext(0, 4, e.now)), 0)
	e.do(engine.OpenTable{Table: 1})
	e.wantCalled(1)
}
