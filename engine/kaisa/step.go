package kaisa

import (
	"cmp"
	"math"
	"slices"

	"tablecall/engine/rules"
)

// A seat is a player who is in.
type seat struct {
	player int32
	games  int32
	lives  int32
	// atRisk is set if undecided games of earlier steps can put the player out.
	atRisk bool
	// paired is set if the player has a game in the begun step.
	paired bool
}

func newSeat(player int32, r record) seat {
	return seat{player: player, games: r.games, lives: lives - r.damage, atRisk: r.damage+r.stake >= lives}
}

const noSeat = -1

func findSeat(seats []seat, player int32) int {
	i, found := slices.BinarySearchFunc(seats, player, func(s seat, player int32) int { return cmp.Compare(s.player, player) })
	if !found {
		return noSeat
	}
	return i
}

// A pair is a game between two seats, the seeker first.
type pair struct{ a, b int }

// A world is a circle in which every result of the earlier steps is known.
type world struct {
	seats []seat // in list order
	// unseated is how many more are in, at least. It is 0 or rules out look-ahead.
	unseated int
	// level is the game count below which a player is a carry.
	level int32

	// begun is the step to be completed, and paired has its games so far.
	// Their players' counts and meetings include them; their lives do not.
	begun  front
	paired []pair

	// Meetings are in the ledger or, during look-ahead, in the grid.
	ledger *ledger
	grid   grid

	lookahead   rules.Lookahead
	suddenDeath suddenDeath
	// holdFrom is the first round that a hall leaves to the merged chart, or 0.
	holdFrom int32
}

func (w *world) met(a, b int) bool {
	if w.ledger == nil {
		return w.grid.has(a, b)
	}
	return w.ledger.met(w.seats[a].player, w.seats[b].player)
}

func (w *world) stillIn() int { return len(w.seats) + w.unseated }

type stepKind int

const (
	stepOver stepKind = iota
	stepHold          // a hall waits for the merge
	stepFinal
	stepOpener
	stepPool
)

// A lineup is who takes part in a step.
type lineup struct {
	kind stepKind
	// seekers are the pool, or the carries; opponents are whom carries choose from.
	seekers, opponents []int
	round              int32
}

// A step is a lineup, paired.
type step struct {
	lineup
	pairing
}

// A pairing is one way to pair a lineup.
type pairing struct {
	games     []pair
	carry     int
	rematches int
	skips     bool
}

// step chooses the next step, or the rest of the begun one.
func (w *world) step() step {
	s := step{w.lineup(), pairing{carry: noSeat}}
	switch s.kind {
	case stepFinal:
		if w.begun.round == 0 {
			first := int(count(w.seats[1].games < w.seats[0].games))
			s.games = []pair{{first, 1 - first}}
		}
	case stepOpener:
		s.pairing = w.chooseOpeners(&s.lineup)
	case stepPool:
		s.pairing = w.choosePool(&s.lineup)
	case stepOver, stepHold:
	}
	return s
}

func (w *world) lineup() lineup {
	switch in := w.stillIn(); {
	case in <= 2 && w.holdFrom > 0:
		return lineup{kind: stepHold}
	case in <= 1:
		return lineup{kind: stepOver}
	case in == 2:
		return lineup{kind: stepFinal}
	}
	var l lineup
	switch {
	case w.begun.round == 0:
		l = w.followingLineup()
	case w.begun.isPool():
		l = lineup{kind: stepPool, seekers: w.having(w.begun.round - 1), round: w.begun.round}
	default:
		l = w.openers(w.having(w.begun.low-1), w.begun.round-1)
	}
	if w.holdFrom > 0 && l.round >= w.holdFrom {
		l.kind = stepHold
	}
	return l
}

// followingLineup lets those with the fewest games play. If they are behind the
// level they are carries, who meet each other only when nobody is at the level.
func (w *world) followingLineup() lineup {
	fewest := w.fewestGamesAbove(-1)
	seekers := w.having(fewest)
	if fewest < w.level {
		if l := w.openers(seekers, w.level); len(l.opponents) > 0 {
			return l
		}
	}
	if len(seekers) == 1 {
		return w.openers(seekers, w.fewestGamesAbove(fewest))
	}
	return lineup{kind: stepPool, seekers: seekers, round: fewest + 1}
}

func (w *world) openers(carries []int, opponentsGames int32) lineup {
	return lineup{kind: stepOpener, seekers: carries, opponents: w.having(opponentsGames), round: opponentsGames + 1}
}

func (w *world) fewestGamesAbove(floor int32) int32 {
	fewest := int32(math.MaxInt32)
	for i := range w.seats {
		if games := w.seats[i].games; games > floor {
			fewest = min(fewest, games)
		}
	}
	return fewest
}

// having returns the unpaired seats with that many games.
func (w *world) having(games int32) []int {
	seats := make([]int, 0, len(w.seats))
	for i := range w.seats {
		if w.seats[i].games == games && !w.seats[i].paired {
			seats = append(seats, i)
		}
	}
	return seats
}

// survives reports whether a seat is still in after losing its game of this step.
func (w *world) survives(i int) bool {
	s := &w.seats[i]
	return s.lives > w.suddenDeath.cost(s.games+count(!s.paired))
}

// loser reads a game's result from one bit of results.
func (p pair) loser(results uint, bit int) int {
	if results>>bit&1 == 0 {
		return p.b
	}
	return p.a
}
