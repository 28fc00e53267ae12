package explain

import (
	"maps"
	"slices"
	"strings"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
)

// Tableau gives the arithmetic of a cup, one sentence a line.
func Tableau(lang locale.Language, t rules.Tableau) string {
	var lines []string
	if t.Raised > 0 {
		lines = append(lines, count(lang, "explain.tableau.raised", t.Raised))
	}
	lines = append(lines, skipLines(lang, t.Skips)...)
	return strings.Join(append(lines, slotLine(lang, t), tieLine(lang, t.Ties)), "\n")
}

func skipLines(lang locale.Language, skips []int) []string {
	entrants := map[int]int{}
	for _, s := range skips {
		entrants[s]++
	}
	var lines []string
	for _, s := range slices.Backward(slices.Sorted(maps.Keys(entrants))) {
		lines = append(lines, lang.T("explain.tableau.skips", locale.Args{
			"Count":      entrants[s],
			"Rounds":     count(lang, "explain.tableau.rounds", s),
			"Fictitious": count(lang, "explain.tableau.fictitious", entrants[s]*(1<<s-1)),
		}))
	}
	return lines
}

func slotLine(lang locale.Language, t rules.Tableau) string {
	if t.Entrants == t.Slots {
		return lang.T("explain.tableau.full", locale.Args{"Slots": t.Slots})
	}
	terms := []string{count(lang, "explain.tableau.entrants", t.Entrants)}
	if t.Fictitious > 0 {
		terms = append(terms, count(lang, "explain.tableau.fictitious", t.Fictitious))
	}
	terms = append(terms, count(lang, "explain.tableau.byes", t.Byes))
	return lang.T("explain.tableau.sum", locale.Args{"Sum": strings.Join(terms, " + "), "Slots": t.Slots})
}

func tieLine(lang locale.Language, ties []int) string {
	total, each := 0, make([]string, len(ties))
	for i, n := range ties {
		total, each[i] = total+n, number(n)
	}
	return lang.T("explain.tableau.ties", locale.Args{"Count": len(ties), "Ties": lang.List(each), "Total": total})
}

// Round gives a short name for a game's round. Only a cup has a tableau.
func Round(lang locale.Language, pairing rules.Pairing, tableau *rules.Tableau) string {
	if pairing.Stage == rules.StageFinal {
		return lang.T("explain.round.final")
	}
	if tableau != nil {
		switch toGo := len(tableau.Ties) - pairing.Round; {
		case toGo == 0:
			return lang.T("explain.round.final")
		case pairing.Round == 1 && tableau.Raised > 0:
			return lang.T("explain.round.preliminary")
		case toGo == 1:
			return lang.T("explain.round.semi_final")
		case toGo == 2:
			return lang.T("explain.round.quarter_final")
		}
	}
	return lang.T("explain.round.numbered", locale.Args{"Round": pairing.Round})
}
