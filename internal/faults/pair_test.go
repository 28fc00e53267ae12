//go:build linux

package faults

import (
	"bufio"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/mongotest"
)

// pairs are the ways to run two processes.
var pairs = map[string]func(*world) [2]*process{
	"shards": func(w *world) [2]*process {
		shard := func(n string) *process { return w.launch("TABLECALL_DISCORD_SHARDS=2", "TABLECALL_DISCORD_SHARD="+n) }
		first, second := shard("0"), shard("1")
		return [2]*process{first.connected(), second.connected()}
	},
	"http": func(w *world) [2]*process {
		both := [2]*process{w.launchForHTTP(), w.launchForHTTP()}
		w.balance(both[:]...)
		return both
	},
}

func inPairs(t *testing.T, test func(t *testing.T, w *world, both [2]*process)) {
	t.Parallel()
	for name, start := range pairs {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := newWorld(t, mongotest.URL(t))
			test(t, w, start(w))
		})
	}
}

func TestTwoProcessesRace(t *testing.T) {
	inPairs(t, func(_ *testing.T, w *world, _ [2]*process) {
		finish := w.play(size(2, 8), style{together: true})
		w.awaitResults(size(15, 1000))
		finish()
		w.auditWithoutNonces()
	})
}

// auditWithoutNonces also checks that the leases alone kept every post single.
func (w *world) auditWithoutNonces() {
	w.t.Helper()
	// Edits by two processes can cross on their way, and the one that was overtaken then edits again.
	w.until("no board shows play in progress", func() bool {
		return !slices.ContainsFunc(w.allClubs(), func(c *club) bool { return c.shows("still in") })
	})
	sum := w.audit()
	if sent := w.discord.Stats().ByRoute[postRoute]; sent != sum.posts {
		w.t.Errorf("%d requests made %d posts", sent, sum.posts)
	}
}

func TestTwoProcessesDoTimedWorkOnce(t *testing.T) {
	inPairs(t, func(t *testing.T, w *world, _ [2]*process) {
		books := league.New(league.Config{Store: w.records()})
		for range size(3, 40) {
			if c := w.newClub(style{}); !c.signUp(w.ctx) {
				t.Fatal("sign-up failed")
			}
		}
		// Both crons tick on the second, and find the same events due.
		for _, c := range w.allClubs() {
			c.startIn(books, time.Second)
		}
		var playing sync.WaitGroup
		for first := range 4 {
			playing.Go(func() {
				for i := first; i < len(w.clubs); i += 4 {
					w.clubs[i].finish()
				}
			})
		}
		playing.Wait()
		w.auditWithoutNonces()
	})
}

// startIn has the clock start the event. It writes to the store, as a command takes only whole minutes.
func (c *club) startIn(books *league.Service, d time.Duration) {
	c.t.Helper()
	e := c.event(books)
	_, err := books.Act(c.ctx, league.Request{Guild: e.League.Guild, Event: e.ID}, func(t *league.Turn) (engine.Action, error) {
		settings := t.Settings
		settings.Start = t.Now.Add(d)
		return engine.Edit{Settings: settings}, nil
	})
	must(c.t, err)
	c.started = true
}

// strand leaves a call unsent and its lease held, and returns the process that holds it, and the other.
func (c *club) strand(both [2]*process) (holder, other *process) {
	c.t.Helper()
	c.discord.SetFaults(discordsim.Faults{Share: 1, Statuses: []int{500}, Effect: discordsim.NotApplied, Routes: only(postRoute)})
	c.report(c.ctx, c.calls()[0])
	c.until("a process tries to send the call", func() bool {
		for i, p := range both {
			if strings.Contains(p.log.String(), "trying a Discord request again") {
				holder, other = p, both[1-i]
			}
		}
		return holder != nil
	})
	return holder, other
}

func (c *club) awaitTakeover() {
	c.t.Helper()
	began := time.Now()
	c.discord.SetFaults(discordsim.Faults{})
	c.until("the other process sends the call and edits the board", func() bool {
		calls := c.calls()
		return len(calls) == 2 && c.shows("Table 1: "+calls[1].Buttons[0].Label)
	})
	took := time.Since(began).Round(time.Millisecond)
	if c.t.Logf("taken over in %v", took); took > 15*time.Second {
		c.t.Error("that is more than 15 s")
	}
}

func TestTakeover(t *testing.T) {
	inPairs(t, func(_ *testing.T, w *world, both [2]*process) {
		c := w.openClub(style{})
		holder, _ := c.strand(both)
		holder.kill()
		c.awaitTakeover()
		// It comes back, as its supervisor would have it.
		back := w.launch(holder.cmd.Env...)
		if back.logged("commands registered"); strings.Contains(holder.log.String(), "connected to Discord") {
			back.connected()
		}
		c.finish()
		w.audit()
	})
}

// A process that was only frozen wakes up believing that it holds the lease.
func TestFrozenProcessWakes(t *testing.T) {
	t.Parallel()
	w := newWorld(t, mongotest.URL(t))
	both := pairs["http"](w)
	c := w.openClub(style{})
	holder, other := c.strand(both)
	holder.signal(syscall.SIGSTOP)
	w.balance(other)
	c.discord.SetFaults(discordsim.Faults{})
	c.report(w.ctx, c.calls()[0])
	w.until("both calls are out", func() bool { return len(c.calls()) == 2 })
	holder.signal(syscall.SIGCONT)
	w.balance(both[:]...)
	c.finish()
	w.audit()
}

func TestWebBoardsFollowEitherProcess(t *testing.T) {
	inPairs(t, func(_ *testing.T, w *world, both [2]*process) {
		c := w.openClub(style{})
		id := c.event(league.New(league.Config{Store: w.records()})).ID
		var boards []*viewer
		for _, p := range both {
			boards = append(boards, w.view(p.logged("starting").Board+"/e/"+string(id)+"/stream"))
		}
		for range 3 {
			w.until("two games are on", func() bool { return len(c.calls()) == 2 })
			before := boards[0].version()
			c.report(w.ctx, c.calls()[0])
			// The limit is short because a board is also redrawn every minute.
			deadline := time.Now().Add(10 * time.Second)
			w.until("both boards show the same new state", func() bool {
				now := boards[0].version()
				return now != before && now == boards[1].version()
			})
			if time.Now().After(deadline) {
				w.t.Error("a board was more than 10 s behind")
			}
		}
	})
}

// viewer is a browser that follows a web board.
type viewer struct{ done atomic.Pointer[string] }

// version is the same in every process for the same content.
func (v *viewer) version() string { return *v.done.Load() }

func (w *world) view(url string) *viewer {
	w.t.Helper()
	request, err := http.NewRequestWithContext(w.ctx, http.MethodGet, url, nil)
	must(w.t, err)
	response, err := new(http.Transport).RoundTrip(request) //nolint:bodyclose // The reader closes it.
	must(w.t, err)
	v := &viewer{}
	go func() {
		defer func() { _ = response.Body.Close() }() // The test is over.
		lines := bufio.NewScanner(response.Body)
		for lines.Buffer(nil, 1<<20); lines.Scan(); {
			if lines.Text() == "event: done" && lines.Scan() {
				v.done.Store(new(lines.Text()))
			}
		}
	}()
	w.until("the board is live", func() bool { return v.done.Load() != nil })
	return v
}
