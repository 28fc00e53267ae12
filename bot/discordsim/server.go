package discordsim

import (
	"cmp"
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"net"
	"net/http"
	"strconv"
	"sync"
	"time"
)

// ErrClosed ends every wait when the server, or the feed waited on, is closed.
var ErrClosed = errors.New("discordsim: closed")

// Options configure a Server. The zero value behaves like Discord without
// rate limits.
type Options struct {
	// Token is the bot token to accept, without "Bot ". There is a default.
	Token string
	// Spec is the path of Discord's OpenAPI description. If it is set, request
	// bodies are checked against it as well.
	Spec string
	// Now stamps messages and ids; the default is time.Now. Deadlines and rate
	// limits always run on the real clock.
	Now func() time.Time
	// Deadline is the time allowed for an interaction's first callback: 3 s.
	Deadline time.Duration
	// TokenLifetime is how long an interaction can be followed up: 15 minutes.
	TokenLifetime time.Duration
	// Timeout is how long a deferred answer may take, and how long WaitReady,
	// WaitFor and FollowUp wait if their context has no deadline: 10 s.
	Timeout time.Duration
	// Heartbeat is the interval that the gateway asks for: 41.25 s.
	Heartbeat time.Duration
	// Shards is the number of shards that GET /gateway/bot recommends: 1.
	Shards int
	// Keep, if positive, bounds memory in long runs. A channel with more
	// messages than this forgets the one unchanged for longest, unless it has
	// a button to press; and TokenLifetime defaults to a minute.
	Keep int
}

func (o Options) withDefaults() Options {
	if o.Now == nil {
		o.Now = time.Now
	}
	if o.Keep > 0 {
		o.TokenLifetime = cmp.Or(o.TokenLifetime, time.Minute)
	}
	o.Token = cmp.Or(o.Token, "stand-in.bot.token")
	o.Deadline = cmp.Or(o.Deadline, 3*time.Second)
	o.TokenLifetime = cmp.Or(o.TokenLifetime, 15*time.Minute)
	o.Timeout = cmp.Or(o.Timeout, 10*time.Second)
	o.Heartbeat = cmp.Or(o.Heartbeat, 41250*time.Millisecond)
	o.Shards = cmp.Or(o.Shards, 1)
	return o
}

// Server is one stand-in Discord with one bot application.
type Server struct {
	opts      Options
	addr      string
	spec      *spec
	key       ed25519.PrivateKey
	http      *http.Server
	transport *http.Transport
	life      context.Context
	stop      context.CancelFunc

	// mu guards what follows and all that is reached from it. It is never held
	// during I/O or a call to a caller's predicate.
	mu         sync.Mutex
	worldIDs   uint64
	lastID     uint64
	guilds     map[string]*Guild
	guildList  []*Guild
	channels   map[string]*Channel
	users      map[string]*user
	files      map[string]File
	nonces     map[string]*post
	commands   registry
	registered bool // commands have been registered in some scope
	byToken    map[string]*Interaction
	byAge      []*Interaction
	feeds      []*Feed
	gateway    gateway
	endpoints  endpoints
	limiter    limiter
	faults     faultPlan
	readiness  signal
	stats      Stats
	violations []Violation
}

// Start serves an empty Discord on a free port of 127.0.0.1.
func Start(opts Options) (*Server, error) {
	s := &Server{
		opts:      opts.withDefaults(),
		transport: &http.Transport{MaxIdleConnsPerHost: 64},
		guilds:    map[string]*Guild{},
		channels:  map[string]*Channel{},
		users:     map[string]*user{},
		files:     map[string]File{},
		nonces:    map[string]*post{},
		byToken:   map[string]*Interaction{},
		gateway:   gateway{sessions: map[string]*session{}, links: map[*link]struct{}{}},
		stats:     Stats{ByRoute: map[string]int{}},
	}
	var err error
	if s.spec, err = loadSpec(opts.Spec); err != nil {
		return nil, fmt.Errorf("discordsim: reading the API description: %w", err)
	}
	if _, s.key, err = ed25519.GenerateKey(nil); err != nil {
		return nil, fmt.Errorf("discordsim: making a signing key: %w", err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("discordsim: %w", err)
	}
	s.addr = listener.Addr().String()
	s.life, s.stop = context.WithCancel(context.Background())
	s.http = &http.Server{Handler: s.handler(), ReadHeaderTimeout: time.Minute}
	go func() {
		_ = s.http.Serve(listener) // However it ends, waiters must learn of it.
		s.stop()
	}()
	return s, nil
}

// Close stops the server and ends every wait. What it recorded stays readable.
func (s *Server) Close() {
	s.stop()
	_ = s.http.Close() // Fails only if the listener is closed already.
	s.transport.CloseIdleConnections()
	s.mu.Lock()
	defer s.mu.Unlock()
	for l := range s.gateway.links {
		l.drop()
	}
}

// URL is the origin to use in place of https://discord.com.
func (s *Server) URL() string { return "http://" + s.addr }

// Token is the bot's token, without the "Bot " prefix.
func (s *Server) Token() string { return s.opts.Token }

// ApplicationID is the id of the application and of its bot user.
func (s *Server) ApplicationID() string { return applicationID }

// Client returns an HTTP client that sends requests meant for discord.com to
// the stand-in and refuses every other host.
func (s *Server) Client() *http.Client {
	return &http.Client{Transport: redirect{s}, Timeout: 20 * time.Second}
}

type redirect struct{ s *Server }

func (t redirect) RoundTrip(r *http.Request) (*http.Response, error) {
	if r.URL.Host != "discord.com" && r.URL.Host != t.s.addr {
		return nil, fmt.Errorf("discordsim: %s is not the stand-in", r.URL.Host)
	}
	r = r.Clone(r.Context())
	r.URL.Scheme, r.URL.Host, r.Host = "http", t.s.addr, ""
	return t.s.transport.RoundTrip(r)
}

// Stats counts what the bot has asked of Discord, refused requests included.
type Stats struct {
	Requests            int            // on routes under the bot's rate limits
	InteractionRequests int            // callbacks and follow-up routes, which are exempt
	ByRoute             map[string]int // by pattern, as in "POST /channels/{channel}/messages"
	RateLimited         int            // 429s for going over the RateLimits
	Faults              int            // answers replaced because of Faults
	Connections         int            // gateway sockets opened
	Identifies          int
	Resumes             int
}

// Stats returns the counts so far.
func (s *Server) Stats() Stats {
	s.mu.Lock()
	defer s.mu.Unlock()
	stats := s.stats
	stats.ByRoute = maps.Clone(stats.ByRoute)
	return stats
}

// WaitReady waits until the bot has registered commands and can be reached:
// through endpoints, or on every shard of the gateway.
func (s *Server) WaitReady(ctx context.Context) error {
	ctx, cancel := s.bounded(ctx)
	defer cancel()
	err := s.await(ctx, &s.readiness, func() bool {
		return s.registered && (len(s.endpoints.urls) > 0 || s.gateway.covered())
	})
	if err != nil {
		return fmt.Errorf("waiting for the bot to connect and register commands: %w", err)
	}
	return nil
}

func (s *Server) bounded(ctx context.Context) (context.Context, context.CancelFunc) {
	if _, ok := ctx.Deadline(); ok {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, s.opts.Timeout)
}

// signal is a condition variable, under Server.mu, that works with select.
type signal struct{ ch chan struct{} }

func (g *signal) fire() {
	if g.ch != nil {
		close(g.ch)
		g.ch = nil
	}
}

// await tries done under the lock, now and whenever g fires, until it holds.
func (s *Server) await(ctx context.Context, g *signal, done func() bool) error {
	for {
		s.mu.Lock()
		if done() {
			s.mu.Unlock()
			return nil
		}
		if g.ch == nil {
			g.ch = make(chan struct{})
		}
		fired := g.ch
		s.mu.Unlock()
		select {
		case <-fired:
		case <-ctx.Done():
			return ctx.Err()
		case <-s.life.Done():
			return ErrClosed
		}
	}
}

const (
	applicationID = "1100000000000000000"
	discordEpoch  = 1420070400000
	guildEpoch    = 280_000_000_000
	worldEpoch    = 290_000_000_000
)

// worldID numbers users, roles and channels the same way in every run.
func (s *Server) worldID() string {
	s.worldIDs++
	return strconv.FormatUint((worldEpoch+s.worldIDs)<<22, 10)
}

// snowflake makes a rising id that holds the time. Its random low bits keep
// two stand-ins with the same stopped clock from repeating each other.
func (s *Server) snowflake() string {
	ms := uint64(max(s.opts.Now().UnixMilli()-discordEpoch, 1))
	if ms > s.lastID>>22 {
		s.lastID = ms<<22 | rand.Uint64N(1<<21)
	}
	s.lastID++
	return strconv.FormatUint(s.lastID, 10)
}

// idNumber gives 0 for what is no id.
func idNumber(id string) uint64 {
	n, err := strconv.ParseUint(id, 10, 64)
	if err != nil {
		return 0
	}
	return n
}
