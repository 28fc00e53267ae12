package discordsim

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/gorilla/websocket"
)

const (
	opDispatch       = 0
	opHeartbeat      = 1
	opIdentify       = 2
	opPresence       = 3
	opResume         = 6
	opReconnect      = 7
	opInvalidSession = 9
	opHello          = 10
	opHeartbeatAck   = 11

	maxClientFrame = 4096
)

type frame struct {
	Op   int             `json:"op"`
	Data json.RawMessage `json:"d"`
	Seq  int             `json:"s,omitempty"`
	Type string          `json:"t,omitempty"`
}

// link is one websocket. Its reader and its writer each have a goroutine, so
// that a bot which stops reading holds up nothing else.
type link struct {
	s       *Server
	conn    *websocket.Conn
	session *session
	queue   []frame
	queued  signal
	closing []byte // the close frame to send after the queue
	ended   bool
	silent  bool
	fault   GatewayFault // due in place of READY or RESUMED
	budget  window
}

func (s *Server) serveGateway(w http.ResponseWriter, r *http.Request) {
	conn, err := (&websocket.Upgrader{}).Upgrade(w, r, nil)
	if err != nil {
		return // Upgrade has answered.
	}
	l := &link{s: s, conn: conn}
	s.mu.Lock()
	l.open(r.URL.Query().Get("v"))
	s.mu.Unlock()
	go l.write()
	err = l.read()

	s.mu.Lock()
	defer s.mu.Unlock()
	if l.session != nil && websocket.IsCloseError(err, websocket.CloseNormalClosure, websocket.CloseGoingAway) {
		l.endSession()
	}
	l.drop()
}

func (l *link) open(version string) {
	g := &l.s.gateway
	l.s.stats.Connections++
	g.links[l] = struct{}{}
	if version != "9" && version != "10" {
		l.reject(4012, "invalid API version")
		return
	}
	if len(g.handshakes) > 0 {
		next := g.handshakes[0]
		g.handshakes = g.handshakes[1:]
		if next.stage == BeforeReady {
			l.fault = next.fault
		} else {
			l.upset(next.fault)
		}
	}
	l.send(frame{Op: opHello, Data: encode(map[string]int64{"heartbeat_interval": l.s.opts.Heartbeat.Milliseconds()})})
}

func (l *link) read() error {
	l.conn.SetReadLimit(1 << 20)
	for {
		// A bot that stops beating is cut off, with slack for a busy machine.
		if err := l.conn.SetReadDeadline(time.Now().Add(2*l.s.opts.Heartbeat + 30*time.Second)); err != nil {
			return err
		}
		_, data, err := l.conn.ReadMessage()
		if err != nil {
			return err
		}
		l.s.mu.Lock()
		l.receive(data)
		l.s.mu.Unlock()
	}
}

func (l *link) write() {
	defer func() { _ = l.conn.Close() }() // It may be closed already.
	for {
		var frames []frame
		var closing []byte
		var ended bool
		err := l.s.await(l.s.life, &l.queued, func() bool {
			frames, closing, ended = l.queue, l.closing, l.ended
			l.queue = nil
			return len(frames) > 0 || ended
		})
		for i := 0; i < len(frames) && err == nil; i++ {
			err = l.conn.WriteMessage(websocket.TextMessage, encode(frames[i]))
		}
		if err == nil && closing != nil && l.conn.WriteMessage(websocket.CloseMessage, closing) == nil {
			// Closing at once could reset the connection before the code is read.
			sleep(l.s.life, time.Second)
		}
		if err != nil || ended {
			return
		}
	}
}

func (l *link) send(f frame) {
	if !l.silent && !l.ended {
		l.queue = append(l.queue, f)
		l.queued.fire()
	}
}

func (l *link) detach() {
	if l.session != nil {
		l.session.link, l.session.detached = nil, time.Now()
		l.session = nil
	}
}

func (l *link) endSession() {
	if l.session != nil {
		delete(l.s.gateway.sessions, l.session.id)
		l.detach()
	}
}

// drop cuts the connection without a word. The session can be resumed.
func (l *link) drop() {
	l.ended = true
	l.detach()
	l.queued.fire()
	delete(l.s.gateway.links, l)
	_ = l.conn.Close() // It may be closed already.
}

func (l *link) closeWith(code int, reason string) {
	if l.ended {
		return
	}
	if code == 4004 || code == 4007 || code >= 4009 {
		l.endSession()
	}
	l.detach()
	l.closing, l.ended = websocket.FormatCloseMessage(code, reason), true
	l.queued.fire()
}

func (l *link) reject(code int, reason string) {
	rule := RuleGateway
	if code == 4004 {
		rule = RuleToken
	}
	l.s.violate(rule, "gateway", fmt.Sprintf("closed with %d: %s", code, reason))
	l.closeWith(code, reason)
}

func (l *link) receive(data []byte) {
	if l.silent || l.ended {
		return
	}
	var f frame
	switch err := json.Unmarshal(data, &f); {
	case err != nil || len(data) > maxClientFrame:
		l.reject(4002, "the frame is not JSON or is over 4096 bytes")
	case f.Op == opHeartbeat: // Outside the budget, since Options.Heartbeat may hurry them.
		l.send(frame{Op: opHeartbeatAck})
	case !l.budget.take(time.Now(), 120, time.Minute):
		l.reject(4008, "more than 120 frames in a minute")
	case f.Op == opIdentify || f.Op == opResume:
		l.authenticate(f)
	case f.Op != opPresence && f.Op != 4 && f.Op != 8:
		l.reject(4001, "unknown opcode")
	case l.session == nil && !l.s.gateway.disturbed:
		l.reject(4003, "a frame came before identify")
	}
}

// greeting is the data of an identify or a resume.
type greeting struct {
	Token     string  `json:"token"`
	Intents   *int    `json:"intents"`
	Shard     *[2]int `json:"shard"`
	SessionID string  `json:"session_id"`
	Seq       int     `json:"seq"`
}

func (l *link) authenticate(f frame) {
	if f.Op == opIdentify {
		l.s.stats.Identifies++
	} else {
		l.s.stats.Resumes++
	}
	var g greeting
	switch {
	case json.Unmarshal(f.Data, &g) != nil:
		l.reject(4002, "malformed identify or resume")
		return
	case l.session != nil:
		l.reject(4005, "already authenticated")
		return
	case strings.TrimPrefix(g.Token, "Bot ") != l.s.opts.Token:
		l.reject(4004, "authentication failed")
		return
	}
	if fault := l.fault; fault != 0 {
		l.fault = 0
		if l.upset(fault); fault != HeartbeatAck {
			return
		}
	}
	if f.Op == opIdentify {
		l.identify(&g)
	} else {
		l.resume(&g)
	}
	l.s.readiness.fire()
}
