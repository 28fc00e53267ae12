package export

import (
	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// gameNotes says what a game's players and score do not.
func gameNotes(g *view.Game, lang locale.Language) []string {
	var notes []string
	note := func(applies bool, key string) {
		if applies {
			notes = append(notes, lang.T(key))
		}
	}
	note(g.Replay > 0, "export.note.replay")
	note(g.Outcome == rules.Undecided, "export.note.undecided")
	note(g.Outcome == rules.Drawn, "export.note.draw")
	note(g.Outcome == rules.BothLost, "export.note.double_forfeit")
	note(g.Walkover && g.Outcome != rules.BothLost, "export.note.walkover")
	note(g.ByLot, "export.note.lot")
	note(g.Manual, "export.note.manual")
	note(g.Disputed, "export.note.disputed")
	return notes
}

// entrantNotes says what an entrant's place and record do not.
func entrantNotes(e *view.Event, p *view.Entrant, lang locale.Language) []string {
	var notes []string
	switch {
	case p.Skips > 0:
		notes = append(notes, lang.T("export.note.prequalified"))
	case p.Bye:
		notes = append(notes, lang.T("export.note.bye"))
	}
	switch {
	case p.Withdrawn:
		notes = append(notes, lang.T("export.note.withdrawn"))
	case e.Listed() && !p.Out && e.Status != view.Finished:
		notes = append(notes, lang.T("export.note.still_in"))
	}
	return notes
}
