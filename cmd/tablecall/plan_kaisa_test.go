package main

import (
	"encoding/json"
	"strings"
	"testing"
)

func planKaisaOutput(args string) (string, error) {
	var out strings.Builder
	root := rootCommand()
	root.SetOut(&out)
	root.SetArgs(strings.Fields("plan kaisa " + args))
	err := root.Execute()
	return out.String(), err
}

func TestPlanKaisaJSON(t *testing.T) {
	out, err := planKaisaOutput("--players 40 --tables 4 --start 10:00 --next-start 9.30 --json")
	if err != nil {
		t.Fatal(err)
	}
	type game struct {
		Number, Round int
		Ready         string
	}
	var doc struct {
		Games []game
		Days  []struct{ Start, End string }
	}
	if err := json.Unmarshal([]byte(out), &doc); err != nil {
		t.Fatal(err)
	}
	for _, want := range []game{{4, 1, "10:00"}, {5, 1, "10:15"}, {21, 2, "14:15"}, {41, 3, "19:15"}, {55, 3, "22:45"}, {56, 4, "09:30"}} {
		if got := doc.Games[want.Number-1]; got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	if len(doc.Days) != 2 || doc.Days[0].End != "23:30" || doc.Days[1].Start != "09:30" {
		t.Errorf("days: %v", doc.Days)
	}
}

func TestPlanKaisaText(t *testing.T) {
	out, err := planKaisaOutput("--players 4 --tables 1 --start 22:00 --game-minutes 30")
	want := `22:00 to about 02:30

Round  Game  Ready by  Players
    1     1     22:00  1–2
          2     22:40  3–4
    2     3     23:20  1–3
          4     00:00  2–4
    3     5     00:40
`
	if err != nil || !strings.HasPrefix(out, "Kaisa: 4 players on 1 table, about 7 games\n") || !strings.Contains(out, want) {
		t.Errorf("got %v and\n%s", err, out)
	}
}

func TestPlanKaisaRefusesBadFlags(t *testing.T) {
	for args, want := range map[string]string{
		"--players 40":                              "--players 40 --tables 4",
		"--players 1 --tables 4":                    "players must be from 2 to 4096, not 1",
		"--players 40 --tables 0":                   "tables must be from 1 to 512, not 0",
		"--players 40 --tables 4 --start 25:00":     `--start must be a time of day such as 10:00 or 18.30, not "25:00"`,
		"--players 40 --tables 4 --next-start noon": "--next-start must be a time of day",
		"--players 40 --tables 4 --day-hours 25":    "--day-hours must be from 0 to 24",
	} {
		if out, err := planKaisaOutput(args); err == nil || !strings.Contains(err.Error(), want) || out != "" {
			t.Errorf("%s: got %v and %q, want %q", args, err, out, want)
		}
	}
}
