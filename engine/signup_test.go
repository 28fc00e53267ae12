package engine_test

import (
	"testing"
	"time"

	"tablecall/engine"
)

func startsIn(d time.Duration) option { return func(s *engine.Settings) { s.Start = opening.Add(d) } }

func capped(n int) option { return func(s *engine.Settings) { s.Cap = n } }

func (e *event) checkIn(people ...engine.PersonID) {
	e.t.Helper()
	for _, p := range people {
		e.do(engine.CheckIn{Person: p})
	}
}

func TestTheWaitingListPromotesByItselfInOrder(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 7, 1, capped(4))
	e.refused(engine.Enter{Person: 6}, engine.AlreadyEntered)
	e.do(engine.Remove{Person: 2})
	equal(t, "promoted", e.notice(engine.NoticePromoted).People, []engine.PersonID{5})
	e.edit(capped(5))
	equal(t, "waiting", persons(e.WaitingList()), []engine.PersonID{7})
}

func TestARedrawIsPublicAndFillsThePlaceOfSomeoneWhoLeft(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 9, 1, capped(8))
	e.do(engine.Draw{})
	e.refused(engine.Remove{Person: 1}, engine.OnTheList)
	e.do(engine.Withdraw{Person: 1})
	e.do(engine.Draw{})
	equal(t, "draw", e.notice(engine.NoticeDrawn).Count, 2)
	equal(t, "field", persons(e.Field()), []engine.PersonID{2, 3, 4, 5, 6, 7, 8, 9})
}

func TestAfterClosingTimeOnlyStaffAddEntrants(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 2, 1, func(s *engine.Settings) { s.Close = opening.Add(time.Hour) })
	e.pass(time.Hour)
	e.refused(engine.Enter{Person: 3}, engine.SignUpIsClosed)
	e.do(engine.Enter{Person: 3, ByStaff: true})
}

func TestAnEventTakesAtMostTheStatedNumberOfEntrants(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 0, 1)
	var all engine.Batch
	for p := range engine.MaxEntrants {
		all = append(all, engine.Enter{Person: engine.PersonID(p + 1)})
	}
	e.do(all)
	e.refused(engine.Enter{Person: 5000}, engine.TooManyEntrants)
}

func TestStaffChooseWhetherToDrawWithoutThoseWhoHaveNotCheckedIn(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 9, 1)
	e.refused(engine.CheckIn{Person: 1}, engine.NoCheckIn)
	e.do(engine.OpenCheckIn{})
	e.checkIn(1, 2, 3, 4, 6, 7, 8, 9)
	equal(t, "missing", e.refused(engine.Draw{}, engine.SomeMissing).People, []engine.PersonID{5})
	e.do(engine.Draw{Missing: engine.WithoutMissing})
	equal(t, "list", len(e.Position.Players), 8)
	e.do(engine.Undraw{})
	e.do(engine.Draw{Missing: engine.WithMissing})
	equal(t, "list", len(e.Position.Players), 9)
}

func TestTheSubstituteForANoShowIsCheckedIn(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 3, 1)
	e.do(engine.OpenCheckIn{})
	e.do(engine.Substitute{Out: 2, In: 50})
	equal(t, "missing", persons(e.Missing()), []engine.PersonID{1, 3})
}

func TestTheClockRemindsChecksInAndStartsWithThoseWhoCame(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 5, 2, startsIn(3*time.Hour), capped(4), func(s *engine.Settings) { s.CheckIn = 30 })
	e.runUntil(opening.Add(150 * time.Minute))
	e.checkIn(1, 2, 3, 5)
	e.runUntil(opening.Add(3 * time.Hour))
	e.wantTold(engine.NoticeStartSoon, 1)
	e.wantTold(engine.NoticeCheckInReminder, 1)
	equal(t, "field", persons(e.Field()), []engine.PersonID{1, 2, 3, 5})
	e.wantCalled(1, 2)
}

func TestAfterAnOutageTheClockStartsWithNoStaleReminderOrCheckIn(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 4, 2, startsIn(3*time.Hour), func(s *engine.Settings) { s.CheckIn = 30 })
	e.pass(4 * time.Hour)
	e.do(engine.Tick{})
	e.wantTold(engine.NoticeStartSoon, 0)
	e.wantCalled(1, 2)
}

func TestACheckInThatClosedInAnOutageRemindsNobody(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 4, 2)
	e.do(engine.OpenCheckIn{Closes: opening.Add(time.Hour)})
	e.pass(2 * time.Hour)
	e.do(engine.Tick{})
	e.wantTold(engine.NoticeCheckInReminder, 0)
	e.refused(engine.CheckIn{Person: 1}, engine.CheckInIsClosed)
}

func TestWithTooFewTheClockTellsStaffOnceOrCancels(t *testing.T) {
	for players := range 2 {
		e := signedUp(t, engine.Kaisa, players, 1, startsIn(time.Hour))
		e.refused(engine.Start{}, engine.TooFewEntrants)
		e.runUntil(opening.Add(5 * time.Hour))
		e.wantTold(engine.NoticeStartFailed, 1)
		equal(t, "status", e.Status, engine.SignUp)
	}
	e := signedUp(t, engine.Kaisa, 3, 1, startsIn(time.Hour), func(s *engine.Settings) { s.Minimum = 4 })
	e.runUntil(opening.Add(time.Hour))
	equal(t, "entrants", e.notice(engine.NoticeTooFew).Count, 3)
	e.refused(engine.Enter{Person: 9}, engine.IsCancelled)
}

func TestSettingsThatMakeNoSenseOrComeTooLateAreRefused(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 1)
	for code, set := range map[engine.RefusalCode]option{
		engine.UnknownFormat:       func(s *engine.Settings) { s.Format = "darts" },
		engine.OutOfRange:          func(s *engine.Settings) { s.DayEndRound = -1 },
		engine.SuddenDeathTooEarly: func(s *engine.Settings) { s.Rules.SuddenDeathFrom = 2 },
		engine.FixedByDraw:         func(s *engine.Settings) { s.Rules.Seeds = 2 },
		engine.NoSuchHall:          func(s *engine.Settings) { s.MergeHall = 2 },
		engine.AlreadyStarted:      startsIn(time.Hour),
	} {
		e.refused(e.editing(set), code)
	}
}

func TestDamagedFactsAreAnErrorAndNoPanic(t *testing.T) {
	for _, f := range []engine.Fact{{Kind: "unheard_of"}, {Kind: engine.FactCalled, Game: 99}, {Kind: engine.FactEntered}} {
		if err := started(t, engine.Kaisa, 4, 1).Apply(opening, []engine.Fact{f}); err == nil {
			t.Errorf("%s was accepted", f.Kind)
		}
	}
}

func TestAStartThatDowntimeHasLongOutlastedCallsNobody(t *testing.T) {
	for minimum, want := range map[int]engine.NoticeKind{0: engine.NoticeStartFailed, 2: engine.NoticeCancelled} {
		e := signedUp(t, engine.Kaisa, 4, 2, startsIn(time.Hour), func(s *engine.Settings) { s.Minimum = minimum })
		e.pass(9 * time.Hour)
		e.do(engine.Tick{})
		equal(t, "the start that was missed", e.notice(want).At, opening.Add(time.Hour))
		e.wantTold(engine.NoticeCall, 0)
	}
	byDate := signedUp(t, engine.Cup, 4, 0, startsIn(time.Hour))
	byDate.pass(48 * time.Hour)
	byDate.do(engine.Tick{})
	byDate.wantCalled(1, 2)
}

func TestTooFewForTheHallsCancelAnEventWithAMinimum(t *testing.T) {
	e := signedUp(t, engine.Kaisa, 3, 0, startsIn(time.Hour), func(s *engine.Settings) { s.Minimum = 2 })
	e.do(engine.SetHall{Hall: engine.Hall{Name: "Upstairs"}, Tables: 1})
	e.do(engine.SetHall{Hall: engine.Hall{Name: "Cellar"}, Tables: 1})
	e.runUntil(opening.Add(time.Hour))
	e.notice(engine.NoticeTooFew)
}
