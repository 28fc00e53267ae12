// Package rehearsal runs the whole of Tablecall against the Discord stand-in, on
// a clock that can be moved. The demo, the console and the end-to-end tests play on it.
package rehearsal

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/app"
	"tablecall/internal/config"
	"tablecall/storage"
)

// Options describe a rehearsal. Store and Start are required.
type Options struct {
	// Store stays the caller's to close.
	Store storage.Store
	// Start is where the clock stands at first. It moves only when told to.
	Start time.Time
	// Spec is the path of Discord's OpenAPI description, to check requests against.
	Spec string
	Log  *slog.Logger
	// Configure changes the settings of the bot, which by default has no web board and no limits.
	Configure func(*config.Config)
	// Seed, if not 0, makes the lots repeatable.
	Seed uint64
}

// Stage is a stand-in Discord with Tablecall connected to it.
type Stage struct {
	Discord *discordsim.Server
	// App is the running bot, or nil while it is down.
	App *app.App

	options Options
	stop    context.CancelFunc
	stopped chan error

	mu  sync.Mutex
	now time.Time
}

// Open starts the stand-in and the bot.
func Open(ctx context.Context, o Options) (*Stage, error) {
	if o.Log == nil {
		o.Log = slog.New(slog.DiscardHandler)
	}
	s := &Stage{options: o, now: o.Start}
	var err error
	if s.Discord, err = discordsim.Start(discordsim.Options{Spec: o.Spec, Now: s.Now, Timeout: time.Minute}); err != nil {
		return nil, err
	}
	if err := s.Up(ctx); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// Up starts the bot, with nothing in memory, and waits until it answers.
func (s *Stage) Up(ctx context.Context) error {
	cfg := config.Default()
	cfg.Discord.Token, cfg.Discord.APIURL = config.NewSecret(s.Discord.Token()), s.Discord.URL()
	cfg.Discord.RequestsPerSecond, cfg.Limits.UserCommandsPerMinute = 100_000, 0
	cfg.HTTP.Listen, cfg.Board.EditInterval = "", 50*time.Millisecond
	if s.options.Configure != nil {
		s.options.Configure(&cfg)
	}
	running, err := app.New(cfg, app.Options{Store: s.options.Store, Now: s.Now, Log: s.options.Log, LinkBoard: true, Seed: s.options.Seed})
	if err != nil {
		return err
	}
	life, stop := context.WithCancel(context.WithoutCancel(ctx))
	stopped := make(chan error, 1)
	s.App, s.stop, s.stopped = running, stop, stopped
	go func() { stopped <- running.Run(life) }()
	for !running.Bot.Ready() {
		select {
		case err := <-stopped:
			stopped <- err
			return errors.Join(errors.New("the bot stopped as it started"), err)
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(2 * time.Millisecond):
		}
	}
	return s.Tick(ctx)
}

// Down stops the bot. The stand-in and the store stay.
func (s *Stage) Down() error {
	if s.App == nil {
		return nil
	}
	s.stop()
	s.App = nil
	return <-s.stopped
}

// Restart stops the bot and starts it again.
func (s *Stage) Restart(ctx context.Context) error {
	if err := s.Down(); err != nil {
		return err
	}
	return s.Up(ctx)
}

// Close stops the bot and the stand-in.
func (s *Stage) Close() error {
	defer s.Discord.Close()
	return s.Down()
}

// Now returns the time on the stage's clock.
func (s *Stage) Now() time.Time {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.now
}

// Jump moves the clock in one leap, as it seems to a bot that has been down, and does what is then due.
func (s *Stage) Jump(ctx context.Context, to time.Time) error {
	s.mu.Lock()
	s.now = to
	s.mu.Unlock()
	return s.Tick(ctx)
}

// WaitUntil lets time pass, stopping wherever something falls due on the way.
func (s *Stage) WaitUntil(ctx context.Context, to time.Time) error {
	for s.App != nil && s.Now().Before(to) {
		next, err := s.nextDue(ctx, to)
		if err != nil {
			return err
		}
		if err := s.Jump(ctx, next); err != nil {
			return err
		}
	}
	return s.Jump(ctx, to)
}

// pollStep is how far the clock moves at a time while an event watches its ready times.
const pollStep = 5 * time.Minute

func (s *Stage) nextDue(ctx context.Context, limit time.Time) (time.Time, error) {
	heads, err := s.options.Store.Heads(ctx, storage.HeadFilter{DueBy: limit})
	if err != nil {
		return limit, err
	}
	records, err := s.options.Store.Records(ctx, storage.RecordFilter{DueBy: limit})
	now, next := s.Now(), limit
	consider := func(due time.Time) {
		if due.After(now) && due.Before(next) {
			next = due
		}
	}
	for _, head := range heads {
		if consider(head.Due); !head.Due.After(now) {
			consider(now.Add(pollStep))
		}
	}
	for _, record := range records {
		consider(record.Due)
	}
	return next, err
}

// Tick runs cron's job for what is due, without waiting for its second, and lets the messages go out.
func (s *Stage) Tick(ctx context.Context) error {
	if s.App == nil {
		return nil
	}
	if err := s.App.League.RunDue(ctx); err != nil {
		return err
	}
	return s.Settle(ctx)
}

// Settle waits until the outbox is empty. Edits of the live messages may still come.
func (s *Stage) Settle(ctx context.Context) error {
	if s.App == nil {
		return nil
	}
	return s.App.League.Flush(ctx)
}
