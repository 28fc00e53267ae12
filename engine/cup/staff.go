package cup

import (
	"math/rand/v2"
	"slices"

	"tablecall/engine/rules"
)

// ByHand implements [rules.Format]. The first player has White. In a fixed
// tableau the game takes that player's tie, and the two left over get the other.
func (Format) ByHand(p rules.Position, first, second rules.Number) (rules.Manual, error) {
	b := read(p)
	if first == second || !b.stillIn(first) || !b.stillIn(second) || b.at[first] == nil || b.at[second] == nil {
		return rules.Manual{}, &rules.Problem{Code: rules.ProblemTieStarted}
	}
	t, other := b.at[first], b.at[second]
	if t.round != other.round {
		return rules.Manual{}, &rules.Problem{Code: rules.ProblemDifferentRounds, Have: t.round, Want: other.round}
	}
	m := rules.Manual{Pairing: rules.Pairing{
		A: first, B: second, Round: t.round, Tie: b.placeFor(t, other),
		Reasons: []rules.Reason{{Code: rules.ReasonManual}},
	}}
	if t == other && len(t.games) > 0 {
		b.swapColours(&m, t)
		return m, nil
	}
	if b.begun(t) || b.begun(other) {
		return rules.Manual{}, &rules.Problem{Code: rules.ProblemTieStarted}
	}
	m.Replaces = slices.Sorted(slices.Values(slices.Concat(t.games, other.games)))
	both := []rules.Number{first, second}
	if len(m.Replaces) > 0 || b.fixed && t != other {
		m.Breaches = append(m.Breaches, rules.Breach{Code: rules.BreachDraw, Players: both})
	}
	x, y := p.Players[first-1].Skips, p.Players[second-1].Skips
	if x > 0 && y > 0 && max(x, y) == t.round-1 {
		m.Breaches = append(m.Breaches, rules.Breach{Code: rules.BreachPrequalified, Players: both})
	}
	b.checkColours(&m)
	return m, nil
}

// begun reports whether a tie can no longer be taken back.
func (b *bracket) begun(t *tie) bool {
	return slices.ContainsFunc(t.games, func(id rules.GameID) bool { return b.game(id).Started || !b.game(id).Open() })
}

// placeFor returns the tie number of a game between players of two ties.
func (b *bracket) placeFor(t, other *tie) int {
	switch {
	case b.fixed:
		return t.place
	case len(t.games) > 0:
		return b.game(t.games[0]).Tie
	case len(other.games) > 0:
		return b.game(other.games[0]).Tie
	default:
		return b.freePlaces(&b.rounds[t.round-1])[0]
	}
}

// swapColours makes m the current game of the tie that its two players already have.
func (b *bracket) swapColours(m *rules.Manual, t *tie) {
	played := t.games
	if b.game(t.latest()).Open() {
		m.Replaces, played = []rules.GameID{t.latest()}, played[:len(played)-1]
	}
	if len(played) == 0 {
		b.checkColours(m)
		return
	}
	before := b.game(played[len(played)-1])
	m.Pairing.Replay = before.Replay + 1
	if before.A == m.Pairing.A && !b.Options.NoColours {
		m.Breaches = []rules.Breach{{Code: rules.BreachColours, Players: []rules.Number{m.Pairing.A, m.Pairing.B}}}
	}
}

func (b *bracket) checkColours(m *rules.Manual) {
	g := &m.Pairing
	if third := b.thirdColour(g.A, g.B); len(third) > 0 {
		g.Reasons = append(g.Reasons, rules.Reason{Code: rules.ReasonThirdColour, Players: third})
		m.Breaches = append(m.Breaches, rules.Breach{Code: rules.BreachThirdColour, Players: third})
	}
	if whiteClaim(b.colours[g.A], b.colours[g.B]) < 0 {
		m.Breaches = append(m.Breaches, rules.Breach{Code: rules.BreachColours, Players: []rules.Number{g.A, g.B}})
	}
}

// Admit implements [rules.Format]. The latecomer meets someone who had a bye,
// chosen by lot, and if possible someone whose next game is not yet paired.
func (Format) Admit(p rules.Position, lot *rand.Rand) (rules.Admission, error) {
	b := read(p)
	var unpaired, paired []rules.Number
	for i, player := range p.Players {
		n := rules.Number(i + 1)
		switch t := b.at[n]; {
		case !player.Bye || player.Skips > 0 || t == nil || t.round != 2 || b.begun(t):
		case len(t.games) == 0:
			unpaired = append(unpaired, n)
		default:
			paired = append(paired, n)
		}
	}
	holders := unpaired
	if len(holders) == 0 {
		holders = paired
	}
	if len(holders) == 0 {
		return rules.Admission{}, &rules.Problem{Code: rules.ProblemNoFreeSlot}
	}
	n := holders[lot.IntN(len(holders))]
	holder := p.Players[n-1]
	holder.Bye = false
	admission := rules.Admission{Changed: map[rules.Number]rules.Player{n: holder}, Replaces: slices.Clone(b.at[n].games)}
	if holder.Slot > 0 {
		admission.Player.Slot = holder.Slot + 1
	}
	return admission, nil
}
