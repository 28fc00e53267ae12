package kaisa

import (
	"slices"
	"testing"
	"time"

	"tablecall/engine/rules"
)

// playTimed plays an event with so many games running at a time, and passes
// each call of Next to timed.
func playTimed(players, running int, setting rules.Lookahead, seed uint64, timed func(next func())) {
	p := rules.Position{Options: rules.Options{Lookahead: setting}, Players: make([]rules.Player, players)}
	lot := newLot(seed)
	var open []int
	for {
		var next rules.Next
		timed(func() { next = Format{}.Next(p, nil) })
		if next.Over {
			return
		}
		for _, pairing := range next.Pairings {
			open, p.Games = append(open, len(p.Games)), append(p.Games, rules.Game{Pairing: pairing})
		}
		i := lot.IntN(min(running, len(open)))
		p.Games[open[i]].Outcome = fate(seed, &p.Games[open[i]])
		open = slices.Delete(open, i, i+1)
	}
}

// BenchmarkSlowestDecision plays an event of every size up to 64 players, and
// empties the cache before each decision.
func BenchmarkSlowestDecision(b *testing.B) {
	for _, setting := range settings {
		b.Run(string(setting), func(b *testing.B) {
			var slowest time.Duration
			for seed := uint64(0); b.Loop(); {
				for players := 2; players <= 64; players++ {
					seed++
					playTimed(players, 1+int(seed%10), setting, seed, func(next func()) {
						clear(endgames[:])
						start := time.Now()
						next()
						slowest = max(slowest, time.Since(start))
					})
				}
			}
			b.ReportMetric(slowest.Seconds()*1000, "slowest-ms")
		})
	}
}

func BenchmarkEventOf40(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		playTimed(40, 4, rules.LookaheadSafe, seed, func(next func()) { next() })
	}
}

func BenchmarkEventOf4096(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		playTimed(4096, 64, rules.LookaheadSafe, seed, func(next func()) { next() })
	}
}
