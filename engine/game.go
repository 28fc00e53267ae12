package engine

import (
	"slices"
	"time"

	"tablecall/engine/rules"
)

// Phase is where a game stands in the room.
type Phase int

// The phases.
const (
	// Queued: paired, and not called.
	Queued Phase = iota
	// Called: on a table, or announced to be played by date.
	Called
	// Claimed: played, and waiting for the opponent or staff to confirm the result.
	Claimed
	// Closed: decided, or taken back.
	Closed
)

// Game is a pairing with all that has happened to it.
type Game struct {
	ID rules.GameID
	rules.Game
	Play
}

// Play is what the pairing rules do not know about a game.
type Play struct {
	Phase Phase
	// Table is where the game is or was played, or 0.
	Table TableID
	// Calls counts the times that it has been called.
	Calls             int
	CalledAt, EndedAt time.Time
	// Pinged is set once its players have been told that they are next.
	Pinged bool
	// Held keeps it from being called: until Until, or else until staff release it.
	Held  bool
	Until time.Time

	// Claim is a reported result that waits to be confirmed.
	Claim *rules.Result
	// Reporter is the player who gave the result or the claim; zero for staff.
	Reporter Reporter
	Disputed bool
	// Automatic marks a walkover against an empty slot or a withdrawn player.
	Automatic bool
	// Breaches are the rules that staff broke in pairing it.
	Breaches []rules.Breach

	// Proposed is a date that Proposer has offered, and Agreed one that both accept.
	Proposed, Agreed time.Time
	Proposer         rules.Number
	// Extended replaces the round's deadline.
	Extended time.Time

	// final marks a game that was paired before the last two were known, and played as part of the final.
	final bool
}

// Reporter is a player who speaks for one side of a game.
type Reporter struct {
	Side rules.Number `json:"side"`
	// Person tells the two members of a pair apart.
	Person PersonID `json:"person"`
}

// Game finds a game by its number.
func (s *State) Game(id rules.GameID) (Game, bool) {
	if id < 1 || int(id) > len(s.plays) {
		return Game{}, false
	}
	g := Game{ID: id, Game: *s.game(id), Play: *s.play(id)}
	if g.final {
		g.Stage = rules.StageFinal
	}
	return g, true
}

// Games returns every game that counts, in the order in which they were paired.
func (s *State) Games() []Game {
	games := make([]Game, 0, len(s.plays))
	for i := range s.plays {
		if g, _ := s.Game(rules.GameID(i + 1)); !g.Void {
			games = append(games, g)
		}
	}
	return games
}

// OpenGames returns the undecided games, in the order in which they get a table.
func (s *State) OpenGames() []Game {
	games := make([]Game, len(s.queue))
	for i, id := range s.queue {
		games[i], _ = s.Game(id)
	}
	return games
}

// Playing returns the game that a player has been called to.
func (s *State) Playing(n rules.Number) (Game, bool) {
	if !s.onList(n) {
		return Game{}, false
	}
	return s.Game(s.seat(n).playing)
}

// NextGame returns the first game that a player has in the queue and has not been called to.
func (s *State) NextGame(n rules.Number) (Game, bool) {
	for _, id := range s.queue {
		if s.play(id).Phase == Queued && s.game(id).Has(n) {
			return s.Game(id)
		}
	}
	return Game{}, false
}

// Manual reports whether staff paired the game against the draw or the list.
func (g *Game) Manual() bool {
	return slices.ContainsFunc(g.Reasons, func(r rules.Reason) bool { return r.Code == rules.ReasonManual })
}

func (s *State) game(id rules.GameID) *rules.Game { return &s.Position.Games[id-1] }

func (s *State) play(id rules.GameID) *Play { return &s.plays[id-1] }

// standing returns a game that exists and has not been taken back.
func (s *State) standing(id rules.GameID) (Game, error) {
	g, ok := s.Game(id)
	switch {
	case s.Status == Cancelled:
		return g, refuse(IsCancelled)
	case !ok:
		return g, &Refusal{Code: NoSuchGame, Game: id}
	case g.Void:
		return g, &Refusal{Code: GameVoid, Game: id}
	}
	return g, nil
}

// undecided returns a game that is still to be decided.
func (s *State) undecided(id rules.GameID) (Game, error) {
	g, err := s.standing(id)
	if err == nil && !g.Open() {
		err = &Refusal{Code: AlreadyDecided, Game: id}
	}
	return g, err
}
