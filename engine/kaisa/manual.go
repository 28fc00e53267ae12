package kaisa

import (
	"math/rand/v2"
	"slices"

	"tablecall/engine/rules"
)

// ByHand makes a-b the next game that both can play. It replaces their unstarted
// games from that round on, and is refused only if one of them is not in.
func (f Format) ByHand(p rules.Position, a, b rules.Number) (rules.Manual, error) {
	l := openLedger(p, nil)
	defer l.close()
	for _, n := range []rules.Number{a, b} {
		if a == b || !l.lists(n) || l.isOut(int32(n)) {
			return rules.Manual{}, &rules.Problem{Code: rules.ProblemTieStarted}
		}
	}
	var m rules.Manual
	replaced := l.inTheWay(p, int32(a), int32(b))
	for i := range replaced {
		if replaced[i] {
			m.Replaces = append(m.Replaces, rules.GameID(i+1))
		}
	}
	after := openLedger(p, replaced)
	defer after.close()
	m.Pairing = after.manualPairing(a, b, l.split())

	breach := func(code rules.BreachCode, players ...rules.Number) {
		m.Breaches = append(m.Breaches, rules.Breach{Code: code, Players: players})
	}
	if m.Pairing.Stage == rules.StageFinal {
		return m, nil
	}
	if after.met(int32(a), int32(b)) {
		breach(rules.BreachRematch, a, b)
	}
	if ahead := l.ahead(after, &m.Pairing); len(ahead) > 0 {
		breach(rules.BreachAhead, ahead...)
	}
	if !f.wouldPair(p, &m) {
		breach(rules.BreachListOrder, a, b)
	}
	if l.split() && p.Players[a-1].Hall != p.Players[b-1].Hall {
		breach(rules.BreachHalls, a, b)
	}
	return m, nil
}

// inTheWay marks the unstarted games of a and b, but for those which one of
// them needs to draw level with the other.
func (l *ledger) inTheWay(p rules.Position, a, b int32) []bool {
	movable := l.movable(p, func(g *rules.Game) bool { return !g.Started })
	played := int32(0)
	for i := range p.Games {
		for _, side := range l.games[i].sides {
			if !movable[i] && (side.player == a || side.player == b) {
				played = max(played, side.nth)
			}
		}
	}
	for i := range p.Games {
		movable[i] = movable[i] && slices.ContainsFunc(l.games[i].sides[:], func(s side) bool {
			return (s.player == a || s.player == b) && s.nth > played
		})
	}
	return movable
}

func (l *ledger) manualPairing(a, b rules.Number, split bool) rules.Pairing {
	p := rules.Pairing{A: a, B: b, Reasons: []rules.Reason{{Code: rules.ReasonManual}}}
	key := l.keyOf(&p)
	p.Round = int(key.round)
	switch {
	case len(l.list)-len(l.out()) == 2:
		p.Stage, p.Reasons = rules.StageFinal, append(p.Reasons, l.finalReason(&p))
		return p
	case !key.isPool():
		p.Stage = rules.StageOpener
	}
	if hall := l.hallOf(a); split && hall == l.hallOf(b) {
		p.Hall = hall
	}
	return p
}

// ahead returns who of a manual pairing gets more than one game ahead. The
// others keep their counts in l, as those who lose a game are paired again.
func (l *ledger) ahead(after *ledger, p *rules.Pairing) []rules.Number {
	fewest := after.keyOf(p).low
	for player := int32(1); int(player) < len(l.records); player++ {
		if !p.Has(rules.Number(player)) && !l.isOut(player) && (circle{l, p.Hall}).has(player) {
			fewest = min(fewest, l.records[player].games)
		}
	}
	return slices.DeleteFunc([]rules.Number{p.A, p.B}, func(n rules.Number) bool {
		return after.records[n].games+1 <= fewest+1
	})
}

// wouldPair reports whether the rules have paired the manual game, or are about to.
func (f Format) wouldPair(p rules.Position, m *rules.Manual) bool {
	want := matchOf(&m.Pairing)
	for _, id := range m.Replaces {
		if g := &p.Games[id-1]; !g.Pinned && matchOf(&g.Pairing) == want {
			return true
		}
	}
	return slices.ContainsFunc(f.Next(p, nil).Pairings, func(p rules.Pairing) bool { return matchOf(&p) == want })
}

// Admit puts a late entrant at the bottom of the list, and so in the last hall,
// until round 2 has started. A walkover does not start a round.
func (f Format) Admit(p rules.Position, _ *rand.Rand) (rules.Admission, error) {
	for i := range p.Games {
		if g := &p.Games[i]; !g.Void && g.Round >= 2 && g.Started && !g.Unplayed {
			return rules.Admission{}, &rules.Problem{Code: rules.ProblemTooLate}
		}
	}
	var admission rules.Admission
	if len(p.Players) > 0 {
		admission.Player.Hall = p.Players[len(p.Players)-1].Hall
	}
	p.Players = append(slices.Clip(p.Players), admission.Player)
	admission.Replaces = slices.DeleteFunc(f.Stale(p), func(id rules.GameID) bool { return p.Games[id-1].Started })
	return admission, nil
}
