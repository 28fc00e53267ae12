package kaisa

import (
	"math"
	"slices"

	"tablecall/engine/rules"
)

// firstLookaheadRound keeps rounds 1 and 2 independent of results.
const firstLookaheadRound = 3

// looksAhead reports whether anything but the first candidate may be taken.
func (w *world) looksAhead(l *lineup, first *pairing) bool {
	in := w.stillIn()
	return w.lookahead != rules.LookaheadRound && l.round >= firstLookaheadRound && in <= endgameSize && in != 3 &&
		first.rematches == 0 && !slices.ContainsFunc(w.paired, w.isRematch) && w.endsLevel(l)
}

// isRematch reports whether the players of a paired game had met before it.
func (w *world) isRematch(g pair) bool {
	a, b := w.seats[g.a].player, w.seats[g.b].player
	own, _ := w.ledger.games[w.ledger.records[a].last].sidesOf(a)
	return w.ledger.metBy(own.previous, a, b)
}

// endsLevel reports whether everyone is within a game of the round after the
// step. That fails only while someone catches up, or is ahead by hand.
func (w *world) endsLevel(l *lineup) bool {
	if l.kind == stepOpener && len(l.seekers) > len(l.opponents) {
		return false
	}
	for i := range w.seats {
		games := w.seats[i].games + count(l.kind == stepOpener && slices.Contains(l.seekers, i))
		if games < l.round-1 || games > l.round {
			return false
		}
	}
	return true
}

// A choice keeps the first of the candidates with the least risk.
type choice struct {
	world *world
	round int32
	// start has the games already paired, but for their results.
	start endgame
	best  pairing
	least float32
}

func (w *world) newChoice(l *lineup) choice {
	e := endgame{players: uint8(len(w.seats)), fewest: w.lookahead == rules.LookaheadFewest}
	if w.suddenDeath > 0 {
		e.suddenDeath = uint8(min(max(int32(w.suddenDeath)-(l.round-1), 1), math.MaxInt8))
	}
	for a := range w.seats {
		if w.survives(a) {
			e.spare |= only(a)
		}
		if w.seats[a].games == l.round {
			e.ahead |= only(a)
		}
		for b := range a {
			if w.met(a, b) {
				e.met = e.met.with(a, b)
			}
		}
	}
	return choice{world: w, round: l.round, start: e, least: unbounded}
}

// consider weighs a candidate, and reports whether a later one could be better.
func (c *choice) consider(candidate pairing) bool {
	e := c.start
	for _, g := range candidate.games {
		e.met = e.met.with(g.a, g.b)
		e.ahead |= only(g.b)
		if c.world.seats[g.a].games+1 == c.round {
			e.ahead |= only(g.a)
		}
	}
	if risk := e.playOut(slices.Concat(c.world.paired, candidate.games), c.least); risk < c.least {
		c.best, c.least = candidate.clone(), risk
	}
	return c.least > 0
}
