package view_test

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/eventtest"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

var modes = []rules.DrawMode{rules.DrawFixed, rules.DrawFresh, rules.DrawHand}

func TestATableauHasTheTiesOfItsArithmetic(t *testing.T) {
	for _, mode := range modes {
		for _, stage := range []eventtest.Stage{eventtest.Drawn, eventtest.Midway, eventtest.Finished} {
			e := eventtest.New(t, eventtest.Spec{
				Format: engine.Cup, Players: 31, Skips: []int{1, 1, 1, 1, 1, 1},
				Rules: rules.Options{Mode: mode}, Stage: stage, Mishaps: true,
			}).View(locale.German)
			var ties []int
			for _, round := range e.Tableau.Rounds {
				ties = append(ties, len(round.Ties))
			}
			if want := []int{5, 10, 8, 4, 2, 1}; !slices.Equal(ties, want) || e.Rounds[0].Name != "Vorrunde" {
				t.Errorf("%s at stage %d: ties %v, want %v; round 1 is %q", mode, stage, ties, want, e.Rounds[0].Name)
			}
			if final := e.Tableau.Rounds[5].Ties[0]; final.Advances != e.Winner || final.Settled != (stage == eventtest.Finished) {
				t.Errorf("%s at stage %d: final %+v, winner %d", mode, stage, final, e.Winner)
			}
		}
	}
}

func TestALoserGoesOnWhenStaffLetLaterGamesStand(t *testing.T) {
	s := eventtest.New(t, eventtest.Spec{Format: engine.Cup, Players: 4, Stage: eventtest.Finished})
	g, _ := s.State.Game(1)
	turned := map[rules.Outcome]rules.Outcome{rules.AWon: rules.BWon, rules.BWon: rules.AWon}[g.Outcome]
	s.Do(engine.Correct{Game: 1, Result: rules.Result{Outcome: turned}, Choice: engine.LetStand})
	e := s.View(locale.English)
	if tie := e.Tableau.Rounds[0].Ties[0]; tie.Advances != g.Winner() || e.Game(1).Winner == g.Winner() {
		t.Errorf("tie %+v, game %+v: %d should have lost and gone on", tie, e.Game(1), g.Winner())
	}
}

func TestADoubleForfeitLeavesAnEmptySlot(t *testing.T) {
	s := eventtest.New(t, eventtest.Spec{Format: engine.Cup, Players: 8, Stage: eventtest.Started})
	s.Do(engine.Record{Game: 1, Result: rules.Result{Outcome: rules.BothLost, Unplayed: true}})
	got := s.View(locale.English).Tableau.Rounds[1].Ties[0].Sides
	if want := [2]view.Side{{From: 1}, {From: 2, Pending: true}}; got != want {
		t.Errorf("sides %+v, want %+v", got, want)
	}
}

func TestTheTableauAgreesWithTheEngineWhateverStaffDo(t *testing.T) {
	runs := 150
	if os.Getenv("TABLECALL_LONG") != "" {
		runs = 7000
	}
	for seed := range runs {
		spec := eventtest.Spec{
			Format: engine.Cup, Players: 2 + seed%19, Seed: uint64(seed), Stage: eventtest.Started,
			Rules: rules.Options{Mode: modes[seed%3]}, Mishaps: true,
		}
		if spec.Players > 8 && seed%2 == 0 {
			spec.Skips = []int{2, 1, 1}
		}
		s := eventtest.New(t, spec)
		for step := 0; s.State.Live(); step++ {
			if s.Play(1); step < 20 {
				s.Meddle()
			}
			e := s.View(locale.English)
			if err := checkTableau(e); err != nil {
				t.Errorf("seed %d, step %d: %v", seed, step, err)
				break
			}
		}
	}
}

// checkTableau wants every game in one tie with its players, and just those still in to have a place ahead.
func checkTableau(e *view.Event) error {
	games, waiting := 0, map[rules.Number]bool{}
	for _, round := range e.Tableau.Rounds {
		for _, n := range round.Undrawn {
			waiting[n] = true
		}
		for _, tie := range round.Ties {
			a, b := tie.Sides[0].Player, tie.Sides[1].Player
			for _, id := range tie.Games {
				if g := e.Game(id); g.Round != round.Number || min(a, b) != min(g.A, g.B) || max(a, b) != max(g.A, g.B) {
					return fmt.Errorf("game %d is in tie %+v", id, tie)
				}
				games++
			}
			if !tie.Settled {
				waiting[a], waiting[b] = true, true
			}
		}
	}
	if games != len(e.Games) {
		return fmt.Errorf("%d of %d games are in ties", games, len(e.Games))
	}
	for _, p := range e.Entrants {
		if e.Status == view.Running && !p.Withdrawn && waiting[p.Number] == p.Out {
			return fmt.Errorf("player %d: out is %t, and so is having a tie ahead", p.Number, p.Out)
		}
	}
	return nil
}
