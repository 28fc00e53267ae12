package chart

import (
	"strconv"
	"strings"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

const (
	chipWidth = 18
	// mostChips is how many of a tie's games a card shows; it counts the earlier ones.
	mostChips = 3
)

// A player's results, as on a score sheet.
const (
	markDrawn    = "½"
	markWalkover = "+"
	markForfeit  = "−"
	markLot      = "⚄"
)

// markBye follows the name of someone whose bye has no card in the picture.
const markBye = "»"

type piece int

const (
	noPiece piece = iota
	whitePiece
	blackPiece
)

// chip is one player's result of one game, on the colour that they played.
type chip struct {
	text  string
	piece piece
}

func (k chip) draw(c *canvas, b box) {
	b, colour := box{b.x, b.midY() - 9, b.w, 18}, black
	switch k.piece {
	case whitePiece:
		c.framed(b, 4, 1, muted, paper)
	case blackPiece:
		c.rounded(b, 4, black)
		colour = paper
	}
	st := bold(13)
	if k.text == markLot {
		st = regular(20)
	}
	c.centred(k.text, b.midX(), b.midY(), st, colour)
}

func (j *job) chipOf(g *view.Game, n rules.Number) chip {
	var k chip
	won := g.Winner == n
	switch {
	case g.ByLot && won:
		return chip{text: markLot}
	case g.ByLot:
		return chip{}
	case g.Walkover && won:
		return chip{text: markWalkover}
	case g.Walkover:
		return chip{text: markForfeit}
	case g.Score != nil && g.A == n:
		k.text = strconv.Itoa(g.Score.A)
	case g.Score != nil:
		k.text = strconv.Itoa(g.Score.B)
	case g.Outcome == rules.Drawn:
		k.text = markDrawn
	case won:
		k.text = "1"
	case g.Outcome != rules.Undecided:
		k.text = "0"
	}
	switch {
	case j.Colours && g.A == n:
		k.piece = whitePiece
	case j.Colours:
		k.piece = blackPiece
	}
	return k
}

// hiddenBye reports whether a side of a card had a bye in the round before a picture's first.
func (n *node) hiddenBye(side, first int) bool {
	return n.round == first && n.feeders[side].isSeatedBye()
}

// drawCard draws a card of a picture that starts at round first.
func (j *job) drawCard(c *canvas, n *node, b box, first int) {
	if n.tie == nil {
		j.drawEntry(c, n.entrant, b)
		return
	}
	t := n.tie
	edge, fill, thickness := faint, paper, 1
	switch {
	case len(t.Games) == 0:
		edge = hairline
	case j.atTable(j.latest(t)):
		edge, fill = liveEdge, liveFill
	}
	if n.has(j.own) {
		edge, thickness = ownInk, 2
	}
	c.framed(b, 6, thickness, edge, fill)
	if undrawn := (view.Side{Pending: true}); t.Sides == [2]view.Side{undrawn, undrawn} {
		c.centred(j.lang.T("chart.undrawn"), b.midX(), b.midY(), regular(13), muted)
		return
	}
	c.fill(box{b.x + 8, b.midY(), b.w - 16, 1}, hairline)
	for i, side := range t.Sides {
		j.drawSide(c, n, side, box{b.x, b.y + 1 + i*(b.h/2-1), b.w, b.h / 2}, n.hiddenBye(i, first))
	}
	c.text(j.fonts.fit(j.note(t), regular(11), b.w-inlet-10), b.x+6, b.bottom()+7, regular(11), black)
}

func (j *job) latest(t *view.Tie) *view.Game { return j.Game(t.Games[len(t.Games)-1]) }

func (j *job) atTable(g *view.Game) bool { return j.live() && g.Phase != view.Decided && g.Table != "" }

// drawEntry draws someone who has a bye or is pre-qualified, in the last round that they sit out.
func (j *job) drawEntry(c *canvas, p *view.Entrant, b box) {
	label, fill := j.lang.T("chart.bye"), stripe
	if p.Skips > 0 {
		label, fill = j.lang.T("chart.prequalified"), wonFill
	}
	if p.Withdrawn {
		label += " · " + j.lang.T("chart.withdrawn")
	}
	if j.isOwn(p.Number) {
		c.framed(b, 6, 2, ownInk, ownFill)
	} else {
		c.rounded(b, 6, fill)
	}
	c.text(j.fonts.fitName(p.Name, regular(15), b.w-18), b.x+9, b.y+17, regular(15), black)
	c.text(j.fonts.fit(label, regular(12), b.w-18), b.x+9, b.y+35, regular(12), muted)
}

func (j *job) drawSide(c *canvas, n *node, side view.Side, b box, bye bool) {
	t, x := n.tie, b.x+9
	if side.Player == rules.Nobody {
		if !side.Pending {
			c.text(j.lang.T("chart.empty"), x, b.midY(), regular(13), muted)
		}
		return
	}
	st, colour := regular(15), black
	switch {
	case t.Advances == side.Player:
		st = bold(15)
	case t.Settled || j.Player(side.Player).Withdrawn:
		colour = muted
	}
	switch {
	case side.Player == j.Winner && n.round == len(j.Tableau.Rounds):
		c.rounded(box{b.x + 3, b.y + 2, b.w - 6, b.h - 4}, 4, goldFill)
		x = c.text("★", x-2, b.midY(), regular(14), black) + 3
	case j.isOwn(side.Player):
		c.rounded(box{b.x + 3, b.y + 2, b.w - 6, b.h - 4}, 4, ownFill)
	}
	end := j.drawChips(c, t, side.Player, b)
	if bye {
		end -= j.fonts.width(" "+markBye, regular(13))
	}
	x = c.text(j.fonts.fitName(j.Player(side.Player).Name, st, end-x-2), x, b.midY(), st, colour)
	if bye {
		c.text(" "+markBye, x, b.midY(), regular(13), muted)
	}
}

// drawChips draws a player's results against the right edge of b, and returns where they start.
func (j *job) drawChips(c *canvas, t *view.Tie, n rules.Number, b box) int {
	x, hidden := b.right()-4, max(len(t.Games)-mostChips, 0)
	for i := len(t.Games) - 1; i >= hidden; i-- {
		g, width := j.Game(t.Games[i]), chipWidth
		if g.Score != nil {
			width = max(width, min(j.fonts.width(strconv.Itoa(max(g.Score.A, g.Score.B)), bold(13))+6, 40))
		}
		k := j.chipOf(g, n)
		if g.Score != nil {
			k.text = j.fonts.fit(k.text, bold(13), width)
		}
		x -= width + 2
		k.draw(c, box{x, b.y, width, b.h})
	}
	if hidden > 0 {
		x = c.flushRight("…", x-1, b.midY(), regular(12), muted)
	}
	return x
}

// note says, under a card, where or when a tie is played and what is unusual about it.
func (j *job) note(t *view.Tie) string {
	if len(t.Games) == 0 {
		return ""
	}
	var notes []string
	g := j.latest(t)
	switch {
	case !j.live():
	case j.atTable(g):
		notes = append(notes, "▸ "+j.tableName(g.Table))
	case g.Overdue:
		notes = append(notes, j.lang.T("chart.overdue"))
	case !g.Date.IsZero():
		notes = append(notes, view.Date(g.Date, j.lang)+" "+view.Clock(g.Date, j.lang))
	case !g.Deadline.IsZero():
		notes = append(notes, j.lang.T("chart.by", locale.Args{"Date": view.Date(g.Deadline, j.lang)}))
	}
	if t.Advances != g.Winner {
		notes = append(notes, j.lang.T("chart.stood"))
	}
	if g.Disputed {
		notes = append(notes, j.lang.T("chart.disputed"))
	}
	if len(t.Games) > mostChips {
		notes = append(notes, j.lang.T("chart.games", locale.Args{"Count": len(t.Games)}))
	}
	if j.Game(t.Games[0]).Manual {
		notes = append(notes, j.lang.T("chart.manual"))
	}
	return strings.Join(notes, " · ")
}
