package chart

import (
	"fmt"
	"strings"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
)

// What every picture has around its body.
const (
	margin       = 16
	minWidth     = 520
	titleHeight  = 72
	bannerHeight = 40
	legendLine   = 26
)

var legendStyle = regular(13)

// legendEntry explains one mark. One without a sample is a plain remark.
type legendEntry struct {
	text        string
	sampleWidth int
	sample      func(c *canvas, b box)
}

func (j *job) drawPart(c *canvas, p *part, number, of int) {
	top := titleHeight
	if j.Winner != rules.Nobody {
		top += bannerHeight
	}
	places, legendHeight := j.flowLegend(p)
	c.reset(p.width, top+p.height+legendHeight+margin)
	j.drawTitle(c, p, number, of)
	if j.Winner != rules.Nobody {
		j.drawBanner(c, box{0, titleHeight, p.width, bannerHeight})
	}
	p.draw(c, top)
	for i, entry := range p.legend {
		b := places[i]
		b.y += top + p.height
		if entry.sample != nil {
			entry.sample(c, box{b.x, b.midY() - 10, entry.sampleWidth, 20})
			b.x += entry.sampleWidth + 6
		}
		c.text(j.fonts.fit(entry.text, legendStyle, p.width-margin-b.x), b.x, b.midY(), legendStyle, muted)
	}
}

func (j *job) drawTitle(c *canvas, p *part, number, of int) {
	c.fill(box{0, 0, p.width, titleHeight}, cloth)
	titleEnd, summaryEnd := p.width-margin, p.width-margin
	if of > 1 {
		titleEnd = c.flushRight(fmt.Sprintf("%d / %d", number, of), titleEnd, 26, bold(18), paper) - margin
		summaryEnd = c.flushRight(p.caption, summaryEnd, 53, regular(14), chalk) - margin
	}
	title := bold(24)
	if j.fonts.width(drawable(j.Name), title) > titleEnd-margin {
		title = bold(18)
	}
	c.text(j.fonts.fit(j.Name, title, titleEnd-margin), margin, 26, title, paper)
	summary := j.Summary(j.lang)
	for len(summary) > 1 && j.fonts.width(strings.Join(summary, " · "), regular(14)) > summaryEnd-margin {
		summary = summary[1:]
	}
	c.text(strings.Join(summary, " · "), margin, 53, regular(14), chalk)
}

func (j *job) drawBanner(c *canvas, b box) {
	c.fill(b, goldFill)
	winner := j.Player(j.Winner)
	x := c.text("★ "+j.lang.T("chart.winner"), margin, b.midY(), regular(16), black) + 8
	x = c.text(j.fonts.fitName(winner.Name, bold(18), b.w-margin-x), x, b.midY(), bold(18), black) + 10
	if room := b.w - margin - x; room > 60 {
		c.text(j.fonts.fit(winner.Club, regular(14), room), x, b.midY()+1, regular(14), black)
	}
}

// flowLegend places a part's legend in lines below its body.
func (j *job) flowLegend(p *part) (places []box, height int) {
	x, y := margin, 10
	for _, entry := range p.legend {
		width := entry.sampleWidth + 6 + j.fonts.width(drawable(entry.text), legendStyle)
		if x > margin && x+width > p.width-margin {
			x, y = margin, y+legendLine
		}
		places, height = append(places, box{x, y, width, legendLine}), y+legendLine-6
		x += width + 16
	}
	return places, height
}

// ownEntry names the highlighted player, since a picture gets passed on.
func (j *job) ownEntry() legendEntry {
	return legendEntry{j.fonts.fitName(j.Player(j.own).Name, legendStyle, 220), 26, func(c *canvas, b box) {
		c.framed(b, 4, 2, ownInk, ownFill)
	}}
}

func (j *job) tableName(name string) string {
	if strings.Trim(name, "0123456789") != "" {
		return name
	}
	return j.lang.T("chart.table", locale.Args{"Name": name})
}
