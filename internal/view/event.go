// Package view is one plain picture of an event for people, shared by the
// chart, the exports and the web board. Its JSON keys are public and described
// in docs/exports.md: add to them, and never rename one. It holds no id of a
// person, a channel or an account.
package view

import (
	"cmp"
	"slices"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/locale"
)

// Version is the version of the JSON document. New keys do not raise it.
const Version = 1

// Status is how far an event has come.
type Status string

// The stages.
const (
	SignUp    Status = "sign_up"
	Drawn     Status = "drawn"
	Running   Status = "running"
	Finished  Status = "finished"
	Cancelled Status = "cancelled"
)

// Event is an event at one moment. Its times are in its zone, its lists are
// never nil, and later changes to the state that it was made from leave it as it is.
type Event struct {
	Version int               `json:"version"`
	Name    string            `json:"name"`
	Format  engine.FormatName `json:"format"`
	Status  Status            `json:"status"`
	Paused  bool              `json:"paused"`
	DayOver bool              `json:"day_over"`
	// Colours is set if each game's A has White.
	Colours bool `json:"colours"`
	// Dated is set if ties are played by date, not called to tables.
	Dated bool `json:"dated"`
	// Language is that of the rounds' names.
	Language locale.Language `json:"language"`
	Zone     string          `json:"time_zone"`

	// Start is the planned start, and NextDay when play resumes.
	Start     time.Time `json:"start,omitzero"`
	NextDay   time.Time `json:"next_day,omitzero"`
	StartedAt time.Time `json:"started_at,omitzero"`
	EndedAt   time.Time `json:"ended_at,omitzero"`
	UpdatedAt time.Time `json:"updated_at,omitzero"`
	// ExpectedDayEnd and ExpectedEnd come with the ready times.
	ExpectedDayEnd time.Time `json:"expected_day_end,omitzero"`
	ExpectedEnd    time.Time `json:"expected_end,omitzero"`

	// SuddenDeathFrom is a player's own game from which any loss puts them out, or 0.
	SuddenDeathFrom int `json:"sudden_death_from,omitempty"`
	// MergeRound is the first round that several halls play as one chart, or 0.
	MergeRound int `json:"merge_round,omitempty"`
	// Winner is set once the event has finished, unless nobody was left.
	Winner rules.Number `json:"winner,omitempty"`

	// Entrants are in sign-up order before the draw. After it, number n is Entrants[n-1].
	Entrants    []Entrant `json:"entrants"`
	WaitingList []Entrant `json:"waiting_list"`
	// Games are those that count, by rising id.
	Games  []Game  `json:"games"`
	Rounds []Round `json:"rounds"`
	Tables []Table `json:"tables"`
	Halls  []Hall  `json:"halls"`
	// UpNext has the games expected to be called next, the first one first.
	UpNext []rules.GameID `json:"up_next"`
	// Tableau is set for a cup that has been drawn.
	Tableau *Tableau `json:"tableau,omitempty"`

	zone *time.Location
	// arithmetic is the engine's, which never changes it.
	arithmetic *rules.Tableau
}

// Entrant is a player or a pair.
type Entrant struct {
	// Number is the place on the list, from the draw on.
	Number rules.Number `json:"number,omitempty"`
	Name   string       `json:"name"`
	Club   string       `json:"club,omitempty"`
	Rating int          `json:"rating,omitempty"`
	Seed   int          `json:"seed,omitempty"`
	// Hall is where the draw put the entrant, in an event with several halls.
	Hall int `json:"hall,omitempty"`
	// Skips is how many rounds a pre-qualified entrant skips.
	Skips     int  `json:"skips,omitempty"`
	Bye       bool `json:"bye,omitempty"`
	CheckedIn bool `json:"checked_in,omitempty"`

	Wins   int `json:"wins"`
	Losses int `json:"losses"`
	Draws  int `json:"draws"`
	Points int `json:"points"`
	// Round is the latest round reached.
	Round int `json:"round,omitempty"`
	// Lives is how many more losses would put the entrant out.
	Lives     int  `json:"lives,omitempty"`
	Out       bool `json:"out"`
	Withdrawn bool `json:"withdrawn"`
	// Place is shared by equals, and provisional until the event has finished.
	Place int `json:"place,omitempty"`
	// ReadyAt comes with the ready times.
	ReadyAt time.Time `json:"ready_at,omitzero"`
}

// Phase is where a game stands in the room.
type Phase string

// The phases.
const (
	Queued Phase = "queued"
	// Called is on a table, or announced to be played by date.
	Called Phase = "called"
	// Claimed has a result that waits to be confirmed, and is not shown.
	Claimed Phase = "claimed"
	Decided Phase = "decided"
)

// Game is a pairing and what has become of it.
type Game struct {
	ID        rules.GameID `json:"id"`
	Round     int          `json:"round"`
	RoundName string       `json:"round_name"`
	// Stage is StageFinal for a cup's final too.
	Stage rules.Stage `json:"stage,omitempty"`
	// Tie is a cup tie's number in its round, and Replay counts its drawn games before this.
	Tie    int `json:"tie,omitempty"`
	Replay int `json:"replay,omitempty"`
	// A is the seeker, or has White. B is Nobody for an empty slot.
	A rules.Number `json:"a"`
	B rules.Number `json:"b,omitempty"`

	Phase   Phase         `json:"phase"`
	Outcome rules.Outcome `json:"outcome,omitempty"`
	Winner  rules.Number  `json:"winner,omitempty"`
	Score   *Score        `json:"score,omitempty"`
	// Walkover marks a forfeit by one player or both, and ByLot a game decided by lot.
	Walkover bool `json:"walkover,omitempty"`
	ByLot    bool `json:"by_lot,omitempty"`
	// Manual marks a pairing made by staff.
	Manual   bool `json:"manual,omitempty"`
	Disputed bool `json:"disputed,omitempty"`
	Held     bool `json:"held,omitempty"`

	// Table is the name of the table on which the game is or was played.
	Table    string    `json:"table,omitempty"`
	Hall     int       `json:"hall,omitempty"`
	CalledAt time.Time `json:"called_at,omitzero"`
	EndedAt  time.Time `json:"ended_at,omitzero"`
	// ReadyAt comes with the ready times.
	ReadyAt time.Time `json:"ready_at,omitzero"`
	// Date, Deadline and Overdue are for an undecided tie that is played by date.
	Date     time.Time `json:"date,omitzero"`
	Deadline time.Time `json:"deadline,omitzero"`
	Overdue  bool      `json:"overdue,omitempty"`
}

// Score is the points of a game's A and B. It never decides who won.
type Score struct {
	A int `json:"a"`
	B int `json:"b"`
}

// Round is a round that is paired, dated or part of a tableau.
type Round struct {
	Number   int       `json:"number"`
	Name     string    `json:"name"`
	Date     time.Time `json:"date,omitzero"`
	Deadline time.Time `json:"deadline,omitzero"`
}

// Table is a table and the game on it, if any.
type Table struct {
	// Name is unique in its hall.
	Name   string       `json:"name"`
	Hall   int          `json:"hall,omitempty"`
	Closed bool         `json:"closed"`
	Game   rules.GameID `json:"game,omitempty"`
}

// Hall is a room with tables of its own. Hall n is Event.Halls[n-1].
type Hall struct {
	Number int            `json:"number"`
	Name   string         `json:"name"`
	Paused bool           `json:"paused"`
	Start  time.Time      `json:"start,omitzero"`
	UpNext []rules.GameID `json:"up_next"`
}

// Listed reports whether the entrants have numbers. A cancelled event may have none.
func (e *Event) Listed() bool { return len(e.Entrants) > 0 && e.Entrants[0].Number != rules.Nobody }

// Player returns the entrant with number n, or the zero Entrant.
func (e *Event) Player(n rules.Number) Entrant {
	if n < 1 || int(n) > len(e.Entrants) || !e.Listed() {
		return Entrant{}
	}
	return e.Entrants[n-1]
}

// Game returns the game with this id, or nil.
func (e *Event) Game(id rules.GameID) *Game {
	i, ok := slices.BinarySearchFunc(e.Games, id, func(g Game, id rules.GameID) int { return cmp.Compare(g.ID, id) })
	if !ok {
		return nil
	}
	return &e.Games[i]
}

// HallName returns the name of hall n, or "".
func (e *Event) HallName(n int) string {
	if n < 1 || n > len(e.Halls) {
		return ""
	}
	return e.Halls[n-1].Name
}

// Placings returns the entrants by place, equals in list order.
func (e *Event) Placings() []Entrant {
	return slices.SortedStableFunc(slices.Values(e.Entrants), func(a, b Entrant) int { return cmp.Compare(a.Place, b.Place) })
}

// InPlayingOrder returns the games round by round: a round's opener first, a
// tie's games together and the final last. Ids alone do not give that order, as
// rounds overlap and corrections pair again.
func (e *Event) InPlayingOrder() []*Game {
	games := make([]*Game, len(e.Games))
	for i := range e.Games {
		games[i] = &e.Games[i]
	}
	after := func(a, b bool) int {
		switch {
		case a == b:
			return 0
		case a:
			return 1
		}
		return -1
	}
	slices.SortStableFunc(games, func(a, b *Game) int {
		return cmp.Or(
			after(a.Stage == rules.StageFinal, b.Stage == rules.StageFinal),
			cmp.Compare(a.Round, b.Round),
			after(a.Stage != rules.StageOpener, b.Stage != rules.StageOpener),
			cmp.Compare(a.Tie, b.Tie),
		)
	})
	return games
}

// Has reports whether n plays in the game.
func (g *Game) Has(n rules.Number) bool { return n != rules.Nobody && (g.A == n || g.B == n) }

// Opponent returns whom n meets in the game.
func (g *Game) Opponent(n rules.Number) rules.Number {
	if g.A == n {
		return g.B
	}
	return g.A
}
