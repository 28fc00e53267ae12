package kaisa

import "slices"

// seekPlainly finds certain games of a steady step without trying outcomes. It
// seeks from the top for as long as everyone reached is sure to be in, and the
// rest can be paired whoever drops out.
func (s *survey) seekPlainly(l *lineup) []pair {
	if len(l.seekers) == 0 || s.seats[l.seekers[0]].atRisk {
		return nil
	}
	if l.kind == stepOpener {
		return s.seekOpeners(l)
	}
	var games []pair
	rest, sure := slices.Clone(l.seekers), s.sure(l.seekers)
	for len(rest) >= 2 && !s.seats[rest[0]].atRisk {
		seeker := rest[0]
		found := s.firstUnmet(seeker, rest[1:])
		if found == noSeat {
			break
		}
		opponent := rest[1+found]
		copy(rest[2:], rest[1:1+found])
		rest, sure = rest[2:], sure-2
		if !plenty(sure, l.round-1) && !s.covers(s.pick(rest), l.round, 0) {
			break
		}
		games = append(games, pair{seeker, opponent})
	}
	return games
}

func (s *survey) seekOpeners(l *lineup) []pair {
	var games []pair
	rest := slices.Clone(l.opponents)
	for i, carry := range l.seekers {
		found := s.firstUnmet(carry, rest)
		if s.seats[carry].atRisk || found == noSeat {
			break
		}
		opponent := rest[found]
		rest = slices.Delete(rest, found, found+1)
		if later := l.seekers[i+1:]; !s.servesAll(later, rest) || !s.covers(s.poolAfter(l, rest), l.round, len(later)) {
			break
		}
		games = append(games, pair{carry, opponent})
	}
	return games
}

// servesAll reports whether each carry finds an opponent not yet met in every
// world, whomever the others take.
func (s *survey) servesAll(carries, opponents []int) bool {
	for _, carry := range carries {
		unmet := slices.DeleteFunc(slices.Clone(opponents), func(i int) bool { return s.met(carry, i) })
		if s.leastSurvivors(s.pick(unmet), len(carries)) < len(carries) {
			return false
		}
	}
	return true
}

// poolAfter returns who may be in the pool after the openers: the rest of the
// opponents, and the carries, whose openers may put them out.
func (s *survey) poolAfter(l *lineup, rest []int) []seat {
	pool := make([]seat, 0, len(s.seats))
	for i, seat := range s.seats {
		switch {
		case len(rest) > 0 && rest[0] == i:
			rest = rest[1:]
		case seat.paired && seat.games < l.round, slices.Contains(l.seekers, i):
			stake := s.ledger.records[seat.player].stake
			seat.atRisk = seat.lives <= stake+s.suddenDeath.cost(l.round-1)
			seat.paired = true
		default:
			continue
		}
		pool = append(pool, seat)
	}
	return pool
}

// firstUnmet returns the place among others of the first whom the seeker has
// not met, or noSeat if there is none or that player may be out.
func (s *survey) firstUnmet(seeker int, others []int) int {
	found := slices.IndexFunc(others, func(other int) bool { return !s.met(seeker, other) })
	if found < 0 || s.seats[others[found]].atRisk {
		return noSeat
	}
	return found
}

func (s *survey) pick(indexes []int) []seat {
	seats := make([]seat, len(indexes))
	for i, index := range indexes {
		seats[i] = s.seats[index]
	}
	return seats
}

// plenty is Dirac's condition for one player: an even pool of n has a pairing
// without a rematch if nobody in it has met more than n/2 - 1 of the others.
// An odd pool leaves its last player over, and so skips nobody.
func plenty(pool int, met int32) bool { return met == 0 || int(met) <= pool/2-1 }

// covers reports whether Dirac's condition holds for the pool in every world,
// even with any spare of its players taken away. A player's worst world is
// that in which everyone they have met is in, and as few others as can be.
func (s *survey) covers(pool []seat, round int32, spare int) bool {
	least := s.leastSurvivors(pool, 2*int(round)+spare) - spare
	if spare > 0 && least < 2 {
		return false
	}
	for _, seat := range pool {
		if plenty(least, seat.games) {
			continue
		}
		met, size := int32(0), least+s.uncounted(pool, seat)
		for index := s.ledger.records[seat.player].last; index != noGame; {
			own, other := s.ledger.games[index].sidesOf(seat.player)
			if i := findSeat(pool, other.player); i != noSeat {
				met++
				size += s.uncounted(pool, pool[i])
			}
			index = own.previous
		}
		if !plenty(size, met) {
			return false
		}
	}
	return true
}

// leastSurvivors is how many of the seats are in, whatever the results. It
// counts no further than enough.
func (s *survey) leastSurvivors(seats []seat, enough int) int {
	halves := 0
	for _, seat := range seats {
		if halves/2 >= enough {
			break
		}
		if !seat.atRisk {
			halves += 2
		} else if s.hasRival(seats, seat) {
			halves++
		}
	}
	return halves / 2
}

// uncounted is 1 if the seat's being in adds to leastSurvivors.
func (s *survey) uncounted(seats []seat, seat seat) int {
	return int(count(seat.atRisk && !s.hasRival(seats, seat)))
}

// hasRival reports whether a player at risk is playing another of the seats
// who is, in the latest game of both, and the winner is sure to be in.
func (s *survey) hasRival(seats []seat, seat seat) bool {
	last := s.ledger.records[seat.player].last
	if seat.paired || !s.ledger.games[last].open {
		return false
	}
	_, other := s.ledger.games[last].sidesOf(seat.player)
	i := findSeat(seats, other.player)
	return i != noSeat && seats[i].atRisk && !seats[i].paired && s.ledger.records[other.player].last == last &&
		s.winSaves(seat.player) && s.winSaves(other.player)
}

func (s *survey) winSaves(player int32) bool {
	r := s.ledger.beforeLast(player)
	return r.damage+r.stake < lives
}
