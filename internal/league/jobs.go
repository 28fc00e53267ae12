package league

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/robfig/cron/v3"
	"golang.org/x/sync/errgroup"

	"tablecall/engine"
	"tablecall/engine/timetable"
	"tablecall/storage"
)

// Run does the timed work until ctx ends. Cron only ticks: what is due, and
// when, is in the store, so after downtime it happens once, in whichever process comes first.
func (s *Service) Run(ctx context.Context) {
	jobs := cron.New(cron.WithLocation(time.UTC), cron.WithChain(cron.SkipIfStillRunning(cron.DiscardLogger)))
	every := func(interval time.Duration, name string, work func(context.Context) error) cron.Job {
		job := cron.FuncJob(func() { s.runJob(ctx, name, work) })
		jobs.Schedule(cron.Every(interval), job)
		return job
	}
	sweep := every(2*time.Second, "outbox", s.Sweep)
	every(time.Second, "due", s.RunDue)
	every(time.Minute, "tidy", s.Tidy)
	sweep.Run()
	jobs.Start()
	<-ctx.Done()
	<-jobs.Stop().Done()
}

func (s *Service) runJob(ctx context.Context, name string, work func(context.Context) error) {
	limited, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	err := func() (err error) {
		defer guard(&err)
		return work(limited)
	}()
	if err != nil && ctx.Err() == nil {
		s.log.Warn("a timed job failed, and will run again", "job", name, "error", err)
	}
}

// RunDue does all that has fallen due by the events' clock.
func (s *Service) RunDue(ctx context.Context) error {
	return errors.Join(s.runDueEvents(ctx), s.runDueSeries(ctx))
}

func (s *Service) runDueEvents(ctx context.Context) error {
	s.due.Lock()
	defer s.due.Unlock()
	heads, err := s.store.Heads(ctx, storage.HeadFilter{DueBy: s.now()})
	if err != nil {
		return err
	}
	return forEach(ctx, heads, func(head storage.Head) error {
		_, err := s.Act(ctx, Request{Guild: head.Guild, Event: head.Event}, s.tick())
		if err != nil && !errors.Is(err, ErrNoSuchEvent) {
			return fmt.Errorf("event %s: %w", head.Event, err)
		}
		return nil
	})
}

// tick is the clock's plan. Ready times take some work, and are worked out once a minute.
func (s *Service) tick() Plan {
	estimate := false
	return func(t *Turn) (engine.Action, error) {
		if !t.WantsReadyTimes(t.Now) {
			return engine.Tick{}, nil
		}
		j := s.journal(t.ID)
		j.mu.Lock()
		if t.Now.Sub(j.estimatedAt).Abs() >= time.Minute {
			estimate, j.estimatedAt = true, t.Now
		}
		j.mu.Unlock()
		if !estimate {
			return engine.Tick{}, nil
		}
		return engine.Tick{Ready: timetable.Estimate(t.State, t.Now).Players}, nil
	}
}

// forEach works on a few items at a time. One that fails, or panics, stops no other.
func forEach[T any](ctx context.Context, items []T, work func(T) error) error {
	var group errgroup.Group
	var mu sync.Mutex
	var first error
	group.SetLimit(8)
	for _, item := range items {
		if ctx.Err() != nil {
			break
		}
		group.Go(func() error {
			err := func() (err error) {
				defer guard(&err)
				return work(item)
			}()
			mu.Lock()
			defer mu.Unlock()
			if first == nil {
				first = err
			}
			return nil
		})
	}
	return errors.Join(group.Wait(), first)
}

// How long what nobody uses stays in memory.
const (
	keepEnded = time.Minute
	keepLive  = 30 * time.Minute
)

// Tidy lets idle events and leagues leave memory, and deletes previews that nobody confirmed.
func (s *Service) Tidy(ctx context.Context) error {
	s.evict(time.Now())
	return errors.Join(s.deleteOldDrafts(ctx), s.scrubIfOwed(ctx))
}

func (s *Service) evict(now time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for id, j := range s.journals {
		j.mu.Lock()
		keep := keepEnded
		if j.head != nil && j.head.Live() {
			keep = keepLive
		}
		if now.Sub(j.usedAt) > keep && !j.busy() {
			delete(s.journals, id)
		}
		j.mu.Unlock()
	}
	for guild, cached := range s.leagues {
		if now.Sub(cached.usedAt) > keepLive {
			delete(s.leagues, guild)
		}
	}
}

// Cached returns how many events this process holds in memory.
func (s *Service) Cached() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.journals)
}
