package kaisa

import (
	"slices"

	"tablecall/engine/rules"
)

// A circle is the part of the list that plays as one chart: a hall before the
// merge, or everyone.
type circle struct {
	*ledger
	hall int // 0 for everyone
}

// largePool is the size from which a pool is worth a glance before its survey.
const largePool = 40

// A verdict is what all the worlds agree on about a step.
type verdict struct {
	pairings []rules.Pairing
	// settled is set if the step is the same in every world, and kind is then its kind.
	settled bool
	kind    stepKind
}

// split reports whether the halls still play their own charts.
func (l *ledger) split() bool { return l.halls > 1 && l.fronts[0].round == 0 }

// pairAll enters every certain game. It offers them to accept a batch at a
// time, each from one step, and gives up on a circle whose batch is refused.
func (l *ledger) pairAll(accept func([]rules.Pairing) bool) {
	merge := true
	if l.split() {
		for hall := 1; hall <= l.halls; hall++ {
			merge = circle{l, hall}.pair(accept) && merge
		}
	}
	if merge {
		circle{l, 0}.pair(accept)
	}
}

// pair enters the circle's certain games, and reports whether it is a hall with
// nothing more to pair before the merge. Each batch is worked out from the
// ledger alone, so that a later call finds nothing that this one missed.
func (c circle) pair(accept func([]rules.Pairing) bool) (finished bool) {
	for {
		v := c.firstUnpaired()
		if len(v.pairings) == 0 {
			return v.settled && v.kind == stepHold
		}
		if !accept(v.pairings) {
			return false
		}
		for i := range v.pairings {
			c.add(&v.pairings[i])
		}
	}
}

// firstUnpaired judges the rest of the step at the front or, if that is settled
// and all paired, the step after it.
func (c circle) firstUnpaired() verdict {
	front := c.fronts[c.hall]
	if front.round > 0 {
		if front.isPool() && c.stuck(front.round-1) {
			return verdict{}
		}
		rest := c.surveyFront()
		if v := rest.judge(); len(v.pairings) > 0 || !v.settled {
			return v
		}
	}
	fewest := int32(slices.IndexFunc(c.census, func(players int32) bool { return players > 0 }))
	if fewest >= c.level() && c.stuck(fewest) {
		return verdict{}
	}
	following := c.surveyFollowing()
	return following.judge()
}

// stuck spares a large event the survey of a pool, that of the players with so
// many games, if there are too many outcomes to try and the first seeker or
// the first opponent may be out.
func (c circle) stuck(games int32) bool {
	if c.hall != 0 || c.census[games] < largePool {
		return false
	}
	seeker, atRisk, blocked := int32(0), 0, false
	for player := int32(1); int(player) < len(c.records); player++ {
		r := &c.records[player]
		if r.games != games || r.damage >= lives {
			continue
		}
		mayBeOut := r.damage+r.stake >= lives
		atRisk += int(count(mayBeOut))
		switch {
		case blocked && atRisk > 2*mostGambles:
			return true
		case blocked, seeker != 0 && c.met(seeker, player):
		case mayBeOut:
			blocked = true
		case seeker != 0:
			return false
		default:
			seeker = player
		}
	}
	return false
}

func (c circle) has(player int32) bool {
	return c.hall == 0 || c.hallOf(rules.Number(player)) == c.hall
}

// level is how many games a player has who is neither a carry nor ahead.
func (c circle) level() int32 {
	if c.hall == 0 && c.split() {
		return c.mergeRound - 1
	}
	return c.fronts[c.hall].level()
}

// A survey is a circle at the start of a step. Its world seats everyone who
// may be in, with the lives that they have if they lose no undecided game.
type survey struct {
	world
	hall int
}

func (c circle) newSurvey() survey {
	s := survey{hall: c.hall, world: world{
		ledger: c.ledger, seats: c.seats[:0], level: c.level(),
		lookahead: c.lookahead, suddenDeath: c.suddenDeath,
	}}
	if c.hall != 0 {
		s.lookahead, s.holdFrom = rules.LookaheadRound, c.mergeRound
	}
	return s
}

func (c circle) surveyFollowing() survey {
	s := c.newSurvey()
	for player := int32(1); int(player) < len(c.records); player++ {
		if r := c.records[player]; r.damage < lives && c.has(player) {
			s.seats = append(s.seats, newSeat(player, r))
		}
	}
	c.seats = s.seats
	return s
}

// surveyFront goes back to the start of the step at the front. A step uses no
// result of its own games, so those are taken as still to come.
func (c circle) surveyFront() survey {
	s := c.newSurvey()
	s.begun = c.fronts[c.hall]
	if s.begun.isPool() && c.seatUnpaired(&s) {
		return s
	}
	s.seats, s.unseated = s.seats[:0], 0
	for player := int32(1); int(player) < len(c.records); player++ {
		r := c.records[player]
		if !c.has(player) {
			continue
		}
		if opponent := c.opponentIn(&s.begun, player); opponent != 0 {
			seat := newSeat(player, c.beforeLast(player))
			seat.paired = true
			if s.seats = append(s.seats, seat); opponent < player {
				s.paired = append(s.paired, pair{findSeat(s.seats, opponent), len(s.seats) - 1})
			}
		} else if r.damage < lives {
			s.seats = append(s.seats, newSeat(player, r))
		}
	}
	c.seats = s.seats
	return s
}

// seatUnpaired seats only the rest of a begun pool. That is enough, as it
// reports, if too many others are sure to be in for any look-ahead.
func (c circle) seatUnpaired(s *survey) bool {
	unpaired, records := s.begun.round-1, c.records
	for player := 1; player < len(records) && s.unseated <= endgameSize; player++ {
		if r := &records[player]; r.games != unpaired && r.damage+r.stake < lives && c.has(int32(player)) {
			s.unseated++
		}
	}
	// Pools are paired from the top, so their rest is found soonest from the bottom.
	for player, left := int32(len(records)-1), c.census[unpaired]; left > 0; player-- {
		if r := records[player]; r.games == unpaired && r.damage < lives {
			if left--; c.has(player) {
				s.seats = append(s.seats, newSeat(player, r))
			}
		}
	}
	slices.Reverse(s.seats)
	c.seats = s.seats
	return s.unseated > endgameSize
}

// opponentIn returns whom the player meets in the step, or 0. It must be the
// latest game of both, and both must have been in before it.
func (c circle) opponentIn(step *front, player int32) int32 {
	last := c.records[player].last
	if !c.isIn(step, last) {
		return 0
	}
	_, other := c.games[last].sidesOf(player)
	opponent := other.player
	if c.records[opponent].last != last || !c.has(opponent) ||
		c.beforeLast(player).damage >= lives || c.beforeLast(opponent).damage >= lives {
		return 0
	}
	return opponent
}

// beforeLast is a player's record without what the latest game cost or may cost.
func (l *ledger) beforeLast(player int32) record {
	r := l.records[player]
	g, cost := &l.games[r.last], l.suddenDeath.cost(r.games)
	r.stake -= cost * count(g.open)
	r.damage -= cost * count(g.lostBy(player))
	return r
}
