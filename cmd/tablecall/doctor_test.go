package main

import (
	"bytes"
	"context"
	"database/sql"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/mongotest"
)

// installation is a folder and an environment that lead to a stand-in Discord.
type installation struct {
	*testing.T
	discord *discordsim.Server
}

func install(t *testing.T) installation {
	t.Helper()
	discord, err := discordsim.Start(discordsim.Options{Timeout: time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(discord.Close)
	t.Chdir(t.TempDir())
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "TABLECALL_") || strings.HasPrefix(name, "DISCORD_") {
			t.Setenv(name, "")
		}
	}
	t.Setenv("DISCORD_TOKEN", discord.Token())
	t.Setenv("TABLECALL_DISCORD_API_URL", discord.URL())
	t.Setenv("TABLECALL_HTTP_LISTEN", "127.0.0.1:0")
	return installation{t, discord}
}

// doctorSays runs the doctor, and looks for a line that matches each pattern.
func (in installation) doctorSays(healthy bool, patterns ...string) string {
	in.Helper()
	var out bytes.Buffer
	root := rootCommand()
	root.SetOut(&out)
	root.SetArgs([]string{"doctor"})
	if err := root.ExecuteContext(in.Context()); (err == nil) != healthy {
		in.Errorf("doctor returned %v after:\n%s", err, &out)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile("(?m)^" + pattern).Match(out.Bytes()) {
			in.Errorf("no line matches %q in:\n%s", pattern, &out)
		}
	}
	return out.String()
}

// serve runs the bot until the returned function is called, which gives its log.
func (in installation) serve() (stop func() string) {
	in.Helper()
	log, err := os.Create(filepath.Join(in.TempDir(), "log"))
	if err != nil {
		in.Fatal(err)
	}
	root := rootCommand()
	root.SetErr(log)
	root.SetArgs([]string{"serve"})
	ctx, cancel := context.WithCancel(in.Context())
	done := make(chan error, 1)
	go func() { done <- root.ExecuteContext(ctx) }()
	if err := in.discord.WaitReady(ctx); err != nil {
		cancel()
		in.Fatal(err, <-done)
	}
	return func() string {
		cancel()
		if err := <-done; err != nil {
			in.Error(err)
		}
		text, err := os.ReadFile(log.Name())
		if err != nil || log.Close() != nil {
			in.Fatal("the log is unreadable:", err)
		}
		return string(text)
	}
}

func TestDoctorChangesNothingBeforeTheFirstStart(t *testing.T) {
	in := install(t)
	in.doctorSays(true, `ok +config`, `warn +store +tablecall.db holds nothing`, `ok +token`,
		`warn +commands +none`, `ok +interactions`, `warn +permissions .*client_id=`+in.discord.ApplicationID())
	if files, err := os.ReadDir("."); err != nil || len(files) > 0 {
		t.Errorf("the doctor left %v (%v)", files, err)
	}
	stats := in.discord.Stats()
	for route := range stats.ByRoute {
		if !strings.HasPrefix(route, "GET ") {
			t.Errorf("the doctor sent %s", route)
		}
	}
	if stats.Connections > 0 || len(in.discord.Violations()) > 0 {
		t.Errorf("%d gateway connections; violations: %v", stats.Connections, in.discord.Violations())
	}
}

func TestDoctorBesideTheBot(t *testing.T) {
	in := install(t)
	in.discord.AddGuild("Kaisa Club", "fi")
	stop := in.serve()
	in.doctorSays(true, `ok +store +tablecall.db has format \d`, `ok +commands +all`, `ok +permissions +complete on 1 of 1`)
	stop()

	db, err := sql.Open("sqlite", "tablecall.db")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := db.Exec(`PRAGMA user_version = 9999`); err != nil || db.Close() != nil {
		t.Fatal("cannot mark the file as newer:", err)
	}
	in.doctorSays(false, `FAIL +store .*format 9999.*Upgrade`, `ok +token`)
}

func TestDoctorReadsMongoDBWithoutSettingItUp(t *testing.T) {
	url := mongotest.URL(t)
	in := install(t)
	t.Setenv("TABLECALL_STORAGE_URL", url)
	in.doctorSays(true, `warn +store .*holds nothing`)
	in.doctorSays(true, `warn +store .*holds nothing`)
	in.serve()()
	in.doctorSays(true, `ok +store +mongodb://.* has format \d`)
}

func TestDoctorNamesEachSlip(t *testing.T) {
	const secret = "hunter2hunter2"
	for name, slip := range map[string]struct{ variable, value, line string }{
		"no token":      {"DISCORD_TOKEN", "", `FAIL +token .*Set DISCORD_TOKEN`},
		"wrong token":   {"DISCORD_TOKEN", secret, `FAIL +token .*Reset Token`},
		"wrong setting": {"TABLECALL_LOG_LEVEL", "loud", `FAIL +config .*log.level`},
		"no folder":     {"TABLECALL_STORAGE_URL", "missing/club.db", `FAIL +store .*create it first`},
		"a folder":      {"TABLECALL_STORAGE_URL", ".", `FAIL +store .*is a folder`},
		"mistyped URL":  {"TABLECALL_STORAGE_URL", "mongodb:/club:" + secret + "@127.0.0.1", `FAIL .*storage.url`},
	} {
		t.Run(name, func(t *testing.T) {
			in := install(t)
			t.Setenv(slip.variable, slip.value)
			if out := in.doctorSays(false, slip.line); strings.Contains(out, secret) {
				t.Errorf("a secret shows in:\n%s", out)
			}
		})
	}
}

func TestDoctorComparesTheInteractionsModeWithThePortal(t *testing.T) {
	in := install(t)
	t.Setenv("TABLECALL_DISCORD_INTERACTIONS", "http")
	t.Setenv("TABLECALL_DISCORD_PUBLIC_KEY", strings.Repeat("ab", 32))
	in.doctorSays(false, `FAIL +interactions .*Set it to `+in.discord.PublicKey())
	t.Setenv("TABLECALL_DISCORD_PUBLIC_KEY", in.discord.PublicKey())
	in.doctorSays(false, `FAIL +interactions .*give the developer portal an Interactions Endpoint URL`)
}

func TestDoctorFollowsThePublicURL(t *testing.T) {
	in := install(t)
	site := func(contentType string) *httptest.Server {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", contentType)
		}))
		t.Cleanup(server.Close)
		return server
	}
	board, other := site("text/css"), site("text/html")
	t.Setenv("TABLECALL_HTTP_PUBLIC_URL", other.URL)
	t.Setenv("TABLECALL_HTTP_LISTEN", other.Listener.Addr().String())
	in.doctorSays(true, `warn +board +is not running`)
	t.Setenv("TABLECALL_HTTP_LISTEN", board.Listener.Addr().String())
	in.doctorSays(false, `FAIL +board .*another site answers.*reverse proxy`)
	t.Setenv("TABLECALL_HTTP_PUBLIC_URL", board.URL)
	in.doctorSays(true, `warn +board +answers at .*phones cannot reach`)
}
