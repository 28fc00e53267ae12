package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"slices"
	"sync"
	"testing"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/eventtest"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

func sample(tb testing.TB, format engine.FormatName, players int, stage eventtest.Stage) *view.Event {
	return eventtest.New(tb, eventtest.Spec{Format: format, Players: players, Stage: stage, Mishaps: true}).View(locale.English)
}

func mustJob(t *testing.T, e *view.Event, o Options) *job {
	t.Helper()
	j, err := newJob(e, o)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func mustRender(tb testing.TB, e *view.Event, o Options) (pictures []Picture, omitted int) {
	tb.Helper()
	pictures, omitted, err := Render(e, o)
	if err != nil {
		tb.Fatal(err)
	}
	return pictures, omitted
}

func hasInk(t *testing.T, p Picture, colour ink) bool {
	t.Helper()
	decoded, err := png.Decode(bytes.NewReader(p.PNG))
	paletted, ok := decoded.(*image.Paletted)
	if err != nil || !ok {
		t.Fatalf("%s decodes to %T: %v", p.Name, decoded, err)
	}
	// A single pixel may be an edge that only looks like the ink.
	return bytes.Contains(paletted.Pix, bytes.Repeat([]byte{uint8(colour)}, 20))
}

func namesOf(pictures []Picture) (names []string) {
	for _, p := range pictures {
		names = append(names, p.Name)
	}
	return names
}

func TestOnlyAPlayerOfTheEventIsHighlighted(t *testing.T) {
	for _, format := range engine.Formats() {
		e := sample(t, format, 5, eventtest.Midway)
		for n, want := range map[rules.Number]bool{rules.Nobody: false, 4: true, 6: false} {
			pictures, _ := mustRender(t, e, Options{Highlight: n})
			if got := hasInk(t, pictures[0], ownInk); got != want || pictures[0].Name != "chart.png" {
				t.Errorf("%s, number %d: %s highlighted is %t", format, n, pictures[0].Name, got)
			}
		}
	}
}

func TestTheHighlightedPlayerComesFirstWhenPartsAreLeftOut(t *testing.T) {
	for format, want := range map[engine.FormatName]struct {
		names   []string
		omitted int
	}{
		engine.Kaisa: {[]string{"chart-6.png", "chart-1.png"}, 4},
		engine.Cup:   {[]string{"chart-4.png", "chart-5.png"}, 3},
	} {
		pictures, omitted := mustRender(t, sample(t, format, 256, eventtest.Drawn), Options{Highlight: 256, MaxPictures: 2})
		if !slices.Equal(namesOf(pictures), want.names) || omitted != want.omitted || !hasInk(t, pictures[0], ownInk) {
			t.Errorf("%s: %v and %d omitted, want %v", format, namesOf(pictures), omitted, want)
		}
	}
}

func TestPicturesGrowBeforeAnyoneIsLeftOut(t *testing.T) {
	for format, players := range map[engine.FormatName]int{engine.Kaisa: 960, engine.Cup: 1024} {
		if parts := mustJob(t, sample(t, format, players, eventtest.Drawn), Options{MaxPictures: 99}).parts(); len(parts) > MaxPictures {
			t.Errorf("%s with %d players takes %d pictures", format, players, len(parts))
		}
	}
}

func TestByesDoNotFillThePicturesOfALargeCup(t *testing.T) {
	for _, spec := range []eventtest.Spec{{Players: 70}, {Players: 128, Skips: []int{2, 1}}, {Players: 150}} {
		spec.Format, spec.Stage = engine.Cup, eventtest.Drawn
		j := mustJob(t, eventtest.New(t, spec).View(locale.English), Options{MaxPictures: 4})
		parts := j.parts()
		for i, p := range parts {
			if len(parts) > 4 || p.height > (usualCards+1)*cardPitch {
				t.Errorf("%d players: picture %d of %d is %d high", spec.Players, i+1, len(parts), p.height)
			}
		}
		if !slices.ContainsFunc(parts[1].legend, func(e legendEntry) bool { return e.text == "bye" }) {
			t.Errorf("%d players: the byes are not marked", spec.Players)
		}
		if err := checkCards(j, usualCards); err != nil {
			t.Errorf("%d players: %v", spec.Players, err)
		}
	}
}

func TestPartsComeInOrderAndWithinTheBudget(t *testing.T) {
	e, o := sample(t, engine.Kaisa, 50, eventtest.Drawn), Options{Highlight: 50}
	all, _ := mustRender(t, e, o)
	if !slices.Equal(namesOf(all), []string{"chart-1.png", "chart-2.png"}) {
		t.Fatal(namesOf(all))
	}
	pictures, omitted, err := mustJob(t, e, o).render(len(all[0].PNG) + len(all[1].PNG) - 1)
	if err != nil || omitted != 1 || !slices.Equal(namesOf(pictures), []string{"chart-2.png"}) {
		t.Errorf("%v and %d omitted, error %v", namesOf(pictures), omitted, err)
	}
}

func TestConcurrentChartsAreAlike(t *testing.T) {
	e := sample(t, engine.Cup, 5, eventtest.Finished)
	want, _ := mustRender(t, e, Options{})
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if got, _, err := Render(e, Options{}); err != nil || !bytes.Equal(got[0].PNG, want[0].PNG) {
				t.Errorf("the picture differs, error %v", err)
			}
		})
	}
	group.Wait()
}

func TestACarrysOpenerStandsInTheRoundThatItMakesUp(t *testing.T) {
	s := mustJob(t, sample(t, engine.Kaisa, 11, eventtest.Drawn), Options{}).newSheet()
	for n, want := range map[rules.Number][]string{1: {"2", "11"}, 11: {"1" + markCarried, "10"}} {
		var got []string
		for _, g := range s.rows[n-1].rounds {
			k := s.cellOf(g, &s.Entrants[n-1])
			got = append(got, k.opponent+k.mark)
		}
		if !slices.Equal(got, want) {
			t.Errorf("row %d has %q, want %q", n, got, want)
		}
	}
}

func TestACellShowsTheScoreFromItsPlayersSide(t *testing.T) {
	event := eventtest.New(t, eventtest.Spec{Format: engine.Kaisa, Players: 4, Stage: eventtest.Started})
	event.Do(engine.Record{Game: 1, Result: rules.Result{Outcome: rules.BWon, Score: &rules.Score{A: 55, B: 40}}})
	s := mustJob(t, event.View(locale.English), Options{Language: locale.Finnish}).newSheet()
	for i, want := range []cell{
		{kind: cellLost, letter: "T", opponent: "2", below: "55–40"},
		{kind: cellWon, letter: "V", opponent: "1", below: "40–55"},
		{kind: cellPlaying, letter: "▸", opponent: "4", below: "Pöytä 2"},
	} {
		if got := s.cellOf(s.rows[i].rounds[0], &s.Entrants[i]); got != want {
			t.Errorf("row %d: %+v, want %+v", i+1, got, want)
		}
	}
}

func TestARowAgreesWithItsRecordWhateverStaffDo(t *testing.T) {
	for seed := range 30 {
		event := eventtest.New(t, eventtest.Spec{
			Format: engine.Kaisa, Players: 8 + seed, Halls: seed % 3, Seed: uint64(seed), Stage: eventtest.Started,
		})
		for range 2 * seed {
			event.Meddle()
			event.Play(1)
		}
		s := mustJob(t, event.View(locale.English), Options{}).newSheet()
		for i, p := range s.Entrants {
			var cells [cellKinds]int
			for _, g := range slices.Concat(s.rows[i].rounds, s.rows[i].finals) {
				cells[s.cellOf(g, &p).kind]++
			}
			if cells[cellWon] != p.Wins || cells[cellLost] != p.Losses {
				t.Errorf("seed %d: cells %v for %+v", seed, cells, p)
			}
		}
	}
}

func TestEveryTieAndEntrantHasACardOfItsOwnWhateverStaffDo(t *testing.T) {
	for seed := range 45 {
		spec := eventtest.Spec{
			Format: engine.Cup, Players: 2 + seed + seed/2, Seed: uint64(seed), Stage: eventtest.Started, Mishaps: true,
			Rules: rules.Options{Mode: []rules.DrawMode{rules.DrawFixed, rules.DrawFresh, rules.DrawHand}[seed%3]},
		}
		if seed > 12 && seed%2 == 0 {
			spec.Skips = []int{3, 2, 1}
		}
		s := eventtest.New(t, spec)
		for range 8 {
			s.Play(1 + spec.Players/8)
			s.Meddle()
			if err := checkCards(mustJob(t, s.View(locale.English), Options{}), 4<<(seed%4)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
}

func checkCards(j *job, rows int) error {
	ties, players := map[*view.Tie]bool{}, map[rules.Number]bool{}
	for _, s := range split(grow(j.Event), len(j.Tableau.Rounds), rows) {
		b := &bracket{job: j, section: s, left: margin}
		width, height := b.layOut()
		for i, card := range b.cards {
			if s.rows > rows || !card.pixels().In(box{w: width, h: height}.pixels()) {
				return fmt.Errorf("card %v is outside its picture of %d rows", card.box, s.rows)
			}
			if slices.ContainsFunc(b.cards[:i], func(other placedCard) bool { return other.pixels().Overlaps(card.pixels()) }) {
				return fmt.Errorf("card %v covers another", card.box)
			}
			if ties[card.tie] = true; card.tie == nil {
				players[card.entrant.Number] = true
			} else {
				players[card.tie.Sides[0].Player], players[card.tie.Sides[1].Player] = true, true
			}
		}
	}
	for _, round := range j.Tableau.Rounds {
		for i := range round.Ties {
			if !ties[&round.Ties[i]] {
				return fmt.Errorf("round %d lacks tie %+v", round.Number, round.Ties[i])
			}
		}
	}
	for _, p := range j.Entrants {
		if !players[p.Number] && !p.Out {
			return fmt.Errorf("player %d is on no card", p.Number)
		}
	}
	return nil
}

func BenchmarkRender(b *testing.B) {
	sizes := []int{64}
	if os.Getenv("TABLECALL_LONG") != "" {
		sizes = append(sizes, 960, engine.MaxEntrants)
	}
	for _, players := range sizes {
		for _, format := range engine.Formats() {
			b.Run(fmt.Sprintf("%s-%d", format, players), func(b *testing.B) {
				e, size := sample(b, format, players, eventtest.Finished), 0
				b.ReportAllocs()
				for b.Loop() {
					pictures, _ := mustRender(b, e, Options{Highlight: 7})
					size = 0
					for _, p := range pictures {
						size += len(p.PNG)
					}
				}
				b.ReportMetric(float64(size)/1024, "PNG-KiB")
			})
		}
	}
}
