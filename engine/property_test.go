package engine_test

import (
	"math/rand/v2"
	"testing"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// playAtRandom ends called games in any order and with any winner.
func (e *event) playAtRandom(lot *rand.Rand) {
	e.t.Helper()
	for e.Live() {
		called := e.called()
		if len(called) == 0 {
			e.t.Fatalf("%d players on tables %+v stalled", len(e.Entrants), e.Tables)
		}
		e.do(engine.Record{Game: called[lot.IntN(len(called))], Result: []rules.Result{aWon, bWon}[lot.IntN(2)]})
	}
}

func (e *event) wantKaisaGameCount() {
	e.t.Helper()
	equal(e.t, "games", len(e.Games()), 2*len(e.Entrants)-2+e.Standings()[e.winner()-1].Losses)
	equal(e.t, "games paired", len(e.Position.Games), len(e.Games()))
	e.wantTold(engine.NoticeCall, len(e.Games()))
	e.wantTold(engine.NoticeFinished, 1)
}

func TestEveryKaisaEventEndsWithTheRightNumberOfGames(t *testing.T) {
	lot := rand.New(rand.NewPCG(2, 70))
	for players := 2; players <= 70; players++ {
		for tables := 1; tables <= 8; tables++ {
			if long() || tables == 1+players%8 {
				e := started(t, engine.Kaisa, players, tables)
				e.playAtRandom(lot)
				e.wantKaisaGameCount()
			}
		}
	}
}

func TestEveryCupEndsAfterOneTieFewerThanItHasEntrants(t *testing.T) {
	lot := rand.New(rand.NewPCG(3, 1))
	for players := 2; players <= 40; players++ {
		for _, m := range []rules.DrawMode{rules.DrawFixed, rules.DrawFresh} {
			e := started(t, engine.Cup, players, players%4, mode(m))
			e.playAtRandom(lot)
			equal(t, "ties", len(e.Position.Games), players-1)
		}
	}
}

func TestHallsKeepToThemselvesUntilTheMergeAndNeverStall(t *testing.T) {
	lot := rand.New(rand.NewPCG(5, 6))
	events := 40
	if long() {
		events = 1500
	}
	for range events {
		tables := make([]int, 2+lot.IntN(3))
		for i := range tables {
			tables[i] = 1 + lot.IntN(4)
		}
		e := signedUp(t, engine.Kaisa, 2*len(tables)+lot.IntN(45), 0, func(s *engine.Settings) {
			s.Rules.MergeRound, s.MergeHall = 2+lot.IntN(5), lot.IntN(4)-1
		})
		e.addHalls(tables...)
		e.do(engine.Start{})
		e.playAtRandom(lot)
		e.wantKaisaGameCount()
		e.wantTold(engine.NoticeMerged, 1)
		e.wantHallsApart()
	}
}

func (e *event) wantHallsApart() {
	e.t.Helper()
	merged := false
	for _, g := range e.Games() {
		merged = merged || g.Hall == 0
		if merged {
			equal(e.t, "hall of a game after the merge", g.Hall, 0)
			continue
		}
		halls := []int{e.Position.Players[g.A-1].Hall, e.Position.Players[g.B-1].Hall, e.Tables[g.Table-1].Hall}
		equal(e.t, "halls of the players and the table", halls, []int{g.Hall, g.Hall, g.Hall})
		if g.Round >= e.MergeRound() {
			e.t.Fatalf("hall %d played round %d, and the merge is at %d", g.Hall, g.Round, e.MergeRound())
		}
	}
}
