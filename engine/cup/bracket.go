package cup

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"tablecall/engine/rules"
)

// maxRounds bounds the reading of a position that no draw produced.
const maxRounds = 30

// bracket is a position read as a knock-out: every tie up to the final, with
// who sits in it so far. Games are facts and the draw only fills in the rest, so
// a pairing by hand or a game that staff let stand needs no case of its own.
type bracket struct {
	rules.Position
	// fixed is set if the ties follow the players' slots. Otherwise the ties
	// without games only hold, in no order, those who are yet to be drawn.
	fixed bool
	// doubtOpen makes an open game count only if it is pinned, or still right.
	doubtOpen bool
	rounds    []round
	champion  rules.Number

	// The rest is indexed by Number.

	// at is the unsettled tie that a player sits in, or nil.
	at      []*tie
	reached []int
	// playedUpTo is the latest round in which the player has a game that stands.
	playedUpTo []int
	colours    []history
}

type round struct {
	number int
	ties   []tie
}

type tie struct {
	round int
	// place is the tie's number in a fixed tableau.
	place int
	seats [2]seat
	games []rules.GameID
	// settled is set once it is known who goes on, if anyone.
	settled bool
	feeds   *tie
}

// seat is one side of a tie: a player, an empty slot, or not known yet.
type seat struct {
	player  rules.Number
	pending bool
	// from is the tie that fills the seat, or nil for a player who enters here.
	from *tie
}

// line is a seat and its place in the round, from 0.
type line struct {
	seat
	place int
}

func (s seat) empty() bool { return !s.pending && s.player == rules.Nobody }

func (t *tie) latest() rules.GameID { return t.games[len(t.games)-1] }

// read takes every game that is not void as it stands.
func read(p rules.Position) *bracket { return newBracket(p, false) }

func newBracket(p rules.Position, doubtOpen bool) *bracket {
	size := len(p.Players) + 1
	b := &bracket{
		Position: p, fixed: isFixed(p.Options.Mode) && tiled(p.Players), doubtOpen: doubtOpen,
		at: make([]*tie, size), reached: make([]int, size), playedUpTo: make([]int, size), colours: make([]history, size),
	}
	games := b.gamesByRound()
	entering, lastEntry := b.entrantsByRound()
	s := newSeating(b)
	var lines []line
	for r := 1; r <= lastEntry || len(lines) > 1; r++ {
		lines = b.enter(lines, entering[r], r)
		b.rounds = append(b.rounds, round{number: r, ties: s.seat(r, lines, games[r])})
		lines = b.play(&b.rounds[r-1], lines[:0])
	}
	if len(lines) == 1 {
		b.champion = lines[0].player
	}
	b.closeDeadEnds()
	return b
}

// skipped is how many rounds a player sits out.
func skipped(p rules.Player) int {
	if p.Skips <= 0 && p.Bye {
		return 1
	}
	return min(max(p.Skips, 0), maxRounds-1)
}

// width is how many lines of a fixed tableau a player takes.
func width(p rules.Player) int { return 1 << skipped(p) }

// tiled reports whether the players' slots make up a whole tableau. They do not
// if the mode was changed to fixed after the draw; the rounds are then drawn afresh.
func tiled(players []rules.Player) bool {
	bySlot := func(a, b rules.Player) int { return cmp.Compare(a.Slot, b.Slot) }
	if !slices.IsSortedFunc(players, bySlot) {
		players = slices.SortedFunc(slices.Values(players), bySlot)
	}
	taken := 0
	for _, p := range players {
		if p.Slot != taken+1 || taken&(width(p)-1) != 0 {
			return false
		}
		taken += width(p)
	}
	return len(players) > 1 && bits.OnesCount(uint(taken)) == 1
}

// perRound has room for the rounds that follow the last possible entry.
type perRound[T any] [2*maxRounds + 2][]T

func (b *bracket) entrantsByRound() (entering *perRound[rules.Number], last int) {
	entering = new(perRound[rules.Number])
	entering[1] = make([]rules.Number, 0, len(b.Players))
	for i, p := range b.Players {
		r := skipped(p) + 1
		entering[r] = append(entering[r], rules.Number(i+1))
		last = max(last, r)
	}
	return entering, last
}

func (b *bracket) gamesByRound() *perRound[rules.GameID] {
	games := new(perRound[rules.GameID])
	for i := range b.Games {
		g := &b.Games[i]
		if g.Void || g.Round >= len(games) || g.A == g.B || !b.entered(g.A, g.Round) ||
			g.B != rules.Nobody && !b.entered(g.B, g.Round) {
			continue
		}
		games[g.Round] = append(games[g.Round], rules.GameID(i+1))
		if b.stands(g) {
			b.playedUpTo[g.A] = max(b.playedUpTo[g.A], g.Round)
			if g.B != rules.Nobody {
				b.playedUpTo[g.B] = max(b.playedUpTo[g.B], g.Round)
			}
		}
	}
	return games
}

// enter adds those who start in round r to those who have come through.
func (b *bracket) enter(lines []line, entering []rules.Number, r int) []line {
	lines = slices.Grow(lines, len(entering)+1)
	for _, n := range entering {
		lines = append(lines, line{seat{player: n}, (b.Players[n-1].Slot - 1) >> (r - 1)})
	}
	if b.fixed && len(entering) > 0 {
		slices.SortFunc(lines, func(x, y line) int { return cmp.Compare(x.place, y.place) })
	}
	if len(lines)%2 == 1 {
		lines = append(lines, line{})
	}
	return lines
}

// play settles the ties of a round, and appends what each sends on.
func (b *bracket) play(r *round, lines []line) []line {
	for i := range r.ties {
		t := &r.ties[i]
		var winner rules.Number
		if len(t.games) > 0 {
			winner, t.settled = b.winner(t)
		} else {
			t.settled = !b.awaited(t.seats[0]) && !b.awaited(t.seats[1])
		}
		for _, s := range t.seats {
			if s.from != nil {
				s.from.feeds = t
			}
			if !t.settled && s.player != rules.Nobody {
				b.at[s.player] = t
			}
		}
		if winner != rules.Nobody {
			b.countColours(b.game(t.games[0]))
		}
		lines = append(lines, line{seat{player: winner, pending: !t.settled, from: t}, t.place - 1})
	}
	return lines
}

// awaited reports whether anyone is, or may yet be, in the seat to play.
func (b *bracket) awaited(s seat) bool { return s.pending || b.present(s.player) }

// feeders returns the two sides of the game that fills a seat, if one does.
func (b *bracket) feeders(s seat) []rules.Number {
	if s.from == nil || len(s.from.games) == 0 {
		return nil
	}
	g := b.game(s.from.games[0])
	return []rules.Number{g.A, g.B}
}

// closeDeadEnds settles the ties whose winner would have nowhere to go, because
// staff let the next opponent's walkover stand.
func (b *bracket) closeDeadEnds() {
	for _, r := range slices.Backward(b.rounds) {
		for i := range r.ties {
			t := &r.ties[i]
			if t.settled || t.feeds == nil || !t.feeds.settled && len(t.feeds.games) == 0 {
				continue
			}
			t.settled = true
			for _, s := range t.seats {
				b.at[s.player] = nil
			}
		}
	}
}

// winner returns who goes on from a tie with games. A later game that stands
// outranks the result: staff corrected the one, and chose to keep the other.
func (b *bracket) winner(t *tie) (n rules.Number, settled bool) {
	g := b.game(t.latest())
	for _, n := range [...]rules.Number{g.Winner(), g.A, g.B} {
		if b.playedUpTo[n] > t.round {
			return n, true
		}
	}
	return g.Winner(), !g.Open() && (g.Outcome != rules.Drawn || g.B == rules.Nobody)
}

func (b *bracket) ties() iter.Seq[*tie] {
	return func(yield func(*tie) bool) {
		for _, r := range b.rounds {
			for i := range r.ties {
				if !yield(&r.ties[i]) {
					return
				}
			}
		}
	}
}

func (b *bracket) game(id rules.GameID) *rules.Game { return &b.Games[id-1] }

func (b *bracket) stands(g *rules.Game) bool { return !b.doubtOpen || g.Pinned || !g.Open() }

func (b *bracket) listed(n rules.Number) bool { return n >= 1 && int(n) <= len(b.Players) }

func (b *bracket) entered(n rules.Number, r int) bool {
	return b.listed(n) && skipped(b.Players[n-1]) < r
}

func (b *bracket) present(n rules.Number) bool { return b.listed(n) && !b.Players[n-1].Withdrawn }

func (b *bracket) stillIn(n rules.Number) bool {
	return b.present(n) && (b.at[n] != nil || n == b.champion)
}

func (b *bracket) out() []rules.Number {
	out := make([]rules.Number, 0, len(b.Players))
	for n := rules.Number(1); b.listed(n); n++ {
		if !b.stillIn(n) {
			out = append(out, n)
		}
	}
	return out
}
