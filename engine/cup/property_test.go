package cup_test

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"testing"

	"tablecall/engine/rules"
)

func TestEveryFieldPlaysThrough(t *testing.T) {
	for n := 2; n <= 130; n++ {
		for k := 0; k <= min(12, n-2); k++ {
			// The quick run takes every size, but above 20 only some numbers of pre-qualified.
			if !long && n > 20 && (n+k)%9 != 0 {
				continue
			}
			seed := 13*n + k
			lot := seeded(seed)
			skips := ones(k)
			for i := range skips {
				if lot.IntN(3) == 0 && n-k > 16 {
					skips[i] += lot.IntN(3)
				}
			}
			for _, mode := range modes[:2] {
				t.Run(fmt.Sprintf("%d with %d %s", n, k, mode), func(t *testing.T) {
					e := mustStart(t, field(n, skips...), rules.Options{Mode: mode}, seed)
					e.playByRounds()
					e.checkTies()
					e.checkEntries(skips)
					if mode == rules.DrawFresh {
						e.checkFreshRounds()
					} else {
						e.checkBranches()
					}
				})
			}
		}
	}
}

func (e *event) playByRounds() {
	for !e.next.Over {
		for _, id := range e.open() {
			e.record(id, []rules.Outcome{rules.AWon, rules.BWon}[e.lot.IntN(2)])
		}
		before := len(e.Games)
		if e.advance(); len(e.Games) == before && !e.next.Over {
			e.t.Fatal("the cup is stalled")
		}
	}
}

func (e *event) checkTies() {
	if len(e.Games) != len(e.Players)-1 || len(e.next.Out) != len(e.Players)-1 {
		e.t.Fatalf("%d ties put %d out", len(e.Games), len(e.next.Out))
	}
	for i, want := range e.draw.Tableau.Ties {
		if got := len(e.round(i + 1)); got != want || got == 0 {
			e.t.Fatalf("round %d has %d ties, want %d", i+1, got, want)
		}
	}
}

// checkEntries follows each player from their entry round, a game a round, to their only loss.
func (e *event) checkEntries(given []int) {
	due := make([]int, len(e.Players)+1)
	for i, p := range e.Players {
		due[i+1] = p.Skips + 1
		if p.Bye {
			due[i+1] = 2
		}
		if entrant := e.draw.Order[i]; (entrant < len(given)) != (p.Skips > 0) || p.Skips > 0 && p.Skips < given[entrant] {
			e.t.Fatalf("entrant %d skips %d", entrant, p.Skips)
		}
	}
	for _, g := range e.Games {
		if due[g.A] != g.Round || due[g.B] != g.Round {
			e.t.Fatalf("%+v: its players were due in rounds %d and %d", g.Pairing, due[g.A], due[g.B])
		}
		due[g.A], due[g.B] = 0, 0
		due[g.Winner()] = g.Round + 1
	}
}

// checkFreshRounds compares each round with what counting shows to be unavoidable.
func (e *event) checkFreshRounds() {
	colours := make([]string, len(e.Players)+1)
	for r := 1; r <= len(e.draw.Tableau.Ties); r++ {
		games := e.round(r)
		count := map[string]int{}
		for _, g := range games {
			x, y := e.Players[g.A-1].Skips, e.Players[g.B-1].Skips
			if min(x, y) > 0 && max(x, y) == r-1 {
				count["meetings"]++
			}
			third := false
			for c, n := range map[string]rules.Number{"W": g.A, "B": g.B} {
				switch s := e.Players[n-1].Skips; s {
				case 0:
					count["ordinary"]++
				case r - 1:
					count["entering"]++
				}
				lastTwo := colours[n][max(0, len(colours[n])-2):]
				count[lastTwo]++
				third = third || lastTwo == c+c
				colours[n] += c
			}
			if third {
				count["thirds"]++
			}
			if third != hasReason(g.Pairing, rules.ReasonThirdColour) {
				e.t.Fatalf("%+v: a third colour is %v", g.Pairing, third)
			}
		}
		if want := max(0, count["entering"]-count["ordinary"]+1) / 2; count["meetings"] != want {
			e.t.Fatalf("round %d: %v, want %d meetings", r, count, want)
		}
		if want := max(0, max(count["WW"], count["BB"])-len(games)); count["entering"] == 0 && count["thirds"] != want {
			e.t.Fatalf("round %d: %v, want %d thirds", r, count, want)
		}
	}
}

// checkBranches checks that games follow the slots, and that the pre-qualified are spread.
func (e *event) checkBranches() {
	for _, g := range e.Games {
		a, b := e.Players[g.A-1].Slot-1, e.Players[g.B-1].Slot-1
		if bits.Len(uint(a^b)) != g.Round || a>>g.Round+1 != g.Tie {
			e.t.Fatalf("%+v joins slots %d and %d", g.Pairing, a+1, b+1)
		}
	}
	tableau := e.draw.Tableau
	for i, ties := range tableau.Ties {
		perTie, entering := make([]int, tableau.Slots>>(i+1)), map[int]int{}
		for _, p := range e.Players {
			if p.Skips > 0 {
				perTie[(p.Slot-1)>>(i+1)]++
				if p.Skips == i {
					entering[(p.Slot-1)>>(i+1)]++
				}
			}
		}
		if all := len(slices.DeleteFunc(slices.Clone(tableau.Skips), func(s int) bool { return s != i })); len(entering) != min(all, ties) {
			e.t.Fatalf("round %d: %d enter in %d of %d ties", i+1, all, len(entering), ties)
		}
		equal := len(tableau.Skips) > 0 && slices.Min(tableau.Skips) == slices.Max(tableau.Skips)
		if equal && slices.Max(perTie)-slices.Min(perTie) > 1 {
			e.t.Fatalf("round %d: the pre-qualified are spread %v", i+1, perTie)
		}
	}
}

func TestLastYearsFinalistsAndSemiFinalistsGetAQuarterEach(t *testing.T) {
	for seed := range 50 {
		e := mustStart(t, field(20, 2, 2, 1, 1), rules.Options{}, seed)
		var quarters []int
		for entrant := range 4 {
			quarters = append(quarters, (e.Players[slices.Index(e.draw.Order, entrant)].Slot-1)/8)
		}
		if quarters[0]/2 == quarters[1]/2 || !slices.Equal(slices.Sorted(slices.Values(quarters)), []int{0, 1, 2, 3}) {
			t.Fatalf("seed %d: quarters %v", seed, quarters)
		}
	}
}

func TestTheLotIsFair(t *testing.T) {
	const draws = 1200
	for _, mode := range modes[:2] {
		f := field(6, 1)
		f.Entrants[1].Rating = 2500
		byes, whites, games, halves := map[int]int{}, map[int]int{}, map[int]int{}, map[int]int{}
		for seed := range draws {
			e := mustStart(t, f, rules.Options{Mode: mode, Byes: rules.ByesByLot}, seed)
			for i, p := range e.Players {
				if p.Bye {
					byes[e.draw.Order[i]]++
				}
				if p.Skips > 0 {
					halves[p.Slot]++
				}
			}
			g := e.round(1)[seed%2]
			whites[e.draw.Order[g.A-1]]++
			games[10*e.draw.Order[g.A-1]+e.draw.Order[g.B-1]]++
		}
		checkEven(t, "byes", byes, 5, draws)
		checkEven(t, "White", whites, 5, draws)
		checkEven(t, "games", games, 20, draws)
		if mode == rules.DrawFixed {
			checkEven(t, "the pre-qualified entrant's slot", halves, 4, draws)
		}
	}
}

func checkEven(t *testing.T, what string, counts map[int]int, cases, draws int) {
	t.Helper()
	p := 1 / float64(cases)
	mean := float64(draws) * p
	for _, n := range counts {
		if len(counts) != cases || math.Abs(float64(n)-mean) > 4*math.Sqrt(mean*(1-p)) {
			t.Fatalf("%s: %v, want %d cases of about %.0f", what, counts, cases, mean)
		}
	}
}

func BenchmarkNext(b *testing.B) {
	for _, mode := range modes[:2] {
		e := mustStart(b, field(4096), rules.Options{Mode: mode}, 1)
		e.playByRounds()
		for _, games := range []int{0, 2048, 4000} {
			b.Run(fmt.Sprintf("%s/%d games", mode, games), func(b *testing.B) {
				p := rules.Position{Options: e.Options, Players: e.Players, Games: e.Games[:games]}
				for b.Loop() {
					format.Next(p, e.lot)
				}
			})
		}
	}
}
