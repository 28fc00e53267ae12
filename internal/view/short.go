package view

import (
	"slices"
	"strings"
	"unicode"
)

// ShortNames has a form of each name for where there is no room for all of it.
type ShortNames map[string]string

// ShortNames turns the entrants' given names into initials, or into as many
// letters as it takes to tell two entrants apart: "Ma. Berg" and "Mi. Berg".
func (e *Event) ShortNames() ShortNames {
	const mostLetters = 8
	short := ShortNames{}
	var open []string
	for _, p := range e.Entrants {
		if _, seen := short[p.Name]; !seen {
			short[p.Name], open = p.Name, append(open, p.Name)
		}
	}
	for letters := 1; letters <= mostLetters && len(open) > 0; letters++ {
		bearers := map[string]int{}
		for _, name := range open {
			bearers[shorten(name, letters)]++
		}
		open = slices.DeleteFunc(open, func(name string) bool {
			form := shorten(name, letters)
			if bearers[form] == 1 {
				short[name] = form
			}
			return bearers[form] == 1
		})
	}
	return short
}

// Of returns the short form of any name.
func (s ShortNames) Of(name string) string {
	if short, ok := s[name]; ok {
		return short
	}
	return shorten(name, 1)
}

// Members returns the two names of a pair, or a player's one, and what stands between them.
func Members(name string) (members []string, separator string) {
	separator = " / "
	if strings.Contains(name, " & ") {
		separator = " & "
	}
	return strings.Split(name, separator), separator
}

func shorten(name string, letters int) string {
	members, separator := Members(name)
	for i, member := range members {
		members[i] = withInitials(member, letters)
	}
	return strings.Join(members, separator)
}

// withInitials turns "Anna Maria von Berg" into "A. M. von Berg", and "Berg, Anna" into "Berg, A.".
func withInitials(name string, keep int) string {
	surname, given, reversed := strings.Cut(name, ", ")
	words := strings.Fields(name)
	if reversed {
		words = strings.Fields(given)
	}
	end := len(words)
	if !reversed {
		// What follows the family name, such as "2" or "(jr)", may be all that tells two people apart.
		for end--; end > 0 && !unicode.IsLetter([]rune(words[end])[0]); {
			end--
		}
	}
	for i, word := range words[:max(end, 0)] {
		if letters := []rune(word); len(letters) > keep+1 && unicode.IsUpper(letters[0]) {
			words[i] = string(letters[:keep]) + "."
		}
	}
	if reversed {
		return surname + ", " + strings.Join(words, " ")
	}
	return strings.Join(words, " ")
}
