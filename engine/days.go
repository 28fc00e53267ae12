package engine

import (
	"maps"
	"slices"
	"time"

	"tablecall/engine/rules"
)

// afterToday reports whether a game has to wait for the next day.
func (s *State) afterToday(g *rules.Game, now time.Time) bool {
	last := s.Settings.DayEndRound
	return s.DayOver || passed(s.Settings.DayEndAt, now) || last != 0 && g.Round > last
}

// endDay ends the day once its last game is over.
func (d *decision) endDay() {
	if d.DayOver || len(d.queue) == 0 {
		return
	}
	for _, id := range d.queue {
		if d.play(id).Phase != Queued || !d.afterToday(d.game(id), d.now) {
			return
		}
	}
	d.record(Fact{Kind: FactDayEnded})
	d.notify(Notice{Kind: NoticeDayEnded})
}

// deserted returns when a day that missing results keep open is ended all the same, or zero:
// once their players must long have gone home, and no sooner than today's last call can come.
func (s *State) deserted(morning time.Time) time.Time {
	const lengths = 4
	at := s.Settings.DayEndAt
	if s.DayOver || s.Dated() || s.Settings.DayEndRound == 0 && at.IsZero() {
		return time.Time{}
	}
	if at.IsZero() {
		at = morning
	}
	for _, id := range s.queue {
		if gone := s.play(id).CalledAt.Add(lengths * s.Settings.GameLength.Duration()); gone.After(at) {
			at = gone
		}
	}
	return at
}

// shortestNight tells playing on tonight from starting tomorrow a little early.
const shortestNight = 4 * time.Hour

// startDay clears the times of the day before. A day's end that was set
// overnight stays if it leaves anything to play, and so does a next day beyond it.
func (s *State) startDay(now time.Time) {
	s.DayOver, s.DayStartedAt = false, now
	set := &s.Settings
	playable := func(id rules.GameID) bool { return !s.afterToday(s.game(id), now) }
	if !s.dayEndIsNew || !slices.ContainsFunc(s.queue, playable) {
		set.DayEndRound, set.DayEndAt = 0, time.Time{}
	}
	ends := set.DayEndRound != 0 || !set.DayEndAt.IsZero()
	if !ends || !set.NextDay.After(set.DayEndAt) || set.NextDay.Before(now.Add(shortestNight)) {
		set.NextDay = time.Time{}
	}
	s.dayEndIsNew = false
	for _, id := range s.queue { // Yesterday's "you're next" is no warning today.
		if p := s.play(id); p.Phase == Queued {
			p.Pinged = false
		}
	}
	maps.DeleteFunc(s.reminders, func(r reminder, _ time.Time) bool { return r.kind == remindReady })
}

// checkDays refuses days that are out of order. Overnight, the day's end may be that of the day to come.
func (s *State) checkDays(next *Settings) error {
	switch {
	case s.Status < Running && !next.DayEndAt.IsZero() && !next.DayEndAt.After(next.Start):
		return refuse(DayEndTooEarly)
	case !next.NextDay.IsZero() && (!s.DayOver && !next.NextDay.After(next.DayEndAt) || !next.NextDay.After(next.Start)):
		return refuse(NextDayTooEarly)
	}
	return nil
}

// noteMove tells those still in where and when they play, if an edit has changed what they were told.
func (d *decision) noteMove(was *Settings) {
	if d.Status != Running {
		return
	}
	moved := d.Merged && was.mergeHall(len(d.Halls)) != d.mergeHall()
	switch {
	case d.DayOver && (moved || !was.NextDay.Equal(d.Settings.NextDay)):
		d.notify(Notice{Kind: NoticeDayEnded, Count: 1})
	case moved:
		d.notify(Notice{Kind: NoticeMerged})
	}
}

func (s *State) dayTimers(add addTimer) {
	add(s.wake(s.Settings.DayEndAt))
	next := s.Settings.NextDay
	if next.IsZero() {
		return
	}
	morning := reminder{kind: remindMorning}
	wakeUp := next.Add(-s.Settings.Remind.Duration())
	if s.DayOver && s.Settings.Remind > 0 && !s.reminded(morning, next) {
		add(timer{wakeUp, func(d *decision) { d.remind(morning, next, Notice{Kind: NoticeMorning, At: next}) }})
	}
	if at := s.deserted(wakeUp); at.Before(next) {
		add(timer{at, func(d *decision) {
			d.record(Fact{Kind: FactDayEnded})
			if d.now.Before(wakeUp) { // Otherwise the morning's reminder says it all.
				d.notify(Notice{Kind: NoticeDayEnded})
			}
		}})
	}
	add(timer{next, func(d *decision) {
		if d.DayOver && !d.Paused {
			d.notify(Notice{Kind: NoticeResumed})
		}
		d.record(Fact{Kind: FactDayStarted})
	}})
}
