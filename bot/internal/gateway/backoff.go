package gateway

import (
	"math/rand/v2"
	"time"
)

const (
	// steadyAfter is how long a connection must last for the pauses to start afresh.
	steadyAfter = 10 * time.Second
	// Discord resets the token of a bot that identifies over 1,000 times a day,
	// all shards together. These allow 60 + 864, leaving some for restarts.
	identifyBurst = 60
	identifyEvery = 100 * time.Second
)

// pauses are the waits after failures in a row; the last repeats.
var pauses = []time.Duration{
	100 * time.Millisecond, 250 * time.Millisecond, 500 * time.Millisecond, time.Second, 1500 * time.Millisecond,
	3 * time.Second, 6 * time.Second, 12 * time.Second, 30 * time.Second,
}

// backoff spaces out connections. Only identifies that were really sent spend
// the budget, so the bot is back soon after even a long outage.
type backoff struct {
	failures int
	every    time.Duration // this shard's share of the budget
	credit   time.Duration // how far paidAt may run ahead of the clock
	paidAt   time.Time     // when the identifies so far will have been earned
}

func newBackoff(shards int) *backoff {
	every := identifyEvery * time.Duration(shards)
	return &backoff{every: every, credit: every * time.Duration(max(identifyBurst/shards-1, 0))}
}

// identified spends one identify.
func (b *backoff) identified(now time.Time) {
	if b.paidAt.Before(now) {
		b.paidAt = now
	}
	b.paidAt = b.paidAt.Add(b.every)
}

// pause returns the wait after a connection that was usable for upFor.
func (b *backoff) pause(now time.Time, upFor time.Duration, willIdentify bool) time.Duration {
	if upFor >= steadyAfter {
		b.failures = 0
	}
	pause := pauses[min(b.failures, len(pauses)-1)]
	pause -= rand.N(pause / 5) // so that shards do not return in step
	b.failures++
	if willIdentify && b.paidAt.After(now) {
		pause = max(pause, b.paidAt.Sub(now)-b.credit)
	}
	return pause
}
