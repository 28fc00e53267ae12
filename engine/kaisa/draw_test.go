package kaisa

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"tablecall/engine/rules"
)

// ranked returns entrants of whom the ith has rank i+1.
func ranked(n int) []rules.Entrant {
	entrants := make([]rules.Entrant, n)
	for i := range entrants {
		entrants[i].Rank = i + 1
	}
	return entrants
}

func wantProblem(tb testing.TB, err error, want rules.Problem) {
	tb.Helper()
	var got *rules.Problem
	if !errors.As(err, &got) || !reflect.DeepEqual(*got, want) {
		tb.Errorf("got %v, want %v", err, &want)
	}
}

func mustDraw(t *testing.T, field rules.Field, seeds int, seed uint64) rules.Draw {
	t.Helper()
	d, err := Format{}.Draw(field, rules.Options{Seeds: seeds}, newLot(seed))
	if err != nil {
		t.Fatal(err)
	}
	for i, entrant := range slices.Sorted(slices.Values(d.Order)) {
		if entrant != i {
			t.Fatalf("order %v does not have everyone once", d.Order)
		}
	}
	return d
}

func TestSeedPlacesFor56Players(t *testing.T) {
	d := mustDraw(t, rules.Field{Entrants: ranked(56)}, 8, 1)
	var places, seeds []int
	for i, p := range d.Players {
		if p.Seed > 0 {
			places, seeds = append(places, i+1), append(seeds, p.Seed)
			if d.Order[i] != p.Seed-1 {
				t.Errorf("seed %d has rank %d", p.Seed, d.Order[i]+1)
			}
		}
	}
	if !slices.Equal(places, []int{4, 11, 18, 25, 32, 39, 46, 53}) || !slices.Equal(seeds, []int{6, 3, 7, 2, 5, 4, 8, 1}) {
		t.Errorf("seeds %v at %v", seeds, places)
	}
}

func TestHandSeedsGoBeforeRanks(t *testing.T) {
	entrants := []rules.Entrant{{Rank: 10}, {Rank: 2}, {Seed: 2, Rank: 1}, {Seed: 1}, {}, {Rank: 30}, {}, {}}
	d := mustDraw(t, rules.Field{Entrants: entrants}, 4, 1)
	if got := []int{d.Order[0], d.Order[2], d.Order[4], d.Order[6]}; !slices.Equal(got, []int{1, 2, 0, 3}) {
		t.Errorf("seeds 3 2 4 1 are entrants %v", got)
	}
}

func TestTheLotDecidesTheRest(t *testing.T) {
	field := rules.Field{Entrants: ranked(20)}
	if !slices.Equal(mustDraw(t, field, 2, 1).Order, mustDraw(t, field, 2, 1).Order) {
		t.Error("one lot gives two draws")
	}
	if slices.Equal(mustDraw(t, field, 2, 1).Order, mustDraw(t, field, 2, 2).Order) {
		t.Error("two lots give one draw")
	}
}

func TestCuts(t *testing.T) {
	for _, c := range []struct {
		name           string
		players, seeds int
		tables         []int
		staff          []rules.Number
		want           []int
		warnings       []rules.Problem
	}{
		{name: "follow the tables", players: 42, tables: []int{4, 2, 1}, want: []int{24, 36}},
		{name: "leave the upper part even", players: 21, tables: []int{2, 2}, want: []int{10}},
		{name: "leave the upper part even from above", players: 23, tables: []int{2, 2}, want: []int{12}},
		{name: "move off a seed", players: 56, seeds: 8, tables: []int{4, 3}, want: []int{33}},
		{
			name: "leave each hall two", players: 8, tables: []int{9, 1, 1}, want: []int{4, 6},
			warnings: []rules.Problem{{Code: rules.WarnHallOfTwo, Have: 2}, {Code: rules.WarnHallOfTwo, Have: 3}},
		},
		{
			name: "by staff may touch a seed", players: 56, seeds: 8, tables: []int{4, 3}, staff: []rules.Number{32}, want: []int{32},
			warnings: []rules.Problem{{Code: rules.WarnCutAtSeed, Have: 1}},
		},
		{
			name: "warn of a crowded hall", players: 25, tables: []int{1, 1}, want: []int{12},
			warnings: []rules.Problem{{Code: rules.WarnCrowdedHall, Have: 2, Want: 13}},
		},
		{
			name: "are none in one hall", players: 26, seeds: 8, tables: []int{2},
			warnings: []rules.Problem{{Code: rules.WarnSeedsMeetEarly, Have: 26, Want: 32}, {Code: rules.WarnCrowdedHall, Want: 13}},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := mustDraw(t, rules.Field{Entrants: ranked(c.players), HallTables: c.tables, Cuts: c.staff}, c.seeds, 1)
			var cuts []int
			for i := 1; i < c.players; i++ {
				if d.Players[i-1].Hall != d.Players[i].Hall {
					cuts = append(cuts, i)
				}
			}
			if !slices.Equal(cuts, c.want) || !reflect.DeepEqual(d.Warnings, c.warnings) {
				t.Errorf("cuts %v with warnings %v, want %v with %v", cuts, d.Warnings, c.want, c.warnings)
			}
		})
	}
}

func pinned(entrants []rules.Entrant, hall int, who ...int) []rules.Entrant {
	for _, i := range who {
		entrants[i].Hall = hall
	}
	return entrants
}

func TestPinnedEntrantsDrawInTheirHall(t *testing.T) {
	entrants := pinned(pinned(ranked(16), 2, 0, 5, 6, 7), 1, 8, 9)
	for seed := range uint64(20) {
		d := mustDraw(t, rules.Field{Entrants: entrants, HallTables: []int{1, 1}}, 2, seed)
		for i, entrant := range d.Order {
			if pin := entrants[entrant].Hall; pin != 0 && pin != d.Players[i].Hall {
				t.Fatalf("entrant %d is in hall %d", entrant, d.Players[i].Hall)
			}
		}
	}
}

func TestDrawRefuses(t *testing.T) {
	two := []int{1, 1}
	for _, c := range []struct {
		field rules.Field
		seeds int
		want  rules.Problem
	}{
		{rules.Field{Entrants: ranked(15)}, 8, rules.Problem{Code: rules.ProblemTooManySeeds, Have: 8, Want: 4}},
		{rules.Field{Entrants: make([]rules.Entrant, 8)}, 2, rules.Problem{Code: rules.ProblemTooFewRanked, Want: 2}},
		{rules.Field{Entrants: []rules.Entrant{{Seed: 1}, {}, {Seed: 1}, {}}}, 2, rules.Problem{Code: rules.ProblemSameSeed, Entrants: []int{0, 2}, Have: 1}},
		{rules.Field{Entrants: ranked(8), HallTables: []int{2, 0}}, 0, rules.Problem{Code: rules.ProblemHallWithoutTables, Have: 2}},
		{rules.Field{Entrants: ranked(16), HallTables: two}, 8, rules.Problem{Code: rules.ProblemNoLegalCut, Have: 1}},
		{rules.Field{Entrants: ranked(3), HallTables: two}, 0, rules.Problem{Code: rules.ProblemNoLegalCut, Have: 1}},
		{rules.Field{Entrants: ranked(8), HallTables: two, Cuts: []rules.Number{7}}, 0, rules.Problem{Code: rules.ProblemBadCuts, Have: 1, Want: 1}},
		{rules.Field{Entrants: ranked(8), HallTables: two, Cuts: []rules.Number{2, 4}}, 0, rules.Problem{Code: rules.ProblemBadCuts, Have: 2, Want: 1}},
		{rules.Field{Entrants: pinned(ranked(4), 1, 0, 1, 3), HallTables: two}, 0, rules.Problem{Code: rules.ProblemPins, Entrants: []int{0, 1, 3}, Have: 1}},
		{rules.Field{Entrants: pinned(ranked(16), 1, 0), HallTables: two}, 2, rules.Problem{Code: rules.ProblemPins, Entrants: []int{0}, Have: 1}},
		{rules.Field{Entrants: ranked(2), Pairs: [][2]int{{0, 1}}}, 0, rules.Problem{Code: rules.ProblemNoHandDraw}},
	} {
		_, err := Format{}.Draw(c.field, rules.Options{Seeds: c.seeds}, newLot(1))
		wantProblem(t, err, c.want)
	}
}
