// Package app puts the parts together and runs them: league, bot, cron and web
// board. Serving, the demo, the console and the tests all run this.
package app

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"golang.org/x/sync/errgroup"

	"tablecall/bot"
	"tablecall/internal/board"
	"tablecall/internal/config"
	"tablecall/internal/league"
	"tablecall/internal/ops"
	"tablecall/storage"
)

// stopLimit is how long a stop waits for answers and messages under way.
const stopLimit = 8 * time.Second

// Options are what an App needs besides its configuration.
type Options struct {
	// Store stays the caller's to close.
	Store storage.Store
	// Now is the events' clock; by default the real one.
	Now func() time.Time
	Log *slog.Logger
	// LinkBoard makes the board's own address its public one, if there is no other.
	LinkBoard bool
	// Version is shown in the metrics.
	Version string
	// Seed, if not 0, makes the lots repeatable.
	Seed uint64
}

// App is one Tablecall process.
type App struct {
	League *league.Service
	Bot    *bot.Bot
	// BoardURL is where the web board listens, if it does.
	BoardURL string
	// OpsURL is where health checks and metrics have an address of their own, if they do.
	OpsURL string

	cfg   config.Config
	log   *slog.Logger
	board *board.Board
	sites []site

	metrics   *ops.Metrics
	readiness *ops.Readiness
}

// site is an HTTP server and its socket.
type site struct {
	server   *http.Server
	listener net.Listener
}

// New wires the parts and opens the sockets. Run must follow.
func New(cfg config.Config, o Options) (_ *App, err error) {
	a := &App{cfg: cfg, log: o.Log, metrics: ops.NewMetrics(o.Version)}
	store := a.metrics.Store(o.Store)
	a.readiness = a.newReadiness(store)
	a.League = league.New(league.Config{Store: store, Seed: o.Seed, Now: o.Now, EditInterval: cfg.Board.EditInterval, Log: o.Log})
	boardSocket, err := a.listenForBoard()
	if err != nil {
		return nil, err
	}
	publicURL := cfg.HTTP.PublicURL
	if publicURL == "" && o.LinkBoard {
		publicURL = a.BoardURL
	}
	a.board = board.New(board.Config{League: a.League, Ranking: a.League.RankingOf, PublicURL: publicURL, MaxStreams: cfg.HTTP.MaxStreams, Log: o.Log})
	if boardSocket != nil {
		a.serve(boardSocket, a.public(a.board, cfg.Ops.PublicMetrics))
	}
	defer func() {
		if err != nil {
			a.closeSites()
		}
	}()
	a.Bot, err = bot.New(bot.Config{
		League: a.League, Token: cfg.Discord.Token.Reveal(), Origin: cfg.Discord.APIURL,
		RequestsPerSecond: cfg.Discord.RequestsPerSecond, Shard: cfg.Discord.Shard, Shards: cfg.Discord.Shards,
		PublicURL: publicURL, UserCommandsPerMinute: cfg.Limits.UserCommandsPerMinute, Log: o.Log,
		OnRequest: a.metrics.Request, OnInteraction: a.answered,
	})
	if err != nil {
		return nil, err
	}
	return a, errors.Join(a.listenForInteractions(), a.listenForOps())
}

func (a *App) listenForBoard() (net.Listener, error) {
	address := a.cfg.HTTP.Listen
	if address == "" {
		return nil, nil // No board is wanted.
	}
	listener, err := net.Listen("tcp", address)
	if err == nil {
		a.BoardURL = "http://" + listener.Addr().String()
		return listener, nil
	}
	// A club that has set nothing but its token should still get its bot.
	if address == config.Default().HTTP.Listen && a.cfg.HTTP.PublicURL == "" {
		a.log.Warn("running without the web board; give it a free address in http.listen", "error", err)
		return nil, nil // The board is optional.
	}
	return nil, fmt.Errorf("http.listen: %w", err)
}

func (a *App) listenForInteractions() error {
	if a.cfg.Discord.Interactions != config.InteractionsHTTP {
		return nil
	}
	handler, err := a.Bot.Endpoint(hex.EncodeToString(a.cfg.Discord.PublicKey))
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", a.cfg.Discord.InteractionsListen)
	if err != nil {
		return fmt.Errorf("discord.interactions_listen: %w", err)
	}
	a.log.Info("taking interactions over HTTP", "address", listener.Addr().String())
	a.serve(listener, a.public(handler, false)) // A load balancer checks the address that it sends to.
	return nil
}

func (a *App) serve(listener net.Listener, handler http.Handler) {
	a.sites = append(a.sites, site{board.Server(listener.Addr().String(), handler), listener})
}

func (a *App) closeSites() {
	for _, s := range a.sites {
		_ = s.listener.Close() // Nothing has been served from it.
	}
}

// Run works until ctx ends or Discord refuses the bot for good, and then stops cleanly.
func (a *App) Run(ctx context.Context) error {
	group, running := errgroup.WithContext(ctx)
	for _, s := range a.sites {
		group.Go(func() error {
			if err := s.server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
				return err
			}
			return nil
		})
	}
	group.Go(func() error {
		invite, err := a.Bot.Register(running)
		if err == nil {
			a.log.Info("commands registered; invite the bot with this link", "link", invite)
		} else if running.Err() != nil {
			return nil
		}
		return err
	})
	if a.cfg.Discord.Interactions == config.InteractionsGateway {
		group.Go(func() error { return a.Bot.Connect(running) })
	}
	group.Go(func() error {
		a.League.Run(running)
		return nil
	})
	<-running.Done()
	a.stop(context.WithoutCancel(ctx))
	return group.Wait()
}

// stop takes no more work, and finishes what it has.
func (a *App) stop(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, stopLimit)
	defer cancel()
	a.board.Close()
	for _, s := range a.sites {
		if s.server.Shutdown(ctx) != nil {
			_ = s.server.Close() // Whoever is still connected has had their time.
		}
	}
	a.Bot.Drain(ctx)
	a.League.Close(ctx)
}
