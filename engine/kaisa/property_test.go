package kaisa

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"tablecall/engine/rules"
)

// wantAtRest checks that the format has nothing to add to or take from its own work.
func (e *event) wantAtRest() {
	e.tb.Helper()
	if again := (Format{}).Next(e.Position, nil); len(again.Pairings) > 0 {
		e.fail("a second call pairs %+v", again.Pairings)
	}
	if stale := (Format{}).Stale(e.Position); len(stale) > 0 {
		e.fail("games %v are stale, though nothing has changed", stale)
	}
}

func TestEventsEndLevelAndAlikeInAnyOrder(t *testing.T) {
	t.Parallel()
	for seed := range runs(69) {
		players := 2 + int(seed%69)
		options := rules.Options{Lookahead: settings[(seed+seed/69)%3], SuddenDeathFrom: []int{0, 3, 0, 0, 5}[seed%5]}
		inOrder := newEvent(t, players, options)
		inOrder.finish(seed, 1, func() {})

		e := newEvent(t, players, options)
		e.finish(seed, []int{4, 12, players}[seed/2%3], func() {
			if e.gap() > 1 {
				e.fail("seed %d: someone is two games ahead", seed)
			}
			e.wantAtRest()
		})
		if !slices.Equal(e.chart(), inOrder.chart()) {
			e.fail("seed %d: with results in order the chart is %q", seed, inOrder.chart())
		}
		standings := Format{}.Standings(e.Position)
		winner := standings[slices.IndexFunc(standings, func(s rules.Standing) bool { return !s.Out })]
		if want := 2*players - 2 + winner.Losses; options.SuddenDeathFrom == 0 && len(e.Games) != want {
			e.fail("seed %d: %d games, want %d", seed, len(e.Games), want)
		}
		if !reflect.DeepEqual(standings, Format{}.Standings(inOrder.Position)) {
			e.fail("seed %d: the standings depend on the order of results", seed)
		}
	}
}

func drawHalls(t *testing.T, seed uint64) ([]rules.Player, rules.Options) {
	lot := newLot(seed)
	field := rules.Field{HallTables: make([]int, 2+seed%3)}
	for i := range field.HallTables {
		field.HallTables[i] = 2 + lot.IntN(5)
	}
	field.Entrants = ranked(8*len(field.HallTables) + lot.IntN(39))
	options := rules.Options{Seeds: []int{0, 2, 4}[lot.IntN(3)], MergeRound: []int{0, 2, 3, 4, 5, 6}[lot.IntN(6)], Lookahead: settings[lot.IntN(3)]}
	if seed%4 == 3 { // A ranking event, where legal cuts are scarce.
		options.Seeds, field.Entrants, field.HallTables[lot.IntN(len(field.HallTables))] = 8, ranked(32+lot.IntN(33)), 1
	}
	d, err := Format{}.Draw(field, options, lot)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	for i := 1; i < len(d.Players); i++ {
		if above, below := d.Players[i-1], d.Players[i]; above.Hall != below.Hall && above.Seed+below.Seed > 0 {
			t.Fatalf("seed %d: the cut below %d touches a seed", seed, i)
		}
	}
	return d.Players, options
}

func TestHallsPlayApartAndMergeLevel(t *testing.T) {
	t.Parallel()
	for seed := range runs(24) {
		playInHalls(t, seed)
	}
}

// Catching up can take every opponent, so that the carries go back a round to meet.
func TestCarriesMeetWhenNobodyElseIsLeft(t *testing.T) {
	e := playInHalls(t, 2422)
	if got := e.list(e.games(func(g *rules.Game) bool { return g.Hall == 0 })[:3]); got != "24-4 26-20 10-21" {
		t.Errorf("the merged chart starts %s", got)
	}
}

func playInHalls(t *testing.T, seed uint64) *event {
	players, options := drawHalls(t, seed)
	inOrder := startEvent(t, players, options)
	inOrder.finish(seed, 1, func() {})

	e := startEvent(t, players, options)
	merge := int(mergeRound(options))
	e.finish(seed, []int{5, len(players)}[seed%2], func() {
		e.wantAtRest()
		pooled := e.games(func(g *rules.Game) bool { return g.Round >= merge && g.Stage == rules.StageRegular })
		if len(pooled) > 0 && e.gap() > 1 {
			e.fail("seed %d: someone is two games ahead after the merged openers", seed)
		}
	})
	if !slices.Equal(e.chart(), inOrder.chart()) {
		e.fail("seed %d: with results in order the chart is %q", seed, inOrder.chart())
	}
	e.wantHallsApart(merge)
	return e
}

// Tiny halls fall behind, so that carries outnumber the rest at the merge and seek in waves.
func TestOpenersInWavesAreRightInAnyOrder(t *testing.T) {
	t.Parallel()
	playInTinyHalls(t, 1637, 4, 5)
	for seed := range runs(10) {
		playInTinyHalls(t, seed, 2+int(seed%7), 3+int(seed%4))
	}
}

// A carry must leave a later one the only opponent whom that one has not met.
func TestManyCarriesShareFewOpponents(t *testing.T) {
	t.Parallel()
	playInTinyHalls(t, 1249, 7, 4)
}

// playInTinyHalls gives each hall three players and up to spread - 1 more.
func playInTinyHalls(t *testing.T, seed uint64, halls, spread int) {
	lot := newLot(seed)
	var players []rules.Player
	for hall := range halls {
		players = append(players, slices.Repeat([]rules.Player{{Hall: hall + 1}}, 3+lot.IntN(spread))...)
	}
	options := rules.Options{MergeRound: 2 + lot.IntN(5), Lookahead: settings[seed%2]}
	inOrder, e := startEvent(t, players, options), startEvent(t, players, options)
	inOrder.finish(seed, 1, func() {})
	e.finish(seed, []int{5, len(players)}[seed%2], e.wantAtRest)
	if !slices.Equal(e.chart(), inOrder.chart()) {
		e.fail("seed %d: with results in order the chart is %q", seed, inOrder.chart())
	}
}

// wantHallsApart allows an early merged game only once every hall is down to
// two, or as catching up within a hall that was.
func (e *event) wantHallsApart(merge int) {
	reached := 0
	for _, i := range e.games(func(g *rules.Game) bool { return g.Hall != 0 }) {
		g := &e.Games[i]
		reached = max(reached, g.Round)
		if g.Round >= merge || g.Stage == rules.StageFinal || e.Players[g.A-1].Hall != g.Hall || e.Players[g.B-1].Hall != g.Hall {
			e.fail("game %d is no game of hall %d", i+1, g.Hall)
		}
	}
	merged := e.games(func(g *rules.Game) bool { return g.Hall == 0 })
	if reached == merge-1 && e.Games[merged[0]].Round < merge {
		e.fail("game %d is merged before round %d", merged[0]+1, merge)
	}
}

// interfere does one thing that happens in a hall.
func (e *event) interfere(lot *rand.Rand) {
	anyone := func() rules.Number { return rules.Number(1 + lot.IntN(len(e.Players))) }
	open, decided := e.open(), e.games(func(g *rules.Game) bool { return !g.Open() })
	switch action := lot.IntN(20); {
	case action < 2 && len(decided) > 0:
		e.correct(decided[lot.IntN(len(decided))])
		e.repair(lot.IntN(2) == 0)
	case action == 2:
		e.withdraw(anyone())
	case action == 3:
		e.Players[anyone()-1].Withdrawn = false
		e.repair(lot.IntN(2) == 0)
	case action == 4 || action == 5:
		if a, b := anyone(), anyone(); a != b && !e.isOut(a) && !e.isOut(b) {
			e.pairByHand(a, b)
		}
	case action == 6:
		if err := e.admit(); err != nil {
			wantProblem(e.tb, err, rules.Problem{Code: rules.ProblemTooLate})
		}
	case len(open) == 0:
	case action == 7:
		e.decide(open[lot.IntN(len(open))], rules.BothLost)
	case action < 11:
		e.Games[open[lot.IntN(min(3, len(open)))]].Started = true
	default:
		game := open[lot.IntN(min(1+lot.IntN(8), len(open)))]
		e.decide(game, fate(lot.Uint64(), &e.Games[game]))
	}
}

func (e *event) wantAWayOn() {
	if !e.next.Over && len(e.open()) == 0 {
		e.fail("the event stalls")
	}
	for _, p := range e.next.Pairings {
		if p.A == p.B || e.isOut(p.A) || e.isOut(p.B) {
			e.fail("%d-%d cannot be played", p.A, p.B)
		}
	}
	if again := (Format{}).Next(e.Position, nil); len(again.Pairings) > 0 {
		e.fail("a second call pairs %+v", again.Pairings)
	}
}

func TestEventsEndWhateverStaffDo(t *testing.T) {
	t.Parallel()
	for seed := range runs(100) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			lot := newLot(seed)
			players := make([]rules.Player, 2+lot.IntN(24))
			if halls := 2 + lot.IntN(3); seed%3 == 0 {
				for i := range players {
					players[i].Hall = 1 + i*halls/len(players)
				}
			}
			e := startEvent(t, players, rules.Options{
				Lookahead: settings[lot.IntN(3)], SuddenDeathFrom: []int{0, 0, 3, 4}[lot.IntN(4)], MergeRound: lot.IntN(6),
			})
			for range lot.IntN(5 * len(players)) {
				e.interfere(lot)
				e.wantAWayOn()
				for _, id := range (Format{}).Wait(e.Position, rules.Number(1+lot.IntN(len(e.Players)))).Games {
					if !e.Games[id-1].Open() {
						e.fail("someone waits for game %d, which is not open", id)
					}
				}
			}
			e.finish(seed, 3, e.wantAWayOn)
			for i, s := range (Format{}).Standings(e.Position) {
				if s.Out != e.isOut(rules.Number(i+1)) || !s.Out && s.Place != 1 {
					e.fail("%d stands %+v", i+1, s)
				}
			}
		})
	}
}
