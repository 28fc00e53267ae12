package engine_test

import (
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// datedCup is one tie, due on 28 October 2026. Zurich's clocks go back on the 25th.
func datedCup(t *testing.T) (e *event, on func(day, hour int) time.Time) {
	t.Helper()
	zurich, err := time.LoadLocation("Europe/Zurich")
	if err != nil {
		t.Fatal(err)
	}
	on = func(day, hour int) time.Time { return time.Date(2026, time.October, day, hour, 0, 0, 0, zurich) }
	e = started(t, engine.Cup, 2, 0)
	e.now = e.now.In(zurich)
	e.do(engine.DateRound{Round: 1, Dates: engine.RoundDates{Date: on(25, 19), Deadline: on(28, 23)}})
	return e, on
}

// wantAt checks that a notice comes at a time, and none before.
func (e *event) wantAt(at time.Time, kind engine.NoticeKind) {
	e.t.Helper()
	told := len(e.told)
	e.runUntil(at.Add(-time.Second))
	equal(e.t, "early notices", len(e.told), told)
	e.runUntil(at)
	e.notice(kind)
}

func TestRemindersComeAtNineLocalTimeAcrossAClockChange(t *testing.T) {
	e, on := datedCup(t)
	e.wantAt(on(21, 9), engine.NoticeDeadline)
	e.wantAt(on(25, 9), engine.NoticeGameDay)
	e.wantAt(on(26, 9), engine.NoticeDeadline)
	e.wantAt(on(28, 23), engine.NoticeOverdue)
	equal(t, "anything more due", e.Due(e.now.Location()), time.Time{})
	equal(t, "overdue ties, none forfeited", len(e.Overdue(e.now)), 1)
}

func TestRemindersFollowTheSpringClockChangeToo(t *testing.T) {
	e, _ := datedCup(t)
	march := func(day, hour int) time.Time {
		return time.Date(2027, time.March, day, hour, 0, 0, 0, e.now.Location())
	}
	e.do(engine.DateRound{Round: 1, Dates: engine.RoundDates{Date: march(28, 19), Deadline: march(31, 23)}})
	e.wantAt(march(24, 9), engine.NoticeDeadline)
	e.wantAt(march(28, 9), engine.NoticeGameDay)
	e.wantAt(march(29, 9), engine.NoticeDeadline)
}

func TestAfterAnOutageOnlyRemindersThatAreStillTrueComeAndOnce(t *testing.T) {
	for _, c := range []struct{ back, deadline, gameDay int }{{22, 2, 1}, {25, 2, 1}, {27, 1, 0}, {29, 0, 0}} {
		e, on := datedCup(t)
		e.now = on(c.back, 12)
		e.runUntil(on(31, 12))
		e.wantTold(engine.NoticeDeadline, c.deadline)
		e.wantTold(engine.NoticeGameDay, c.gameDay)
		e.wantTold(engine.NoticeOverdue, 1)
	}
}

func TestADateIsAgreedOnceTheOpponentAccepts(t *testing.T) {
	e, on := datedCup(t)
	e.refused(engine.Agree{Game: 1, At: on(9, 19), By: 1}, engine.InThePast)
	e.refused(engine.Agree{Game: 1, At: on(29, 19), By: 1}, engine.AfterDeadline)
	e.do(engine.Agree{Game: 1, At: on(14, 19), By: 1})
	e.refused(engine.Agree{Game: 1, At: on(14, 19), By: 1}, engine.AwaitingOther)
	e.do(engine.Agree{Game: 1, At: on(15, 19), By: 1})
	e.refused(engine.Agree{Game: 1, At: on(14, 19), By: 2, OnlyAccept: true}, engine.StaleProposal)
	e.do(engine.Agree{Game: 1, At: on(15, 19), By: 2, OnlyAccept: true})
	e.wantAt(on(15, 9), engine.NoticeGameDay)
}

func TestAnExtendedTieIsNoLongerOverdueAndItsReplayKeepsTheExtension(t *testing.T) {
	e, on := datedCup(t)
	e.runUntil(on(29, 12))
	e.do(engine.Extend{Game: 1, Deadline: on(31, 23)})
	e.do(engine.Record{Game: 1, Result: drawn})
	e.wantCalled(2)
	equal(t, "overdue ties", len(e.Overdue(e.now)), 0)
	e.wantAt(on(31, 23), engine.NoticeOverdue)
}

func TestAnEventOnTablesHasNoDates(t *testing.T) {
	e := started(t, engine.Cup, 2, 1)
	e.refused(engine.DateRound{Round: 1}, engine.NotDated)
	e.refused(engine.Agree{Game: 1, At: opening.Add(time.Hour)}, engine.NotDated)
}

func TestADeadlineCannotMoveBeforeAnAgreedDate(t *testing.T) {
	e := started(t, engine.Cup, 4, 0)
	e.do(engine.Agree{Game: 1, At: opening.AddDate(0, 0, 10)})
	e.refused(engine.DateRound{Round: 1, Dates: engine.RoundDates{Deadline: opening.AddDate(0, 0, 5)}}, engine.AgreedLater)
	e.do(engine.DateRound{Round: 1, Dates: engine.RoundDates{Deadline: opening.AddDate(0, 0, 10)}})
}

func TestALatecomerSparesAgreedTiesAndNeverTakesOneThatIsDue(t *testing.T) {
	tonight := opening.Add(9 * time.Hour)
	for _, agreed := range []rules.GameID{2, 3} {
		e := started(t, engine.Cup, 5, 0)
		e.record(1)
		e.do(engine.Agree{Game: agreed, At: tonight})
		e.do(engine.Enter{Person: 6, ByStaff: true})
		equal(t, "the agreed tie is taken back", e.game(agreed).Void, false)
	}

	e := started(t, engine.Cup, 3, 0)
	e.record(1)
	e.do(engine.Agree{Game: 2, At: tonight})
	e.runUntil(tonight.Add(time.Hour))
	equal(t, "the tie named", e.refused(engine.Enter{Person: 4, ByStaff: true}, engine.MayBeUnderWay).Game, 2)
	e.do(engine.Agree{Game: 2, At: tonight.AddDate(0, 0, 7)})
	e.do(engine.Enter{Person: 4, ByStaff: true})
}
