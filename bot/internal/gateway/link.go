package gateway

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/gorilla/websocket"
)

const (
	opDispatch       = 0
	opHeartbeat      = 1
	opIdentify       = 2
	opReconnect      = 7
	opInvalidSession = 9
	opHello          = 10
	opHeartbeatAck   = 11
)

const (
	writeTimeout = 2 * time.Second
	closeTimeout = 200 * time.Millisecond
	// A heartbeat's ack is due within one interval, kept between these bounds.
	minAckTimeout = time.Second
	maxAckTimeout = 10 * time.Second
)

// frame is a gateway message in either direction.
type frame struct {
	Op       int             `json:"op"`
	Sequence int64           `json:"s,omitempty"`
	Type     string          `json:"t,omitempty"`
	Data     json.RawMessage `json:"d,omitempty"`
}

// ready is what the bot needs of READY.
type ready struct {
	SessionID   string `json:"session_id"`
	ResumeURL   string `json:"resume_gateway_url"`
	Application entity `json:"application"`
	User        entity `json:"user"`
}

type entity struct {
	ID string `json:"id"`
}

// applicationID falls back on the bot user's id, the same for all but very old bots.
func (r *ready) applicationID() string { return cmp.Or(r.Application.ID, r.User.ID) }

// link is one connection: it stands between Discord's socket and discordgo's pipe.
type link struct {
	socket, pipe *websocket.Conn
	onIdentify   func()
	onUp         func(*ready) // with nil after a resume

	passed       int // frames given to discordgo
	ackTimeout   time.Duration
	handshakeDue <-chan time.Time // nil once up
	ackDue       <-chan time.Time // nil unless a heartbeat is unanswered
}

// received is a message, or the error that ended the reading.
type received struct {
	data []byte
	err  error
}

// run relays frames until the connection is of no more use, and says why.
func (l *link) run(ctx context.Context, s *session, handshakeDeadline time.Time) error {
	defer l.hangUp(ctx)
	pipe, stop, err := s.open(handshakeDeadline)
	if err != nil {
		return fmt.Errorf("starting discordgo: %w", err)
	}
	defer stop()
	l.pipe, l.handshakeDue = pipe, time.After(time.Until(handshakeDeadline))
	done := make(chan struct{})
	defer close(done)
	fromDiscord, fromSession := read(l.socket, done), read(pipe, done)
	for err == nil {
		select {
		case in := <-fromDiscord:
			err = l.inbound(in)
		case out := <-fromSession:
			err = l.outbound(out)
		case <-l.handshakeDue:
			err = errHandshake
		case <-l.ackDue:
			err = errDeadLink
		case <-ctx.Done():
			err = ctx.Err()
		}
	}
	return err
}

// read reads until conn fails. After done it still drains conn, since a pipe's
// writer blocks until somebody reads.
func read(conn *websocket.Conn, done <-chan struct{}) <-chan received {
	messages := make(chan received, 16)
	go func() {
		for {
			_, data, err := conn.ReadMessage()
			select {
			case messages <- received{data, err}:
			case <-done:
			}
			if err != nil {
				return
			}
		}
	}()
	return messages
}

// inbound deals with a message from Discord.
func (l *link) inbound(in received) error {
	if in.err != nil {
		return in.err
	}
	var f frame
	if err := json.Unmarshal(in.data, &f); err != nil {
		return fmt.Errorf("unreadable frame: %w", err)
	}
	switch {
	case f.Op == opReconnect:
		return errReconnect
	case f.Op == opInvalidSession && string(f.Data) == "true":
		return errReconnect
	case f.Op == opInvalidSession:
		return errInvalidSession
	case l.passed == 0 && f.Op == opHello:
		return l.hello(f)
	case l.passed == 0:
		return nil // discordgo takes nothing before hello
	case f.Op == opHeartbeatAck:
		l.ackDue = nil
		if l.passed < 2 {
			return nil // Open would wait for the lock that it holds
		}
		return l.pass(f)
	case f.Op == opHeartbeat:
		return l.pass(f)
	case f.Op == opDispatch:
		return l.dispatch(f)
	}
	return nil
}

func (l *link) hello(f frame) error {
	var hello struct {
		Milliseconds int32 `json:"heartbeat_interval"`
	}
	// discordgo panics, in a goroutine of its own, unless the interval is positive.
	if json.Unmarshal(f.Data, &hello) != nil || hello.Milliseconds <= 0 {
		return errors.New("the gateway's hello has no heartbeat interval")
	}
	l.ackTimeout = min(max(time.Duration(hello.Milliseconds)*time.Millisecond, minAckTimeout), maxAckTimeout)
	return l.pass(f)
}

// dispatch passes on interactions whole. Of other events discordgo needs only the
// sequence number and the session's id, and what it does not decode cannot crash it.
func (l *link) dispatch(f frame) error {
	var r *ready
	switch f.Type {
	case "INTERACTION_CREATE":
		return l.pass(f)
	case "RESUMED":
	case "READY":
		r = new(ready)
		err := json.Unmarshal(f.Data, r)
		if err == nil {
			f.Data, err = json.Marshal(map[string]string{"session_id": r.SessionID})
		}
		if err != nil {
			return fmt.Errorf("unreadable READY: %w", err)
		}
	default:
		return l.pass(frame{Op: opDispatch, Sequence: f.Sequence})
	}
	if err := l.pass(f); err != nil {
		return err
	}
	l.handshakeDue = nil
	l.onUp(r)
	return nil
}

func (l *link) pass(f frame) error {
	data, err := json.Marshal(f)
	if err != nil {
		return err
	}
	l.passed++
	return write(l.pipe, data)
}

// outbound deals with a message from discordgo.
func (l *link) outbound(out received) error {
	if out.err != nil {
		return errDeadLink // discordgo hangs up only over missed acks
	}
	var f frame
	if err := json.Unmarshal(out.data, &f); err != nil {
		return fmt.Errorf("unreadable frame from discordgo: %w", err)
	}
	if f.Op == opIdentify {
		l.onIdentify()
	}
	if f.Op == opHeartbeat && l.ackDue == nil {
		l.ackDue = time.After(l.ackTimeout)
	}
	err := write(l.socket, out.data)
	if err != nil {
		// The reader is about to learn why, perhaps with a close code that matters.
		l.ackDue = time.After(minAckTimeout)
	}
	return nil
}

func write(conn *websocket.Conn, data []byte) error {
	if err := conn.SetWriteDeadline(time.Now().Add(writeTimeout)); err != nil {
		return err
	}
	return conn.WriteMessage(websocket.TextMessage, data)
}

// hangUp closes the socket. Code 1000 ends the Discord session, so it is only
// for stopping; any other leaves the session there to be resumed.
func (l *link) hangUp(ctx context.Context) {
	code := websocket.CloseServiceRestart
	if ctx.Err() != nil {
		code = websocket.CloseNormalClosure
	}
	// A courtesy: the socket is often broken already.
	_ = l.socket.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(code, ""), time.Now().Add(closeTimeout))
	discard(l.socket)
}
