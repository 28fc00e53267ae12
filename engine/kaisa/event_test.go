package kaisa

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"tablecall/engine/rules"
)

var settings = []rules.Lookahead{rules.LookaheadRound, rules.LookaheadSafe, rules.LookaheadFewest}

// runs is how often a property is tried.
func runs(quick int) uint64 {
	if os.Getenv("TABLECALL_LONG") == "1" {
		return uint64(40 * quick)
	}
	return uint64(quick)
}

func newLot(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// An event drives the format as the engine does.
type event struct {
	rules.Position
	tb   testing.TB
	next rules.Next
}

func newEvent(tb testing.TB, players int, options rules.Options) *event {
	return startEvent(tb, make([]rules.Player, players), options)
}

func startEvent(tb testing.TB, players []rules.Player, options rules.Options) *event {
	e := &event{Position: rules.Position{Options: options, Players: slices.Clone(players)}, tb: tb}
	e.pair()
	return e
}

// pair adds what is certain, and voids the unstarted games of those who are out.
func (e *event) pair() {
	for again := true; again; {
		e.next, again = Format{}.Next(e.Position, nil), false
		for _, p := range e.next.Pairings {
			e.Games = append(e.Games, rules.Game{Pairing: p})
		}
		for i := range e.Games {
			if g := &e.Games[i]; g.Open() && !g.Started && (e.isOut(g.A) || e.isOut(g.B)) {
				g.Void, again = true, true
			}
		}
	}
}

func (e *event) isOut(n rules.Number) bool {
	_, out := slices.BinarySearch(e.next.Out, n)
	return out
}

func (e *event) games(keep func(*rules.Game) bool) []int {
	var kept []int
	for i := range e.Games {
		if !e.Games[i].Void && keep(&e.Games[i]) {
			kept = append(kept, i)
		}
	}
	return kept
}

func (e *event) open() []int { return e.games((*rules.Game).Open) }

func (e *event) decide(game int, outcome rules.Outcome) {
	e.Games[game].Outcome, e.Games[game].Started = outcome, true
	e.pair()
}

// win gives each winner in turn their earliest open game.
func (e *event) win(winners ...rules.Number) {
	e.tb.Helper()
	for _, n := range winners {
		own := e.games(func(g *rules.Game) bool { return g.Open() && g.Has(n) })
		if len(own) == 0 {
			e.fail("%d has no game", n)
		}
		if e.Games[own[0]].A == n {
			e.decide(own[0], rules.AWon)
		} else {
			e.decide(own[0], rules.BWon)
		}
	}
}

func (e *event) withdraw(n rules.Number) {
	e.Players[n-1].Withdrawn = true
	for _, i := range e.games(func(g *rules.Game) bool { return g.Open() && g.Has(n) }) {
		g := &e.Games[i]
		g.Outcome, g.Unplayed, g.Started = rules.AWon, true, true
		if g.A == n {
			g.Outcome = rules.BWon
		}
	}
	e.pair()
}

func (e *event) void(ids []rules.GameID) {
	for _, id := range ids {
		if !e.Games[id-1].Open() {
			e.fail("game %d is to be taken back, but is not open", id)
		}
		e.Games[id-1].Void = true
	}
}

// repair follows a change by staff, who let running games stand or not.
func (e *event) repair(letStand bool) {
	stale := Format{}.Stale(e.Position)
	e.void(slices.DeleteFunc(stale, func(id rules.GameID) bool {
		g := &e.Games[id-1]
		if g.Pinned {
			e.fail("pinned game %d is stale", id)
		}
		g.Pinned = letStand && g.Started
		return g.Pinned
	}))
	e.pair()
}

func (e *event) correct(game int) {
	if g := &e.Games[game]; g.Outcome == rules.AWon {
		g.Outcome = rules.BWon
	} else {
		g.Outcome = rules.AWon
	}
}

func (e *event) pairByHand(a, b rules.Number) rules.Manual {
	e.tb.Helper()
	m, err := Format{}.ByHand(e.Position, a, b)
	if err != nil {
		e.fail("%d-%d is refused: %v", a, b, err)
	}
	e.void(m.Replaces)
	e.Games = append(e.Games, rules.Game{Pairing: m.Pairing, Pinned: true})
	e.repair(true)
	return m
}

func (e *event) admit() error {
	admission, err := Format{}.Admit(e.Position, nil)
	if err == nil {
		e.Players = append(e.Players, admission.Player)
		e.void(admission.Replaces)
		e.repair(true)
	}
	return err
}

// fate gives each game a result that does not depend on when it is asked for.
func fate(seed uint64, g *rules.Game) rules.Outcome {
	if rand.NewPCG(seed, uint64(g.A)<<32|uint64(g.B)<<16|uint64(g.Round)).Uint64()&1 == 0 {
		return rules.AWon
	}
	return rules.BWon
}

// finish plays to the end, each time one of the first few open games, and calls
// check after every result.
func (e *event) finish(seed uint64, few int, check func()) {
	e.tb.Helper()
	order := newLot(seed + uint64(few))
	for !e.next.Over {
		open := e.open()
		if len(open) == 0 {
			e.fail("the event stalls")
		}
		i := open[order.IntN(min(few, len(open)))]
		e.decide(i, fate(seed, &e.Games[i]))
		check()
	}
}

// gap is the most games that someone who is in has more than another.
func (e *event) gap() int {
	counts := make([]int, len(e.Players)+1)
	// Whoever has lost by sudden death is only called out once their earlier games are decided.
	doomed := make([]bool, len(e.Players)+1)
	for i := range e.Games {
		if g := &e.Games[i]; !g.Void {
			for _, n := range [2]rules.Number{g.A, g.B} {
				counts[n]++
				doomed[n] = doomed[n] || g.LostBy(n) && e.Options.SuddenDeathFrom > 0 && counts[n] >= e.Options.SuddenDeathFrom
			}
		}
	}
	fewest, most := len(e.Games), 0
	for i := range e.Players {
		if !e.isOut(rules.Number(i+1)) && !doomed[i+1] {
			fewest, most = min(fewest, counts[i+1]), max(most, counts[i+1])
		}
	}
	return most - fewest
}

func (e *event) list(games []int) string {
	texts := make([]string, len(games))
	for i, game := range games {
		texts[i] = fmt.Sprintf("%d-%d", e.Games[game].A, e.Games[game].B)
	}
	return strings.Join(texts, " ")
}

func (e *event) wantRound(round int, want string) {
	e.tb.Helper()
	if got := e.list(e.games(func(g *rules.Game) bool { return g.Round == round })); got != want {
		e.fail("round %d is %q, want %q", round, got, want)
	}
}

// chart lists the games in an order that does not depend on when they were paired.
func (e *event) chart() []string {
	var chart []string
	for i := range e.Games {
		g := &e.Games[i]
		chart = append(chart, fmt.Sprint(g.Round, g.A, g.B, g.Hall))
	}
	slices.Sort(chart)
	return chart
}

func (e *event) fail(format string, args ...any) {
	e.tb.Helper()
	var games strings.Builder
	for i := range e.Games {
		g := &e.Games[i]
		fmt.Fprintf(&games, "\n%d: round %d, %d-%d %s, hall %d, result %q, pinned %t, void %t",
			i+1, g.Round, g.A, g.B, g.Stage, g.Hall, g.Outcome, g.Pinned, g.Void)
	}
	e.tb.Fatalf("%s\n%d players, %+v, out %v%s", fmt.Sprintf(format, args...), len(e.Players), e.Options, e.next.Out, &games)
}
