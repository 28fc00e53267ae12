package main

import (
	"strings"
	"testing"
)

func runPlanCup(args string) (string, error) {
	var out strings.Builder
	cmd := rootCommand()
	cmd.SetArgs(strings.Fields("plan cup " + args))
	cmd.SetOut(&out)
	err := cmd.Execute()
	return out.String(), err
}

func TestPlanCup(t *testing.T) {
	for args, want := range map[string]string{
		"--players 13 --json":                       `{"entrants":13,"slots":16,"byes":3,"fictitious":0,"skips":[],"raised":0,"ties":[5,4,2,1]}`,
		"--players 8 --prequalified 1,1,1,1 --json": `{"entrants":8,"slots":16,"byes":2,"fictitious":6,"skips":[2,1,1,1],"raised":1,"ties":[1,3,2,1]}`,
		"--players 31 --prequalified 1,1,1,1,1,1": `The byes would have left round 1 empty, so 6 pre-qualified entrants skip more than planned and round 1 is a preliminary round.
6 pre-qualified entrants skip 2 rounds, which adds 18 fictitious entrants.
31 entrants + 18 fictitious entrants + 15 byes = 64 slots.
The 6 rounds have 5, 10, 8, 4, 2 and 1 ties, 30 in all.`,
	} {
		if got, err := runPlanCup(args); err != nil || got != want+"\n" {
			t.Errorf("%s: got %q (%v), want %q", args, got, err, want)
		}
	}
}

func TestPlanCupRefusals(t *testing.T) {
	for args, want := range map[string]string{
		"":                               "--players must be from 2 to 4096",
		"--players 5000":                 "--players must be from 2 to 4096",
		"--players 3 --prequalified 1,1": "at least two who are not pre-qualified",
		"--players 9 --prequalified 1,0": "skips at least 1 round",
		"--players 9 --prequalified two": `invalid argument "two"`,
		"--players 5 --prequalified 99":  "to at most 2",
	} {
		if out, err := runPlanCup(args); err == nil || !strings.Contains(err.Error(), want) || out != "" {
			t.Errorf("%s: printed %q and failed with %v, want %q", args, out, err, want)
		}
	}
}
