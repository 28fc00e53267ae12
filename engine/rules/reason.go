package rules

// Reason is one cause of a pairing, as data from which a sentence can be made.
type Reason struct {
	Code ReasonCode `json:"code"`
	// Players and Others mean what the code's comment says.
	Players []Number `json:"players,omitempty"`
	Others  []Number `json:"others,omitempty"`
	// Needs is how many wins A and B need in a final.
	Needs []int `json:"needs,omitempty"`
}

// ReasonCode names a cause of a pairing. The values are stored.
type ReasonCode string

// The causes. A kaisa game with no reason is plain seeking: B was the next free player below A.
const (
	// ReasonMet: A passed over Players, having met them.
	ReasonMet ReasonCode = "met"
	// ReasonOthersMet: A passed over Players, or else the two Others, who have met, would play again.
	ReasonOthersMet ReasonCode = "others-met"
	// ReasonNoSkip: A passed over Players, or else someone's turn would be skipped.
	ReasonNoSkip ReasonCode = "no-skip"
	// ReasonLookahead: A passed over Players, as some results would then force a rematch later.
	ReasonLookahead ReasonCode = "lookahead"
	// ReasonSkipped: Players[0], above A, became the carry, as pairing them would force a rematch, now or after some results.
	ReasonSkipped ReasonCode = "skipped"
	// ReasonCarry: A was left over in the round before, and seeks from the top.
	ReasonCarry ReasonCode = "carry"
	// ReasonCatchUp: A is more than one game behind, and plays until level.
	ReasonCatchUp ReasonCode = "catch-up"
	// ReasonRematch: the two have met, and no pairing has fewer rematches.
	ReasonRematch ReasonCode = "rematch"
	// ReasonFinal: the last two play; see Needs.
	ReasonFinal ReasonCode = "final"

	// ReasonTableau: their branches of the fixed tableau meet here.
	ReasonTableau ReasonCode = "tableau"
	// ReasonLot: the round was drawn by lot.
	ReasonLot ReasonCode = "lot"
	// ReasonHat: staff entered the round as drawn from a hat.
	ReasonHat ReasonCode = "hat"
	// ReasonReplay: the game before was drawn, and colours are reversed. With colours on, Players[0] has White.
	ReasonReplay ReasonCode = "replay"
	// ReasonEmptySlot: nobody is left for A to meet. Players, if any, both lost the tie before.
	ReasonEmptySlot ReasonCode = "empty-slot"
	// ReasonThirdColour: Players have the same colour for the third time running.
	ReasonThirdColour ReasonCode = "third-colour"

	// ReasonManual: staff made the pairing.
	ReasonManual ReasonCode = "manual"
)

// Breach is a rule that a manual pairing breaks.
type Breach struct {
	Code    BreachCode `json:"code"`
	Players []Number   `json:"players,omitempty"`
}

// BreachCode names a rule. The values are stored.
type BreachCode string

// The rules that staff may break.
const (
	// BreachRematch: the two have met.
	BreachRematch BreachCode = "rematch"
	// BreachAhead: Players get more than one game ahead of someone.
	BreachAhead BreachCode = "ahead"
	// BreachListOrder: seeking would not pair these two now.
	BreachListOrder BreachCode = "list-order"
	// BreachHalls: the two are in different halls, before the merge.
	BreachHalls BreachCode = "halls"
	// BreachDraw: the draw paired them with others.
	BreachDraw BreachCode = "draw"
	// BreachPrequalified: two pre-qualified players meet in the round in which they enter.
	BreachPrequalified BreachCode = "prequalified"
	// BreachThirdColour: Players get the same colour for the third time running.
	BreachThirdColour BreachCode = "third-colour"
	// BreachColours: the colour rule would give the colours the other way round.
	BreachColours BreachCode = "colours"
)

// Wait is why a player has no game yet.
type Wait struct {
	Code  WaitCode
	Round int
	// Games are the open games waited for, the most telling first, at most five.
	Games []GameID
	// AtRisk are the players of Games[0] who are out if they lose it.
	AtRisk []Number
}

// WaitCode names what a player waits for.
type WaitCode string

// What a player can wait for.
const (
	// WaitResults: the opponent depends on Games.
	WaitResults WaitCode = "results"
	// WaitCarry: the player was left over and opens Round, once Games are decided.
	WaitCarry WaitCode = "carry"
	// WaitMerge: the player's hall has finished, and the halls merge for Round.
	WaitMerge WaitCode = "merge"
	// WaitRound: Round is drawn when Games, and the rest of the round before, are decided.
	WaitRound WaitCode = "round"
	// WaitHat: staff have yet to enter Round.
	WaitHat WaitCode = "hat"
)
