package cup_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tablecall/engine/cup"
	"tablecall/engine/rules"
)

var (
	format cup.Format
	modes  = []rules.DrawMode{rules.DrawFixed, rules.DrawFresh, rules.DrawHand}
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// field has n entrants, of whom the first are pre-qualified.
func field(n int, skips ...int) rules.Field {
	f := rules.Field{Entrants: make([]rules.Entrant, n)}
	for i, s := range skips {
		f.Entrants[i].Skips = s
	}
	return f
}

func problemOf(t testing.TB, err error) rules.Problem {
	t.Helper()
	var p *rules.Problem
	if !errors.As(err, &p) {
		t.Fatalf("got %v, want a problem", err)
	}
	return *p
}

// event drives the format as the engine does.
type event struct {
	rules.Position
	t    testing.TB
	lot  *rand.Rand
	draw rules.Draw
	next rules.Next
}

func mustStart(t testing.TB, f rules.Field, options rules.Options, seed int) *event {
	t.Helper()
	e := &event{t: t, lot: seeded(seed)}
	var err error
	if e.draw, err = format.Draw(f, options, e.lot); err != nil {
		t.Fatal(err)
	}
	e.Options, e.Players = options, slices.Clone(e.draw.Players)
	e.add(false, e.draw.Pairings...)
	e.advance()
	return e
}

func (e *event) add(pinned bool, pairings ...rules.Pairing) {
	for _, p := range pairings {
		e.Games = append(e.Games, rules.Game{Pairing: p, Pinned: pinned})
	}
}

func (e *event) game(id rules.GameID) *rules.Game { return &e.Games[id-1] }

func (e *event) void(ids []rules.GameID) {
	for _, id := range ids {
		e.game(id).Void = true
	}
}

func (e *event) absent(n rules.Number) bool { return n == rules.Nobody || e.Players[n-1].Withdrawn }

// advance records walkovers and pairs, until there is nothing more to pair.
func (e *event) advance() {
	e.t.Helper()
	for range 100 {
		for _, id := range e.open() {
			switch g := e.game(id); {
			case e.absent(g.A) && e.absent(g.B):
				g.Result = rules.Result{Outcome: rules.BothLost, Unplayed: true}
			case e.absent(g.A):
				g.Result = rules.Result{Outcome: rules.BWon, Unplayed: true}
			case e.absent(g.B):
				g.Result = rules.Result{Outcome: rules.AWon, Unplayed: true}
			}
		}
		if e.next = format.Next(e.Position, e.lot); len(e.next.Pairings) == 0 {
			return
		}
		e.add(false, e.next.Pairings...)
	}
	e.t.Fatalf("pairing never stops: %+v", e.next.Pairings)
}

func (e *event) open() []rules.GameID {
	var ids []rules.GameID
	for i := range e.Games {
		if e.Games[i].Open() {
			ids = append(ids, rules.GameID(i+1))
		}
	}
	return ids
}

func (e *event) record(id rules.GameID, o rules.Outcome) {
	g := e.game(id)
	g.Result, g.Started = rules.Result{Outcome: o, Unplayed: o == rules.BothLost}, true
}

func (e *event) decide(id rules.GameID, o rules.Outcome) {
	e.record(id, o)
	e.advance()
}

// correct changes a result, and lets the games that followed from it stand or not.
func (e *event) correct(id rules.GameID, o rules.Outcome, stand bool) {
	for _, f := range format.Followers(e.Position, id) {
		e.game(f).Pinned, e.game(f).Void = stand, !stand
	}
	e.record(id, o)
	e.void(format.Stale(e.Position))
	e.advance()
}

func (e *event) byHand(a, b rules.Number) (rules.Manual, error) {
	m, err := format.ByHand(e.Position, a, b)
	if err == nil {
		e.void(m.Replaces)
		e.add(true, m.Pairing)
		e.advance()
	}
	return m, err
}

func (e *event) admit() (rules.Admission, error) {
	a, err := format.Admit(e.Position, e.lot)
	if err == nil {
		e.void(a.Replaces)
		for n, p := range a.Changed {
			e.Players[n-1] = p
		}
		e.Players = append(e.Players, a.Player)
		e.advance()
	}
	return a, err
}

// hat enters the round that is asked for, pairing the players two by two.
func (e *event) hat(players ...rules.Number) {
	for i := 0; i+1 < len(players); i += 2 {
		e.add(true, rules.Pairing{A: players[i], B: players[i+1], Round: e.next.ByHand.Round, Tie: i/2 + 1})
	}
	e.advance()
}

// step enters a round or a result, at random.
func (e *event) step(outcomes ...rules.Outcome) {
	e.t.Helper()
	switch open := e.open(); {
	case e.next.ByHand != nil:
		players := e.next.ByHand.Players
		e.lot.Shuffle(len(players), func(i, j int) { players[i], players[j] = players[j], players[i] })
		e.hat(players...)
	case len(open) > 0:
		e.decide(open[e.lot.IntN(len(open))], outcomes[e.lot.IntN(len(outcomes))])
	default:
		e.t.Fatalf("the cup is stalled:\n%s", e)
	}
}

func (e *event) finish() {
	e.t.Helper()
	for !e.next.Over {
		e.step(rules.AWon, rules.BWon)
	}
}

// round returns the games of a round that are not void.
func (e *event) round(r int) []rules.Game {
	return slices.DeleteFunc(slices.Clone(e.Games), func(g rules.Game) bool { return g.Void || g.Round != r })
}

func (e *event) in(n rules.Number) bool { return !slices.Contains(e.next.Out, n) }

func hasReason(g rules.Pairing, code rules.ReasonCode) bool {
	return slices.ContainsFunc(g.Reasons, func(r rules.Reason) bool { return r.Code == code })
}

// String lists the position, for a failure's message.
func (e *event) String() string {
	lines := []string{fmt.Sprintf("%s, out %v", e.Options.Mode, e.next.Out)}
	for i, p := range e.Players {
		if p.Bye || p.Skips > 0 || p.Withdrawn {
			lines = append(lines, fmt.Sprintf("player %d: bye %v, skips %d, withdrawn %v", i+1, p.Bye, p.Skips, p.Withdrawn))
		}
	}
	for i, g := range e.Games {
		lines = append(lines, fmt.Sprintf("game %d: round %d, tie %d, %d-%d %q, pinned %v, void %v",
			i+1, g.Round, g.Tie, g.A, g.B, g.Outcome, g.Pinned, g.Void))
	}
	return strings.Join(lines, "\n")
}
