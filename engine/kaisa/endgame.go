package kaisa

import (
	"math"
	"math/bits"

	"tablecall/engine/rules"
)

// endgameSize is the most players with whom pairing looks ahead.
const endgameSize = 8

const unbounded = math.MaxFloat32

// A set has a bit for each seat of an endgame.
type set uint8

func only(seat int) set  { return 1 << (seat % endgameSize) }
func (s set) first() int { return bits.TrailingZeros8(uint8(s)) }
func (s set) size() int  { return bits.OnesCount8(uint8(s)) }

// without drops a seat, and moves up those below it.
func (s set) without(seat int) set {
	above := only(seat) - 1
	return s&above | s>>1&^above
}

// A grid has a row for each seat: the set of those it has met.
type grid uint64

func (g grid) row(seat int) set   { return set(g >> (8 * seat)) }
func (g grid) has(a, b int) bool  { return g.row(a)&only(b) != 0 }
func (g grid) with(a, b int) grid { return g | grid(only(b))<<(8*a) | grid(only(a))<<(8*b) }

func (g grid) without(seat int) grid {
	const everyRow = 0x0101010101010101
	above := grid(1)<<(8*seat) - 1
	g = g&above | g>>8&^above
	left := grid(only(seat)-1) * everyRow
	return g&left | g>>1&^left&(0x7f*everyRow)
}

// fewestRematches is how many a pool cannot do without.
func (g grid) fewestRematches(pool set) int {
	if pool.size() < 2 {
		return 0
	}
	seeker, fewest := pool.first(), endgameSize
	pool &^= only(seeker)
	for others := pool; others != 0 && fewest > 0; others &= others - 1 {
		opponent := others.first()
		fewest = min(fewest, int(count(g.has(seeker, opponent)))+g.fewestRematches(pool&^only(opponent)))
	}
	if fewest > 0 && pool.size()%2 == 0 {
		fewest = min(fewest, g.fewestRematches(pool))
	}
	return fewest
}

// An endgame is all that the rest of an event depends on. Players are
// renumbered and games counted from the fewest, so that events share endgames.
type endgame struct {
	met     grid
	players uint8
	// ahead have a game more than the others; spare can lose their next and stay in.
	ahead, spare set
	// suddenDeath is 1 if it holds from the next game of those not ahead, and so on, or 0.
	suddenDeath uint8
	fewest      bool
}

func (e *endgame) everyone() set { return set(1<<e.players - 1) }

// playOut gives the risk that follows from games that are paired in e: the
// rematches to be expected before the final or, if playing safe, 1 if there can
// be any. It may stop at bound. At most 15 games are left, each an even chance,
// so a float32 is exact and equal risks compare equal.
func (e *endgame) playOut(games []pair, bound float32) float32 {
	outcomes := uint(1) << len(games)
	risk, chance := float32(0), 1/float32(outcomes)
	for results := uint(0); results < outcomes && risk < bound; results++ {
		var losers set
		for bit, g := range games {
			losers |= only(g.loser(results, bit))
		}
		next := *e
		next.lose(losers)
		later := next.risk()
		if later > 0 && !e.fewest {
			return 1
		}
		risk += later * chance
	}
	return risk
}

// lose enters the results of a step.
func (e *endgame) lose(losers set) {
	out := losers &^ e.spare
	e.spare &^= losers
	for out != 0 {
		seat := out.first()
		e.met, e.ahead, e.spare, out = e.met.without(seat), e.ahead.without(seat), e.spare.without(seat), out.without(seat)
		e.players--
	}
	if e.ahead == e.everyone() {
		e.nextRound()
	}
	switch e.suddenDeath {
	case 1:
		e.spare = 0
	case 2:
		e.spare &^= e.ahead
	}
	if e.spare == 0 {
		e.suddenDeath = 0
	}
}

// nextRound counts games from one higher up, with nobody ahead.
func (e *endgame) nextRound() {
	if e.ahead = 0; e.suddenDeath > 1 {
		e.suddenDeath--
	}
}

// risk plays the endgame out by the rules. Wherever they look ahead they take a
// candidate with the least risk, so the order of candidates does not matter here.
func (e *endgame) risk() float32 {
	if e.players <= 2 {
		return 0
	}
	key := e.key()
	risk, known := endgames.get(key)
	if known {
		return risk
	}
	risk = unbounded
	switch pool := e.everyone() &^ e.ahead; {
	case e.players == 3:
	case pool.size() == 1:
		risk = e.leastOpenerRisk(pool.first())
	default:
		var games [endgameSize / 2]pair
		next := *e
		next.ahead = e.everyone()
		risk = next.leastPoolRisk(pool, games[:0], risk)
	}
	if risk == unbounded {
		risk = e.firstCandidateRisk()
	}
	endgames.put(key, risk)
	return risk
}

// leastPoolRisk lowers least by every way to pair the pool with no rematch.
// Everyone counts as ahead until they become the carry.
func (e endgame) leastPoolRisk(pool set, games []pair, least float32) float32 {
	if pool == 0 {
		return min(least, e.playOut(games, least))
	}
	seeker := pool.first()
	pool &^= only(seeker)
	for unmet := pool &^ e.met.row(seeker); unmet != 0 && least > 0; unmet &= unmet - 1 {
		opponent, next := unmet.first(), e
		next.met = e.met.with(seeker, opponent)
		least = next.leastPoolRisk(pool&^only(opponent), append(games, pair{seeker, opponent}), least)
	}
	if pool.size()%2 == 0 && least > 0 {
		e.ahead &^= only(seeker)
		least = e.leastPoolRisk(pool, games, least)
	}
	return least
}

// leastOpenerRisk is unbounded if the carry has met everyone.
func (e endgame) leastOpenerRisk(carry int) float32 {
	candidates, fewest := set(0), endgameSize
	for unmet := e.ahead &^ e.met.row(carry); unmet != 0; unmet &= unmet - 1 {
		pool := e.everyone() &^ only(unmet.first())
		worst := e.met.fewestRematches(pool)
		if e.spare&only(carry) == 0 {
			worst = max(worst, e.met.fewestRematches(pool&^only(carry)))
		}
		if worst < fewest {
			candidates, fewest = 0, worst
		}
		if worst == fewest {
			candidates |= only(unmet.first())
		}
	}
	least := float32(unbounded)
	for ; candidates != 0 && least > 0; candidates &= candidates - 1 {
		opponent, next := candidates.first(), e
		next.nextRound()
		next.met, next.ahead = e.met.with(carry, opponent), only(opponent)
		least = min(least, next.playOut([]pair{{carry, opponent}}, least))
	}
	return least
}

// firstCandidateRisk is for steps without look-ahead: those of three players,
// and those with a rematch.
func (e endgame) firstCandidateRisk() float32 {
	if !e.fewest && e.players > 3 {
		return 1
	}
	w := world{seats: make([]seat, e.players), grid: e.met, lookahead: rules.LookaheadRound}
	for i := range w.seats {
		w.seats[i] = seat{player: int32(i + 1), games: count(e.ahead&only(i) != 0), lives: 1 + count(e.spare&only(i) != 0)}
	}
	s := w.step()
	if !e.fewest && s.rematches > 0 {
		return 1
	}
	if s.kind == stepOpener {
		e.nextRound()
	}
	for _, g := range s.games {
		e.met, e.ahead = e.met.with(g.a, g.b), e.ahead|only(g.b)
		if s.kind == stepPool {
			e.ahead |= only(g.a)
		}
	}
	return float32(s.rematches) + e.playOut(s.games, unbounded)
}
