package league_test

import (
	"context"
	"log/slog"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/internal/clubtest"
	"tablecall/internal/league"
	"tablecall/storage"
)

// panickyStore panics the first time that it is asked what is due.
type panickyStore struct {
	storage.Store
	panicked atomic.Bool
}

func (s *panickyStore) Heads(ctx context.Context, filter storage.HeadFilter) ([]storage.Head, error) {
	if !filter.DueBy.IsZero() && s.panicked.CompareAndSwap(false, true) {
		panic("a bug")
	}
	return s.Store.Heads(ctx, filter)
}

// Cron recovers no panic by itself, and with its own Recover wrapper in the wrong place never runs the job again.
func TestACronJobThatPanicsRunsAgain(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Night format:kaisa tables:1 start:18:00")
	c.Join(2)
	e := c.Event()
	c.Must(c.Down())

	store := &panickyStore{Store: c.Store}
	s := league.New(league.Config{Store: store, Now: func() time.Time { return e.Settings.Start }, Log: slog.New(slog.DiscardHandler)})
	ctx, stop := context.WithCancel(t.Context())
	var running sync.WaitGroup
	defer running.Wait()
	defer stop()
	running.Go(func() { s.Run(ctx) })
	eventually(c, "the clock starts the event", func() bool {
		now, err := s.Event(ctx, e.League.Guild, e.ID)
		return err == nil && now.Status == engine.Running
	})
	if !store.panicked.Load() {
		t.Error("no job panicked")
	}
}
