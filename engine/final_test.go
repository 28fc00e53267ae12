package engine_test

import (
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

var evening = opening.Add(10 * time.Hour)

// awaitingFinal returns an event whose last two wait for the evening.
func awaitingFinal(t *testing.T) (*event, engine.Game) {
	t.Helper()
	e := started(t, engine.Kaisa, 3, 1, func(s *engine.Settings) { s.FinalAt = evening })
	e.playWhile(func() bool { return len(e.called()) > 0 })
	return e, e.OpenGames()[0]
}

func TestTheFinalistsAreToldItsTimeAndWhenItMoves(t *testing.T) {
	e, _ := awaitingFinal(t)
	equal(t, "time told", e.notice(engine.NoticeFinalTime).At, evening)
	e.runUntil(opening.Add(time.Hour))
	e.edit(func(s *engine.Settings) { s.FinalAt = evening.Add(time.Hour) })
	equal(t, "time told", e.notice(engine.NoticeFinalTime).At, evening.Add(time.Hour))
	e.wantTold(engine.NoticeFinalTime, 2)
}

func TestAFinalThatStaffBeginEarlyIsPlayedThrough(t *testing.T) {
	for _, begin := range []func(rules.GameID) engine.Action{
		func(id rules.GameID) engine.Action { return engine.Move{Game: id, Table: 1} },
		func(id rules.GameID) engine.Action { return engine.Release{Game: id} },
		func(id rules.GameID) engine.Action { return engine.Record{Game: id, Result: bWon} },
	} {
		e, first := awaitingFinal(t)
		e.do(begin(first.ID))
		equal(t, "the final's time", e.Settings.FinalAt, time.Time{})
		e.playOut()
	}
}

func TestAGameThatIsPlayedByTheLastTwoIsRecordedAsTheFinal(t *testing.T) {
	for players := 2; players <= 12; players++ {
		e := started(t, engine.Kaisa, players, 2)
		for e.Live() {
			g := e.game(e.called()[0])
			inFinal := e.InFinal(&g.Game)
			e.record(g.ID)
			g = e.game(g.ID)
			equal(t, "game of the final", e.IsFinal(&g.Pairing), inFinal)
		}
	}
}

// The live board asks this of every queued game after each result.
func BenchmarkObstaclesWithAFinalTime(b *testing.B) {
	settings := engine.DefaultSettings("Autumn", engine.Kaisa)
	settings.FinalAt = evening
	actions := engine.Batch{engine.Create{Settings: settings, Tables: 64}}
	for p := range engine.MaxEntrants {
		actions = append(actions, engine.Enter{Person: engine.PersonID(p + 1)})
	}
	s, _, err := engine.Decide(&engine.State{}, append(actions, engine.Start{}), opening)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		s.Obstacles(opening)
	}
}
