package engine

import (
	"cmp"
	"slices"
	"time"

	"tablecall/engine/rules"
)

// The limits of one event.
const (
	MaxEntrants = 4096
	MaxTables   = 512
	MaxHalls    = 8
	// MaxSkips is the most rounds that a pre-qualified entrant can skip.
	MaxSkips = 10
	// MaxAhead is the most games whose players can be told at once that they are next.
	MaxAhead = 8
)

// Minutes is a length of time as settings keep it.
type Minutes int

// Duration converts m.
func (m Minutes) Duration() time.Duration { return time.Duration(m) * time.Minute }

// Channel is where notices go. The engine never looks inside it.
type Channel string

// Reporting says whose word decides a game.
type Reporting string

// The reporting policies.
const (
	// ReportAtOnce takes either player's word, and lets the other dispute it.
	ReportAtOnce Reporting = "at_once"
	// ReportConfirmed waits for the opponent to agree.
	ReportConfirmed Reporting = "confirm"
	// ReportByStaff takes results from staff only.
	ReportByStaff Reporting = "staff"
)

// EveryHall as [Settings.MergeHall] plays the merged chart on all tables.
const EveryHall = -1

const defaultMergeRound = 4

// longest bounds the lengths of time in the settings.
const longest Minutes = 366 * 24 * 60

// Settings are what staff choose for an event. A zero time or length turns its feature off.
type Settings struct {
	Name    string        `json:"name"`
	Format  FormatName    `json:"format"`
	Channel Channel       `json:"channel"`
	Rules   rules.Options `json:"rules,omitzero"`
	// Unranked keeps the event out of the season ranking.
	Unranked bool `json:"unranked,omitempty"`

	// Start is when the event draws and starts by itself.
	Start time.Time `json:"start,omitzero"`
	// Close is when players can no longer sign themselves up.
	Close time.Time `json:"close,omitzero"`
	// Cap is the most entrants; later ones go on the waiting list.
	Cap int `json:"cap,omitempty"`
	// Minimum is the fewest entrants with which the clock starts the event;
	// with fewer it cancels. At 0 it leaves a failed start to staff.
	Minimum int `json:"minimum,omitempty"`
	// CheckIn opens the check-in this long before Start.
	CheckIn Minutes `json:"check_in,omitempty"`
	// Remind is how long before Start, and before NextDay, entrants are reminded.
	Remind Minutes `json:"remind,omitempty"`

	Reporting Reporting `json:"reporting"`
	// Ahead is how many games' players are told that they are next.
	Ahead int `json:"ahead,omitempty"`
	// Rest is the least time between a player's games.
	Rest Minutes `json:"rest,omitempty"`
	// GameLength is what a game is expected to last until the real pace is known.
	GameLength Minutes `json:"game_length"`
	// Recall is how long after its call an unreported game is called again.
	Recall Minutes `json:"recall,omitempty"`
	// ReadyPing is how long before their ready time a player with a long wait is pinged.
	ReadyPing Minutes `json:"ready_ping,omitempty"`
	// FinalAt is the earliest time at which the final is called.
	FinalAt time.Time `json:"final_at,omitzero"`

	// Cuts are staff's own cuts between halls: each hall's last number, but for the last hall.
	Cuts []rules.Number `json:"cuts,omitempty"`
	// MergeHall is where the merged chart is played: a hall, EveryHall, or 0 for the first.
	MergeHall int `json:"merge_hall,omitempty"`

	// The day ends after DayEndRound or at DayEndAt, and play resumes at NextDay.
	DayEndRound int       `json:"day_end_round,omitempty"`
	DayEndAt    time.Time `json:"day_end_at,omitzero"`
	NextDay     time.Time `json:"next_day,omitzero"`
}

// DefaultSettings returns the settings of an event whose staff chose nothing else.
func DefaultSettings(name string, format FormatName) Settings {
	return Settings{
		Name: name, Format: format, Reporting: ReportAtOnce,
		Ahead: 1, Remind: 60, GameLength: 45, Recall: 90, ReadyPing: 30,
	}
}

// instant drops what storing a time would drop, so that a replay gives an equal state.
func instant(t time.Time) time.Time { return t.UTC().Truncate(time.Millisecond) }

func (s Settings) normalised() Settings {
	for _, t := range []*time.Time{&s.Start, &s.Close, &s.FinalAt, &s.DayEndAt, &s.NextDay} {
		*t = instant(*t)
	}
	s.Cuts = append([]rules.Number(nil), s.Cuts...)
	return s
}

func (s *Settings) check() error {
	switch {
	case formats[s.Format] == nil:
		return refuse(UnknownFormat)
	case s.Rules.SuddenDeathFrom != 0 && s.Rules.SuddenDeathFrom < 3:
		return refuse(SuddenDeathTooEarly)
	case !slices.Contains([]int{0, 2, 4, 8, 16}, s.Rules.Seeds):
		return refuse(BadSeedCount)
	case s.Cap < 0 || s.Cap == 1 || s.Cap > MaxEntrants:
		return &Refusal{Code: OutOfRange, Have: 2, Want: MaxEntrants}
	case s.Ahead < 0 || s.Ahead > MaxAhead:
		return &Refusal{Code: OutOfRange, Want: MaxAhead}
	case s.GameLength < 1 || s.GameLength > 24*60:
		return &Refusal{Code: OutOfRange, Have: 1, Want: 24 * 60}
	case min(s.CheckIn, s.Remind, s.Rest, s.Recall, s.ReadyPing) < 0 || max(s.CheckIn, s.Remind, s.Rest, s.Recall, s.ReadyPing) > longest:
		return &Refusal{Code: OutOfRange, Want: int(longest)}
	case s.Minimum < 0 || s.Minimum > MaxEntrants || s.DayEndRound < 0:
		return &Refusal{Code: OutOfRange, Want: MaxEntrants}
	case s.Rules.MergeRound < 0 || s.Rules.MergeRound == 1:
		return &Refusal{Code: MergeTooEarly, Want: 2}
	case !s.Start.IsZero() && s.Close.After(s.Start):
		return &Refusal{Code: CloseAfterStart, At: s.Start}
	}
	return nil
}

// Edit replaces the event's settings.
type Edit struct {
	Settings Settings
	// Key names what was changed, for the log.
	Key string
}

func (a Edit) decide(d *decision) error {
	if d.Status == Cancelled {
		return refuse(IsCancelled)
	}
	was, next := d.Settings, a.Settings.normalised()
	if err := cmp.Or(next.check(), d.checkDays(&next)); err != nil {
		return err
	}
	if err := d.mayChange(&was, &next); err != nil {
		return err
	}
	d.record(Fact{Kind: FactEdited, Settings: &next, Key: a.Key})
	if next.Channel != was.Channel {
		d.moveCalls(func(*Play) bool { return true })
	}
	if d.Status < Running && !next.Start.IsZero() && !next.Start.Equal(was.Start) {
		d.notify(Notice{Kind: NoticeNewStart, At: next.Start})
	}
	d.noteMove(&was)
	return nil
}

func (d *decision) mayChange(was, next *Settings) error {
	if len(d.Halls) > 0 && !formats[next.Format].Traits().Halls {
		return refuse(NoHallsInFormat)
	}
	if next.MergeHall != was.MergeHall && (next.MergeHall < EveryHall || next.MergeHall > len(d.Halls)) {
		return refuse(NoSuchHall)
	}
	if d.Status == SignUp {
		return nil
	}
	old, now := was.Rules, next.Rules
	if was.Format != next.Format || old.Seeds != now.Seeds || old.Mode != now.Mode || old.Byes != now.Byes ||
		old.NoColours != now.NoColours || !slices.Equal(was.Cuts, next.Cuts) {
		return refuse(FixedByDraw)
	}
	if d.Status >= Running && !next.Start.Equal(was.Start) {
		return refuse(AlreadyStarted)
	}
	paired := d.LastPairedRound()
	reached := func(round int) bool { return round != 0 && round <= paired }
	if old.SuddenDeathFrom != now.SuddenDeathFrom && (reached(old.SuddenDeathFrom) || reached(now.SuddenDeathFrom)) {
		return &Refusal{Code: RoundPaired, Have: paired}
	}
	if was.mergeRound() != next.mergeRound() && len(d.Halls) > 1 {
		if d.Merged {
			return refuse(AlreadyMerged)
		}
		if next.mergeRound() <= paired {
			return &Refusal{Code: MergeTooEarly, Want: paired + 1}
		}
	}
	return nil
}

func (s *Settings) mergeRound() int {
	if s.Rules.MergeRound == 0 {
		return defaultMergeRound
	}
	return s.Rules.MergeRound
}

// MergeRound is the first round that the halls play as one chart.
func (s *State) MergeRound() int { return s.Settings.mergeRound() }
