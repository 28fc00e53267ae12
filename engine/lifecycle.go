package engine

import "cmp"

// Create is an event's first action. Sign-up opens at once.
type Create struct {
	Settings Settings
	Tables   int
	// Seed is the source of every lot that the event draws.
	Seed uint64
}

func (a Create) decide(d *decision) error {
	if !d.CreatedAt.IsZero() {
		return refuse(AlreadyCreated)
	}
	settings := a.Settings.normalised()
	if err := cmp.Or(settings.check(), d.checkDays(&settings)); err != nil {
		return err
	}
	d.record(Fact{Kind: FactCreated, Settings: &settings, Seed: a.Seed})
	if a.Tables == 0 {
		return nil
	}
	return SetTables{Count: a.Tables}.decide(d)
}

// Start begins play, and draws first if need be.
type Start struct {
	Missing Missing
}

func (a Start) decide(d *decision) error {
	if err := d.require(SignUp, Drawn); err != nil {
		return err
	}
	if d.Status == SignUp {
		if err := (Draw{Missing: a.Missing}).decide(d); err != nil {
			return err
		}
	}
	d.record(Fact{Kind: FactStarted})
	return nil
}

// Pause stops new calls, in one hall or, with 0, in all. Running games go on.
type Pause struct{ Hall int }

func (a Pause) decide(d *decision) error {
	if err := d.require(Running, Running); err != nil {
		return err
	}
	if a.Hall < 0 || a.Hall > len(d.Halls) {
		return refuse(NoSuchHall)
	}
	if d.Paused || a.Hall != 0 && d.Halls[a.Hall-1].Paused {
		return refuse(AlreadyPaused)
	}
	d.record(Fact{Kind: FactPaused, Hall: a.Hall})
	d.notify(Notice{Kind: NoticePaused, Hall: a.Hall})
	return nil
}

// Resume ends a pause, in one hall or, with 0, in all. Between days it starts the next day.
type Resume struct{ Hall int }

func (a Resume) decide(d *decision) error {
	if err := d.require(Running, Running); err != nil {
		return err
	}
	if a.Hall < 0 || a.Hall > len(d.Halls) {
		return refuse(NoSuchHall)
	}
	paused := d.Paused
	for i, hall := range d.Halls {
		paused = paused || hall.Paused && (a.Hall == 0 || a.Hall == i+1)
	}
	if !paused && !d.DayOver {
		return refuse(NotPaused)
	}
	if d.DayOver {
		d.record(Fact{Kind: FactDayStarted})
	}
	if d.Paused && a.Hall != 0 { // The other halls stay as they are: paused.
		d.record(Fact{Kind: FactResumed})
		for i := range d.Halls {
			d.record(Fact{Kind: FactPaused, Hall: i + 1})
		}
	}
	d.record(Fact{Kind: FactResumed, Hall: a.Hall})
	d.notify(Notice{Kind: NoticeResumed, Hall: a.Hall})
	return nil
}

// Cancel ends the event with no result.
type Cancel struct{}

func (Cancel) decide(d *decision) error {
	if err := d.require(SignUp, Running); err != nil {
		return err
	}
	d.cancel(Notice{Kind: NoticeCancelled})
	return nil
}

func (d *decision) cancel(why Notice) {
	for _, id := range d.queue {
		d.endCall(id)
	}
	d.record(Fact{Kind: FactCancelled})
	d.notify(why)
}
