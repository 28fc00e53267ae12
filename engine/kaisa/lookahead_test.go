package kaisa

import (
	"slices"
	"sync"
	"testing"

	"tablecall/engine/rules"
)

// rematchesToCome plays every result out through Next, and returns the mean and
// the greatest number of rematches before the final, the open games included.
func rematchesToCome(p rules.Position) (mean, most float64) {
	p.Games = slices.Clone(p.Games)
	next := Format{}.Next(p, nil)
	if len(p.Players)-len(next.Out) <= 2 {
		return 0, 0
	}
	// Only the first step is taken: a later one may yet turn out to be the final.
	first := len(p.Games)
	for _, pairing := range next.Pairings {
		if pairing.Round == next.Pairings[0].Round && pairing.Stage == next.Pairings[0].Stage {
			p.Games = append(p.Games, rules.Game{Pairing: pairing})
		}
	}
	step, now := p.Games[first:], 0.0
	for i := range step {
		now += float64(count(slices.ContainsFunc(step[i].Reasons, func(r rules.Reason) bool { return r.Code == rules.ReasonRematch })))
	}
	for results := range 1 << len(step) {
		for i := range step {
			step[i].Outcome = []rules.Outcome{rules.AWon, rules.BWon}[results>>i&1]
		}
		laterMean, laterMost := rematchesToCome(p)
		mean, most = mean+laterMean/float64(int(1)<<len(step)), max(most, laterMost)
	}
	return now + mean, now + most
}

// The endgame search has its own, quicker pairing. It must foresee just what Next then does.
func TestEndgamesForeseeWhatIsPaired(t *testing.T) {
	t.Parallel()
	risky := 0
	for seed := range runs(50) {
		options := rules.Options{Lookahead: settings[1+seed%2], SuddenDeathFrom: []int{0, 0, 4, 5, 6}[seed%5]}
		e := newEvent(t, 5+int(seed%7), options)
		for _, game := range e.games(func(g *rules.Game) bool { return g.Round <= 2 }) {
			e.Games[game].Outcome = fate(seed, &e.Games[game])
		}
		l := openLedger(e.Position, nil)
		s := circle{l, 0}.surveyFollowing()
		if len(s.seats) > 6 {
			continue
		}
		start := s.newChoice(&lineup{round: 2 + count(!slices.ContainsFunc(s.seats, func(s seat) bool { return s.games < 2 }))}).start
		got := float64(start.playOut(nil, unbounded))
		l.close()

		want, most := rematchesToCome(e.Position)
		if options.Lookahead == rules.LookaheadSafe {
			want = min(most, 1)
		}
		if got != want {
			e.fail("seed %d: the risk is foreseen as %v, and is %v", seed, got, want)
		}
		risky += int(count(want > 0))
	}
	if risky == 0 {
		t.Error("no endgame had any risk")
	}
}

func TestLookingFurtherAvoidsMoreRematches(t *testing.T) {
	t.Parallel()
	var rematches, lookedAhead [3]int
	for i, setting := range settings {
		for seed := range uint64(150) {
			e := newEvent(t, 10, rules.Options{Lookahead: setting})
			e.finish(seed, 1, func() {})
			for game := range e.Games {
				for _, r := range e.Games[game].Reasons {
					rematches[i] += int(count(r.Code == rules.ReasonRematch))
					lookedAhead[i] += int(count(r.Code == rules.ReasonLookahead))
				}
			}
		}
	}
	if rematches[0] <= rematches[1] || rematches[1] <= rematches[2] {
		t.Errorf("rematches by setting: %v", rematches)
	}
	if lookedAhead[0] != 0 || lookedAhead[1] == 0 || lookedAhead[2] <= lookedAhead[1] {
		t.Errorf("look-ahead given as the reason, by setting: %v", lookedAhead)
	}
}

func TestTheCacheForgetsButNeverConfuses(t *testing.T) {
	cache := new(riskCache)
	var keys []endgameKey // all in one bucket
	for met := uint64(0); len(keys) < 8; met++ {
		if key := (endgameKey{met, 1}); cache.find(key) == &cache[0] {
			keys = append(keys, key)
		}
	}
	var workers sync.WaitGroup
	for worker := range 4 {
		workers.Go(func() {
			for i := range 5000 {
				n := (i + worker) % len(keys)
				cache.put(keys[n], float32(n))
				if risk, known := cache.get(keys[i%len(keys)]); known && risk != float32(i%len(keys)) {
					t.Errorf("key %d has risk %v", i%len(keys), risk)
				}
			}
		})
	}
	workers.Wait()
	for n, key := range keys {
		cache.put(key, float32(n))
	}
	for n, key := range keys {
		if _, known := cache.get(key); known != (n >= len(keys)-3) {
			t.Errorf("key %d known: %t", n, known)
		}
	}
}
