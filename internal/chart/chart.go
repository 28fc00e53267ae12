// Package chart draws an event as PNG pictures: a kaisa chart as a sheet with a
// row for each player, and a cup as its tableau.
package chart

import (
	"fmt"
	"runtime"
	"slices"
	"sync"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// The limits of one Discord message, with room to spare.
const (
	MaxPictures = 10
	MaxBytes    = 8 << 20
)

// Options say for whom a chart is drawn.
type Options struct {
	// Language defaults to the event's.
	Language locale.Language
	// Highlight is the player whose path is marked, or Nobody.
	Highlight rules.Number
	// MaxPictures lowers the package's limit, if it is above 0.
	MaxPictures int
}

// Picture is a chart or a part of one.
type Picture struct {
	// Name is chart.png, or chart-2.png for part 2 of several.
	Name string
	PNG  []byte
}

// part is one picture that has been laid out and not yet drawn.
type part struct {
	// caption says which part of the chart it is.
	caption       string
	width, height int
	legend        []legendEntry
	// draw paints the body, whose upper edge is at top.
	draw func(c *canvas, top int)
	// own is set if the highlighted player is in it, and decisive if the final is.
	own, decisive bool
}

// job is one call of Render.
type job struct {
	*view.Event
	lang locale.Language
	own  rules.Number
	// limit is the most pictures wanted.
	limit int
	fonts *typesetter
}

// Render draws an event at any stage; before the draw that is its entry list.
// If the chart needs more than the limits allow, the pictures with the
// highlighted player come first, and omitted counts those left out. Render is
// safe for concurrent use.
func Render(e *view.Event, o Options) (pictures []Picture, omitted int, err error) {
	j, err := newJob(e, o)
	if err != nil {
		return nil, 0, err
	}
	return j.render(MaxBytes)
}

func newJob(e *view.Event, o Options) (*job, error) {
	fonts, err := newTypesetter()
	if err != nil {
		return nil, err
	}
	fonts.short = e.ShortNames()
	j := &job{Event: e, lang: o.Language, own: e.Player(o.Highlight).Number, limit: MaxPictures, fonts: fonts}
	if j.lang == "" {
		j.lang = e.Language
	}
	if o.MaxPictures > 0 {
		j.limit = min(o.MaxPictures, MaxPictures)
	}
	return j, nil
}

func (j *job) parts() []part {
	if j.Tableau != nil {
		return j.tableauParts()
	}
	return j.sheetParts()
}

func (j *job) render(budget int) (pictures []Picture, omitted int, err error) {
	parts := j.parts()
	order := byImportance(parts)
	for _, i := range order[:min(len(order), j.limit)] {
		data, err := j.picture(&parts[i], i+1, len(parts))
		if err != nil {
			return nil, 0, fmt.Errorf("encode chart: %w", err)
		}
		if budget -= len(data); budget < 0 {
			break
		}
		name := "chart.png"
		if len(parts) > 1 {
			name = fmt.Sprintf("chart-%d.png", i+1)
		}
		pictures = append(pictures, Picture{Name: name, PNG: data})
	}
	if len(pictures) < len(parts) {
		return pictures, len(parts) - len(pictures), nil
	}
	inOrder := make([]Picture, len(parts))
	for k, i := range order {
		inOrder[i] = pictures[k]
	}
	return inOrder, 0, nil
}

// Drawing is all computation, and takes megabytes. When many events end at once, half the
// cores are left for results, and the pictures take turns on the same few canvases.
var (
	easels   = make(chan struct{}, max(runtime.GOMAXPROCS(0)/2, 1))
	canvases = sync.Pool{New: func() any { return &canvas{} }}
)

func (j *job) picture(p *part, number, of int) ([]byte, error) {
	easels <- struct{}{}
	defer func() { <-easels }()
	c, _ := canvases.Get().(*canvas)
	defer canvases.Put(c)
	c.fonts = j.fonts
	j.drawPart(c, p, number, of)
	return c.png()
}

// byImportance returns the parts' indexes, those least to be missed last.
func byImportance(parts []part) []int {
	var own, decisive, rest []int
	for i := range parts {
		switch p := &parts[i]; {
		case p.own:
			own = append(own, i)
		case p.decisive:
			decisive = append(decisive, i)
		default:
			rest = append(rest, i)
		}
	}
	return slices.Concat(own, decisive, rest)
}

func (j *job) isOwn(n rules.Number) bool { return n != rules.Nobody && n == j.own }

func (j *job) live() bool { return j.Status != view.Finished && j.Status != view.Cancelled }

func ceilDiv(a, b int) int { return (a + b - 1) / b }
