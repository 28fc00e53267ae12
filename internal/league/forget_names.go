package league

import (
	"regexp"
	"slices"
	"strings"

	"tablecall/internal/names"
)

// blank stands for a forgotten name inside another.
const blank = "?"

// A hyphen is a word only between spaces, so a double name stays whole.
var wordPattern = regexp.MustCompile(`[/&+,;–—]|[^\s/&+,;–—]+`)

var (
	pairSigns = []string{"/", "&", "+", ",", ";", "–", "—", "-", "|"}
	pairWords = []string{"and", "ja", "und", "och"}
)

// wording is a name cut into words and signs, which may tell of two people: "Aino ja Eero".
type wording struct {
	text  string
	spans [][]int
}

func wordingOf(name string) wording { return wording{name, wordPattern.FindAllStringIndex(name, -1)} }

// run returns the text from one word to another, both included.
func (w wording) run(from, to int) string { return w.text[w.spans[from][0]:w.spans[to][1]] }

func (w wording) isSign(i int) bool { return slices.Contains(pairSigns, w.run(i, i)) }

// parts reports whether a person's name ends at i. At either end of the text "Ja" is a name.
func (w wording) parts(i int) bool {
	last := len(w.spans) - 1
	return i < 0 || i > last || w.isSign(i) || i > 0 && i < last && slices.Contains(pairWords, strings.ToLower(w.run(i, i)))
}

// partners returns the names in a pair's name, or nothing if it is one person's.
// Beside another sign a comma parts nobody: "Aho, Aino / Eskola, Eero".
func partners(name string) []string {
	w := wordingOf(name)
	for _, commas := range []bool{false, true} {
		var found []string
		from := 0
		for i := range len(w.spans) + 1 {
			if i < len(w.spans) && (!w.parts(i) || !commas && w.run(i, i) == ",") {
				continue
			}
			if i > from {
				found = append(found, w.run(from, i-1))
			}
			from = i + 1
		}
		if len(found) > 1 {
			return found
		}
	}
	return nil
}

// eraser takes one person's spellings out of other names. It maps each
// spelling's key to whether that is a full name, of several words.
type eraser map[string]bool

func eraserOf(spellings []string) eraser {
	e := eraser{}
	for _, spelling := range spellings {
		key := names.Key(spelling)
		e[key] = e[key] || strings.Contains(spelling, " ")
	}
	return e
}

// erase returns a name without the person. A namesake's stays, and so does one that
// only holds a single word of theirs, as "Aino Aho" holds "Aino"; alike is set for that.
func (e eraser) erase(name string) (left string, alike bool) {
	if _, namesake := e[names.Key(name)]; namesake {
		return name, false
	}
	w, copied := wordingOf(name), 0
	for from := 0; from < len(w.spans); from++ {
		if to, ok := e.longest(w, from); ok {
			left += name[copied:w.spans[from][0]] + blank
			from, copied = to, w.spans[to][1]
		} else if _, ok := e[names.Key(w.run(from, from))]; ok {
			alike = true
		}
	}
	return left + name[copied:], alike
}

// longest returns the last word of the longest spelling that begins at a word.
func (e eraser) longest(w wording, from int) (to int, ok bool) {
	for to = len(w.spans) - 1; to >= from && !w.isSign(from); to-- {
		full, known := e[names.Key(w.run(from, to))]
		if !known || w.isSign(to) {
			continue
		}
		// "Eero Aho, Aino Eskola" does not hold Aino Aho.
		unbroken := true
		for i := from; i < to; i++ {
			unbroken = unbroken && !w.isSign(i)
		}
		if w.parts(from-1) && w.parts(to+1) || full && unbroken && to > from {
			return to, true
		}
	}
	return 0, false
}
