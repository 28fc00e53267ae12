// Package rest is the bot's client for Discord's HTTP API.
//
// It uses discordgo's wire types but not its request code, which re-sends posts
// after a 502, ignores contexts while it waits, makes all reply edits share one
// lock, never frees a bucket and quotes tokens in its errors.
//
// Every method of [Client] that fails returns an [*Error].
package rest

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"
)

const (
	defaultOrigin            = "https://discord.com"
	defaultRequestsPerSecond = 50
	apiPath                  = "/api/v9"
	userAgent                = "DiscordBot (https://github.com/bwmarrin/discordgo, v" + discordgo.VERSION + ") Tablecall"
)

// Config describes a Client. Only Token is required.
type Config struct {
	// Token is the bot's token, with or without "Bot " before it.
	Token string
	// Origin is the scheme and host that gets every request; Discord's when empty.
	Origin string
	// RequestsPerSecond caps the requests in any one second, answers to
	// interactions aside; 50 when zero.
	RequestsPerSecond int
	// Log gets a debug line for each retry.
	Log *slog.Logger
	// Observe is told of every attempt. The route holds no ids, as in
	// "POST /channels/{channel}/messages"; the status is 0 if no answer came.
	Observe func(route string, status int, took time.Duration)
}

// Client talks to Discord. It is safe for concurrent use.
type Client struct {
	token     string
	origin    *url.URL
	base      string
	transport http.RoundTripper
	pacer     *pacer
	log       *slog.Logger
	observe   func(route string, status int, took time.Duration)
}

// New checks the configuration and returns a client. It sends nothing.
func New(cfg Config) (*Client, error) {
	token := BareToken(cfg.Token)
	if token == "" {
		return nil, errors.New("the Discord token is empty: set DISCORD_TOKEN to the token on the Bot page of Discord's developer portal")
	}
	if strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, errors.New("the Discord token holds a space or another character that no token has: copy it again")
	}
	origin, err := parseOrigin(cfg.Origin)
	if err != nil {
		return nil, err
	}
	if cfg.RequestsPerSecond < 0 {
		return nil, fmt.Errorf("requests per second must be positive, not %d", cfg.RequestsPerSecond)
	}
	if cfg.RequestsPerSecond == 0 {
		cfg.RequestsPerSecond = defaultRequestsPerSecond
	}
	if cfg.Log == nil {
		cfg.Log = slog.New(slog.DiscardHandler)
	}
	if cfg.Observe == nil {
		cfg.Observe = func(string, int, time.Duration) {}
	}
	return &Client{
		token:     token,
		origin:    origin,
		base:      origin.String() + apiPath,
		transport: newTransport(),
		pacer:     newPacer(cfg.RequestsPerSecond),
		log:       cfg.Log,
		observe:   cfg.Observe,
	}, nil
}

// BareToken strips what people paste along with a token: white space and "Bot ".
func BareToken(token string) string {
	return strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(token), "Bot "))
}

// parseOrigin never quotes its input, which may hold a password.
func parseOrigin(origin string) (*url.URL, error) {
	if origin == "" {
		origin = defaultOrigin
	}
	u, err := url.Parse(strings.TrimRight(origin, "/"))
	if err != nil || (u.Scheme != "http" && u.Scheme != "https") || u.Hostname() == "" ||
		u.User != nil || u.Path != "" || u.RawQuery != "" || u.Fragment != "" {
		return nil, errors.New("the Discord API URL must be only http:// or https://, a host and perhaps a port, like " + defaultOrigin)
	}
	return &url.URL{Scheme: u.Scheme, Host: u.Host}, nil
}

func newTransport() *http.Transport {
	return &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		DialContext:         (&net.Dialer{Timeout: 5 * time.Second}).DialContext,
		TLSHandshakeTimeout: 5 * time.Second,
		ForceAttemptHTTP2:   true,
		// One silently dead HTTP/2 connection would take every request with it.
		HTTP2: &http.HTTP2Config{SendPingTimeout: 15 * time.Second, PingTimeout: 5 * time.Second},
		// The default of 2 would open a connection for most requests of a burst.
		MaxIdleConnsPerHost: 128,
		IdleConnTimeout:     time.Minute,
	}
}
