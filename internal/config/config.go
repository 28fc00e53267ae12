// Package config reads Tablecall's settings from a TOML file and the environment.
// No error from it repeats a value, since a secret may have been put under any key.
package config

import (
	"crypto/ed25519"
	"log/slog"
	"strings"
	"time"
)

// Config is every setting of one process.
type Config struct {
	Discord Discord
	Storage Storage
	HTTP    HTTP
	Ops     Ops
	Log     Log
	Limits  Limits
	Board   Board
}

// Interactions is the way that commands and button presses reach the bot.
type Interactions string

// The ways to receive interactions.
const (
	InteractionsGateway Interactions = "gateway"
	InteractionsHTTP    Interactions = "http"
)

// Discord is the connection to Discord.
type Discord struct {
	// Token is without the "Bot " prefix.
	Token Secret
	// APIURL is an origin, with no path and no trailing slash.
	APIURL            string
	RequestsPerSecond int
	Interactions      Interactions
	// PublicKey is always present with InteractionsHTTP.
	PublicKey          ed25519.PublicKey
	InteractionsListen string
	// Shard counts from 0 and is less than Shards.
	Shard, Shards int
}

// Storage is where events are kept.
type Storage struct {
	// URL is the path of a SQLite file or a MongoDB connection string.
	URL Secret
}

// IsMongo reports whether the URL names a MongoDB rather than a SQLite file.
func (s Storage) IsMongo() bool { return isMongoURL(s.URL.Reveal()) }

func isMongoURL(url string) bool {
	return strings.HasPrefix(url, "mongodb://") || strings.HasPrefix(url, "mongodb+srv://")
}

// String names the store for a log: the URL without credentials or options.
func (s Storage) String() string {
	if !s.IsMongo() {
		return s.URL.Reveal()
	}
	// Not url.Parse: it refuses host lists, and passwords that were not escaped.
	scheme, rest, _ := strings.Cut(s.URL.Reveal(), "://")
	at := strings.LastIndex(rest, "@")
	if options := strings.Index(rest, "?"); options >= 0 && options < at {
		// Either a password holds a ? or an option holds an @; no part is safe.
		return scheme + "://" + redacted
	}
	rest, _, _ = strings.Cut(rest[at+1:], "?")
	return scheme + "://" + rest
}

// HTTP is the web board's server.
type HTTP struct {
	Listen string
	// PublicURL has no trailing slash. If empty, the bot posts no board links.
	PublicURL  string
	MaxStreams int
}

// Ops is where health checks and metrics are served.
type Ops struct {
	// Listen is empty unless they have an address of their own.
	Listen        string
	PublicMetrics bool
}

// LogFormat is the shape of a log line.
type LogFormat string

// The log formats.
const (
	LogText LogFormat = "text"
	LogJSON LogFormat = "json"
)

// Log is what is logged, and how.
type Log struct {
	Level  slog.Level
	Format LogFormat
}

// Limits guard the bot against a flood from one person.
type Limits struct {
	// UserCommandsPerMinute is 0 for no limit.
	UserCommandsPerMinute int
}

// Board is the live board message in Discord.
type Board struct {
	// EditInterval is the least time between two edits, and above zero.
	EditInterval time.Duration
}

// Default returns the settings that apply when nothing is configured.
func Default() Config {
	return Config{
		Discord: Discord{
			APIURL:             "https://discord.com",
			RequestsPerSecond:  50,
			Interactions:       InteractionsGateway,
			InteractionsListen: "127.0.0.1:8081",
			Shards:             1,
		},
		Storage: Storage{URL: NewSecret("tablecall.db")},
		HTTP:    HTTP{Listen: "127.0.0.1:8080", MaxStreams: 2000},
		Log:     Log{Level: slog.LevelInfo, Format: LogText},
		Limits:  Limits{UserCommandsPerMinute: 300},
		Board:   Board{EditInterval: 3 * time.Second},
	}
}
