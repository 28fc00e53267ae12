package board

import (
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"tablecall/engine"
	"tablecall/internal/eventtest"
)

func TestAPhoneShowsAResultAndKeepsItsPlace(t *testing.T) {
	t.Parallel()
	p := newTab(t, phoneScreen)
	e := newClub(t, withRanking).hold(kaisa(13, eventtest.Midway))
	p.open(e.url(e.id))
	game := e.running()
	name := e.load().PlayerName(game.A)
	p.do(chromedp.SendKeys("#q", strings.ToLower(name)))
	p.awaitText("#found", "Now at table")
	p.check(`document.querySelector(".sheet .own").dataset.player === "` + strconv.Itoa(int(game.A)) + `"`)
	p.check(`document.documentElement.scrollWidth <= innerWidth`)
	eval[string](p, `document.documentElement.style.overflowAnchor = "none"`) // As on an iPhone.
	eval[bool](p, `window.chart = document.querySelector(".wide"); chart.scrollLeft = 20; chart.focus({preventScroll: true});
		document.querySelector("details").open = true; chart.scrollIntoView(); window.was = chart.getBoundingClientRect().top; true`)

	e.win(game, 2)
	p.awaitText("#chart", "60–2\n")
	p.awaitText("#found", "60–2\n")
	p.check(`loadedOnce && document.activeElement === chart && chart.scrollLeft === 20`)
	p.check(`Math.abs(chart.getBoundingClientRect().top - was) < 2`)
	p.check(`q.value === ` + p.quote(strings.ToLower(name)) + ` && !!document.querySelector(".sheet .own")`)

	e.pass(26 * time.Hour)
	p.awaitText("#head", "Sun 4 Apr")

	p.open(e.url(e.id) + "?lang=fi")
	p.awaitText("#found", name) // It was remembered.
}

func TestATVShowsAResultThatAnotherProcessTook(t *testing.T) {
	t.Parallel()
	p := newTab(t, tvScreen)
	e := newClub(t).hold(kaisa(40, eventtest.Started))
	p.open(e.twin().url(e.id) + "/tv")
	p.await(`document.querySelector(".qr img").naturalWidth > 0`)
	p.do(chromedp.KeyEvent(" "))
	next := e.document("")
	e.win(e.running(), 41)
	p.awaitText("#tv-now .tables", next.Player(next.Game(next.UpNext[0]).A).Name)
	p.check(`loadedOnce && document.querySelectorAll("#tv-slides .shown .game.won").length === 1`)

	eval[bool](p, `document.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowLeft"}))`)
	p.awaitText("#tv-slides", next.Player(40).Name)
}

func TestAPageSaysWhenItIsOfflineAndRecovers(t *testing.T) {
	t.Parallel()
	p := newTab(t, phoneScreen)
	e := newClub(t).hold(kaisa(5, eventtest.Started))
	p.open(e.url(e.id))
	e.down.Store(true)
	e.server.CloseClientConnections()
	p.awaitText("#connection", "No connection")
	e.win(e.running(), 41)

	e.down.Store(false)
	p.awaitConnection("live")
	p.awaitText("#chart", "60–41")
	e.win(e.running(), 42)
	p.awaitText("#chart", "60–42")
	p.check(`loadedOnce && connection.textContent === ""`)

	if err := e.store.EraseGuild(t.Context(), guild); err != nil {
		t.Fatal(err)
	}
	p.awaitText("#connection", "no longer exists")
}

func TestAViewerBeyondTheCapStillGetsResults(t *testing.T) {
	t.Parallel()
	p := newTab(t, phoneScreen)
	e := newClub(t, func(c *club) { c.board.cfg.MaxStreams = 1 }).hold(kaisa(5, eventtest.Started))
	listen(t, e.url(e.id)+"/stream")
	p.do(chromedp.Navigate(e.url(e.id)))
	p.awaitConnection("slow")
	e.win(e.running(), 41)
	p.awaitText("#chart", "60–41")
}

func TestNamesStayText(t *testing.T) {
	t.Parallel()
	p := newTab(t, phoneScreen)
	names := []string{`<u id="x">Aino</u>`, `"Eero" & 'Lea' &amp;`, `event: done data: {{.}}`}
	e := newClub(t).hold(cup(3, eventtest.SignUp), names...)
	p.open(e.url(e.id) + "?q=" + url.QueryEscape(names[0]))
	e.do(engine.Draw{})
	for _, name := range names {
		p.awaitText(".bracket", name)
	}
	p.awaitText("#found", names[0])
	p.check(`!document.querySelector("u") && q.value === ` + p.quote(names[0]))
}

func TestTheSearchWorksWithoutAScript(t *testing.T) {
	t.Parallel()
	p := newTab(t, phoneScreen)
	e := newClub(t).hold(kaisa(5, eventtest.Started))
	must(chromedp.Call(p.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}))(t)
	p.do(chromedp.Navigate(e.url(e.id)+"?lang=de"), chromedp.SendKeys("#q", "mueller\r"))
	p.awaitText("#found", "Jürgen Müller")
	p.awaitText("footer", "Lade die Seite neu")
}

func TestColoursFollowTheDeviceUnlessChosen(t *testing.T) {
	t.Parallel()
	p := newTab(t, phoneScreen)
	e := newClub(t).hold(kaisa(5, eventtest.SignUp))
	for _, c := range []struct{ device, path, want string }{
		{"dark", "", "dark"}, {"dark", "?theme=light", "light"}, {"light", "/tv?theme=dark", "dark"}, {"dark", "/print", "light"},
	} {
		p.prefer(c.device)
		p.open(e.url(e.id) + c.path)
		p.check(`getComputedStyle(document.documentElement).colorScheme === "` + c.want + `"`)
	}
}

// offScreen goes through all of the TV's turns, and names what reaches beyond the screen or its half of it.
const offScreen = `(() => {
	const beyond = new Set();
	for (let turn = 0; turn < Math.max(...[...document.querySelectorAll(".turns")].map((t) => t.children.length)); turn++) {
		for (const element of document.querySelectorAll("#tv-now section, .tables li, .coming li:first-child, .dated li, .podium li, .shown table")) {
			const box = element.getBoundingClientRect(), room = element.closest("[data-part]").getBoundingClientRect();
			if (box.bottom > Math.min(room.bottom, innerHeight) || box.right > Math.min(room.right, innerWidth)) beyond.add(element.className);
		}
		document.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"}));
	}
	return [...beyond];
})()`

func TestATVNeverNeedsAScroll(t *testing.T) {
	t.Parallel()
	p := newTab(t, tvScreen)
	c := newClub(t, withRanking)
	for _, spec := range []eventtest.Spec{
		cup(48, eventtest.SignUp), cup(128, eventtest.Started), kaisa(16, eventtest.Finished),
		{Format: engine.Kaisa, Players: 64, Stage: eventtest.Started, Halls: 2, Tables: 16},
		{Format: engine.Kaisa, Players: 32, Stage: eventtest.Started, Tables: 7},
		{Format: engine.Cup, Players: 32, Stage: eventtest.Started, Dated: true},
	} {
		e := c.hold(spec)
		if e.load().Status == engine.Running {
			e.do(engine.Pause{}) // Its notice takes room too.
		}
		p.open(e.url(e.id) + "/tv?lang=de")
		for _, size := range []screen{tvScreen, {1024, 768}, {1080, 1920}} {
			p.resize(size)
			if beyond := eval[[]string](p, offScreen); len(beyond) > 0 {
				t.Errorf("%+v on %v: no room for %q", spec, size, beyond)
			}
		}
	}
}
