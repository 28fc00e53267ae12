package chart

import (
	"slices"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// The measures of a tableau.
const (
	cardWidth, cardHeight = 208, 50
	// cardPitch leaves a line for a note under each card.
	cardPitch = 66
	cardGap   = 24
	// From the third column on, a card fits between its feeders, so the columns
	// can overlap. That keeps the picture narrow, and its names large on a phone.
	overlapStep = 116
	// inlet is how far from its right edge lines enter such a card.
	inlet = 30
)

// bracket is one section of a tableau, laid out.
type bracket struct {
	*job
	section
	cards []placedCard
	// left is where the first column starts.
	left int
}

type placedCard struct {
	*node
	box
	// next is the index of the card that it leads to, or -1.
	next int
}

func (j *job) tableauParts() []part {
	roots, rounds := grow(j.Event), len(j.Tableau.Rounds)
	sections := split(roots, rounds, usualCards)
	if len(sections) > j.limit {
		if taller := split(roots, rounds, mostCards); len(taller) <= j.limit {
			sections = taller
		}
	}
	parts := make([]part, len(sections))
	for i, s := range sections {
		parts[i] = (&bracket{job: j, section: s, left: margin}).part()
	}
	return parts
}

// layOut places the cards, and returns the room that they and their headings take.
func (b *bracket) layOut() (width, height int) {
	width = b.columnX(b.last) + cardWidth + margin
	if width < minWidth {
		b.left, width = b.left+(minWidth-width)/2, minWidth
	}
	top := b.headingHeight() + 6
	for _, branch := range b.branches {
		b.place(branch, top)
		top += branch.rows(b.first) * cardPitch
	}
	return width, top + 8
}

func (b *bracket) part() part {
	width, height := b.layOut()
	p := part{caption: b.RoundName(b.first, b.lang), width: width, height: height, decisive: b.last == len(b.Tableau.Rounds)}
	if b.last > b.first {
		p.caption += " – " + b.RoundName(b.last, b.lang)
	}
	for _, card := range b.cards {
		p.own = p.own || card.has(b.own)
	}
	p.legend = b.legend(p.own)
	p.draw = func(c *canvas, top int) {
		b.drawHeadings(c, box{0, top, width, b.headingHeight()})
		for _, own := range [...]bool{false, true} { // The highlighted path goes on top.
			for _, card := range b.cards {
				if (b.isOwn(card.sends()) || b.ahead(card.node)) == own {
					b.drawLine(c, card, top)
				}
			}
		}
		for _, card := range b.cards {
			card.y += top
			b.drawCard(c, card.node, card.box, b.first)
		}
		c.fill(box{0, top + p.height, width, 1}, hairline)
	}
	return p
}

func (b *bracket) columnX(round int) int {
	column := round - b.first
	if column < 2 || b.last-b.first < 3 {
		return b.left + column*(cardWidth+cardGap)
	}
	return b.left + cardWidth + cardGap + (column-1)*overlapStep
}

// place lays out a branch from top down, and returns the index of its card.
func (b *bracket) place(n *node, top int) int {
	middle, i := top+cardPitch/2, len(b.cards)
	b.cards = append(b.cards, placedCard{node: n, next: -1})
	if n.round > b.first {
		middle = top + n.feeders[0].rows(b.first)*cardPitch
		for side, from := range [...]int{top, middle} {
			if feeder := n.feeders[side]; feeder != nil {
				placed := b.place(feeder, from)
				b.cards[placed].next = i
			}
		}
	}
	b.cards[i].box = box{b.columnX(n.round), middle - cardHeight/2, cardWidth, cardHeight}
	return i
}

func (b *bracket) headingHeight() int {
	for _, r := range b.Rounds[b.first-1 : b.last] {
		if !r.Date.IsZero() || !r.Deadline.IsZero() {
			return 48
		}
	}
	return 34
}

func (b *bracket) drawHeadings(c *canvas, area box) {
	c.fill(area, stripe)
	c.fill(box{0, area.bottom() - 1, area.w, 1}, hairline)
	for round := b.first; round <= b.last; round++ {
		x := b.columnX(round) + 2
		room := min(b.columnX(round+1), area.w) - x - 6
		c.text(b.fonts.fit(b.RoundName(round, b.lang), bold(14), room), x, area.y+17, bold(14), cloth)
		c.text(b.fonts.fit(b.dates(b.Rounds[round-1]), regular(12), room), x, area.y+35, regular(12), muted)
	}
}

func (b *bracket) dates(r view.Round) string {
	switch {
	case !r.Date.IsZero():
		return view.Date(r.Date, b.lang)
	case !r.Deadline.IsZero():
		return b.lang.T("chart.by", locale.Args{"Date": view.Date(r.Deadline, b.lang)})
	}
	return ""
}

// ahead reports whether a card is on the way that the highlighted player has yet to go.
func (b *bracket) ahead(n *node) bool {
	if n == nil || n.tie == nil || n.tie.Settled || b.own == rules.Nobody || !b.live() {
		return false
	}
	if n.has(b.own) {
		return !b.Player(b.own).Out
	}
	return slices.ContainsFunc(n.feeders[:], func(f *node) bool { return f != nil && f.joined && b.ahead(f) })
}

// drawLine joins a card to the next. One whose next is in another picture gets an arrow.
func (b *bracket) drawLine(c *canvas, card placedCard, top int) {
	if !card.joined {
		return
	}
	colour, thickness := faint, 1
	switch {
	case b.isOwn(card.sends()):
		colour, thickness = ownInk, 3
	case b.ahead(card.node):
		colour, thickness = ownInk, 2
	case card.sends() != rules.Nobody:
		colour = muted
	}
	x, y := card.right(), top+card.midY()
	if card.next < 0 {
		c.text("▸", x+3, y, regular(16), colour)
		return
	}
	next := b.cards[card.next].box
	next.y += top
	if next.x < x {
		turn := next.right() - inlet
		c.line(x, y, turn, y, thickness, colour)
		c.line(turn, y, turn, next.midY(), thickness, colour)
		return
	}
	turn, arrival := x+cardGap/2, next.y+cardHeight/4
	if y > next.midY() {
		arrival = next.bottom() - cardHeight/4
	}
	c.line(x, y, turn, y, thickness, colour)
	c.line(turn, y, turn, arrival, thickness, colour)
	c.line(turn, arrival, next.x, arrival, thickness, colour)
}

// legend explains the marks that the section has.
func (b *bracket) legend(own bool) []legendEntry {
	var colours, drawn, walkover, lot, bye bool
	for _, card := range b.cards {
		if card.tie == nil {
			continue
		}
		bye = bye || card.hiddenBye(0, b.first) || card.hiddenBye(1, b.first)
		for _, id := range card.tie.Games {
			g := b.Game(id)
			colours = colours || b.Colours && !g.Walkover && !g.ByLot
			drawn, walkover, lot = drawn || g.Outcome == rules.Drawn, walkover || g.Walkover, lot || g.ByLot
		}
	}
	var entries []legendEntry
	add := func(shown bool, key string, sample chip) {
		if shown {
			entries = append(entries, legendEntry{b.lang.T(key), chipWidth, sample.draw})
		}
	}
	add(colours, "chart.key.white", chip{piece: whitePiece})
	add(colours, "chart.key.black", chip{piece: blackPiece})
	add(bye, "chart.bye", chip{text: markBye})
	add(drawn, "chart.key.replay", chip{text: markDrawn})
	add(walkover, "chart.key.walkover", chip{text: markWalkover})
	add(walkover, "chart.key.forfeit", chip{text: markForfeit})
	add(lot, "chart.key.lot", chip{text: markLot})
	if own {
		entries = append(entries, b.ownEntry())
	}
	return entries
}
