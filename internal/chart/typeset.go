package chart

import (
	"errors"
	"fmt"
	"image"
	"image/draw"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"codeberg.org/go-fonts/dejavu/dejavusanscondensedbold"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"

	"tablecall/internal/view"
)

// substitute stands for a character that the fonts lack.
const substitute = '\ufffd'

// maxRunes is more than any line has room for, and bounds the work on a long one.
const maxRunes = 200

// style is a size in points and a weight.
type style struct {
	size int
	bold bool
}

func regular(size int) style { return style{size: size} }
func bold(size int) style    { return style{size: size, bold: true} }

// family is condensed, to fit more of a name. The wide font has a few more characters.
type family struct{ regular, bold, wide *opentype.Font }

// loadFamily is first called for the first chart, so an idle bot never touches the fonts.
var loadFamily = sync.OnceValues(func() (family, error) {
	regular, err1 := opentype.Parse(dejavusanscondensed.TTF)
	bold, err2 := opentype.Parse(dejavusanscondensedbold.TTF)
	wide, err3 := opentype.Parse(dejavusans.TTF)
	return family{regular, bold, wide}, errors.Join(err1, err2, err3)
})

// glyph is a character's coverage, row by row, and where that lies from the dot.
type glyph struct {
	mask   []uint8
	stride int
	at     image.Point
	// advance is in 64ths of a pixel.
	advance int
}

type glyphKey struct {
	r rune
	style
}

// typesetter keeps the glyphs of one chart. It is not safe for concurrent use.
type typesetter struct {
	family
	glyphs map[glyphKey]*glyph
	short  view.ShortNames
}

func newTypesetter() (*typesetter, error) {
	f, err := loadFamily()
	if err != nil {
		return nil, fmt.Errorf("load the chart's fonts: %w", err)
	}
	return &typesetter{family: f, glyphs: map[glyphKey]*glyph{}}, nil
}

func (t *typesetter) glyph(r rune, st style) *glyph {
	key := glyphKey{r, st}
	if g, ok := t.glyphs[key]; ok {
		return g
	}
	preferred := t.regular
	if st.bold {
		preferred = t.bold
	}
	g := rasterise(preferred, r, st.size)
	if g == nil {
		g = rasterise(t.wide, r, st.size)
	}
	switch {
	case g != nil:
	case isBackwards(r) && !norm.NFKC.IsNormalString(string(r)):
		// The fonts have a few Arabic letters only unjoined.
		g = t.glyph([]rune(norm.NFKC.String(string(r)))[0], st)
	case r != substitute:
		g = t.glyph(substitute, st)
	default:
		g = &glyph{}
	}
	t.glyphs[key] = g
	return g
}

// rasterise returns nil if the font cannot draw the character.
func rasterise(f *opentype.Font, r rune, size int) *glyph {
	face, err := opentype.NewFace(f, &opentype.FaceOptions{Size: float64(size), DPI: 72 * scale, Hinting: font.HintingNone})
	if err != nil {
		return nil
	}
	bounds, mask, from, advance, ok := face.Glyph(fixed.Point26_6{}, r)
	if !ok {
		return nil
	}
	alpha := image.NewAlpha(bounds)
	draw.Draw(alpha, bounds, mask, from, draw.Src)
	return &glyph{mask: alpha.Pix, stride: alpha.Stride, at: bounds.Min, advance: int(advance)}
}

// width is the room that s takes, in points.
func (t *typesetter) width(s string, st style) int {
	total := 0
	for _, r := range s {
		total += t.glyph(r, st).advance
	}
	return ceilDiv(total, scale*64)
}

// fit makes users' text drawable, and cuts it to a width.
func (t *typesetter) fit(s string, st style, width int) string {
	s = drawable(s)
	if t.width(s, st) <= width {
		return s
	}
	room := width*scale*64 - t.glyph('…', st).advance
	for i, r := range s {
		if room -= t.glyph(r, st).advance; room < 0 {
			return strings.TrimRight(s[:i], " -") + "…"
		}
	}
	return s
}

// fitName shortens a name as a person would: given names become initials before
// the family name is cut, and both members of a pair keep theirs.
func (t *typesetter) fitName(name string, st style, width int) string {
	if whole := drawable(name); t.width(whole, st) <= width {
		return whole
	}
	short := drawable(t.short.Of(name))
	members, separator := view.Members(short)
	if len(members) == 2 && t.width(short, st) > width {
		surname := func(member string) string { return strings.TrimSpace(member[strings.LastIndex(member, ". ")+1:]) }
		first, second, room := surname(members[0]), surname(members[1]), width-t.width(separator, st)
		short = t.fit(first, st, max(room/2, room-t.width(second, st))) + separator + second
	}
	return t.fit(short, st, width)
}

// drawable composes accents, joins Arabic, drops what has no shape, and keeps to one line.
func drawable(s string) string {
	var out []rune
	marks := 0
	for _, r := range joinArabic([]rune(norm.NFC.String(s))) {
		if marks++; !unicode.IsMark(r) {
			marks = 0
		}
		switch {
		case len(out) == maxRunes:
			return string(out)
		case unicode.IsSpace(r):
			out = append(out, ' ')
		case marks <= 2 && !unicode.In(r, unicode.Cc, unicode.Cf, unicode.Variation_Selector):
			out = append(out, r)
		}
	}
	return strings.TrimSpace(string(out))
}
