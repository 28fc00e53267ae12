package discordsim

import (
	"cmp"
	"context"
	"math/rand/v2"
	"net/http"
	"slices"
	"time"
)

// Effect says whether a request that is answered 500 or 502 was carried out.
type Effect int

// The effects of a failed request. A 429 never has any.
const (
	MaybeApplied Effect = iota // even chances
	NotApplied
	Applied
)

// Faults make the REST API unreliable. The zero value is a healthy Discord.
type Faults struct {
	Share      float64 // of requests that fail, 0 to 1
	Seed       uint64
	Statuses   []int // drawn from evenly; by default 429, 500 and 502
	Effect     Effect
	Limit      int           // if positive, no more requests than this fail
	RetryAfter time.Duration // of a 429; by default 50 ms
	Latency    time.Duration // added to every request on the routes, before it takes effect
	// Routes, if set, picks the routes affected, by the patterns of Stats.ByRoute.
	Routes func(pattern string) bool
}

type faultPlan struct {
	Faults
	random *rand.Rand
	failed int
}

// fault is the fate of one request. A zero status lets it through.
type fault struct {
	status     int
	after      bool
	retryAfter time.Duration
}

// SetFaults replaces the faults in force.
func (s *Server) SetFaults(f Faults) {
	f.Statuses = slices.Clone(f.Statuses)
	if len(f.Statuses) == 0 {
		f.Statuses = []int{http.StatusTooManyRequests, http.StatusInternalServerError, http.StatusBadGateway}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults = faultPlan{Faults: f, random: rand.New(rand.NewPCG(f.Seed, 0))}
}

// drawFault sits out the latency and decides the request's fate.
func (s *Server) drawFault(r *request) fault {
	s.mu.Lock()
	routes, latency := s.faults.Routes, s.faults.Latency
	s.mu.Unlock()
	if routes != nil && !routes(r.route) {
		return fault{}
	}
	sleep(s.life, latency)

	s.mu.Lock()
	defer s.mu.Unlock()
	p := &s.faults
	if p.Share <= 0 || p.Limit > 0 && p.failed >= p.Limit || p.random.Float64() >= p.Share {
		return fault{}
	}
	p.failed++
	f := fault{status: p.Statuses[p.random.IntN(len(p.Statuses))], retryAfter: cmp.Or(p.RetryAfter, 50*time.Millisecond)}
	f.after = f.status >= 500 && (p.Effect == Applied || p.Effect == MaybeApplied && p.random.IntN(2) == 0)
	return f
}

func (s *Server) fail(h http.Header, r *request, f fault) (status int, body any) {
	s.stats.Faults++
	if in := s.byToken[r.PathValue("token")]; in != nil {
		in.muddled = true
	}
	if f.status == http.StatusTooManyRequests {
		return f.status, tooMany(h, f.retryAfter, "shared")
	}
	return f.status, refuse(f.status, 0, http.StatusText(f.status))
}

func sleep(ctx context.Context, d time.Duration) {
	if d <= 0 {
		return
	}
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}

// GatewayFault is something that the gateway does to a connection.
type GatewayFault int

// The gateway's faults, besides those of CloseWith.
const (
	Drop           GatewayFault = iota + 1 // cut the connection with no close frame
	Silence                                // keep it open, but send and hear nothing more
	Reconnect                              // op 7, then silence
	InvalidSession                         // op 9, not resumable
	HeartbeatAck                           // an op 11 that nobody asked for; then carry on
)

// CloseWith closes the connection with a code such as 4004.
func CloseWith(code int) GatewayFault { return GatewayFault(code) }

// Stage is a moment in the gateway's handshake.
type Stage int

// The stages at which a handshake can be broken.
const (
	BeforeHello Stage = iota // the first frame
	BeforeReady              // the answer to identify or resume
)

type handshakeFault struct {
	stage Stage
	fault GatewayFault
}

// BreakGateway does f to every open gateway connection.
func (s *Server) BreakGateway(f GatewayFault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for l := range s.gateway.links {
		l.upset(f)
	}
}

// BreakHandshake does f to the next connection. Calls queue up, one for each
// connection.
func (s *Server) BreakHandshake(at Stage, f GatewayFault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.gateway.handshakes = append(s.gateway.handshakes, handshakeFault{at, f})
}

func (l *link) upset(f GatewayFault) {
	l.s.gateway.disturbed = true
	switch f {
	case Drop:
		l.drop()
	case Silence:
		l.silent = true
	case Reconnect:
		l.send(frame{Op: opReconnect})
		l.silent = true
	case InvalidSession:
		l.invalidate()
	case HeartbeatAck:
		l.send(frame{Op: opHeartbeatAck})
	default:
		l.closeWith(int(f), "")
	}
}
