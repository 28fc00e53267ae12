package simulate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

const (
	// MeanGame is how long a simulated game lasts on average, unless [Event.Mean] says otherwise.
	MeanGame = 45 * time.Minute
	// sigma is the standard deviation of the logarithm of a game's length.
	sigma = 0.3
)

// An Event plays every game that the engine calls, on a clock of its own.
type Event struct {
	State *engine.State
	Now   time.Time
	// Mean gives the mean length of a game on a table; nil means MeanGame.
	Mean func(engine.TableID) time.Duration
	// Slowest is the longest real time that the engine has taken over one action.
	Slowest time.Duration

	lot *rand.Rand
	// running is sorted by end, the soonest last.
	running []runningGame
}

type runningGame struct {
	id          rules.GameID
	called, end time.Time
}

// NewEvent creates an event and signs up that many players. Equal arguments give equal events.
func NewEvent(settings engine.Settings, players, tables int, lot *rand.Rand, now time.Time) (*Event, error) {
	e := &Event{State: &engine.State{}, Now: now, lot: lot}
	if err := e.Do(engine.Create{Settings: settings, Tables: tables, Seed: lot.Uint64()}); err != nil {
		return nil, err
	}
	for person := range engine.PersonID(players) {
		if err := e.Do(engine.Enter{Person: person + 1, ByStaff: true}); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// Do gives the engine an action now, and starts the games that it calls.
func (e *Event) Do(action engine.Action) error {
	began := time.Now()
	change, err := e.State.Advance(action, e.Now)
	if err != nil {
		return fmt.Errorf("the engine refused %T: %w", action, err)
	}
	e.Slowest = max(e.Slowest, time.Since(began))
	for i := range change.Facts {
		if f := &change.Facts[i]; f.Kind == engine.FactCalled {
			e.start(f.Game, f.Table)
		}
	}
	return nil
}

func (e *Event) start(id rules.GameID, table engine.TableID) {
	mean := MeanGame
	if e.Mean != nil {
		mean = e.Mean(table)
	}
	length := time.Duration(float64(mean) * math.Exp(sigma*e.lot.NormFloat64()-sigma*sigma/2))
	g, _ := e.State.Game(id)
	game := runningGame{id, g.CalledAt, e.Now.Add(length)}
	at, _ := slices.BinarySearchFunc(e.running, game.end, func(g runningGame, end time.Time) int { return end.Compare(g.end) })
	e.running = slices.Insert(e.running, at, game)
}

// PlayUntil enters the results of the games that end by then, one at a time, and moves the clock there.
func (e *Event) PlayUntil(until time.Time) error {
	for len(e.running) > 0 && !e.running[len(e.running)-1].end.After(until) {
		if err := e.endGame(); err != nil {
			return err
		}
	}
	e.Now = until
	return nil
}

// PlayOut plays to the end, and leaves the clock there.
func (e *Event) PlayOut() error {
	for len(e.running) > 0 {
		if err := e.endGame(); err != nil {
			return err
		}
	}
	if e.State.Status != engine.Finished {
		return fmt.Errorf("the event stalled with %d games open and none on a table", len(e.State.OpenGames()))
	}
	return nil
}

func (e *Event) endGame() error {
	last := len(e.running) - 1
	next := e.running[last]
	e.running = e.running[:last]
	if g, _ := e.State.Game(next.id); g.Phase != engine.Called || !g.CalledAt.Equal(next.called) {
		return nil // Staff took it off its table.
	}
	e.Now = next.end
	outcome := [...]rules.Outcome{rules.AWon, rules.BWon}[e.lot.IntN(2)]
	return e.Do(engine.Record{Game: next.id, Result: rules.Result{Outcome: outcome}})
}
