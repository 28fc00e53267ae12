package rest

import (
	"net/http"
	"strconv"
	"time"
)

const (
	// defaultRetryAfter is the wait after a 429 that names none.
	defaultRetryAfter = 500 * time.Millisecond
	// samePeriod is how far delays on the way may move one reset time.
	samePeriod        = 500 * time.Millisecond
	longestRetryAfter = 24 * time.Hour
)

// limits is what one answer said about rate limits.
type limits struct {
	bucket          string // Discord's name for it; routes may share one
	size, remaining int
	resetAfter      time.Duration // 0 if the answer described no bucket

	retryAfter time.Duration // from a 429
	global     bool
}

// readLimits uses Reset-After, not Reset, so that our clock need not be right.
func readLimits(h http.Header) limits {
	seen := limits{bucket: h.Get("X-RateLimit-Bucket")}
	remaining, err := strconv.Atoi(h.Get("X-RateLimit-Remaining"))
	if err != nil {
		return seen
	}
	seen.remaining, seen.resetAfter = remaining, headerSeconds(h, "X-RateLimit-Reset-After")
	if size, err := strconv.Atoi(h.Get("X-RateLimit-Limit")); err == nil {
		seen.size = size
	}
	return seen
}

func headerSeconds(h http.Header, name string) time.Duration {
	s, err := strconv.ParseFloat(h.Get(name), 64)
	if err != nil {
		return 0
	}
	return seconds(s)
}

// seconds adds a millisecond, since Discord rounds its figures to one.
func seconds(s float64) time.Duration {
	if s > 0 {
		return time.Duration(min(s, longestRetryAfter.Seconds())*float64(time.Second)) + time.Millisecond
	}
	return 0
}

// bucket is one of Discord's limits in one channel.
type bucket struct {
	size, remaining int
	resetAt         time.Time
	flying          int // requests sent and not yet answered
}

// update takes in an answer's figures. Answers overtake each other, so within one
// period the lowest count is the true one, and an earlier period's is ignored.
func (b *bucket) update(seen limits, now time.Time) {
	resetAt := now.Add(seen.resetAfter)
	switch ahead := resetAt.Sub(b.resetAt); {
	case ahead > samePeriod || !now.Before(b.resetAt):
		b.size, b.remaining, b.resetAt = seen.size, seen.remaining, resetAt
	case ahead >= -samePeriod:
		b.remaining, b.resetAt = min(b.remaining, seen.remaining), later(b.resetAt, resetAt)
	}
}

// admits reports whether a request may go now. A nil bucket admits any.
func (b *bucket) admits(priority Priority, now time.Time) bool {
	if b == nil {
		return true
	}
	if !now.Before(b.resetAt) {
		return b.flying == 0 // one request finds out the new figures
	}
	spare := b.remaining - b.flying
	if priority == Low && b.size > 1 {
		spare-- // the last one is kept for a table call
	}
	return spare > 0
}

// emptyFor returns how long the bucket is certain to admit nothing.
func (b *bucket) emptyFor(now time.Time) time.Duration {
	if b == nil || b.remaining > 0 {
		return 0
	}
	return b.resetAt.Sub(now)
}

// window keeps requests under a number in any one second. A request counts until
// a second after its answer: it reached Discord at some unknown moment before
// that, so no delay on the way can bunch requests up.
type window struct {
	size     int
	flying   int
	expiries []time.Time // ascending
}

func (w *window) admits(priority Priority, now time.Time) bool {
	for len(w.expiries) > 0 && !now.Before(w.expiries[0]) {
		w.expiries = w.expiries[1:]
	}
	size := w.size
	if priority == Low {
		size -= size / 5 // a fifth is kept for table calls
	}
	return w.flying+len(w.expiries) < size
}

func (w *window) finish(now time.Time) {
	w.flying--
	w.expiries = append(w.expiries, now.Add(time.Second))
}
