package discordsim

import (
	"crypto/rand"
	"encoding/json"
	"slices"
	"time"
)

const (
	intentGuilds      = 1
	privilegedIntents = 1<<1 | 1<<8 | 1<<15
	knownIntents      = 1<<26 - 1

	maxIdentifies  = 1000
	maxShardGuilds = 2500
	replayFrames   = 1024
	resumeWindow   = 2 * time.Minute
)

type gateway struct {
	sessions   map[string]*session
	links      map[*link]struct{}
	handshakes []handshakeFault
	disturbed  bool // a fault may have ended a session that the bot thinks it has
}

// session outlives its link for a while, keeping events for a resume.
type session struct {
	id            string
	shard, shards int
	intents       int
	link          *link
	detached      time.Time
	seq           int
	history       []frame
}

// serves reports whether the guild is on this shard. DMs ("") go to shard 0.
func (n *session) serves(guildID string) bool {
	return int((idNumber(guildID)>>22)%uint64(n.shards)) == n.shard
}

func (n *session) live() bool { return n.link != nil && !n.link.silent }

func (n *session) emit(event string, data json.RawMessage) {
	n.seq++
	f := frame{Op: opDispatch, Type: event, Seq: n.seq, Data: data}
	if len(n.history) == 2*replayFrames {
		n.history = slices.Delete(n.history, 0, replayFrames)
	}
	n.history = append(n.history, f)
	if n.link != nil {
		n.link.send(f)
	}
}

// dispatch gives an event to every session of the guild's shard that has the
// intent. It reports whether any took it, and whether any of them is listening.
func (g *gateway) dispatch(guildID string, intent int, event string, data json.RawMessage) (queued, live bool) {
	for id, n := range g.sessions {
		if n.link == nil && time.Since(n.detached) > resumeWindow {
			delete(g.sessions, id)
		} else if n.serves(guildID) && n.intents&intent == intent {
			n.emit(event, data)
			queued, live = true, live || n.live()
		}
	}
	return queued, live
}

func (g *Guild) announce(event string, data any) {
	if !g.removed && len(g.s.gateway.sessions) > 0 {
		g.s.gateway.dispatch(g.ID, intentGuilds, event, encode(data))
	}
}

// covered reports whether some complete set of shards is listening.
func (g *gateway) covered() bool {
	seen, count := map[[2]int]bool{}, map[int]int{}
	for _, n := range g.sessions {
		if key := [2]int{n.shard, n.shards}; n.live() && !seen[key] {
			seen[key] = true
			if count[n.shards]++; count[n.shards] == n.shards {
				return true
			}
		}
	}
	return false
}

type wireReady struct {
	Version     int             `json:"v"`
	User        wireUser        `json:"user"`
	Guilds      []wireGuildStub `json:"guilds"`
	SessionID   string          `json:"session_id"`
	ResumeURL   string          `json:"resume_gateway_url"`
	Shard       *[2]int         `json:"shard,omitempty"`
	Application wireApplication `json:"application"`
}

func (l *link) identify(g *greeting) {
	shard := valueOr(g.Shard, [2]int{0, 1})
	switch {
	case l.s.stats.Identifies > maxIdentifies:
		l.reject(4004, "the token was reset after 1000 identifies")
	case shard[0] < 0 || shard[0] >= shard[1]:
		l.reject(4010, "invalid shard")
	case len(l.s.guildList) > maxShardGuilds*shard[1]:
		l.reject(4011, "sharding required")
	case g.Intents == nil || *g.Intents&^knownIntents != 0:
		l.reject(4013, "invalid intents")
	case *g.Intents&privilegedIntents != 0:
		l.reject(4014, "disallowed intents")
	default:
		l.session = &session{id: rand.Text(), shard: shard[0], shards: shard[1], intents: *g.Intents, link: l}
		l.s.gateway.sessions[l.session.id] = l.session
		l.sendReady(g.Shard)
	}
}

func (l *link) sendReady(shard *[2]int) {
	n := l.session
	ready := wireReady{
		Version: 9, User: botUser, Guilds: []wireGuildStub{}, SessionID: n.id,
		ResumeURL: l.s.gatewayURL(), Shard: shard, Application: wireApplication{ID: applicationID},
	}
	for _, g := range l.s.guildList {
		if !g.removed && n.serves(g.ID) {
			ready.Guilds = append(ready.Guilds, wireGuildStub{ID: g.ID, Unavailable: true})
		}
	}
	n.emit("READY", encode(ready))
	if n.intents&intentGuilds != 0 {
		for _, stub := range ready.Guilds {
			n.emit("GUILD_CREATE", encode(l.s.guilds[stub.ID].wire()))
		}
	}
}

func (l *link) resume(g *greeting) {
	n := l.s.gateway.sessions[g.SessionID]
	if n == nil || n.seq-g.Seq > len(n.history) {
		l.invalidate()
		return
	}
	if g.Seq > n.seq {
		l.reject(4007, "invalid seq")
		return
	}
	if n.link != nil {
		n.link.drop()
	}
	l.session, n.link = n, l
	for _, f := range n.history[len(n.history)-(n.seq-g.Seq):] {
		l.send(f)
	}
	n.emit("RESUMED", json.RawMessage("{}"))
}

func (l *link) invalidate() {
	l.endSession()
	l.send(frame{Op: opInvalidSession, Data: encode(false)})
}
