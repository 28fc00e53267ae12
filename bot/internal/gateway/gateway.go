// Package gateway keeps the bot connected to Discord's gateway.
//
// A discordgo Session identifies, resumes, sends heartbeats and decodes
// interactions, but it does not get the socket. Left to itself it deadlocks on
// some frames of the handshake, hides close codes, ends the Discord session that
// it is about to resume, and identifies without limit. So each connection is a
// link that owns the socket and passes on, over a pipe in memory, only the frames
// that discordgo handles well; Run decides when to connect again.
package gateway

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"time"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/rest"
)

// Config describes one shard's connection. Token and REST are required. A panic
// in any of the functions is logged and goes no further.
type Config struct {
	Token string
	// REST is asked for the gateway's address.
	REST *rest.Client
	// Shard counts from 0. Shards of 0 or 1 means no sharding.
	Shard, Shards int
	Log           *slog.Logger
	// OnReady runs in its own goroutine after every identify, but not after a resume.
	OnReady func(applicationID string)
	// OnInteraction runs in its own goroutine. The interaction's Data is never nil.
	OnInteraction func(*discordgo.Interaction)
	// OnConnected is told of each change, in order. It must not block.
	OnConnected func(bool)
}

const (
	handshakeTimeout = 5 * time.Second
	// maxFailedResumes is how often a resume address may fail before it is given up.
	maxFailedResumes = 2
)

type supervisor struct {
	Config
	handshakeTimeout time.Duration
	backoff          *backoff
	session          *session // nil when the next connection must identify
}

// Run stays connected until ctx ends, and then returns nil without waiting for
// running handlers. It returns an error only if connecting again cannot help.
func Run(ctx context.Context, cfg Config) error {
	s, err := newSupervisor(cfg)
	if err != nil {
		return err
	}
	return s.run(ctx)
}

func newSupervisor(cfg Config) (*supervisor, error) {
	cfg.Token, cfg.Shards = rest.BareToken(cfg.Token), max(cfg.Shards, 1)
	if cfg.Token == "" || cfg.REST == nil {
		return nil, errors.New("the gateway needs a token and a REST client")
	}
	if cfg.Shard < 0 || cfg.Shard >= cfg.Shards {
		return nil, fmt.Errorf("there is no shard %d of %d: shards are numbered from 0 to %d", cfg.Shard, cfg.Shards, cfg.Shards-1)
	}
	if cfg.Log == nil {
		cfg.Log = slog.New(slog.DiscardHandler)
	}
	return &supervisor{Config: cfg, handshakeTimeout: handshakeTimeout, backoff: newBackoff(cfg.Shards)}, nil
}

func (s *supervisor) run(ctx context.Context) error {
	for {
		if s.session == nil {
			s.session = newSession(s.Config, s.interaction)
		}
		upFor, err := s.connect(ctx)
		if ctx.Err() != nil {
			return nil
		}
		if fatal := fatalError(err); fatal != nil {
			return fatal
		}
		if !s.session.resumable() || endsSession(err) {
			s.session = nil
		}
		pause := s.backoff.pause(time.Now(), upFor, s.session == nil)
		level := slog.LevelWarn
		if errors.Is(err, errReconnect) {
			level = slog.LevelInfo // routine, several times a day
		}
		s.Log.Log(ctx, level, "not connected to Discord; trying again", "error", err, "in", pause.Round(time.Millisecond), "resume", s.session != nil)
		if !s.wait(ctx, pause) {
			return nil
		}
	}
}

// wait sits out a pause, and discordgo's closing of a session that will be resumed.
func (s *supervisor) wait(ctx context.Context, pause time.Duration) bool {
	select {
	case <-time.After(pause):
	case <-ctx.Done():
		return false
	}
	if s.session != nil {
		select {
		case <-s.session.idle:
		case <-time.After(s.handshakeTimeout):
			s.session = nil
		case <-ctx.Done():
			return false
		}
	}
	return true
}

// connect runs one connection to its end, and returns how long it was usable.
func (s *supervisor) connect(ctx context.Context) (upFor time.Duration, err error) {
	deadline := time.Now().Add(s.handshakeTimeout)
	s.session.attempts++
	socket, err := s.dial(ctx, deadline)
	if err != nil {
		return 0, err
	}
	var since time.Time
	l := &link{
		socket:     socket,
		onIdentify: func() { s.backoff.identified(time.Now()) },
		onUp: func(r *ready) {
			s.session.attempts = 0
			if since.IsZero() {
				since = time.Now()
				s.connected(true)
			}
			s.up(r)
		},
	}
	err = l.run(ctx, s.session, deadline)
	if since.IsZero() {
		return 0, err
	}
	s.connected(false)
	return time.Since(since), err
}

// up takes note of READY, or of RESUMED if r is nil.
func (s *supervisor) up(r *ready) {
	s.Log.Info("connected to Discord", "shard", s.Shard, "resumed", r == nil)
	if r == nil {
		return
	}
	s.session.id, s.session.resumeURL = r.SessionID, r.ResumeURL
	if s.OnReady != nil {
		go s.guard(func() { s.OnReady(r.applicationID()) })
	}
}

func (s *supervisor) connected(up bool) {
	if s.OnConnected != nil {
		s.guard(func() { s.OnConnected(up) })
	}
}

func (s *supervisor) interaction(_ *discordgo.Session, event *discordgo.InteractionCreate) {
	if !rest.Answerable(event.Interaction) {
		s.Log.Warn("dropped an interaction that could not be decoded")
		return
	}
	if s.OnInteraction != nil {
		s.guard(func() { s.OnInteraction(event.Interaction) })
	}
}

func (s *supervisor) guard(handler func()) {
	defer func() {
		if cause := recover(); cause != nil {
			s.Log.Error("a gateway handler panicked", "panic", cause, "stack", string(debug.Stack()))
		}
	}()
	handler()
}
