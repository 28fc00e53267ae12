package chart

import "image/color"

// ink is an index into a picture's palette.
type ink uint8

// The inks. Each has a mark or a weight of type to go with it, so none carries meaning alone.
const (
	paper ink = iota
	stripe
	hairline
	faint
	muted
	black
	cloth
	chalk
	wonFill
	wonInk
	lostFill
	lostInk
	liveFill
	liveEdge
	ownFill
	ownInk
	goldFill
	inkCount
)

var inks = [inkCount]uint32{
	paper: 0xffffff, stripe: 0xf3f5f4, hairline: 0xd3d9d7, faint: 0x98a29f, muted: 0x626d6a, black: 0x18211f,
	cloth: 0x124a39, chalk: 0xcfe6dc,
	wonFill: 0xd5eedc, wonInk: 0x11582f, lostFill: 0xfbe0dc, lostInk: 0x9c2417,
	liveFill: 0xfff3cd, liveEdge: 0xb97a00, ownFill: 0xdfebff, ownInk: 0x1450c0, goldFill: 0xf9e29b,
}

// shades is how many steps of coverage an edge has.
const shades = 8

// palette grows by the blends that edges need. A picture in 256 colours takes
// a quarter of the memory of a full-colour one, and is far quicker to compress.
type palette struct {
	colours []color.RGBA
	// blends holds the index, plus one, of an ink over a colour at a coverage.
	blends [inkCount][256][shades]uint16
}

func newPalette() *palette {
	p := &palette{}
	for _, rgb := range inks {
		p.colours = append(p.colours, color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255})
	}
	return p
}

// blend returns the colour of an ink that covers alpha/255 of a pixel.
func (p *palette) blend(under uint8, over ink, alpha uint8) uint8 {
	shade := (int(alpha)*shades + 127) / 255
	switch shade {
	case 0:
		return under
	case shades:
		return uint8(over)
	}
	known := &p.blends[over][under][shade]
	if *known == 0 {
		a, b := p.colours[under], p.colours[over]
		mix := func(x, y uint8) uint8 { return uint8((int(x)*(shades-shade) + int(y)*shade) / shades) }
		*known = uint16(p.index(color.RGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 255})) + 1
	}
	return uint8(*known - 1)
}

// index adds a colour, unless one that the eye takes for it is there or the palette is full.
func (p *palette) index(c color.RGBA) uint8 {
	const alike = 150
	nearest, least := 0, 1<<30
	for i, other := range p.colours {
		r, g, b := int(c.R)-int(other.R), int(c.G)-int(other.G), int(c.B)-int(other.B)
		if distance := r*r + g*g + b*b; distance < least {
			nearest, least = i, distance
		}
	}
	if least <= alike || len(p.colours) == 256 {
		return uint8(nearest)
	}
	p.colours = append(p.colours, c)
	return uint8(len(p.colours) - 1)
}
