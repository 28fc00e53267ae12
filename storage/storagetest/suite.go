// Package storagetest is the contract of storage.Store as tests and benchmarks.
// Every store must pass Run.
package storagetest

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"sync"
	"testing"
	"time"

	"tablecall/storage"
)

// Opener connects to one database. Each call makes a separate connection, as another process would.
type Opener func() (storage.Store, error)

// Run tests a store against the contract. newDatabase must give an empty database each time.
func Run(t *testing.T, newDatabase func(testing.TB) Opener) {
	for _, test := range []struct {
		name string
		run  func(*fixture)
	}{
		{"an empty store has nothing", emptyStore},
		{"entries come back as written", entriesRoundTrip},
		{"a taken seq is a conflict and changes nothing", takenSeq},
		{"heads follow the newest entry", headsFollowNewest},
		{"notices stay undelivered until marked", outbox},
		{"records change by revision", recordRevisions},
		{"records are filtered and ordered", recordFilters},
		{"times are milliseconds in UTC", times},
		{"ids and bodies are only data", awkwardText},
		{"erasing a server leaves the others", eraseGuild},
		{"data outlives the connection", reopening},
		{"a cancelled context stops a call", cancelledContext},
		{"racing appends have one winner each", racingAppends},
		{"racing puts lose no update", racingPuts},
		{"an event stays listed while it is written", listedWhileWritten},
		{"random histories match a model", randomHistories},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(newFixture(t, newDatabase(t))) })
	}
}

// evening is the time around which the tests play.
var evening = time.Date(2027, time.April, 3, 18, 0, 0, 0, time.UTC)

func minute(n int) time.Time { return evening.Add(time.Duration(n) * time.Minute) }

func entry(guild storage.GuildID, event storage.EventID, seq int64) storage.Entry {
	return storage.Entry{
		Event: event, Guild: guild, Seq: seq, At: minute(int(seq)), Live: true,
		Body:   json.RawMessage(fmt.Sprintf(`{"fact":%d}`, seq)),
		Digest: json.RawMessage(fmt.Sprintf(`{"games":%d}`, seq)),
	}
}

func record(guild storage.GuildID, kind storage.Kind, name string) storage.Record {
	return storage.Record{Key: storage.Key{Guild: guild, Kind: kind, Name: name}, Revision: 1, Body: json.RawMessage(`{"first":true}`)}
}

func headOf(e storage.Entry) storage.Head {
	return storage.Head{Event: e.Event, Guild: e.Guild, Seq: e.Seq, Live: e.Live, Due: e.Due, Digest: e.Digest}
}

// asStored is a journal as Entries returns it: with the newest digest only.
func asStored(entries ...storage.Entry) []storage.Entry {
	stored := append([]storage.Entry(nil), entries...)
	for i := range len(stored) - 1 {
		stored[i].Digest = nil
	}
	return stored
}

// fixture is a store whose methods end the test when they fail.
type fixture struct {
	testing.TB
	open  Opener
	store storage.Store
}

func newFixture(t testing.TB, open Opener) *fixture {
	f := &fixture{TB: t, open: open}
	f.store = f.connect()
	return f
}

func (f *fixture) connect() storage.Store {
	f.Helper()
	store, err := f.open()
	f.must(err)
	f.Cleanup(func() { f.must(store.Close()) })
	return store
}

func (f *fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *fixture) wantError(err, want error) {
	f.Helper()
	if !errors.Is(err, want) {
		f.Fatalf("got error %v, want %v", err, want)
	}
}

func (f *fixture) append(entries ...storage.Entry) {
	f.Helper()
	for _, e := range entries {
		f.must(f.store.Append(f.Context(), e))
	}
}

func (f *fixture) put(records ...storage.Record) {
	f.Helper()
	for _, r := range records {
		f.must(f.store.Put(f.Context(), r))
	}
}

func (f *fixture) wantEntries(event storage.EventID, after int64, want ...storage.Entry) {
	f.Helper()
	got, err := f.store.Entries(f.Context(), event, after)
	f.must(err)
	wantSame(f, fmt.Sprintf("Entries(%q, %d)", event, after), got, asStored(want...))
}

func (f *fixture) wantHeads(filter storage.HeadFilter, newest ...storage.Entry) {
	f.Helper()
	got, err := f.store.Heads(f.Context(), filter)
	f.must(err)
	var want []storage.Head
	for _, e := range newest {
		want = append(want, headOf(e))
	}
	wantSame(f, fmt.Sprintf("Heads(%+v)", filter), got, want)
}

func (f *fixture) wantUndelivered(want ...storage.EventID) {
	f.Helper()
	got, err := f.store.Undelivered(f.Context())
	f.must(err)
	wantSame(f, "Undelivered", got, want)
}

func (f *fixture) wantRecord(known int64, want storage.Record) {
	f.Helper()
	got, err := f.store.Get(f.Context(), want.Key, known)
	f.must(err)
	wantSame(f, fmt.Sprintf("Get(%v, %d)", want.Key, known), []storage.Record{got}, []storage.Record{want})
}

func (f *fixture) wantRecords(filter storage.RecordFilter, want ...storage.Record) {
	f.Helper()
	got, err := f.store.Records(f.Context(), filter)
	f.must(err)
	wantSame(f, fmt.Sprintf("Records(%+v)", filter), got, want)
}

// together runs n functions at once and waits for them.
func (f *fixture) together(n int, work func(worker int) error) {
	f.Helper()
	errs := make([]error, n)
	var wg sync.WaitGroup
	for worker := range n {
		wg.Go(func() { errs[worker] = work(worker) })
	}
	wg.Wait()
	f.must(errors.Join(errs...))
}

func wantSame[T any](t testing.TB, what string, got, want []T) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s: got %d, want %d\n got %+v\nwant %+v", what, len(got), len(want), got, want)
	}
	for i := range got {
		if !reflect.DeepEqual(got[i], want[i]) {
			t.Fatalf("%s: item %d\n got %+v\nwant %+v", what, i, got[i], want[i])
		}
	}
}
