package engine

import "tablecall/engine/rules"

// Enter signs someone up. After the draw it is a late entry, which only staff can make.
type Enter struct {
	Person PersonID
	Merits Merits
	// ByStaff lets the entry in after sign-up has closed.
	ByStaff bool
}

func (a Enter) decide(d *decision) error {
	if err := d.require(SignUp, Running); err != nil {
		return err
	}
	e, entered := d.Entrant(a.Person)
	late := d.Status != SignUp
	switch {
	case entered && (!e.Waiting || !late):
		return &Refusal{Code: AlreadyEntered, People: []PersonID{a.Person}}
	case !a.ByStaff && (late || d.SignUpClosed || passed(d.Settings.Close, d.now)):
		return refuse(SignUpIsClosed)
	case !entered && len(d.Entrants) >= MaxEntrants:
		return &Refusal{Code: TooManyEntrants, Want: MaxEntrants}
	}
	if err := d.checkMerits(a.Merits); err != nil {
		return err
	}
	if !entered {
		d.record(Fact{Kind: FactEntered, Entrant: &Entrant{
			Person: a.Person, Merits: a.Merits, Waiting: late || d.full(),
			// Staff add the people who stand in front of them.
			CheckedIn: a.ByStaff && d.CheckIn.Held(),
		}})
	}
	if late {
		return d.admit(a.Person)
	}
	return nil
}

func (s *State) full() bool { return s.Settings.Cap > 0 && s.fieldSize() >= s.Settings.Cap }

// Remove takes someone who has no number off the entry list.
type Remove struct{ Person PersonID }

func (a Remove) decide(d *decision) error {
	if err := d.require(SignUp, Running); err != nil {
		return err
	}
	e, ok := d.Entrant(a.Person)
	if !ok {
		return &Refusal{Code: NotEntered, People: []PersonID{a.Person}}
	}
	if e.Number != rules.Nobody {
		return &Refusal{Code: OnTheList, People: []PersonID{a.Person}}
	}
	d.record(Fact{Kind: FactRemoved, Person: a.Person})
	return nil
}

// SetMerits changes what the draw knows of an entrant. After the draw only
// rating and rank can change, as they no longer decide anything.
type SetMerits struct {
	Person PersonID
	Merits Merits
}

func (a SetMerits) decide(d *decision) error {
	e, ok := d.Entrant(a.Person)
	if !ok {
		return &Refusal{Code: NotEntered, People: []PersonID{a.Person}}
	}
	if err := d.checkMerits(a.Merits); err != nil {
		return err
	}
	fixed := e.Merits
	fixed.Rating, fixed.Rank = a.Merits.Rating, a.Merits.Rank
	if d.Status != SignUp && fixed != a.Merits {
		return refuse(FixedByDraw)
	}
	if e.Merits != a.Merits {
		e.Merits = a.Merits
		d.record(Fact{Kind: FactEntrantEdited, Entrant: &e})
	}
	return nil
}

// promote gives free places to those on the waiting list who fit.
func (d *decision) promote(fits func(*Entrant) bool) {
	var promoted []PersonID
	for i := range d.Entrants {
		if e := &d.Entrants[i]; !e.Waiting || !fits(e) {
			continue
		}
		if d.full() {
			break
		}
		e := d.Entrants[i]
		e.Waiting = false
		d.record(Fact{Kind: FactPromoted, Entrant: &e})
		promoted = append(promoted, e.Person)
	}
	if len(promoted) > 0 {
		d.notify(Notice{Kind: NoticePromoted, People: promoted})
	}
}
