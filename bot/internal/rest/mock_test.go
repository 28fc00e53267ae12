package rest

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
)

const botToken = "bot-secret.abc"

var press = &discordgo.Interaction{ID: "11", AppID: "22", Token: "interaction-secret"}

// arrival is a request as the mock saw it.
type arrival struct {
	at     time.Duration
	line   string // "POST /api/v9/…"
	header http.Header
	body   string
}

// mock records requests and lets a handler answer them.
type mock struct {
	start   time.Time
	handler http.HandlerFunc
	mu      sync.Mutex
	seen    []arrival
}

func (m *mock) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		panic(http.ErrAbortHandler)
	}
	m.mu.Lock()
	m.seen = append(m.seen, arrival{time.Since(m.start), r.Method + " " + r.URL.RequestURI(), r.Header, string(body)})
	m.mu.Unlock()
	m.handler(w, r)
}

// RoundTrip serves without a socket, so that synctest's clock can run.
func (m *mock) RoundTrip(r *http.Request) (*http.Response, error) {
	w := httptest.NewRecorder()
	m.ServeHTTP(w, r)
	return w.Result(), nil
}

func (m *mock) arrivals() []arrival {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clone(m.seen)
}

func mustNew(t testing.TB, cfg Config) *Client {
	t.Helper()
	cfg.Token = botToken
	c, err := New(cfg)
	must(t, err)
	return c
}

// onLoopback returns a client of a real server.
func onLoopback(t *testing.T, cfg Config, handler http.HandlerFunc) (*Client, *mock) {
	t.Helper()
	m := &mock{start: time.Now(), handler: handler}
	server := httptest.NewServer(m)
	t.Cleanup(server.Close)
	cfg.Origin = server.URL
	return mustNew(t, cfg), m
}

// inMemory returns a client for use inside synctest.Test.
func inMemory(t *testing.T, cfg Config, handler http.HandlerFunc) (*Client, *mock) {
	t.Helper()
	m := &mock{start: time.Now(), handler: handler}
	cfg.Origin = "http://127.0.0.1"
	c := mustNew(t, cfg)
	c.transport = m
	return c, m
}

func respond(status int, body string, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for pair := range slices.Chunk(headers, 2) {
			w.Header().Set(pair[0], pair[1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body) // the client may have hung up
	}
}

var success = respond(200, `{"id":"99"}`)

func tooMany(retryAfter float64, more string) http.HandlerFunc {
	return respond(429, fmt.Sprintf(`{"message":"You are being rate limited.","retry_after":%g%s}`, retryAfter, more))
}

// inTurn answers with each handler once, and from then on with the last.
func inTurn(handlers ...http.HandlerFunc) http.HandlerFunc {
	var mu sync.Mutex
	return func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		next := handlers[0]
		if len(handlers) > 1 {
			handlers = handlers[1:]
		}
		mu.Unlock()
		next(w, r)
	}
}

func post(t testing.TB, c *Client, channel string) error {
	_, err := c.Post(t.Context(), channel, "n", Message{Content: "call"})
	return err
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// check is must for goroutines.
func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Error(err)
	}
}

func wantKind(t *testing.T, err error, kind Kind) {
	t.Helper()
	if KindOf(err) != kind {
		t.Fatalf("got error %v, want one of kind %q", err, kind)
	}
}

func failureOf(t *testing.T, err error, kind Kind) *Error {
	t.Helper()
	wantKind(t, err, kind)
	failure, _ := errors.AsType[*Error](err)
	return failure
}

func wantArrivals(t *testing.T, m *mock, n int) []arrival {
	t.Helper()
	got := m.arrivals()
	if len(got) != n {
		t.Fatalf("%d requests arrived, want %d", len(got), n)
	}
	return got
}

func wantJSON(t *testing.T, got, want string) {
	t.Helper()
	if got == want {
		return
	}
	var g, w any
	must(t, errors.Join(json.Unmarshal([]byte(got), &g), json.Unmarshal([]byte(want), &w)))
	if !reflect.DeepEqual(g, w) {
		t.Errorf("body:\n got %s\nwant %s", got, want)
	}
}
