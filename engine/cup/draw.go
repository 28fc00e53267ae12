package cup

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"tablecall/engine/rules"
)

// lineup is the field sorted by how each entrant starts, as indexes into it.
type lineup struct {
	pairs        [][2]int
	byes         []int
	prequalified []int
	// skips goes with prequalified.
	skips []int
}

// Draw implements [rules.Format]. In a fixed tableau the numbers run from top to bottom.
func (Format) Draw(field rules.Field, options rules.Options, lot *rand.Rand) (rules.Draw, error) {
	l, tableau, err := lineUp(field, options.Byes, lot)
	if err != nil {
		return rules.Draw{}, err
	}
	fixed := isFixed(options.Mode)
	var starts []*branch
	if fixed {
		starts = l.tree(lot).leaves(nil)
	} else {
		starts = slices.Concat(l.starts()...)
	}

	draw := rules.Draw{Tableau: tableau}
	slot, paired := 1, 0
	add := func(entrant int, p rules.Player, slot int) rules.Number {
		if fixed {
			p.Slot = slot
		}
		draw.Order = append(draw.Order, entrant)
		draw.Players = append(draw.Players, p)
		return rules.Number(len(draw.Players))
	}
	for _, s := range starts {
		if s.entrant != firstRoundTie {
			add(s.entrant, s.player, slot)
			slot += width(s.player)
			continue
		}
		pair := l.pairs[paired]
		paired++
		a, b := add(pair[0], rules.Player{}, slot), add(pair[1], rules.Player{}, slot+1)
		if len(field.Pairs) > 0 {
			draw.Pairings = append(draw.Pairings, rules.Pairing{
				A: a, B: b, Round: 1, Tie: (slot + 1) / 2, Reasons: []rules.Reason{{Code: rules.ReasonHat}},
			})
		}
		slot += 2
	}
	return draw, nil
}

func isFixed(mode rules.DrawMode) bool { return mode != rules.DrawFresh && mode != rules.DrawHand }

func lineUp(field rules.Field, byeRule rules.ByeRule, lot *rand.Rand) (lineup, *rules.Tableau, error) {
	var l lineup
	var others, misnamed []int
	entrants := field.Entrants
	for _, i := range lot.Perm(len(entrants)) {
		if entrants[i].Skips <= 0 {
			others = append(others, i)
			continue
		}
		l.prequalified = append(l.prequalified, i)
		if entrants[i].Bye {
			misnamed = append(misnamed, i)
		}
	}
	if len(misnamed) > 0 {
		return l, nil, naming(rules.ProblemNotInRound, misnamed)
	}

	// Skips come first so that no raise takes anyone past an entrant who was given more.
	slices.SortStableFunc(l.prequalified, func(a, b int) int {
		return cmp.Or(cmp.Compare(entrants[b].Skips, entrants[a].Skips), byRating(entrants[a], entrants[b]))
	})
	given := make([]int, len(l.prequalified))
	for k, i := range l.prequalified {
		given[k] = entrants[i].Skips
	}
	tableau, skips, err := size(given, len(others))
	if err != nil {
		return l, nil, err
	}
	l.skips = skips

	named := slices.DeleteFunc(slices.Clone(others), func(i int) bool { return !entrants[i].Bye })
	if len(named) > tableau.Byes {
		problem := naming(rules.ProblemTooManyByes, named)
		problem.Have, problem.Want = len(named), tableau.Byes
		return l, nil, problem
	}
	if len(field.Pairs) > 0 {
		l.pairs = field.Pairs
		l.byes, err = leftInHat(field, tableau)
		return l, tableau, err
	}
	slices.SortStableFunc(others, func(a, b int) int { return byeClaim(entrants[a], entrants[b], byeRule) })
	l.byes = others[:tableau.Byes]
	for pair := range slices.Chunk(shuffle(others[tableau.Byes:], lot), 2) {
		l.pairs = append(l.pairs, [2]int(pair))
	}
	return l, tableau, nil
}

// leftInHat checks a round 1 that was drawn by hand, and returns who has the byes.
func leftInHat(field rules.Field, tableau *rules.Tableau) ([]int, error) {
	pairCount := &rules.Problem{Code: rules.ProblemPairCount, Have: len(field.Pairs), Want: tableau.Ties[0]}
	times := make([]int, len(field.Entrants))
	for _, pair := range field.Pairs {
		for _, i := range pair {
			if i < 0 || i >= len(times) {
				pairCount.Have--
				return nil, pairCount
			}
			times[i]++
		}
	}
	var twice, skipping, left []int
	for i, e := range field.Entrants {
		switch {
		case times[i] > 1:
			twice = append(twice, i)
		case times[i] == 1 && (e.Skips > 0 || e.Bye):
			skipping = append(skipping, i)
		case times[i] == 0 && e.Skips <= 0:
			left = append(left, i)
		}
	}
	switch {
	case len(twice) > 0:
		return nil, naming(rules.ProblemNamedTwice, twice)
	case len(skipping) > 0:
		return nil, naming(rules.ProblemNotInRound, skipping)
	case len(left) > tableau.Byes:
		return nil, &rules.Problem{Code: rules.ProblemLeftOut, Entrants: left, Have: len(left), Want: tableau.Byes}
	case len(left) < tableau.Byes:
		return nil, pairCount
	}
	return left, nil
}

func naming(code rules.ProblemCode, entrants []int) *rules.Problem {
	slices.Sort(entrants)
	return &rules.Problem{Code: code, Entrants: entrants}
}

// byeClaim sorts those with the better claim to a bye first.
func byeClaim(a, b rules.Entrant, rule rules.ByeRule) int {
	switch {
	case a.Bye && !b.Bye:
		return -1
	case b.Bye && !a.Bye:
		return 1
	case rule == rules.ByesByLot:
		return 0
	case rule == rules.ByesByRank:
		return cmp.Or(byPlace(a.Seed, b.Seed), byPlace(a.Rank, b.Rank))
	default:
		return byRating(a, b)
	}
}

func byRating(a, b rules.Entrant) int { return cmp.Compare(b.Rating, a.Rating) }

// byPlace sorts 1 first and 0, which is no place, last.
func byPlace(a, b int) int { return cmp.Compare(cmp.Or(a, math.MaxInt), cmp.Or(b, math.MaxInt)) }

func shuffle[T any](s []T, lot *rand.Rand) []T {
	lot.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
	return s
}
