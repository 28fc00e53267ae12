package rules

import "fmt"

// Problem is a format's refusal or warning, as data from which a sentence can be made.
type Problem struct {
	Code ProblemCode
	// Entrants are indexes into Field.Entrants.
	Entrants []int
	// Have and Want mean what the code's comment says.
	Have, Want int
}

func (p *Problem) Error() string {
	return fmt.Sprintf("%s (have %d, want %d, entrants %v)", p.Code, p.Have, p.Want, p.Entrants)
}

// ProblemCode names a refusal or a warning.
type ProblemCode string

// Refusals.
const (
	// ProblemTooManySeeds: Have seeds, but the field allows at most Want.
	ProblemTooManySeeds ProblemCode = "too-many-seeds"
	// ProblemTooFewRanked: only Have entrants have a rank or a seeding, and Want are to be seeded.
	ProblemTooFewRanked ProblemCode = "too-few-ranked"
	// ProblemSameSeed: Entrants were all given seeding Have.
	ProblemSameSeed ProblemCode = "same-seed"
	// ProblemHallWithoutTables: hall Have has no tables.
	ProblemHallWithoutTables ProblemCode = "hall-without-tables"
	// ProblemNoLegalCut: every cut below hall Have touches a seed, or leaves a hall under two players.
	ProblemNoLegalCut ProblemCode = "no-legal-cut"
	// ProblemBadCuts: staff's cuts are not Want rising numbers that leave each hall two players.
	ProblemBadCuts ProblemCode = "bad-cuts"
	// ProblemPins: Entrants are pinned to hall Have, which has no place for them.
	ProblemPins ProblemCode = "pins"

	// ProblemTooFewUnqualified: only Have entrants are not pre-qualified.
	ProblemTooFewUnqualified ProblemCode = "too-few-unqualified"
	// ProblemSkipsTooLarge: the Have other entrants cannot fill the rounds skipped; Want is the largest skip that works.
	ProblemSkipsTooLarge ProblemCode = "skips-too-large"
	// ProblemTooManyByes: Have entrants are named for a bye, and there are Want byes.
	ProblemTooManyByes ProblemCode = "too-many-byes"
	// ProblemNotInRound: Entrants are named for a round, or a bye, that they skip.
	ProblemNotInRound ProblemCode = "not-in-round"
	// ProblemLeftOut: a hand draw leaves out Entrants, and there are Want byes.
	ProblemLeftOut ProblemCode = "left-out"
	// ProblemNamedTwice: a hand draw names Entrants twice.
	ProblemNamedTwice ProblemCode = "named-twice"
	// ProblemPairCount: a hand draw has Have pairs, and round 1 has Want ties.
	ProblemPairCount ProblemCode = "pair-count"
	// ProblemNoHandDraw: the format takes no pairs from a hat.
	ProblemNoHandDraw ProblemCode = "no-hand-draw"

	// ProblemTooLate: round 2 has started, so nobody can be added.
	ProblemTooLate ProblemCode = "too-late"
	// ProblemNoFreeSlot: no bye is left whose next game is unplayed.
	ProblemNoFreeSlot ProblemCode = "no-free-slot"
	// ProblemDifferentRounds: the two are not waiting for the same round, but for Have and Want.
	ProblemDifferentRounds ProblemCode = "different-rounds"
	// ProblemTieStarted: one of the two has begun their tie of this round, or the round is not open.
	ProblemTieStarted ProblemCode = "tie-started"
)

// Warnings.
const (
	// WarnSeedsMeetEarly: with Have entrants, fewer than Want, seeds can meet in round 2.
	WarnSeedsMeetEarly ProblemCode = "seeds-meet-early"
	// WarnCrowdedHall: hall Have (0 if there is one) has Want players a table, more than 12.
	WarnCrowdedHall ProblemCode = "crowded-hall"
	// WarnHallOfTwo: hall Have gets two players, who play nothing before the merge.
	WarnHallOfTwo ProblemCode = "hall-of-two"
	// WarnCutAtSeed: staff's cut below hall Have touches a seed.
	WarnCutAtSeed ProblemCode = "cut-at-seed"
)
