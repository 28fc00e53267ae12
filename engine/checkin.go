package engine

import (
	"time"

	"tablecall/engine/rules"
)

// CheckInWindow is the time in which entrants say that they have come.
type CheckInWindow struct {
	Opened time.Time
	// Closes is zero for a check-in that lasts until the draw.
	Closes time.Time
	Closed bool
}

// Held reports whether the event has a check-in at all. Without one, every entrant plays.
func (w CheckInWindow) Held() bool { return !w.Opened.IsZero() }

// Open reports whether entrants can check in.
func (w CheckInWindow) Open() bool { return w.Held() && !w.Closed }

// Missing returns the entrants who have a place and have not checked in.
func (s *State) Missing() []Entrant {
	if !s.CheckIn.Held() {
		return nil
	}
	return s.entrantsWho(func(e *Entrant) bool { return !e.Waiting && !e.CheckedIn })
}

// OpenCheckIn opens the check-in, or moves its end.
type OpenCheckIn struct {
	// Closes defaults to the event's start.
	Closes time.Time
}

func (a OpenCheckIn) decide(d *decision) error {
	if err := d.require(SignUp, SignUp); err != nil {
		return err
	}
	closes := instant(a.Closes)
	if passed(closes, d.now) {
		return refuse(InThePast)
	}
	if closes.IsZero() && d.Settings.Start.After(d.now) {
		closes = d.Settings.Start
	}
	d.openCheckIn(closes)
	return nil
}

func (d *decision) openCheckIn(closes time.Time) {
	d.record(Fact{Kind: FactCheckInOpened, At: closes})
	d.notify(Notice{Kind: NoticeCheckInOpen})
}

// CheckIn says that an entrant has come, or with Absent takes that back.
type CheckIn struct {
	Person PersonID
	Absent bool
	// ByStaff lets it count after the check-in has closed.
	ByStaff bool
}

func (a CheckIn) decide(d *decision) error {
	e, entered := d.Entrant(a.Person)
	switch {
	case !d.Live():
		return d.require(SignUp, Running)
	case !entered:
		return &Refusal{Code: NotEntered, People: []PersonID{a.Person}}
	case a.ByStaff && d.Status != SignUp && e.Number == rules.Nobody:
		return &Refusal{Code: NotInDraw, People: []PersonID{a.Person}}
	case !d.CheckIn.Held():
		return refuse(NoCheckIn)
	case e.CheckedIn && !a.Absent:
		return &Refusal{Code: AlreadyCheckedIn, People: []PersonID{a.Person}}
	case a.ByStaff && d.Status != SignUp:
		return refuse(FixedByDraw)
	case d.Status != SignUp || !a.ByStaff && (d.CheckIn.Closed || passed(d.CheckIn.Closes, d.now)):
		return refuse(CheckInIsClosed)
	}
	e.CheckedIn = !a.Absent
	d.record(Fact{Kind: FactCheckedIn, Entrant: &e})
	return nil
}

// Missing says what a draw does about entrants who have not checked in.
type Missing string

// The choices. With neither, a draw is refused while anyone is missing.
const (
	WithMissing    Missing = "with"
	WithoutMissing Missing = "without"
)

func (d *decision) dealWithMissing(choice Missing) error {
	missing := d.Missing()
	if len(missing) == 0 || choice == WithMissing {
		return nil
	}
	if choice != WithoutMissing {
		return &Refusal{Code: SomeMissing, People: peopleOf(missing)}
	}
	for _, e := range missing {
		e.Waiting = true
		d.record(Fact{Kind: FactLeftOut, Entrant: &e})
	}
	d.notify(Notice{Kind: NoticeLeftOut, People: peopleOf(missing)})
	d.promote(func(e *Entrant) bool { return e.CheckedIn })
	return nil
}
