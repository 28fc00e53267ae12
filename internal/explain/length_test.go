package explain_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/explain"
	"tablecall/internal/locale"
)

// playKaisa returns the games of a whole event, with winners by lot.
func playKaisa(t *testing.T, players int, lot *rand.Rand) []engine.Game {
	t.Helper()
	var s engine.State
	advance := func(a engine.Action) {
		if _, err := s.Advance(a, time.Unix(1, 0)); err != nil {
			t.Fatal(err)
		}
	}
	advance(engine.Create{Settings: engine.DefaultSettings("Night", engine.Kaisa), Tables: 2})
	for p := range players {
		advance(engine.Enter{Person: engine.PersonID(p + 1)})
	}
	for advance(engine.Start{}); s.Live(); {
		advance(engine.Record{Game: s.OpenGames()[0].ID, Result: rules.Result{Outcome: []rules.Outcome{rules.AWon, rules.BWon}[lot.IntN(2)]}})
	}
	return s.Games()
}

func TestNoPairingTakesMoreThanTwoSentences(t *testing.T) {
	lot, involved := rand.New(rand.NewPCG(5, 8)), 0
	for run := range 200 {
		for _, g := range playKaisa(t, 5+run%16, lot) {
			if len(g.Reasons) <= 2 {
				continue
			}
			involved++
			for _, lang := range locale.Languages() {
				if text := explain.Pairing(lang, g.Pairing, func(rules.Number) string { return "X" }); strings.Count(text, ".") > 2 {
					t.Errorf("%s: %s", lang, text)
				}
			}
		}
	}
	if involved == 0 {
		t.Fatal("no pairing had more than two reasons")
	}
}
