package gateway

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/gorilla/websocket"

	"tablecall/bot/internal/rest"
)

const (
	token = "bot-secret"
	hello = `{"op":10,"d":{"heartbeat_interval":41250}}`
	// stuck is how long a test waits before it calls something a hang.
	stuck = 8 * time.Second
)

// rig is a running supervisor and the gateway that the test plays by hand.
type rig struct {
	t            *testing.T
	address      string // ws://…
	peers        chan *peer
	ready        chan string
	connected    chan bool
	interactions chan *discordgo.Interaction
	stop         context.CancelFunc
	result       chan error
}

// peer is the gateway's end of one connection.
type peer struct {
	t    *testing.T
	conn *websocket.Conn
	url  string
}

func start(t *testing.T, adjust ...func(*supervisor)) *rig {
	t.Helper()
	r := &rig{
		t: t, peers: make(chan *peer, 100), ready: make(chan string, 100), connected: make(chan bool, 100),
		interactions: make(chan *discordgo.Interaction, 100), result: make(chan error, 1),
	}
	client, origin := serve(t, r.serveHTTP)
	r.address = "ws" + strings.TrimPrefix(origin, "http")
	log := slog.New(slog.NewTextHandler(tokenCheck{t}, &slog.HandlerOptions{Level: slog.LevelDebug}))
	s, err := newSupervisor(Config{
		Token: token, REST: client, Log: log,
		OnReady:       func(id string) { r.ready <- id },
		OnConnected:   func(up bool) { r.connected <- up },
		OnInteraction: func(i *discordgo.Interaction) { r.interactions <- i },
	})
	must(t, err)
	for _, f := range adjust {
		f(s)
	}
	ctx, stop := context.WithCancel(t.Context())
	r.stop = stop
	go func() {
		defer close(r.result)
		r.result <- s.run(ctx)
	}()
	t.Cleanup(func() { must(t, next(t, r.result)) })
	return r
}

// tokenCheck is a log that fails the test if it is given the token.
type tokenCheck struct{ t *testing.T }

func (c tokenCheck) Write(line []byte) (int, error) {
	if bytes.Contains(line, []byte(token)) {
		c.t.Errorf("the token was logged: %s", line)
	}
	return len(line), nil
}

func serve(t *testing.T, handler http.HandlerFunc) (client *rest.Client, origin string) {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	client, err := rest.New(rest.Config{Token: token, Origin: server.URL})
	must(t, err)
	return client, server.URL
}

func (r *rig) serveHTTP(w http.ResponseWriter, req *http.Request) {
	if req.URL.Path == "/api/v9/gateway" {
		tellAddress(w, req)
		return
	}
	if conn, err := new(websocket.Upgrader).Upgrade(w, req, nil); err == nil {
		r.peers <- &peer{t: r.t, conn: conn, url: req.URL.RequestURI()}
	}
}

func tellAddress(w http.ResponseWriter, req *http.Request) {
	_, _ = fmt.Fprintf(w, `{"url":"ws://%s"}`, req.Host) // the bot may have stopped
}

func (r *rig) accept() *peer {
	r.t.Helper()
	p := next(r.t, r.peers)
	r.t.Cleanup(func() { discard(p.conn) })
	return p
}

// identify takes the next connection through a whole handshake.
func (r *rig) identify() *peer {
	r.t.Helper()
	p := r.accept()
	p.send(hello)
	p.expect(opIdentify)
	r.sendReady(p)
	p.expect(opHeartbeat)
	p.send(`{"op":11}`)
	return p
}

func (r *rig) sendReady(p *peer) {
	p.send(`{"op":0,"s":1,"t":"READY","d":{"session_id":"s1","resume_gateway_url":"` + r.address + `/resume",
		"application":{"id":"22"},"user":{"id":"33"},"guilds":[{"id":"44","unavailable":true}]}}`)
}

func (p *peer) send(frames ...string) {
	p.t.Helper()
	for _, f := range frames {
		must(p.t, p.conn.WriteMessage(websocket.TextMessage, []byte(f)))
	}
}

func (p *peer) closeWith(code int) {
	p.t.Helper()
	must(p.t, p.conn.WriteMessage(websocket.CloseMessage, websocket.FormatCloseMessage(code, "")))
}

// expect returns the data of the bot's next frame, which must have this op.
func (p *peer) expect(op int) json.RawMessage {
	p.t.Helper()
	must(p.t, p.conn.SetReadDeadline(time.Now().Add(stuck)))
	var f frame
	must(p.t, p.conn.ReadJSON(&f))
	if f.Op != op {
		p.t.Fatalf("the bot sent op %d, want %d", f.Op, op)
	}
	return f.Data
}

// expectClose skips frames until the bot closes, which must be with this code.
func (p *peer) expectClose(code int) {
	p.t.Helper()
	must(p.t, p.conn.SetReadDeadline(time.Now().Add(stuck)))
	for {
		if _, _, err := p.conn.ReadMessage(); err != nil {
			if closeCode(err) != code {
				p.t.Fatalf("the connection ended with %v, want code %d", err, code)
			}
			return
		}
	}
}

func command(sequence int, id string) string {
	return fmt.Sprintf(`{"op":0,"s":%d,"t":"INTERACTION_CREATE","d":{"id":%q,"type":2,"token":"t","data":{"name":"join"}}}`, sequence, id)
}

func next[T any](t *testing.T, from <-chan T) T {
	t.Helper()
	select {
	case value := <-from:
		return value
	case <-time.After(stuck):
		t.Fatalf("nothing came on the %T", from)
		panic("unreachable")
	}
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
