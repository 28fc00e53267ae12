package ops

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

func TestReadinessSparesTheStoreAndKeepsCausesForTheLog(t *testing.T) {
	var log strings.Builder
	failure, pings, now := errors.New("db.internal is away"), 0, time.Now()
	ready := NewReadiness(slog.New(slog.NewTextHandler(&log, nil)), Probe{"store", func(context.Context) error {
		pings++
		return failure
	}})
	ready.now = func() time.Time { return now }
	expect := func(status int, body string, wantPings int) {
		t.Helper()
		w := httptest.NewRecorder()
		ready.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/readyz", http.NoBody))
		if w.Code != status || w.Body.String() != body || pings != wantPings {
			t.Errorf("got %d %q after %d pings; want %d %q after %d", w.Code, w.Body, pings, status, body, wantPings)
		}
	}
	expect(http.StatusServiceUnavailable, "store: not ready\n", 1)
	expect(http.StatusServiceUnavailable, "store: not ready\n", 1)
	now = now.Add(probeEvery)
	expect(http.StatusServiceUnavailable, "store: not ready\n", 2)
	failure, now = nil, now.Add(probeEvery)
	expect(http.StatusOK, "store: ok\n", 3)
	if strings.Count(log.String(), "db.internal is away") != 1 {
		t.Errorf("the cause should be logged once:\n%s", &log)
	}
}
