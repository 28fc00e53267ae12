package simulate

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

func run(t testing.TB, c Config) Summary {
	t.Helper()
	s, err := Run(t.Context(), c)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestFortyPlayersOnFourTables(t *testing.T) {
	// The short run's limits allow for its chance.
	runs, safeShare, fewestShare, minutes := 40, 0.1, 0.075, 1030.0
	if os.Getenv("TABLECALL_LONG") != "" {
		runs, safeShare, fewestShare, minutes = 2000, 0.055, 0.03, 1020
	}
	c := Config{Format: engine.Kaisa, Players: 40, Tables: 4, Runs: runs, Seed: 1}
	safe := run(t, c)
	// The tables alone need 78 × 45 / 4 minutes.
	if safe.RematchShare > safeShare || safe.Minutes > minutes || safe.Minutes < 877 || safe.Games < 78 || safe.Games > 79 {
		t.Errorf("safe: %+v", safe)
	}
	if safe.MinutesP10 >= safe.Minutes || safe.MinutesP90 <= safe.Minutes || safe.SlowestDecision <= 0 {
		t.Errorf("safe: %+v", safe)
	}
	c.Lookahead = rules.LookaheadFewest
	if fewest := run(t, c); fewest.RematchShare > fewestShare {
		t.Errorf("fewest: %+v", fewest)
	}
}

func TestLookaheadSavesRematches(t *testing.T) {
	share := func(l rules.Lookahead) float64 {
		return run(t, Config{Format: engine.Kaisa, Players: 10, Tables: 2, Runs: 50, Seed: 1, Lookahead: l}).RematchShare
	}
	if round, fewest := share(rules.LookaheadRound), share(rules.LookaheadFewest); round <= fewest {
		t.Errorf("rematches in %v of events without look-ahead, and %v with", round, fewest)
	}
}

func TestACupOnOneTableLastsAsLongAsItsGames(t *testing.T) {
	s := run(t, Config{Format: engine.Cup, Players: 13, Tables: 1, Runs: 200, Seed: 1})
	// The standard error is 45 × 0.31 × √(12/200), or 3.4 minutes.
	if s.Games != 12 || s.RematchShare != 0 || math.Abs(s.Minutes-12*45) > 10 {
		t.Errorf("got %+v", s)
	}
}

func TestTheSeedDecidesAndTheCoresDoNot(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	on := func(cores int, seed uint64) Summary {
		runtime.GOMAXPROCS(cores)
		s := run(t, Config{Format: engine.Kaisa, Players: 11, Tables: 3, Runs: 8, Seed: seed})
		s.SlowestDecision = 0
		return s
	}
	if one, five := on(1, 9), on(5, 9); one != five {
		t.Errorf("one core gives %+v, five give %+v", one, five)
	}
	if on(2, 9) == on(2, 10) {
		t.Error("two seeds give the same events")
	}
}

func TestRematchesCountOnlyBeforeTheFinal(t *testing.T) {
	for _, c := range []struct {
		name    string
		games   [][2]rules.Number
		rematch bool
	}{
		{"a final of three games", [][2]rules.Number{{1, 2}, {1, 2}, {1, 2}}, false},
		{"finalists who had met", [][2]rules.Number{{1, 2}, {3, 1}, {2, 3}, {1, 2}}, false},
		{"two others meet twice", [][2]rules.Number{{1, 2}, {3, 1}, {2, 3}, {1, 3}, {1, 2}}, true},
		{"finalists meet twice before it", [][2]rules.Number{{1, 2}, {3, 1}, {2, 1}, {2, 3}, {1, 2}}, true},
	} {
		var p rules.Position
		for _, g := range c.games {
			p.Games = append(p.Games, rules.Game{Pairing: rules.Pairing{A: g[0], B: g[1]}})
		}
		if games, rematch := review(p); games != len(c.games) || rematch != c.rematch {
			t.Errorf("%s: %d games, rematch %v", c.name, games, rematch)
		}
	}
}

func TestBadConfigsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Config){
		"format must be one of [cup kaisa]":  func(c *Config) { c.Format = "swiss" },
		"players must be from 2 to 4096":     func(c *Config) { c.Players = 1 },
		"not 4097":                           func(c *Config) { c.Players = 4097 },
		"tables must be from 1 to 512":       func(c *Config) { c.Tables = 0 },
		"runs must be from 1":                func(c *Config) { c.Runs = -1 },
		"lookahead must be one of":           func(c *Config) { c.Lookahead = "far" },
		"lookahead is a setting of kaisa, n": func(c *Config) { c.Format, c.Lookahead = engine.Cup, rules.LookaheadSafe },
	} {
		c := Config{Format: engine.Kaisa, Players: 8, Tables: 2, Runs: 1}
		spoil(&c)
		if _, err := Run(t.Context(), c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnInterruptStopsTheRuns(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, Config{Format: engine.Kaisa, Players: 40, Tables: 4, Runs: MaxRuns}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAStalledEventIsAnError(t *testing.T) {
	e, err := NewEvent(engine.DefaultSettings("Open", engine.Kaisa), 8, 1, rand.New(rand.NewPCG(1, 1)), time.Unix(1e9, 0))
	if err != nil {
		t.Fatal(err)
	}
	for _, action := range []engine.Action{engine.Start{}, engine.CloseTable{Table: 1}} {
		if err := e.Do(action); err != nil {
			t.Fatal(err)
		}
	}
	if err := e.PlayOut(); err == nil || !strings.Contains(err.Error(), "stalled with 8 games open") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkLargestKaisaEvent(b *testing.B) {
	for b.Loop() {
		run(b, Config{Format: engine.Kaisa, Players: engine.MaxEntrants, Tables: 64, Runs: 1, Seed: 1})
	}
}
