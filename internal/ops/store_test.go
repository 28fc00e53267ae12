package ops

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"tablecall/storage"
	"tablecall/storage/sqlite"
)

func TestStoreCountsEverydayAnswersApartFromFailures(t *testing.T) {
	file, err := sqlite.Open(t.Context(), filepath.Join(t.TempDir(), "club.db"))
	if err != nil {
		t.Fatal(err)
	}
	metrics := NewMetrics("test")
	store := metrics.Store(file)
	record := storage.Record{Key: storage.Key{Guild: "1", Kind: "league", Name: "league"}, Revision: 1, Body: []byte("{}")}
	_, missing := store.Get(t.Context(), record.Key, 0)
	first, second := store.Put(t.Context(), record), store.Put(t.Context(), record)
	closed, away := store.Close(), store.Ping(t.Context())
	if missing == nil || first != nil || second == nil || closed != nil || away == nil {
		t.Fatalf("errors were not passed on: %v, %v, %v, %v, %v", missing, first, second, closed, away)
	}
	w := httptest.NewRecorder()
	metrics.handler().ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/metrics", http.NoBody))
	for _, want := range []string{
		`operations_total{operation="get",outcome="not_found"} 1`,
		`operations_total{operation="put",outcome="done"} 1`,
		`operations_total{operation="put",outcome="conflict"} 1`,
		`operations_total{operation="ping",outcome="failed"} 1`,
		`operation_seconds_count{operation="put"} 2`,
	} {
		if !strings.Contains(w.Body.String(), "tablecall_store_"+want+"\n") {
			t.Errorf("the metrics lack %s", want)
		}
	}
}
