package cup

import (
	"cmp"

	"tablecall/engine/rules"
)

// colour is signed, so that a sum of colours is a balance.
type colour int8

const (
	white colour = 1
	black colour = -1
)

// history is the colours that a player had in the first games of their ties.
type history struct {
	balance      int8
	last, before colour
}

func (h history) with(c colour) history {
	return history{balance: h.balance + int8(c), last: c, before: h.last}
}

// twice returns the colour of both the last two games, or 0.
func (h history) twice() colour {
	if h.last == h.before {
		return h.last
	}
	return 0
}

// whiteClaim is positive if a should have White against b, negative if b
// should, and 0 if the lot decides: no third in a row, then balance, then alternation.
func whiteClaim(a, b history) int {
	return cmp.Or(
		cmp.Compare(b.twice(), a.twice()),
		cmp.Compare(b.balance, a.balance),
		cmp.Compare(b.last, a.last),
	)
}

// thirdColour returns who would have the same colour for the third time running.
func (b *bracket) thirdColour(asWhite, asBlack rules.Number) []rules.Number {
	var players []rules.Number
	if b.colours[asWhite].twice() == white {
		players = append(players, asWhite)
	}
	if b.colours[asBlack].twice() == black {
		players = append(players, asBlack)
	}
	return players
}

// countColours adds the first game of a tie to its players' histories.
func (b *bracket) countColours(g *rules.Game) {
	if g.Unplayed || g.B == rules.Nobody || b.Options.NoColours {
		return
	}
	b.colours[g.A] = b.colours[g.A].with(white)
	b.colours[g.B] = b.colours[g.B].with(black)
}
