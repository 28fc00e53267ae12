package chart

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"slices"
)

// scale is the pixels in a point. Layout is in points, about a phone's CSS pixels.
const scale = 2

// box is a rectangle in points.
type box struct{ x, y, w, h int }

func (b box) right() int  { return b.x + b.w }
func (b box) bottom() int { return b.y + b.h }
func (b box) midX() int   { return b.x + b.w/2 }
func (b box) midY() int   { return b.y + b.h/2 }

func (b box) inset(dx, dy int) box { return box{b.x + dx, b.y + dy, b.w - 2*dx, b.h - 2*dy} }

func (b box) pixels() image.Rectangle {
	return image.Rect(b.x*scale, b.y*scale, b.right()*scale, b.bottom()*scale)
}

// canvas is the picture being drawn. One serves many in turn.
type canvas struct {
	fonts   *typesetter
	image   image.Paletted
	palette *palette
	encoder encoderBuffer
}

// encoderBuffer keeps the compressor's tables from one picture to the next.
type encoderBuffer struct{ kept *png.EncoderBuffer }

func (e *encoderBuffer) Get() *png.EncoderBuffer  { return e.kept }
func (e *encoderBuffer) Put(b *png.EncoderBuffer) { e.kept = b }

func (c *canvas) reset(width, height int) {
	bounds := box{w: width, h: height}.pixels()
	size := bounds.Dx() * bounds.Dy()
	pix := slices.Grow(c.image.Pix[:0], size)[:size]
	clear(pix)
	c.image, c.palette = image.Paletted{Pix: pix, Stride: bounds.Dx(), Rect: bounds}, newPalette()
}

func (c *canvas) png() ([]byte, error) {
	c.image.Palette = nil
	for _, colour := range c.palette.colours {
		c.image.Palette = append(c.image.Palette, colour)
	}
	var out bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed, BufferPool: &c.encoder}).Encode(&out, &c.image)
	return out.Bytes(), err
}

func (c *canvas) fill(b box, colour ink) { c.fillPixels(b.pixels(), colour) }

func (c *canvas) fillPixels(r image.Rectangle, colour ink) {
	if r = r.Intersect(c.image.Rect); r.Empty() {
		return
	}
	first := c.image.Pix[c.image.PixOffset(r.Min.X, r.Min.Y):][:r.Dx()]
	for i := range first {
		first[i] = uint8(colour)
	}
	for y := r.Min.Y + 1; y < r.Max.Y; y++ {
		copy(c.image.Pix[c.image.PixOffset(r.Min.X, y):], first)
	}
}

func (c *canvas) dab(x, y int, colour ink, alpha uint8) {
	if alpha != 0 && (image.Point{X: x, Y: y}).In(c.image.Rect) {
		pixel := &c.image.Pix[c.image.PixOffset(x, y)]
		*pixel = c.palette.blend(*pixel, colour, alpha)
	}
}

// rounded fills a box with round corners.
func (c *canvas) rounded(b box, radius int, colour ink) {
	p, r := b.pixels(), radius*scale
	c.fillPixels(image.Rect(p.Min.X, p.Min.Y+r, p.Max.X, p.Max.Y-r), colour)
	c.fillPixels(image.Rect(p.Min.X+r, p.Min.Y, p.Max.X-r, p.Min.Y+r), colour)
	c.fillPixels(image.Rect(p.Min.X+r, p.Max.Y-r, p.Max.X-r, p.Max.Y), colour)
	for y := range r {
		for x := range r {
			dx, dy := float64(r-x)-0.5, float64(r-y)-0.5
			alpha := uint8(255 * min(max(float64(r)+0.5-math.Sqrt(dx*dx+dy*dy), 0), 1))
			c.dab(p.Min.X+x, p.Min.Y+y, colour, alpha)
			c.dab(p.Max.X-1-x, p.Min.Y+y, colour, alpha)
			c.dab(p.Min.X+x, p.Max.Y-1-y, colour, alpha)
			c.dab(p.Max.X-1-x, p.Max.Y-1-y, colour, alpha)
		}
	}
}

// framed fills a box with round corners and an edge.
func (c *canvas) framed(b box, radius, thickness int, edge, inside ink) {
	c.rounded(b, radius, edge)
	c.rounded(b.inset(thickness, thickness), max(radius-thickness, 0), inside)
}

// line draws along the level or upright line between two points.
func (c *canvas) line(x0, y0, x1, y1, thickness int, colour ink) {
	c.fillPixels(image.Rect(x0*scale, y0*scale, x1*scale, y1*scale).Inset(-thickness*scale/2), colour)
}

// text writes from x, centred on the height y, and returns where it ends.
func (c *canvas) text(s string, x, y int, st style, colour ink) int {
	dot, baseline := x*scale*64, y*scale+st.size*scale*73/200
	for _, r := range inDrawingOrder(s) {
		g := c.fonts.glyph(r, st)
		at := g.at.Add(image.Pt((dot+32)/64, baseline))
		for i, alpha := range g.mask {
			if alpha != 0 {
				c.dab(at.X+i%g.stride, at.Y+i/g.stride, colour, alpha)
			}
		}
		dot += g.advance
	}
	return ceilDiv(dot, scale*64)
}

func (c *canvas) centred(s string, x, y int, st style, colour ink) {
	c.text(s, x-c.fonts.width(s, st)/2, y, st, colour)
}

// flushRight writes up to x, and returns where the text starts.
func (c *canvas) flushRight(s string, x, y int, st style, colour ink) int {
	x -= c.fonts.width(s, st)
	c.text(s, x, y, st, colour)
	return x
}
