//go:build linux

package faults

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/clubtest"
	"tablecall/internal/mongotest"
	"tablecall/storage"
	"tablecall/storage/mongo"
	"tablecall/storage/sqlite"
)

// patience bounds any one wait. It is far more than a wait should need, for a busy machine.
const patience = time.Minute

// unanswered is excused where an interaction can die with its process, or on its way.
var unanswered = []discordsim.Rule{discordsim.RuleUnanswered, discordsim.RuleLate}

// world is one stand-in Discord and one store, and the processes and clubs that use them.
type world struct {
	t        *testing.T
	ctx      context.Context
	discord  *discordsim.Server
	storeURL string
	folder   string
	// excused are the rules of Discord's that the test itself makes the bot break.
	excused []discordsim.Rule

	processes []*process
	store     storage.Store

	mu    sync.Mutex
	clubs []*club
	// current ends at a restart, so that nobody sits out the wait for a dead process's answer.
	current    context.Context
	endCurrent context.CancelFunc
}

func (w *world) spell() context.Context {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.current
}

func (w *world) newSpell() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.endCurrent != nil {
		w.endCurrent()
	}
	w.current, w.endCurrent = context.WithCancel(w.ctx)
}

func newWorld(t *testing.T, storeURL string) *world {
	t.Helper()
	discord, err := discordsim.Start(discordsim.Options{Spec: clubtest.Spec(), Timeout: patience})
	must(t, err)
	w := &world{t: t, ctx: t.Context(), discord: discord, storeURL: storeURL, folder: t.TempDir()}
	w.newSpell()
	t.Cleanup(w.end)
	return w
}

func sqliteURL(t *testing.T) string { return filepath.Join(t.TempDir(), "tablecall.db") }

func onBothStores(t *testing.T, test func(*testing.T, *world)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		test(t, newWorld(t, sqliteURL(t)))
	})
	t.Run("mongodb", func(t *testing.T) {
		t.Parallel()
		test(t, newWorld(t, mongotest.URL(t)))
	})
}

func (w *world) end() {
	violations := w.discord.Violations()
	for _, p := range w.processes {
		p.end()
	}
	w.discord.Close()
	if w.store != nil {
		if err := w.store.Close(); err != nil {
			w.t.Error(err)
		}
	}
	for _, v := range violations {
		if !slices.Contains(w.excused, v.Rule) {
			w.t.Error(v)
		}
	}
	if w.t.Failed() {
		for _, p := range w.processes[max(0, len(w.processes)-2):] {
			log := p.log.String()
			w.t.Logf("the log of process %d ends:\n%s", p.cmd.Process.Pid, log[max(0, len(log)-4000):])
		}
	}
}

// records opens the store. A test of crashes does so last: while a SQLite file
// is open here, a restarted process would have no recovery to do.
func (w *world) records() storage.Store {
	w.t.Helper()
	switch {
	case w.store != nil:
	case strings.HasPrefix(w.storeURL, "mongodb:"):
		store, err := mongo.Open(w.ctx, w.storeURL)
		must(w.t, err)
		w.store = store
	default:
		store, err := sqlite.Open(w.ctx, w.storeURL)
		must(w.t, err)
		w.store = store
	}
	return w.store
}

// until waits for something that happens in another process.
func (w *world) until(what string, happened func() bool) {
	w.t.Helper()
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.t.Fatalf("waited in vain until %s", what)
		}
	}
}

func (w *world) outboxEmpty() bool {
	w.t.Helper()
	events, err := w.records().Undelivered(w.ctx)
	must(w.t, err)
	return len(events) == 0
}

func (w *world) allClubs() []*club {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.clubs)
}

// results counts those that the bot has acknowledged.
func (w *world) results() (n int) {
	for _, c := range w.allClubs() {
		n += len(c.acknowledged())
	}
	return n
}

// awaitResults waits until n more results are acknowledged.
func (w *world) awaitResults(n int) {
	w.t.Helper()
	for taken, goal := w.results(), w.results()+n; taken < goal; taken = w.results() {
		w.until("another result is taken", func() bool { return w.results() > taken })
	}
}

// play has so many clubs at a time play one event after another. finish lets those under way end.
func (w *world) play(clubs int, s style) (finish func()) {
	ctx, abandon := context.WithCancel(w.ctx)
	last, noMore := context.WithCancel(ctx)
	var playing sync.WaitGroup
	for range clubs {
		playing.Go(func() {
			for last.Err() == nil {
				if c := w.newClub(s); c.open(ctx) {
					c.playOut(ctx)
				}
			}
		})
	}
	w.t.Cleanup(func() {
		abandon()
		playing.Wait()
	})
	return func() {
		noMore()
		defer time.AfterFunc(2*patience, abandon).Stop()
		playing.Wait()
	}
}
