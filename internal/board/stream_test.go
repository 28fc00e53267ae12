package board

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"tablecall/internal/eventtest"
)

// listener reads a stream as a page does.
type listener struct {
	tb    testing.TB
	lines *bufio.Reader
	stop  func()
}

// listen opens a stream, which Go's client takes compressed unless told otherwise.
func listen(tb testing.TB, address string, headers ...string) *listener {
	tb.Helper()
	ctx, cancel := context.WithTimeout(tb.Context(), 2*time.Minute)
	r := must(http.NewRequestWithContext(ctx, http.MethodGet, address, http.NoBody))(tb)
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	response, err := http.DefaultClient.Do(r) //nolint:bodyclose // Ending ctx closes it.
	tb.Cleanup(cancel)
	if err != nil || response.StatusCode != http.StatusOK {
		tb.Fatalf("opening a stream: %v, %v", response, err)
	}
	return &listener{tb: tb, lines: bufio.NewReader(response.Body), stop: cancel}
}

// next returns the next event's name and data.
func (l *listener) next() (string, map[string]string) {
	l.tb.Helper()
	var lines [3]string
	for i := range lines {
		lines[i] = must(l.lines.ReadString('\n'))(l.tb)
	}
	var data map[string]string
	if err := json.Unmarshal([]byte(strings.TrimPrefix(lines[1], "data: ")), &data); err != nil || lines[2] != "\n" {
		l.tb.Fatalf("a broken event: %q", lines)
	}
	return strings.TrimSpace(strings.TrimPrefix(lines[0], "event: ")), data
}

// update returns the HTML of the next update's parts by id, and its version.
func (l *listener) update() (map[string]string, string) {
	l.tb.Helper()
	for parts := map[string]string{}; ; {
		switch name, data := l.next(); name {
		case "part":
			parts[data["id"]] = data["html"]
		case "done":
			return parts, data["version"]
		}
	}
}

// await reads updates until a part holds a text.
func (l *listener) await(part, text string) {
	l.tb.Helper()
	for {
		if parts, _ := l.update(); strings.Contains(parts[part], text) {
			return
		}
	}
}

// awaitEnd reads on until the server ends the stream, which it must do cleanly.
func (l *listener) awaitEnd() {
	l.tb.Helper()
	must(io.Copy(io.Discard, l.lines))(l.tb)
}

func TestAStreamSendsOnlyWhatTheViewerLacks(t *testing.T) {
	for _, encoding := range [][]string{nil, {"Accept-Encoding", "gzip;q=0"}} {
		e := newClub(t, withRanking, func(c *club) { c.board.pace.estimate = time.Minute }).hold(kaisa(5, eventtest.Started))
		l := listen(t, e.url(e.id)+"/stream", encoding...)
		parts, version := l.update()
		if len(parts) != len(partsOf[phone]) {
			t.Errorf("a new viewer got %d parts", len(parts))
		}
		if parts, _ := listen(t, e.url(e.id)+"/stream?since="+version).update(); len(parts) > 0 {
			t.Errorf("a viewer who is up to date got %d parts", len(parts))
		}
		e.win(e.running(), 41)
		if parts, _ = l.update(); !strings.Contains(parts["chart"], "60–41") || parts["ranking"] != "" {
			t.Errorf("after a result: %v", parts)
		}
		e.board.Close()
		l.awaitEnd()
	}
}

func TestViewersShareOneRenderingAndOneLoad(t *testing.T) {
	e := newClub(t, func(c *club) { c.board.pace.poll, c.board.pace.estimate = time.Hour, time.Minute }).hold(kaisa(5, eventtest.Started))
	var viewers []*listener
	for i := range 30 {
		viewers = append(viewers, listen(t, e.url(e.id)+"/stream?lang="+[]string{"en", "fi"}[i%2]))
	}
	game := e.running()
	before := e.store.reads.Load()
	e.win(game, 41)
	for _, l := range viewers {
		l.await("chart", "60–41")
		wantAll(t, e.get("/search?q="+strconv.Itoa(int(game.A))), "60–41")
	}
	if reads := e.store.reads.Load() - before; reads > 5 {
		t.Errorf("%d reads of the store", reads)
	}
	if editions := len(e.board.feed(e.id).current().editions.values); editions != 2 {
		t.Errorf("%d renderings", editions)
	}
}

func TestSlowReadyTimesFollowTheResult(t *testing.T) {
	e := newClub(t, func(c *club) { c.board.pace.estimate = 0 }).hold(kaisa(40, eventtest.Started))
	listen(t, e.url(e.id)+"/stream").await("now", "Expected to end")
}

func TestStreamsAreCapped(t *testing.T) {
	e := newClub(t, func(c *club) { c.board.cfg.MaxStreams = 2 }).hold(kaisa(5, eventtest.Started))
	address := e.url(e.id) + "/stream"
	first, _ := listen(t, address), listen(t, address)
	if a := ask(t, http.MethodGet, address); a.status != http.StatusServiceUnavailable || a.header.Get("Retry-After") == "" {
		t.Errorf("a third stream: %d", a.status)
	}
	wantAll(t, e.get(""), "On the tables")
	first.stop()
	eventually(t, "a stream is free", func() bool { return e.board.Streams() == 1 })
	listen(t, address).update()
}

// stalled is a viewer who accepts nothing.
type stalled struct {
	http.ResponseWriter
	stuck   func()
	release <-chan struct{}
}

func (s stalled) Write([]byte) (int, error) {
	s.stuck()
	<-s.release
	return 0, errors.New("gone")
}

func TestAStalledViewerDelaysNobody(t *testing.T) {
	e := newClub(t).hold(kaisa(13, eventtest.Started))
	stuck := make(chan struct{})
	viewer := stalled{httptest.NewRecorder(), sync.OnceFunc(func() { close(stuck) }), t.Context().Done()}
	go e.board.ServeHTTP(viewer, httptest.NewRequest(http.MethodGet, Path(e.id)+"/stream", http.NoBody))
	<-stuck
	l := listen(t, e.url(e.id)+"/stream")
	for _, score := range []struct {
		against int
		text    string
	}{{41, "60–41"}, {42, "60–42"}, {43, "60–43"}} {
		e.win(e.running(), score.against)
		l.await("chart", score.text)
	}
}

func TestAStreamOutlivesTheServersTimeouts(t *testing.T) {
	const timeout = 500 * time.Millisecond
	e := newClub(t, func(c *club) {
		c.server.Config.ReadTimeout, c.server.Config.WriteTimeout, c.board.pace.heartbeat = timeout, timeout, timeout/4
	}).hold(kaisa(5, eventtest.Started))
	l := listen(t, e.url(e.id)+"/stream")
	for beats := 0; beats < 6; {
		if name, _ := l.next(); name == "ping" {
			beats++
		}
	}
	e.win(e.running(), 41)
	l.await("chart", "60–41")
}

func TestStreamsEndWhenTheyCannotBeKeptLive(t *testing.T) {
	e := newClub(t, func(c *club) { c.board.pace.poll, c.board.pace.outage = 5*time.Millisecond, 20*time.Millisecond }).
		hold(kaisa(5, eventtest.Started))
	l := listen(t, e.url(e.id)+"/stream")
	e.store.away.Store(true)
	l.awaitEnd()

	e.store.away.Store(false)
	l = listen(t, e.url(e.id)+"/stream")
	e.win(e.running(), 41)
	l.await("chart", "60–41")

	if err := e.store.EraseGuild(t.Context(), guild); err != nil {
		t.Fatal(err)
	}
	l.awaitEnd()
	if a := ask(t, http.MethodGet, e.url(e.id)); a.status != http.StatusNotFound {
		t.Errorf("an erased event: %d", a.status)
	}
}

func TestAnEventThatNobodyWatchesLeavesMemory(t *testing.T) {
	e := newClub(t, func(c *club) { c.board.pace.linger = 20 * time.Millisecond }).hold(kaisa(5, eventtest.Started))
	listen(t, e.url(e.id)+"/stream").stop()
	eventually(t, "the feed is gone", func() bool {
		e.board.mu.Lock()
		defer e.board.mu.Unlock()
		return len(e.board.feeds) == 0 && e.board.Streams() == 0
	})
}
