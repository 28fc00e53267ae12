// Package eventtest builds sample events for tests, by playing them through the engine.
package eventtest

import (
	"math/rand/v2"
	"strconv"
	"testing"
	"time"
	_ "time/tzdata" // The samples' zone must not depend on the machine.

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// Stage is how far a sample has been played.
type Stage int

// The stages.
const (
	SignUp Stage = iota
	Drawn
	// Started has its first calls and no results.
	Started
	// Midway has about three in five of its games decided.
	Midway
	Finished
)

// Spec describes a sample. The same Spec always gives the same event.
type Spec struct {
	Format  engine.FormatName
	Players int
	Stage   Stage
	// Seed picks the draw and the results.
	Seed uint64
	// Tables is the number of tables in each hall; 0 means one for every eight players, from 2 to 64.
	Tables int
	// Halls is how many halls a kaisa event has, if more than one.
	Halls int
	Rules rules.Options
	// Skips has the rounds skipped by a cup's pre-qualified entrants, persons 1 and up.
	Skips []int
	// Dated plays a cup without tables, a round every three weeks.
	Dated bool
	// Mishaps adds walkovers and, in a cup, replays and ties decided by lot.
	Mishaps bool
}

// Sample is an event and its clock. Person p, counted from 1, has the pth best rank and rating.
type Sample struct {
	State *engine.State
	// Now is in Helsinki's zone.
	Now time.Time

	tb   testing.TB
	spec Spec
	lot  *rand.Rand
}

// New plays a sample up to its stage.
func New(tb testing.TB, spec Spec) *Sample {
	tb.Helper()
	zone, err := time.LoadLocation("Europe/Helsinki")
	if err != nil {
		tb.Fatal(err)
	}
	s := &Sample{
		State: &engine.State{}, Now: time.Date(2027, time.April, 3, 10, 0, 0, 0, zone),
		tb: tb, spec: spec, lot: rand.New(rand.NewPCG(spec.Seed, 1)),
	}
	s.create()
	s.enter()
	if spec.Stage >= Drawn {
		s.Do(engine.Draw{})
	}
	if spec.Stage >= Started {
		s.Do(engine.Start{})
	}
	games := spec.Players - 1
	if spec.Format == engine.Kaisa {
		games *= 2
	}
	switch spec.Stage {
	case Midway:
		s.Play(games * 3 / 5)
	case Finished:
		s.Finish()
	}
	return s
}

// Do applies an action, and fails the test if it is refused.
func (s *Sample) Do(a engine.Action) {
	s.tb.Helper()
	if _, err := s.State.Advance(a, s.Now); err != nil {
		s.tb.Fatalf("%T%+v: %v", a, a, err)
	}
}

// View returns the picture of the sample, with the names of [Who].
func (s *Sample) View(lang locale.Language) *view.Event {
	return view.Of(s.State, Who, lang, s.Now.Location(), s.Now)
}

func (s *Sample) create() {
	name := "Kevätkaisa 2027"
	if s.spec.Format == engine.Cup {
		name = "Vereinspokal 2027"
	}
	settings := engine.DefaultSettings(name, s.spec.Format)
	settings.Rules, settings.Channel = s.spec.Rules, "sample-channel"
	s.Do(engine.Create{Settings: settings, Seed: s.spec.Seed})
	tables := s.spec.Tables
	if tables == 0 {
		tables = min(max(s.spec.Players/8/max(s.spec.Halls, 1), 2), 64)
	}
	switch {
	case s.spec.Dated:
		for round := 1; round <= 12; round++ {
			date := s.Now.AddDate(0, 0, 21*round-14).Add(9 * time.Hour)
			s.Do(engine.DateRound{Round: round, Dates: engine.RoundDates{Date: date, Deadline: date.AddDate(0, 0, 14)}})
		}
	case s.spec.Halls > 1:
		names := []string{"Kallio", "Töölö", "Pasila"}
		for i := range s.spec.Halls {
			names = append(names, "Sali "+strconv.Itoa(len(names)+1))
			s.Do(engine.SetHall{Hall: engine.Hall{Name: names[i]}, Tables: tables})
		}
	default:
		s.Do(engine.SetTables{Count: tables})
	}
}

func (s *Sample) enter() {
	var entries engine.Batch
	for p := 1; p <= s.spec.Players; p++ {
		merits := engine.Merits{Rank: p}
		if s.spec.Format == engine.Cup {
			merits.Rating = 2200 - 1000*p/s.spec.Players
		}
		if p <= len(s.spec.Skips) {
			merits.Skips = s.spec.Skips[p-1]
		}
		entries = append(entries, engine.Enter{Person: engine.PersonID(p), Merits: merits, ByStaff: true})
	}
	s.Do(entries)
}

// Finish plays the event to its end.
func (s *Sample) Finish() {
	s.tb.Helper()
	for s.State.Live() {
		s.Play(1)
	}
}

// Play decides so many games, the longest running first, or fewer if the event
// ends. A round that waits for a hat is drawn on the way.
func (s *Sample) Play(games int) {
	s.tb.Helper()
	for ; games > 0 && s.State.Live(); games-- {
		s.drawFromHat()
		var first engine.Game
		for _, g := range s.State.OpenGames() {
			if g.Phase != engine.Queued && (first.ID == 0 || g.CalledAt.Before(first.CalledAt)) {
				first = g
			}
		}
		if first.ID == 0 {
			s.tb.Fatal("the sample has no game to decide")
		}
		end := first.CalledAt.Add(time.Duration(35+s.lot.IntN(20)) * time.Minute)
		if date := s.State.Date(&first); !date.IsZero() {
			end = date.Add(3 * time.Hour)
		}
		if end.After(s.Now) {
			s.Now = end.In(s.Now.Location())
		}
		s.Do(engine.Record{Game: first.ID, Result: s.result()})
	}
}

func (s *Sample) drawFromHat() {
	hat := s.State.InTheHat()
	if len(hat) == 0 {
		return
	}
	s.lot.Shuffle(len(hat), func(i, j int) { hat[i], hat[j] = hat[j], hat[i] })
	var round engine.EnterRound
	for ; len(hat) > 1; hat = hat[2:] {
		round.Pairs = append(round.Pairs, [2]engine.PersonID{hat[0], hat[1]})
	}
	s.Do(round)
}

func (s *Sample) result() rules.Result {
	r := rules.Result{Outcome: rules.AWon, Score: &rules.Score{A: 60, B: 5 + s.lot.IntN(55)}}
	if s.lot.IntN(2) == 0 {
		r.Outcome, r.Score.A, r.Score.B = rules.BWon, r.Score.B, r.Score.A
	}
	cup := s.spec.Format == engine.Cup
	if cup {
		r.Score = nil
	}
	switch mishap := s.lot.IntN(25); {
	case !s.spec.Mishaps:
	case mishap == 0:
		r.Score, r.Unplayed = nil, true
	case mishap == 1 && cup:
		r.Unplayed, r.ByLot = true, true
	case mishap < 7 && cup:
		r.Outcome = rules.Drawn
	}
	return r
}
