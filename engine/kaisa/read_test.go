package kaisa

import (
	"slices"
	"testing"

	"tablecall/engine/rules"
)

func TestALedgerThatCatchesUpEqualsOneCountedAfresh(t *testing.T) {
	t.Parallel()
	caughtUp, recounted := 0, 0
	for seed := range runs(20) {
		lot := newLot(seed)
		e := newEvent(t, 4+lot.IntN(20), rules.Options{Lookahead: rules.LookaheadRound, SuddenDeathFrom: 3 * lot.IntN(2)})
		var used ledger
		for range 60 {
			e.interfere(lot)
			if !used.catchUp(e.Position) {
				used.recount(e.Position, nil)
				recounted++
				continue
			}
			caughtUp++
			var fresh ledger
			fresh.recount(e.Position, nil)
			if !slices.Equal(used.records, fresh.records) || !slices.Equal(used.games, fresh.games) || !slices.Equal(used.fronts, fresh.fronts) ||
				!slices.Equal(used.fallen, fresh.fallen) || !slices.Equal(used.census, fresh.census) {
				e.fail("seed %d: the ledger is\n%+v, want\n%+v", seed, used, fresh)
			}
		}
	}
	if caughtUp == 0 || recounted == 0 {
		t.Errorf("%d catch-ups and %d recounts", caughtUp, recounted)
	}
}
