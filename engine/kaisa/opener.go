package kaisa

import "slices"

// With several carries the choices multiply. These limits are beyond what a
// merge of real halls needs, and keep a wrecked position from taking minutes.
const (
	mostOpenersForeseen = 6
	mostOpenersCompared = 2000
)

// An outlook is the worst that the results of openers can do to the pool after them.
type outlook struct {
	rematches int
	skips     bool
	// forced is one of the rematches.
	forced pair
}

// chooseOpeners finds the carries their opponents. If opponents are too few,
// the carries lowest on the list are left for the next step.
func (w *world) chooseOpeners(l *lineup) pairing {
	if len(l.seekers) == 0 || len(l.opponents) == 0 {
		return pairing{carry: noSeat}
	}
	s := openerSearch{world: w, lineup: l, taken: make([]bool, len(l.opponents))}
	s.wantsAll = w.looksAhead(l, &pairing{})
	for s.rematches = 0; len(s.candidates) == 0; s.rematches++ {
		s.seek(s.rematches)
	}
	slices.SortStableFunc(s.candidates, func(a, b pairing) int { return int(count(a.skips) - count(b.skips)) })
	first := s.candidates[0]
	if len(s.candidates) == 1 || !w.looksAhead(l, &first) {
		return first
	}
	choice := w.newChoice(l)
	for _, candidate := range s.candidates {
		if !choice.consider(candidate) {
			break
		}
	}
	return choice.best
}

// An openerSearch collects, in list order, the openers that force the fewest
// rematches in the pool after them.
type openerSearch struct {
	world     *world
	lineup    *lineup
	wantsAll  bool
	taken     []bool
	games     []pair
	rematches int

	candidates []pairing
	fewest     int
	compared   int
}

// seek lets the next carry seek, with so many rematches to spare. It returns
// false when the search is over.
func (s *openerSearch) seek(spare int) bool {
	carries, opponents := s.lineup.seekers, s.lineup.opponents
	if len(s.games) == min(len(carries), len(opponents)) {
		return s.compare()
	}
	carry := carries[len(s.games)]
	for i, opponent := range opponents {
		if s.taken[i] {
			continue
		}
		cost := int(count(s.world.met(carry, opponent)))
		if cost > spare {
			continue
		}
		s.taken[i], s.games = true, append(s.games, pair{carry, opponent})
		if !s.seek(spare - cost) {
			return false
		}
		s.taken[i], s.games = false, s.games[:len(s.games)-1]
	}
	return true
}

func (s *openerSearch) compare() bool {
	o := s.world.outlook(s.lineup, s.games)
	if len(s.candidates) == 0 || o.rematches < s.fewest {
		s.candidates, s.fewest = s.candidates[:0], o.rematches
	}
	if o.rematches == s.fewest {
		s.candidates = append(s.candidates, pairing{slices.Clone(s.games), noSeat, s.rematches, o.skips})
	}
	s.compared++
	flawless := o.rematches == 0 && !o.skips
	return (s.wantsAll || !flawless) && s.compared < mostOpenersCompared
}

// outlook tries every result of the openers on the pool that follows them. No
// pool follows while someone is still behind.
func (w *world) outlook(l *lineup, openers []pair) outlook {
	var worst outlook
	behind := len(openers) < len(l.seekers) || w.seats[l.seekers[0]].games < l.round-2
	if openers = slices.Concat(w.paired, openers); behind || len(openers) > mostOpenersForeseen {
		return worst
	}
	games := make([]int32, len(w.seats))
	for i := range w.seats {
		games[i] = w.seats[i].games
	}
	for _, g := range openers[len(w.paired):] {
		games[g.a]++
		games[g.b]++
	}
	pool, out := make([]int, 0, len(w.seats)), make([]int, 0, len(openers))
	for results := range uint(1) << len(openers) {
		pool, out = pool[:0], out[:0]
		for bit, g := range openers {
			if loser := g.loser(results, bit); !w.survives(loser) {
				out = append(out, loser)
			}
		}
		if w.stillIn()-len(out) <= 2 {
			continue
		}
		for i := range games {
			if games[i] == l.round-1 && !slices.Contains(out, i) {
				pool = append(pool, i)
			}
		}
		first := w.firstCandidate(pool, 0)
		worst.skips = worst.skips || first.skips
		if first.rematches > worst.rematches {
			worst.rematches, worst.forced = first.rematches, w.firstRematch(first.games)
		}
	}
	return worst
}

// firstRematch returns the first of the games whose players have met. There must be one.
func (w *world) firstRematch(games []pair) pair {
	return games[slices.IndexFunc(games, func(g pair) bool { return w.met(g.a, g.b) })]
}
