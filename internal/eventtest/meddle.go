package eventtest

import (
	"tablecall/engine"
	"tablecall/engine/rules"
)

// Meddle tries one thing that staff might do to a running event, chosen by lot:
// a correction, a double forfeit, a pairing by hand, a withdrawal, a return or a
// late entry. If the engine refuses it, nothing changes.
func (s *Sample) Meddle() {
	games := s.State.Games()
	if len(games) == 0 {
		return
	}
	someone := func() engine.PersonID { return engine.PersonID(1 + s.lot.IntN(len(s.State.Entrants))) }
	game := games[s.lot.IntN(len(games))].ID
	forfeit := rules.Result{Outcome: rules.BothLost, Unplayed: true}
	choice := [...]engine.Choice{engine.LetStand, engine.TakeBack}[s.lot.IntN(2)]
	actions := []engine.Action{
		engine.Correct{Game: game, Result: s.result(), Choice: choice},
		engine.Correct{Game: game, Result: s.result(), Choice: engine.LetStand},
		engine.Correct{Game: game, Result: forfeit, Choice: choice},
		engine.Record{Game: game, Result: forfeit},
		engine.Pair{A: someone(), B: someone()},
		engine.Pair{A: someone(), B: someone()},
		engine.Withdraw{Person: someone()},
		engine.Reinstate{Person: someone()},
		engine.Enter{Person: engine.PersonID(len(s.State.Entrants) + 1), ByStaff: true},
	}
	if next, _, err := engine.Decide(s.State, actions[s.lot.IntN(len(actions))], s.Now); err == nil {
		s.State = next
	}
}
