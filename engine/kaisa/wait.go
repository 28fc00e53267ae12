package kaisa

import (
	"cmp"
	"math"
	"slices"

	"tablecall/engine/rules"
)

const mostGamesWaitedFor = 5

// Wait names the undecided games that hold up a player's next game.
func (Format) Wait(p rules.Position, n rules.Number) rules.Wait {
	l := openLedger(p, nil)
	defer l.close()
	if !l.lists(n) {
		return rules.Wait{Code: rules.WaitResults}
	}
	c, games := circle{l, 0}, l.records[n].games
	wait := rules.Wait{Code: rules.WaitResults, Round: int(games) + 1}
	if l.split() {
		c.hall = p.Players[n-1].Hall
	}
	switch {
	case c.hall != 0 && (games+1 >= l.mergeRound || c.finished()):
		wait.Code, wait.Round, c.hall = rules.WaitMerge, int(l.mergeRound), 0
	case c.isCarry(int32(n)):
		wait.Code, wait.Round = rules.WaitCarry, int(c.level())+1
	}
	wait.Games = c.awaited(int32(n))
	if len(wait.Games) > 0 {
		for _, side := range l.games[wait.Games[0]-1].sides {
			if l.putsOut(side) {
				wait.AtRisk = append(wait.AtRisk, rules.Number(side.player))
			}
		}
	}
	return wait
}

func (c circle) finished() bool {
	return c.pair(func([]rules.Pairing) bool { return false })
}

// isCarry reports whether the player is behind, with nobody left to meet in a begun pool.
func (c circle) isCarry(player int32) bool {
	games, front := c.records[player].games, c.fronts[c.hall]
	if games >= c.level() {
		return false
	}
	if !front.isPool() || games < front.round-1 {
		return true
	}
	for other := int32(1); int(other) < len(c.records); other++ {
		if r := c.records[other]; other != player && r.games == games && r.damage < lives && c.has(other) {
			return false
		}
	}
	return true
}

// awaited returns the circle's open games, the most telling first. Seeking
// stops at the first player who may be out, in the earliest round still open.
func (c circle) awaited(player int32) []rules.GameID {
	type wanted struct {
		id            rules.GameID
		round, number int32
	}
	var open []wanted
	for i := range c.games {
		g := &c.games[i]
		if !g.open || !c.has(g.sides[0].player) && !c.has(g.sides[1].player) {
			continue
		}
		w := wanted{rules.GameID(i + 1), math.MaxInt32, math.MaxInt32}
		for _, side := range g.sides {
			if r := c.records[side.player]; side.player != player && r.damage+r.stake >= lives {
				w.round, w.number = min(w.round, r.games), min(w.number, side.player)
			}
		}
		open = append(open, w)
	}
	slices.SortFunc(open, func(a, b wanted) int {
		return cmp.Or(cmp.Compare(a.round, b.round), cmp.Compare(a.number, b.number), cmp.Compare(a.id, b.id))
	})
	var ids []rules.GameID
	for _, w := range open[:min(len(open), mostGamesWaitedFor)] {
		ids = append(ids, w.id)
	}
	return ids
}

// putsOut reports whether losing an open game would put that side out.
func (l *ledger) putsOut(s side) bool {
	return l.records[s.player].damage+l.suddenDeath.cost(s.nth) >= lives
}
