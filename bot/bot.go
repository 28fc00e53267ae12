// Package bot is Tablecall's face on Discord: commands, buttons, messages and
// the connection. It decides nothing about events; the league does.
package bot

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"tablecall/bot/internal/endpoint"
	"tablecall/bot/internal/gateway"
	"tablecall/bot/internal/rest"
	"tablecall/bot/internal/say"
	"tablecall/internal/league"
	"tablecall/internal/locale"
)

// permissions are View Channel, Send Messages, Embed Links, Attach Files and Read Message History.
const permissions = 117760

// Config describes a Bot. League and Token are required.
type Config struct {
	League *league.Service
	Token  string
	// Origin gets every request, in place of https://discord.com.
	Origin            string
	RequestsPerSecond int
	// Shard counts from 0. Shards of 0 or 1 means no sharding.
	Shard, Shards int
	// PublicURL is where the web board is reached. Without it no links are posted.
	PublicURL string
	// UserCommandsPerMinute limits each player, and at 0 nobody.
	UserCommandsPerMinute int
	Log                   *slog.Logger
	// OnRequest is told of every request to Discord; the status is 0 if no answer came.
	OnRequest func(route string, status int, took time.Duration)
	// OnInteraction is told of every answer. The outcome is "done", "refused" or "failed".
	OnInteraction func(name, outcome string, took time.Duration)
}

// Bot answers interactions and sends the league's messages.
type Bot struct {
	cfg    Config
	league *league.Service
	rest   *rest.Client
	log    *slog.Logger

	limiter *limiter
	seen    recentlySeen
	// busy is read-locked by each interaction under way, so that stopping can wait for them.
	busy       sync.RWMutex
	connected  atomic.Bool
	commandIDs atomic.Pointer[map[string]string]
	dmChannels sync.Map
	// easel is held by the final chart that is being drawn.
	easel chan struct{}
}

// New returns a bot, and makes it the league's messenger. It sends nothing yet.
func New(cfg Config) (*Bot, error) {
	if cfg.Log == nil {
		cfg.Log = slog.Default()
	}
	client, err := rest.New(rest.Config{
		Token: cfg.Token, Origin: cfg.Origin, RequestsPerSecond: cfg.RequestsPerSecond, Log: cfg.Log, Observe: cfg.OnRequest,
	})
	if err != nil {
		return nil, err
	}
	b := &Bot{cfg: cfg, league: cfg.League, rest: client, log: cfg.Log, limiter: newLimiter(cfg.UserCommandsPerMinute)}
	b.easel = make(chan struct{}, 1)
	cfg.League.SetMessenger(messenger{b})
	return b, nil
}

// Register tells Discord the commands, trying until Discord answers or ctx
// ends, and returns the link that invites the bot to a server.
func (b *Bot) Register(ctx context.Context) (invite string, err error) {
	for wait := 500 * time.Millisecond; ; wait = min(2*wait, time.Minute) {
		invite, err = b.register(ctx)
		if rest.KindOf(err) == rest.BadToken {
			return "", fmt.Errorf("the bot token was refused; copy a new one from Discord's developer portal into DISCORD_TOKEN: %w", err)
		}
		if rest.KindOf(err) != rest.Temporary || ctx.Err() != nil {
			return invite, err
		}
		b.log.Warn("the commands could not be registered, and will be tried again", "error", err)
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return "", ctx.Err()
		}
	}
}

func (b *Bot) register(ctx context.Context) (string, error) {
	app, err := b.rest.Application(ctx)
	if err != nil {
		return "", err
	}
	registered, err := b.rest.RegisterCommands(ctx, app.ID, registration())
	if err != nil {
		return "", err
	}
	ids := map[string]string{}
	for _, command := range registered {
		ids[command.Name] = command.ID
	}
	b.commandIDs.Store(&ids)
	return inviteLink(app.ID), nil
}

func inviteLink(application string) string {
	return fmt.Sprintf("https://discord.com/oauth2/authorize?client_id=%s&scope=bot+applications.commands&permissions=%d", application, permissions)
}

// Connect takes interactions from the gateway until ctx ends, or Discord refuses the bot for good.
func (b *Bot) Connect(ctx context.Context) error {
	return gateway.Run(ctx, gateway.Config{
		Token: b.cfg.Token, REST: b.rest, Shard: b.cfg.Shard, Shards: b.cfg.Shards, Log: b.log,
		OnInteraction: b.handle, OnConnected: b.connected.Store,
	})
}

// Ready reports whether the commands are registered and the gateway is up.
func (b *Bot) Ready() bool { return b.Registered() && b.connected.Load() }

// Connected reports whether the gateway is up.
func (b *Bot) Connected() bool { return b.connected.Load() }

// Registered reports whether Discord has been told the commands.
func (b *Bot) Registered() bool { return b.commandIDs.Load() != nil }

// Endpoint takes interactions over HTTP, signed for the application's public key, which is in hex.
func (b *Bot) Endpoint(publicKey string) (http.Handler, error) {
	return endpoint.Handler(publicKey, time.Now, b.handle)
}

// Drain waits for the interactions under way to be answered, or for ctx to end.
func (b *Bot) Drain(ctx context.Context) {
	idle := make(chan struct{})
	go func() {
		b.busy.Lock()
		defer b.busy.Unlock()
		close(idle)
	}()
	select {
	case <-idle:
	case <-ctx.Done():
	}
}

func (b *Bot) voice(e *league.Event, lang locale.Language) say.Voice {
	v := say.Voice{Event: e, Lang: lang, Now: b.league.Now()}
	if b.cfg.PublicURL != "" {
		v.BoardURL = b.cfg.PublicURL + "/e/" + string(e.ID)
	}
	return v
}
