package say

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// Notice words a notice. Every mention in the text is meant to notify.
func (v Voice) Notice(n engine.Notice) string {
	if g, ok := v.Game(n.Game); ok {
		return v.aboutGame(n, &g)
	}
	if text := v.beforePlay(n); text != "" {
		return text
	}
	return v.duringPlay(n)
}

func (v Voice) aboutGame(n engine.Notice, g *engine.Game) string {
	if n.Kind == engine.NoticeCall {
		return v.Call(g)
	}
	key := "notice." + string(n.Kind)
	a := args{"Game": int(g.ID), "At": When(n.At), "In": stamp(n.At, 'R'), "Staff": v.staff()}
	switch n.Kind {
	case engine.NoticeWalkover:
		a["Result"] = v.Result(g)
		var told []engine.Entrant // Whoever is forfeited was not there to see it.
		for _, n := range []rules.Number{g.A, g.B} {
			if n != rules.Nobody && !v.Position.Players[n-1].Withdrawn {
				told = append(told, v.Player(n))
			}
		}
		return Sentences(v.T(key, a), v.mentionAll(told))
	case engine.NoticeClaim, engine.NoticeUnconfirmed:
		a["Reporter"], a["Opponent"] = v.player(g.Reporter.Side), v.pingPlayer(g.Opponent(g.Reporter.Side))
		a["Result"] = v.outcome(&g.Pairing, *g.Claim)
	case engine.NoticeRuling:
		if a["Result"] = v.Result(g); n.Count > 0 {
			key = "notice.corrected"
		}
		return Sentences(v.T(key, a), v.mentionAll([]engine.Entrant{v.Player(g.A), v.Player(g.B)}))
	case engine.NoticeDispute:
		if a["Result"] = v.Result(g); g.Claim != nil {
			a["Result"] = v.outcome(&g.Pairing, *g.Claim)
		}
	case engine.NoticeProposed:
		a["Proposer"], a["Opponent"] = v.player(g.Proposer), v.pingPlayer(g.Opponent(g.Proposer))
	case engine.NoticeManual:
		a["Breaches"] = v.Breaches(g)
	case engine.NoticeRecall:
		if n.Count > 0 {
			return v.T("notice.unreported", args{"Staff": v.staff(), "Game": v.GameName(g), "Table": v.Table(g.Table), "Since": stamp(g.CalledAt, 'R')})
		}
	case engine.NoticeHeld:
		a["Wait"] = v.obstacle(g)
	case engine.NoticeNext:
		if a["Hall"] = v.Hall(n.Hall); len(v.Halls) > 1 && n.Hall != 0 {
			key = "notice.next_in_hall"
		}
	default:
	}
	a["Players"], a["Table"], a["Since"] = v.pingPlayers(g), bold(v.Table(g.Table)), stamp(g.CalledAt, 'R')
	return strings.TrimSpace(v.T(key, a))
}

func (v Voice) beforePlay(n engine.Notice) string {
	text := func(more args) string {
		a := args{"Event": v.Title(), "At": When(n.At), "In": stamp(n.At, 'R'), "Names": v.pingAll(n.People), "Staff": v.staff()}
		maps.Copy(a, more)
		return v.T("notice."+string(n.Kind), a)
	}
	switch n.Kind {
	case engine.NoticeNewStart, engine.NoticeSignUpClosed, engine.NoticePromoted, engine.NoticeLeftOut, engine.NoticeUndrawn:
		return text(nil)
	case engine.NoticeStartSoon:
		return Lines(text(nil), v.laterHalls(), v.mentionAll(v.Field()))
	case engine.NoticeCheckInOpen, engine.NoticeCheckInReminder:
		var until string
		if closes := v.CheckIn.Closes; !closes.IsZero() {
			until = v.T("notice.check_in_until", args{"At": v.at(closes)})
		}
		absent := slices.DeleteFunc(slices.Clone(v.Entrants), func(e engine.Entrant) bool { return e.CheckedIn })
		return Lines(Sentences(text(nil), until), v.mentionAll(absent), v.cannotCheckIn(absent))
	case engine.NoticeCheckInClosed:
		if len(v.Missing()) == 0 {
			return v.T("notice.all_checked_in", args{"Event": v.Title()})
		}
		return text(args{"Names": v.People(PeopleOf(v.Missing()), 40)})
	case engine.NoticeDrawn:
		head := text(nil)
		if n.Count > 1 {
			head = v.T("notice.redrawn", args{"Event": v.Title(), "Number": n.Count})
		}
		return Lines(head, v.startLine(), v.boardLink(), v.drawList())
	case engine.NoticeStartFailed:
		return Sentences(text(nil), cmp.Or(v.missedStart(n), v.whyNoStart()))
	case engine.NoticeTooFew:
		var absent string
		if missing := v.Missing(); len(missing) > 0 {
			absent = v.T("refusal.some_missing", args{"Names": v.People(PeopleOf(missing), 20)})
		}
		return Lines(Sentences(text(args{"Have": n.Count, "Want": v.FewestEntrants()}), absent), v.mentionAll(v.Field()))
	default:
		return ""
	}
}

// laterHalls says when those halls begin that do not start with the event.
func (v Voice) laterHalls() string {
	var lines []string
	for i, hall := range v.Halls {
		if hall.Start.After(v.Settings.Start) {
			lines = append(lines, v.T("wait.hall_opens", args{"Hall": v.Hall(i + 1), "At": v.at(hall.Start)}))
		}
	}
	return Lines(lines...)
}

// cannotCheckIn asks staff to see to those who have no account, and so no button to tap.
func (v Voice) cannotCheckIn(absent []engine.Entrant) string {
	offline := slices.DeleteFunc(PeopleOf(absent), func(id engine.PersonID) bool { return len(v.League.Accounts(id)) > 0 })
	if len(offline) == 0 {
		return ""
	}
	return v.T("notice.check_in_by_staff", args{"Staff": v.staff(), "Names": v.People(offline, 20)})
}

func (v Voice) missedStart(n engine.Notice) string {
	if n.At.IsZero() {
		return ""
	}
	return v.T("notice.start_missed", args{"At": When(n.At)})
}

func (v Voice) whyNoStart() string {
	_, _, err := engine.Decide(v.State, engine.Start{Missing: engine.WithoutMissing}, v.Now)
	if refusal, ok := errors.AsType[*engine.Refusal](err); ok {
		return v.Refusal(refusal)
	}
	return ""
}

func (v Voice) duringPlay(n engine.Notice) string {
	key := "notice." + string(n.Kind)
	a := args{"Event": v.Title(), "At": v.at(n.At), "Names": v.pingAll(n.People), "Staff": v.staff(), "Hall": bold(v.Hall(n.Hall))}
	var more string
	switch n.Kind {
	case engine.NoticeVoided:
		return v.voided(n)
	case engine.NoticeWithdrew:
		a["Names"] = bold(v.Person(n.People[0]))
	case engine.NoticeSubstituted:
		a["Out"], a["In"] = v.Person(n.People[0]), v.ping(n.People[1])
	case engine.NoticePaused, engine.NoticeResumed:
		if n.Hall != 0 {
			key += "_hall"
		}
	case engine.NoticeReady:
		if n.Count > 0 {
			key = "notice.ready_earlier"
		}
		if len(v.Halls) > 1 && n.Hall != 0 {
			return Sentences(v.T(key, a), v.T("next.hall", a))
		}
	case engine.NoticeMerged, engine.NoticeMorning:
		more = v.stillIn()
	case engine.NoticeDayEnded:
		if more = Lines(v.nextDayLine(), v.stillIn()); n.Count > 0 {
			return Sentences(v.Title()+":", more)
		}
	case engine.NoticeHatWanted:
		a["Round"], a["Names"] = v.Round(n.Count), v.People(v.InTheHat(), 256)
	case engine.NoticeRoundDated:
		return Lines(Sentences(v.Title()+":", v.RoundDates(n.Count)), v.mentionAll(v.announcedIn(n.Count)))
	case engine.NoticeOverdue:
		for _, g := range v.Overdue(v.Now) {
			more = Lines(more, dotted(v.GameName(&g), stamp(v.Deadline(&g), 'f')))
		}
	case engine.NoticeFinished:
		return v.finished(n.Count > 0)
	case engine.NoticeCancelled:
		if more = v.missedStart(n); more == "" && v.StartedAt.IsZero() { // Those who signed up would otherwise come for nothing.
			more = v.mentionAll(v.Field())
		}
	default:
	}
	return Lines(v.T(key, a), more)
}

// voided tells the players of games that were taken back whom they meet instead.
func (v Voice) voided(n engine.Notice) string {
	lines := []string{v.T("notice.voided", args{"Count": len(n.Games)})}
	for _, id := range n.Games {
		if g, ok := v.Game(id); ok && g.B == rules.Nobody {
			lines = append(lines, v.T("game.named", args{"Game": int(id), "Players": v.pingPlayer(g.A)}))
		} else if ok {
			named := v.T("game.named", args{"Game": int(id), "Players": v.pingPlayer(g.A) + " – " + v.pingPlayer(g.B)})
			lines = append(lines, dotted(named, v.pairedAgain(&g)))
		}
	}
	return Lines(lines...)
}

// pairedAgain says so if the players of a game that is taken back meet in a newer one.
func (v Voice) pairedAgain(void *engine.Game) string {
	for _, g := range v.OpenGames() {
		if g.ID > void.ID && g.Has(void.A) && g.Has(void.B) {
			return v.T("game.paired_again", args{"Game": int(g.ID)})
		}
	}
	return ""
}

func (v Voice) finished(corrected bool) string {
	const shown = 8
	var note string
	if corrected {
		note = v.T("notice.finished_corrected")
	}
	if v.Tableau != nil && v.LastPairedRound() < len(v.Tableau.Ties) {
		note = Sentences(note, v.T("notice.no_final"))
	}
	lines := v.placingLines()
	if len(lines) > shown {
		lines = append(lines[:shown], v.T("notice.all_placings"))
	}
	return Lines(note, "🏆 "+v.winnerLine(v.ping), Lines(lines...), v.boardLink())
}

// announcedIn returns the players who have been told of a tie in that round, and have yet to play it.
func (v Voice) announcedIn(round int) []engine.Entrant {
	var players []engine.Entrant
	for _, g := range v.OpenGames() {
		if g.Round == round && g.Phase == engine.Called {
			players = append(players, v.Player(g.A), v.Player(g.B))
		}
	}
	return players
}

// RoundDates says when a round is played.
func (v Voice) RoundDates(round int) string {
	dates := v.Rounds[round]
	var date, deadline string
	if !dates.Date.IsZero() {
		date = v.T("game.round_date", args{"At": When(dates.Date)})
	}
	if !dates.Deadline.IsZero() {
		deadline = v.T("game.deadline", args{"At": When(dates.Deadline)})
	}
	return Sentences(bold(v.Round(round))+".", date, deadline)
}
