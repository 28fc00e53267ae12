package export

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/eventtest"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

func mustExport(t *testing.T, e *view.Event, kind Kind, lang locale.Language) []File {
	t.Helper()
	files, err := Files(e, kind, lang)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// mustRead reads a file as a Finnish or German Excel expects it.
func mustRead(t *testing.T, f File) [][]string {
	t.Helper()
	data, marked := bytes.CutPrefix(f.Data, []byte{0xef, 0xbb, 0xbf})
	if !marked || bytes.Count(data, []byte("\n")) != bytes.Count(data, []byte("\r\n")) {
		t.Fatalf("%s lacks a byte order mark or CRLF: %q", f.Name, f.Data)
	}
	r := csv.NewReader(bytes.NewReader(data))
	r.Comma = ';'
	rows, err := r.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// smallCup has a bye, a replay, a walkover, a double forfeit and an empty slot.
func smallCup(t *testing.T) *view.Event {
	s := eventtest.New(t, eventtest.Spec{Format: engine.Cup, Players: 7, Tables: 4, Rules: rules.Options{Mode: rules.DrawHand}})
	s.Do(engine.Draw{Pairs: [][2]engine.PersonID{{1, 2}, {3, 4}, {6, 7}}})
	s.Do(engine.Start{})
	s.Do(engine.Record{Game: 1, Result: rules.Result{Outcome: rules.Drawn}})
	s.Do(engine.Record{Game: 2, Result: rules.Result{Outcome: rules.BWon, Unplayed: true}})
	s.Do(engine.Record{Game: 3, Result: rules.Result{Outcome: rules.BothLost, Unplayed: true}})
	s.Do(engine.Record{Game: 4, Result: rules.Result{Outcome: rules.BWon}})
	s.Do(engine.EnterRound{Pairs: [][2]engine.PersonID{{4, 5}}})
	s.Do(engine.Record{Game: 5, Result: rules.Result{Outcome: rules.AWon}})
	s.Do(engine.EnterRound{Pairs: [][2]engine.PersonID{{1, 4}}})
	return s.View(locale.English)
}

func TestACupsListHasColoursAndMarksForfeits(t *testing.T) {
	e := smallCup(t)
	got := string(mustExport(t, e, Text, locale.English)[0].Data)
	const want = `Vereinspokal 2027
Knock-out cup · 7 entrants · 3 Apr 2027 · In play

Standings so far
1. Aino Mäkinen, Kallion Kaisa (still in)
1. Юрий Жуков, Пирамида (still in)
3. Maximiliane von Hohenberg-Sääksjärvi, Porin Pallo (bye)
4. Jürgen Müller, SK Zürich
4. Väinö Virtanen, Töölön Biljardi
4. Lea Weiß, SV Königsspringer
4. Eero Koskela

The player named first has White. + and − mark a game that was not played.

Quarter-final
Aino Mäkinen – Jürgen Müller  ½–½ (draw)
Jürgen Müller – Aino Mäkinen  0–1 (replay)
Väinö Virtanen – Юрий Жуков  −/+ (walkover)
Lea Weiß – Eero Koskela  −/− (double forfeit)

Semi-final
Юрий Жуков – Maximiliane von Hohenberg-Sääksjärvi  1–0
Aino Mäkinen – no opponent  +/− (walkover)

Final
Aino Mäkinen – Юрий Жуков (no result)
`
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
	rows := mustRead(t, mustExport(t, e, CSV, locale.German)[0])
	for i, want := range map[int]string{
		0: "Partie;Runde;Name der Runde;Nr. A;Weiß;Nr. B;Schwarz;Punkte A;Punkte B;Sieger;Bemerkung;Spielort;Tisch;Aufgerufen;Beendet",
		3: "2;1;Viertelfinale;3;Väinö Virtanen;4;Юрий Жуков;;;Юрий Жуков;kampflos;;2;2027-04-03 10:00;2027-04-03 10:00",
	} {
		if got := strings.Join(rows[i], ";"); got != want {
			t.Errorf("row %d is %q, want %q", i, got, want)
		}
	}
}

func TestAWinnerWithFewerPointsIsNamed(t *testing.T) {
	s := eventtest.New(t, eventtest.Spec{Format: engine.Kaisa, Players: 4, Stage: eventtest.Started})
	s.Do(engine.Record{Game: 1, Result: rules.Result{Outcome: rules.BWon, Score: &rules.Score{A: 12, B: 3}}})
	e := s.View(locale.English)
	winner := e.Player(2).Name
	if got := string(mustExport(t, e, Text, locale.English)[0].Data); !strings.Contains(got, "12–3 ("+winner+" won)") {
		t.Error(got)
	}
	if row := mustRead(t, mustExport(t, e, CSV, locale.English)[0])[1]; !slices.Equal(row[7:10], []string{"12", "3", winner}) {
		t.Errorf("points and winner: %q", row)
	}
}

func TestUsersTextStaysTextInASpreadsheet(t *testing.T) {
	for name, want := range map[string]string{
		"=1+1": "'=1+1", "+358": "'+358", "-Pete-": "'-Pete-", "@SUM(A1)": "'@SUM(A1)", "\t =1": "'=1", "＝1": "'＝1",
		"x,=1+1": "x,'=1+1", "1-2": "'1-2", "3.4.": "'3.4.", "007": "'007", "1E5": "'1E5", "12:30": "'12:30",
		"a;b \"c\"": "a;b \"c\"", "two\r\nlines": "two lines", "8": "8", "8 Ball": "8 Ball", "Berg, Anna-Liisa": "Berg, Anna-Liisa",
	} {
		s := eventtest.New(t, eventtest.Spec{Format: engine.Kaisa, Players: 2})
		s.Do(engine.SetHall{Hall: engine.Hall{Name: name}})
		s.Do(engine.RenameTable{Table: 1, Name: name + " "})
		s.Do(engine.Start{})
		s.Finish()
		e := view.Of(s.State, func(engine.PersonID) (string, string) { return name, name }, locale.English, nil, s.Now)
		files := mustExport(t, e, CSV, locale.English)
		ranking, err := Ranking(view.Ranking{Rows: []view.RankingRow{{Name: name, Club: name}}}, CSV, locale.English)
		if err != nil {
			t.Fatal(err)
		}
		game, placing, ranked := mustRead(t, files[0])[1], mustRead(t, files[1])[1], mustRead(t, ranking)[1]
		for i, got := range []string{game[4], game[6], game[9], game[11], game[12], placing[1], placing[2], ranked[1], ranked[2]} {
			if got != want {
				t.Errorf("%q became %q in cell %d, want %q", name, got, i, want)
			}
		}
	}
}

func TestEveryStageExportsInEveryLanguage(t *testing.T) {
	for _, format := range engine.Formats() {
		for stage := eventtest.SignUp; stage <= eventtest.Finished; stage++ {
			for _, lang := range locale.Languages() {
				e := eventtest.New(t, eventtest.Spec{Format: format, Players: 13, Stage: stage, Mishaps: true}).View(lang)
				sheets := mustExport(t, e, CSV, lang)
				if games, placings := len(mustRead(t, sheets[0]))-1, len(mustRead(t, sheets[1]))-1; games != len(e.Games) || placings != 13 {
					t.Errorf("%s %d %s: %d of %d games, %d placings", format, stage, lang, games, len(e.Games), placings)
				}
				var back view.Event
				if err := json.Unmarshal(mustExport(t, e, JSON, lang)[0].Data, &back); err != nil || len(back.Games) != len(e.Games) {
					t.Errorf("%s %d %s: JSON has %d of %d games: %v", format, stage, lang, len(back.Games), len(e.Games), err)
				}
				if text := mustExport(t, e, Text, lang)[0]; !bytes.Contains(text.Data, []byte(eventtest.LongName)) {
					t.Errorf("%s %d %s: %s", format, stage, lang, text.Data)
				}
			}
		}
	}
}

func TestARankingInEveryKind(t *testing.T) {
	r := view.Ranking{Season: "2026/27", Events: 3, Rows: []view.RankingRow{
		{Place: 1, Name: "Aino", Club: "KK", Points: 21, Events: 3, Wins: 9, Losses: 1},
	}}
	for kind, want := range map[Kind][2]string{
		CSV:  {"ranking-2026-27.csv", "Sija;Nimi;Seura;Pisteet;Kilpailut;Voitot;Tappiot\r\n1;Aino;KK;21;3;9;1\r\n"},
		JSON: {"ranking-2026-27.json", `"points": 21`},
		Text: {"ranking-2026-27.txt", "1. Aino, KK: 21 pistettä, 3 kilpailua, 9 voittoa, 1 tappio\n"},
	} {
		f, err := Ranking(r, kind, locale.Finnish)
		if err != nil || f.Name != want[0] || !strings.Contains(string(f.Data), want[1]) {
			t.Errorf("%s: %s has %q, error %v", kind, f.Name, f.Data, err)
		}
	}
}

func TestFileNamesArePlain(t *testing.T) {
	for title, want := range map[string]string{
		"Kevätkaisa 2027": "kevatkaisa-2027", "../\"Großer\" Pokal": "grosser-pokal", "Кубок": "event",
		strings.Repeat("ab ", 50): strings.Repeat("ab-", 19) + "ab",
	} {
		if got := fileName(title, "event"); got != want {
			t.Errorf("%q gives %q, want %q", title, got, want)
		}
	}
}

func TestAnUnknownKindIsRefused(t *testing.T) {
	if _, err := Files(smallCup(t), "xlsx", locale.English); err == nil {
		t.Error("an event was exported")
	}
	if _, err := Ranking(view.Ranking{}, "", locale.English); err == nil {
		t.Error("a ranking was exported")
	}
}
