package kaisa

import (
	"slices"

	"tablecall/engine/rules"
)

const (
	// lives is how many losses put a player out.
	lives = 2
	// withdrawn is added to the damage of a player who has left.
	withdrawn = 1 << 20
	// noGame ends a player's chain of games.
	noGame = -1
)

// A stepKey places a game in the row of steps by its players' own game counts.
// They are equal in a pool, and the carry's is the lower in an opener.
type stepKey struct{ round, low int32 }

func (k stepKey) isPool() bool { return k.low == k.round }

// level is how many games a player should have once the step is paired.
func (k stepKey) level() int32 {
	if k.isPool() {
		return k.round
	}
	return k.round - 1
}

// A front is the step of the game that the rules paired last.
type front struct {
	stepKey
	lastSeeker int32
	// wave tells apart steps with one key. They come when carries outnumber the
	// rest, so that some seek those who have just caught up. It is the index of
	// the step's first game, or 0 for the first such step.
	wave int32
}

// A record sums up one player's games.
type record struct {
	last  int32 // index of the latest game
	games int32
	// damage is the lives lost, and stake the lives that open games could cost.
	damage, stake int32
}

// A side is one player's part in a game.
type side struct {
	player   int32
	previous int32 // index of the player's game before this one
	nth      int32 // the player's own count, this game included
}

type game struct {
	sides [2]side
	lost  [2]bool
	open  bool
	// given games count, but say nothing about how far the rules have paired.
	given bool
	wave  int32 // as in front
}

func (g *game) key() stepKey {
	a, b := g.sides[0].nth, g.sides[1].nth
	return stepKey{max(a, b), min(a, b)}
}

// sidesOf returns the player's side and the opponent's.
func (g *game) sidesOf(player int32) (own, other *side) {
	if g.sides[0].player == player {
		return &g.sides[0], &g.sides[1]
	}
	return &g.sides[1], &g.sides[0]
}

// A ledger is a position summed up for pairing.
type ledger struct {
	lookahead   rules.Lookahead
	suddenDeath suddenDeath
	mergeRound  int32
	halls       int

	// list and lines are what was read of the position's players and games.
	list  []listing
	lines []line

	records []record // by number
	games   []game   // as in the position, then those paired since
	fronts  []front  // by hall; 0 is the whole list
	// census has, by game count, how many players with lives left have it.
	census []int32
	// fallen has those with no lives left, in list order. A recount lists them at its end.
	fallen     []rules.Number
	recounting bool

	seats, survivors []seat  // scratch for survey and outcome
	partners         []int32 // scratch for intersect, by number, left zeroed
}

func (l *ledger) lists(n rules.Number) bool { return uint(n-1) < uint(len(l.list)) }

func (l *ledger) hallOf(n rules.Number) int { return int(l.list[n-1].hall) }

// add enters a game that has just been paired.
func (l *ledger) add(p *rules.Pairing) { l.enter(lineOf(&rules.Game{Pairing: *p})) }

// enter puts the next game into its players' records.
func (l *ledger) enter(n line) {
	l.lines = append(l.lines, n)
	if n.state&voidBit != 0 || n.a == n.b || !l.lists(rules.Number(n.a)) || !l.lists(rules.Number(n.b)) {
		l.games = append(l.games, game{})
		return
	}
	index := int32(len(l.games))
	l.games = append(l.games, game{open: true, given: l.isGiven(n)})
	g := &l.games[index]
	for i, player := range [2]int32{n.a, n.b} {
		r := &l.records[player]
		if int(r.games)+1 == len(l.census) {
			l.census = append(l.census, 0)
		}
		l.census[r.games] -= count(r.damage < lives)
		r.games++
		l.census[r.games] += count(r.damage < lives)
		r.stake += l.suddenDeath.cost(r.games)
		g.sides[i], r.last = side{player, r.last, r.games}, index
	}
	if n.decided() {
		l.decide(g, n)
	}
	if g.given {
		return
	}
	f, key := &l.fronts[l.circleOf(n.hall())], g.key()
	switch {
	case f.stepKey != key:
		*f = front{key, min(n.a, n.b), 0}
	case !key.isPool() && (l.isIn(f, g.sides[0].previous) || l.isIn(f, g.sides[1].previous)):
		*f = front{key, min(n.a, n.b), index}
	default:
		f.lastSeeker = max(f.lastSeeker, min(n.a, n.b))
	}
	g.wave = f.wave
}

// isIn reports whether the game with that index belongs to the step at a front.
func (l *ledger) isIn(f *front, index int32) bool {
	return index >= f.wave && l.games[index].key() == f.stepKey
}

// isGiven also holds for the forfeits of a withdrawal. They can lie far ahead
// of play, and must not close the rounds before them.
func (l *ledger) isGiven(n line) bool {
	return n.state&pinnedBit != 0 || n.state&unplayedBit != 0 && (l.list[n.a-1].withdrawn || l.list[n.b-1].withdrawn)
}

// decide gives an open game its result.
func (l *ledger) decide(g *game, n line) {
	g.open, g.lost = false, n.losers()
	for i, side := range g.sides {
		cost := l.suddenDeath.cost(side.nth)
		l.records[side.player].stake -= cost
		if g.lost[i] {
			l.harm(side.player, cost)
		}
	}
}

func (l *ledger) harm(player, cost int32) {
	r := &l.records[player]
	falls := r.damage < lives && r.damage+cost >= lives
	r.damage += cost
	l.census[r.games] -= count(falls)
	if falls && !l.recounting {
		i, _ := slices.BinarySearch(l.fallen, rules.Number(player))
		l.fallen = slices.Insert(l.fallen, i, rules.Number(player))
	}
}

// circleOf returns the circle of a game that is played in that hall.
func (l *ledger) circleOf(hall int) int {
	if hall < 0 || hall > l.halls {
		return 0
	}
	return hall
}

func (l *ledger) met(a, b int32) bool { return l.metBy(l.records[a].last, a, b) }

// metBy reports whether a had met b by a's game with that index.
func (l *ledger) metBy(index, a, b int32) bool {
	for i := index; i != noGame; {
		own, other := l.games[i].sidesOf(a)
		if other.player == b {
			return true
		}
		i = own.previous
	}
	return false
}

// isOut reports whether a player's event has ended. A sudden-death loss that is
// reported ahead of an earlier game waits for it: taking that game back would
// renumber the loss, and so undo it.
func (l *ledger) isOut(player int32) bool {
	r := &l.records[player]
	return r.damage >= lives && (r.stake == 0 || r.damage > lives || !l.owesEarlierGame(player))
}

func (l *ledger) owesEarlierGame(player int32) bool {
	lostSuddenly := false
	for i := l.records[player].last; i != noGame; {
		g := &l.games[i]
		own, _ := g.sidesOf(player)
		if g.open && lostSuddenly {
			return true
		}
		lostSuddenly = lostSuddenly || g.lostBy(player) && l.suddenDeath.cost(own.nth) == lives
		i = own.previous
	}
	return false
}

func (g *game) lostBy(player int32) bool {
	return g.lost[count(g.sides[1].player == player)]
}

func (l *ledger) out() []rules.Number {
	if len(l.fallen) == 0 {
		return nil
	}
	out := slices.Clone(l.fallen)
	if l.suddenDeath == 0 {
		return out
	}
	return slices.DeleteFunc(out, func(n rules.Number) bool { return !l.isOut(int32(n)) })
}

// livesLeft is how many losses from now would put a player out who is still in.
func (l *ledger) livesLeft(player int32) int {
	r := &l.records[player]
	next := r.games + 1
	for i := r.last; i != noGame; {
		own, _ := l.games[i].sidesOf(player)
		if l.games[i].open {
			next = own.nth
		}
		i = own.previous
	}
	if r.damage+l.suddenDeath.cost(next) >= lives {
		return 1
	}
	return lives
}

// suddenDeath is the player's own game from which any loss is the last, or 0.
type suddenDeath int32

// cost is the lives that losing one's nth game takes.
func (from suddenDeath) cost(nth int32) int32 {
	if from > 0 && nth >= int32(from) {
		return lives
	}
	return 1
}

func count(b bool) int32 {
	if b {
		return 1
	}
	return 0
}
