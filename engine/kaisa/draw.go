package kaisa

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"tablecall/engine/rules"
)

const mostSeeds = 16

// Draw puts the seeds in their places, cuts the list among the halls, and
// gives out the other numbers by lot.
func (Format) Draw(field rules.Field, options rules.Options, lot *rand.Rand) (rules.Draw, error) {
	if len(field.Pairs) > 0 {
		return rules.Draw{}, &rules.Problem{Code: rules.ProblemNoHandDraw}
	}
	n := len(field.Entrants)
	hat := lot.Perm(n)
	seeds, err := chooseSeeds(field.Entrants, hat, options.Seeds)
	if err != nil {
		return rules.Draw{}, err
	}
	d := rules.Draw{Order: slices.Repeat([]int{vacant}, n), Players: make([]rules.Player, n)}
	for i, seed := range seedOrder(len(seeds)) {
		place := seedPlace(i+1, len(seeds), n)
		d.Order[place-1], d.Players[place-1].Seed = seeds[seed-1], seed
	}
	if want := 4 * len(seeds); n < want {
		d.Warnings = append(d.Warnings, rules.Problem{Code: rules.WarnSeedsMeetEarly, Have: n, Want: want})
	}
	if err := cutHalls(&d, &field); err != nil {
		return rules.Draw{}, err
	}
	hat = slices.DeleteFunc(hat, func(entrant int) bool { return slices.Contains(seeds, entrant) })
	if len(field.HallTables) > 1 {
		if hat, err = placePinned(&d, &field, hat, lot); err != nil {
			return rules.Draw{}, err
		}
	}
	for i := range d.Order {
		if d.Order[i] == vacant {
			d.Order[i], hat = hat[0], hat[1:]
		}
	}
	return d, nil
}

// vacant marks a number that nobody has drawn yet.
const vacant = -1

// chooseSeeds returns the k best entrants, the best first: those seeded by hand,
// then the ranked. Equal ranks come in the order of the hat.
func chooseSeeds(entrants []rules.Entrant, hat []int, k int) ([]int, error) {
	if k == 0 {
		return nil, nil
	}
	allowed := 0
	for size := 2; size <= min(k, mostSeeds, len(entrants)/2); size *= 2 {
		allowed = size
	}
	if k != allowed {
		return nil, &rules.Problem{Code: rules.ProblemTooManySeeds, Have: k, Want: allowed}
	}
	best := slices.DeleteFunc(slices.Clone(hat), func(i int) bool { return entrants[i].Seed <= 0 && entrants[i].Rank <= 0 })
	slices.SortStableFunc(best, func(i, j int) int {
		a, b := &entrants[i], &entrants[j]
		return cmp.Or(cmp.Compare(count(a.Seed <= 0), count(b.Seed <= 0)), cmp.Compare(a.Seed, b.Seed), cmp.Compare(a.Rank, b.Rank))
	})
	for i := 1; i < len(best); i++ {
		if seed := entrants[best[i]].Seed; seed > 0 && seed == entrants[best[i-1]].Seed {
			same := slices.DeleteFunc(best, func(i int) bool { return entrants[i].Seed != seed })
			slices.Sort(same)
			return nil, &rules.Problem{Code: rules.ProblemSameSeed, Entrants: same, Have: seed}
		}
	}
	if len(best) < k {
		return nil, &rules.Problem{Code: rules.ProblemTooFewRanked, Have: len(best), Want: k}
	}
	return best[:k], nil
}

// seedOrder lists k seeds as they stand down the list.
func seedOrder(k int) []int {
	if k == 0 {
		return nil
	}
	order := []int{1}
	for len(order) < k {
		doubled := make([]int, 0, 2*len(order))
		for _, seed := range order {
			doubled = append(doubled, 2*len(order)+1-seed, seed)
		}
		order = doubled
	}
	return order
}

// seedPlace is the middle of the ith of k equal parts of the list, rounded up.
func seedPlace(i, k, players int) int { return ((2*i-1)*players + 2*k - 1) / (2 * k) }
