package league

import (
	"context"
	"errors"
	"sync"
	"time"

	"tablecall/engine/rules"
	"tablecall/storage"
)

const (
	kindLane storage.Kind = "lane"
	// leaseLength is how long a dead process holds up a channel. A live one renews its lease.
	leaseLength = 3 * time.Second
	// storeTimeout bounds what background work waits for the store.
	storeTimeout = 10 * time.Second
)

var errLeaseHeld = errors.New("another process is sending to the channel")

// laneRecord is how far a lane has come. Its JSON is the stored format.
type laneRecord struct {
	// HeldUntil is set while a process is sending.
	HeldUntil time.Time `json:"held_until,omitzero"`
	// Sent is the last parcel that has been dealt with.
	Sent mark `json:"sent"`
	// Posting is the last parcel that was about to be posted. While it is after Sent, it may be in the channel.
	Posting  mark                  `json:"posting,omitzero"`
	Displays map[Display]MessageID `json:"displays,omitempty"`
	// Buttons are the messages whose buttons are still to be taken off.
	Buttons []postedCall `json:"buttons,omitempty"`
	// Results are the latest of them that show a result, which a correction must change.
	Results []postedCall `json:"results,omitempty"`
	// Alerted is set once staff have been told that the channel fails.
	Alerted bool `json:"alerted,omitempty"`
	// Gone is set once the channel has been found deleted, so that a series stops using it.
	Gone bool `json:"gone,omitempty"`
}

// keptResults bounds laneRecord.Results, as the record is written with every message.
const keptResults = 16

type postedCall struct {
	Game    rules.GameID `json:"game"`
	Call    int          `json:"call"`
	Message MessageID    `json:"message"`
}

// lease is this process's copy of a lane's record, and its hold on it.
type lease struct {
	mu       sync.Mutex
	key      storage.Key
	revision int64
	record   laneRecord
	// stale is set when the copy may be behind the store's.
	stale bool
	// seenAt is when revision was first read, by this machine's clock.
	seenAt time.Time
}

func laneKey(e *Event, channel string) storage.Key {
	return storage.Key{Guild: e.League.Guild, Kind: kindLane, Name: string(e.ID) + "/" + channel}
}

// acquire takes the lane, and makes a change in the same write. Usually that
// is all it takes, as the copy is current.
func (l *lease) acquire(ctx context.Context, store storage.Store, change func(*laneRecord)) error {
	if !l.stale {
		before := l.record
		err := l.save(ctx, store, change)
		if err == nil {
			return nil
		}
		if l.edit(func(r *laneRecord) { *r = before }); !errors.Is(err, errLeaseHeld) {
			return err
		}
	}
	if err := l.reload(ctx, store); err != nil {
		return err
	}
	before := l.record
	err := l.save(ctx, store, change)
	if err != nil {
		l.edit(func(r *laneRecord) { *r = before })
	}
	return err
}

// reload brings the copy up to date, and fails with errLeaseHeld if someone has the lane.
func (l *lease) reload(ctx context.Context, store storage.Store) error {
	ctx, cancel := context.WithTimeout(ctx, storeTimeout)
	defer cancel()
	var stored laneRecord
	revision, err := getJSON(ctx, store, l.key, &stored)
	if err != nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if revision != l.revision || l.seenAt.IsZero() {
		l.revision, l.seenAt = revision, time.Now()
	}
	// What this process sent and could not record stays sent.
	if !l.record.Sent.after(stored.Sent) {
		l.record = stored
	}
	// A lease that is not renewed has ended, however far ahead its holder's clock was.
	if time.Now().Before(stored.HeldUntil) && time.Since(l.seenAt) < leaseLength {
		return errLeaseHeld
	}
	return nil
}

func (l *lease) sent() mark {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.record.Sent
}

// save stores the record after an optional change, and extends the lease.
func (l *lease) save(ctx context.Context, store storage.Store, change func(*laneRecord)) error {
	return l.write(ctx, store, func(r *laneRecord) {
		if change != nil {
			change(r)
		}
		r.HeldUntil = time.Now().Add(leaseLength).UTC()
	})
}

func (l *lease) release(ctx context.Context, store storage.Store) error {
	return l.write(ctx, store, func(r *laneRecord) { r.HeldUntil = time.Time{} })
}

func (l *lease) write(ctx context.Context, store storage.Store, change func(*laneRecord)) error {
	ctx, cancel := context.WithTimeout(ctx, storeTimeout)
	defer cancel()
	l.mu.Lock()
	defer l.mu.Unlock()
	change(&l.record)
	err := putJSON(ctx, store, storage.Record{Key: l.key, Revision: l.revision + 1}, l.record)
	if l.stale = err != nil; !l.stale {
		l.revision++
	}
	if errors.Is(err, storage.ErrConflict) {
		return errLeaseHeld
	}
	return err
}

// edit changes the copy; the next write stores it.
func (l *lease) edit(change func(*laneRecord)) {
	l.mu.Lock()
	defer l.mu.Unlock()
	change(&l.record)
}

// untilRenewal is how long until a third of the lease is spent. Every save extends it, so a busy lane needs no renewals.
func (l *lease) untilRenewal() time.Duration {
	l.mu.Lock()
	defer l.mu.Unlock()
	return min(time.Until(l.record.HeldUntil)-2*leaseLength/3, leaseLength/3)
}

// keep renews the lease until stop is called. The context that it returns ends if the lease is lost.
func (l *lease) keep(parent context.Context, store storage.Store) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancel(parent)
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		timer := time.NewTimer(l.untilRenewal())
		defer timer.Stop()
		for {
			select {
			case <-stopping:
				return
			case <-timer.C:
				if l.untilRenewal() <= 0 && l.save(ctx, store, nil) != nil {
					cancel()
					return
				}
				timer.Reset(l.untilRenewal())
			}
		}
	}()
	return ctx, func() {
		close(stopping)
		<-stopped
		cancel()
	}
}
