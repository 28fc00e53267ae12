package rest

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"
)

// sweepEvery is how often buckets that no longer limit anything are freed.
const sweepEvery = 10 * time.Second

// pacer decides when each request may go: by priority, then in order of arrival,
// passing over those whose own bucket is empty. No lock is held during a request.
type pacer struct {
	mu          sync.Mutex
	window      window
	pausedUntil time.Time         // by a global 429
	names       map[string]string // route → Discord's name for its bucket
	buckets     map[bucketKey]*bucket
	queue       []*turn // High before Low
	alarm       *time.Timer
	swept       time.Time
}

type bucketKey struct {
	name, channel string
	// penalty marks the wait that a 429 set for one route. It is kept apart so
	// that the cap on editing old messages does not stop posts in the same bucket.
	penalty bool
}

// turn is one attempt's place in the queue, and then its permission to go.
type turn struct {
	route, channel string
	priority       Priority
	granted        chan struct{}
	bucket         *bucket // nil until granted
}

func newPacer(perSecond int) *pacer {
	return &pacer{window: window{size: perSecond}, names: map[string]string{}, buckets: map[bucketKey]*bucket{}}
}

// wait blocks until a request may go; the caller must then call finish. A wait
// known to be longer than patience is refused at once.
func (p *pacer) wait(ctx context.Context, route, channel string, priority Priority) (*turn, *Error) {
	t := &turn{route: route, channel: channel, priority: priority, granted: make(chan struct{})}
	if ctx.Err() == nil {
		if closedFor := p.join(t); closedFor > 0 {
			return nil, &Error{Kind: Temporary, Route: route, Message: "rate limited", RetryAfter: closedFor}
		}
		select {
		case <-t.granted:
			return t, nil
		case <-ctx.Done():
			p.leave(t)
		}
	}
	return nil, &Error{Kind: Temporary, Route: route, Message: "not sent: " + ctx.Err().Error(), cause: ctx.Err()}
}

// join queues a turn, or returns the overlong time that it would have to wait.
func (p *pacer) join(t *turn) time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	closedFor := p.pausedUntil.Sub(now)
	for _, b := range p.limiting(t) {
		closedFor = max(closedFor, b.emptyFor(now))
	}
	if closedFor > patience {
		return closedFor
	}
	at := len(p.queue)
	for at > 0 && p.queue[at-1].priority > t.priority {
		at--
	}
	p.queue = slices.Insert(p.queue, at, t)
	p.dispatch(now)
	return 0
}

// leave takes back a turn that will not be used, granted or not.
func (p *pacer) leave(t *turn) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if t.bucket != nil {
		t.bucket.flying--
		p.window.flying--
	}
	p.queue = slices.DeleteFunc(p.queue, func(other *turn) bool { return other == t })
	p.dispatch(time.Now())
}

// finish ends a turn and takes in what its answer said.
func (p *pacer) finish(t *turn, seen limits) {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := time.Now()
	p.window.finish(now)
	t.bucket.flying--
	if seen.bucket != "" {
		p.names[t.route] = seen.bucket
	}
	if seen.resetAfter > 0 {
		p.bucket(p.key(t)).update(seen, now)
	}
	if until := now.Add(seen.retryAfter); seen.global {
		p.pausedUntil = later(p.pausedUntil, until)
	} else if seen.retryAfter > 0 {
		b := p.bucket(penaltyKey(t))
		b.resetAt = later(b.resetAt, until)
	}
	if now.Sub(p.swept) >= sweepEvery {
		p.swept = now
		maps.DeleteFunc(p.buckets, func(_ bucketKey, b *bucket) bool { return b.flying == 0 && !now.Before(b.resetAt) })
	}
	p.dispatch(now)
}

// dispatch grants every turn that may go, and sets the alarm for the others.
func (p *pacer) dispatch(now time.Time) {
	var wake time.Time
	wakeAt := func(at time.Time) {
		if at.After(now) && (wake.IsZero() || at.Before(wake)) {
			wake = at
		}
	}
	urgent := map[string]bool{} // channels where a High turn is left waiting
	p.queue = slices.DeleteFunc(p.queue, func(t *turn) bool {
		if now.Before(p.pausedUntil) || !p.window.admits(t.priority, now) || (t.priority == Low && urgent[t.channel]) {
			return false
		}
		for _, b := range p.limiting(t) {
			if !b.admits(t.priority, now) {
				wakeAt(b.resetAt)
				urgent[t.channel] = urgent[t.channel] || t.priority == High
				return false
			}
		}
		p.grant(t)
		return true
	})
	if len(p.queue) == 0 {
		return
	}
	wakeAt(p.pausedUntil)
	if len(p.window.expiries) > 0 {
		wakeAt(p.window.expiries[0])
	}
	if !wake.IsZero() { // otherwise an answer is due, and finish will dispatch
		p.setAlarm(wake.Sub(now))
	}
}

func (p *pacer) grant(t *turn) {
	t.bucket = p.bucket(p.key(t))
	t.bucket.flying++
	p.window.flying++
	close(t.granted)
}

func (p *pacer) setAlarm(after time.Duration) {
	if p.alarm != nil {
		p.alarm.Reset(after)
		return
	}
	p.alarm = time.AfterFunc(after, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.dispatch(time.Now())
	})
}

// limiting returns the buckets, any of them nil, that must all admit a turn. The
// one under the route's own name holds requests sent before Discord named it.
func (p *pacer) limiting(t *turn) [3]*bucket {
	return [...]*bucket{p.buckets[p.key(t)], p.buckets[penaltyKey(t)], p.buckets[bucketKey{name: t.route, channel: t.channel}]}
}

func (p *pacer) key(t *turn) bucketKey {
	return bucketKey{name: cmp.Or(p.names[t.route], t.route), channel: t.channel}
}

func penaltyKey(t *turn) bucketKey {
	return bucketKey{name: t.route, channel: t.channel, penalty: true}
}

func (p *pacer) bucket(key bucketKey) *bucket {
	b := p.buckets[key]
	if b == nil {
		b = &bucket{}
		p.buckets[key] = b
	}
	return b
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
