package engine_test

import (
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

var tomorrow = opening.Add(24 * time.Hour)

func endsAfterAnHour(s *engine.Settings) { s.DayEndAt, s.NextDay = opening.Add(time.Hour), tomorrow }

func TestADayEndsAfterItsRoundAndTheClockResumesPlay(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 2, func(s *engine.Settings) { s.DayEndRound, s.NextDay = 1, tomorrow })
	e.record(1, 2, 3)
	e.wantCalled(4)
	e.record(4)
	e.notice(engine.NoticeDayEnded)
	e.wantAt(tomorrow.Add(-time.Hour), engine.NoticeMorning)
	e.wantAt(tomorrow, engine.NoticeResumed)
	e.wantCalled(5, 6)
	e.playOut()
}

func TestRunningGamesFinishAfterTheDaysLastMinute(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 2, endsAfterAnHour)
	e.runUntil(opening.Add(time.Hour))
	e.record(1)
	e.wantCalled(2)
	e.wantTold(engine.NoticeDayEnded, 0)
	e.record(2)
	e.notice(engine.NoticeDayEnded)
	e.do(engine.Resume{})
	e.wantCalled(3, 4)
}

func TestATickThatEndsTheDayLateAlsoSendsTheMorningReminder(t *testing.T) {
	e := started(t, engine.Kaisa, 4, 2, endsAfterAnHour, func(s *engine.Settings) { s.Rest = 120 })
	e.recordRound()
	e.now = tomorrow.Add(-time.Minute)
	e.do(engine.Tick{})
	e.notice(engine.NoticeMorning)
}

func TestAPausedEventDoesNotSayThatPlayResumes(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 2, endsAfterAnHour)
	e.do(engine.Pause{})
	e.recordRound()
	e.runUntil(tomorrow)
	e.wantTold(engine.NoticeDayEnded, 1)
	e.wantTold(engine.NoticeResumed, 0)
}

func TestYesterdaysReadyPingDoesNotSilenceTodays(t *testing.T) {
	e := started(t, engine.Kaisa, 16, 1, endsAfterAnHour)
	for _, day := range []time.Time{opening, tomorrow} {
		e.runUntil(day.Add(time.Hour))
		e.do(engine.Tick{Ready: map[rules.Number]time.Time{16: e.now.Add(20 * time.Minute)}})
		e.notice(engine.NoticeReady)
		e.recordRound()
	}
}

func TestAMissingResultDoesNotKeepTheDayOpenAllNight(t *testing.T) {
	e := started(t, engine.Kaisa, 8, 2, endsAfterAnHour, func(s *engine.Settings) { s.Recall = 0 })
	e.pass(time.Hour)
	e.record(1)
	e.wantAt(opening.Add(3*time.Hour), engine.NoticeDayEnded)
	e.wantAt(tomorrow.Add(-time.Hour), engine.NoticeMorning)
	e.wantAt(tomorrow, engine.NoticeResumed)
	e.wantCalled(2, 3)
	equal(t, "the game that is next", e.notice(engine.NoticeNext).Game, 4)
}

func TestALongGameDoesNotEndADayThatHasRoundsLeft(t *testing.T) {
	e := started(t, engine.Cup, 8, 4, func(s *engine.Settings) { s.DayEndRound, s.NextDay, s.Recall = 2, tomorrow, 0 })
	e.runUntil(opening.Add(5 * time.Hour))
	e.record(1, 2, 3, 4)
	e.wantCalled(5, 6)
	e.record(5)
	e.wantAt(tomorrow.Add(-time.Hour), engine.NoticeMorning)
	e.wantTold(engine.NoticeDayEnded, 0)
}
