package engine_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

func long() bool { return os.Getenv("TABLECALL_LONG") == "1" }

// A failing seed runs alone with -run 'TestNoRun/^123$'.
func TestNoRunOfActionsBreaksAnEvent(t *testing.T) {
	events, steps := 200, 60
	if long() {
		events, steps = 6000, 200
	}
	for seed := range events {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			m := newMachine(t, uint64(seed))
			defer m.explainFailure()
			for range 20 + m.IntN(steps) {
				m.step()
			}
			m.playToTheEnd()
		})
	}
}

// machine checks every invariant after each action.
type machine struct {
	chaos
	history []engine.Action
	// calls holds the calls that still have their buttons.
	calls map[[2]int]bool
}

func newMachine(t *testing.T, seed uint64) *machine {
	m := &machine{calls: map[[2]int]bool{}}
	m.Rand = rand.New(rand.NewPCG(seed, 4))
	format := oneOf(m.chaos, engine.Kaisa, engine.Cup)
	m.event = signedUp(t, format, 2+m.IntN(14), oneOf(m.chaos, 0, 0, 1, 2, 4), func(s *engine.Settings) {
		s.Reporting = oneOf(m.chaos, engine.ReportAtOnce, engine.ReportAtOnce, engine.ReportConfirmed, engine.ReportByStaff)
		s.Rules.Mode = oneOf(m.chaos, rules.DrawFixed, rules.DrawFresh, rules.DrawHand)
	})
	if format == engine.Kaisa {
		for i := range oneOf(m.chaos, 0, 0, 1, 2, 3) {
			m.do(engine.SetHall{Hall: engine.Hall{Name: strconv.Itoa(i)}, Tables: 1 + m.IntN(3)})
		}
	}
	for range m.IntN(4) {
		m.act(m.editing(m.setting))
	}
	if m.oneIn(2) {
		m.act(engine.Start{})
	}
	return m
}

func (m *machine) explainFailure() {
	if fault := recover(); fault != nil {
		m.t.Errorf("panic: %v\n%s", fault, debug.Stack())
	}
	if !m.t.Failed() {
		return
	}
	var story strings.Builder
	for _, a := range m.history[max(0, len(m.history)-8):] {
		fmt.Fprintf(&story, "%T%+v\n", a, a)
	}
	for i, g := range m.Position.Games {
		fmt.Fprintf(&story, "%d: %d-%d round %d %q pinned=%t void=%t\n", i+1, g.A, g.B, g.Round, g.Outcome, g.Pinned, g.Void)
	}
	m.t.Logf("%s %+v %+v\n%s", m.Settings.Format, m.Position.Options, m.Position.Players, &story)
}

func (m *machine) step() {
	switch m.IntN(12) {
	case 0:
		m.tickWhenDue()
	case 1:
		m.pass(m.span())
	}
	m.act(m.action())
}

func (m *machine) act(a engine.Action) (accepted bool) {
	m.history = append(m.history, a)
	before, replayedBefore := m.State, m.replayed.Clone()
	err := m.try(a)
	// The replayed copy shares no memory with the state, so it shows any write to it.
	m.sameState("the state that was passed in", before, replayedBefore)
	if err != nil {
		if refusal := new(engine.Refusal); !errors.As(err, &refusal) || m.State != before {
			m.t.Fatalf("%v is no refusal", err)
		}
		m.history = m.history[:len(m.history)-1]
		return false
	}
	m.checkCalls()
	m.checkTables()
	m.checkQueue()
	m.checkQuestions()
	return true
}

func (m *machine) sameState(what string, got, want *engine.State) {
	if !reflect.DeepEqual(got, want) {
		m.t.Fatalf("%s differs from its replay:\n%#v\n%#v", what, *got, *want)
	}
}

func (m *machine) tickWhenDue() {
	due := m.Due(time.UTC)
	if due.IsZero() {
		return
	}
	if due.After(m.now) {
		m.now = due
	}
	if m.oneIn(4) {
		m.pass(m.span())
	}
	tick := m.tick()
	if !m.act(tick) {
		m.t.Fatal("a tick was refused")
	}
	if next := m.Due(time.UTC); !next.IsZero() && !next.After(m.now) && !m.WantsReadyTimes(m.now) {
		m.t.Fatalf("after a tick at %v the event is still due at %v", m.now, next)
	}
	if m.act(tick); len(m.last.Facts)+len(m.last.Notices) > 0 {
		m.t.Fatalf("a second tick did %+v", m.last)
	}
}

func (m *machine) checkCalls() {
	for _, n := range m.last.Notices {
		switch key := [2]int{int(n.Game), n.Call}; n.Kind {
		case engine.NoticeCall:
			m.calls[key] = true
		case engine.NoticeCallOver:
			if !m.calls[key] {
				m.t.Fatalf("call %v ended, but did not stand", key)
			}
			delete(m.calls, key)
		}
	}
	standing := map[[2]int]bool{}
	for _, g := range m.OpenGames() {
		if g.Phase != engine.Queued && m.Live() {
			standing[[2]int{int(g.ID), g.Calls}] = true
		}
	}
	if !maps.Equal(m.calls, standing) {
		m.t.Fatalf("calls with buttons %v, calls that stand %v", m.calls, standing)
	}
}

func (m *machine) checkTables() {
	playing, tables := map[rules.Number]rules.GameID{}, make([]rules.GameID, len(m.Tables)+1)
	for _, id := range m.called() {
		g := m.game(id)
		if playing[g.A] != 0 || playing[g.B] != 0 || g.Table != 0 && tables[g.Table] != 0 {
			m.t.Fatalf("game %d shares a player or a table", id)
		}
		playing[g.A], playing[g.B], tables[g.Table] = id, id, id
	}
	for i, table := range m.Tables {
		if table.Game != tables[i+1] {
			m.t.Fatalf("table %d has game %d, want %d", i+1, table.Game, tables[i+1])
		}
	}
	for i := range m.Position.Players {
		n := rules.Number(i + 1)
		if g, _ := m.Playing(n); g.ID != playing[n] || m.Player(n).Number != n {
			m.t.Fatalf("number %d is %+v in game %d, want game %d", n, m.Player(n), g.ID, playing[n])
		}
	}
}

func (m *machine) checkQueue() {
	open := m.OpenGames()
	undecided := slices.DeleteFunc(m.Games(), func(g engine.Game) bool { return !g.Open() })
	equal(m.t, "games in the queue", len(open), len(undecided))
	if m.Status == engine.Finished && len(open) > 0 || m.Status == engine.Running && len(open) == 0 && m.HatRound == 0 {
		m.t.Fatalf("the event is %s with %d open games", m.Status, len(open))
	}
	for _, g := range open {
		if m.Live() && (m.Position.Players[g.A-1].Withdrawn || m.Position.Players[g.B-1].Withdrawn) {
			m.t.Fatalf("game %d waits for a withdrawn player", g.ID)
		}
		if g.Phase == engine.Queued && m.Obstacle(g.ID, m.now) == engine.NoObstacle && m.hasFreeTable(m.HallOf(&g.Pairing)) {
			m.t.Fatalf("game %d waits beside a free table", g.ID)
		}
	}
}

func (m *machine) hasFreeTable(hall int) bool {
	return len(m.Tables) == 0 || slices.ContainsFunc(m.Tables, func(t engine.Table) bool {
		shut := t.Hall != 0 && (m.Halls[t.Hall-1].Paused || m.now.Before(m.Halls[t.Hall-1].Start))
		return t.Game == 0 && !t.Closed && !shut && (hall == 0 || hall == t.Hall)
	})
}

// checkQuestions asks what the bot asks of a state.
func (m *machine) checkQuestions() {
	for _, n := range m.last.Notices {
		m.Holds(n, m.now)
	}
	if len(m.Position.Players) == 0 {
		return
	}
	n := rules.Number(1 + m.IntN(len(m.Position.Players)))
	if hall := m.HallFor(n); hall > len(m.Halls) {
		m.t.Fatalf("player %d is sent to hall %d of %d", n, hall, len(m.Halls))
	}
	if g, _, err := m.GameToReport(m.by(n), m.now); err == nil && !g.Has(n) {
		m.t.Fatalf("player %d is to report game %d of others", n, g.ID)
	}
}

// playToTheEnd clears every obstacle as staff would, and then plays only games that are called.
func (m *machine) playToTheEnd() {
	if m.Status < engine.Running && !m.act(engine.Start{Missing: engine.WithMissing}) {
		equal(m.t, "status of an event that cannot start", m.Status, engine.SignUp)
		return
	}
	for steps := 0; m.Live(); steps++ {
		if steps > 40*len(m.Entrants) {
			m.t.Fatal("the event does not end")
		}
		if called := m.called(); len(called) > 0 {
			m.act(engine.Record{Game: oneOf(m.chaos, called...), Result: oneOf(m.chaos, aWon, bWon)})
		} else {
			m.clearObstacles()
		}
	}
	m.sameState("the last state", m.State, &m.replayed)
	if in := slices.DeleteFunc(m.Standings(), func(s rules.Standing) bool { return s.Out }); m.Status == engine.Finished && len(in) > 1 {
		m.t.Fatalf("finished with %d players in", len(in))
	}
}

func (m *machine) clearObstacles() {
	m.pass(400 * time.Hour)
	m.act(engine.Tick{})
	m.act(engine.Resume{})
	if m.HatRound != 0 {
		m.act(engine.EnterRound{Pairs: inPairs(m.InTheHat())})
	}
	for i, table := range m.Tables {
		if table.Closed {
			m.act(engine.OpenTable{Table: engine.TableID(i + 1)})
		}
	}
	for _, g := range m.Games() {
		switch {
		case g.Held:
			m.act(engine.Release{Game: g.ID})
		case g.Claim != nil:
			m.act(engine.Record{Game: g.ID, Result: *g.Claim})
		case g.Disputed:
			m.act(engine.Correct{Game: g.ID, Result: g.Result})
		}
	}
}
