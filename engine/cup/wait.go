package cup

import (
	"cmp"
	"slices"

	"tablecall/engine/rules"
)

// maxWaitGames is the limit that [rules.Wait] sets.
const maxWaitGames = 5

// Wait implements [rules.Format].
func (Format) Wait(p rules.Position, n rules.Number) rules.Wait {
	b := read(p)
	if !b.listed(n) || b.at[n] == nil {
		return rules.Wait{Code: rules.WaitResults}
	}
	t := b.at[n]
	w := rules.Wait{Code: rules.WaitResults, Round: t.round}
	if b.fixed {
		w.Games = b.openBelow([]*tie{t})
	} else {
		for i := range b.rounds[:t.round] {
			if b.needsHat(&b.rounds[i]) {
				return rules.Wait{Code: rules.WaitHat, Round: i + 1}
			}
		}
		w.Code, w.Games = rules.WaitRound, b.openBelow(b.rounds[t.round-1].undrawnTies())
	}
	// A game of a later round says more about who comes next.
	slices.SortFunc(w.Games, func(x, y rules.GameID) int {
		return cmp.Or(cmp.Compare(b.game(y).Round, b.game(x).Round), cmp.Compare(x, y))
	})
	w.Games = w.Games[:min(len(w.Games), maxWaitGames)]
	if len(w.Games) > 0 {
		g := b.game(w.Games[0])
		w.AtRisk = []rules.Number{g.A, g.B}
	}
	return w
}

func (r *round) undrawnTies() []*tie {
	var ties []*tie
	for i := range r.ties {
		if len(r.ties[i].games) == 0 {
			ties = append(ties, &r.ties[i])
		}
	}
	return ties
}

// openBelow returns the open games that the ties wait for.
func (b *bracket) openBelow(queue []*tie) []rules.GameID {
	var open []rules.GameID
	for ; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		if len(t.games) > 0 && b.game(t.latest()).Open() {
			open = append(open, t.latest())
		}
		for _, s := range t.seats {
			if s.pending {
				queue = append(queue, s.from)
			}
		}
	}
	return open
}
