package timetable

import (
	"math/rand/v2"
	"slices"

	"tablecall/engine/rules"
)

const (
	// none stands for no game, as an index into a chart.
	none = -1
	// endgame is the field up to which a kaisa step depends on the whole list.
	endgame = 8
)

// A chart is one way in which the rest of an event could go: the open games in
// the order of the queue, then those that its results lead to. It has no times,
// because who meets whom does not depend on them.
type chart []fixture

// A fixture is a game of a chart.
type fixture struct {
	id    rules.GameID
	a, b  rules.Number
	round int
	stage rules.Stage
	hall  int
	// unplayed is set for a walkover against an empty slot or a withdrawn player.
	unplayed bool

	// waits counts the results and pairings without which the game cannot be paired.
	waits int
	// unlocks are the fixtures that wait for this one's result, and then is the
	// one that waits for it to be paired.
	unlocks [2]int
	then    int
}

// before reports whether f belongs to an earlier step than other.
func (f *fixture) before(other *fixture) bool {
	if f.round != other.round {
		return f.round < other.round
	}
	return f.stage == rules.StageOpener && other.stage != rules.StageOpener
}

// bearsOn reports whether it matters to a later fixture's step if f puts n out.
// The carry's opponent is left out of the opener's round either way.
func (f *fixture) bearsOn(later *fixture, n rules.Number) bool {
	return f.before(later) && (f.round < later.round || n == f.a)
}

// An oracle says whether A wins a game, given who would be out by losing it.
type oracle func(id rules.GameID, aAtRisk, bAtRisk bool) bool

// typical returns an oracle under which as many go out as even chances lead one to expect.
func typical() oracle {
	spared := false
	return func(_ rules.GameID, aAtRisk, bAtRisk bool) bool {
		if aAtRisk == bAtRisk {
			return true
		}
		spared = !spared
		return spared == aAtRisk
	}
}

// An outset is the position that charts start from.
type outset struct {
	format   rules.Format
	position rules.Position
	// open lists the undecided games in the order of the queue.
	open []rules.GameID
	// claims are reported results that wait to be confirmed.
	claims    map[rules.GameID]rules.Result
	standings []rules.Standing
	pairing   pairingStyle
}

// pairingStyle says which results a pairing waits for, besides those of its own players.
type pairingStyle int

const (
	// bySeeking waits for everyone above on the list who may go out.
	bySeeking pairingStyle = iota
	// byRound waits for the whole round before.
	byRound
	// byTableau waits for nobody else.
	byTableau
)

// A charter plays charts out with the event's own pairing rules, and reuses its memory for each.
type charter struct {
	*outset
	games []rules.Game
	chart chart
	lives []int
	left  int
	// gambles has, by number, the fixture that may put the player out, until a later one waits for it.
	gambles []int
	// circles has an element for each hall, and 0 for the whole list.
	circles []circle
}

// A circle is how far pairing has come on one list.
type circle struct {
	// last is the latest fixture that was not paired at the outset.
	last int
	// swept is how far down the list the step of last has waited for gambles.
	swept rules.Number
}

// playOut returns the chart that an oracle leads to. It is valid until the next call.
func (c *charter) playOut(wins oracle, lot *rand.Rand) chart {
	c.reset()
	for _, id := range c.open {
		c.decide(c.add(id), wins)
	}
	p := c.position
	// These change who meets whom, but hardly when, and are most of the work of pairing.
	p.Options.Lookahead, p.Options.NoColours = rules.LookaheadRound, true
	if p.Options.Mode == rules.DrawHand {
		p.Options.Mode = rules.DrawFresh
	}
	for {
		p.Games = c.games
		next := c.format.Next(p, lot)
		if len(next.Pairings) == 0 {
			return c.chart
		}
		c.left = len(p.Players) - len(next.Out)
		for i := range next.Pairings {
			c.games = append(c.games, rules.Game{Pairing: next.Pairings[i]})
			f := c.add(rules.GameID(len(c.games)))
			c.link(f)
			c.decide(f, wins)
		}
	}
}

func (c *charter) reset() {
	c.games, c.chart = append(c.games[:0], c.position.Games...), c.chart[:0]
	c.lives, c.gambles = append(c.lives[:0], 0), append(c.gambles[:0], none)
	halls := 0
	for i, player := range c.position.Players {
		c.lives, c.gambles = append(c.lives, c.standings[i].Lives), append(c.gambles, none)
		halls = max(halls, player.Hall)
	}
	c.circles = slices.Repeat([]circle{{last: none}}, halls+1)
}

func (c *charter) add(id rules.GameID) int {
	g := &c.games[id-1]
	c.chart = append(c.chart, fixture{
		id: id, a: g.A, b: g.B, round: g.Round, stage: g.Stage, hall: g.Hall,
		unplayed: c.absent(g.A) || c.absent(g.B), unlocks: [2]int{none, none}, then: none,
	})
	return len(c.chart) - 1
}

func (c *charter) absent(n rules.Number) bool {
	return n == rules.Nobody || c.position.Players[n-1].Withdrawn
}

func (c *charter) decide(index int, wins oracle) {
	f := &c.chart[index]
	g := &c.games[f.id-1]
	suddenDeath := c.position.Options.SuddenDeathFrom
	sudden := suddenDeath > 0 && f.round >= suddenDeath
	aAtRisk, bAtRisk := sudden || c.lives[f.a] <= 1, sudden || c.lives[f.b] <= 1
	claim, claimed := c.claims[f.id]
	switch {
	case claimed:
		g.Result = claim
	case c.absent(f.a) && c.absent(f.b):
		g.Outcome = rules.BothLost
	case c.absent(f.b) || !c.absent(f.a) && wins(f.id, aAtRisk, bAtRisk):
		g.Outcome = rules.AWon
	default:
		g.Outcome = rules.BWon
	}
	g.Started, g.Unplayed = true, f.unplayed
	c.settle(index, f.a, aAtRisk, g.LostBy(f.a))
	c.settle(index, f.b, bAtRisk, g.LostBy(f.b))
}

func (c *charter) settle(index int, n rules.Number, atRisk, lost bool) {
	if atRisk && n != rules.Nobody {
		c.gambles[n] = index
	}
	if lost {
		c.lives[n]--
	}
}

// link makes a new fixture wait for what would make it certain. Asking the rules
// after every result of every rehearsal would be exact, and far too slow.
func (c *charter) link(index int) {
	f := &c.chart[index]
	c.await(index, f.a)
	c.await(index, f.b)
	if c.pairing == byTableau {
		return
	}
	own := &c.circles[f.hall]
	if own.last != none && c.chart[own.last].before(f) {
		own.swept = 0
	}
	for hall := range c.circles {
		// The first game after the merge follows every hall.
		if last := c.circles[hall].last; last != none && (hall == f.hall || f.hall == 0 && own.last == none) {
			c.chart[last].then = index
			f.waits++
		}
	}
	own.last = index
	for limit := c.reach(f); own.swept < limit; {
		own.swept++
		inCircle := f.hall == 0 || c.position.Players[own.swept-1].Hall == f.hall
		if gamble := c.gambles[own.swept]; inCircle && gamble != none && c.chart[gamble].bearsOn(f, own.swept) {
			c.await(index, own.swept)
		}
	}
}

// reach is how far down the list results can change a fixture.
func (c *charter) reach(f *fixture) rules.Number {
	switch {
	case c.pairing == byRound || c.left <= endgame:
		return rules.Number(len(c.position.Players))
	case f.stage == rules.StageOpener:
		return f.b
	}
	return max(f.a, f.b)
}

func (c *charter) await(index int, n rules.Number) {
	if c.gambles[n] == none {
		return
	}
	gamble, side := &c.chart[c.gambles[n]], 0
	if gamble.b == n {
		side = 1
	}
	gamble.unlocks[side], c.gambles[n] = index, none
	c.chart[index].waits++
}
