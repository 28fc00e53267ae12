package cup

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// ball is all that a fresh draw knows of a player.
type ball struct {
	seat
	last, twice colour
	// entering is set in the first round of someone pre-qualified.
	prequalified, entering bool
	// gap is set for an empty slot or a withdrawn player.
	gap bool
}

// The faults of a pair, each worse than any sum of lesser ones in two pairs.
// Gaps stay apart so that walkovers come now, not in a later and weightier round.
const (
	faultRepeat = 1 << (2 * iota)
	faultThird
	faultPrequalified
	faultGaps
)

func fault(a, b ball) int {
	switch {
	case a.gap && b.gap:
		return faultGaps
	case a.entering && b.prequalified, b.entering && a.prequalified:
		return faultPrequalified
	case a.twice != 0 && a.twice == b.twice:
		return faultThird + faultRepeat
	case a.last != 0 && a.last == b.last:
		return faultRepeat
	default:
		return 0
	}
}

// stirs is how many exchanges are tried for each pair of a draw.
const stirs = 100

// drawPairs draws an even number of balls by lot among the draws with the fewest
// faults. It builds one such draw, then lets random pairs exchange partners
// whenever that adds no fault. An exchange is as likely as its reverse, so the
// chances of the draws even out.
func drawPairs(balls []ball, lot *rand.Rand) [][2]ball {
	pairs := bestPairs(shuffle(balls, lot))
	for range stirs * len(pairs) {
		p, q, side := &pairs[lot.IntN(len(pairs))], &pairs[lot.IntN(len(pairs))], lot.IntN(2)
		if p != q && fault(p[0], q[side])+fault(p[1], q[1-side]) <= fault(p[0], p[1])+fault(q[0], q[1]) {
			p[1], q[side] = q[side], p[1]
		}
	}
	for i := range pairs {
		shuffle(pairs[i][:], lot)
	}
	return shuffle(pairs, lot)
}

// bestPairs returns a draw with the fewest faults.
func bestPairs(balls []ball) [][2]ball {
	var entering, rest []ball
	ordinary := 0
	for _, b := range balls {
		if b.entering {
			entering = append(entering, b)
			continue
		}
		rest = append(rest, b)
		if !b.prequalified {
			ordinary++
		}
	}
	var pairs [][2]ball
	for len(entering) > ordinary+1 {
		pairs, entering = append(pairs, [2]ball(entering)), entering[2:]
	}
	half := (len(rest) - len(entering)) / 2
	for k, b := range entering {
		i := hardestToPair(rest, half, k >= ordinary)
		pairs, rest = append(pairs, [2]ball{b, rest[i]}), slices.Delete(rest, i, i+1)
	}
	// With like next to like, two balls half the row apart are alike only if more
	// than half of all are, and then no draw has fewer such pairs.
	slices.SortFunc(rest, func(a, b ball) int { return cmp.Compare(a.kind(), b.kind()) })
	for i := range half {
		pairs = append(pairs, [2]ball{rest[i], rest[i+half]})
	}
	return pairs
}

// The kinds of ball, in a row where those who had the same colour last are neighbours.
const (
	kindBlackTwice = iota
	kindBlack
	kindNoColour
	kindWhite
	kindWhiteTwice
	kindGap
)

func (b ball) kind() int {
	if b.gap {
		return kindGap
	}
	return kindNoColour + int(b.last+b.twice)
}

// hardestToPair returns the ball whose leaving spares the worst fault, when half
// pairs are to be made of those that stay.
func hardestToPair(balls []ball, half int, prequalified bool) int {
	var count [kindGap + 1]int
	for _, b := range balls {
		count[b.kind()]++
	}
	var spared [kindGap + 1]int
	spare := func(fault int, kinds ...int) {
		alike := 0
		for _, k := range kinds {
			alike += count[k]
		}
		for _, k := range kinds {
			if alike > half {
				spared[k] += fault
			}
		}
	}
	spare(faultGaps, kindGap)
	spare(faultThird, kindWhiteTwice)
	spare(faultThird, kindBlackTwice)
	spare(faultRepeat, kindWhite, kindWhiteTwice)
	spare(faultRepeat, kindBlack, kindBlackTwice)
	best := -1
	for i, b := range balls {
		if b.prequalified == prequalified && (best < 0 || spared[b.kind()] > spared[balls[best].kind()]) {
			best = i
		}
	}
	return best
}
