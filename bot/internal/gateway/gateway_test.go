package gateway

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/gorilla/websocket"
)

// together runs subtests all at once. They mostly wait, so t.Parallel's limit
// of one a core would only make them slow.
func together[T any](t *testing.T, cases map[string]T, test func(*testing.T, T)) {
	var all sync.WaitGroup
	for name, c := range cases {
		all.Go(func() { t.Run(name, func(t *testing.T) { test(t, c) }) })
	}
	all.Wait()
}

func TestIdentifiesWithoutIntentsAndDeliversInteractions(t *testing.T) {
	r := start(t, func(s *supervisor) { s.Shard, s.Shards = 1, 3 })
	p := r.accept()
	equal(t, "address", p.url, "/?v=9&encoding=json")
	p.send(hello)
	var identify struct {
		Token   string
		Intents json.RawMessage
		Shard   [2]int
	}
	must(t, json.Unmarshal(p.expect(opIdentify), &identify))
	equal(t, "token", identify.Token, "Bot "+token)
	equal(t, "intents", string(identify.Intents), "0")
	equal(t, "shard", identify.Shard, [2]int{1, 3})
	r.sendReady(p)
	equal(t, "application", next(t, r.ready), "22")
	equal(t, "connected", next(t, r.connected), true)
	p.expect(opHeartbeat)
	p.send(`{"op":11}`, command(2, "a"), `{"op":1}`)
	equal(t, "command", next(t, r.interactions).ApplicationCommandData().Name, "join")
	equal(t, "sequence in the heartbeat asked for", string(p.expect(opHeartbeat)), "2")

	r.stop()
	p.expectClose(websocket.CloseNormalClosure)
	must(t, next(t, r.result))
	equal(t, "connected", next(t, r.connected), false)
}

func TestResumesAtTheResumeAddress(t *testing.T) {
	t.Parallel()
	together(t, map[string]func(*peer){
		"op 7":            func(p *peer) { p.send(`{"op":7}`); p.expectClose(websocket.CloseServiceRestart) },
		"resumable op 9":  func(p *peer) { p.send(`{"op":9,"d":true}`) },
		"close 4000":      func(p *peer) { p.closeWith(4000) },
		"cut off":         func(p *peer) { discard(p.conn) },
		"garbage":         func(p *peer) { p.send(`<html>`); p.expectClose(websocket.CloseServiceRestart) },
		"op 7 in passing": func(p *peer) { p.send(`{"op":1}`, `{"op":11}`, `{"op":7}`) },
	}, func(t *testing.T, interrupt func(*peer)) {
		r := start(t)
		p := r.identify()
		p.send(command(2, "a"), `{"op":0,"s":3,"t":"GUILD_CREATE","d":null}`)
		next(t, r.interactions)
		interrupt(p)

		p = r.accept()
		equal(t, "address", p.url, "/resume/?v=9&encoding=json")
		p.send(hello)
		equal(t, "resume", string(p.expect(6)), `{"token":"Bot `+token+`","session_id":"s1","seq":3}`)
		p.send(command(4, "missed"), `{"op":0,"s":5,"t":"RESUMED","d":{}}`)
		equal(t, "replayed interaction", next(t, r.interactions).ID, "missed")
		for _, want := range []bool{true, false, true} {
			equal(t, "connected", next(t, r.connected), want)
		}
		equal(t, "calls of OnReady", len(r.ready), 1)
	})
}

func TestIdentifiesAfreshWhenTheSessionIsOver(t *testing.T) {
	t.Parallel()
	together(t, map[string]func(*rig, *peer){
		"op 9":       func(_ *rig, p *peer) { p.send(`{"op":9,"d":false}`) },
		"close 4007": func(_ *rig, p *peer) { p.closeWith(4007) },
		"close 4009": func(_ *rig, p *peer) { p.closeWith(4009) },
		"resume refused": func(r *rig, p *peer) {
			p.closeWith(4000)
			p = r.accept()
			p.send(hello)
			p.expect(6)
			p.send(`{"op":9,"d":false}`)
		},
		"resume address broken": func(r *rig, p *peer) {
			p.closeWith(4000)
			for range maxFailedResumes {
				discard(r.accept().conn)
			}
		},
	}, func(t *testing.T, end func(*rig, *peer)) {
		r := start(t)
		end(r, r.identify())
		equal(t, "address", r.identify().url, "/?v=9&encoding=json")
		next(t, r.ready)
		equal(t, "second READY", next(t, r.ready), "22")
	})
}

// Not parallel, since it looks at every goroutine.
func TestABrokenHandshakeIsGivenUpAndLeavesNothingBehind(t *testing.T) {
	together(t, map[string][]string{
		"silence":              {},
		"hello alone":          {hello},
		"op 7 first":           {`{"op":7}`},
		"op 7 second":          {hello, `{"op":7}`},
		"op 9 second":          {hello, `{"op":9,"d":false}`},
		"op 11 first":          {`{"op":11}`},
		"op 11 second":         {hello, `{"op":11}`},
		"no READY":             {hello, `{"op":1}`},
		"no interval in hello": {`{"op":10,"d":{}}`},
		"null":                 {hello, `null`},
	}, func(t *testing.T, frames []string) {
		r := start(t, func(s *supervisor) { s.handshakeTimeout = time.Second })
		p := r.accept()
		p.send(frames...)
		p.expectClose(websocket.CloseServiceRestart)
		equal(t, "reports of a connection", len(r.connected), 0)
		r.identify().send(command(2, "a"))
		next(t, r.interactions)
	})
	for deadline := time.Now().Add(stuck); ; time.Sleep(50 * time.Millisecond) {
		stacks := make([]byte, 1<<20)
		all := string(stacks[:runtime.Stack(stacks, true)])
		if !strings.Contains(all, "bwmarrin/discordgo") && !strings.Contains(all, "gorilla/websocket") {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("goroutines are left:\n%s", all)
		}
	}
}

func TestAnAckBeforeReadyDoesNoHarm(t *testing.T) {
	r := start(t)
	p := r.accept()
	p.send(hello, `{"op":11}`)
	r.sendReady(p)
	p.send(command(2, "a"))
	equal(t, "interaction", next(t, r.interactions).ID, "a")
}

func TestADeadLinkIsNoticedAtTheFirstMissedAck(t *testing.T) {
	t.Parallel()
	r := start(t)
	p := r.accept()
	p.send(`{"op":10,"d":{"heartbeat_interval":600}}`)
	p.expect(opIdentify)
	r.sendReady(p)
	for range 3 { // longer than an ack may take
		p.expect(opHeartbeat)
		p.send(`{"op":11}`)
	}
	p.expect(opHeartbeat)
	unanswered := 1
	for ; p.conn.ReadJSON(new(frame)) == nil; unanswered++ {
		if unanswered == 3 {
			t.Fatal("the bot goes on sending heartbeats")
		}
	}
	p = r.accept()
	p.send(hello)
	p.expect(6)
}

func TestFatalCloseCodesEndTheRunWithAdvice(t *testing.T) {
	for code, want := range map[int]string{
		4004: "DISCORD_TOKEN", 4010: "shard", 4011: "sharding", 4012: "version", 4013: "intents", 4014: "intent",
	} {
		for _, afterReady := range []bool{false, true} {
			t.Run(fmt.Sprint(code, " after READY: ", afterReady), func(t *testing.T) {
				r := start(t)
				if afterReady {
					r.identify().closeWith(code)
				} else {
					p := r.accept()
					p.send(hello)
					p.closeWith(code)
					discard(p.conn)
				}
				err := next(t, r.result)
				if err == nil || !strings.Contains(err.Error(), fmt.Sprint(code)) || !strings.Contains(err.Error(), want) {
					t.Errorf("got %v, want the code and %q", err, want)
				}
			})
		}
	}
}

func TestATokenThatTheAPIRefusesEndsTheRun(t *testing.T) {
	client, _ := serve(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusUnauthorized) })
	ctx, cancel := context.WithTimeout(t.Context(), stuck)
	defer cancel()
	if err := Run(ctx, Config{Token: token, REST: client}); err == nil || !strings.Contains(err.Error(), "DISCORD_TOKEN") {
		t.Errorf("got %v", err)
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	client, _ := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("a request was sent") })
	for _, cfg := range []Config{{REST: client}, {Token: token}, {Token: token, REST: client, Shard: 2, Shards: 2}} {
		if err := Run(t.Context(), cfg); err == nil {
			t.Errorf("accepted %+v", cfg)
		}
	}
}

func TestHandlersThatPanicOrBlockStopNothing(t *testing.T) {
	r := start(t, func(s *supervisor) {
		deliver := s.OnInteraction
		s.OnReady = func(string) { panic("bug") }
		s.OnConnected = func(bool) { panic("bug") }
		s.OnInteraction = func(i *discordgo.Interaction) {
			deliver(i)
			if i.ID == "slow" {
				<-t.Context().Done()
			}
			panic("bug")
		}
	})
	p := r.identify()
	for n, id := range []string{"slow", "a", "b"} {
		p.send(command(n+2, id))
		equal(t, "interaction", next(t, r.interactions).ID, id)
	}
	r.stop()
	must(t, next(t, r.result))
}

// lines is a log that a test can wait on.
type lines chan string

func (l lines) Write(line []byte) (int, error) {
	l <- string(line)
	return len(line), nil
}

func TestUndecodableInteractionsAreDropped(t *testing.T) {
	logged := make(lines, 100)
	r := start(t, func(s *supervisor) {
		s.Log = slog.New(slog.NewTextHandler(logged, &slog.HandlerOptions{Level: slog.LevelWarn}))
	})
	p := r.identify()
	for _, data := range []string{
		`{"id":"1","type":5,"token":"t","data":{"components":[{"type":18}]}}`,
		`{"id":"1","type":3,"token":"t","data":{},"message":{"components":[{"type":17}]}}`,
		`{"id":"1","type":99,"token":"t","data":{}}`,
		`null`,
	} {
		p.send(`{"op":0,"s":2,"t":"INTERACTION_CREATE","d":` + data + `}`)
		if line := next(t, logged); !strings.Contains(line, "dropped") {
			t.Errorf("logged %s", line)
		}
	}
	p.send(command(3, "good"))
	equal(t, "first interaction", next(t, r.interactions).ID, "good")
}

func TestStoppingInterruptsAnUpgrade(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	client, _ := serve(t, func(w http.ResponseWriter, req *http.Request) {
		if req.URL.Path == "/api/v9/gateway" {
			tellAddress(w, req)
			return
		}
		stop()
		<-t.Context().Done()
	})
	s, err := newSupervisor(Config{Token: token, REST: client})
	must(t, err)
	s.handshakeTimeout = time.Hour
	result := make(chan error, 1)
	go func() { result <- s.run(ctx) }()
	must(t, next(t, result))
}

func TestStoppingInterruptsAHandshake(t *testing.T) {
	r := start(t, func(s *supervisor) { s.handshakeTimeout = time.Hour })
	p := r.accept()
	p.send(hello)
	p.expect(opIdentify)
	r.stop()
	must(t, next(t, r.result))
}

func TestASpentBudgetHoldsBackTheNextIdentify(t *testing.T) {
	logged := make(lines, 100)
	r := start(t, func(s *supervisor) {
		s.backoff.credit = 0
		s.Log = slog.New(slog.NewTextHandler(logged, &slog.HandlerOptions{Level: slog.LevelWarn}))
	})
	r.identify().closeWith(4009)
	if line := next(t, logged); !strings.Contains(line, "in=1m") {
		t.Errorf("want a pause of about 100 s, logged %s", line)
	}
	r.stop()
	must(t, next(t, r.result))
}
