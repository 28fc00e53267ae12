package engine

import (
	"maps"
	"slices"
	"time"

	"tablecall/engine/rules"
)

// Status is how far an event has come. Later stages compare greater.
type Status int

// The stages.
const (
	SignUp Status = iota
	Drawn
	Running
	Finished
	Cancelled
)

// String returns the status as JSON documents spell it.
func (s Status) String() string {
	return [...]string{"sign_up", "drawn", "running", "finished", "cancelled"}[s]
}

// PersonID stands for a player, a pair or a member of staff. Who that is, the
// engine does not know, so erasing someone rewrites no history.
type PersonID int

// State is an event at one moment. Callers read it, and change it only through
// [Decide], [State.Advance] and [State.Apply]. The zero State awaits [Create].
type State struct {
	Settings Settings
	Status   Status
	// Entrants are in the order in which they signed up, the waiting list included.
	Entrants []Entrant
	Tables   []Table
	Halls    []Hall
	// Position is the chart, as the pairing rules see it.
	Position rules.Position
	// Tableau is the arithmetic of a drawn cup.
	Tableau *rules.Tableau
	// Rounds holds the dates of a cup that is not played on tables.
	Rounds map[int]RoundDates

	SignUpClosed bool
	CheckIn      CheckInWindow
	// Draws counts the draws made; more than one means a redraw.
	Draws  int
	Paused bool
	// DayOver is set from the end of a day's last game until play resumes.
	DayOver bool
	Merged  bool
	// HatRound is the round that waits to be drawn by hand, or 0.
	HatRound int

	CreatedAt, StartedAt, EndedAt, UpdatedAt time.Time
	// DayStartedAt is when play began today.
	DayStartedAt time.Time

	// dayEndIsNew is set if the day's end was changed overnight, and so is meant for the day to come.
	dayEndIsNew bool

	seed  uint64
	plays []Play
	// queue holds the open games, in the order in which they get a table.
	queue []rules.GameID
	// seats has an element for each number on the list.
	seats     []seat
	disputes  int
	reminders map[reminder]time.Time
}

// seat is where one number on the list stands.
type seat struct {
	entrant int
	// playing is the game that the player has been called to, or 0.
	playing   rules.GameID
	freeSince time.Time
}

// Clone returns a copy that can be advanced without changing s.
func (s *State) Clone() *State {
	c := *s
	c.Entrants = slices.Clone(s.Entrants)
	c.Tables = slices.Clone(s.Tables)
	c.Halls = slices.Clone(s.Halls)
	c.Position.Players = slices.Clone(s.Position.Players)
	c.Position.Games = slices.Clone(s.Position.Games)
	c.Rounds = maps.Clone(s.Rounds)
	c.plays = slices.Clone(s.plays)
	c.queue = slices.Clone(s.queue)
	c.seats = slices.Clone(s.seats)
	c.reminders = maps.Clone(s.reminders)
	return &c
}

// Live reports whether the event has neither finished nor been cancelled.
func (s *State) Live() bool { return s.Status < Finished }

// Dated reports whether ties are played by date, not called to tables.
func (s *State) Dated() bool { return len(s.Tables) == 0 && s.Traits().Dates }

// Colours reports whether the first-named player of a game has White.
func (s *State) Colours() bool { return s.Traits().Colours && !s.Settings.Rules.NoColours }

// Standings returns a line for each number on the list, or none before the draw.
func (s *State) Standings() []rules.Standing {
	if len(s.seats) == 0 {
		return nil
	}
	return s.format().Standings(s.Position)
}

// Wait explains why a player who is still in has no open game.
func (s *State) Wait(n rules.Number) rules.Wait { return s.format().Wait(s.Position, n) }

// LastPairedRound is the highest round with a game, or 0.
func (s *State) LastPairedRound() int {
	last := 0
	for i := range s.Position.Games {
		if g := &s.Position.Games[i]; !g.Void {
			last = max(last, g.Round)
		}
	}
	return last
}

func (s *State) seat(n rules.Number) *seat { return &s.seats[n-1] }

func (s *State) onList(n rules.Number) bool { return n >= 1 && int(n) <= len(s.seats) }
