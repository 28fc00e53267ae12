package explain

import (
	"cmp"
	"slices"
	"strings"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
)

var reasonKeys = map[rules.ReasonCode]string{
	rules.ReasonMet:         "explain.reason.met",
	rules.ReasonOthersMet:   "explain.reason.others_met",
	rules.ReasonNoSkip:      "explain.reason.no_skip",
	rules.ReasonLookahead:   "explain.reason.lookahead",
	rules.ReasonSkipped:     "explain.reason.skipped",
	rules.ReasonCarry:       "explain.reason.carry",
	rules.ReasonCatchUp:     "explain.reason.catch_up",
	rules.ReasonRematch:     "explain.reason.rematch",
	rules.ReasonFinal:       "explain.reason.final",
	rules.ReasonTableau:     "explain.reason.tableau",
	rules.ReasonLot:         "explain.reason.lot",
	rules.ReasonHat:         "explain.reason.hat",
	rules.ReasonReplay:      "explain.reason.replay",
	rules.ReasonEmptySlot:   "explain.reason.empty_slot",
	rules.ReasonThirdColour: "explain.reason.third_colour",
	rules.ReasonManual:      "explain.reason.manual",
}

var breachKeys = map[rules.BreachCode]string{
	rules.BreachRematch:      "explain.breach.rematch",
	rules.BreachAhead:        "explain.breach.ahead",
	rules.BreachListOrder:    "explain.breach.list_order",
	rules.BreachHalls:        "explain.breach.halls",
	rules.BreachDraw:         "explain.breach.draw",
	rules.BreachPrequalified: "explain.breach.prequalified",
	rules.BreachThirdColour:  "explain.breach.third_colour",
	rules.BreachColours:      "explain.breach.colours",
}

// briefKeys word the causes for passing a player over, where several share a sentence.
var briefKeys = map[rules.ReasonCode]string{
	rules.ReasonMet:       "explain.brief.met",
	rules.ReasonOthersMet: "explain.brief.others_met",
	rules.ReasonNoSkip:    "explain.brief.no_skip",
	rules.ReasonLookahead: "explain.brief.lookahead",
}

const mostSentences = 2

// Pairing says why a game was paired, in one or two sentences.
func Pairing(lang locale.Language, pairing rules.Pairing, names Names) string {
	if len(pairing.Reasons) == 0 {
		return lang.T("explain.reason.seeking", locale.Args{"A": names.of(pairing.A), "B": names.of(pairing.B)})
	}
	var sentences, passed []string
	for _, r := range pairing.Reasons {
		if key, ok := briefKeys[r.Code]; ok && len(pairing.Reasons) > mostSentences {
			passed = append(passed, lang.T(key, locale.Args{"Players": list(lang, r.Players, names.of), "Others": list(lang, r.Others, names.of)}))
		} else {
			sentences = append(sentences, Reason(lang, pairing, r, names))
		}
	}
	// With two sentences already, one is about a rematch, and says that no other opponent was better.
	if len(passed) > 0 && len(sentences) < mostSentences {
		sentences = append(sentences, lang.T("explain.reason.passed", locale.Args{"A": names.of(pairing.A), "List": lang.List(passed)}))
	}
	return strings.Join(sentences, " ")
}

// Reason gives one cause of a pairing.
func Reason(lang locale.Language, pairing rules.Pairing, r rules.Reason, names Names) string {
	key := cmp.Or(reasonKeys[r.Code], "explain.reason.unknown")
	args := locale.Args{
		"A": names.of(pairing.A), "B": names.of(pairing.B), "Count": len(r.Players),
		"Players": list(lang, r.Players, names.of), "Others": list(lang, r.Others, names.of),
	}
	switch {
	case r.Code == rules.ReasonReplay && len(r.Players) > 0:
		key = "explain.reason.replay_colours"
	case r.Code == rules.ReasonThirdColour && byStaff(pairing):
		// Staff chose the colours, so it may be untrue that the rule could not be kept.
		key = breachKeys[rules.BreachThirdColour]
	case r.Code == rules.ReasonFinal && slices.Equal(r.Needs, []int{1, 1}):
		key = "explain.reason.final_decider"
	case r.Code == rules.ReasonFinal && len(r.Needs) == 2:
		key = "explain.reason.final_needs"
		args["NeedsA"] = count(lang, "explain.reason.wins", r.Needs[0])
		args["NeedsB"] = count(lang, "explain.reason.wins", r.Needs[1])
	}
	return lang.T(key, args)
}

func byStaff(pairing rules.Pairing) bool {
	return slices.ContainsFunc(pairing.Reasons, func(r rules.Reason) bool { return r.Code == rules.ReasonManual })
}

// Breach says which rule a pairing by hand breaks.
func Breach(lang locale.Language, b rules.Breach, names Names) string {
	key := cmp.Or(breachKeys[b.Code], "explain.breach.unknown")
	return lang.T(key, locale.Args{"Count": len(b.Players), "Players": list(lang, b.Players, names.of)})
}
