package chart

import (
	"slices"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The shapes of an Arabic letter, in Unicode's order. One that never joins the next has only the first two.
const (
	isolated = iota
	final
	initial
	medial
)

const (
	lam = "\u0644"
	// tatweel is a stroke that stretches a join.
	tatweel = '\u0640'
)

// arabicShapes has the presentation forms of each letter, and of each lam with an alef.
var arabicShapes = sync.OnceValue(func() map[string][]rune {
	shapes := map[string][]rune{string(tatweel): {tatweel, tatweel, tatweel, tatweel}}
	for _, block := range [...][2]rune{{0xfe80, 0xfefc}, {0xfb50, 0xfbb1}, {0xfbd3, 0xfbe9}, {0xfbfc, 0xfbff}} {
		for r := block[0]; r <= block[1]; r++ {
			letters := norm.NFKC.String(string(r))
			shapes[letters] = append(shapes[letters], r)
		}
	}
	return shapes
})

// joinArabic gives each Arabic letter the shape that it has between its neighbours.
func joinArabic(runes []rune) []rune {
	if !slices.ContainsFunc(runes, isBackwards) {
		return runes
	}
	var out []rune
	// open is the last letter, at out[at], if it can join the next.
	var open []rune
	at, shape := 0, isolated
	for i := 0; i < len(runes); i++ {
		shapes := arabicShapes()[string(runes[i])]
		if string(runes[i]) == lam && i+1 < len(runes) {
			if ligature := arabicShapes()[lam+string(runes[i+1])]; ligature != nil {
				shapes = ligature
				i++
			}
		}
		if len(shapes) <= final {
			if out = append(out, runes[i]); !unicode.IsMark(runes[i]) {
				open = nil
			}
			continue
		}
		if open != nil {
			out[at], shape = open[shape+initial], final
		} else {
			shape = isolated
		}
		at, open, out = len(out), nil, append(out, shapes[shape])
		if len(shapes) > medial {
			open = shapes
		}
	}
	return out
}

// isBackwards is true of what is written from the right. Digits never are.
func isBackwards(r rune) bool {
	return r >= 0x590 && (r == tatweel || unicode.In(r, unicode.Hebrew, unicode.Arabic) && !unicode.IsDigit(r))
}

// inDrawingOrder turns runs of Hebrew and Arabic round, with their vowel marks and the sign of a cut.
func inDrawingOrder(s string) []rune {
	runes := []rune(s)
	for start := 0; start < len(runes); start++ {
		if !isBackwards(runes[start]) {
			continue
		}
		end := start
		for i := start; i < len(runes); i++ {
			if r := runes[i]; isBackwards(r) || i == end+1 && (r == '…' || unicode.IsMark(r)) {
				end = i
			} else if !slices.Contains([]rune(" -.,'/&"), r) {
				break
			}
		}
		slices.Reverse(runes[start : end+1])
		start = end
	}
	return runes
}
