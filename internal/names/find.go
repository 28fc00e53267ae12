package names

import (
	"slices"
	"strings"
)

// closeness is how well a query fits a name; lower is better.
type closeness int

const (
	exactText closeness = iota
	sameKey
	wholeWords
	wordPrefixes
	// The next two are only good enough to suggest.
	insideWords
	oneSlip
	unrelated
)

// Find returns the indexes of the candidates that fit query best: those with its
// exact text, else its Key, else all its words, else words that start with its
// words. Müller also fits Mueller. With more than one, the caller must ask.
func Find(query string, candidates []string) []int {
	q := newName(query)
	if q.text == "" {
		return nil
	}
	best := wordPrefixes
	var found []int
	for i, candidate := range candidates {
		switch c := q.fit(newName(candidate), best); {
		case c < best:
			best, found = c, []int{i}
		case c == best:
			found = append(found, i)
		}
	}
	return found
}

// Suggest returns the indexes of at most limit candidates for an autocomplete
// list, best first and otherwise in their own order. Beyond what Find accepts it
// offers parts of words and one typing slip. An empty query gives the first ones.
func Suggest(query string, candidates []string, limit int) []int {
	q := newName(query)
	var ranked [unrelated + 1][]int
	for i, candidate := range candidates {
		c := exactText
		if q.text != "" {
			c = q.fit(newName(candidate), oneSlip)
		}
		ranked[c] = append(ranked[c], i)
	}
	all := slices.Concat(ranked[:unrelated]...)
	return all[:max(0, min(limit, len(all)))]
}

type name struct {
	text      string
	spellings []spelling
}

func newName(s string) name {
	n := name{text: Clean(s)}
	n.spellings = []spelling{spell(n.text, false)}
	if strings.ContainsAny(n.text, "äöüåøÄÖÜÅØ") {
		n.spellings = append(n.spellings, spell(n.text, true))
	}
	return n
}

var wordTests = [...]func(word, typed string) bool{
	wholeWords:   func(word, typed string) bool { return word == typed },
	wordPrefixes: strings.HasPrefix,
	insideWords:  strings.Contains,
	oneSlip:      startsWithSlip,
}

// fit returns how close the candidate is to n, or unrelated if further than worst.
func (n name) fit(candidate name, worst closeness) closeness {
	if n.text == candidate.text {
		return exactText
	}
	for c := sameKey; c <= worst; c++ {
		for _, typed := range n.spellings {
			for _, known := range candidate.spellings {
				if fits(c, typed, known) {
					return c
				}
			}
		}
	}
	return unrelated
}

func fits(c closeness, typed, known spelling) bool {
	if c == sameKey {
		return fits(wholeWords, typed, known) && typed.key() == known.key()
	}
	return eachHasOwnWord(typed.words(), known.words(), wordTests[c])
}

// eachHasOwnWord keeps "an an" from fitting "Anna Berg". Long words choose first,
// so that "a anna" does not spend Anna on the "a".
func eachHasOwnWord(typed, words []string, test func(word, typed string) bool) bool {
	if len(typed) > len(words) {
		return false
	}
	if len(typed) > 1 {
		typed, words = slices.Clone(typed), slices.Clone(words)
		slices.SortFunc(typed, func(a, b string) int { return len(b) - len(a) })
	}
	for _, t := range typed {
		i := slices.IndexFunc(words, func(word string) bool { return test(word, t) })
		if i < 0 {
			return false
		}
		if len(typed) > 1 {
			words[i] = ""
		}
	}
	return true
}

// startsWithSlip allows one wrong, missing, extra or swapped letter in four or more.
func startsWithSlip(word, typed string) bool {
	if strings.HasPrefix(word, typed) {
		return true
	}
	w, t := []rune(word), []rune(typed)
	if len(t) < 4 {
		return false
	}
	for len(w) > 0 && len(t) > 0 && w[0] == t[0] {
		w, t = w[1:], t[1:]
	}
	if len(w) == 0 {
		return len(t) == 1
	}
	starts := func(w, t []rune) bool { return len(w) >= len(t) && slices.Equal(w[:len(t)], t) }
	return starts(w[1:], t[1:]) || starts(w[1:], t) || starts(w, t[1:]) ||
		len(w) > 1 && len(t) > 1 && w[0] == t[1] && w[1] == t[0] && starts(w[2:], t[2:])
}
