package cup

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"tablecall/engine/rules"
)

func randomBalls(n int, lot *rand.Rand) []ball {
	// A few kinds at a time make the crowded cases common.
	kinds := []ball{
		{}, {gap: true}, {prequalified: true, entering: true}, {prequalified: true},
		{last: white}, {last: white, twice: white}, {last: black}, {last: black, twice: black},
		{prequalified: true, last: white}, {prequalified: true, last: white, twice: white},
		{prequalified: true, last: black, twice: black},
	}
	kinds = shuffle(kinds, lot)[:2+lot.IntN(5)]
	balls := make([]ball, n)
	for i := range balls {
		balls[i] = kinds[lot.IntN(len(kinds))]
		balls[i].player = rules.Number(i)
	}
	return balls
}

// faults counts each kind of fault, the worst first, without the weights that the draw uses.
func faults(pairs [][2]ball) []int {
	counts := make([]int, 4)
	for _, p := range pairs {
		a, b := p[0], p[1]
		for i, is := range []bool{
			a.gap && b.gap,
			a.prequalified && b.prequalified && (a.entering || b.entering),
			a.twice*b.twice > 0,
			a.last*b.last > 0,
		} {
			if is {
				counts[i]++
			}
		}
	}
	return counts
}

func everyDraw(balls []ball, pairs [][2]ball, visit func([][2]ball)) {
	if len(balls) == 0 {
		visit(pairs)
	}
	for i := 1; i < len(balls); i++ {
		everyDraw(slices.Concat(balls[1:i], balls[i+1:]), append(pairs, [2]ball{balls[0], balls[i]}), visit)
	}
}

func drawKey(pairs [][2]ball) (partners [10]rules.Number) {
	for _, p := range pairs {
		partners[p[0].player], partners[p[1].player] = p[1].player, p[0].player
	}
	return partners
}

func bestDraws(balls []ball) map[[10]rules.Number]int {
	var fewest []int
	best := map[[10]rules.Number]int{}
	everyDraw(balls, nil, func(pairs [][2]ball) {
		f := faults(pairs)
		if fewest == nil || slices.Compare(f, fewest) < 0 {
			fewest = f
			clear(best)
		}
		if slices.Equal(f, fewest) {
			best[drawKey(pairs)] = 0
		}
	})
	return best
}

func TestAFreshDrawHasTheFewestFaults(t *testing.T) {
	lot := rand.New(rand.NewPCG(1, 2))
	for i := range 500 {
		balls := randomBalls(2+2*(i%5), lot)
		best := bestDraws(balls)
		// The first draw must be among the best too: stirring is no sure way to get there.
		for _, pairs := range [][][2]ball{bestPairs(balls), drawPairs(balls, lot)} {
			if _, ok := best[drawKey(pairs)]; !ok {
				t.Fatalf("%+v has faults %v, and another draw has fewer", pairs, faults(pairs))
			}
		}
	}
}

func TestTheBestDrawsAreEquallyLikely(t *testing.T) {
	lot := rand.New(rand.NewPCG(3, 4))
	const each = 25
	for i := range 16 {
		balls := randomBalls(6+2*(i%2), lot)
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			best := bestDraws(balls)
			for range each * len(best) {
				best[drawKey(drawPairs(balls, lot))]++
			}
			chi, freedom := 0.0, float64(len(best)-1)
			for _, n := range best {
				chi += float64((n-each)*(n-each)) / each
			}
			if chi > freedom+5*math.Sqrt(2*freedom) {
				t.Errorf("chi-square is %.1f over %d draws of %+v", chi, len(best), balls)
			}
		})
	}
}

func TestColoursAreDecidedInOrder(t *testing.T) {
	of := func(colours string) (h history) {
		for _, c := range colours {
			h = h.with(map[rune]colour{'W': white, 'B': black}[c])
		}
		return h
	}
	for _, c := range []struct{ why, asWhite, asBlack string }{
		{"no third Black, before balance", "WWBB", "BWB"},
		{"no third White, before balance", "WBW", "BBWW"},
		{"balance, before alternation", "BBW", "WB"},
		{"balance shares out a third", "BWW", "WW"},
		{"alternation", "WB", "BW"},
		{"a first game", "", "W"},
	} {
		if a, b := of(c.asWhite), of(c.asBlack); whiteClaim(a, b) <= 0 || whiteClaim(b, a) >= 0 {
			t.Errorf("%s: %q should have White against %q", c.why, c.asWhite, c.asBlack)
		}
	}
	if whiteClaim(of("WB"), of("WB")) != 0 {
		t.Error("equal histories should go to the lot")
	}
}
