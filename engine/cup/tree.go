package cup

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"tablecall/engine/rules"
)

// firstRoundTie stands in branch.entrant for the next pair of round 1.
const firstRoundTie = -1

// branch is a part of a fixed tableau that sends one player on.
type branch struct {
	upper, lower *branch
	// entrant and player are set where the branch is not split.
	entrant int
	player  rules.Player
	// prequalified counts the pre-qualified in the branch, and skips sums their skips.
	prequalified, skips int
}

// starts returns the unsplit branches, grouped by the round that they send a
// player to: round 2 first.
func (l lineup) starts() [][]*branch {
	levels := make([][]*branch, slices.Max(append([]int{1}, l.skips...)))
	for range l.pairs {
		levels[0] = append(levels[0], &branch{entrant: firstRoundTie})
	}
	for _, i := range l.byes {
		levels[0] = append(levels[0], &branch{entrant: i, player: rules.Player{Bye: true}})
	}
	for k, s := range l.skips {
		levels[s-1] = append(levels[s-1], &branch{
			entrant: l.prequalified[k], player: rules.Player{Skips: s}, prequalified: 1, skips: s,
		})
	}
	return levels
}

// tree draws a fixed tableau. It grows from round 1 towards the final, since
// that way each round can keep the pre-qualified apart as far as its numbers allow.
func (l lineup) tree(lot *rand.Rand) *branch {
	var branches []*branch
	for _, entering := range l.starts() {
		branches = append(joinBranches(branches, lot), entering...)
	}
	for len(branches) > 1 {
		branches = joinBranches(branches, lot)
	}
	return branches[0]
}

// joinBranches plays one round: those who enter in it get the branches with the
// fewest pre-qualified, and of the rest the fullest meets the emptiest.
func joinBranches(branches []*branch, lot *rand.Rand) []*branch {
	entering := func(b *branch) int {
		if b.upper == nil {
			return b.prequalified
		}
		return 0
	}
	slices.SortStableFunc(shuffle(branches, lot), func(a, b *branch) int {
		return cmp.Or(
			cmp.Compare(entering(a), entering(b)),
			cmp.Compare(a.prequalified, b.prequalified),
			cmp.Compare(a.skips, b.skips),
		)
	})
	joined := make([]*branch, len(branches)/2)
	for i := range joined {
		a, b := branches[i], branches[len(branches)-1-i]
		if lot.IntN(2) == 0 {
			a, b = b, a
		}
		joined[i] = &branch{upper: a, lower: b, prequalified: a.prequalified + b.prequalified, skips: a.skips + b.skips}
	}
	return joined
}

// leaves appends the unsplit branches from top to bottom.
func (b *branch) leaves(to []*branch) []*branch {
	if b.upper == nil {
		return append(to, b)
	}
	return b.lower.leaves(b.upper.leaves(to))
}
