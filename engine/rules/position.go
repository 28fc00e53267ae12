package rules

// Number is a player's place on the list, counted from 1 and fixed by the draw.
type Number int

// Nobody stands for an empty slot, or for a winner where there is none.
const Nobody Number = 0

// GameID numbers an event's games from 1, in the order in which they were paired.
type GameID int

// Position is all that a format knows about an event. It need not be one that
// legal play reaches: staff correct results, pair by hand and bring players back.
// A format must neither change a position nor keep a reference to it.
type Position struct {
	Options Options
	// Players is the list: number n is Players[n-1].
	Players []Player
	// Games holds every game ever paired: game id is Games[id-1].
	Games []Game
}

// Player is what the draw settled about one entrant.
type Player struct {
	// Seed is the player's seeding, 1 for the best, or 0.
	Seed int `json:"seed,omitempty"`
	// Hall counts from 1 in an event with several halls, and is 0 otherwise.
	Hall int `json:"hall,omitempty"`
	// Skips is how many rounds a pre-qualified player skips, after any raise.
	Skips int `json:"skips,omitempty"`
	// Bye is set for a player who sits out round 1 of a cup.
	Bye bool `json:"bye,omitempty"`
	// Slot is the first of the player's lines in a fixed tableau, counted from 1.
	// A bye takes two lines, and r skipped rounds take 2^r.
	Slot int `json:"slot,omitempty"`
	// Withdrawn is set while the player has left the event.
	Withdrawn bool `json:"withdrawn,omitempty"`
}

// Stage is the part that a game plays in its round.
type Stage string

// The stages. A cup's final and its replays are told by round and by Pairing.Replay.
const (
	StageRegular Stage = ""
	StageOpener  Stage = "opener"
	StageFinal   Stage = "final"
)

// Pairing is a game as a format proposes it.
type Pairing struct {
	// A is the seeker in kaisa, and has White in a cup with colours.
	A Number `json:"a"`
	// B is Nobody when A's opponent is an empty slot, and A wins by walkover at once.
	B     Number `json:"b"`
	Round int    `json:"round"`
	Stage Stage  `json:"stage,omitempty"`
	// Hall is where the game must be played, or 0 for any table.
	Hall int `json:"hall,omitempty"`
	// Tie is a cup tie's place in its round, from the top and counted from 1.
	// In a fixed tableau ties 2t-1 and 2t feed tie t of the next round.
	Tie int `json:"tie,omitempty"`
	// Replay counts the drawn games of this tie that came before.
	Replay  int      `json:"replay,omitempty"`
	Reasons []Reason `json:"reasons,omitempty"`
}

// Outcome is how a game ended.
type Outcome string

// The outcomes.
const (
	Undecided Outcome = ""
	AWon      Outcome = "a"
	BWon      Outcome = "b"
	Drawn     Outcome = "draw"
	// BothLost is a double forfeit.
	BothLost Outcome = "neither"
)

// Score is the points of a game's A and B. It never decides who won.
type Score struct {
	A int `json:"a"`
	B int `json:"b"`
}

// Result is what is recorded of a game.
type Result struct {
	Outcome Outcome `json:"outcome"`
	Score   *Score  `json:"score,omitempty"`
	// Unplayed marks a walkover, a double forfeit or a tie decided by lot.
	Unplayed bool `json:"unplayed,omitempty"`
	// ByLot marks a tie that staff had decided by lot.
	ByLot bool `json:"by_lot,omitempty"`
}

// Game is a pairing and what has become of it.
type Game struct {
	Pairing
	Result
	// Started is set from the table call on, and for every decided game.
	Started bool
	// Pinned is set when staff made the pairing, or chose to let it stand.
	Pinned bool
	// Void is set for a game that was taken back. It counts for nothing.
	Void bool
}

// Open reports whether the game is still to be decided.
func (g *Game) Open() bool { return !g.Void && g.Outcome == Undecided }

// Has reports whether n plays in the game.
func (p *Pairing) Has(n Number) bool { return n != Nobody && (p.A == n || p.B == n) }

// Opponent returns whom n meets in the game.
func (p *Pairing) Opponent(n Number) Number {
	if p.A == n {
		return p.B
	}
	return p.A
}

// Winner returns who won the game, or Nobody.
func (g *Game) Winner() Number {
	switch g.Outcome {
	case AWon:
		return g.A
	case BWon:
		return g.B
	default:
		return Nobody
	}
}

// LostBy reports whether the game is a loss for n.
func (g *Game) LostBy(n Number) bool {
	return g.Has(n) && g.Outcome != Undecided && g.Outcome != Drawn && g.Winner() != n
}
