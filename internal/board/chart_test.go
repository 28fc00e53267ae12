package board

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/eventtest"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

func sceneOf(s *eventtest.Sample, lang locale.Language) *scene {
	return newScene(s.View(lang), view.Ranking{}, s.Now)
}

// Staff can bring an event into states that no legal play reaches. Each must show whole.
func TestChartsShowEveryGameWhateverStaffDo(t *testing.T) {
	modes := []rules.DrawMode{rules.DrawFixed, rules.DrawFresh, rules.DrawFixed, rules.DrawHand}
	seeds := 12
	if os.Getenv("TABLECALL_LONG") != "" {
		seeds = 60
	}
	for seed := range seeds {
		spec := eventtest.Spec{Format: engine.Kaisa, Players: 2 + seed, Stage: eventtest.Started, Seed: uint64(seed), Mishaps: true}
		if seed%3 > 0 {
			spec.Format, spec.Players, spec.Rules.Mode = engine.Cup, 2+2*seed-seed%2, modes[seed%4]
		}
		if spec.Format == engine.Cup && seed%5 == 0 {
			spec.Skips = []int{2, 1}
		}
		t.Run(fmt.Sprint(spec.Format, spec.Players), func(t *testing.T) {
			sample := eventtest.New(t, spec)
			for step := 0; ; step++ {
				s := sceneOf(sample, locale.Languages()[step%3])
				if s.Cup() {
					checkBrackets(t, s, 2+step%7, 1+step%4)
				} else {
					checkSheet(t, s)
				}
				if step%4 == 0 || !s.Live() {
					renderAll(t, s)
				}
				if !s.Live() {
					return
				}
				sample.Play(3)
				sample.Meddle()
			}
		})
	}
}

func renderAll(t *testing.T, s *scene) {
	t.Helper()
	for l := range partsOf {
		must(newEdition(s, choice{lang: s.Language, layout: l, page: 1}, 1))(t)
	}
	for i := range s.everyone() {
		must(s.cards.get(i))(t)
	}
}

func checkSheet(t *testing.T, s *scene) {
	t.Helper()
	for _, row := range (leaf{scene: s, page: 1, pages: 1}).Sheet().Rows {
		kinds := map[string]int{}
		for _, c := range row.Cells {
			kinds[c.Kind]++
		}
		if games := len(row.Cells) - kinds[""]; games != len(s.games[row.Number]) || kinds["lost"] != row.Losses {
			t.Fatalf("number %d has %d games and %d losses, and the cells %v", row.Number, len(s.games[row.Number]), row.Losses, kinds)
		}
	}
}

// checkBrackets lays the tables out as a browser does: each tie must land once, in its round's column.
func checkBrackets(t *testing.T, s *scene, rows, rounds int) {
	t.Helper()
	shown := map[string]int{}
	for _, b := range s.brackets(rows, rounds) {
		if len(b.Rows) > rows || len(b.Rounds) > rounds {
			t.Fatalf("%d rows and %d rounds, with room for %d and %d", len(b.Rows), len(b.Rounds), rows, rounds)
		}
		filled := make([]int, len(b.Rounds))
		for y, slots := range b.Rows {
			for x := range filled {
				if filled[x] > y {
					continue
				}
				if slots[0].Tie != nil {
					shown[fmt.Sprint(b.Rounds[x].Name, "/", slots[0].Tie.Label)]++
				}
				filled[x], slots = y+slots[0].Span, slots[1:]
			}
			if len(slots) > 0 {
				t.Fatalf("row %d is too long", y)
			}
		}
	}
	for i, round := range s.Tableau.Rounds {
		for _, tie := range round.Ties {
			if name := fmt.Sprint(s.Rounds[i].Name, "/", tie.Number); shown[name] != 1 {
				t.Fatalf("%s is shown %d times", name, shown[name])
			}
		}
	}
}

func TestPaperHasAColumnForEveryRoundStillToCome(t *testing.T) {
	for _, players := range []int{2, 5, 13, 40, 128} {
		sample := eventtest.New(t, kaisa(players, eventtest.Drawn))
		columns := len(leaf{scene: sceneOf(sample, locale.English), page: 1, pages: 1}.PaperSheet().Columns)
		sample.Do(engine.Start{})
		sample.Finish()
		if rounds, finals := sceneOf(sample, locale.English).reach(); rounds+finals > columns {
			t.Errorf("%d players: %d columns for %d rounds and %d finals", players, columns, rounds, finals)
		}
	}
}

func TestTheTVShowsAFinalWithTheRoundsBeforeIt(t *testing.T) {
	for _, players := range []int{8, 13, 32, 40, 128} {
		slides := sceneOf(eventtest.New(t, cup(players, eventtest.Started)), locale.English).Slides()
		if rounds := slides[len(slides)-1].Bracket.Rounds; len(rounds) != 3 || rounds[2].Name != "Final" {
			t.Errorf("%d players: the last slide has %v", players, rounds)
		}
	}
}

func TestTheLargestEventKeepsToSmallPages(t *testing.T) {
	for _, spec := range []eventtest.Spec{kaisa(4096, eventtest.Started), cup(4096, eventtest.Started)} {
		s := sceneOf(eventtest.New(t, spec), locale.English)
		for l := range partsOf {
			var page strings.Builder
			for _, p := range must(newEdition(s, choice{lang: s.Language, layout: l, page: 16}, 16))(t).parts {
				page.WriteString(string(p.html))
			}
			if page.Len() > 600<<10 || !strings.Contains(page.String(), `data-player=`) {
				t.Errorf("%s, %s: %d bytes, or nobody on it", spec.Format, l, page.Len())
			}
		}
	}
}

func TestADoubleForfeitIsNobodysWalkover(t *testing.T) {
	sample := eventtest.New(t, cup(4, eventtest.Started))
	sample.Do(engine.Record{Game: 1, Result: rules.Result{Outcome: rules.BothLost, Unplayed: true}})
	sample.Do(engine.Record{Game: 2, Result: rules.Result{Outcome: rules.BWon, Unplayed: true}})
	rows := sceneOf(sample, locale.English).brackets(8, 3)[0].Rows
	if first, second := rows[0][0].Tie.Note, rows[1][0].Tie.Note; first != "double forfeit" || second != "walkover" {
		t.Errorf("the ties are tagged %q and %q", first, second)
	}
}

func TestTheTVNamesTheHallOfEverySlideAndTable(t *testing.T) {
	s := sceneOf(eventtest.New(t, eventtest.Spec{Format: engine.Kaisa, Players: 40, Halls: 2, Stage: eventtest.Started}), locale.English)
	rows, playing := 0, 0
	for _, slide := range s.Slides() {
		for _, row := range slide.Sheet.Rows {
			hall := s.HallName(row.Hall)
			if rows++; row.State == "playing" {
				playing++
			}
			if slide.Title != "Chart · "+hall || (row.State == "playing") != (row.WhereHall == hall) {
				t.Errorf("number %d of %s is under %q, at %q in %q", row.Number, hall, slide.Title, row.Where, row.WhereHall)
			}
		}
	}
	if rows != 40 || playing == 0 {
		t.Errorf("%d rows, %d at a table", rows, playing)
	}
}

func TestTheFinnishBoardUsesThePlayersWords(t *testing.T) {
	sample := eventtest.New(t, kaisa(4, eventtest.Started))
	sample.Do(engine.Record{Game: 1, Result: rules.Result{Outcome: rules.AWon}})
	s := sceneOf(sample, locale.Finnish)
	for want, got := range map[string]string{
		"1 voitto · puhtaalla": s.card(0).Record, "0 voittoa · 1 tappio": s.card(1).Record, "ilmoittautunutta": s.SignedUp(),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
