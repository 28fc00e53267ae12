package kaisa

import (
	"slices"

	"tablecall/engine/rules"
)

// mostGambles is the most undecided games whose outcomes are all tried.
const mostGambles = 10

// A gamble is an undecided game of an earlier step that can change this one.
type gamble struct {
	index int32
	// seats has noSeat for a player who is not in the survey.
	seats [2]int
	costs [2]int32
}

// judge finds the certain games of the surveyed step.
func (s *survey) judge() verdict {
	l := s.lineup()
	// Losses only put off a hall's next step, unless they leave its carries to each other.
	if l.kind == stepHold && (len(l.opponents) == 0 || s.sure(l.opponents) > 0) {
		return verdict{settled: true, kind: stepHold}
	}
	steady := s.steady(&l)
	if steady {
		if games := s.seekPlainly(&l); len(games) > 0 {
			return verdict{pairings: s.describe(&step{l, pairing{games: games, carry: noSeat}})}
		}
	}
	gambles, few := s.gambles(&l, steady)
	if !few {
		return verdict{}
	}
	return s.tryEveryOutcome(gambles)
}

// steady reports whether the step has the kind and round of l in every world,
// and is chosen without look-ahead.
func (s *survey) steady(l *lineup) bool {
	if l.kind != stepPool && l.kind != stepOpener {
		return false
	}
	least := s.unseated
	if least <= endgameSize {
		least += s.leastSurvivors(s.seats, endgameSize+1)
	}
	noChoice := len(l.seekers) == 0 || l.kind == stepPool && len(l.seekers) <= 2
	plain := noChoice || s.lookahead == rules.LookaheadRound || l.round < firstLookaheadRound
	if least <= 2 || least <= endgameSize && !plain {
		return false
	}
	switch {
	case s.begun.round > 0:
		return true
	case l.kind == stepPool:
		return s.sure(l.seekers) >= 2
	default:
		return s.sure(l.seekers) >= 1 && s.sure(l.opponents) >= 1 &&
			(s.seats[l.seekers[0]].games < s.level || len(l.seekers) == 1)
	}
}

func (s *survey) sure(seats []int) int {
	n := 0
	for _, i := range seats {
		n += int(count(!s.seats[i].atRisk))
	}
	return n
}

// gambles lists the undecided games that can change the step, unless they are
// too many. A steady pool depends only on who of it is in, and steady openers
// also on the carries' lives.
func (s *survey) gambles(l *lineup, steady bool) (gambles []gamble, few bool) {
	for i := range s.seats {
		seat := &s.seats[i]
		if steady && !s.matters(l, seat) {
			continue
		}
		for index := s.ledger.records[seat.player].last; index != noGame; {
			g := &s.ledger.games[index]
			own, _ := g.sidesOf(seat.player)
			ofThisStep := seat.paired && own.nth == seat.games
			if g.open && !ofThisStep && !slices.ContainsFunc(gambles, func(g gamble) bool { return g.index == index }) {
				if len(gambles) == mostGambles {
					return nil, false
				}
				gambles = append(gambles, s.newGamble(index))
			}
			index = own.previous
		}
	}
	return gambles, true
}

func (s *survey) matters(l *lineup, seat *seat) bool {
	switch {
	case len(l.seekers) == 0:
		return false
	case l.kind == stepPool:
		return seat.atRisk && seat.games < l.round
	default:
		return seat.atRisk || seat.paired || seat.games < l.round-1 || s.stillIn() <= endgameSize
	}
}

func (s *survey) newGamble(index int32) gamble {
	g := gamble{index: index}
	for i, side := range s.ledger.games[index].sides {
		g.seats[i], g.costs[i] = findSeat(s.seats, side.player), s.suddenDeath.cost(side.nth)
	}
	return g
}

// outcome returns the world in which each gamble is lost by the side that its
// bit of results names. It is valid until the next call.
func (s *survey) outcome(gambles []gamble, results uint) world {
	w := s.world
	if len(gambles) == 0 {
		return w
	}
	s.ledger.survivors = append(s.ledger.survivors[:0], s.seats...)
	seats := s.ledger.survivors
	for bit := range gambles {
		g, side := &gambles[bit], results>>bit&1
		if g.seats[side] != noSeat {
			seats[g.seats[side]].lives -= g.costs[side]
		}
	}
	w.seats = slices.DeleteFunc(seats, func(s seat) bool { return s.lives <= 0 })
	if len(w.seats) < len(s.seats) && len(s.paired) > 0 {
		w.paired = make([]pair, 0, len(s.paired))
		for _, g := range s.paired {
			a, b := findSeat(w.seats, s.seats[g.a].player), findSeat(w.seats, s.seats[g.b].player)
			if a != noSeat && b != noSeat {
				w.paired = append(w.paired, pair{a, b})
			}
		}
	}
	return w
}

// tryEveryOutcome keeps the games that are in the step of every world. Most
// often there are none, so it starts with the worlds that show this soonest:
// unlike ones, and those that need no long look-ahead.
func (s *survey) tryEveryOutcome(gambles []gamble) verdict {
	const stride = 0b1101110111 // odd, and so comes by every outcome
	var (
		c        consensus
		outcomes = uint(1) << len(gambles)
		costly   [lives*endgameSize + 1][]uint // by lives left
	)
	for i := range outcomes {
		results := i * stride % outcomes
		w := s.outcome(gambles, results)
		if left := w.livesToForesee(); left > 0 && outcomes > 1 {
			costly[left] = append(costly[left], results)
		} else if !c.hear(&w, results) {
			return verdict{}
		}
	}
	for _, results := range slices.Concat(costly[:]...) {
		if w := s.outcome(gambles, results); !c.hear(&w, results) {
			return verdict{}
		}
	}
	v := verdict{settled: !c.differs, kind: c.kind}
	if len(c.games) > 0 {
		telling := survey{s.outcome(gambles, c.telling), s.hall}
		st := telling.step()
		v.pairings = keep(telling.describe(&st), c.games)
	}
	return v
}

// livesToForesee measures how long a world's look-ahead can take; 0 if it has none.
func (w *world) livesToForesee() int32 {
	if w.lookahead == rules.LookaheadRound || w.stillIn() > endgameSize {
		return 0
	}
	left := int32(0)
	for i := range w.seats {
		left += w.seats[i].lives
	}
	return left
}

// A consensus is what the worlds heard so far have in common.
type consensus struct {
	heard, differs bool
	games          [][2]int32
	carry          int32
	kind           stepKind
	// telling is the world that gives the stage and the reasons: no final, unless all are.
	telling uint
}

// hear adds a world, and reports whether anything is left to agree on.
func (c *consensus) hear(w *world, results uint) bool {
	st := w.step()
	if !c.heard {
		*c = consensus{heard: true, games: w.players(st.games), carry: w.player(st.carry), kind: st.kind, telling: results}
		return true
	}
	before := len(c.games)
	c.games = w.intersect(c.games, st.games)
	c.differs = c.differs || len(c.games) != before || len(st.games) != before || st.kind != c.kind || w.player(st.carry) != c.carry
	if c.kind == stepFinal && st.kind != stepFinal {
		c.kind, c.telling = st.kind, results
	}
	return len(c.games) > 0 || !c.differs
}

// keep drops the pairings that are not among the games. Both are in seeking order.
func keep(pairings []rules.Pairing, games [][2]int32) []rules.Pairing {
	if len(pairings) == len(games) {
		return pairings
	}
	return slices.DeleteFunc(pairings, func(p rules.Pairing) bool {
		return !slices.Contains(games, [2]int32{int32(p.A), int32(p.B)})
	})
}

func (w *world) player(seat int) int32 {
	if seat == noSeat {
		return 0
	}
	return w.seats[seat].player
}

func (w *world) players(games []pair) [][2]int32 {
	players := make([][2]int32, len(games))
	for i, g := range games {
		players[i] = [2]int32{w.player(g.a), w.player(g.b)}
	}
	return players
}

// intersect drops from common what is not among the games.
func (w *world) intersect(common [][2]int32, games []pair) [][2]int32 {
	l := w.ledger
	if len(l.partners) < len(l.records) {
		l.partners = make([]int32, len(l.records))
	}
	for _, g := range games {
		l.partners[w.player(g.a)] = w.player(g.b)
	}
	common = slices.DeleteFunc(common, func(g [2]int32) bool { return l.partners[g[0]] != g[1] })
	for _, g := range games {
		l.partners[w.player(g.a)] = 0
	}
	return common
}
