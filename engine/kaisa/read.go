package kaisa

import (
	"slices"
	"sync"

	"tablecall/engine/rules"
)

// Next is called after every result, so a used ledger is often one result
// behind the position. Checking that is much cheaper than counting again. A
// ledger holds only copies, and answers the same however it was filled.
var ledgers = sync.Pool{New: func() any { return new(ledger) }}

// openLedger sums up p, without the games whose index is set in omit.
func openLedger(p rules.Position, omit []bool) *ledger {
	l := ledgers.Get().(*ledger)
	l.lookahead, l.mergeRound = p.Options.Lookahead, mergeRound(p.Options)
	if omit != nil || !l.catchUp(p) {
		l.recount(p, omit)
	}
	return l
}

func (l *ledger) close() { ledgers.Put(l) }

// A listing is all that pairing reads of a player.
type listing struct {
	hall      int32
	withdrawn bool
}

func listingOf(p *rules.Player) listing { return listing{int32(p.Hall), p.Withdrawn} }

// A line is all that pairing reads of a game.
type line struct {
	a, b int32
	// state has the outcome's initial in its low byte, then the flags, then the hall.
	state int32
}

const (
	initialBits = 0xff
	voidBit     = 1 << 8
	pinnedBit   = 1 << 9
	unplayedBit = 1 << 10
	hallShift   = 11
)

// lineOf reads the outcome by its initial: comparing outcomes would branch on
// who won, which no processor can predict.
func lineOf(g *rules.Game) line {
	n := line{int32(g.A), int32(g.B), int32(g.Hall) << hallShift}
	if g.Outcome != rules.Undecided {
		n.state |= int32(g.Outcome[0])
	}
	if g.Void {
		n.state |= voidBit
	}
	if g.Pinned {
		n.state |= pinnedBit
	}
	if g.Unplayed {
		n.state |= unplayedBit
	}
	return n
}

func (n line) hall() int     { return int(n.state >> hallShift) }
func (n line) decided() bool { return n.state&initialBits != 0 }

func (n line) losers() [2]bool {
	letter := byte(n.state & initialBits)
	both := letter == rules.BothLost[0]
	return [2]bool{both || letter == rules.BWon[0], both || letter == rules.AWon[0]}
}

// catchUp brings the ledger up to p, if p only adds games and results to it.
func (l *ledger) catchUp(p rules.Position) bool {
	if len(l.records) != len(p.Players)+1 || len(l.lines) > len(p.Games) || l.suddenDeath != suddenDeath(p.Options.SuddenDeathFrom) {
		return false
	}
	players, games := p.Players[:len(l.list)], p.Games[:len(l.lines)]
	for i, known := range l.list {
		if listingOf(&players[i]) != known {
			return false
		}
	}
	for i, known := range l.lines {
		if n := lineOf(&games[i]); n != known && !l.takeResult(i, n) {
			return false
		}
	}
	for i := len(games); i < len(p.Games); i++ {
		l.enter(lineOf(&p.Games[i]))
	}
	return true
}

// takeResult updates a game, if all that is new about it is its result.
func (l *ledger) takeResult(index int, n line) bool {
	g := &l.games[index]
	if !g.open || !n.decided() || l.lines[index] != (line{n.a, n.b, n.state &^ (initialBits | unplayedBit)}) || l.isGiven(n) != g.given {
		return false
	}
	l.lines[index] = n
	l.decide(g, n)
	return true
}

func (l *ledger) recount(p rules.Position, omit []bool) {
	l.suddenDeath, l.halls = suddenDeath(p.Options.SuddenDeathFrom), 0
	l.list, l.records = l.list[:0], append(l.records[:0], record{last: noGame})
	l.census = append(l.census[:0], 0)
	for i := range p.Players {
		player := listingOf(&p.Players[i])
		l.census[0] += count(!player.withdrawn)
		l.list = append(l.list, player)
		l.records = append(l.records, record{last: noGame, damage: withdrawn * count(player.withdrawn)})
		l.halls = max(l.halls, int(player.hall))
	}
	l.fronts = slices.Grow(l.fronts[:0], l.halls+1)[:l.halls+1]
	clear(l.fronts)

	l.lines, l.games, l.fallen, l.recounting = l.lines[:0], l.games[:0], l.fallen[:0], true
	for i := range p.Games {
		n := lineOf(&p.Games[i])
		if omit != nil && omit[i] {
			n.state |= voidBit
		}
		l.enter(n)
	}
	l.recounting = false
	for player := range l.records {
		if l.records[player].damage >= lives {
			l.fallen = append(l.fallen, rules.Number(player))
		}
	}
}
