package kaisa

import (
	"math/rand/v2"
	"slices"

	"tablecall/engine/rules"
)

const (
	usualMergeRound   = 4
	smallestHall      = 2
	mostPlayersATable = 12
)

func mergeRound(options rules.Options) int32 {
	if options.MergeRound <= 0 {
		return usualMergeRound
	}
	return int32(options.MergeRound)
}

// cutHalls gives each number its hall. The seeds must be in place.
func cutHalls(d *rules.Draw, field *rules.Field) error {
	tables := field.HallTables
	if len(tables) < 2 {
		if len(tables) == 1 && tables[0] > 0 {
			warnIfCrowded(d, 0, len(d.Players), tables[0])
		}
		return nil
	}
	if i := slices.IndexFunc(tables, func(n int) bool { return n <= 0 }); i >= 0 {
		return &rules.Problem{Code: rules.ProblemHallWithoutTables, Have: i + 1}
	}
	cuts, err := staffCuts(d, field)
	if len(field.Cuts) == 0 {
		cuts, err = proportionalCuts(d.Players, tables)
	}
	if err != nil {
		return err
	}
	from := 0
	for i, to := range append(cuts, len(d.Players)) {
		for n := from; n < to; n++ {
			d.Players[n].Hall = i + 1
		}
		warnIfCrowded(d, i+1, to-from, tables[i])
		if to-from == smallestHall {
			d.Warnings = append(d.Warnings, rules.Problem{Code: rules.WarnHallOfTwo, Have: i + 1})
		}
		from = to
	}
	return nil
}

func warnIfCrowded(d *rules.Draw, hall, players, tables int) {
	if perTable := (players + tables - 1) / tables; perTable > mostPlayersATable {
		d.Warnings = append(d.Warnings, rules.Problem{Code: rules.WarnCrowdedHall, Have: hall, Want: perTable})
	}
}

// touchesSeed reports whether a seed stands on either side of the cut below that number.
func touchesSeed(players []rules.Player, cut int) bool {
	return players[cut-1].Seed > 0 || players[cut].Seed > 0
}

func staffCuts(d *rules.Draw, field *rules.Field) ([]int, error) {
	bad := &rules.Problem{Code: rules.ProblemBadCuts, Have: len(field.Cuts), Want: len(field.HallTables) - 1}
	if bad.Have != bad.Want {
		return nil, bad
	}
	cuts, above := make([]int, len(field.Cuts)), 0
	for i, cut := range field.Cuts {
		if cuts[i] = int(cut); cuts[i] < above+smallestHall || cuts[i] > len(d.Players)-smallestHall {
			return nil, bad
		}
		if above = cuts[i]; touchesSeed(d.Players, above) {
			d.Warnings = append(d.Warnings, rules.Problem{Code: rules.WarnCutAtSeed, Have: i + 1})
		}
	}
	return cuts, nil
}

// proportionalCuts puts each cut at the legal place nearest to its share of the
// tables. Of two as near it takes the one that leaves the hall above it even.
func proportionalCuts(players []rules.Player, tables []int) ([]int, error) {
	// Each cut starts as low as it can be, which shows what room the later halls need.
	cuts, total := make([]int, len(tables)-1), tables[len(tables)-1]
	for i, below := len(cuts)-1, len(players); i >= 0; i-- {
		cut := below - smallestHall
		for cut >= smallestHall && touchesSeed(players, cut) {
			cut--
		}
		if cut < smallestHall {
			return nil, &rules.Problem{Code: rules.ProblemNoLegalCut, Have: i + 1}
		}
		cuts[i], below = cut, cut
		total += tables[i]
	}
	above, share := 0, 0
	for i := range cuts {
		share += tables[i]
		fault := func(cut int) int {
			off := cut*total - len(players)*share
			return 2*max(off, -off) + (cut-above)%2
		}
		for cut := cuts[i] - 1; cut >= above+smallestHall; cut-- {
			if !touchesSeed(players, cut) && fault(cut) <= fault(cuts[i]) {
				cuts[i] = cut
			}
		}
		above = cuts[i]
	}
	return cuts, nil
}

// placePinned draws numbers for those who must play in a certain hall, and
// returns who is left in the hat. A seed's place is fixed, so a pin cannot move it.
func placePinned(d *rules.Draw, field *rules.Field, hat []int, lot *rand.Rand) ([]int, error) {
	free := map[int][]int{}
	for i, entrant := range d.Order {
		hall := d.Players[i].Hall
		if entrant == vacant {
			free[hall] = append(free[hall], i)
		} else if pin := field.Entrants[entrant].Hall; pin != 0 && pin != hall {
			return nil, &rules.Problem{Code: rules.ProblemPins, Entrants: []int{entrant}, Have: pin}
		}
	}
	var unpinned []int
	for _, entrant := range hat {
		pin := field.Entrants[entrant].Hall
		if pin == 0 {
			unpinned = append(unpinned, entrant)
			continue
		}
		if len(free[pin]) == 0 {
			pinned := slices.DeleteFunc(hat, func(i int) bool { return field.Entrants[i].Hall != pin })
			slices.Sort(pinned)
			return nil, &rules.Problem{Code: rules.ProblemPins, Entrants: pinned, Have: pin}
		}
		i := lot.IntN(len(free[pin]))
		d.Order[free[pin][i]] = entrant
		free[pin] = slices.Delete(free[pin], i, i+1)
	}
	return unpinned, nil
}
