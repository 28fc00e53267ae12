package engine

import (
	"errors"
	"math/rand/v2"
	"time"

	"tablecall/engine/rules"
)

// Action is something that a player, staff or the clock asks of an event.
type Action interface {
	decide(d *decision) error
}

// Change is what an action led to.
type Change struct {
	Facts   []Fact
	Notices []Notice
	// Warnings come from a draw, and are for whoever asked for it.
	Warnings []rules.Problem
}

// Has reports whether the change includes a fact of this kind.
func (c *Change) Has(kind FactKind) bool {
	for i := range c.Facts {
		if c.Facts[i].Kind == kind {
			return true
		}
	}
	return false
}

// Decide returns the state that an action leads to, and leaves s as it is.
// Reminders by date follow the calendar of now's location. Every error is a [*Refusal].
func Decide(s *State, a Action, now time.Time) (*State, Change, error) {
	next := s.Clone()
	change, err := next.Advance(a, now)
	if err != nil {
		return s, Change{}, err
	}
	return next, change, nil
}

// Advance is [Decide] in place, for simulations that need no earlier states.
// After an error s must be thrown away.
func (s *State) Advance(a Action, now time.Time) (Change, error) {
	d := &decision{State: s, now: instant(now), zone: now.Location()}
	s.UpdatedAt = d.now
	if err := a.decide(d); err != nil {
		return Change{}, err
	}
	d.settle()
	return d.change, nil
}

// decision is one action under way. Each fact is applied as it is recorded.
type decision struct {
	*State
	now    time.Time
	zone   *time.Location
	change Change

	// chartChanged is set when the pairing rules must be asked again.
	chartChanged bool
	// mayForfeit is set when an open game may have an empty slot or a withdrawn player.
	mayForfeit bool
	// repairing is set when games were taken back, so that new ones are queued by round.
	repairing bool
	// voided holds the games that this action took back.
	voided []rules.GameID
	// successor is a game whose players keep its table for their next game together.
	successor *Game
}

func (d *decision) record(f Fact) {
	d.change.Facts = append(d.change.Facts, f)
	d.apply(&d.change.Facts[len(d.change.Facts)-1])
	switch f.Kind {
	case FactDecided:
		d.chartChanged = true
	case FactPaired:
		d.chartChanged = true
		d.mayForfeit = d.mayForfeit || d.absent(f.Pairing.A) || d.absent(f.Pairing.B)
	case FactDrawn, FactStarted, FactEdited, FactAdmitted, FactWithdrew, FactReinstated,
		FactCorrected, FactUndecided, FactVoided, FactPinned:
		d.chartChanged, d.mayForfeit = true, true
	}
}

func (d *decision) notify(n Notice) { d.change.Notices = append(d.change.Notices, n) }

// lot depends only on the stored seed and the chart, so that a preview and the
// action that confirms it draw alike.
func (s *State) lot() *rand.Rand {
	return rand.New(rand.NewPCG(s.seed, uint64(s.Draws)<<32|uint64(len(s.plays))))
}

// problem turns a format's refusal into the engine's.
func problem(err error, people []PersonID) error {
	var p *rules.Problem
	if errors.As(err, &p) {
		return &Refusal{Code: FormatProblem, Problem: p, People: people}
	}
	return err
}

// Batch is several actions that succeed or fail together.
type Batch []Action

func (b Batch) decide(d *decision) error {
	for _, a := range b {
		if err := a.decide(d); err != nil {
			return err
		}
	}
	return nil
}

// require refuses unless the event's status is from first to last.
func (s *State) require(first, last Status) error {
	switch {
	case s.Status >= first && s.Status <= last:
		return nil
	case s.Status == Cancelled:
		return refuse(IsCancelled)
	case s.Status == Finished:
		return refuse(IsFinished)
	case s.Status < first && first == Drawn:
		return refuse(NotDrawn)
	case s.Status < first:
		return refuse(NotStarted)
	case s.Status == Running:
		return refuse(AlreadyStarted)
	default:
		return refuse(FixedByDraw)
	}
}
