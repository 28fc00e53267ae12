package engine

import (
	"slices"
	"time"

	"tablecall/engine/rules"
)

// reminder names something that is said once. The state keeps the time that it
// was about, so that moving that time lets it be said again.
type reminder struct {
	kind   string
	game   rules.GameID
	number rules.Number
}

// The kinds of reminder. The values are stored.
const (
	remindStart       = "start"
	remindStartFailed = "start_failed"
	remindCheckIn     = "check_in"
	remindRecall      = "recall"
	remindUnreported  = "unreported"
	remindFinal       = "final"
	remindClaim       = "claim"
	remindReady       = "ready"
	remindMorning     = "morning"
	remindWeek        = "week"
	remindTwoDays     = "two_days"
	remindGameDay     = "game_day"
	remindOverdue     = "overdue"
)

func (r reminder) fact(about time.Time) Fact {
	return Fact{Kind: FactReminded, Key: r.kind, Game: r.game, Number: r.number, At: about}
}

func (s *State) reminded(r reminder, about time.Time) bool {
	was, ok := s.reminders[r]
	return ok && was.Equal(about)
}

func (d *decision) remind(r reminder, about time.Time, n Notice) {
	d.record(r.fact(about))
	if d.Holds(n, d.now) {
		d.notify(n)
	}
}

func (d *decision) notifyOnce(n Notice) {
	if !slices.ContainsFunc(d.change.Notices, func(other Notice) bool { return other.Kind == n.Kind }) {
		d.notify(n)
	}
}

// longWait is how long a wait must be for a player to leave the hall, and so to need a ready ping.
const longWait = time.Hour

// WantsReadyTimes reports whether a [Tick] now could ping a player about their ready time.
func (s *State) WantsReadyTimes(now time.Time) bool { return passed(s.longWaitsFrom(), now) }

// longWaitsFrom returns when the first player who is still in can be due a ready ping, or zero.
func (s *State) longWaitsFrom() time.Time {
	var first time.Time
	if s.Status != Running || s.Settings.ReadyPing == 0 || len(s.Tables) == 0 || s.Paused || s.DayOver {
		return first
	}
	for i, standing := range s.Standings() {
		if seat := &s.seats[i]; !standing.Out && seat.playing == 0 {
			if from := s.idleSince(seat).Add(max(longWait-s.Settings.ReadyPing.Duration(), time.Minute)); first.IsZero() || from.Before(first) {
				first = from
			}
		}
	}
	return first
}

func (s *State) idleSince(seat *seat) time.Time {
	if seat.freeSince.After(s.DayStartedAt) {
		return seat.freeSince
	}
	return s.DayStartedAt
}

// pingReady pings each player once before their ready time, and again only if it has moved much earlier.
func (d *decision) pingReady(ready map[rules.Number]time.Time) {
	if len(ready) == 0 || !d.WantsReadyTimes(d.now) {
		return
	}
	lead := d.Settings.ReadyPing.Duration()
	much := max(15*time.Minute, lead/2)
	contested := d.contested()
	if len(contested) > 0 && !slices.ContainsFunc(d.Tables, func(t Table) bool { return t.Game != 0 }) {
		return // Play stands still until staff rule, and the times only slide.
	}
	for n := rules.Number(1); d.onList(n); n++ {
		at, seat := instant(ready[n]), d.seat(n)
		if at.IsZero() || seat.playing != 0 || d.now.Before(at.Add(-lead)) || at.Before(d.idleSince(seat).Add(longWait)) {
			continue
		}
		key := reminder{kind: remindReady, number: n}
		told, again := d.reminders[key]
		if g, ok := d.NextGame(n); ok && (g.Pinged || g.Held || slices.Contains(contested, g.ID)) || again && told.Sub(at) < much {
			continue
		}
		notice := Notice{Kind: NoticeReady, People: d.people(n), Hall: d.HallFor(n), At: at}
		if notice.Hall != 0 && d.Halls[notice.Hall-1].Paused {
			continue // The time only slides, and the one ping would be spent.
		}
		if again {
			notice.Count = 1
		}
		d.remind(key, at, notice)
	}
}
