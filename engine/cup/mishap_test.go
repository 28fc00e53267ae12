package cup_test

import (
	"os"
	"slices"
	"testing"

	"tablecall/engine/rules"
)

var long = os.Getenv("TABLECALL_LONG") != ""

func runs(quick int) int {
	if long {
		return 50 * quick
	}
	return quick
}

func TestWhateverStaffDoTheCupEnds(t *testing.T) {
	for seed := range runs(180) {
		lot := seeded(seed)
		n := 2 + lot.IntN(22)
		f := field(n, slices.Repeat([]int{1}, lot.IntN(min(n-1, 5)))...)
		e := mustStart(t, f, rules.Options{Mode: modes[seed%3]}, seed)
		for range 3 * n {
			e.meddle()
			e.check(seed)
		}
		e.finish()
		e.check(seed)
		if left := len(e.Players) - len(e.next.Out); left > 1 {
			t.Fatalf("seed %d: over with %d left", seed, left)
		}
	}
}

func (e *event) meddle() {
	outcomes := []rules.Outcome{rules.AWon, rules.BWon, rules.AWon, rules.BWon, rules.Drawn, rules.BothLost}
	anyone := func() rules.Number { return rules.Number(1 + e.lot.IntN(len(e.Players))) }
	var refusal error
	switch k := e.lot.IntN(16); {
	case k < 3 && len(e.Games) > 0:
		id := rules.GameID(1 + e.lot.IntN(len(e.Games)))
		if g := e.game(id); !g.Void && !g.Open() && g.B != rules.Nobody {
			e.correct(id, outcomes[e.lot.IntN(len(outcomes))], e.lot.IntN(2) == 0)
		}
	case k == 3:
		p := &e.Players[anyone()-1]
		p.Withdrawn = !p.Withdrawn
		e.void(format.Stale(e.Position))
		e.advance()
	case k < 8:
		_, refusal = e.byHand(anyone(), anyone())
	case k == 8:
		_, refusal = e.admit()
	case !e.next.Over:
		e.step(outcomes...)
	}
	if refusal != nil {
		problemOf(e.t, refusal)
	}
}

// check holds what must be true whenever the engine has finished with an action.
func (e *event) check(seed int) {
	e.t.Helper()
	if stale := format.Stale(e.Position); len(stale) > 0 {
		e.t.Fatalf("seed %d: games %v are stale in\n%s", seed, stale, e)
	}
	playing := map[rules.Number]bool{}
	for _, id := range e.open() {
		for _, n := range []rules.Number{e.game(id).A, e.game(id).B} {
			if playing[n] || !e.in(n) {
				e.t.Fatalf("seed %d: player %d of game %d is out, or has two games, in\n%s", seed, n, id, e)
			}
			playing[n] = true
		}
	}
	for i, s := range format.Standings(e.Position) {
		n := rules.Number(i + 1)
		if s.Out == e.in(n) || s.Place < 1 || s.Round < 1 {
			e.t.Fatalf("seed %d: player %d has %+v", seed, n, s)
		}
		if s.Out || playing[n] || e.next.Over || i%4 != seed%4 {
			continue
		}
		if w := format.Wait(e.Position, n); len(w.Games) == 0 && w.Code != rules.WaitHat {
			e.t.Fatalf("seed %d: player %d waits for nothing in\n%s", seed, n, e)
		}
	}
}

func TestAPositionOfArbitraryGamesEnds(t *testing.T) {
	outcomes := []rules.Outcome{rules.Undecided, rules.AWon, rules.BWon, rules.Drawn, rules.BothLost}
	for seed := range runs(450) {
		lot := seeded(seed)
		n := 2 + lot.IntN(12)
		e := mustStart(t, field(n), rules.Options{Mode: modes[seed%3]}, seed)
		e.Options.Mode = modes[lot.IntN(3)]
		for range lot.IntN(n) {
			e.add(lot.IntN(2) == 0, rules.Pairing{
				A: rules.Number(1 + lot.IntN(n)), B: rules.Number(lot.IntN(n + 1)), Round: lot.IntN(6), Tie: lot.IntN(5),
			})
			e.Games[len(e.Games)-1].Outcome = outcomes[lot.IntN(len(outcomes))]
		}
		e.void(format.Stale(e.Position))
		e.advance()
		e.finish()
		if left := n - len(e.next.Out); left > 1 {
			t.Fatalf("seed %d: over with %d left", seed, left)
		}
	}
}
