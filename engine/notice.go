package engine

import (
	"time"

	"tablecall/engine/rules"
)

// Notice is something that people should be told. Its JSON is the stored
// format; each kind's comment names the fields that it uses.
type Notice struct {
	Kind NoticeKind   `json:"kind"`
	Game rules.GameID `json:"game,omitempty"`
	// Call tells a game's calls apart; see [Play.Calls].
	Call   int            `json:"call,omitempty"`
	Games  []rules.GameID `json:"games,omitempty"`
	People []PersonID     `json:"people,omitempty"`
	Hall   int            `json:"hall,omitempty"`
	Count  int            `json:"count,omitempty"`
	At     time.Time      `json:"at,omitzero"`
}

// NoticeKind names what is to be told. The values are stored.
type NoticeKind string

// Notices before play.
const (
	NoticeNewStart        NoticeKind = "new_start"         // At
	NoticeStartSoon       NoticeKind = "start_soon"        // At
	NoticeSignUpClosed    NoticeKind = "sign_up_closed"    //
	NoticePromoted        NoticeKind = "promoted"          // People
	NoticeCheckInOpen     NoticeKind = "check_in_open"     //
	NoticeCheckInReminder NoticeKind = "check_in_reminder" //
	NoticeCheckInClosed   NoticeKind = "check_in_closed"   //
	NoticeLeftOut         NoticeKind = "left_out"          // People
	NoticeDrawn           NoticeKind = "drawn"             // Count: which draw
	NoticeUndrawn         NoticeKind = "undrawn"           //
	NoticeStartFailed     NoticeKind = "start_failed"      // Count: entrants, or At: the start, if downtime outlasted it
	NoticeTooFew          NoticeKind = "too_few"           // Count: entrants
)

// Notices about one game. All use Game.
const (
	NoticeCall   NoticeKind = "call"   // Call
	NoticeRecall NoticeKind = "recall" // Call, Count: 1 if it is the second, which is for staff
	// NoticeCallOver says that a call no longer stands, and must lose its buttons.
	NoticeCallOver    NoticeKind = "call_over"   // Call
	NoticeNext        NoticeKind = "next"        //
	NoticeRequeued    NoticeKind = "requeued"    //
	NoticeHeld        NoticeKind = "held"        //
	NoticeFinalTime   NoticeKind = "final_time"  // At
	NoticeClaim       NoticeKind = "claim"       //
	NoticeUnconfirmed NoticeKind = "unconfirmed" //
	NoticeDispute     NoticeKind = "dispute"     //
	NoticeRuling      NoticeKind = "ruling"      // People: all who are affected; Count: 1 if there was no dispute
	NoticeWalkover    NoticeKind = "walkover"    //
	NoticeManual      NoticeKind = "manual"      //
	NoticeProposed    NoticeKind = "proposed"    // At
	NoticeAgreed      NoticeKind = "agreed"      // At
	NoticeExtended    NoticeKind = "extended"    // At
	NoticeDeadline    NoticeKind = "deadline"    // At
	NoticeGameDay     NoticeKind = "game_day"    // At
)

// Notices during play.
const (
	NoticeVoided      NoticeKind = "voided"      // Games
	NoticeBackIn      NoticeKind = "back_in"     // People
	NoticeNowOut      NoticeKind = "now_out"     // People
	NoticeWithdrew    NoticeKind = "withdrew"    // People
	NoticeReinstated  NoticeKind = "reinstated"  // People
	NoticeSubstituted NoticeKind = "substituted" // People: who left, who came
	NoticeLateEntry   NoticeKind = "late_entry"  // People
	NoticePaused      NoticeKind = "paused"      // Hall
	NoticeResumed     NoticeKind = "resumed"     // Hall
	NoticeReady       NoticeKind = "ready"       // People, Hall, At, Count: 1 if moved earlier
	NoticeHallStart   NoticeKind = "hall_start"  // Hall, At, People
	NoticeMerged      NoticeKind = "merged"      //
	NoticeDayEnded    NoticeKind = "day_ended"   // Count: 1 if it is said again, as the time or the hall has changed
	NoticeMorning     NoticeKind = "morning"     // At
	NoticeHatWanted   NoticeKind = "hat_wanted"  // Count: the round
	NoticeRoundDated  NoticeKind = "round_dated" // Count: the round
	NoticeOverdue     NoticeKind = "overdue"     //
	NoticeFinished    NoticeKind = "finished"    // Count: 1 after a correction
	NoticeCancelled   NoticeKind = "cancelled"   // At: the start, if downtime outlasted it
)

// Holds reports whether a notice is still true, so that one delayed by an outage
// can be dropped.
func (s *State) Holds(n Notice, now time.Time) bool {
	if n.Game != 0 {
		g, ok := s.Game(n.Game)
		return ok && (n.Kind == NoticeCallOver || s.Status != Cancelled && s.holdsForGame(n, &g, now))
	}
	switch n.Kind {
	case NoticeNewStart, NoticeStartSoon:
		return s.Status < Running && s.Settings.Start.Equal(n.At) && now.Before(n.At)
	case NoticeCheckInOpen, NoticeCheckInReminder:
		open := s.CheckIn.Open() && !passed(s.CheckIn.Closes, now)
		return s.Status == SignUp && open && (n.Kind == NoticeCheckInOpen || len(s.Missing()) > 0)
	case NoticeSignUpClosed, NoticeCheckInClosed, NoticeUndrawn:
		return s.Status == SignUp
	case NoticeDrawn:
		return s.Status != SignUp && s.Status != Cancelled && s.Draws == n.Count
	case NoticeStartFailed:
		return s.Status < Running
	case NoticeReady:
		e, _ := s.Entrant(n.People[0])
		_, playing := s.Playing(e.Number)
		return s.Status == Running && !playing && now.Before(n.At.Add(s.Settings.GameLength.Duration()))
	case NoticeMerged: // At the end of a day, that notice says where everyone plays.
		return s.Live() && !s.DayOver
	case NoticeHallStart:
		return s.Live() && n.Hall <= len(s.Halls) && s.Halls[n.Hall-1].Start.Equal(n.At) && now.Before(n.At)
	case NoticeDayEnded:
		return s.DayOver
	case NoticeMorning:
		return s.DayOver && s.Settings.NextDay.Equal(n.At) && now.Before(n.At)
	case NoticeHatWanted:
		return s.Live() && s.HatRound == n.Count
	case NoticeOverdue:
		return s.Live() && len(s.Overdue(now)) > 0
	case NoticeFinished:
		return s.Status == Finished
	default:
		return true
	}
}

func (s *State) holdsForGame(n Notice, g *Game, now time.Time) bool {
	switch n.Kind {
	case NoticeCall, NoticeRecall:
		return g.Phase == Called && g.Calls == n.Call
	case NoticeNext, NoticeRequeued:
		return g.Phase == Queued && !g.Held
	case NoticeFinalTime:
		return g.Phase == Queued && s.Settings.FinalAt.Equal(n.At) && now.Before(n.At)
	case NoticeHeld:
		return g.Held
	case NoticeClaim, NoticeUnconfirmed:
		return g.Claim != nil && !g.Disputed
	case NoticeDispute:
		return g.Disputed
	case NoticeWalkover:
		return !g.Void && g.Unplayed
	case NoticeProposed:
		return g.Open() && g.Proposed.Equal(n.At)
	case NoticeAgreed:
		return g.Open() && g.Agreed.Equal(n.At)
	case NoticeDeadline, NoticeExtended:
		return g.Open() && s.Deadline(g).Equal(n.At) && now.Before(n.At)
	case NoticeGameDay:
		return g.Open() && s.Date(g).Equal(n.At) && now.Before(n.At)
	case NoticeManual:
		return !g.Void
	default:
		return true
	}
}
