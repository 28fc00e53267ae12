package cup

import (
	"cmp"
	"slices"

	"tablecall/engine/rules"
)

// seating fits the games of one round after another to the round's ties. Where a
// game's players sit elsewhere they change seats, and so those whom a pairing by
// hand leaves over meet each other.
type seating struct {
	*bracket
	ties []tie
	// seatOf is each player's seat in this round, counted from 1, or 0.
	seatOf []int
	// tieOf is the tie of this round in which the player has a game.
	tieOf []*tie
	// used counts the ties with games.
	used int
	// moved is set once someone has left the tie that the tableau gave them.
	moved bool
}

func newSeating(b *bracket) *seating {
	return &seating{bracket: b, seatOf: make([]int, len(b.at)), tieOf: make([]*tie, len(b.at))}
}

// seat returns the ties of round r.
func (s *seating) seat(r int, lines []line, games []rules.GameID) []tie {
	clear(s.seatOf)
	clear(s.tieOf)
	s.ties, s.used, s.moved = make([]tie, len(lines)/2), 0, false
	for i, l := range lines {
		s.ties[i/2].round, s.ties[i/2].place = r, l.place/2+1
		s.put(i, l.seat)
		s.reached[l.player] = r
	}
	for i, id := range games {
		if s.stands(s.game(id)) {
			s.add(games[i : i+1 : i+1])
		}
	}
	for i, id := range games {
		if g := s.game(id); !s.stands(g) && s.stillRight(g) {
			s.add(games[i : i+1 : i+1])
		}
	}
	s.fill(r)
	if !s.fixed {
		s.spread()
	}
	return s.ties
}

func (s *seating) get(i int) seat { return s.ties[i/2].seats[i%2] }

func (s *seating) put(i int, to seat) {
	if n := s.get(i).player; s.seatOf[n] == i+1 {
		s.seatOf[n] = 0
	}
	s.ties[i/2].seats[i%2] = to
	if to.player != rules.Nobody {
		s.seatOf[to.player] = i + 1
	}
}

func (s *seating) swap(i, j int) {
	x, y := s.get(i), s.get(j)
	s.put(i, y)
	s.put(j, x)
	s.moved = s.moved || i/2 != j/2
}

// stillRight reports whether the results so far lead to an open game.
func (s *seating) stillRight(g *rules.Game) bool {
	if t := s.tieOf[g.A]; t != nil {
		return s.game(t.latest()).Outcome == rules.Drawn
	}
	here := func(n rules.Number) bool { return s.seatOf[n] > 0 && s.playedUpTo[n] < g.Round }
	return g.Replay == 0 && here(g.A) && (g.B == rules.Nobody || here(g.B))
}

// add puts a game in its tie, unless one of its players has another. The game
// comes as a slice of one, which saves most ties an allocation.
func (s *seating) add(game []rules.GameID) {
	g := s.game(game[0])
	if t := s.tieOf[g.A]; t != nil {
		if s.game(t.games[0]).Opponent(g.A) == g.B {
			t.games = append(t.games, game[0])
		}
		return
	}
	k := s.freeTie(g)
	if k < 0 || s.tieOf[g.B] != nil {
		return
	}
	s.used++
	s.ties[k].games = game
	for side, n := range [...]rules.Number{g.A, g.B} {
		if n != rules.Nobody {
			s.tieOf[n], s.reached[n] = &s.ties[k], g.Round
		}
		if s.seatOf[n] > 0 {
			s.swap(s.seatOf[n]-1, 2*k+side)
		}
	}
	if i := s.emptySlot(g); i > 0 && g.B == rules.Nobody {
		s.swap(i-1, 2*k+1)
		s.put(2*k+1, seat{from: s.get(2*k + 1).from})
	}
}

// freeTie returns the index of the tie that a first game is to have, or -1.
func (s *seating) freeTie(g *rules.Game) int {
	if s.used == len(s.ties) {
		return -1
	}
	if !s.fixed {
		return s.used
	}
	k := (s.seatOf[g.A] - 1) / 2
	if s.ties[k].place != g.Tie {
		if i, ok := slices.BinarySearchFunc(s.ties, g.Tie, func(t tie, place int) int { return cmp.Compare(t.place, place) }); ok {
			k = i
		}
	}
	if len(s.ties[k].games) == 0 {
		return k
	}
	return slices.IndexFunc(s.ties, func(t tie) bool { return len(t.games) == 0 })
}

// fill gives a seat to each side of a game that has none: the empty slot of a
// walkover, or a player whom only the game itself brings here. Whoever loses
// their seat to it is out.
func (s *seating) fill(r int) {
	var spare []int
	looked := false
	for i := range 2 * len(s.ties) {
		t, here := &s.ties[i/2], s.get(i)
		if len(t.games) == 0 {
			continue
		}
		g := s.game(t.games[0])
		want := [...]rules.Number{g.A, g.B}[i%2]
		if here.player == want && !here.pending {
			continue
		}
		if !looked && (!s.fixed || s.moved) {
			spare, looked = s.spareSeats(), true
		}
		if len(spare) > 0 && !here.empty() {
			s.swap(i, spare[0])
			spare = spare[1:]
		}
		s.put(i, seat{player: want, from: s.get(i).from})
	}
	// Someone who has played on without a game in this round has left their seat.
	for i := range 2 * len(s.ties) {
		if here := s.get(i); len(s.ties[i/2].games) == 0 && s.playedUpTo[here.player] > r {
			s.put(i, seat{from: here.from})
		}
	}
}

// spread seats the undrawn so that as many ties send someone on as will after
// the draw: a hat pairs everyone it can, and the lot keeps the empty slots apart.
func (s *seating) spread() {
	ties := s.ties[s.used:]
	seats := make([]seat, 0, 2*len(ties))
	for _, awaited := range [...]bool{true, false} {
		for i := range 2 * len(ties) {
			if here := ties[i/2].seats[i%2]; s.awaited(here) == awaited {
				seats = append(seats, here)
			}
		}
	}
	for i, here := range seats {
		if s.Options.Mode == rules.DrawHand {
			ties[i/2].seats[i%2] = here
		} else {
			ties[i%len(ties)].seats[i/len(ties)] = here
		}
	}
}

// spareSeats returns the seats in the ties without games that a game may take:
// the empty ones, and then those that only a reinstated player can have filled.
func (s *seating) spareSeats() []int {
	var empty, refilled []int
	for i := range 2 * len(s.ties) {
		switch here := s.get(i); {
		case len(s.ties[i/2].games) > 0:
		case here.empty():
			empty = append(empty, i)
		case !s.fixed && here.from != nil && len(here.from.games) == 0:
			refilled = append(refilled, i)
		}
	}
	return append(empty, refilled...)
}

// emptySlot returns the seat, counted from 1, that a walkover names as its
// empty slot, or 0. A correction may have put someone in it since.
func (s *seating) emptySlot(g *rules.Game) int {
	for _, r := range g.Reasons {
		if r.Code != rules.ReasonEmptySlot || len(r.Players) == 0 {
			continue
		}
		for i := range 2 * len(s.ties) {
			here, taken := s.get(i), len(s.ties[i/2].games) > 0 && &s.ties[i/2] != s.tieOf[g.A]
			if !taken && slices.Contains(s.feeders(here), r.Players[0]) && s.playedUpTo[here.player] < g.Round {
				return i + 1
			}
		}
	}
	return 0
}
