package console_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"tablecall/internal/console"
)

func options(in io.Reader, out io.Writer) console.Options {
	return console.Options{In: in, Out: out, Seed: 1, Listen: "127.0.0.1:0", Start: time.Date(2027, time.March, 3, 17, 0, 0, 0, time.UTC)}
}

func run(t *testing.T, script string, change func(*console.Options)) (string, error) {
	t.Helper()
	var out strings.Builder
	o := options(strings.NewReader(script), &out)
	if change != nil {
		change(&o)
	}
	err := console.Run(t.Context(), o)
	return out.String(), err
}

// The scripts name players by number, so they hold for any draw.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scripts: %v", err)
	}
	seeds, long := uint64(1), os.Getenv("TABLECALL_LONG") != ""
	if long {
		seeds = 12
	}
	for _, path := range paths {
		for seed := uint64(1); seed <= seeds; seed++ {
			t.Run(fmt.Sprint(filepath.Base(path), "/", seed), func(t *testing.T) {
				t.Parallel()
				script, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				if !long { // Playing out takes longer than the mishap.
					script, _, _ = bytes.Cut(script, []byte("# The event still reaches its end."))
				}
				if out, err := run(t, string(script), func(o *console.Options) { o.Seed = seed }); err != nil {
					t.Fatalf("%v\n…%s", err, out[max(0, len(out)-2000):])
				}
			})
		}
	}
}

const started = "/event create name:Night format:kaisa tables:1\njoin 4\n/event start\n"

func TestAScriptStopsAtItsFirstFailure(t *testing.T) {
	for script, want := range map[string]string{
		"clock\n\n# why\nexpect Thursday":         `line 4 (expect Thursday): "Thursday" was not printed`,
		"\ufeffclock\r\nexpect not Wednesday\r\n": `line 2 (expect not Wednesday): "Wednesday" was printed`,
		"clock\nmembers\nexpect Wednesday":        "line 3",
		"wait 1h\nexpect wait 1h":                 "line 2",
		"/event create name:X":                    "line 1 (/event create name:X): Discord would not send that: the option format is required",
		strings.Repeat("x", 2<<20):                "line 1: the line is longer than 1 MiB",
	} {
		out, err := run(t, script+"\n# the end", nil)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(out, "the end") {
			t.Errorf("want %s, got %v after:\n%s", want, err, out)
		}
	}
}

func TestAPersonIsToldOfAMistakeAndGoesOn(t *testing.T) {
	steps := []struct{ line, complaint string }{
		{"expect not", "expect [not] TEXT"},
		{"event create", "A slash command starts with /"},
		{"Aino: dance", `"dance" is not a console command`},
		{"/player import file:testdata/missing.csv", "missing.csv"},
		{"press Join", "Director sees no such button in #hall"},
		{"fill 1 | 2", "has no form open"},
		{"wait soon", "wait until 18:00"},
		{"win 1", "there is no event yet"},
		{"make Aino fly", "make NAME WHAT"},
		{"up", "the bot is running"},
		{"in two words", "one word"},
		{"play some", "play 5"},
		{"/event create name:Night format:kaisa tables:1", ""},
		{"join 4", ""},
		{"play", "before the start"},
		{"/event start", ""},
		{"win 3", "has not been called to a game"},
		{"drawn 1", "no call of game 1 has a button for that result"},
		{"{9}: /next", "{9}: nobody has that number"},
		{"expect {winner 1}", "game 1 has no winner"},
		{"/event pause", ""},
		{"win 1", ""},
		{"play", "no game is called"},
		{"/event cancel", ""},
		{"Aino: press Yes", "Aino sees no such button"},
		{"press Yes", ""},
		{"play", "the event is over"},
	}
	var typed strings.Builder
	for _, step := range steps {
		typed.WriteString(step.line + "\n")
	}
	out, err := run(t, typed.String(), func(o *console.Options) { o.Interactive = true })
	answers := strings.Split(out, "17:00 Director #hall> ")[1:]
	if err != nil || len(answers) != len(steps)+1 {
		t.Fatalf("got %v after:\n%s", err, out)
	}
	for i, step := range steps {
		if complained := strings.HasPrefix(answers[i], "! "); complained != (step.complaint != "") || !strings.Contains(answers[i], step.complaint) {
			t.Errorf("%s: want the complaint %q, got:\n%s", step.line, step.complaint, answers[i])
		}
	}
}

func TestPlaySitsOutARest(t *testing.T) {
	script := "/event create name:N format:kaisa tables:1\njoin 2\n/event edit setting:rest value:20\n/event start\nplay all\nexpect 🏆"
	if out, err := run(t, script, nil); err != nil {
		t.Errorf("got %v after:\n%s", err, out)
	}
}

func TestASeedRepeatsARehearsal(t *testing.T) {
	play := func(seed uint64) string {
		out, err := run(t, started+"play all", func(o *console.Options) { o.Seed = seed })
		if err != nil {
			t.Fatal(err)
		}
		_, out, _ = strings.Cut(out, "\n") // The greeting names the seed.
		return out
	}
	first := play(5)
	if again := play(5); again != first {
		t.Errorf("one seed gave\n%s\nand then\n%s", first, again)
	}
	if play(6) == first {
		t.Error("another seed gave the same event")
	}
}

func TestSaveWritesWhatTheBotSent(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new folder")
	if _, err := run(t, started+"save "+folder, nil); err != nil {
		t.Fatal(err)
	}
	if picture, err := os.ReadFile(filepath.Join(folder, "01-chart.png")); err != nil || !strings.HasPrefix(string(picture), "\x89PNG") {
		t.Errorf("no picture: %v", err)
	}
}

// lines hands a test what the console prints.
type lines chan string

func (l lines) Write(text []byte) (int, error) {
	l <- string(text)
	return len(text), nil
}

func TestTheWebBoardFindsAPortAndEndsWithAnInterrupt(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	keyboard, typist := io.Pipe()
	t.Cleanup(func() {
		if err := errors.Join(taken.Close(), typist.Close()); err != nil {
			t.Error(err)
		}
	})
	out := make(lines, 1000)
	o := options(io.MultiReader(strings.NewReader(started+"web\nrestart\nclock\n"), keyboard), out)
	o.Listen = taken.Addr().String()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	done := make(chan error, 1)
	go func() { done <- console.Run(ctx, o) }()

	var printed string
	for !strings.Contains(printed, "> clock") {
		select {
		case text := <-out:
			printed += text
		case err := <-done:
			t.Fatalf("ended early with %v:\n%s", err, printed)
		}
	}
	if page := get(t, regexp.MustCompile(`Phone: (\S+)`).FindStringSubmatch(printed)[1]); !strings.Contains(page, "Aino") {
		t.Errorf("the board lacks the players:\n%s", page)
	}
	if kept, _ := os.ReadDir(folder); len(kept) != 1 {
		t.Errorf("the temporary folder holds %v while the console runs", kept)
	}
	interrupt()
	if err := <-done; !errors.Is(err, context.Canceled) {
		t.Errorf("ended with %v", err)
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func get(t *testing.T, url string) string {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	page, err := io.ReadAll(response.Body)
	if err := errors.Join(err, response.Body.Close()); err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestTheManualsExamplesRun(t *testing.T) {
	manual, err := os.ReadFile("../../docs/console.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?s)```\n(.*?)```").FindAllSubmatch(manual, -1)
	if len(examples) == 0 {
		t.Fatal("the manual has no examples")
	}
	for _, example := range examples {
		if out, err := run(t, string(example[1]), nil); err != nil {
			t.Errorf("%v after:\n%s", err, out)
		}
	}
}
