package app_test

import (
	"errors"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/config"
	"tablecall/internal/rehearsal"
	"tablecall/storage"
	"tablecall/storage/sqlite"
)

func open(t *testing.T, publicMetrics bool) (*rehearsal.Stage, storage.Store) {
	t.Helper()
	store, err := sqlite.Open(t.Context(), filepath.Join(t.TempDir(), "club.db"))
	if err != nil {
		t.Fatal(err)
	}
	stage, err := rehearsal.Open(t.Context(), rehearsal.Options{Store: store, Start: time.Now(), Configure: func(cfg *config.Config) {
		cfg.HTTP.Listen, cfg.Ops = "127.0.0.1:0", config.Ops{Listen: "127.0.0.1:0", PublicMetrics: publicMetrics}
	}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := errors.Join(stage.Close(), store.Close()); err != nil {
			t.Error(err)
		}
	})
	return stage, store
}

// await asks for a page until it has the status and all the texts.
func await(t *testing.T, url string, status int, texts ...string) string {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); ; time.Sleep(20 * time.Millisecond) {
		response, err := http.Get(url)
		if err != nil {
			t.Fatal(err)
		}
		body, err := io.ReadAll(response.Body)
		if err := errors.Join(err, response.Body.Close()); err != nil {
			t.Fatal(err)
		}
		found := response.StatusCode == status
		for _, text := range texts {
			found = found && strings.Contains(string(body), text)
		}
		if found {
			return string(body)
		}
		if time.Now().After(deadline) {
			t.Fatalf("%s: want %d with %q, got %d:\n%s", url, status, texts, response.StatusCode, body)
		}
	}
}

func TestMetricsArePrivateUnlessConfigured(t *testing.T) {
	for public, status := range map[bool]int{false: http.StatusNotFound, true: http.StatusOK} {
		stage, _ := open(t, public)
		await(t, stage.App.BoardURL+"/metrics", status)
		await(t, stage.App.BoardURL+"/debug/pprof/heap", http.StatusNotFound)
		await(t, stage.App.BoardURL+"/e/assets/board.css", http.StatusOK)
		await(t, stage.App.OpsURL+"/metrics", http.StatusOK)
		await(t, stage.App.OpsURL+"/debug/pprof/heap", http.StatusOK)
	}
}

func TestMetricsCountTheWorkAndNameNobody(t *testing.T) {
	stage, _ := open(t, false)
	club := stage.Discord.AddGuild("Kaisa Club", "")
	hall, aino := club.AddChannel("hall"), club.AddMember(discordsim.Profile{Name: "aino", Permissions: discordsim.ManageEvents})
	for _, line := range []string{"/event create name:Wednesday format:kaisa", "/result outcome:won"} {
		if _, err := aino.Run(hall, line).Wait(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	metrics := await(t, stage.App.OpsURL+"/metrics", http.StatusOK,
		`create",outcome="done"} 1`,
		`tablecall_interactions_total{name="result",outcome="refused"} 1`,
		`tablecall_discord_requests_total{route="POST /channels/{channel}/messages",status="200"}`,
		`tablecall_store_operations_total{operation="append",outcome="done"}`,
		"tablecall_events_in_memory 1\n", "tablecall_board_streams 0\n", "tablecall_gateway_connected 1\n")
	for _, private := range []string{club.ID, hall.ID, aino.ID, "Wednesday", stage.Discord.Token()} {
		if strings.Contains(metrics, private) {
			t.Errorf("the metrics hold %s", private)
		}
	}
}

func TestReadinessFollowsTheGatewayAndTheStore(t *testing.T) {
	stage, store := open(t, false)
	for _, site := range []string{stage.App.BoardURL, stage.App.OpsURL} {
		await(t, site+"/readyz", http.StatusOK, "store: ok\ncommands: ok\ngateway: ok\n")
	}
	stage.Discord.BreakHandshake(discordsim.BeforeHello, discordsim.Silence)
	stage.Discord.BreakGateway(discordsim.Drop)
	await(t, stage.App.BoardURL+"/readyz", http.StatusServiceUnavailable, "store: ok", "gateway: not ready")
	if err := store.Close(); err != nil {
		t.Fatal(err)
	}
	await(t, stage.App.OpsURL+"/readyz", http.StatusServiceUnavailable, "store: not ready")
	await(t, stage.App.BoardURL+"/healthz", http.StatusOK, "ok")
}
