package kaisa

import "tablecall/engine/rules"

// Stale takes the open games back, pairs again, and returns those that do not
// come up. Steps before the latest with a result are closed: their games stand
// unless a player is out. Once a step gains a new game, all later ones are stale.
func (Format) Stale(p rules.Position) []rules.GameID {
	doubted, lapsed := doubtedGames(p)
	waiting := map[match][]int{}
	for i := range p.Games {
		if doubted[i] && !lapsed[i] {
			m := matchOf(&p.Games[i].Pairing)
			waiting[m] = append(waiting[m], i)
		}
	}
	l := openLedger(p, doubted)
	defer l.close()
	changed := make([]stepKey, l.halls+1) // by circle: the step that gained a game
	hallChanged := false
	l.pairAll(func(batch []rules.Pairing) bool {
		circle, step := batch[0].Hall, l.keyOf(&batch[0])
		if changed[circle].round > 0 && changed[circle] != step || circle == 0 && hallChanged {
			return false
		}
		for i := range batch {
			if m := matchOf(&batch[i]); len(waiting[m]) > 0 {
				doubted[waiting[m][0]], waiting[m] = false, waiting[m][1:]
			} else {
				changed[circle], hallChanged = step, hallChanged || circle != 0
			}
		}
		return true
	})
	var stale []rules.GameID
	for i := range doubted {
		if doubted[i] {
			stale = append(stale, rules.GameID(i+1))
		}
	}
	return stale
}

// A match is what makes two pairings the same game.
type match struct {
	upper, lower rules.Number
	round, hall  int
}

func matchOf(p *rules.Pairing) match { return match{min(p.A, p.B), max(p.A, p.B), p.Round, p.Hall} }

// keyOf is the step of a game that is about to be entered.
func (l *ledger) keyOf(p *rules.Pairing) stepKey {
	a, b := l.records[p.A].games+1, l.records[p.B].games+1
	return stepKey{max(a, b), min(a, b)}
}

// doubtedGames marks the open games that are to be paired again, and those of
// them that have lapsed because a player is out.
func doubtedGames(p rules.Position) (doubted, lapsed []bool) {
	l := openLedger(p, nil)
	defer l.close()
	doubted, lapsed = l.movable(p, func(g *rules.Game) bool { return !g.Pinned }), make([]bool, len(p.Games))
	// Steps are told apart by the order of pairing, as catching up can go back a round.
	type laterGames struct {
		step    stepKey
		wave    int32
		several bool
	}
	standing := make([]laterGames, l.halls+1) // by circle
	for i := len(p.Games) - 1; i >= 0; i-- {
		g, circle := &l.games[i], l.circleOf(p.Games[i].Hall)
		later := &standing[circle]
		closed := later.several || later.step.round > 0 && (later.step != g.key() || later.wave != g.wave)
		if !doubted[i] && !g.given && g.key().round > 0 {
			*later = laterGames{g.key(), g.wave, closed}
		}
		if g.open && !p.Games[i].Pinned {
			merged := circle != 0 && standing[0].step.round > 0
			lapsed[i] = l.isOut(g.sides[0].player) || l.isOut(g.sides[1].player)
			doubted[i] = lapsed[i] || doubted[i] && !closed && !merged
		}
	}
	return doubted, lapsed
}

// movable marks the open games that may be taken back. A game stays if a later
// one of its players does, as that was paired on the strength of it.
func (l *ledger) movable(p rules.Position, may func(*rules.Game) bool) []bool {
	movable, stays := make([]bool, len(p.Games)), make([]bool, len(l.records))
	for i := len(p.Games) - 1; i >= 0; i-- {
		a, b := l.games[i].sides[0].player, l.games[i].sides[1].player
		if movable[i] = l.games[i].open && may(&p.Games[i]) && !stays[a] && !stays[b]; !movable[i] {
			stays[a], stays[b] = true, true
		}
	}
	return movable
}
