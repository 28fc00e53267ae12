package board

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/internal/eventtest"
	"tablecall/internal/league"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

type answer struct {
	status int
	header http.Header
	text   string
}

// ask makes a request with headers given as name, value, name, value.
func ask(tb testing.TB, method, address string, headers ...string) answer {
	tb.Helper()
	r := must(http.NewRequestWithContext(tb.Context(), method, address, http.NoBody))(tb)
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		tb.Fatal(err)
	}
	text, err := io.ReadAll(response.Body)
	if err := errors.Join(err, response.Body.Close()); err != nil {
		tb.Fatal(err)
	}
	return answer{response.StatusCode, response.Header, string(text)}
}

// get returns what is at an address under the event's.
func (e *event) get(path string) string {
	e.tb.Helper()
	a := ask(e.tb, http.MethodGet, e.url(e.id)+path)
	if a.status != http.StatusOK {
		e.tb.Fatalf("%s: %d %s", path, a.status, a.text)
	}
	return a.text
}

func (e *event) document(query string) *view.Event {
	e.tb.Helper()
	var document view.Event
	if err := json.Unmarshal([]byte(e.get("/event.json"+query)), &document); err != nil {
		e.tb.Fatal(err)
	}
	return &document
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%.3000s", part, text)
		}
	}
}

func TestAWrongAddressIsAPlain404(t *testing.T) {
	e := newClub(t).hold(kaisa(5, eventtest.SignUp))
	unknown := e.url("aaaaaaaaaaaaaaaaaaaa")
	for _, address := range []string{
		e.server.URL + "/club/", e.url(""), e.url("short"), unknown, unknown + "/tv", unknown + "/", unknown + "/stream",
		unknown + "/event.json", e.url(e.id) + "x", e.url(e.id) + "/other", e.url("assets"), e.url("assets") + "/none.css",
	} {
		if a := ask(t, http.MethodGet, address); a.status != http.StatusNotFound || a.text != "404 page not found\n" {
			t.Errorf("%s: %d %q", address, a.status, a.text)
		}
	}
	if len(e.board.feeds) != 0 {
		t.Error("a wrong address left a feed behind")
	}
	if a := ask(t, http.MethodPost, e.url(e.id)); a.status != http.StatusMethodNotAllowed {
		t.Errorf("POST: %d", a.status)
	}
}

func TestEveryAnswerIsGuardedAndHoldsNoDiscordID(t *testing.T) {
	e := newClub(t, withRanking).hold(kaisa(5, eventtest.Midway))
	for _, path := range []string{"", "/tv", "/print", "/event.json", "/ranking.json", "/qr.svg", "/search?q=aino"} {
		a := ask(t, http.MethodGet, e.url(e.id)+path)
		wantAll(t, a.header.Get("Content-Security-Policy"), "default-src 'none'")
		wantAll(t, a.header.Get("Referrer-Policy"), "no-referrer")
		wantAll(t, a.header.Get("X-Robots-Tag"), "noindex")
		for _, id := range []string{guild, channel, accounts, e.load().League.Secret} {
			if a.status != http.StatusOK || strings.Contains(a.text, id) {
				t.Errorf("%s: %d, or it holds %s", path, a.status, id)
			}
		}
	}
}

func TestEveryLinkWorksBehindAPathPrefix(t *testing.T) {
	e := newClub(t).hold(cup(5, eventtest.Started))
	links := regexp.MustCompile(`(?:href|src|action|data-source)="([^"#]+)"`)
	for _, path := range []string{"?theme=dark", "/tv", "/print?lang=fi"} {
		page := must(url.Parse(e.url(e.id) + path))(t)
		found := links.FindAllStringSubmatch(e.get(path), -1)
		if len(found) < 7 {
			t.Errorf("%s has only %d links", path, len(found))
		}
		for _, link := range found {
			to := must(page.Parse(strings.ReplaceAll(link[1], "&amp;", "&")))(t)
			if !strings.HasPrefix(link[1], ".") || ask(t, http.MethodGet, to.String()).status != http.StatusOK {
				t.Errorf("%s: the link %s is absolute or broken", path, link[1])
			}
		}
	}
	wantAll(t, e.get("/?lang=de"), `lang="de" class="phone`)
	wantAll(t, e.get("/tv/"), `class="tv`)
}

func TestThePageIsInTheLeaguesLanguageUnlessAskedOtherwise(t *testing.T) {
	e := newClub(t).hold(kaisa(5, eventtest.Started))
	wantAll(t, e.get(""), "When do I play?", "since 10:00")
	must(e.league.ChangeLeague(t.Context(), guild, func(l *league.League) error {
		l.Language = locale.Finnish
		return nil
	}))(t)
	wantAll(t, e.get(""), `<html lang="fi"`, "Milloin pelaan?", "alkoi 10.00")
	wantAll(t, e.get("?lang=de"), `<html lang="de"`, "Wann spiele ich?")
	wantAll(t, e.get("?lang=xx&page=-4&theme=pink"), `<html lang="fi" class="phone "`)
	if got := e.document("?lang=de").Rounds[0].Name; got != "Runde 1" {
		t.Errorf("the round is called %q", got)
	}
}

func TestJSONHasTheEventAndTheRanking(t *testing.T) {
	e := newClub(t, withRanking).hold(kaisa(13, eventtest.Started))
	d := e.document("")
	if d.Version != 1 || len(d.Entrants) != 13 || d.Tables[0].Game == 0 || d.Game(d.UpNext[0]).ReadyAt.IsZero() {
		t.Errorf("incomplete: %+v", d)
	}
	wantAll(t, e.get("/ranking.json"), `{"version":1,"season":"2027","events":12,"rows":[{"place":1,"name":"Aino Mäkinen"`)
	wantAll(t, e.get(""), "Season ranking", "2027 · 12 events")

	address := e.url(e.id) + "/event.json"
	tag := ask(t, http.MethodGet, address).header.Get("ETag")
	if a := ask(t, http.MethodGet, address, "If-None-Match", tag); a.status != http.StatusNotModified {
		t.Errorf("unchanged: %d", a.status)
	}
	e.play(1)
	if a := ask(t, http.MethodGet, address, "If-None-Match", tag); a.status != http.StatusOK {
		t.Errorf("changed: %d", a.status)
	}
}

func TestAFailingRankingLeavesTheRestOfTheBoard(t *testing.T) {
	e := newClub(t, func(c *club) {
		c.board.cfg.Ranking = func(context.Context, *league.Event) (view.Ranking, error) { return view.Ranking{}, io.EOF }
	}).hold(kaisa(5, eventtest.Started))
	wantAll(t, e.get(""), "On the tables")
	wantAll(t, e.get("/ranking.json"), `"rows":[]`)
}

func TestReadyTimesFollowTheClock(t *testing.T) {
	e := newClub(t).hold(kaisa(13, eventtest.Started))
	ready := func() time.Time {
		d := e.document("")
		return d.Game(d.UpNext[0]).ReadyAt
	}
	before := ready()
	e.pass(3 * time.Hour)
	if after := ready(); !before.Before(e.now()) || after.Before(e.now()) {
		t.Errorf("at %v the next game is ready at %v, and was at %v", e.now(), after, before)
	}
}

func TestThePageSaysHowTheEventStands(t *testing.T) {
	c := newClub(t)
	wantAll(t, c.hold(kaisa(0, eventtest.SignUp)).get(""), "Nobody has signed up yet.")
	wantAll(t, c.hold(cup(5, eventtest.SignUp)).get(""), "Entries", "Jürgen Müller", "2200")
	dated := c.hold(eventtest.Spec{Format: engine.Cup, Players: 5, Stage: eventtest.Started, Dated: true})
	wantAll(t, dated.get(""), "Ties to be played", "Sat 10 Apr 2027 19:00", "by 24 Apr 2027")
	c.pass(22 * 24 * time.Hour)
	wantAll(t, dated.get(""), `class="tie overdue"`)

	e := c.hold(kaisa(5, eventtest.Started))
	e.do(engine.Pause{})
	wantAll(t, e.get("/tv"), "Play is paused.")
	e.do(engine.Cancel{})
	wantAll(t, e.get("/print"), "The event has been cancelled.")

	done := c.hold(cup(5, eventtest.Finished))
	d := done.document("")
	wantAll(t, done.get("/tv"), fmt.Sprintf(`<li data-player="%d" class="first">`, d.Winner), d.Player(d.Winner).Name)
}

func TestTheQRCodeHoldsThePublicAddress(t *testing.T) {
	e := newClub(t, func(c *club) { c.board.cfg.PublicURL = "https://club.example/board/" }).hold(kaisa(5, eventtest.SignUp))
	wantAll(t, e.get("/print"), "https://club.example/board/e/"+string(e.id))
	if plain := e.twin(); e.get("/qr.svg") == ask(t, http.MethodGet, plain.url(e.id)+"/qr.svg").text {
		t.Error("the code does not depend on the address")
	}
}

func TestAStoreThatIsAwayIsNo404(t *testing.T) {
	e := newClub(t).hold(kaisa(5, eventtest.SignUp))
	e.store.away.Store(true)
	a := ask(t, http.MethodGet, e.url(e.id), "Accept-Language", "fi-FI,en")
	if a.status != http.StatusServiceUnavailable {
		t.Errorf("status %d", a.status)
	}
	wantAll(t, a.text, "Yritä hetken kuluttua")
}

func TestALargeEventIsPaged(t *testing.T) {
	e := newClub(t).hold(kaisa(pageSize+4, eventtest.Drawn))
	rows := func(query string) int { return strings.Count(e.get(query), "<tr data-player=") }
	if first, second, beyond := rows(""), rows("?page=2"), rows("?page=99"); first != pageSize || second != 4 || beyond != 4 {
		t.Errorf("pages of %d, %d and %d rows", first, second, beyond)
	}
	wantAll(t, e.get("?q=260"), `data-number="260"`, "?page=2")
}
