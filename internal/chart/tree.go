package chart

import (
	"slices"

	"tablecall/engine/rules"
	"tablecall/internal/view"
)

// The bounds of one picture of a tableau.
const (
	// usualCards fill a phone's screen. Up to mostCards are used if no part then has to be left out.
	usualCards, mostCards = 32, 64
	mostColumns           = 8
)

// node is a card of the tableau: a tie, or an entrant who sits the round out.
type node struct {
	round   int
	tie     *view.Tie
	entrant *view.Entrant
	// feeders are the cards of the round before that go with the upper and lower side.
	feeders [2]*node
	parent  *node
	// joined is set if the card is known to lead to its parent. Ahead of a draw,
	// a card has a parent only so as to have a place.
	joined bool
}

// sends is who goes on from the card, if that is known.
func (n *node) sends() rules.Number {
	if n.tie != nil {
		return n.tie.Advances
	}
	return n.entrant.Number
}

func (n *node) has(player rules.Number) bool {
	if n.tie == nil {
		return n.entrant.Number == player
	}
	return player != rules.Nobody && (n.tie.Sides[0].Player == player || n.tie.Sides[1].Player == player)
}

// isSeatedBye is true of a bye whose player is on a card of the next round too.
func (n *node) isSeatedBye() bool {
	return n != nil && n.tie == nil && n.entrant.Skips == 0 && n.joined
}

func (n *node) adopt(side int, feeder *node, joined bool) {
	n.feeders[side], feeder.parent, feeder.joined = feeder, n, joined
}

// grow returns the final's card, and any others that lead nowhere.
func grow(e *view.Event) (roots []*node) {
	entering := make([][]*node, len(e.Tableau.Rounds)+1)
	for i := range e.Entrants {
		p := &e.Entrants[i]
		if round := p.EntersIn(); round > 1 && round < len(entering) {
			entering[round] = append(entering[round], &node{round: round - 1, entrant: p})
		}
	}
	var before []*node
	for _, round := range e.Tableau.Rounds {
		ties := make([]*node, len(round.Ties))
		for i := range ties {
			ties[i] = &node{round: round.Number, tie: &round.Ties[i]}
		}
		feeders := slices.Concat(before, entering[round.Number])
		join(ties, feeders)
		roots, before = append(placeRest(ties, feeders), roots...), ties
	}
	return append(before, roots...)
}

// join links each side to the card that it is known to come from.
func join(ties, feeders []*node) {
	byTie, byEntrant := map[int]*node{}, map[rules.Number]*node{}
	for _, f := range feeders {
		if f.tie != nil {
			byTie[f.tie.Number] = f
		} else {
			byEntrant[f.entrant.Number] = f
		}
	}
	for _, t := range ties {
		for i, side := range t.tie.Sides {
			f := byEntrant[side.Player]
			if side.From != 0 {
				f = byTie[side.From]
			}
			if f != nil && f.parent == nil {
				t.adopt(i, f, true)
			}
		}
	}
}

// placeRest gives the feeders that are not joined the sides that are free, and returns those left over.
func placeRest(ties, feeders []*node) []*node {
	rest := slices.DeleteFunc(feeders, func(f *node) bool { return f.parent != nil })
	for _, t := range ties {
		for side := range t.feeders {
			if t.feeders[side] == nil && len(rest) > 0 {
				t.adopt(side, rest[0], false)
				rest = rest[1:]
			}
		}
	}
	return rest
}

// rows is the height of a card's branch when the picture starts at round first.
// A missing feeder keeps a row, so that cards of overlapping columns never touch.
func (n *node) rows(first int) int {
	if n == nil || n.round <= first {
		return 1
	}
	return n.feeders[0].rows(first) + n.feeders[1].rows(first)
}

// walk visits a branch from the top, back to round first.
func (n *node) walk(first int, visit func(*node)) {
	if n == nil || n.round < first {
		return
	}
	n.feeders[0].walk(first, visit)
	visit(n)
	n.feeders[1].walk(first, visit)
}

// section is the branches that one picture shows, from round first to round last.
type section struct {
	first, last int
	branches    []*node
	rows        int
}

// split cuts a tableau into sections of at most so many rows: the early rounds
// branch by branch, and then the later ones in the same way.
func split(roots []*node, rounds, limit int) []section {
	var sections []section
	first := 1
	// A tall picture of byes says little, so the few ties go apart and the tableau starts at round 2.
	all := branches(roots, 1, 1)
	if rest := slices.DeleteFunc(slices.Clone(all), (*node).isSeatedBye); len(all) > limit && 2*len(rest) <= len(all) {
		sections, first = pack(rest, 1, 1, limit), 2
	}
	for {
		last := first
		for last < min(rounds, first+mostColumns-1) && tallest(branches(roots, first, last+1), first) <= limit {
			last++
		}
		sections = append(sections, pack(branches(roots, first, last), first, last, limit)...)
		if last >= rounds {
			return sections
		}
		// A final alone would make a poor picture, so the last one starts no later than the quarter-finals.
		first = max(min(last+1, rounds-2), first+1)
	}
}

// pack fills sections of at most so many rows with branches.
func pack(branches []*node, first, last, limit int) []section {
	var sections []section
	for _, b := range branches {
		rows := b.rows(first)
		if len(sections) == 0 || sections[len(sections)-1].rows+rows > limit {
			sections = append(sections, section{first: first, last: last})
		}
		s := &sections[len(sections)-1]
		s.branches, s.rows = append(s.branches, b), s.rows+rows
	}
	return sections
}

// branches returns the cards at which the rounds from first to last end, from the top.
func branches(roots []*node, first, last int) []*node {
	var ends []*node
	for _, root := range roots {
		root.walk(first, func(n *node) {
			if n.round <= last && (n.parent == nil || n.parent.round > last) {
				ends = append(ends, n)
			}
		})
	}
	return ends
}

func tallest(branches []*node, first int) int {
	rows := 0
	for _, b := range branches {
		rows = max(rows, b.rows(first))
	}
	return rows
}
