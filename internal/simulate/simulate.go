// Package simulate plays whole events through the engine, with even chances and
// log-normal game lengths, to show how long they take and how often players meet twice.
package simulate

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// MaxRuns is the most events of one simulation.
const MaxRuns = 1_000_000

// Config says what to simulate.
type Config struct {
	Format                engine.FormatName
	Players, Tables, Runs int
	Seed                  uint64
	// Lookahead is for kaisa only; empty means safe.
	Lookahead rules.Lookahead
}

// Summary is what the events had in common. All but SlowestDecision follows from the Config alone.
type Summary struct {
	// Games and Minutes are means. Minutes run from the first call to the last result.
	Games   float64 `json:"games"`
	Minutes float64 `json:"minutes"`
	// MinutesP10 and MinutesP90 are the lengths that a tenth of the events stayed below, and went above.
	MinutesP10 float64 `json:"minutes_p10"`
	MinutesP90 float64 `json:"minutes_p90"`
	// RematchShare is the share of events with a rematch before the final.
	RematchShare float64 `json:"rematch_share"`
	// SlowestDecision is the longest that the engine took over one action, in milliseconds of real time.
	SlowestDecision float64 `json:"slowest_decision_ms"`
}

// An outcome is how one event went.
type outcome struct {
	games           int
	length, slowest time.Duration
	rematch         bool
}

func (c Config) check() error {
	lookaheads := []rules.Lookahead{"", rules.LookaheadRound, rules.LookaheadSafe, rules.LookaheadFewest}
	switch {
	case !slices.Contains(engine.Formats(), c.Format):
		return fmt.Errorf("format must be one of %v, not %q", engine.Formats(), c.Format)
	case c.Players < 2 || c.Players > engine.MaxEntrants:
		return fmt.Errorf("players must be from 2 to %d, not %d", engine.MaxEntrants, c.Players)
	case c.Tables < 1 || c.Tables > engine.MaxTables:
		return fmt.Errorf("tables must be from 1 to %d, not %d", engine.MaxTables, c.Tables)
	case c.Runs < 1 || c.Runs > MaxRuns:
		return fmt.Errorf("runs must be from 1 to %d, not %d", MaxRuns, c.Runs)
	case !slices.Contains(lookaheads, c.Lookahead):
		return fmt.Errorf("lookahead must be one of %v, not %q", lookaheads[1:], c.Lookahead)
	case c.Lookahead != "" && c.Format != engine.Kaisa:
		return fmt.Errorf("lookahead is a setting of kaisa, not of %s", c.Format)
	}
	return nil
}

// Run plays the events on every core. Each has a lot of its own, so the number of cores changes nothing.
func Run(ctx context.Context, c Config) (Summary, error) {
	if err := c.check(); err != nil {
		return Summary{}, err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	outcomes := make([]outcome, c.Runs)
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), c.Runs) {
		workers.Go(func() {
			for run := int(taken.Add(1)) - 1; run < c.Runs && ctx.Err() == nil; run = int(taken.Add(1)) - 1 {
				var err error
				if outcomes[run], err = c.play(run); err != nil {
					stop(fmt.Errorf("run %d of seed %d: %w", run+1, c.Seed, err))
				}
			}
		})
	}
	workers.Wait()
	if err := context.Cause(ctx); err != nil {
		return Summary{}, err
	}
	return summarise(outcomes), nil
}

func (c Config) play(run int) (outcome, error) {
	settings := engine.DefaultSettings("Simulation", c.Format)
	settings.Rules.Lookahead = c.Lookahead
	start := time.Date(2000, time.January, 1, 10, 0, 0, 0, time.UTC)
	e, err := NewEvent(settings, c.Players, c.Tables, rand.New(rand.NewPCG(c.Seed, uint64(run))), start)
	if err != nil {
		return outcome{}, err
	}
	if err := e.Do(engine.Start{}); err != nil {
		return outcome{}, err
	}
	if err := e.PlayOut(); err != nil {
		return outcome{}, err
	}
	o := outcome{length: e.Now.Sub(start), slowest: e.Slowest}
	o.games, o.rematch = review(e.State.Position)
	return o, nil
}

// review counts a finished event's games, and looks for a rematch before the
// final. That is told from the results alone, so that it checks the pairing
// rules: the final is the games after the last one that anybody else plays.
func review(p rules.Position) (games int, rematch bool) {
	met := make(map[[2]rules.Number]bool, len(p.Games))
	var finalists [2]rules.Number
	inFinal := true
	for _, g := range slices.Backward(p.Games) {
		if g.Void || g.Unplayed {
			continue
		}
		pair := [2]rules.Number{min(g.A, g.B), max(g.A, g.B)}
		if games++; games == 1 {
			finalists = pair
		}
		if inFinal = inFinal && pair == finalists; !inFinal {
			rematch = rematch || met[pair]
			met[pair] = true
		}
	}
	return games, rematch
}

func summarise(outcomes []outcome) Summary {
	slices.SortFunc(outcomes, func(a, b outcome) int { return cmp.Compare(a.length, b.length) })
	var s Summary
	for _, o := range outcomes {
		s.Games += float64(o.games)
		s.Minutes += o.length.Minutes()
		if o.rematch {
			s.RematchShare++
		}
		s.SlowestDecision = max(s.SlowestDecision, float64(o.slowest)/float64(time.Millisecond))
	}
	runs := len(outcomes)
	s.Games, s.Minutes, s.RematchShare = s.Games/float64(runs), s.Minutes/float64(runs), s.RematchShare/float64(runs)
	s.MinutesP10, s.MinutesP90 = outcomes[runs/10].length.Minutes(), outcomes[runs-1-runs/10].length.Minutes()
	return s
}
