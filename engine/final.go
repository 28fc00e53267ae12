package engine

import (
	"slices"
	"time"

	"tablecall/engine/rules"
)

// IsFinal reports whether a pairing is a game of the event's final.
func (s *State) IsFinal(p *rules.Pairing) bool {
	return p.Stage == rules.StageFinal || s.Tableau != nil && p.Round == len(s.Tableau.Ties)
}

// InFinal reports whether an open game belongs to the final. Unlike [State.IsFinal]
// it also knows one that was paired before the last two were known.
func (s *State) InFinal(g *rules.Game) bool {
	if s.IsFinal(&g.Pairing) || s.Tableau != nil {
		return s.IsFinal(&g.Pairing)
	}
	if s.manyWaiting() { // This is asked of every queued game, and the standings are costly.
		return false
	}
	left := slices.DeleteFunc(s.Standings(), func(line rules.Standing) bool { return line.Out })
	return g.Open() && len(left) == 2
}

// longestFinal is the most games that the last two can have open.
const longestFinal = 3

// manyWaiting reports whether more games wait for a call than the last two could have.
func (s *State) manyWaiting() bool {
	waiting := 0
	for _, id := range s.queue {
		if s.play(id).Phase != Queued {
			continue
		}
		if waiting++; waiting > longestFinal {
			return true
		}
	}
	return false
}

// turnedFinal reports whether an open game was paired as an ordinary one, and has become part of the final.
func (s *State) turnedFinal(id rules.GameID) bool {
	g := s.game(id)
	return len(s.queue) <= longestFinal && !s.IsFinal(&g.Pairing) && s.InFinal(g)
}

// awaitsFinalTime reports whether an open game is kept back by the final's set time.
func (s *State) awaitsFinalTime(g *rules.Game, now time.Time) bool {
	return now.Before(s.Settings.FinalAt) && s.InFinal(g)
}

// beginFinal drops the final's set time if staff have one of its games played before it, so that the rest follow.
func (d *decision) beginFinal(id rules.GameID) {
	if d.awaitsFinalTime(d.game(id), d.now) {
		settings := d.Settings
		settings.FinalAt = time.Time{}
		d.record(Fact{Kind: FactEdited, Settings: &settings, Key: "final_at"})
	}
}

// announceFinal tells the finalists the time that is set for them, and again if it is moved.
func (d *decision) announceFinal() {
	key, at := reminder{kind: remindFinal}, d.Settings.FinalAt
	if len(d.queue) == 0 || len(d.queue) > longestFinal || d.reminded(key, at) {
		return
	}
	if id := d.queue[0]; d.play(id).Phase == Queued && d.awaitsFinalTime(d.game(id), d.now) {
		d.remind(key, at, Notice{Kind: NoticeFinalTime, Game: id, Hall: d.venue(id), At: at})
	}
}
