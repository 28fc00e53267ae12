package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tablecall/engine/rules"
)

func runNext(input string, args ...string) (string, error) {
	var out bytes.Buffer
	cmd := rootCommand()
	cmd.SetArgs(append([]string{"next"}, args...))
	cmd.SetIn(strings.NewReader(input))
	cmd.SetOut(&out)
	err := cmd.Execute()
	return out.String(), err
}

const (
	twoRoundsOfFour = `{"a":1,"b":2,"winner":1},{"a":3,"b":4,"winner":4},{"a":1,"b":3,"winner":1},{"a":2,"b":4,"winner":4}`
	finalOfFour     = `{"games":[{"round":3,"a":1,"b":4},{"round":4,"a":1,"b":4}]}` + "\n"
)

func TestNextReadsLinesAsProgramsWriteThem(t *testing.T) {
	position := `{"players":4,"games":[` + twoRoundsOfFour + `]}`
	long := `{"note":"` + strings.Repeat("x", 200_000) + `",` + position[1:]
	input := "\uFEFF" + position + "\r\n\r\n  \n" + long + "\n" + position
	file := filepath.Join(t.TempDir(), "positions.jsonl")
	if err := os.WriteFile(file, []byte(input), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{nil, {"-"}, {file}} {
		if got, err := runNext(input, args...); err != nil || got != strings.Repeat(finalOfFour, 3) {
			t.Errorf("with arguments %q: %q, %v", args, got, err)
		}
	}
	if _, err := runNext("", file+".missing"); !os.IsNotExist(err) {
		t.Errorf("a missing file gives %v", err)
	}
}

func TestNextAnswers(t *testing.T) {
	for position, want := range map[string]string{
		`{"players":2}`: `[{"round":1,"a":1,"b":2},{"round":2,"a":1,"b":2}]`,
		`{"players":2,"games":[{"a":2,"b":1,"winner":2},{"a":1,"b":2,"winner":2}]}`: `[]`,
		`{"players":4,"games":[{"a":3,"b":4,"winner":null},{"a":1,"b":2}]}`:         `[{"round":2,"a":1,"b":3},{"round":2,"a":2,"b":4}]`,
		`{"players":4,"sudden_death_from":3,"games":[` + twoRoundsOfFour + `]}`:     `[{"round":3,"a":1,"b":4}]`,
	} {
		if got, err := runNext(position); err != nil || got != `{"games":`+want+"}\n" {
			t.Errorf("%s gives %q, %v", position, got, err)
		}
	}
}

func TestNextNamesTheFaultAndGoesOn(t *testing.T) {
	ofFour := func(games string) string { return `{"players":4,"games":[` + games + `]}` }
	for _, c := range [][2]string{
		{`players: 4`, "not JSON"},
		{`{"players":4} {}`, "not JSON"},
		{`[4]`, "a JSON object"},
		{`{}`, `"players" is missing`},
		{`{"players":"4"}`, `"players" cannot hold a JSON string`},
		{`{"players":1}`, "from 2 to 4096"},
		{`{"players":4097}`, "from 2 to 4096"},
		{`{"players":4,"lookahead":"far"}`, "round, safe or fewest"},
		{`{"players":4,"sudden_death_from":2}`, "a round from 3"},
		{strings.Repeat(" ", longestChartLine) + "{}", "longer than 8 MB"},
		{ofFour(`{"a":1,"b":5}`), "players from 1 to 4"},
		{ofFour(`{"a":1,"b":1}`), "against themselves"},
		{ofFour(`{"a":1,"b":2,"winner":3}`), "the winner, 3,"},
		{ofFour(`{"a":1,"b":3}`), "game 1 (1-3): the rules pair 1 with 2"},
		{ofFour(`{"a":1,"b":2},{"a":1,"b":2}`), "game 2 (1-2): the rules pair 1 with 3"},
		{ofFour(`{"a":1,"b":2},{"a":3,"b":4},{"a":1,"b":3},{"a":2,"b":4},{"a":1,"b":4}`), "earlier games are undecided"},
		{ofFour(twoRoundsOfFour + `,{"a":1,"b":2}`), "player 2 is already out"},
		{ofFour(twoRoundsOfFour + strings.Repeat(`,{"a":1,"b":4,"winner":1}`, 3)), "game 7 (1-4): the event is already over"},
	} {
		got, err := runNext(c[0] + "\n" + ofFour(twoRoundsOfFour))
		first, second, _ := strings.Cut(got, "\n")
		var answer map[string]string
		if json.Unmarshal([]byte(first), &answer) != nil || len(answer) != 1 || !strings.Contains(answer["error"], c[1]) {
			t.Errorf("%.80s gives %s, want an error with %s", c[0], first, c[1])
		}
		if second != finalOfFour || err == nil {
			t.Errorf("after %.80s come %q and the error %v", c[0], second, err)
		}
	}
}

func kaisaReferenceLines(t *testing.T, name string) [][]byte {
	t.Helper()
	folder := os.Getenv("TABLECALL_REFERENCE_DATA")
	if folder == "" {
		t.Skip("set TABLECALL_REFERENCE_DATA to the folder that holds " + name)
	}
	data, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return bytes.Split(bytes.TrimSpace(data), []byte("\n"))
}

func lacksPairing(games []chartPairing) func(chartPairing) bool {
	return func(g chartPairing) bool {
		return !slices.Contains(games, g) && !slices.Contains(games, chartPairing{g.Round, g.B, g.A})
	}
}

func TestNextAnswersTheReferencePositions(t *testing.T) {
	t.Parallel()
	for i, line := range kaisaReferenceLines(t, "kaisa-positions.jsonl") {
		var reference struct {
			Want, Then []chartPairing
			Exact      bool
		}
		if err := json.Unmarshal(line, &reference); err != nil {
			t.Fatal(err)
		}
		allowed := reference.Want
		if !reference.Exact {
			allowed = slices.Concat(allowed, reference.Then)
		}
		got, err := answerChart(line)
		if err != nil || slices.ContainsFunc(reference.Want, lacksPairing(got)) || slices.ContainsFunc(got, lacksPairing(allowed)) {
			t.Errorf("line %d gives %v, %v; want %v", i+1, got, err, reference.Want)
		}
	}
}

func TestNextReproducesPlayedCharts(t *testing.T) {
	games := 0
	for i, line := range kaisaReferenceLines(t, "kaisa-played-charts.jsonl") {
		chart := chartPosition{Lookahead: rules.LookaheadRound}
		if err := json.Unmarshal(line, &chart); err != nil {
			t.Fatal(err)
		}
		if more, err := newChartAudit(&chart).run(); err != nil || len(more) > 0 {
			t.Errorf("chart %d: more games %v, error %v", i+1, more, err)
		}
		games += len(chart.Games)

		// One played pairing could have forced a rematch.
		chart.Lookahead = rules.LookaheadSafe
		_, err := newChartAudit(&chart).run()
		if departs := *chart.Players == 42; departs != (err != nil) || departs && err.Error() != "game 79 (5-29): the rules pair 5 with 31 here" {
			t.Errorf("chart %d, playing safe: error %v", i+1, err)
		}
	}
	if games != 605 {
		t.Errorf("%d games, want 605", games)
	}
}
