package chart

import (
	"fmt"
	"strconv"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// cellKind is how a game stands for one of its players.
type cellKind int

const (
	cellWon cellKind = iota
	cellLost
	cellPlaying
	cellPaired
	cellKinds
)

// Marks that follow the opponent's number.
const (
	markCarried = "›"
	markManual  = "*"
)

// cell is one game in one player's row.
type cell struct {
	kind cellKind
	// letter tells a win from a loss without colour.
	letter, opponent, mark, below string
	// own is set if the opponent is the highlighted player.
	own, dimmed bool
}

func (s *sheet) kindOf(g *view.Game, n rules.Number) cellKind {
	switch {
	case g.Winner == n:
		return cellWon
	case g.Phase == view.Decided:
		return cellLost
	case g.Phase != view.Queued && s.live():
		return cellPlaying
	}
	return cellPaired
}

func (s *sheet) letter(kind cellKind) string {
	switch kind {
	case cellWon:
		return s.lang.T("chart.letter.won")
	case cellLost:
		return s.lang.T("chart.letter.lost")
	case cellPlaying:
		return "▸"
	}
	return ""
}

func markOf(g *view.Game, n rules.Number) string {
	switch {
	case g.Manual:
		return markManual
	case g.Stage == rules.StageOpener && g.A == n:
		return markCarried
	}
	return ""
}

func (s *sheet) cellOf(g *view.Game, p *view.Entrant) cell {
	opponent := g.Opponent(p.Number)
	c := cell{
		kind: s.kindOf(g, p.Number), opponent: strconv.Itoa(int(opponent)), mark: markOf(g, p.Number),
		own: s.isOwn(opponent), dimmed: p.Out && s.live(),
	}
	c.letter = s.letter(c.kind)
	switch {
	case g.Disputed:
		c.below = "?"
	case g.ByLot:
		c.below = s.lang.T("chart.short.lot")
	case g.Walkover:
		c.below = s.lang.T("chart.short.walkover")
	case g.Score != nil && g.A == p.Number:
		c.below = fmt.Sprintf("%d–%d", g.Score.A, g.Score.B)
	case g.Score != nil:
		c.below = fmt.Sprintf("%d–%d", g.Score.B, g.Score.A)
	case c.kind == cellPlaying && g.Table != "":
		if c.below = s.tableName(g.Table); s.fonts.width(c.below, regular(10)) > s.cellWidth-8 {
			c.below = g.Table
		}
	}
	return c
}

// drawGames fills the columns in b with a player's games.
func (s *sheet) drawGames(c *canvas, p *view.Entrant, games []*view.Game, b box) {
	columns := b.w / s.cellWidth
	for i := range columns {
		place := box{b.x + i*s.cellWidth, b.y, s.cellWidth, b.h}.inset(2, 3)
		switch {
		case i == columns-1 && len(games) > columns:
			c.centred(fmt.Sprintf("+%d", len(games)-i), place.midX(), place.midY(), regular(14), muted)
		case i < len(games):
			s.cellOf(games[i], p).draw(c, place)
		case !p.Out:
			c.centred("·", place.midX(), place.midY(), regular(14), faint)
		}
	}
}

func (k cell) draw(c *canvas, b box) {
	look := [cellKinds]struct{ fill, edge, text ink }{
		cellWon: {wonFill, wonFill, wonInk}, cellLost: {lostFill, lostFill, lostInk},
		cellPlaying: {liveFill, liveEdge, black}, cellPaired: {paper, faint, black},
	}[k.kind]
	st, thickness := bold(15), 1
	if k.dimmed {
		look.fill, look.edge, look.text, st = stripe, hairline, muted, regular(15)
	}
	if k.own {
		look.edge, thickness = ownInk, 2
	}
	c.framed(b, 5, thickness, look.edge, look.fill)
	y := b.midY()
	if k.below != "" {
		c.centred(c.fonts.fit(k.below, regular(10), b.w-4), b.midX(), y+9, regular(10), look.text)
		y -= 6
	}
	lead := c.fonts.width(k.letter, regular(12))
	if k.letter != "" && k.opponent != "" {
		lead += 2
	}
	x := b.midX() - (lead+c.fonts.width(k.opponent, st)+c.fonts.width(k.mark, bold(12)))/2
	c.text(k.letter, x, y+1, regular(12), look.text)
	x = c.text(k.opponent, x+lead, y, st, look.text)
	c.text(k.mark, x, y, bold(12), look.text)
}

// legend explains the marks that the entrants from index first up to end have.
func (s *sheet) legend(first, end int) []legendEntry {
	var kinds [cellKinds]bool
	var seeds, walkovers, own bool
	marks := map[string]bool{}
	for i := first; i < end; i++ {
		p := &s.Entrants[i]
		seeds, own = seeds || p.Seed > 0, own || s.isOwn(p.Number)
		for _, games := range [...][]*view.Game{s.rows[i].rounds, s.rows[i].finals} {
			for _, g := range games {
				kinds[s.kindOf(g, p.Number)], marks[markOf(g, p.Number)] = true, true
				walkovers, own = walkovers || g.Walkover, own || g.Has(s.own)
			}
		}
	}
	var entries []legendEntry
	add := func(shown bool, entry legendEntry) {
		if shown {
			entries = append(entries, entry)
		}
	}
	for kind, key := range [cellKinds]string{"chart.key.won", "chart.key.lost", "chart.key.playing", "chart.key.paired"} {
		sample := cell{kind: cellKind(kind), letter: s.letter(cellKind(kind)), opponent: "2"}
		add(kinds[kind], legendEntry{s.lang.T(key), 34, sample.draw})
	}
	add(seeds, legendEntry{s.lang.T("chart.key.seed"), 22, func(c *canvas, b box) { drawSeed(c, b, 1) }})
	add(marks[markCarried], legendEntry{s.lang.T("chart.key.carried"), 34, cell{kind: cellPaired, opponent: "2", mark: markCarried}.draw})
	add(marks[markManual], legendEntry{text: markManual + " " + s.lang.T("chart.manual")})
	add(walkovers, legendEntry{text: s.lang.T("chart.short.walkover") + " = " + s.lang.T("chart.key.unplayed")})
	add(s.SuddenDeathFrom > 0, legendEntry{text: s.lang.T("chart.key.sudden_death", locale.Args{"Round": s.SuddenDeathFrom})})
	add(own, s.ownEntry())
	return entries
}
