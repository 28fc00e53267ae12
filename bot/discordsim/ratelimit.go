package discordsim

import (
	"fmt"
	"hash/crc32"
	"math"
	"net/http"
	"strconv"
	"time"
)

// Rate allows a number of requests in each period. The zero value allows any.
type Rate struct {
	Requests int
	Per      time.Duration
}

// RateLimits are the limits on a bot. Interaction routes are exempt.
type RateLimits struct {
	Global   Rate
	Channel  Rate // for each route in each channel, so posts and edits count apart
	OldEdits Rate // for each channel: edits of messages over an hour old by Options.Now
}

// DiscordLimits are Discord's limits, as far as they are known.
func DiscordLimits() RateLimits {
	return RateLimits{Global: Rate{50, time.Second}, Channel: Rate{5, 5 * time.Second}, OldEdits: Rate{3, 6 * time.Second}}
}

// SetRateLimits replaces the limits in force. At first there are none.
func (s *Server) SetRateLimits(limits RateLimits) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.limiter = limiter{RateLimits: limits, buckets: map[bucket]*window{}}
}

type limiter struct {
	RateLimits
	global  window
	buckets map[bucket]*window
}

type bucket struct{ route, channel string }

func (l *limiter) window(route, channel string) *window {
	b := bucket{route, channel}
	if l.buckets[b] == nil {
		l.buckets[b] = &window{}
	}
	return l.buckets[b]
}

// window counts requests in a period that starts with the first of them.
type window struct {
	reset time.Time
	used  int
}

func (w *window) take(now time.Time, requests int, per time.Duration) bool {
	if !now.Before(w.reset) {
		*w = window{reset: now.Add(per)}
	}
	if requests > 0 && w.used >= requests {
		return false
	}
	w.used++
	return true
}

type wireRateLimit struct {
	Message    string  `json:"message"`
	RetryAfter float64 `json:"retry_after"`
	Global     bool    `json:"global"`
	Code       int     `json:"code,omitempty"`
}

// limit sets the rate-limit headers, and returns the 429's body if one is due.
func (s *Server) limit(h http.Header, r *request) *wireRateLimit {
	if r.onInteraction() {
		return nil
	}
	l, now := &s.limiter, time.Now()
	if !l.global.take(now, l.Global.Requests, l.Global.Per) {
		return tooMany(h, l.global.reset.Sub(now), "global")
	}
	c := s.channels[r.PathValue("channel")]
	if c == nil {
		return nil
	}
	if l.Channel.Requests > 0 {
		w := l.window(r.route, c.ID)
		allowed := w.take(now, l.Channel.Requests, l.Channel.Per)
		h.Set("X-RateLimit-Limit", strconv.Itoa(l.Channel.Requests))
		h.Set("X-RateLimit-Remaining", strconv.Itoa(l.Channel.Requests-w.used))
		h.Set("X-RateLimit-Reset", fmt.Sprintf("%.3f", float64(w.reset.UnixMilli()+1)/1000))
		h.Set("X-RateLimit-Reset-After", fmt.Sprintf("%.3f", seconds(w.reset.Sub(now))))
		h.Set("X-RateLimit-Bucket", fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(r.route))))
		if !allowed {
			return tooMany(h, w.reset.Sub(now), "user")
		}
	}
	p := c.byID[r.PathValue("message")]
	if l.OldEdits.Requests > 0 && r.Method == http.MethodPatch && p != nil && s.opts.Now().Sub(p.now.Time) > time.Hour {
		if w := l.window("old edits", c.ID); !w.take(now, l.OldEdits.Requests, l.OldEdits.Per) {
			body := tooMany(h, w.reset.Sub(now), "shared")
			body.Code, body.Message = 30046, "Maximum number of edits to messages older than 1 hour reached."
			return body
		}
	}
	return nil
}

// seconds rounds up to milliseconds, so that waiting that long is enough.
func seconds(d time.Duration) float64 { return math.Ceil(d.Seconds()*1000) / 1000 }

func tooMany(h http.Header, wait time.Duration, scope string) *wireRateLimit {
	h.Set("Retry-After", strconv.Itoa(int(math.Ceil(wait.Seconds()))))
	h.Set("X-RateLimit-Scope", scope)
	if scope == "global" {
		h.Set("X-RateLimit-Global", "true")
	}
	return &wireRateLimit{Message: "You are being rate limited.", RetryAfter: seconds(wait), Global: scope == "global"}
}
