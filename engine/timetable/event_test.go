package timetable_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/timetable"
	"tablecall/internal/simulate"
)

var ten = time.Date(2027, time.April, 3, 10, 0, 0, 0, time.UTC)

// at returns the time some minutes after ten.
func at(minutes int) time.Time { return ten.Add(time.Duration(minutes) * time.Minute) }

// A setup describes an event. With halls, tables is the first hall's.
type setup struct {
	format          engine.FormatName
	players, tables int
	// halls has the tables of the further halls.
	halls []int
	edit  func(*engine.Settings)
	// minutes is the real mean length of a game in each hall; 45 if absent.
	minutes []int
}

var forty = setup{format: engine.Kaisa, players: 40, tables: 4}

func (s setup) with(edit func(*engine.Settings)) setup {
	s.edit = edit
	return s
}

type event struct {
	*simulate.Event
	t testing.TB
}

// signUp returns the event at ten, before its draw.
func (s setup) signUp(t testing.TB, seed int) event {
	t.Helper()
	settings := engine.DefaultSettings("Open", s.format)
	if s.edit != nil {
		s.edit(&settings)
	}
	created, err := simulate.NewEvent(settings, s.players, s.tables, rand.New(rand.NewPCG(7, uint64(seed))), ten)
	if err != nil {
		t.Fatal(err)
	}
	e := event{created, t}
	if len(s.halls) > 0 {
		for i, tables := range append([]int{s.tables}, s.halls...) {
			e.do(engine.SetHall{Hall: engine.Hall{Name: string(rune('A' + i))}, Tables: tables})
		}
	}
	if len(s.minutes) > 0 {
		e.Mean = func(table engine.TableID) time.Duration {
			return time.Duration(s.minutes[max(e.State.Tables[table-1].Hall, 1)-1]) * time.Minute
		}
	}
	return e
}

func (s setup) start(t testing.TB, seed int) event {
	t.Helper()
	return s.signUp(t, seed).do(engine.Start{})
}

func (e event) do(actions ...engine.Action) event {
	e.t.Helper()
	if err := e.Do(engine.Batch(actions)); err != nil {
		e.t.Fatal(err)
	}
	return e
}

// playUntil plays on to some minutes after ten, with a tick each minute as from cron.
func (e event) playUntil(minutes int) event {
	e.t.Helper()
	for e.Now.Before(at(minutes)) {
		if err := e.PlayUntil(e.Now.Add(time.Minute)); err != nil {
			e.t.Fatal(err)
		}
		e.do(engine.Tick{})
	}
	return e
}

func (e event) estimate() timetable.Estimates { return timetable.Estimate(e.State, e.Now) }
