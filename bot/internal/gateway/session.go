package gateway

import (
	"bufio"
	"errors"
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/gorilla/websocket"
)

// settleTime is given to discordgo's goroutines, which cannot be waited for.
const settleTime = 50 * time.Millisecond

// session is one Discord session, which a resume carries from link to link.
type session struct {
	discord   *discordgo.Session
	id        string // empty until READY
	resumeURL string
	attempts  int           // connections since the last that worked
	idle      chan struct{} // closed once discordgo has let go of the last pipe
}

func newSession(cfg Config, onInteraction func(*discordgo.Session, *discordgo.InteractionCreate)) *session {
	d, _ := discordgo.New("Bot " + cfg.Token)  // it has no failing path
	d.Identify.Intents = discordgo.IntentsNone // interactions need none
	d.ShardID, d.ShardCount = cfg.Shard, cfg.Shards
	d.StateEnabled = false
	d.ShouldReconnectOnError = false
	d.Compress = false // the link reads the frames too
	d.LogLevel = -1    // its log bypasses ours, and at some levels holds the token
	d.Client = &http.Client{Transport: pipeAddress{}}
	d.AddHandler(onInteraction)
	return &session{discord: d}
}

func (s *session) resumable() bool {
	return s.id != "" && s.attempts < maxFailedResumes
}

// open starts discordgo on a new pipe, and returns the other end and a function
// that stops it again without blocking.
func (s *session) open(deadline time.Time) (pipe *websocket.Conn, stop func(), err error) {
	ours, theirs := net.Pipe()
	s.discord.Dialer = &websocket.Dialer{NetDial: func(string, string) (net.Conn, error) { return theirs, nil }}
	opened := make(chan error, 1)
	go func() { opened <- s.discord.Open() }()

	idle := make(chan struct{})
	s.idle = idle
	stop = func() {
		go func() {
			defer close(idle)
			s.release(ours, opened)
		}()
	}
	if pipe, err = accept(ours, deadline); err != nil {
		stop()
		return nil, nil, err
	}
	return pipe, stop, nil
}

// release takes a second, which discordgo spends asleep in Close. The pipe stays
// open meanwhile: if it broke first, discordgo's goroutines would call Close as
// well, and a late one would hit the next connection.
func (s *session) release(pipe net.Conn, opened <-chan error) {
	defer discard(pipe)
	var err error
	select {
	case err = <-opened:
	case <-time.After(settleTime):
		discard(pipe) // Open is waiting for a frame
		err = <-opened
	}
	if err == nil {
		discard(s.discord)
		time.Sleep(settleTime) // a heartbeat that fell due meanwhile fails, and calls Close
	}
}

// accept plays the server's part in the websocket upgrade.
func accept(conn net.Conn, deadline time.Time) (*websocket.Conn, error) {
	if err := conn.SetDeadline(deadline); err != nil {
		return nil, err
	}
	buffers := bufio.NewReadWriter(bufio.NewReader(conn), bufio.NewWriter(conn))
	req, err := http.ReadRequest(buffers.Reader)
	if err != nil {
		return nil, err
	}
	return new(websocket.Upgrader).Upgrade(hijacked{conn, buffers}, req, nil)
}

// hijacked is the least http.ResponseWriter that an upgrade accepts.
type hijacked struct {
	conn    net.Conn
	buffers *bufio.ReadWriter
}

func (h hijacked) Hijack() (net.Conn, *bufio.ReadWriter, error) { return h.conn, h.buffers, nil }
func (hijacked) Header() http.Header                            { return http.Header{} }
func (hijacked) WriteHeader(int)                                {}
func (hijacked) Write([]byte) (int, error)                      { return 0, errors.ErrUnsupported }

// pipeAddress answers discordgo's one HTTP request, for the gateway's address,
// so that it never reaches the network. Its dialer ignores the address.
type pipeAddress struct{}

func (pipeAddress) RoundTrip(*http.Request) (*http.Response, error) {
	return &http.Response{StatusCode: http.StatusOK, Body: io.NopCloser(strings.NewReader(`{"url":"ws://pipe.invalid"}`))}, nil
}

// discard closes what is being thrown away, where an error changes nothing.
func discard(c io.Closer) { _ = c.Close() }
