package explain

import (
	"cmp"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
)

var problemKeys = map[rules.ProblemCode]string{
	rules.ProblemTooManySeeds:      "explain.problem.too_many_seeds",
	rules.ProblemTooFewRanked:      "explain.problem.too_few_ranked",
	rules.ProblemSameSeed:          "explain.problem.same_seed",
	rules.ProblemHallWithoutTables: "explain.problem.hall_without_tables",
	rules.ProblemNoLegalCut:        "explain.problem.no_legal_cut",
	rules.ProblemBadCuts:           "explain.problem.bad_cuts",
	rules.ProblemPins:              "explain.problem.pins",
	rules.ProblemTooFewUnqualified: "explain.problem.too_few_unqualified",
	rules.ProblemSkipsTooLarge:     "explain.problem.skips_too_large",
	rules.ProblemTooManyByes:       "explain.problem.too_many_byes",
	rules.ProblemNotInRound:        "explain.problem.not_in_round",
	rules.ProblemLeftOut:           "explain.problem.left_out",
	rules.ProblemNamedTwice:        "explain.problem.named_twice",
	rules.ProblemPairCount:         "explain.problem.pair_count",
	rules.ProblemNoHandDraw:        "explain.problem.no_hand_draw",
	rules.ProblemTooLate:           "explain.problem.too_late",
	rules.ProblemNoFreeSlot:        "explain.problem.no_free_slot",
	rules.ProblemDifferentRounds:   "explain.problem.different_rounds",
	rules.ProblemTieStarted:        "explain.problem.tie_started",
	rules.WarnSeedsMeetEarly:       "explain.problem.seeds_meet_early",
	rules.WarnCrowdedHall:          "explain.problem.crowded_hall",
	rules.WarnHallOfTwo:            "explain.problem.hall_of_two",
	rules.WarnCutAtSeed:            "explain.problem.cut_at_seed",
}

// Problem gives a refusal or a warning, and the way out. entrant names an index
// into the field and hall a hall's number; each is called only if p has one.
func Problem(lang locale.Language, p rules.Problem, entrant func(index int) string, hall func(n int) string) string {
	key := cmp.Or(problemKeys[p.Code], "explain.problem.unknown")
	args := locale.Args{"Have": p.Have, "Want": p.Want, "Count": len(p.Entrants), "Entrants": list(lang, p.Entrants, entrant)}
	switch p.Code {
	case rules.WarnCrowdedHall:
		if p.Have == 0 {
			return lang.T("explain.problem.crowded", args)
		}
		args["Hall"] = hall(p.Have)
	case rules.ProblemHallWithoutTables, rules.ProblemNoLegalCut, rules.ProblemPins, rules.WarnCutAtSeed, rules.WarnHallOfTwo:
		args["Hall"] = hall(p.Have)
	case rules.ProblemBadCuts, rules.ProblemPairCount:
		args["Count"] = p.Want
	case rules.ProblemTooManyByes, rules.ProblemLeftOut:
		args["Byes"] = lang.T("explain.byes.none")
		if p.Want > 0 {
			args["Byes"] = count(lang, "explain.byes.some", p.Want)
		}
	}
	return lang.T(key, args)
}
