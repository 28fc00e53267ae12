// Package rules is the contract between the engine and a tournament format.
// A format knows numbers and results, and nothing of names, tables or time.
package rules

import "math/rand/v2"

// Format pairs one kind of event. Every method is a pure function of its
// arguments, and safe to call from several goroutines.
type Format interface {
	// Traits says which parts of the engine apply to this format.
	Traits() Traits

	// Draw puts the field on the list. It fails with a *Problem.
	Draw(field Field, options Options, lot *rand.Rand) (Draw, error)

	// Next returns the games that can be paired now and are not yet. Called
	// again with those games added, it returns no more. From every position with
	// no open game it returns a pairing, Over or ByHand.
	Next(p Position, lot *rand.Rand) Next

	// Standings returns one line for each player, in list order.
	Standings(p Position) []Standing

	// Stale returns the open games, started or not, that the rules would not
	// pair now that a result or the list has changed. Pinned games are taken
	// as given and never returned.
	Stale(p Position) []GameID

	// Followers returns the later games, decided ones too, that came about only
	// because of how game id ended in p, so that staff can void them when they
	// correct it. A format in which played games always stand returns none.
	Followers(p Position, id GameID) []GameID

	// ByHand prepares a game that staff ask for. It fails with a *Problem only
	// if the event could not go on with that game; other faults are Breaches.
	ByHand(p Position, a, b Number) (Manual, error)

	// Admit finds a place for a late entrant, who gets the next number. It
	// fails with a *Problem.
	Admit(p Position, lot *rand.Rand) (Admission, error)

	// Wait explains why a player who is still in has no open game.
	Wait(p Position, n Number) Wait
}

// Traits are what a format has that others may lack.
type Traits struct {
	// Draws: a game can end level, and is then replayed.
	Draws bool
	// Colours: the first-named player has White, unless Options.NoColours.
	Colours bool
	// Halls: the list can be cut among halls.
	Halls bool
	// Dates: without tables, rounds are played by date.
	Dates bool
}

// Field is what goes into a draw.
type Field struct {
	Entrants []Entrant
	// HallTables is how many tables each hall has. Fewer than two halls are none.
	HallTables []int
	// Cuts are staff's own cuts, as the last number of each hall but the last.
	Cuts []Number
	// Pairs are round 1 as drawn from a hat, top first, as indexes into Entrants.
	Pairs [][2]int
}

// Entrant is what a draw may know of someone who has no number yet.
type Entrant struct {
	// Rating is higher for the stronger, or 0 if unrated.
	Rating int
	// Rank is the place on a ranking list, 1 for the best, or 0 if unranked.
	Rank int
	// Seed is a seeding given by hand, which goes before any Rank, or 0.
	Seed int
	// Skips is how many rounds the entrant is pre-qualified to skip.
	Skips int
	// Bye is set if staff named the entrant for a bye.
	Bye bool
	// Hall is the hall that the entrant must play in, counted from 1, or 0.
	Hall int
}

// Draw is a drawn list.
type Draw struct {
	// Order says who got each number: number n is Field.Entrants[Order[n-1]].
	Order   []int
	Players []Player
	// Pairings are the games that the draw itself fixes, such as those from a hat.
	Pairings []Pairing
	// Tableau is the arithmetic of a cup.
	Tableau  *Tableau
	Warnings []Problem
}

// Tableau is the size of a cup, and how it was worked out.
type Tableau struct {
	Entrants   int `json:"entrants"`
	Slots      int `json:"slots"`
	Byes       int `json:"byes"`
	Fictitious int `json:"fictitious"`
	// Skips has the rounds that each pre-qualified entrant skips, after any raise.
	Skips []int `json:"skips"`
	// Raised is how many of them skip more than they were given. If any do,
	// round 1 is a preliminary round.
	Raised int `json:"raised"`
	// Ties has the number of ties in each round.
	Ties []int `json:"ties"`
}

// Next is what a position leads to.
type Next struct {
	// Pairings come in the order in which they are to be called.
	Pairings []Pairing
	// Out lists the players who are out, withdrawn ones included, in list order.
	Out []Number
	// Over is set when at most one player is left.
	Over bool
	// ByHand is set while a round waits for staff to draw it.
	ByHand *HandRound
}

// HandRound is a round that staff draw from a hat.
type HandRound struct {
	Round int
	// Players are those to be paired. If they are odd in number, one is left
	// over, and Next gives them a walkover once the others are paired.
	Players []Number
}

// Standing is one player's record.
type Standing struct {
	Wins, Losses, Draws int
	// Points is the sum of the player's own scores.
	Points int
	// Round is the latest round that the player has reached.
	Round int
	// Lives is how many losses from now would put the player out; 0 if Out.
	Lives int
	Out   bool
	// Place is shared by equals. Until the event is over it is provisional,
	// with those still in ahead of those who are out.
	Place int
}

// Manual is a pairing made by staff.
type Manual struct {
	Pairing Pairing
	// Replaces lists the open games that must be taken back to make room.
	Replaces []GameID
	Breaches []Breach
}

// Admission is a late entrant's place.
type Admission struct {
	Player Player
	// Changed holds the players whose record changes, such as one who loses a bye.
	Changed map[Number]Player
	// Replaces lists the open games that must be taken back to make room.
	Replaces []GameID
}
