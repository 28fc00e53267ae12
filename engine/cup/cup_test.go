package cup_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tablecall/engine/rules"
)

// inOrder starts a cup of n, a power of two, in which round 1 is 1–2, 3–4 and so on.
func inOrder(t *testing.T, n int, mode rules.DrawMode) *event {
	f := field(n)
	for i := 0; i < n; i += 2 {
		f.Pairs = append(f.Pairs, [2]int{i, i + 1})
	}
	return mustStart(t, f, rules.Options{Mode: mode}, 1)
}

// wins gives each player their open game.
func (e *event) wins(players ...rules.Number) {
	e.t.Helper()
	for _, n := range players {
		id := e.gameOf(n)
		e.decide(id, map[bool]rules.Outcome{true: rules.AWon, false: rules.BWon}[e.game(id).A == n])
	}
}

func (e *event) gameOf(n rules.Number) rules.GameID {
	e.t.Helper()
	i := slices.IndexFunc(e.Games, func(g rules.Game) bool { return g.Open() && g.Has(n) })
	if i < 0 {
		e.t.Fatalf("player %d has no game", n)
	}
	return rules.GameID(i + 1)
}

// wantOpen compares the open games, whatever their colours.
func (e *event) wantOpen(want string) {
	e.t.Helper()
	var got []string
	for _, id := range e.open() {
		g := e.game(id)
		got = append(got, fmt.Sprintf("%d-%d", min(g.A, g.B), max(g.A, g.B)))
	}
	if slices.Sort(got); strings.Join(got, " ") != want {
		e.t.Fatalf("open games are %v, want %s", got, want)
	}
}

func (e *event) wantPlaces(want ...int) {
	e.t.Helper()
	var got []int
	for _, s := range format.Standings(e.Position) {
		got = append(got, s.Place)
	}
	if !slices.Equal(got, want) {
		e.t.Fatalf("places are %v, want %v", got, want)
	}
}

func TestThirteenPlayersFromAHat(t *testing.T) {
	const (
		adam rules.Number = iota + 1
		bea
		chris
		daniela
		egon
		frieda
		gernot
		hanna
		ivan
		jeanine
		kevin
		lea
		martin
	)
	f := field(13)
	f.Pairs = [][2]int{{0, 1}, {2, 3}, {4, 5}, {6, 7}, {8, 9}}
	e := mustStart(t, f, rules.Options{Mode: rules.DrawHand}, 1)
	if !slices.IsSorted(e.draw.Order) || e.game(1).A != adam || !e.Players[kevin-1].Bye {
		t.Fatalf("the draw is %+v", e.draw)
	}
	e.wins(adam, daniela, egon, hanna, ivan)
	for _, round := range []struct{ pairs, winners []rules.Number }{
		{[]rules.Number{kevin, adam, daniela, ivan, lea, egon, hanna, martin}, []rules.Number{kevin, ivan, lea, martin}},
		{[]rules.Number{ivan, kevin, martin, lea}, []rules.Number{ivan, lea}},
		{[]rules.Number{lea, ivan}, []rules.Number{lea}},
	} {
		if h := e.next.ByHand; h == nil || !slices.Equal(h.Players, slices.Sorted(slices.Values(round.pairs))) {
			t.Fatalf("the hat holds %+v, want %v", h, round.pairs)
		}
		if w := format.Wait(e.Position, lea); w.Code != rules.WaitHat || w.Round != e.next.ByHand.Round {
			t.Errorf("Lea waits for %+v", w)
		}
		for pair := range slices.Chunk(round.pairs, 2) {
			if m, err := format.ByHand(e.Position, pair[0], pair[1]); err != nil || len(m.Breaches) > 0 {
				t.Errorf("%v breaks %v (%v)", pair, m.Breaches, err)
			}
		}
		e.hat(round.pairs...)
		e.wins(round.winners...)
	}
	if !e.next.Over || len(e.Games) != 12 {
		t.Fatalf("after %d games: %+v", len(e.Games), e.next)
	}
	e.wantPlaces(5, 9, 9, 5, 5, 9, 9, 5, 2, 9, 3, 1, 3)
}

func TestADrawIsReplayedWithColoursReversed(t *testing.T) {
	e := inOrder(t, 4, rules.DrawFixed)
	for replay, white := range []rules.Number{2, 1, 2} {
		e.decide(e.gameOf(1), rules.Drawn)
		if g := e.game(e.gameOf(1)); g.A != white || g.Replay != replay+1 || g.Tie != 1 || !hasReason(g.Pairing, rules.ReasonReplay) {
			t.Fatalf("replay %d is %+v", replay+1, g)
		}
	}
	e.wins(1, 4)
	if g := e.game(e.gameOf(1)); g.A != 4 {
		t.Errorf("1 had White in the first game of the tie, and the final is %+v", g)
	}
	if got, want := format.Standings(e.Position)[0], (rules.Standing{Wins: 1, Draws: 3, Round: 2, Lives: 1, Place: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if got := format.Followers(e.Position, 3); !slices.Equal(got, []rules.GameID{4, 5, 6}) {
		t.Errorf("the followers of the first replay are %v", got)
	}
}

func TestAThirdColourIsAnnouncedUnlessColoursAreOff(t *testing.T) {
	for _, off := range []bool{false, true} {
		e := inOrder(t, 8, rules.DrawFixed)
		e.Options.NoColours = off
		e.wins(1, 3, 5, 7)
		for range 2 {
			e.decide(e.open()[0], rules.AWon)
		}
		if final := e.round(3)[0]; hasReason(final.Pairing, rules.ReasonThirdColour) == off {
			t.Errorf("colours off is %v, and the final is %+v", off, final)
		}
	}
}

func TestAForfeitGivesNoColour(t *testing.T) {
	e := inOrder(t, 4, rules.DrawFixed)
	e.Players[1].Withdrawn = true
	e.advance()
	e.wins(3)
	if m, err := e.byHand(3, 1); err != nil || len(m.Breaches) != 1 || m.Breaches[0].Code != rules.BreachColours {
		t.Errorf("3 has had White and 1 no colour: %+v (%v)", m, err)
	}
}

func TestBothFeedersOfASemiFinalSlotForfeit(t *testing.T) {
	e := inOrder(t, 16, rules.DrawFixed)
	e.decide(1, rules.BothLost)
	e.decide(2, rules.BothLost)
	e.wins(5, 7, 9, 11, 13, 15, 5)
	if g := e.round(3)[0]; g.A != 5 || g.B != rules.Nobody || !hasReason(g.Pairing, rules.ReasonEmptySlot) {
		t.Fatalf("the semi-final is %+v", g)
	}
	e.wins(9, 13, 9, 5)
	e.wantPlaces(7, 7, 7, 7, 1, 7, 4, 7, 2, 7, 4, 7, 3, 7, 4, 7)
}

func TestEmptySlotsWithoutATableau(t *testing.T) {
	for mode, walkovers := range map[rules.DrawMode]int{rules.DrawFresh: 2, rules.DrawHand: 0} {
		e := inOrder(t, 16, mode)
		e.decide(1, rules.BothLost)
		e.decide(2, rules.BothLost)
		e.finish()
		if got := len(slices.DeleteFunc(e.round(2), func(g rules.Game) bool { return g.B != rules.Nobody })); got != walkovers {
			t.Errorf("%s: round 2 has %d walkovers, want %d", mode, got, walkovers)
		}
		if last := e.Games[len(e.Games)-1]; last.Round != 4 || last.B == rules.Nobody {
			t.Errorf("%s: the final is %+v", mode, last)
		}
	}
}

func TestNobodyWinsAFinalThatBothForfeit(t *testing.T) {
	e := inOrder(t, 4, rules.DrawFixed)
	e.wins(1, 3)
	e.decide(3, rules.BothLost)
	if !e.next.Over {
		t.Fatal("the cup goes on")
	}
	e.wantPlaces(2, 3, 2, 3)
}

func TestACorrection(t *testing.T) {
	for _, mode := range modes {
		start := func() (e *event, opponent rules.Number) {
			e = inOrder(t, 8, mode)
			if e.wins(1, 3, 5, 7); mode == rules.DrawHand {
				e.hat(1, 3, 5, 7)
			}
			return e, e.game(e.gameOf(1)).Opponent(1)
		}
		t.Run(string(mode)+" brings the true winner back", func(t *testing.T) {
			e, opponent := start()
			e.wins(opponent)
			e.correct(1, rules.BWon, false)
			if g := e.game(e.gameOf(2)); g.Opponent(2) != opponent || g.Round != 2 || e.in(1) || len(e.open()) != 2 {
				t.Errorf("2 has %+v, and %v are out", g, e.next.Out)
			}
		})
		t.Run(string(mode)+" goes on from games that stand", func(t *testing.T) {
			for _, outcome := range []rules.Outcome{rules.BWon, rules.Drawn, rules.BothLost} {
				e, _ := start()
				e.correct(1, outcome, true)
				if !e.in(1) || e.in(2) || len(e.Games) != 6 {
					t.Errorf("%s: %v are out after %d games", outcome, e.next.Out, len(e.Games))
				}
			}
		})
		t.Run(string(mode)+" makes an open follower stale", func(t *testing.T) {
			e, _ := start()
			e.game(e.gameOf(1)).Pinned = false
			e.record(1, rules.BWon)
			if got := format.Stale(e.Position); !slices.Equal(got, []rules.GameID{e.gameOf(1)}) {
				t.Errorf("stale: %v", got)
			}
		})
	}
}

func TestCorrectingADoubleForfeitTakesBackItsWalkover(t *testing.T) {
	for _, mode := range modes[:2] {
		e := inOrder(t, 8, mode)
		e.decide(1, rules.BothLost)
		e.wins(3, 5, 7)
		followers := format.Followers(e.Position, 1)
		if len(followers) != 1 || e.game(followers[0]).B != rules.Nobody {
			t.Fatalf("%s: the followers are %v", mode, followers)
		}
		e.correct(1, rules.AWon, false)
		if got := e.game(e.gameOf(1)).Opponent(1); got != e.game(followers[0]).A {
			t.Errorf("%s: 1 meets %d", mode, got)
		}
	}
}

func TestPairingByHand(t *testing.T) {
	for _, mode := range modes {
		e := inOrder(t, 8, mode)
		m, err := e.byHand(1, 6)
		if err != nil || !slices.Equal(m.Replaces, []rules.GameID{1, 3}) || m.Breaches[0].Code != rules.BreachDraw {
			t.Fatalf("%s: %+v (%v)", mode, m, err)
		}
		e.wantOpen("1-6 2-5 3-4 7-8")
		if m, err = e.byHand(4, 3); err != nil || m.Pairing.A != 4 || m.Pairing.Tie != 2 || !slices.Equal(m.Replaces, []rules.GameID{2}) {
			t.Fatalf("%s: the colour swap is %+v (%v)", mode, m, err)
		}
		e.game(4).Started = true
		if _, err = e.byHand(3, 7); problemOf(t, err).Code != rules.ProblemTieStarted {
			t.Errorf("%s: %v", mode, err)
		}
		e.wins(6)
		if _, err = e.byHand(6, 3); !reflect.DeepEqual(problemOf(t, err), rules.Problem{Code: rules.ProblemDifferentRounds, Have: 2, Want: 1}) {
			t.Errorf("%s: %v", mode, err)
		}
		if e.wins(3, 2, 7); mode == rules.DrawFixed {
			e.wantOpen("2-7 3-6")
		}
	}
}

func TestPairingThePrequalifiedByHandIsABreach(t *testing.T) {
	e := mustStart(t, field(6, 1, 1), rules.Options{Mode: rules.DrawFresh}, 1)
	if m, err := e.byHand(5, 6); err != nil || len(m.Breaches) != 1 || m.Breaches[0].Code != rules.BreachPrequalified {
		t.Fatalf("%+v (%v)", m, err)
	}
}

func TestALatecomerTakesAByesSlot(t *testing.T) {
	for _, mode := range modes {
		f := field(7)
		f.Pairs = [][2]int{{0, 1}, {2, 3}, {4, 5}}
		e := mustStart(t, f, rules.Options{Mode: mode}, 1)
		holder := rules.Number(slices.Index(e.draw.Order, 6) + 1)
		for len(e.round(2)) < 2 {
			e.step(rules.AWon)
		}
		next := e.gameOf(holder)
		e.game(next).Started = true
		if _, err := e.admit(); problemOf(t, err).Code != rules.ProblemNoFreeSlot {
			t.Fatalf("%s: %v", mode, err)
		}
		e.game(next).Started = false
		if a, err := e.admit(); err != nil || !slices.Equal(a.Replaces, []rules.GameID{next}) {
			t.Fatalf("%s: %+v (%v)", mode, a, err)
		}
		if g := e.game(e.gameOf(8)); g.Round != 1 || !g.Has(holder) {
			t.Fatalf("%s: the latecomer has %+v", mode, g)
		}
		if e.wins(8); e.game(e.gameOf(8)).Opponent(8) != e.game(next).Opponent(holder) {
			t.Errorf("%s: the latecomer goes on to %+v", mode, e.game(e.gameOf(8)))
		}
	}
}

func TestWaiting(t *testing.T) {
	for mode, want := range map[rules.DrawMode]rules.Wait{
		rules.DrawFixed: {Code: rules.WaitResults, Round: 2, Games: []rules.GameID{2}, AtRisk: []rules.Number{3, 4}},
		rules.DrawFresh: {Code: rules.WaitRound, Round: 2, Games: []rules.GameID{2, 3, 4, 5, 6}, AtRisk: []rules.Number{3, 4}},
	} {
		e := inOrder(t, 16, mode)
		e.wins(1)
		if got := format.Wait(e.Position, 1); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", mode, got, want)
		}
	}
}
