package kaisa

import "slices"

// choosePool pairs a pool.
func (w *world) choosePool(l *lineup) pairing {
	first := w.firstCandidate(l.seekers, w.begun.lastSeeker)
	if len(l.seekers) <= 2 || !w.looksAhead(l, &first) {
		return first
	}
	choice := w.newChoice(l)
	w.eachCandidate(l.seekers, w.begun.lastSeeker, choice.consider)
	return choice.best
}

func (w *world) firstCandidate(pool []int, lastSeeker int32) pairing {
	s := w.newPoolSearch(pool, lastSeeker)
	s.run(func(pairing) bool { return false })
	return s.pairing
}

// eachCandidate visits the pairings with the fewest rematches until visit
// returns false: those that skip nobody in list order, then those that do.
// The games are only valid during the visit. lastSeeker is the lowest seeker
// among the pool's games that are already paired, or 0.
func (w *world) eachCandidate(pool []int, lastSeeker int32, visit func(pairing) bool) {
	s := w.newPoolSearch(pool, lastSeeker)
	s.run(visit)
}

// A poolSearch is seeking with backtracking. It only ever backtracks over the
// last few players, because a longer rest can always be paired (see covers).
type poolSearch struct {
	pairing
	world      *world
	pool       []int
	taken      []bool
	lastSeeker int32
	found      bool
}

func (w *world) newPoolSearch(pool []int, lastSeeker int32) poolSearch {
	return poolSearch{
		pairing: pairing{games: make([]pair, 0, len(pool)/2), carry: noSeat},
		world:   w, pool: pool, taken: make([]bool, len(pool)), lastSeeker: lastSeeker,
	}
}

func (s *poolSearch) run(visit func(pairing) bool) {
	odd := len(s.pool)%2 == 1
	mustSkip := odd && s.number(s.pool[len(s.pool)-1]) < s.lastSeeker
	for s.rematches = 0; ; s.rematches++ {
		if s.skips = false; !mustSkip && !s.seek(0, s.rematches, visit) {
			return
		}
		if s.skips = true; odd && !s.seek(0, s.rematches, visit) {
			return
		}
		if s.found {
			return
		}
	}
}

func (s *poolSearch) number(seat int) int32 { return s.world.seats[seat].player }

// seek pairs the pool from a place on, with so many rematches to spare. It
// returns false, leaving the pairing in place, once visit has.
func (s *poolSearch) seek(from, spare int, visit func(pairing) bool) bool {
	for from < len(s.pool) && s.taken[from] {
		from++
	}
	if from == len(s.pool) {
		if s.skipped() != s.skips {
			return true
		}
		s.found = true
		return visit(s.pairing)
	}
	seeker := s.pool[from]
	for i := from + 1; i < len(s.pool); i++ {
		if s.taken[i] {
			continue
		}
		cost := int(count(s.world.met(seeker, s.pool[i])))
		if cost > spare {
			continue
		}
		s.taken[i], s.games = true, append(s.games, pair{seeker, s.pool[i]})
		if !s.seek(from+1, spare-cost, visit) {
			return false
		}
		s.taken[i], s.games = false, s.games[:len(s.games)-1]
	}
	isLast := 2*len(s.games)+1 == len(s.pool)
	if len(s.pool)%2 == 1 && s.carry == noSeat && (isLast || s.skips) {
		s.carry = seeker
		if !s.seek(from+1, spare, visit) {
			return false
		}
		s.carry = noSeat
	}
	return true
}

// skipped reports whether the carry stands above the last seeker.
func (s *poolSearch) skipped() bool {
	if s.carry == noSeat {
		return false
	}
	return s.number(s.carry) < s.lastSeeker || len(s.games) > 0 && s.carry < s.games[len(s.games)-1].a
}

func (p pairing) clone() pairing {
	p.games = slices.Clone(p.games)
	return p
}
