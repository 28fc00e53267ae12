package kaisa

import (
	"cmp"
	"slices"

	"tablecall/engine/rules"
)

// Standings places the winner, then the other finalist, then the rest by wins
// and by points scored. If both finalists forfeit, they share second place.
func (Format) Standings(p rules.Position) []rules.Standing {
	l := openLedger(p, nil)
	defer l.close()
	standings := make([]rules.Standing, len(p.Players))
	var last *rules.Game
	for i := range p.Games {
		if l.games[i].key().round > 0 {
			last = &p.Games[i]
			tally(standings, last)
		}
	}
	in := 0
	for i := range standings {
		if standings[i].Out = l.isOut(int32(i + 1)); !standings[i].Out {
			standings[i].Lives = l.livesLeft(int32(i + 1))
			in++
		}
	}
	if in > 1 || last == nil || !wasFinal(last, standings, in) {
		last = &rules.Game{}
	}
	place(standings, &last.Pairing)
	if in == 0 && last.A != rules.Nobody {
		standings[last.A-1].Place, standings[last.B-1].Place = 2, 2
	}
	return standings
}

func tally(standings []rules.Standing, g *rules.Game) {
	for _, n := range [2]rules.Number{g.A, g.B} {
		s := &standings[n-1]
		s.Round = max(s.Round, g.Round)
		s.Wins += int(count(g.Winner() == n))
		s.Losses += int(count(g.LostBy(n)))
	}
	if g.Score != nil {
		standings[g.A-1].Points += g.Score.A
		standings[g.B-1].Points += g.Score.B
	}
}

// wasFinal reports whether the last game of a finished event was its final. It
// may have been paired before that was known, and withdrawals can leave none.
func wasFinal(last *rules.Game, standings []rules.Standing, in int) bool {
	if winner := last.Winner(); winner != rules.Nobody && !standings[winner-1].Out {
		return true
	}
	return last.Stage == rules.StageFinal && (in == 0 || !standings[last.A-1].Out || !standings[last.B-1].Out)
}

func place(standings []rules.Standing, final *rules.Pairing) {
	compare := func(i, j int) int {
		a, b := &standings[i], &standings[j]
		return cmp.Or(
			cmp.Compare(count(a.Out), count(b.Out)),
			cmp.Compare(count(final.Has(rules.Number(j+1))), count(final.Has(rules.Number(i+1)))),
			cmp.Compare(b.Wins, a.Wins),
			cmp.Compare(b.Points, a.Points),
		)
	}
	order := make([]int, len(standings))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, compare)
	for rank, i := range order {
		standings[i].Place = rank + 1
		if rank > 0 && compare(order[rank-1], i) == 0 {
			standings[i].Place = standings[order[rank-1]].Place
		}
	}
}
