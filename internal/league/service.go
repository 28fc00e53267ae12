// Package league is the application: it loads an event, asks the engine, appends
// the answer to the event's journal, and delivers the notices. It also keeps what
// outlasts an event: a server's settings, its people, series and seasons.
package league

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"tablecall/storage"
)

// Config is what a Service stands on. Only Store is required.
type Config struct {
	Store storage.Store
	// Now is the clock that events go by. Leases and retries go by the real one.
	Now func() time.Time
	// EditInterval is the least time between two edits of a message that is kept current.
	EditInterval time.Duration
	Log          *slog.Logger
	// Seed, if not 0, is the source of every new event's lots, so that a rehearsal can be repeated.
	Seed uint64
}

// Service runs every league in a store. Several, in any processes, may share one.
type Service struct {
	store        storage.Store
	now          func() time.Time
	editInterval time.Duration
	log          *slog.Logger
	seed         uint64

	// life ends when the service stops, and with it all deliveries.
	life     context.Context
	end      context.CancelFunc
	couriers activity
	editors  activity
	// closing makes edits that wait for their interval go out at once.
	closing chan struct{}
	// scrubOwed is set while erased data may still be in the store's files.
	scrubOwed atomic.Bool
	// due makes RunDue wait for a run under way, whose work would otherwise seem done.
	due sync.Mutex

	mu        sync.Mutex
	messenger Messenger
	journals  map[storage.EventID]*journal
	leagues   map[storage.GuildID]*cachedLeague
	watchers  map[storage.EventID]map[chan struct{}]struct{}

	sweeping sync.Mutex
	// lingering holds the events that the last sweep found undelivered. It is nil before the first.
	lingering map[storage.EventID]*sighting
}

// New returns a service. It sends nothing until it is given a messenger.
func New(cfg Config) *Service {
	s := &Service{
		store: cfg.Store, now: cfg.Now, editInterval: cfg.EditInterval, log: cfg.Log, seed: cfg.Seed,
		closing:  make(chan struct{}),
		journals: map[storage.EventID]*journal{},
		leagues:  map[storage.GuildID]*cachedLeague{},
		watchers: map[storage.EventID]map[chan struct{}]struct{}{},
	}
	if s.now == nil {
		s.now = time.Now
	}
	if s.log == nil {
		s.log = slog.Default()
	}
	if s.editInterval <= 0 {
		s.editInterval = 3 * time.Second
	}
	s.life, s.end = context.WithCancel(context.Background())
	return s
}

// Now returns the time by the events' clock.
func (s *Service) Now() time.Time { return s.now() }

// Close lets the messages under way go out until ctx ends, and stops. What is
// left stays in the outbox.
func (s *Service) Close(ctx context.Context) {
	close(s.closing)
	if err := s.FlushEdits(ctx); err != nil {
		s.log.Warn("stopping with messages still in the outbox")
	}
	s.end()
	grace, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	_ = errors.Join(s.couriers.wait(grace), s.editors.wait(grace)) // A lease that is not given back expires.
}

// Flush waits until this process has sent all that it can, edits aside.
func (s *Service) Flush(ctx context.Context) error { return s.couriers.wait(ctx) }

// FlushEdits waits until the messages that are kept current are.
func (s *Service) FlushEdits(ctx context.Context) error {
	return errors.Join(s.couriers.wait(ctx), s.editors.wait(ctx), s.couriers.wait(ctx))
}

// activity counts goroutines. Unlike a sync.WaitGroup it may be waited on while more start.
type activity struct {
	mu      sync.Mutex
	running int
	idle    chan struct{}
}

func (a *activity) start(work func()) {
	a.mu.Lock()
	if a.running++; a.running == 1 {
		a.idle = make(chan struct{})
	}
	a.mu.Unlock()
	go func() {
		defer a.done()
		work()
	}()
}

func (a *activity) done() {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.running--; a.running == 0 {
		close(a.idle)
		a.idle = nil
	}
}

func (a *activity) wait(ctx context.Context) error {
	a.mu.Lock()
	idle := a.idle
	a.mu.Unlock()
	if idle == nil {
		return nil
	}
	select {
	case <-idle:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// pause sleeps, and reports whether ctx is still alive.
func pause(ctx context.Context, d time.Duration) bool {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return true
	case <-ctx.Done():
		return false
	}
}
