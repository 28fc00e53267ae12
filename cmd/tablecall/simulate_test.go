package main

import (
	"encoding/json"
	"strings"
	"testing"
)

func simulateOutput(args string) (string, error) {
	var out strings.Builder
	root := rootCommand()
	root.SetOut(&out)
	root.SetArgs(strings.Fields("simulate " + args))
	err := root.Execute()
	return out.String(), err
}

func TestSimulateJSON(t *testing.T) {
	out, err := simulateOutput("--format cup --players 8 --tables 4 --runs 50 --seed 3 --json")
	if err != nil {
		t.Fatal(err)
	}
	var got map[string]float64
	if err := json.Unmarshal([]byte(out), &got); err != nil {
		t.Fatal(err)
	}
	// Three rounds, each as long as its slowest game.
	share, given := got["rematch_share"]
	if got["games"] != 7 || got["minutes"] < 135 || got["minutes"] > 180 || !given || share != 0 || got["slowest_decision_ms"] <= 0 {
		t.Errorf("got %s", out)
	}
}

func TestSimulateText(t *testing.T) {
	out, err := simulateOutput("--players 2 --tables 1 --runs 5 --lookahead round")
	for _, want := range []string{"kaisa, look-ahead round", "5, from seed 1", "in 0.0% of events"} {
		if err != nil || !strings.Contains(out, want) {
			t.Errorf("got %v and\n%s\nwant %q", err, out, want)
		}
	}
}

func TestSimulateRefusesBadFlags(t *testing.T) {
	for args, want := range map[string]string{
		"--tables 4":                             "--players 40 --tables 4",
		"--players 8 --tables 4 --format swiss":  `not "swiss"`,
		"--players 8 --tables 4 --runs 0":        "runs must be from 1",
		"--players 8 --tables 4 --seed -1":       "--seed",
		"--players 8 --tables 4 --lookahead far": "[round safe fewest]",
	} {
		if out, err := simulateOutput(args); err == nil || !strings.Contains(err.Error(), want) || out != "" {
			t.Errorf("%s: got %v and %q, want %q", args, err, out, want)
		}
	}
}
