package chart

import (
	"slices"
	"strconv"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// The measures of a sheet.
const (
	rowHeight     = 40
	hallHeight    = 28
	headingHeight = 44
	nameWidth     = 196
	// usualRows fill a phone's screen. Up to mostRows are used if no player then has to be left out.
	usualRows, mostRows = 48, 96
	// mostRounds and mostFinals are beyond any chart but one that staff pair by hand without end.
	mostRounds, mostFinals = 24, 4
)

// sheet is a list of players with a column for each round.
type sheet struct {
	*job
	// rows has each entrant's games: the kth before the final goes in column k.
	// So a carry's opener stands in the round that it makes up for.
	rows           []sheetRow
	rounds, finals int

	width, numberWidth, cellWidth int
	// cellsX is where the rounds begin, and recordX where they end.
	cellsX, recordX int
}

type sheetRow struct{ rounds, finals []*view.Game }

// recordColumn is a column to the right of the rounds.
type recordColumn struct {
	heading string
	width   int
	draw    func(c *canvas, p *view.Entrant, b box)
}

func (j *job) sheetParts() []part {
	s := j.newSheet()
	count := max(ceilDiv(len(j.Entrants), usualRows), 1)
	if count > j.limit && len(j.Entrants) <= j.limit*mostRows {
		count = j.limit
	}
	parts := make([]part, count)
	for i := range parts {
		parts[i] = s.part(i*len(j.Entrants)/count, (i+1)*len(j.Entrants)/count)
	}
	return parts
}

func (j *job) newSheet() *sheet {
	s := &sheet{job: j, rows: make([]sheetRow, len(j.Entrants))}
	for _, g := range j.InPlayingOrder() {
		for _, n := range [...]rules.Number{g.A, g.B} {
			if n == rules.Nobody {
				continue
			}
			row := &s.rows[n-1]
			if g.Stage == rules.StageFinal {
				row.finals = append(row.finals, g)
			} else {
				row.rounds = append(row.rounds, g)
			}
			s.rounds, s.finals = max(s.rounds, len(row.rounds)), max(s.finals, len(row.finals))
		}
	}
	if j.Listed() && j.live() && s.finals == 0 {
		s.rounds = max(s.rounds, min(len(j.Entrants)-1, 4)) // Room to go on with a pen.
	}
	s.rounds, s.finals = min(s.rounds, mostRounds), min(s.finals, mostFinals)

	digits := max(len(strconv.Itoa(len(j.Entrants))), 2)
	s.numberWidth, s.cellWidth = 6+11*digits, 32+9*digits
	cells, record := (s.rounds+s.finals)*s.cellWidth, 0
	for _, column := range s.recordColumns() {
		record += column.width
	}
	s.width = max(minWidth, 2*margin+s.numberWidth+nameWidth+cells+record)
	s.recordX = s.width - margin - record
	s.cellsX = s.recordX - cells
	return s
}

// part lays out the entrants from index first up to end.
func (s *sheet) part(first, end int) part {
	p := part{
		caption: s.lang.T("chart.numbers", locale.Args{"First": first + 1, "Last": end}),
		width:   s.width, height: headingHeight + max(end-first, 1)*rowHeight,
		own: int(s.own) > first && int(s.own) <= end, legend: s.legend(first, end),
	}
	p.decisive = slices.ContainsFunc(s.rows[first:end], func(r sheetRow) bool { return len(r.finals) > 0 })
	for i := first; i < end; i++ {
		if s.opensHall(i, first) {
			p.height += hallHeight
		}
	}
	p.draw = func(c *canvas, top int) {
		s.drawHeadings(c, top)
		y := top + headingHeight
		if first == end {
			c.text(s.lang.T("chart.nobody"), margin, y+rowHeight/2, regular(16), muted)
		}
		for i := first; i < end; i++ {
			if s.opensHall(i, first) {
				s.drawHall(c, s.Entrants[i].Hall, y)
				y += hallHeight
			}
			s.drawRow(c, i, box{0, y, s.width, rowHeight})
			y += rowHeight
		}
		c.fill(box{0, top + p.height, s.width, 1}, hairline)
	}
	return p
}

func (s *sheet) opensHall(i, first int) bool {
	hall := s.Entrants[i].Hall
	return hall != 0 && (i == first || hall != s.Entrants[i-1].Hall)
}

func (s *sheet) columnX(column int) int { return s.cellsX + column*s.cellWidth }

func (s *sheet) drawHeadings(c *canvas, top int) {
	upper, lower := top+13, top+31
	c.flushRight(s.lang.T("chart.column.number"), margin+s.numberWidth-8, lower, bold(12), muted)
	c.text(s.lang.T("chart.column.player"), margin+s.numberWidth+2, lower, bold(12), muted)
	group := func(key string, first, count int) {
		if count > 0 {
			c.text(s.lang.T(key), s.columnX(first)+4, upper, bold(12), muted)
		}
		for i := range count {
			c.centred(strconv.Itoa(i+1), s.columnX(first+i)+s.cellWidth/2, lower, bold(15), black)
		}
	}
	group("chart.column.round", 0, s.rounds)
	group("chart.column.final", s.rounds, s.finals)
	x := s.recordX
	for _, column := range s.recordColumns() {
		c.centred(s.lang.T(column.heading), x+column.width/2, lower, bold(12), muted)
		x += column.width
	}
	c.fill(box{0, top + headingHeight - 1, s.width, 1}, muted)
}

// drawHall draws the cut above a hall, as far as the round in which the halls merge.
func (s *sheet) drawHall(c *canvas, hall, y int) {
	c.fill(box{0, y, s.width, hallHeight}, chalk)
	c.fill(box{0, y, s.width, 2}, cloth)
	c.text(s.fonts.fit(s.HallName(hall), bold(14), s.cellsX-margin), margin, y+hallHeight/2+1, bold(14), cloth)
	merge := s.lang.T("chart.merge", locale.Args{"Round": s.MergeRound})
	c.flushRight(s.fonts.fit(merge, regular(12), s.width-margin-s.cellsX), s.width-margin, y+hallHeight/2+1, regular(12), cloth)
}

func (s *sheet) drawRow(c *canvas, i int, b box) {
	p, row := &s.Entrants[i], &s.rows[i]
	switch {
	case s.isOwn(p.Number):
		c.framed(b, 0, 2, ownInk, ownFill)
		c.text("▶", 4, b.midY(), regular(12), ownInk)
	case i%2 == 1:
		c.fill(b, stripe)
	}
	s.drawName(c, p, b)
	for _, column := range [...]int{s.MergeRound - 1, s.rounds} {
		if column > 0 && column < s.rounds+s.finals {
			c.line(s.columnX(column), b.y, s.columnX(column), b.bottom(), 1, faint)
		}
	}
	s.drawGames(c, p, row.rounds, box{s.cellsX, b.y, s.rounds * s.cellWidth, b.h})
	s.drawGames(c, p, row.finals, box{s.columnX(s.rounds), b.y, s.finals * s.cellWidth, b.h})
	x := s.recordX
	for _, column := range s.recordColumns() {
		column.draw(c, p, box{x, b.y, column.width, b.h})
		x += column.width
	}
}

// dimmed reports whether an entrant is drawn as out. The first three never are, at the end.
func (s *sheet) dimmed(p *view.Entrant) bool {
	return p.Out && (s.Status != view.Finished || p.Place > 3)
}

func (s *sheet) drawName(c *canvas, p *view.Entrant, b box) {
	st, colour := bold(15), black
	if s.dimmed(p) {
		st, colour = regular(15), muted
	}
	x, end := margin+s.numberWidth+2, s.cellsX-6
	if p.Number != rules.Nobody {
		c.flushRight(strconv.Itoa(int(p.Number)), x-10, b.midY(), st, colour)
	}
	if p.Seed > 0 {
		drawSeed(c, box{end - 22, b.midY() - 10, 22, 20}, p.Seed)
		end -= 26
	}
	below, y := p.Club, b.midY()
	if p.Withdrawn {
		below = s.lang.T("chart.withdrawn")
	}
	if below != "" {
		c.text(s.fonts.fit(below, regular(11), end-x), x, y+10, regular(11), muted)
		y -= 6
	}
	c.text(s.fonts.fitName(p.Name, st, end-x), x, y, st, colour)
}

func drawSeed(c *canvas, b box, seed int) {
	c.rounded(b, 10, cloth)
	c.centred(strconv.Itoa(seed), b.midX(), b.midY(), bold(12), paper)
}

func (s *sheet) recordColumns() []recordColumn {
	if !s.Listed() {
		return nil
	}
	column := func(heading string, draw func(*canvas, *view.Entrant, box)) recordColumn {
		return recordColumn{heading, max(s.fonts.width(s.lang.T(heading), bold(12))+12, 44), draw}
	}
	columns := []recordColumn{column("chart.column.losses", s.drawLosses)}
	if s.Status == view.Finished {
		columns = append(columns, column("chart.column.place", s.drawPlace))
	}
	return columns
}

// drawLosses draws a cross for each loss, and a ring for each that a player can still take.
func (s *sheet) drawLosses(c *canvas, p *view.Entrant, b box) {
	colour := lostInk
	if s.dimmed(p) {
		colour = muted
	}
	for i := range 2 {
		x := b.midX() - 8 + 16*i
		switch {
		case i < p.Losses:
			c.centred("✖", x, b.midY(), regular(16), colour)
		case i < p.Losses+p.Lives:
			c.centred("○", x, b.midY()-1, regular(14), faint)
		}
	}
}

func (s *sheet) drawPlace(c *canvas, p *view.Entrant, b box) {
	st := regular(15)
	if p.Place <= 3 {
		st = bold(15)
		c.rounded(box{b.midX() - 15, b.midY() - 13, 30, 26}, 13, goldFill)
	}
	c.centred(strconv.Itoa(p.Place), b.midX(), b.midY(), st, black)
}
