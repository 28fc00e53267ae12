package cup

import (
	"math/rand/v2"
	"slices"

	"tablecall/engine/rules"
)

// pool is what is left to draw of a round that has no fixed tableau.
type pool struct {
	// players are in list order.
	players []rules.Number
	// gaps are the withdrawn players and empty slots that some of them must meet.
	gaps []seat
	// begun is set if the round has games already.
	begun bool
}

// undrawn returns an empty pool while the round before has yet to send someone.
func (b *bracket) undrawn(r *round) pool {
	var p pool
	for i := range r.ties {
		t := &r.ties[i]
		p.begun = p.begun || len(t.games) > 0
		if len(t.games) > 0 || t.settled {
			continue
		}
		for _, s := range t.seats {
			switch {
			case s.pending:
				return pool{}
			case b.present(s.player):
				p.players = append(p.players, s.player)
			default:
				p.gaps = append(p.gaps, s)
			}
		}
	}
	slices.Sort(p.players)
	return p
}

// needsHat reports whether the round waits for staff. The last two of a round
// that has been drawn, after a correction say, leave nothing to draw.
func (b *bracket) needsHat(r *round) bool {
	if b.Options.Mode != rules.DrawHand {
		return false
	}
	p := b.undrawn(r)
	return len(p.players) > 2 || len(p.players) == 2 && !p.begun
}

// drawRound pairs what is left of a round, once all its players are known.
func (b *bracket) drawRound(r *round, lot *rand.Rand) []rules.Pairing {
	p := b.undrawn(r)
	if len(p.players) == 0 {
		return nil
	}
	why := rules.ReasonLot
	if b.Options.Mode == rules.DrawHand {
		why = rules.ReasonHat
	}
	var balls []ball
	for _, n := range p.players {
		skips := b.Players[n-1].Skips
		balls = append(balls, ball{
			seat: seat{player: n}, last: b.colours[n].last, twice: b.colours[n].twice(),
			prequalified: skips > 0, entering: skips > 0 && skips == r.number-1,
		})
	}
	for _, s := range p.gaps {
		balls = append(balls, ball{seat: s, gap: true})
	}
	var pairings []rules.Pairing
	places := b.freePlaces(r)
	for _, pair := range drawPairs(balls, lot) {
		g := b.pair([2]seat{pair[0].seat, pair[1].seat}, r.number, why, lot)
		g.Tie = places[len(pairings)]
		pairings = append(pairings, g)
	}
	return pairings
}

// freePlaces returns the tie numbers that no game of the round has, rising.
func (b *bracket) freePlaces(r *round) []int {
	taken := map[int]bool{}
	for i := range r.ties {
		if t := &r.ties[i]; len(t.games) > 0 {
			taken[b.game(t.games[0]).Tie] = true
		}
	}
	var places []int
	for place := 1; place <= len(r.ties); place++ {
		if !taken[place] {
			places = append(places, place)
		}
	}
	return places
}
