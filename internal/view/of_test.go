package view_test

import (
	"encoding/json"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/engine/timetable"
	"tablecall/internal/eventtest"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

func TestBeforeTheDrawEntrantsAreInSignUpOrder(t *testing.T) {
	s := eventtest.New(t, eventtest.Spec{Format: engine.Kaisa, Players: 3})
	settings := s.State.Settings
	settings.Cap = 3
	s.Do(engine.Edit{Settings: settings})
	s.Do(engine.Enter{Person: 4})
	e := s.View(locale.English)
	if e.Listed() || len(e.Entrants) != 3 || e.Entrants[1].Name != "Jürgen Müller" || e.Player(1).Name != "" {
		t.Errorf("entrants %+v", e.Entrants)
	}
	if len(e.WaitingList) != 1 || e.WaitingList[0].Name != "Юрий Жуков" {
		t.Errorf("waiting list %+v", e.WaitingList)
	}
}

func TestARunningEventShowsItsTablesAndWhoIsNext(t *testing.T) {
	s := eventtest.New(t, eventtest.Spec{
		Format: engine.Kaisa, Players: 40, Halls: 2, Rules: rules.Options{Seeds: 8}, Stage: eventtest.Started,
	})
	e := s.View(locale.Finnish)
	if len(e.Tables) != 4 || e.MergeRound != 4 || e.Player(38).Seed != 1 || e.Player(21).Hall != 2 {
		t.Fatalf("tables %+v, merge round %d, entrants %+v", e.Tables, e.MergeRound, e.Entrants)
	}
	for _, table := range e.Tables {
		g := e.Game(table.Game)
		if g.Phase != view.Called || g.Table != table.Name || g.Hall != table.Hall || g.CalledAt.Hour() != 10 {
			t.Errorf("table %+v has game %+v", table, g)
		}
	}
	if next := e.Game(e.Halls[1].UpNext[0]); next.A != 25 || next.B != 26 || next.Phase != view.Queued {
		t.Errorf("next in hall 2: %+v", next)
	}
}

func TestAFinishedEventHasAWinnerAndItsFinalLast(t *testing.T) {
	for _, format := range engine.Formats() {
		e := eventtest.New(t, eventtest.Spec{Format: format, Players: 13, Stage: eventtest.Finished, Mishaps: true}).View(locale.Finnish)
		games := e.InPlayingOrder()
		final := games[len(games)-1]
		if final.Stage != rules.StageFinal || final.RoundName != "Finaali" || final.Winner != e.Winner {
			t.Errorf("%s: last game %+v, winner %d", format, final, e.Winner)
		}
		if placings := e.Placings(); placings[0].Number != e.Winner || placings[1].Number != final.Opponent(e.Winner) {
			t.Errorf("%s: placings start %+v", format, placings[:2])
		}
	}
}

func TestAnUnconfirmedResultIsNotShown(t *testing.T) {
	s := eventtest.New(t, eventtest.Spec{Format: engine.Kaisa, Players: 4, Stage: eventtest.Started})
	settings := s.State.Settings
	settings.Reporting = engine.ReportConfirmed
	s.Do(engine.Edit{Settings: settings})
	s.Do(engine.Report{Game: 1, Result: rules.Result{Outcome: rules.AWon}, By: engine.Reporter{Side: 1, Person: s.State.Player(1).Person}})
	if g := s.View(locale.English).Game(1); g.Phase != view.Claimed || g.Winner != rules.Nobody {
		t.Errorf("game %+v", g)
	}
}

func TestADatedTieBecomesOverdue(t *testing.T) {
	s := eventtest.New(t, eventtest.Spec{Format: engine.Cup, Players: 4, Dated: true, Stage: eventtest.Started})
	e := s.View(locale.English)
	if g := e.Game(1); g.Overdue || g.Date.Format(time.RFC3339) != "2027-04-10T19:00:00+03:00" || len(e.Rounds) != 2 {
		t.Errorf("game %+v, rounds %+v", g, e.Rounds)
	}
	s.Now = e.Game(1).Deadline
	if g := s.View(locale.English).Game(1); !g.Overdue {
		t.Errorf("at its deadline: %+v", g)
	}
}

func TestReadyTimesAreAddedInTheEventsZone(t *testing.T) {
	s := eventtest.New(t, eventtest.Spec{Format: engine.Kaisa, Players: 12, Stage: eventtest.Started})
	e := s.View(locale.English)
	e.AddReadyTimes(timetable.Estimate(s.State, s.Now))
	last := e.Player(12).ReadyAt
	if !e.Player(1).ReadyAt.IsZero() || !last.After(s.Now) || last.Location() != s.Now.Location() {
		t.Errorf("ready at %v and %v", e.Player(1).ReadyAt, last)
	}
	if !e.Game(6).ReadyAt.After(s.Now) || !e.ExpectedEnd.After(last) {
		t.Errorf("game 6 at %v, end at %v", e.Game(6).ReadyAt, e.ExpectedEnd)
	}
}

func TestTheJSONHasNoNullsAndNoIDs(t *testing.T) {
	for _, format := range engine.Formats() {
		for stage := eventtest.SignUp; stage <= eventtest.Finished; stage++ {
			s := eventtest.New(t, eventtest.Spec{Format: format, Players: 6, Stage: stage})
			data, err := json.Marshal(s.View(locale.English))
			if err != nil {
				t.Fatal(err)
			}
			for _, word := range []string{"null", "person", string(s.State.Settings.Channel), "0001-01-01"} {
				if strings.Contains(string(data), word) {
					t.Errorf("%s at stage %d has %q: %s", format, stage, word, data)
				}
			}
		}
	}
}

// The keys are a promise, so one that is added or renamed must show in the manual.
func TestTheManualNamesEveryJSONKey(t *testing.T) {
	manual, err := os.ReadFile("../../docs/exports.md")
	if err != nil {
		t.Fatal(err)
	}
	var check func(reflect.Type)
	check = func(kind reflect.Type) {
		if slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Array}, kind.Kind()) {
			check(kind.Elem())
		}
		if kind.Kind() != reflect.Struct {
			return
		}
		for _, field := range reflect.VisibleFields(kind) {
			if !field.IsExported() {
				continue
			}
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key == "" || !strings.Contains(string(manual), "`"+key+"`") {
				t.Errorf("%s.%s: key %q is not in the manual", kind.Name(), field.Name, key)
			}
			check(field.Type)
		}
	}
	check(reflect.TypeFor[view.Event]())
	check(reflect.TypeFor[view.Ranking]())
}

func BenchmarkOf128Players(b *testing.B) {
	for _, format := range engine.Formats() {
		s := eventtest.New(b, eventtest.Spec{Format: format, Players: 128, Stage: eventtest.Midway})
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				s.View(locale.English)
			}
		})
	}
}
