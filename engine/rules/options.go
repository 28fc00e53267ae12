package rules

// Lookahead is how far kaisa pairing looks to avoid later rematches.
type Lookahead string

// The look-ahead settings. The empty value means LookaheadSafe.
const (
	LookaheadRound  Lookahead = "round"
	LookaheadSafe   Lookahead = "safe"
	LookaheadFewest Lookahead = "fewest"
)

// DrawMode is how a cup's ties come about.
type DrawMode string

// The draw modes. The empty value means DrawFixed.
const (
	DrawFixed DrawMode = "fixed"
	DrawFresh DrawMode = "fresh"
	// DrawHand waits for staff to enter each round.
	DrawHand DrawMode = "hand"
)

// ByeRule is who gets a cup's byes, after any entrants whom staff name.
type ByeRule string

// The bye rules. The empty value means ByesByRating, which is by lot where nobody is rated.
const (
	ByesByRating ByeRule = "rating"
	ByesByLot    ByeRule = "lot"
	// ByesByRank follows a ranking list, such as the season's.
	ByesByRank ByeRule = "rank"
)

// Options are the settings that bear on pairing. A format ignores those of others.
type Options struct {
	Lookahead Lookahead `json:"lookahead,omitempty"`
	// SuddenDeathFrom is the player's own game from which any loss puts them out, or 0.
	SuddenDeathFrom int `json:"sudden_death_from,omitempty"`
	// Seeds is how many entrants a kaisa draw seeds: 0, 2, 4, 8 or 16.
	Seeds int `json:"seeds,omitempty"`
	// MergeRound is the first round that the halls play as one chart.
	MergeRound int `json:"merge_round,omitempty"`

	Mode      DrawMode `json:"mode,omitempty"`
	Byes      ByeRule  `json:"byes,omitempty"`
	NoColours bool     `json:"no_colours,omitempty"`
}
