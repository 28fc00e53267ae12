// Package cup pairs the chess clubs' knock-out cup, as docs/rules-cup.md describes it.
package cup

import (
	"math/rand/v2"
	"slices"

	"tablecall/engine/rules"
)

// Format is the knock-out cup.
type Format struct{}

var _ rules.Format = Format{}

// Traits implements [rules.Format].
func (Format) Traits() rules.Traits {
	return rules.Traits{Draws: true, Colours: true, Dates: true}
}

// Next implements [rules.Format].
func (Format) Next(p rules.Position, lot *rand.Rand) rules.Next {
	b := read(p)
	next := rules.Next{Out: b.out()}
	if len(p.Players)-len(next.Out) <= 1 {
		next.Over = true
		return next
	}
	// Replays go first: on a table, the pair is still sitting there.
	next.Pairings = b.replays()
	for i := range b.rounds {
		r := &b.rounds[i]
		switch {
		case b.fixed:
			next.Pairings = append(next.Pairings, b.openTies(r, lot)...)
		case b.needsHat(r):
			next.ByHand = &rules.HandRound{Round: r.number, Players: b.undrawn(r).players}
		default:
			next.Pairings = append(next.Pairings, b.drawRound(r, lot)...)
		}
	}
	return next
}

// Stale implements [rules.Format].
func (Format) Stale(p rules.Position) []rules.GameID {
	b := newBracket(p, true)
	right := make([]bool, len(p.Games)+1)
	for t := range b.ties() {
		if len(t.games) > 0 && !t.settled {
			right[t.latest()] = true
		}
	}
	var stale []rules.GameID
	for i := range p.Games {
		if g := &p.Games[i]; g.Open() && !g.Pinned && !right[i+1] {
			stale = append(stale, rules.GameID(i+1))
		}
	}
	return stale
}

// Followers implements [rules.Format]. They are the replays of the game, and
// the games on the way from its tie to the final.
func (Format) Followers(p rules.Position, id rules.GameID) []rules.GameID {
	for t := range read(p).ties() {
		i := slices.Index(t.games, id)
		if i < 0 {
			continue
		}
		followers := append([]rules.GameID(nil), t.games[i+1:]...)
		for later := t.feeds; later != nil; later = later.feeds {
			followers = append(followers, later.games...)
		}
		slices.Sort(followers)
		return followers
	}
	return nil
}

func (b *bracket) replays() []rules.Pairing {
	var pairings []rules.Pairing
	for t := range b.ties() {
		if t.settled || len(t.games) == 0 {
			continue
		}
		g := b.game(t.latest())
		if g.Outcome != rules.Drawn {
			continue
		}
		reason := rules.Reason{Code: rules.ReasonReplay}
		if !b.Options.NoColours {
			reason.Players = []rules.Number{g.B}
		}
		pairings = append(pairings, rules.Pairing{
			A: g.B, B: g.A, Round: g.Round, Tie: g.Tie, Replay: g.Replay + 1,
			Reasons: []rules.Reason{reason},
		})
	}
	return pairings
}

// openTies pairs the ties of a fixed tableau whose two sides are known.
func (b *bracket) openTies(r *round, lot *rand.Rand) []rules.Pairing {
	var pairings []rules.Pairing
	for i := range r.ties {
		t := &r.ties[i]
		if t.settled || len(t.games) > 0 || t.seats[0].pending || t.seats[1].pending {
			continue
		}
		g := b.pair(t.seats, r.number, rules.ReasonTableau, lot)
		g.Tie = t.place
		pairings = append(pairings, g)
	}
	return pairings
}

// pair makes the first game of a tie in which at least one side is present.
func (b *bracket) pair(seats [2]seat, round int, why rules.ReasonCode, lot *rand.Rand) rules.Pairing {
	if !b.present(seats[0].player) {
		slices.Reverse(seats[:])
	}
	x, y := seats[0].player, seats[1].player
	g := rules.Pairing{A: x, B: y, Round: round, Reasons: []rules.Reason{{Code: why}}}
	if y == rules.Nobody {
		// Naming the forfeited tie lets a correction of it find this walkover.
		forfeited := slices.DeleteFunc(b.feeders(seats[1]), func(n rules.Number) bool { return n == rules.Nobody })
		g.Reasons[0] = rules.Reason{Code: rules.ReasonEmptySlot, Players: forfeited}
	}
	// In round 1 the lot has already said who is named first.
	if !b.present(y) || b.Options.NoColours || round == 1 {
		return g
	}
	if claim := whiteClaim(b.colours[x], b.colours[y]); claim < 0 || claim == 0 && lot.IntN(2) == 0 {
		g.A, g.B = y, x
	}
	if third := b.thirdColour(g.A, g.B); len(third) > 0 {
		g.Reasons = append(g.Reasons, rules.Reason{Code: rules.ReasonThirdColour, Players: third})
	}
	return g
}
