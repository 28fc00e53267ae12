package kaisa

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"tablecall/engine/rules"
)

func TestFirstTwoRoundsArePairedAtTheDraw(t *testing.T) {
	for _, c := range []struct {
		players       int
		first, second string
	}{
		{12, "1-2 3-4 5-6 7-8 9-10 11-12", "1-3 2-4 5-7 6-8 9-11 10-12"},
		{10, "1-2 3-4 5-6 7-8 9-10", "1-3 2-4 5-7 6-9 8-10"},
		{11, "1-2 3-4 5-6 7-8 9-10", "11-1 2-3 4-5 6-7 8-9 10-11"},
		{3, "1-2", "3-1 2-3"},
		{2, "1-2", "1-2"},
	} {
		e := newEvent(t, c.players, rules.Options{})
		e.wantRound(1, c.first)
		e.wantRound(2, c.second)
		e.wantRound(3, "")
	}
}

type numbers = []rules.Number

// A situation is the players left, with so many games each, and who has met whom.
type situation struct {
	left, games numbers
	met         [][2]rules.Number
}

// event fills up the game counts against an extra who has withdrawn. All these
// games are entered as drawn, so that they cost no lives.
func (s situation) event(t *testing.T, setting rules.Lookahead) *event {
	const extra = 21
	e := &event{tb: t, Position: rules.Position{Options: rules.Options{Lookahead: setting}}}
	for n := rules.Number(1); n <= extra; n++ {
		e.Players = append(e.Players, rules.Player{Withdrawn: !slices.Contains(s.left, n)})
	}
	play := func(a, b rules.Number) {
		e.Games = append(e.Games, rules.Game{Pairing: rules.Pairing{A: a, B: b}, Result: rules.Result{Outcome: rules.Drawn}, Pinned: true})
	}
	for _, m := range s.met {
		play(m[0], m[1])
	}
	for i, n := range s.left {
		games := 4
		if s.games != nil {
			games = int(s.games[i])
		}
		for len(e.games(func(g *rules.Game) bool { return g.Has(n) })) < games {
			play(n, extra)
		}
	}
	e.pair()
	return e
}

func TestWorkedExamples(t *testing.T) {
	type met = [][2]rules.Number
	type why = []rules.Reason
	rematch := rules.Reason{Code: rules.ReasonRematch}
	for _, c := range []struct {
		name string
		situation
		want string
		// reasons are those of the first game.
		reasons why
	}{
		{
			"the last two have met", situation{left: numbers{15, 17, 19, 20}, met: met{{19, 20}}}, "15-19 17-20",
			why{{Code: rules.ReasonOthersMet, Players: numbers{17}, Others: numbers{19, 20}}},
		},
		{
			"the last has met two", situation{left: numbers{15, 17, 19, 20}, met: met{{19, 20}, {17, 20}}}, "15-20 17-19",
			why{
				{Code: rules.ReasonOthersMet, Players: numbers{17}, Others: numbers{19, 20}},
				{Code: rules.ReasonOthersMet, Players: numbers{19}, Others: numbers{17, 20}},
			},
		},
		{
			"the last three have all met", situation{left: numbers{12, 13, 15, 17, 19, 20}, met: met{{17, 19}, {17, 20}, {19, 20}}},
			"12-17 13-19 15-20", why{{Code: rules.ReasonOthersMet, Players: numbers{13, 15}, Others: numbers{19, 20}}},
		},
		{
			"one has met all", situation{left: numbers{7, 11, 12, 14}, met: met{{7, 11}, {11, 12}, {11, 14}, {12, 14}}}, "7-12 11-14",
			why{{Code: rules.ReasonMet, Players: numbers{11}}},
		},
		{"three left, one ahead", situation{numbers{1, 2, 3}, numbers{5, 4, 4}, met{{2, 3}}}, "2-3", why{rematch}},
		{"three left who have all met", situation{left: numbers{1, 2, 3}, met: met{{1, 2}, {1, 3}, {2, 3}}}, "1-2", why{rematch}},
		{
			"three left, the first has met both", situation{left: numbers{1, 2, 3}, met: met{{1, 2}, {1, 3}}}, "2-3",
			why{{Code: rules.ReasonSkipped, Players: numbers{1}}},
		},
		{
			"three left, the carry has met both", situation{numbers{1, 2, 3}, numbers{5, 5, 4}, met{{1, 3}, {2, 3}}}, "3-1",
			why{{Code: rules.ReasonCarry}, rematch},
		},
		{
			"a skip is avoided", situation{left: numbers{1, 2, 3, 4, 5}, met: met{{3, 4}, {3, 5}}}, "1-3 2-4",
			why{{Code: rules.ReasonNoSkip, Players: numbers{2}}},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			e := c.event(t, rules.LookaheadRound)
			games := e.open()[:len(strings.Fields(c.want))]
			if got := e.list(games); got != c.want {
				t.Errorf("paired %s, want %s", got, c.want)
			}
			if got := e.Games[games[0]].Reasons; !reflect.DeepEqual(got, c.reasons) {
				t.Errorf("reasons %+v, want %+v", got, c.reasons)
			}
		})
	}
}

func TestAGameIsPairedWhileOthersAreUndecided(t *testing.T) {
	e := newEvent(t, 40, rules.Options{})
	e.win(1, 3, 5, 7, 1)
	e.wantRound(3, "")
	got := Format{}.Wait(e.Position, 1)
	if got.Code != rules.WaitResults || got.Round != 3 || len(got.Games) != 5 || got.Games[0] != 22 || !slices.Equal(got.AtRisk, numbers{2, 4}) {
		t.Errorf("1 should wait for 2-4 above all, but waits %+v", got)
	}
	e.win(2)
	// 4 is out, and 1 has met 2 and 3; 5 is sure to be in, whatever becomes of 5-7.
	e.wantRound(3, "1-5 2-3")
}

func TestTheFinalSaysWhoNeedsHowManyWins(t *testing.T) {
	e := newEvent(t, 4, rules.Options{})
	e.win(1, 4, 1, 4)
	e.wantRound(3, "1-4")
	e.wantRound(4, "1-4")
	e.win(1, 4)
	if g := e.Games[6]; g.Stage != rules.StageFinal || !reflect.DeepEqual(g.Reasons, []rules.Reason{{Code: rules.ReasonFinal, Needs: []int{1, 1}}}) {
		t.Errorf("the deciding game is %+v", g.Pairing)
	}
	e = newEvent(t, 3, rules.Options{})
	e.win(1, 1, 2)
	if got := e.Games[3]; got.A != 1 || !slices.Equal(got.Reasons[0].Needs, []int{1, 2}) {
		t.Errorf("unbeaten 1 needs one win and 2 needs two, but the game is %+v", got.Pairing)
	}
}

func TestSuddenDeathEndsAnUnbeatenPlayersEvent(t *testing.T) {
	e := newEvent(t, 4, rules.Options{SuddenDeathFrom: 3})
	e.win(1, 4, 1, 4)
	if lives := (Format{}).Standings(e.Position)[0].Lives; lives != 1 {
		t.Errorf("1 has %d lives", lives)
	}
	if e.win(4); !e.next.Over || len(e.Games) != 5 {
		e.fail("the final is not over after one game")
	}
}

func TestASuddenDeathLossWaitsForEarlierGames(t *testing.T) {
	e := newEvent(t, 40, rules.Options{SuddenDeathFrom: 3})
	e.win(1, 3, 5, 7, 2)
	e.wantRound(3, "1-5 2-3")
	e.decide(40, rules.BWon)
	if e.isOut(1) || !e.Games[20].Open() {
		e.fail("1 has yet to play 3")
	}
	if e.win(1); !e.isOut(1) {
		e.fail("1 is still in")
	}
}

func TestPlacings(t *testing.T) {
	places := func(e *event) (places []int) {
		for _, s := range (Format{}).Standings(e.Position) {
			places = append(places, s.Place)
		}
		return places
	}
	want := func(e *event, want ...int) {
		t.Helper()
		if got := places(e); !slices.Equal(got, want) {
			e.fail("places %v, want %v", got, want)
		}
	}
	e := newEvent(t, 4, rules.Options{})
	e.win(1, 4, 1, 4, 4, 4)
	want(e, 2, 3, 3, 1)
	e.Games[1].Score = &rules.Score{A: 60, B: 55} // the winner may have fewer points
	want(e, 2, 4, 3, 1)
	if got := (Format{}).Standings(e.Position)[2]; got != (rules.Standing{Losses: 2, Points: 60, Round: 2, Out: true, Place: 3}) {
		t.Errorf("3 stands %+v", got)
	}

	e = newEvent(t, 4, rules.Options{})
	e.win(1, 3, 1, 2)
	e.withdraw(1)
	e.win(3)
	want(e, 3, 2, 1, 4) // the finalist is second, with fewer wins than 1

	e = newEvent(t, 4, rules.Options{})
	e.win(1, 4, 1, 4)
	e.decide(4, rules.BothLost)
	e.decide(5, rules.BothLost)
	want(e, 2, 3, 3, 2)
}
