package discordsim_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	dg "github.com/bwmarrin/discordgo"
	"github.com/gorilla/websocket"

	sim "tablecall/bot/discordsim"
)

func TestShardsGetTheirOwnGuilds(t *testing.T) {
	c := newClub(t, sim.Options{Shards: 2})
	check(t, c.register(sampleCommands()...))
	other := c.AddGuild("Chess", "de")
	info, err := c.rest.GatewayBot()
	check(t, err)
	guilds := make(chan string, 4)
	for shard := range info.Shards {
		s := c.session()
		s.ShardID, s.ShardCount = shard, info.Shards
		s.AddHandler(func(_ *dg.Session, g *dg.GuildCreate) { guilds <- fmt.Sprint(shard, g.Name) })
		s.AddHandler(func(s *dg.Session, i *dg.InteractionCreate) {
			if err := s.InteractionRespond(i.Interaction, &dg.InteractionResponse{Type: 4, Data: saying(fmt.Sprint(shard))}); err != nil && t.Context().Err() == nil {
				t.Error(err)
			}
		})
		check(t, s.Open())
		equal(t, "guild", receive(t, guilds), []string{"0Kaisa Club", "1Chess"}[shard])
	}
	check(t, c.WaitReady(t.Context()))
	carl := other.AddMember(sim.Profile{Name: "carl"})
	equal(t, "first guild", c.answer(c.aino.Run(c.hall, "/next")).Message.Content, "0")
	equal(t, "second guild", c.answer(carl.Run(other.AddChannel("x"), "/next")).Message.Content, "1")
	equal(t, "DM", c.answer(carl.Run(carl.DM(), "/next")).Message.Content, "0")
}

func TestResumeReplaysWhatWasMissed(t *testing.T) {
	c := newClub(t, sim.Options{})
	check(t, c.register(sampleCommands()...))
	s := c.session()
	down := make(chan bool, 2)
	s.AddHandler(func(*dg.Session, *dg.Disconnect) { down <- true })
	check(t, s.Open())
	c.BreakGateway(sim.Drop)
	receive(t, down)
	act := c.aino.Run(c.hall, "/next")
	check(t, s.Open())
	check(t, c.respond(receive(t, c.inbox), 4, saying("back")))
	equal(t, "answer", c.answer(act).Message.Content, "back")
	equal(t, "identifies and resumes", []int{c.Stats().Identifies, c.Stats().Resumes}, []int{1, 1})
}

func TestDiscordgoIdentifiesAgainAfterInvalidSession(t *testing.T) {
	c := newClub(t, sim.Options{})
	c.BreakHandshake(sim.BeforeReady, sim.InvalidSession)
	c.online()
	equal(t, "identifies", c.Stats().Identifies, 2)
}

// socket speaks to the gateway frame by frame, where discordgo would hang or
// cannot be made to err.
type socket struct {
	t       testing.TB
	conn    *websocket.Conn
	session string
}

func (c *club) dial() *socket {
	url, err := c.rest.Gateway()
	check(c.t, err)
	conn, resp, err := (&websocket.Dialer{}).Dial(url+"?v=9&encoding=json", nil)
	check(c.t, err)
	check(c.t, errors.Join(resp.Body.Close(), conn.SetReadDeadline(time.Now().Add(10*time.Second))))
	return &socket{t: c.t, conn: conn}
}

func (s *socket) say(text string) *socket {
	check(s.t, s.conn.WriteMessage(websocket.TextMessage, []byte(text)))
	return s
}

// hears expects opcodes, event names or a close code.
func (s *socket) hears(want string) *socket {
	s.t.Helper()
	var got []string
	for range strings.Fields(want) {
		var f struct {
			Op int
			T  string
			D  any
		}
		err := s.conn.ReadJSON(&f)
		if closed, ok := errors.AsType[*websocket.CloseError](err); ok {
			f.Op, err = closed.Code, nil
		}
		check(s.t, err)
		if f.T == "READY" {
			s.session = f.D.(map[string]any)["session_id"].(string)
		}
		got = append(got, strings.TrimPrefix(fmt.Sprint(f.Op, f.T), "0"))
	}
	equal(s.t, "frames", strings.Join(got, " "), want)
	return s
}

const (
	identify  = `{"op":2,"d":{"token":"t","intents":0}}`
	heartbeat = `{"op":1,"d":null}`
)

func resume(s *socket) string {
	return fmt.Sprintf(`{"op":6,"d":{"token":"t","session_id":%q,"seq":1}}`, s.session)
}

func TestGatewayRefusals(t *testing.T) {
	c := newClub(t, sim.Options{Token: "t"})
	for code, frame := range map[string]string{
		"4001": `{"op":99}`,
		"4002": `{"op":1,"d":"` + strings.Repeat("x", 4096) + `"}`,
		"4003": `{"op":3,"d":{}}`,
		"4010": `{"op":2,"d":{"token":"t","intents":0,"shard":[2,2]}}`,
		"4013": `{"op":2,"d":{"token":"t"}}`,
		"4014": `{"op":2,"d":{"token":"t","intents":32768}}`,
	} {
		c.dial().say(frame).hears("10 " + code)
		c.violated(sim.RuleGateway, code)
	}
	c.dial().say(identify).say(identify).hears("10 READY 4005")
	c.violated(sim.RuleGateway, "4005")
	c.dial().say(`{"op":2,"d":{"token":"wrong"}}`).hears("10 4004")
	c.violated(sim.RuleToken, "4004")
}

func TestGatewayFaults(t *testing.T) {
	c := newClub(t, sim.Options{Token: "t"})
	c.BreakHandshake(sim.BeforeHello, sim.Reconnect)
	c.BreakHandshake(sim.BeforeReady, sim.Reconnect)
	c.BreakHandshake(sim.BeforeReady, sim.HeartbeatAck)
	c.BreakHandshake(sim.BeforeReady, sim.CloseWith(4014))
	c.dial().hears("7")
	c.dial().say(identify).hears("10 7")
	c.dial().say(identify).hears("10 11 READY")
	c.dial().say(identify).hears("10 4014")

	s := c.dial().say(identify).say(heartbeat).hears("10 READY 11")
	c.BreakGateway(sim.Silence)
	c.hall.Delete()
	s.say(heartbeat)
	c.BreakGateway(sim.CloseWith(4000))
	s.hears("4000")
	again := c.dial().say(resume(s)).hears("10 RESUMED")

	// A normal close ends the session. The server's hanging up shows that it has.
	check(t, again.conn.WriteMessage(websocket.CloseMessage, websocket.FormatCloseMessage(1000, "")))
	again.hears("1000")
	if _, err := again.conn.NetConn().Read(make([]byte, 1)); err == nil {
		t.Error("the connection stayed open")
	}
	c.dial().say(resume(s)).hears("10 9")
}

func TestGuildEventsNeedTheIntent(t *testing.T) {
	c := newClub(t, sim.Options{Token: "t"})
	with := c.dial().say(`{"op":2,"d":{"token":"t","intents":1}}`).hears("10 READY GUILD_CREATE")
	without := c.dial().say(identify).hears("10 READY")
	c.hall.Delete()
	c.guild.RemoveBot()
	with.hears("CHANNEL_DELETE GUILD_DELETE")
	without.say(heartbeat).hears("11")
}
