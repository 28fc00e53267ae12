package demo_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"tablecall/engine"
	"tablecall/internal/demo"
	"tablecall/internal/locale"
)

func play(t *testing.T, o demo.Options) string {
	t.Helper()
	var out strings.Builder
	o.Out = &out
	if err := demo.Run(t.Context(), o); err != nil {
		t.Fatalf("%v after:\n%s", err, &out)
	}
	return out.String()
}

func TestTheDemoTellsItsWholeStory(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	rest := play(t, demo.Options{Players: 6, Save: folder})
	for _, want := range []string{
		"made up", "/event create", "[Join]", "/player add", "17:00  Tablecall in #hall, pinging", "18:00  Tablecall in #hall", "The draw",
		"Table 1:", "You're next", "types /next", "60–43", "/game correct", "Staff have corrected", "types /why", "still in",
		"wins Sample kaisa evening!", "pre-qualified", "1 bye", "drew.", "colours reversed", "wins Sample chess cup!",
	} {
		var found bool
		before := rest
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q does not come in:\n%s", want, before)
		}
	}
	if pictures, _ := filepath.Glob(filepath.Join(folder, "*.png")); len(pictures) != 4 {
		t.Errorf("saved %v, not each event's draw and end", pictures)
	}
}

func TestOtherSizesAndLanguagesReachAChampion(t *testing.T) {
	t.Parallel()
	cases := []demo.Options{
		{Format: engine.Kaisa, Players: demo.MinPlayers, Language: locale.Finnish, Seed: 2},
		{Format: engine.Cup, Players: demo.MinPlayers, Language: locale.German, Seed: 3},
	}
	if os.Getenv("TABLECALL_LONG") != "" {
		for players := demo.MinPlayers; players <= demo.MaxPlayers; players += 1 + players/8 {
			cases = append(cases, demo.Options{Format: engine.Kaisa, Players: players, Seed: uint64(players)}, demo.Options{Format: engine.Cup, Players: players})
		}
	}
	for _, o := range cases {
		t.Run(fmt.Sprint(o.Format, o.Players, o.Language), func(t *testing.T) {
			t.Parallel()
			out := play(t, o)
			if strings.Count(out, "🏆") != 1 || !strings.Contains(out, "["+o.Language.T("button.join")+"]") {
				t.Errorf("want one champion, in that language:\n%s", out)
			}
		})
	}
}

// watcher looks at the board when the demo says that it stays up, and then interrupts.
type watcher struct {
	text      strings.Builder
	page      string
	err       error
	interrupt func()
}

var lastAddress = regexp.MustCompile(`Ctrl-C:\s+(http\S+)`)

func (w *watcher) Write(text []byte) (int, error) {
	w.text.Write(text)
	if found := lastAddress.FindStringSubmatch(w.text.String()); found != nil {
		defer w.interrupt()
		response, err := http.Get(found[1])
		if w.err = err; err == nil {
			page, err := io.ReadAll(response.Body)
			w.page, w.err = string(page), errors.Join(err, response.Body.Close())
		}
	}
	return len(text), nil
}

func TestWatchKeepsTheBoardUp(t *testing.T) {
	t.Parallel()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	w := &watcher{interrupt: interrupt}
	err := demo.Run(ctx, demo.Options{Players: 6, Watch: true, Listen: "127.0.0.1:0", StopAfter: 1, Out: w})
	if err := errors.Join(err, w.err); err != nil || !strings.Contains(w.page, "Aino Malli") {
		t.Errorf("got %v and the page:\n%s", err, w.page)
	}
	if out := w.text.String(); strings.Count(out, "for game") != 1 {
		t.Errorf("did not stop after one result:\n%s", out)
	}
}
