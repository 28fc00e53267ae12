package bot

import (
	"sync"
	"time"

	"tablecall/internal/league"
)

// staffAllowance is how many times a player's limit staff get: one director may enter a whole field.
const staffAllowance = 20

// limiter counts each user's interactions minute by minute, and so forgets idle users by itself.
type limiter struct {
	perMinute int

	mu     sync.Mutex
	since  time.Time
	counts map[league.Account]int
}

func newLimiter(perMinute int) *limiter { return &limiter{perMinute: perMinute} }

func (l *limiter) allow(account league.Account, staff bool) bool {
	if l.perMinute <= 0 {
		return true
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if time.Since(l.since) > time.Minute {
		l.since, l.counts = time.Now(), map[league.Account]int{}
	}
	l.counts[account]++
	if staff {
		return l.counts[account] <= staffAllowance*l.perMinute
	}
	return l.counts[account] <= l.perMinute
}
