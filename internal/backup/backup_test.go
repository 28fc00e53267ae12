package backup_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"tablecall/internal/backup"
	"tablecall/internal/mongotest"
	"tablecall/storage"
	"tablecall/storage/mongo"
	"tablecall/storage/sqlite"
)

var (
	evening    = time.Date(2027, time.April, 3, 18, 0, 0, 0, time.UTC)
	everything = backup.Counts{Events: 2, Entries: 5, Records: 2}
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newSQLite(t *testing.T) storage.Store {
	t.Helper()
	store, err := sqlite.Open(t.Context(), filepath.Join(t.TempDir(), "tablecall.db"))
	must(t, err)
	t.Cleanup(func() { must(t, store.Close()) })
	return store
}

func newMongo(t *testing.T) storage.Store {
	t.Helper()
	store, err := mongo.Open(t.Context(), mongotest.URL(t))
	must(t, err)
	t.Cleanup(func() { must(t, store.Close()) })
	return store
}

// sample is a format 1 export. Every later version must read it.
func sample(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("testdata/format1.jsonl")
	must(t, err)
	return string(text)
}

func export(t *testing.T, store storage.Store) string {
	t.Helper()
	var out strings.Builder
	_, err := backup.Export(t.Context(), store, &out, evening)
	must(t, err)
	return out.String()
}

func mustImport(t *testing.T, store storage.Store, file string) backup.Counts {
	t.Helper()
	added, err := backup.Import(t.Context(), store, strings.NewReader(file))
	must(t, err)
	return added
}

func wantExport(t *testing.T, store storage.Store, want string) {
	t.Helper()
	if got := export(t, store); got != want {
		t.Fatalf("the store exports\n%s\nwant\n%s", got, want)
	}
}

// wantRefusal checks that importing file fails with want and changes nothing.
func wantRefusal(t *testing.T, store storage.Store, file, want string) error {
	t.Helper()
	before := export(t, store)
	_, err := backup.Import(t.Context(), store, strings.NewReader(file))
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Fatalf("got %v, want %q, for\n%s", err, want, file)
	}
	wantExport(t, store, before)
	return err
}

func TestDataMovesBetweenStoresUnchanged(t *testing.T) {
	file := sample(t)
	for _, store := range []storage.Store{newSQLite(t), newMongo(t)} {
		if added := mustImport(t, store, export(t, loaded(t))); added != everything {
			t.Errorf("added %v, want %v", added, everything)
		}
		wantExport(t, store, file)
		due, err := store.Heads(t.Context(), storage.HeadFilter{LiveOnly: true, DueBy: evening.Add(time.Hour)})
		if err != nil || len(due) != 1 || string(due[0].Digest) != `{"games":1}` {
			t.Errorf("due events = %+v, %v", due, err)
		}
		if waiting, err := store.Undelivered(t.Context()); err != nil || fmt.Sprint(waiting) != "[spring]" {
			t.Errorf("undelivered = %v, %v", waiting, err)
		}
	}
}

func loaded(t *testing.T) storage.Store {
	t.Helper()
	store := newSQLite(t)
	mustImport(t, store, sample(t))
	return store
}

func TestEditorsMarksAreTolerated(t *testing.T) {
	store := newSQLite(t)
	mustImport(t, store, "\uFEFF"+strings.ReplaceAll(sample(t), "\n", "\r\n\r\n"))
	wantExport(t, store, sample(t))
	mustImport(t, store, strings.TrimSpace(sample(t)))
}

func TestLongAndSpacedBodiesSurvive(t *testing.T) {
	from, to := newSQLite(t), newSQLite(t)
	body := json.RawMessage("{\n \"draw\": \"" + strings.Repeat("x", 200_000) + "\"\n}")
	must(t, from.Append(t.Context(), storage.Entry{Event: "large", Guild: "1", Seq: 1, Body: body}))
	file := export(t, from)
	mustImport(t, to, file)
	wantExport(t, to, file)
	if added := mustImport(t, from, file); added != (backup.Counts{}) {
		t.Errorf("importing its own export added %v", added)
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	store, file := newSQLite(t), strings.TrimSpace(sample(t))
	for length := 0; length < len(file); length += 1 + length%5 {
		want := "cut short"
		if length < strings.Index(file, "\n") {
			want = "not a Tablecall export"
		}
		if _, err := backup.Import(t.Context(), store, strings.NewReader(file[:length])); err == nil || !strings.Contains(err.Error(), want) {
			t.Fatalf("cut at %d: got %v, want %q", length, err, want)
		}
	}
	wantExport(t, store, export(t, newSQLite(t)))
}

func TestDamagedFilesAreRefused(t *testing.T) {
	store, file := newSQLite(t), sample(t)
	lines := strings.SplitAfter(file, "\n")
	edit := func(from, to string) string { return strings.Replace(file, from, to, 1) }
	for _, test := range []struct{ file, want string }{
		{"Aino,Eero\n", "not a Tablecall export"},
		{"\x1f\x8b\x08", "gunzip"},
		{"SQLite format 3\x00", "SQLite store"},
		{edit(lines[1], ""), "line 2: expected entry 1 of event autumn"},
		{edit(lines[5], ""), "the end marker counts 2 events, 5 entries and 2 records"},
		{edit(lines[6], lines[1]), "line 7: event autumn appears twice"},
		{edit(lines[7], lines[6]), "line 8: the person record"},
		{edit(`"guild":"100","seq":2`, `"guild":"9","seq":2`), "two servers"},
		{edit(`"event":"autumn"`, `"event":""`), "no event"},
		{edit(`"undelivered"`, `"undeliverable"`), "unknown field"},
		{edit(lines[6], "{}\n"), "line 7: expected one of"},
		{edit(lines[6], "{oops\n"), "line 7: invalid character"},
		{edit(lines[6], strings.TrimSpace(lines[6])), "more than one value"},
		{edit("Ä", "\xc4"), "not UTF-8"},
		{file + file, "after the end marker"},
	} {
		if err := wantRefusal(t, store, test.file, test.want); !strings.Contains(err.Error(), "nothing was imported") {
			t.Errorf("%v does not say that nothing changed", err)
		}
	}
	newer := edit(`"version":1`, fmt.Sprint(`"shape":"new","version":`, storage.FormatVersion+1))
	if err := wantRefusal(t, store, newer, "newer version"); !errors.Is(err, storage.ErrNewerFormat) {
		t.Errorf("got %v, want ErrNewerFormat", err)
	}
}

func TestConflictsAreFoundBeforeAnythingIsWritten(t *testing.T) {
	withEntry, withRecord := newSQLite(t), newSQLite(t)
	must(t, withEntry.Append(t.Context(), storage.Entry{Event: "spring", Guild: "200", Seq: 1, At: evening, Live: true, Body: json.RawMessage(`{}`)}))
	must(t, withRecord.Put(t.Context(), storage.Record{Key: storage.Key{Guild: "200", Kind: "series", Name: "weekly"}, Revision: 1}))
	for want, store := range map[string]storage.Store{"entry 1 of event spring": withEntry, `series record "weekly"`: withRecord} {
		if err := wantRefusal(t, store, sample(t), want); !errors.Is(err, backup.ErrDiffers) {
			t.Errorf("got %v, want ErrDiffers", err)
		}
	}
}

func TestAJournalThatHasMovedOnIsKept(t *testing.T) {
	store := loaded(t)
	must(t, store.Append(t.Context(), storage.Entry{Event: "spring", Guild: "200", Seq: 3}))
	must(t, store.MarkDelivered(t.Context(), "spring", 3))
	before := export(t, store)
	mustImport(t, store, sample(t))
	wantExport(t, store, before)
}

// failing is a store that goes away after some writes.
type failing struct {
	storage.Store
	writes atomic.Int64
}

var errGone = errors.New("the store went away")

func (f *failing) Append(ctx context.Context, e storage.Entry) error {
	if f.writes.Add(-1) < 0 {
		return errGone
	}
	return f.Store.Append(ctx, e)
}

func (f *failing) Put(ctx context.Context, r storage.Record) error {
	if f.writes.Add(-1) < 0 {
		return errGone
	}
	return f.Store.Put(ctx, r)
}

func TestInterruptedImportCanBeRepeated(t *testing.T) {
	for writes := range everything.Entries + everything.Records {
		store := &failing{Store: newSQLite(t)}
		store.writes.Store(int64(writes))
		if _, err := backup.Import(t.Context(), store, strings.NewReader(sample(t))); !errors.Is(err, errGone) {
			t.Fatalf("after %d writes: got %v", writes, err)
		}
		mustImport(t, store.Store, sample(t))
		wantExport(t, store, sample(t))
	}
}

// busy is a store where someone joins an event just before each journal is read.
type busy struct{ storage.Store }

func (b busy) Entries(ctx context.Context, event storage.EventID, after int64) ([]storage.Entry, error) {
	journal, err := b.Store.Entries(ctx, event, 0)
	if err != nil {
		return nil, err
	}
	join := journal[len(journal)-1]
	join.Seq++
	person := storage.Record{Key: storage.Key{Guild: join.Guild, Kind: "person", Name: "late"}, Revision: 1}
	if err := errors.Join(b.Put(ctx, person), b.Append(ctx, join)); err != nil {
		return nil, err
	}
	return b.Store.Entries(ctx, event, after)
}

func TestExportOfABusyStoreHasThePeopleOfItsEntries(t *testing.T) {
	added := mustImport(t, newSQLite(t), export(t, busy{loaded(t)}))
	if want := (backup.Counts{Events: 2, Entries: 7, Records: 4}); added != want {
		t.Errorf("the export holds %v, want %v", added, want)
	}
}

func TestExportRefusesAHalfErasedJournal(t *testing.T) {
	store := newSQLite(t)
	must(t, store.Append(t.Context(), storage.Entry{Event: "spring", Guild: "200", Seq: 3}))
	if _, err := backup.Export(t.Context(), store, new(strings.Builder), evening); err == nil || !strings.Contains(err.Error(), "entries missing") {
		t.Errorf("got %v", err)
	}
}
