package cup_test

import (
	"reflect"
	"slices"
	"testing"

	"tablecall/engine/rules"
)

func ones(n int) []int { return slices.Repeat([]int{1}, n) }

func TestTableauArithmetic(t *testing.T) {
	twos := slices.Repeat([]int{2}, 6)
	for name, c := range map[string]struct {
		given []int
		want  rules.Tableau
	}{
		"two":                         {nil, rules.Tableau{Entrants: 2, Slots: 2, Skips: []int{}, Ties: []int{1}}},
		"nobody pre-qualified":        {nil, rules.Tableau{Entrants: 13, Slots: 16, Byes: 3, Skips: []int{}, Ties: []int{5, 4, 2, 1}}},
		"no raise":                    {ones(6), rules.Tableau{Entrants: 25, Slots: 32, Byes: 1, Fictitious: 6, Skips: ones(6), Ties: []int{9, 8, 4, 2, 1}}},
		"more byes than others":       {ones(6), rules.Tableau{Entrants: 31, Slots: 64, Byes: 15, Fictitious: 18, Skips: twos, Raised: 6, Ties: []int{5, 10, 8, 4, 2, 1}}},
		"as many byes as others":      {ones(6), rules.Tableau{Entrants: 32, Slots: 64, Byes: 14, Fictitious: 18, Skips: twos, Raised: 6, Ties: []int{6, 10, 8, 4, 2, 1}}},
		"one raised":                  {ones(4), rules.Tableau{Entrants: 8, Slots: 16, Byes: 2, Fictitious: 6, Skips: []int{2, 1, 1, 1}, Raised: 1, Ties: []int{1, 3, 2, 1}}},
		"mixed skips":                 {[]int{1, 2, 1, 2}, rules.Tableau{Entrants: 20, Slots: 32, Byes: 4, Fictitious: 8, Skips: []int{2, 2, 1, 1}, Ties: []int{6, 6, 4, 2, 1}}},
		"the smallest skip must stay": {[]int{1, 2, 2, 2, 2}, rules.Tableau{Entrants: 7, Slots: 32, Fictitious: 25, Skips: []int{3, 3, 3, 2, 1}, Raised: 3, Ties: []int{1, 1, 1, 2, 1}}},
	} {
		draw, err := format.Draw(field(c.want.Entrants, c.given...), rules.Options{}, seeded(1))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if !reflect.DeepEqual(*draw.Tableau, c.want) {
			t.Errorf("%s: got %+v, want %+v", name, *draw.Tableau, c.want)
		}
	}
}

func TestASingleRaiseGoesToTheBestRated(t *testing.T) {
	f := field(8, ones(4)...)
	f.Entrants[0].Rating, f.Entrants[2].Rating = 1800, 2100
	for seed := range 10 {
		e := mustStart(t, f, rules.Options{}, seed)
		if got := e.Players[slices.Index(e.draw.Order, 2)].Skips; got != 2 {
			t.Fatalf("the best rated skips %d", got)
		}
	}
}

func TestDrawRefusals(t *testing.T) {
	withByes := func(f rules.Field, named ...int) rules.Field {
		for _, i := range named {
			f.Entrants[i].Bye = true
		}
		return f
	}
	withPairs := func(f rules.Field, pairs ...[2]int) rules.Field {
		f.Pairs = pairs
		return f
	}
	for name, c := range map[string]struct {
		field rules.Field
		want  rules.Problem
	}{
		"nobody":        {field(0), rules.Problem{Code: rules.ProblemTooFewUnqualified, Want: 2}},
		"one other":     {field(3, 1, 1), rules.Problem{Code: rules.ProblemTooFewUnqualified, Have: 1, Want: 2}},
		"large skip":    {field(5, 3), rules.Problem{Code: rules.ProblemSkipsTooLarge, Have: 4, Want: 2}},
		"absurd skip":   {field(9, 1<<30), rules.Problem{Code: rules.ProblemSkipsTooLarge, Have: 8, Want: 3}},
		"gap in skips":  {field(4, 1, 3), rules.Problem{Code: rules.ProblemSkipsTooLarge, Have: 2, Want: 2}},
		"too many byes": {withByes(field(7), 1, 4), rules.Problem{Code: rules.ProblemTooManyByes, Entrants: []int{1, 4}, Have: 2, Want: 1}},
		"bye and skip":  {withByes(field(6, 1), 0), rules.Problem{Code: rules.ProblemNotInRound, Entrants: []int{0}}},
		"named twice":   {withPairs(field(4), [2]int{0, 1}, [2]int{1, 2}), rules.Problem{Code: rules.ProblemNamedTwice, Entrants: []int{1}}},
		"left out":      {withPairs(field(4), [2]int{0, 2}), rules.Problem{Code: rules.ProblemLeftOut, Entrants: []int{1, 3}, Have: 2}},
		"skips round 1": {withPairs(field(3, 1), [2]int{0, 1}), rules.Problem{Code: rules.ProblemNotInRound, Entrants: []int{0}}},
		"extra pair":    {withPairs(field(5), [2]int{0, 1}, [2]int{2, 3}), rules.Problem{Code: rules.ProblemPairCount, Have: 2, Want: 1}},
		"no such index": {withPairs(field(2), [2]int{0, 2}), rules.Problem{Code: rules.ProblemPairCount, Want: 1}},
	} {
		_, err := format.Draw(c.field, rules.Options{}, seeded(1))
		if got := problemOf(t, err); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestSkipsOfOneRoundAreNeverRefused(t *testing.T) {
	for others := 2; others <= 20; others++ {
		for k := range 40 {
			if _, err := format.Draw(field(others+k, ones(k)...), rules.Options{}, seeded(1)); err != nil {
				t.Fatalf("%d others, %d pre-qualified: %v", others, k, err)
			}
		}
	}
}

func TestByesGoToTheNamedAndThenByTheRule(t *testing.T) {
	f := rules.Field{Entrants: []rules.Entrant{{}, {Rating: 1500, Rank: 1}, {Rating: 2000, Rank: 7}, {Rating: 1700}, {Bye: true}}}
	for rule, want := range map[rules.ByeRule][]int{"": {2, 3, 4}, rules.ByesByRank: {1, 2, 4}} {
		for seed := range 10 {
			e := mustStart(t, f, rules.Options{Byes: rule}, seed)
			for i, p := range e.Players {
				if p.Bye != slices.Contains(want, e.draw.Order[i]) {
					t.Fatalf("rule %q: entrant %d has bye %v", rule, e.draw.Order[i], p.Bye)
				}
			}
		}
	}
}
