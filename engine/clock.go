package engine

import (
	"slices"
	"time"

	"tablecall/engine/rules"
)

// Tick does whatever has fallen due. After downtime each thing happens once, and
// a reminder that is no longer true not at all.
type Tick struct {
	// Ready holds the players' ready times, if [State.WantsReadyTimes].
	Ready map[rules.Number]time.Time
}

func (a Tick) decide(d *decision) error {
	// Settling may call a game or end the day, and so make more timers due.
	for settled := false; d.fireTimers() || !settled; settled = true {
		d.settle()
	}
	d.pingReady(a.Ready)
	return nil
}

// fireTimers fires timers until none is due, and reports whether there were any.
func (d *decision) fireTimers() (fired bool) {
	for again := true; again; {
		again = false
		status := d.Status // A timer may change it, and so which timers there are.
		for _, t := range d.timers(d.zone) {
			if t.fire != nil && !t.at.After(d.now) && d.Status == status {
				t.fire(d)
				fired, again = true, true
			}
		}
	}
	return fired
}

// Due returns when the event next needs a [Tick], or zero.
func (s *State) Due(zone *time.Location) time.Time {
	var due time.Time
	for _, t := range append(s.timers(zone), timer{at: s.longWaitsFrom()}) {
		if !t.at.IsZero() && (due.IsZero() || t.at.Before(due)) {
			due = t.at
		}
	}
	return due
}

// timer is something to do at a time. Firing it records a fact that removes it.
// With no fire, it only has the queue looked at again.
type timer struct {
	at   time.Time
	fire func(d *decision)
}

type addTimer func(timer)

func (s *State) timers(zone *time.Location) []timer {
	var timers []timer
	add := func(t timer) {
		if !t.at.IsZero() {
			timers = append(timers, t)
		}
	}
	switch s.Status {
	case SignUp:
		s.signUpTimers(add)
		s.startTimers(add)
	case Drawn:
		s.startTimers(add)
	case Running:
		s.playTimers(zone, add)
		s.dayTimers(add)
	}
	slices.SortStableFunc(timers, func(a, b timer) int { return a.at.Compare(b.at) })
	return timers
}

// wake is a timer for a time at which a waiting game may become free to call.
func (s *State) wake(at time.Time) timer {
	if !at.After(s.UpdatedAt) {
		return timer{}
	}
	return timer{at: at}
}

func passed(t, now time.Time) bool { return !t.IsZero() && !t.After(now) }

func (s *State) playTimers(zone *time.Location, add addTimer) {
	add(s.wake(s.Settings.FinalAt))
	for _, hall := range s.Halls {
		add(s.wake(hall.Start))
	}
	if s.Settings.Rest > 0 {
		for i := range s.seats {
			add(s.wake(s.rested(&s.seats[i])))
		}
	}
	for _, id := range s.queue {
		switch p := s.play(id); {
		case p.Held:
			add(timer{p.Until, func(d *decision) { d.record(Fact{Kind: FactReleased, Game: id}) }})
		case p.Claim != nil:
			s.claimTimer(id, add)
		case p.Phase == Called && p.Table == 0 && s.Traits().Dates:
			g, _ := s.Game(id)
			s.tieTimers(&g, zone, add)
		case p.Phase == Called:
			s.recallTimer(id, add)
		}
	}
}

// recallTimer calls an unreported game again, and after as long again brings in staff.
func (s *State) recallTimer(id rules.GameID, add addTimer) {
	called, call, wait := s.play(id).CalledAt, s.play(id).Calls, s.Settings.Recall.Duration()
	players, staff := reminder{kind: remindRecall, game: id}, reminder{kind: remindUnreported, game: id}
	recall := func(d *decision) {
		n, key := Notice{Kind: NoticeRecall, Game: id, Call: call, Hall: d.venue(id)}, players
		if passed(called.Add(2*wait), d.now) { // After downtime the second is the only one.
			n.Count, key = 1, staff
		}
		d.remind(key, called, n)
	}
	switch {
	case wait == 0 || s.reminded(staff, called):
	case s.reminded(players, called):
		add(timer{called.Add(2 * wait), recall})
	default:
		add(timer{called.Add(wait), recall})
	}
}

// claimTimer brings in staff when an opponent does not answer.
func (s *State) claimTimer(id rules.GameID, add addTimer) {
	p, key := s.play(id), reminder{kind: remindClaim, game: id}
	patience := 10 * time.Minute
	if s.Dated() {
		patience = 48 * time.Hour
	}
	if ended, call := p.EndedAt, p.Calls; !p.Disputed && !s.reminded(key, ended) {
		add(timer{ended.Add(patience), func(d *decision) {
			d.remind(key, ended, Notice{Kind: NoticeUnconfirmed, Game: id, Call: call, Hall: d.venue(id)})
		}})
	}
}
