package engine_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

var opening = time.Date(2026, time.October, 10, 10, 0, 0, 0, time.UTC)

var (
	aWon  = rules.Result{Outcome: rules.AWon}
	bWon  = rules.Result{Outcome: rules.BWon}
	drawn = rules.Result{Outcome: rules.Drawn}
)

// event is an event with a clock, and a second copy that only ever sees the stored facts.
type event struct {
	*engine.State
	t        *testing.T
	now      time.Time
	replayed engine.State
	// last is what the latest accepted action led to, and told is every notice so far.
	last engine.Change
	told []engine.Notice
}

type option func(*engine.Settings)

func confirmed(s *engine.Settings) { s.Reporting = engine.ReportConfirmed }

func mode(m rules.DrawMode) option { return func(s *engine.Settings) { s.Rules.Mode = m } }

// signedUp returns an event that persons 1 to players have joined.
func signedUp(t *testing.T, format engine.FormatName, players, tables int, options ...option) *event {
	t.Helper()
	settings := engine.DefaultSettings("Autumn", format)
	for _, set := range options {
		set(&settings)
	}
	e := &event{State: &engine.State{}, t: t, now: opening}
	e.do(engine.Create{Settings: settings, Tables: tables, Seed: uint64(100*players + tables)})
	for p := range players {
		e.do(engine.Enter{Person: engine.PersonID(p + 1)})
	}
	return e
}

func started(t *testing.T, format engine.FormatName, players, tables int, options ...option) *event {
	t.Helper()
	e := signedUp(t, format, players, tables, options...)
	e.do(engine.Start{})
	return e
}

func (e *event) try(a engine.Action) error {
	e.t.Helper()
	next, change, err := engine.Decide(e.State, a, e.now)
	if err != nil {
		return err
	}
	e.State, e.last, e.told = next, change, append(e.told, change.Notices...)
	stored, err := json.Marshal(change.Facts)
	var facts []engine.Fact
	if err == nil {
		err = json.Unmarshal(stored, &facts)
	}
	if err == nil {
		err = e.replayed.Apply(e.now, facts)
	}
	if err != nil {
		e.t.Fatalf("replaying %T%+v: %v", a, a, err)
	}
	return nil
}

func (e *event) do(a engine.Action) {
	e.t.Helper()
	if err := e.try(a); err != nil {
		e.t.Fatalf("%T%+v: %v", a, a, err)
	}
}

func (e *event) refused(a engine.Action, want engine.RefusalCode) engine.Refusal {
	e.t.Helper()
	var refusal *engine.Refusal
	if err := e.try(a); !errors.As(err, &refusal) || refusal.Code != want {
		e.t.Fatalf("%T%+v: got %v, want %s", a, a, err, want)
	}
	return *refusal
}

func (e *event) edit(set option) {
	e.t.Helper()
	e.do(e.editing(set))
}

func (e *event) editing(set option) engine.Edit {
	settings := e.Settings
	set(&settings)
	return engine.Edit{Settings: settings}
}

// pass moves the clock with no tick, as in an outage.
func (e *event) pass(d time.Duration) { e.now = e.now.Add(d) }

// runUntil moves the clock, and ticks whenever the event asks for it.
func (e *event) runUntil(end time.Time) {
	e.t.Helper()
	for e.now.Before(end) {
		next := e.Due(e.now.Location())
		if !next.After(e.now) && !next.IsZero() {
			next = e.now.Add(time.Minute)
		}
		if next.IsZero() || next.After(end) {
			next = end
		}
		e.now = next.In(e.now.Location())
		e.do(engine.Tick{})
	}
}

func (e *event) game(id rules.GameID) engine.Game {
	e.t.Helper()
	g, ok := e.Game(id)
	if !ok {
		e.t.Fatalf("there is no game %d", id)
	}
	return g
}

func (e *event) person(n rules.Number) engine.PersonID { return e.Player(n).Person }

func (e *event) by(n rules.Number) engine.Reporter {
	return engine.Reporter{Side: n, Person: e.person(n)}
}

func (e *event) out(n rules.Number) bool { return e.Standings()[n-1].Out }

// record gives each of the games to its first-named player.
func (e *event) record(games ...rules.GameID) {
	e.t.Helper()
	for _, id := range games {
		e.do(engine.Record{Game: id, Result: aWon})
	}
}

// between returns the latest game of two players that counts.
func (e *event) between(a, b rules.Number) engine.Game {
	e.t.Helper()
	for _, g := range slices.Backward(e.Games()) {
		if g.Has(a) && g.Has(b) {
			return g
		}
	}
	e.t.Fatalf("%d and %d have no game", a, b)
	return engine.Game{}
}

func (e *event) called() []rules.GameID {
	var ids []rules.GameID
	for _, g := range e.OpenGames() {
		if g.Phase == engine.Called {
			ids = append(ids, g.ID)
		}
	}
	slices.Sort(ids)
	return ids
}

func (e *event) wantCalled(want ...rules.GameID) {
	e.t.Helper()
	equal(e.t, "called games", e.called(), want)
}

// playWhile gives called games to their first-named players, one at a time.
func (e *event) playWhile(more func() bool) {
	e.t.Helper()
	for more() {
		called := e.called()
		if len(called) == 0 {
			e.t.Fatalf("stalled with open games %+v", e.OpenGames())
		}
		e.record(called[0])
	}
}

func (e *event) playOut() {
	e.t.Helper()
	e.playWhile(func() bool { return e.Live() })
}

func (e *event) winner() rules.Number {
	return rules.Number(1 + slices.IndexFunc(e.Standings(), func(s rules.Standing) bool { return !s.Out }))
}

func ofKind(notices []engine.Notice, kind engine.NoticeKind) []engine.Notice {
	return slices.DeleteFunc(slices.Clone(notices), func(n engine.Notice) bool { return n.Kind != kind })
}

// notice returns the latest action's only notice of a kind.
func (e *event) notice(kind engine.NoticeKind) engine.Notice {
	e.t.Helper()
	found := ofKind(e.last.Notices, kind)
	if len(found) != 1 {
		e.t.Fatalf("want one %s notice, got %+v", kind, e.last.Notices)
	}
	return found[0]
}

func (e *event) wantTold(kind engine.NoticeKind, times int) {
	e.t.Helper()
	equal(e.t, string(kind)+" notices", len(ofKind(e.told, kind)), times)
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: got %+v, want %+v", what, got, want)
	}
}

func persons(entrants []engine.Entrant) []engine.PersonID {
	var people []engine.PersonID
	for _, e := range entrants {
		people = append(people, e.Person)
	}
	return people
}

func inPairs(people []engine.PersonID) [][2]engine.PersonID {
	var pairs [][2]engine.PersonID
	for i := 0; i+1 < len(people); i += 2 {
		pairs = append(pairs, [2]engine.PersonID{people[i], people[i+1]})
	}
	return pairs
}
