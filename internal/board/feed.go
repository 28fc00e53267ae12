package board

import (
	"context"
	"errors"
	"sync"
	"time"

	"tablecall/engine"
	"tablecall/engine/timetable"
	"tablecall/internal/league"
	"tablecall/internal/view"
	"tablecall/storage"
)

// feed keeps the latest snapshot of one event.
type feed struct {
	board *Board
	id    storage.EventID

	// The board's lock guards these. watch is nil while nobody streams.
	expiry  *time.Timer
	viewers int
	watch   *watch

	mu        sync.Mutex
	event     *league.Event
	stamp     stamp
	latest    *snapshot
	ranking   view.Ranking
	estimates timetable.Estimates
	// estimated is what the estimates are for, or will be once estimating ends.
	estimated  stamp
	estimating bool
}

// stamp holds all that a snapshot depends on. The minute keeps ready times fresh.
type stamp struct {
	seq, revision, minute int64
}

// watch is the following of an event on behalf of its viewers.
type watch struct {
	// over is closed once the feed is no longer kept current.
	over <-chan struct{}
	stop context.CancelFunc
}

func (b *Board) feed(id storage.EventID) *feed {
	b.mu.Lock()
	defer b.mu.Unlock()
	f := b.feeds[id]
	if f == nil {
		f = &feed{board: b, id: id}
		f.expiry = time.AfterFunc(b.pace.linger, f.expire)
		b.feeds[id] = f
	}
	f.expiry.Reset(b.pace.linger)
	return f
}

// followed returns an event's feed if it is being kept current, and else nil.
func (b *Board) followed(id storage.EventID) *feed {
	b.mu.Lock()
	defer b.mu.Unlock()
	if f := b.feeds[id]; f != nil && f.watch != nil && !closed(f.watch.over) {
		return f
	}
	return nil
}

func (f *feed) expire() {
	f.board.mu.Lock()
	defer f.board.mu.Unlock()
	if f.viewers == 0 && f.board.feeds[f.id] == f {
		delete(f.board.feeds, f.id)
	}
}

// join keeps the feed current until leave is called. If it cannot, over is closed.
func (f *feed) join() (over <-chan struct{}, leave func()) {
	b := f.board
	b.mu.Lock()
	defer b.mu.Unlock()
	f.viewers++
	if f.watch == nil || closed(f.watch.over) {
		ctx, stop := context.WithCancel(b.life)
		f.watch = &watch{over: ctx.Done(), stop: stop}
		go func() {
			defer stop()
			f.follow(ctx)
		}()
	}
	return f.watch.over, func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		if f.viewers--; f.viewers == 0 {
			f.watch.stop()
			f.watch = nil
			f.expiry.Reset(b.pace.linger)
		}
	}
}

func closed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

// follow loads the event whenever it may have changed. It gives up on an event that
// is erased and on a store that stays away, so that no page passes for live when it is not.
func (f *feed) follow(ctx context.Context) {
	cfg, pace := f.board.cfg, f.board.pace
	changed, stop := cfg.League.Watch(f.id)
	defer stop()
	poll := time.NewTicker(pace.poll)
	defer poll.Stop()
	for loaded := time.Now(); ; {
		load, cancel := context.WithTimeout(ctx, loadTimeout)
		e, err := cfg.League.EventAt(load, string(f.id))
		cancel()
		switch {
		case err == nil:
			f.update(e)
			loaded = time.Now()
		case ctx.Err() != nil, errors.Is(err, league.ErrNoSuchEvent):
			return
		case time.Since(loaded) > pace.outage:
			cfg.Log.Warn("a board cannot be kept live", "error", err)
			return
		}
		select {
		case <-ctx.Done():
			return
		case <-changed:
		case <-poll.C:
		}
	}
}

// current returns the latest snapshot.
func (f *feed) current() *snapshot {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.latest
}

// update takes in the event as someone has just loaded it, and returns the latest snapshot.
func (f *feed) update(e *league.Event) *snapshot {
	f.mu.Lock()
	defer f.mu.Unlock()
	now := f.board.cfg.League.Now().In(e.League.Zone())
	before, next := f.stamp, stamp{seq: e.Seq, revision: e.League.Revision, minute: now.Unix() / 60}
	overtaken := next.seq < before.seq || next.revision < before.revision
	if overtaken || next == before && (f.estimating || f.estimated == next) {
		return f.latest
	}
	// A result in an event that goes on changes no ranking.
	if next.revision != before.revision || next.minute != before.minute || !e.Live() || !f.event.Live() {
		f.rank(e)
	}
	f.event, f.stamp = e, next
	if !f.estimating {
		f.estimate(e.State, now)
	}
	f.publish()
	return f.latest
}

// rank fetches the ranking. If that fails the old one stays, until the next minute's try.
func (f *feed) rank(e *league.Event) {
	cfg := f.board.cfg
	if cfg.Ranking == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), loadTimeout)
	defer cancel()
	ranking, err := cfg.Ranking(ctx, e)
	if err != nil {
		cfg.Log.Warn("a board's ranking cannot be read", "error", err)
		return
	}
	f.ranking = ranking
}

// estimate works out the ready times. Where that takes long, as in a huge event,
// the change is shown with the old ones and the new ones follow. f.mu is held.
func (f *feed) estimate(state *engine.State, now time.Time) {
	f.estimated = f.stamp
	done := make(chan timetable.Estimates, 1)
	go func() { done <- timetable.Estimate(state, now) }()
	select {
	case f.estimates = <-done:
	case <-time.After(f.board.pace.estimate):
		f.estimating = true
		go func() {
			estimates := <-done
			f.mu.Lock()
			defer f.mu.Unlock()
			f.estimates, f.estimating = estimates, false
			f.publish()
		}()
	}
}

// publish replaces the snapshot, and so wakes the streams. f.mu is held.
func (f *feed) publish() {
	old := f.latest
	f.latest = newSnapshot(f.event, f.estimates, f.ranking, f.board.cfg.League.Now())
	if old != nil {
		close(old.outdated)
	}
}
