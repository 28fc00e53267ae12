package board

import (
	"slices"

	"tablecall/engine/rules"
	"tablecall/internal/view"
)

// node is a tie with those that lead to it, the upper one first.
type node struct {
	round   int
	tie     *view.Tie
	feeders []*node
}

// height is how many rows a node takes: one for each tie that nothing leads to.
func (n *node) height() int {
	rows := 0
	for _, f := range n.feeders {
		rows += f.height()
	}
	return max(rows, 1)
}

// crown returns the last rounds of a tree.
func (n *node) crown(rounds int) *node {
	top := &node{round: n.round, tie: n.tie}
	for _, f := range n.feeders {
		if rounds > 1 {
			top.feeders = append(top.feeders, f.crown(rounds-1))
		}
	}
	return top
}

// grow returns a tableau as trees: the final's, and any that staff's pairings have cut off.
// Where each round is drawn afresh, the links only spread the ties evenly and mean nothing.
func grow(t *view.Tableau) []*node {
	var roots, before []*node
	for _, round := range t.Rounds {
		nodes := make([]*node, len(round.Ties))
		for i := range round.Ties {
			nodes[i] = &node{round: round.Number, tie: &round.Ties[i]}
		}
		if t.Mode != rules.DrawFixed && len(nodes) > 0 {
			for i, feeder := range before {
				next := nodes[i*len(nodes)/len(before)]
				next.feeders = append(next.feeders, feeder)
			}
		} else {
			roots = append(roots, connect(before, nodes)...)
		}
		before = nodes
	}
	return append(before, roots...)
}

// connect gives each of nodes its feeders, and returns those of before that feed none.
func connect(before, nodes []*node) []*node {
	free := map[int]*node{}
	for _, n := range before {
		free[n.tie.Number] = n
	}
	for _, n := range nodes {
		for _, side := range n.tie.Sides {
			if feeder := free[side.From]; feeder != nil {
				n.feeders = append(n.feeders, feeder)
				delete(free, side.From)
			}
		}
	}
	return slices.DeleteFunc(before, func(n *node) bool { return free[n.tie.Number] != n })
}

// split cuts trees into groups of at most so many rows and rounds, the early rounds first.
func split(trees []*node, rows, rounds int) [][]*node {
	var groups [][]*node
	for len(trees) > 0 {
		var pieces []*node
		trees = prune(trees, rows, firstRound(trees)+rounds-1, &pieces)
		free := 0
		for _, piece := range pieces {
			if piece.height() > free {
				groups, free = append(groups, nil), rows
			}
			groups[len(groups)-1] = append(groups[len(groups)-1], piece)
			free -= piece.height()
		}
	}
	return groups
}

// prune moves the largest subtrees that fit to pieces, and returns what is left of the trees.
func prune(trees []*node, rows, lastRound int, pieces *[]*node) []*node {
	var left []*node
	for _, n := range trees {
		if n.round <= lastRound && n.height() <= rows {
			*pieces = append(*pieces, n)
			continue
		}
		left = append(left, &node{round: n.round, tie: n.tie, feeders: prune(n.feeders, rows, lastRound, pieces)})
	}
	return left
}

func firstRound(trees []*node) int {
	first := trees[0].round
	for _, n := range trees {
		if first = min(first, n.round); len(n.feeders) > 0 {
			first = min(first, firstRound(n.feeders))
		}
	}
	return first
}
