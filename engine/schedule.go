package engine

import "time"

// checkInWarning is how long before the check-in closes those still missing are reminded.
const checkInWarning = 10 * time.Minute

func (s *State) signUpTimers(add addTimer) {
	start := s.Settings.Start
	if closes := s.Settings.Close; !s.SignUpClosed {
		add(timer{closes, func(d *decision) {
			d.record(Fact{Kind: FactSignUpClosed})
			d.notify(Notice{Kind: NoticeSignUpClosed})
		}})
	}
	// A check-in that downtime has swallowed is not held: nobody could have answered it.
	if !s.CheckIn.Held() && s.Settings.CheckIn > 0 && start.After(s.UpdatedAt) {
		add(timer{start.Add(-s.Settings.CheckIn.Duration()), func(d *decision) { d.openCheckIn(start) }})
	}
	window := s.CheckIn
	if !window.Open() {
		return
	}
	warning := window.Opened.Add(checkInWarning)
	if !window.Closes.IsZero() {
		warning = instant(window.Closes.Add(-min(checkInWarning, window.Closes.Sub(window.Opened)/2)))
		add(timer{window.Closes, func(d *decision) {
			d.record(Fact{Kind: FactCheckInClosed})
			d.notify(Notice{Kind: NoticeCheckInClosed})
		}})
	}
	if key := (reminder{kind: remindCheckIn}); !s.reminded(key, warning) {
		add(timer{warning, func(d *decision) { d.remind(key, warning, Notice{Kind: NoticeCheckInReminder}) }})
	}
}

func (s *State) startTimers(add addTimer) {
	start := s.Settings.Start
	if start.IsZero() {
		return
	}
	key, at := reminder{kind: remindStart}, start.Add(-s.Settings.Remind.Duration())
	if !at.After(s.CreatedAt) { // Created at short notice: remind halfway.
		at = s.CreatedAt.Add(start.Sub(s.CreatedAt) / 2)
	}
	if s.Settings.Remind > 0 && !s.reminded(key, start) {
		add(timer{instant(at), func(d *decision) { d.remind(key, start, Notice{Kind: NoticeStartSoon, At: start}) }})
	}
	if !s.reminded(reminder{kind: remindStartFailed}, start) {
		add(timer{start, (*decision).startByClock})
	}
}

// latestStart is how late, after downtime, the clock still calls people to tables.
const latestStart = 4 * time.Hour

// FewestEntrants is how many an event needs to start by itself.
func (s *State) FewestEntrants() int { return max(2*max(1, len(s.Halls)), s.Settings.Minimum) }

// startByClock starts with those who have come. If it cannot, it cancels an
// event that has a minimum, and leaves any other to staff.
func (d *decision) startByClock() {
	failed := reminder{kind: remindStartFailed}
	if due := d.Settings.Start; !d.Dated() && d.now.Sub(due) > latestStart {
		if d.Settings.Minimum > 0 {
			d.cancel(Notice{Kind: NoticeCancelled, At: due})
		} else {
			d.remind(failed, due, Notice{Kind: NoticeStartFailed, At: due})
		}
		return
	}
	start := Start{Missing: WithoutMissing}
	trial := &decision{State: d.Clone(), now: d.now, zone: d.zone}
	err := start.decide(trial)
	entrants := trial.fieldSize()
	switch {
	case d.Settings.Minimum > 0 && d.Status == SignUp && entrants < d.FewestEntrants():
		d.cancel(Notice{Kind: NoticeTooFew, Count: entrants})
	case err != nil || start.decide(d) != nil:
		d.remind(failed, d.Settings.Start, Notice{Kind: NoticeStartFailed, Count: entrants})
	}
}
