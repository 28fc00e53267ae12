package engine

import (
	"time"

	"tablecall/engine/rules"
)

// maxRounds bounds the rounds that can be dated before the draw says how many there are.
const maxRounds = 24

// reminderHour is the local hour at which reminders by date go out.
const reminderHour = 9

// RoundDates are when a round of a cup without tables is played.
type RoundDates struct {
	// Date is the main date, for players who agree no other.
	Date     time.Time `json:"date,omitzero"`
	Deadline time.Time `json:"deadline,omitzero"`
}

// Date returns when a tie is to be played, or zero.
func (s *State) Date(g *Game) time.Time {
	if !g.Agreed.IsZero() {
		return g.Agreed
	}
	if date := s.Rounds[g.Round].Date; g.CalledAt.Before(date) {
		return date
	}
	return time.Time{} // The tie opened, or is replayed, after its round's main date.
}

// Deadline returns by when a tie must be played, or zero.
func (s *State) Deadline(g *Game) time.Time {
	if deadline := s.Rounds[g.Round].Deadline; deadline.After(g.Extended) {
		return deadline
	}
	return g.Extended
}

// Overdue returns the announced ties whose deadline has passed.
func (s *State) Overdue(now time.Time) []Game {
	var overdue []Game
	for _, g := range s.OpenGames() {
		if g.Phase == Called && g.Table == 0 && passed(s.Deadline(&g), now) {
			overdue = append(overdue, g)
		}
	}
	return overdue
}

// DateRound sets a round's main date and deadline. A zero time keeps what is set.
type DateRound struct {
	Round int
	Dates RoundDates
}

func (a DateRound) decide(d *decision) error {
	if err := d.require(SignUp, Running); err != nil {
		return err
	}
	last := maxRounds
	if d.Tableau != nil {
		last = len(d.Tableau.Ties)
	}
	dates := d.Rounds[a.Round]
	if !a.Dates.Date.IsZero() {
		dates.Date = instant(a.Dates.Date)
	}
	if !a.Dates.Deadline.IsZero() {
		dates.Deadline = instant(a.Dates.Deadline)
	}
	switch {
	case !d.Dated():
		return refuse(NotDated)
	case a.Round < 1 || a.Round > last:
		return &Refusal{Code: NoSuchRound, Want: last}
	case passed(a.Dates.Date, d.now) || passed(a.Dates.Deadline, d.now):
		return refuse(InThePast)
	case !dates.Deadline.IsZero() && dates.Date.After(dates.Deadline):
		return &Refusal{Code: AfterDeadline, At: dates.Deadline}
	}
	for _, g := range d.OpenGames() {
		if g.Round == a.Round && !dates.Deadline.IsZero() && g.Agreed.After(dates.Deadline) && g.Agreed.After(g.Extended) {
			return &Refusal{Code: AgreedLater, Game: g.ID, At: g.Agreed}
		}
	}
	d.record(Fact{Kind: FactRoundDated, Round: a.Round, Dates: &dates})
	if d.Status == Running {
		d.notify(Notice{Kind: NoticeRoundDated, Count: a.Round})
	}
	return nil
}

// Agree offers a date for a tie, or accepts it if the opponent offered the same.
type Agree struct {
	Game rules.GameID
	At   time.Time
	// By is the player, or Nobody for staff, who need no one's consent.
	By rules.Number
	// Alone is set when the opponent has no way to confirm.
	Alone bool
	// OnlyAccept refuses rather than make a new offer.
	OnlyAccept bool
}

func (a Agree) decide(d *decision) error {
	g, err := d.announced(a.Game)
	if err != nil {
		return err
	}
	at, deadline := instant(a.At), d.Deadline(&g)
	offered := g.Proposed.Equal(at)
	switch {
	case a.By != rules.Nobody && !g.Has(a.By):
		return &Refusal{Code: NotYourGame, Game: g.ID}
	case g.Agreed.Equal(at) && g.Proposed.IsZero():
		return &Refusal{Code: NothingToChange, Game: g.ID}
	case a.OnlyAccept && !offered:
		return &Refusal{Code: StaleProposal, Game: g.ID}
	case !at.After(d.now):
		return refuse(InThePast)
	case !deadline.IsZero() && at.After(deadline):
		return &Refusal{Code: AfterDeadline, At: deadline}
	case offered && a.By == g.Proposer:
		return &Refusal{Code: AwaitingOther, Game: g.ID}
	case offered || a.Alone || a.By == rules.Nobody:
		d.record(Fact{Kind: FactAgreed, Game: g.ID, At: at})
		d.notify(Notice{Kind: NoticeAgreed, Game: g.ID, At: at})
	default:
		d.record(Fact{Kind: FactProposed, Game: g.ID, Number: a.By, At: at})
		d.notify(Notice{Kind: NoticeProposed, Game: g.ID, At: at})
	}
	return nil
}

// Extend gives one tie a later deadline.
type Extend struct {
	Game     rules.GameID
	Deadline time.Time
}

func (a Extend) decide(d *decision) error {
	g, err := d.announced(a.Game)
	if err != nil {
		return err
	}
	deadline := instant(a.Deadline)
	if !deadline.After(d.now) {
		return refuse(InThePast)
	}
	if deadline.Equal(g.Extended) || !deadline.After(d.Rounds[g.Round].Deadline) {
		return &Refusal{Code: NothingToChange, Game: g.ID}
	}
	d.record(Fact{Kind: FactExtended, Game: g.ID, At: deadline})
	d.notify(Notice{Kind: NoticeExtended, Game: g.ID, At: deadline})
	return nil
}

func (s *State) announced(id rules.GameID) (Game, error) {
	g, err := s.undecided(id)
	switch {
	case err != nil:
		return g, err
	case !s.Traits().Dates || g.Table != 0 || g.Phase == Queued && !s.Dated():
		return g, refuse(NotDated)
	case g.Phase != Called:
		return g, &Refusal{Code: NotCalled, Game: id}
	}
	return g, nil
}

// tieTimers adds the reminders of an announced tie. One that fell due before the
// tie was announced is not sent, nor one that the next has overtaken.
func (s *State) tieTimers(g *Game, zone *time.Location, add addTimer) {
	once := func(kind string, at, about, stale time.Time, n Notice) {
		key := reminder{kind: kind, game: g.ID}
		if at.After(g.CalledAt) && !s.reminded(key, about) {
			add(timer{at, func(d *decision) {
				if d.now.Before(stale) {
					d.remind(key, about, n)
				} else {
					d.record(key.fact(about))
				}
			}})
		}
	}
	if date := s.Date(g); !date.IsZero() {
		at := morningOf(date, 0, zone)
		if early := date.Add(-2 * time.Hour); early.Before(at) {
			at = early
		}
		once(remindGameDay, at, date, date, Notice{Kind: NoticeGameDay, Game: g.ID, At: date})
	}
	deadline := s.Deadline(g)
	if deadline.IsZero() {
		return
	}
	notice := Notice{Kind: NoticeDeadline, Game: g.ID, At: deadline}
	twoDays := morningOf(deadline, -2, zone)
	once(remindWeek, morningOf(deadline, -7, zone), deadline, twoDays, notice)
	once(remindTwoDays, twoDays, deadline, deadline, notice)
	if key := (reminder{kind: remindOverdue, game: g.ID}); !s.reminded(key, deadline) {
		add(timer{deadline, func(d *decision) {
			d.record(key.fact(deadline))
			d.notifyOnce(Notice{Kind: NoticeOverdue})
		}})
	}
}

func morningOf(t time.Time, days int, zone *time.Location) time.Time {
	year, month, day := t.In(zone).Date()
	return time.Date(year, month, day+days, reminderHour, 0, 0, 0, zone).UTC()
}
