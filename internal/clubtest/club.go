// Package clubtest gives end-to-end tests a club: a server on the Discord
// stand-in, with the real bot, store and cron behind it. A test fails at its end
// if the bot did anything that Discord would refuse, or logged an error.
package clubtest

import (
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/config"
	"tablecall/internal/mongotest"
	"tablecall/internal/rehearsal"
	"tablecall/storage"
	"tablecall/storage/mongo"
	"tablecall/storage/sqlite"
)

// Options describe a club. The zero value is an English one on SQLite, on a Wednesday evening.
type Options struct {
	Store storage.Store
	Start time.Time
	// Locale is the server's, such as "fi".
	Locale    string
	Configure func(*config.Config)
	// ExpectErrors lets the bot log errors.
	ExpectErrors bool
}

// Club is one server, with a director and a channel.
type Club struct {
	*rehearsal.Stage
	TB       testing.TB
	Store    storage.Store
	Guild    *discordsim.Guild
	Hall     *discordsim.Channel
	Director *discordsim.Member
}

// SQLite opens an empty embedded store for a test.
func SQLite(tb testing.TB) storage.Store {
	tb.Helper()
	return SQLiteAt(tb, filepath.Join(tb.TempDir(), "tablecall.db"))
}

// SQLiteAt opens the embedded store in a file, for as long as a test runs.
func SQLiteAt(tb testing.TB, path string) storage.Store {
	tb.Helper()
	store, err := sqlite.Open(tb.Context(), path)
	return closing(tb, store, err)
}

// MongoDB opens an empty database on a real server for a test.
func MongoDB(tb testing.TB) storage.Store {
	tb.Helper()
	store, err := mongo.Open(tb.Context(), mongotest.URL(tb))
	return closing(tb, store, err)
}

func closing(tb testing.TB, store storage.Store, err error) storage.Store {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := store.Close(); err != nil {
			tb.Error(err)
		}
	})
	return store
}

// OnBothStores runs a test on each store.
func OnBothStores(t *testing.T, test func(t *testing.T, store storage.Store)) {
	t.Helper()
	for name, open := range map[string]func(testing.TB) storage.Store{"sqlite": SQLite, "mongodb": MongoDB} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, open(t))
		})
	}
}

// Spec returns the path of Discord's OpenAPI description, if the reference data is at hand.
func Spec() string {
	if folder := os.Getenv("TABLECALL_REFERENCE_DATA"); folder != "" {
		return filepath.Join(folder, "discord-openapi.json")
	}
	return ""
}

// New starts a club, which is closed after the test.
func New(tb testing.TB, o Options) *Club {
	tb.Helper()
	if o.Store == nil {
		o.Store = SQLite(tb)
	}
	if o.Start.IsZero() {
		o.Start = time.Date(2027, time.March, 3, 17, 0, 0, 0, time.UTC)
	}
	errs := &errorLog{}
	stage, err := rehearsal.Open(tb.Context(), rehearsal.Options{
		Store: o.Store, Start: o.Start, Spec: Spec(), Configure: o.Configure,
		Log: slog.New(slog.NewTextHandler(errs, &slog.HandlerOptions{Level: slog.LevelError})),
	})
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := stage.Close(); err != nil {
			tb.Error(err)
		}
		for _, violation := range stage.Discord.Violations() {
			tb.Error(violation)
		}
		if logged := errs.all(); len(logged) > 0 && !o.ExpectErrors {
			tb.Errorf("the bot logged errors:\n%s", logged)
		}
	})
	return (&Club{Stage: stage, TB: tb, Store: o.Store}).Neighbour(o.Locale)
}

// Neighbour returns another server that the same bot is in.
func (c *Club) Neighbour(locale string) *Club {
	guild := c.Discord.AddGuild("Club", locale)
	return &Club{
		Stage: c.Stage, TB: c.TB, Store: c.Store, Guild: guild, Hall: guild.AddChannel("hall"),
		Director: guild.AddMember(discordsim.Profile{Name: "director", Permissions: discordsim.ManageEvents | discordsim.ManageGuild}),
	}
}

// Must fails the test on an error.
func (c *Club) Must(err error) {
	c.TB.Helper()
	if err != nil {
		c.TB.Fatal(err)
	}
}

// Context bounds a wait, so that a test that hangs says where.
func (c *Club) Context() context.Context {
	ctx, cancel := context.WithTimeout(c.TB.Context(), time.Minute)
	c.TB.Cleanup(cancel)
	return ctx
}

type errorLog struct {
	mu   sync.Mutex
	text []byte
}

func (l *errorLog) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = append(l.text, line...)
	return len(line), nil
}

func (l *errorLog) all() []byte {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.text)
}
