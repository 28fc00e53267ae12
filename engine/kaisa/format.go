// Package kaisa pairs the Finnish kaisa search chart: a double elimination on
// one numbered list, on which each player seeks the next one they have not met.
// The rules as played are in docs/rules-kaisa.md.
//
// Nothing here replays an event. A ledger sums up the position, a world is one
// way in which its undecided games could end, and every world has one next
// step. A game is paired when it is in the step of every world.
package kaisa

import (
	"math/rand/v2"

	"tablecall/engine/rules"
)

// Format is the kaisa search chart.
type Format struct{}

var _ rules.Format = Format{}

// Traits says that a kaisa list can be cut among halls.
func (Format) Traits() rules.Traits { return rules.Traits{Halls: true} }

// Next returns the games that are certain and not yet paired. It draws no lots.
//
// A game can be certain before it is known whether it will be the final. It is
// then paired as an ordinary game or an opener.
func (Format) Next(p rules.Position, _ *rand.Rand) rules.Next {
	l := openLedger(p, nil)
	defer l.close()
	next := rules.Next{Out: l.out()}
	if next.Over = len(p.Players)-len(next.Out) <= 1; next.Over {
		return next
	}
	l.pairAll(func(batch []rules.Pairing) bool {
		if next.Pairings == nil {
			next.Pairings = batch
		} else {
			next.Pairings = append(next.Pairings, batch...)
		}
		return true
	})
	return next
}

// Followers returns nothing, because played games always stand.
func (Format) Followers(rules.Position, rules.GameID) []rules.GameID { return nil }
