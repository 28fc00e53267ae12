package cup

import (
	"cmp"
	"math/bits"
	"slices"

	"tablecall/engine/rules"
)

// maxSkip is the most rounds that anyone can be given to skip. It keeps the
// arithmetic within 32 bits.
const maxSkip = 16

// size works out the tableau. given has the skips of the pre-qualified, the one
// with the best claim to a raise first, and skips has them after any raise.
func size(given []int, others int) (tableau *rules.Tableau, skips []int, err error) {
	if others < 2 {
		return nil, nil, &rules.Problem{Code: rules.ProblemTooFewUnqualified, Have: others, Want: 2}
	}
	skips, ok := raise(given, others)
	if !ok {
		return nil, nil, &rules.Problem{Code: rules.ProblemSkipsTooLarge, Have: others, Want: largestSkip(given, others)}
	}
	taken := lines(skips)
	t := &rules.Tableau{
		Entrants:   others + len(skips),
		Slots:      slotsFor(taken + others),
		Fictitious: taken - len(skips),
		Skips:      append([]int{}, skips...),
	}
	t.Byes = t.Slots - taken - others
	slices.SortFunc(t.Skips, func(a, b int) int { return cmp.Compare(b, a) })
	entering := make([]int, bits.Len(uint(t.Slots)))
	entering[0], entering[1] = others-t.Byes, t.Byes
	for i, s := range skips {
		entering[s]++
		if s > given[i] {
			t.Raised++
		}
	}
	winners := 0
	for _, n := range entering[:len(entering)-1] {
		winners = (winners + n) / 2
		t.Ties = append(t.Ties, winners)
	}
	return t, skips, nil
}

// lines is how much of the tableau the pre-qualified take up.
func lines(skips []int) int {
	sum := 0
	for _, s := range skips {
		sum += 1 << s
	}
	return sum
}

func slotsFor(lines int) int { return 1 << bits.Len(uint(lines-1)) }

// playable reports whether the byes leave anyone to play round 1.
func playable(taken, others int) bool { return slotsFor(taken+others)-taken-others < others }

// raise returns the skips with which round 1 has a tie, if it finds any.
func raise(given []int, others int) ([]int, bool) {
	if len(given) > 0 && slices.Max(given) > maxSkip {
		return nil, false
	}
	skips := slices.Clone(given)
	switch taken := lines(given); {
	case playable(taken, others):
		return skips, true
	case playable(2*taken, others):
		for i := range skips {
			skips[i]++
		}
		return skips, true
	default:
		return skips, raiseSingly(skips, others)
	}
}

// raiseSingly raises the smallest skip until round 1 has a tie.
func raiseSingly(skips []int, others int) bool {
	taken := lines(skips)
	slots := slotsFor(taken + others)
	// The others can only fill a branch of fewer lines than twice their number,
	// so somebody has to keep a skip of at most this.
	reachable := bits.Len(uint(others - 1))
	for !playable(taken, others) {
		next := smallest(skips, -1)
		if skips[next] >= reachable {
			if second := smallest(skips, next); second < 0 || skips[second] > reachable {
				next = second
			}
		}
		if next < 0 || taken+1<<skips[next]+others > slots {
			return false
		}
		taken += 1 << skips[next]
		skips[next]++
	}
	return true
}

// smallest returns the index of the first smallest skip other than except, or -1.
func smallest(skips []int, except int) int {
	best := -1
	for i, s := range skips {
		if i != except && (best < 0 || s < skips[best]) {
			best = i
		}
	}
	return best
}

// largestSkip returns the highest limit on skips under which the cup can be drawn.
func largestSkip(given []int, others int) int {
	capped := slices.Clone(given)
	for limit := min(slices.Max(given)-1, maxSkip); limit > 0; limit-- {
		for i := range capped {
			capped[i] = min(capped[i], limit)
		}
		if _, ok := raise(capped, others); ok {
			return limit
		}
	}
	return 0
}
