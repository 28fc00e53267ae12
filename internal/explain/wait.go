package explain

import (
	"slices"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
)

// waitKeys has the sentence that names the games waited for, and the one for when there are none.
var waitKeys = map[rules.WaitCode]struct{ games, bare string }{
	rules.WaitResults: {"explain.wait.results", "explain.wait.results_bare"},
	rules.WaitCarry:   {"explain.wait.carry", "explain.wait.carry_bare"},
	rules.WaitMerge:   {"explain.wait.merge", "explain.wait.merge_bare"},
	rules.WaitRound:   {"explain.wait.round", "explain.wait.round_bare"},
	rules.WaitHat:     {"explain.wait.hat", "explain.wait.hat"},
}

// Wait says why a player has no game yet, and who may be out when the wait is over.
func Wait(lang locale.Language, w rules.Wait, player rules.Number, names Names) string {
	keys, ok := waitKeys[w.Code]
	if !ok {
		keys = waitKeys[rules.WaitResults]
	}
	args := locale.Args{"Player": names.of(player), "Round": w.Round, "Count": len(w.Games)}
	if len(w.Games) == 0 {
		return lang.T(keys.bare, args)
	}
	args["Games"] = lang.T("explain.games", locale.Args{"Count": len(w.Games), "List": list(lang, slices.Sorted(slices.Values(w.Games)), number)})
	text := lang.T(keys.games, args)
	// When a whole round is awaited, no one game of it decides who comes next.
	if len(w.AtRisk) == 0 || w.Code == rules.WaitRound {
		return text
	}
	return text + " " + lang.T("explain.wait.at_risk", locale.Args{
		"Count": len(w.AtRisk), "Players": list(lang, w.AtRisk, names.of), "Game": w.Games[0],
	})
}
