package engine_test

import (
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

func (e *event) addHalls(tables ...int) {
	e.t.Helper()
	for i, count := range tables {
		e.do(engine.SetHall{Hall: engine.Hall{Name: string(rune('A' + i))}, Tables: count})
	}
}

func twoHalls(t *testing.T, options ...option) *event {
	t.Helper()
	e := signedUp(t, engine.Kaisa, 16, 0, options...)
	e.addHalls(1, 1)
	return e
}

func (e *event) wantBusy(want ...bool) {
	e.t.Helper()
	var busy []bool
	for _, table := range e.Tables {
		busy = append(busy, table.Game != 0)
	}
	equal(e.t, "busy tables", busy, want)
}

func TestEachHallPausesOnItsOwn(t *testing.T) {
	e := twoHalls(t)
	e.do(engine.Start{})
	e.do(engine.Pause{Hall: 2})
	e.recordRound()
	e.wantBusy(true, false)
	e.do(engine.Pause{})
	e.recordRound()
	e.do(engine.Resume{Hall: 2})
	e.wantBusy(false, true)
	e.do(engine.Resume{})
	e.wantBusy(true, true)
}

func TestAHallCallsFromItsOwnStartInItsOwnChannel(t *testing.T) {
	e := twoHalls(t)
	e.do(engine.SetHall{Number: 2, Hall: engine.Hall{Name: "B", Channel: "cellar", Start: opening.Add(time.Hour)}})
	e.do(engine.Start{})
	e.wantBusy(true, false)
	e.runUntil(opening.Add(time.Hour))
	equal(t, "channel", e.ChannelOf(e.notice(engine.NoticeCall).Hall), "cellar")
}

func TestTheMergeCanMoveUntilItsRoundIsPaired(t *testing.T) {
	mergeAt := func(round int) option { return func(s *engine.Settings) { s.Rules.MergeRound = round } }
	e := twoHalls(t)
	e.do(engine.Start{})
	e.refused(e.editing(mergeAt(2)), engine.MergeTooEarly)
	e.edit(mergeAt(3))
	e.playWhile(func() bool { return !e.Merged })
	equal(t, "round", e.LastPairedRound(), 3)
	e.refused(e.editing(mergeAt(5)), engine.AlreadyMerged)
	e.playOut()
	e.wantTold(engine.NoticeMerged, 1)
	equal(t, "table of the final", e.game(rules.GameID(len(e.Games()))).Table, 1)
}

func TestAMergeHallThatWasNeverAddedDoesNotStopPlay(t *testing.T) {
	e := twoHalls(t, func(s *engine.Settings) { s.MergeHall = 3 })
	e.do(engine.Start{})
	e.playOut()
}

func TestRemovingAHallTakesItsTablesAndPins(t *testing.T) {
	e := twoHalls(t)
	e.refused(engine.SetHall{Hall: engine.Hall{Name: "C"}}, engine.HallNeedsTables)
	e.do(engine.SetMerits{Person: 1, Merits: engine.Merits{Hall: 1}})
	e.do(engine.SetMerits{Person: 2, Merits: engine.Merits{Hall: 2}})
	e.do(engine.RemoveHall{Number: 1})
	equal(t, "tables", e.Tables, []engine.Table{{Name: "1", Hall: 1}})
	equal(t, "pins", []int{e.Entrants[0].Hall, e.Entrants[1].Hall}, []int{0, 1})
}
