package storagetest

import (
	"encoding/json"
	"errors"

	"tablecall/storage"
)

func recordRevisions(f *fixture) {
	first := record("club", "person", "aino")
	first.Due = evening
	second := storage.Record{Key: first.Key, Revision: 2, Body: json.RawMessage(`{"second":true}`)}
	f.wantError(f.store.Put(f.Context(), second), storage.ErrConflict)
	f.put(first)
	f.wantRecord(0, first)
	f.wantRecord(1, storage.Record{Key: first.Key, Revision: 1, Due: evening})

	f.put(second)
	for _, revision := range []int64{1, 2, 4} {
		f.wantError(f.store.Put(f.Context(), storage.Record{Key: first.Key, Revision: revision}), storage.ErrConflict)
	}
	if err := f.store.Put(f.Context(), storage.Record{Key: first.Key}); err == nil || errors.Is(err, storage.ErrConflict) {
		f.Fatalf("revision 0: got %v, want an error that invites no retry", err)
	}
	f.wantRecord(1, second)
	f.wantRecord(3, second)
	f.wantRecords(storage.RecordFilter{DueBy: minute(1000)})

	for range 2 {
		f.must(f.store.Delete(f.Context(), first.Key))
	}
	_, err := f.store.Get(f.Context(), first.Key, 2)
	f.wantError(err, storage.ErrNotFound)
	f.wantError(f.store.Put(f.Context(), storage.Record{Key: first.Key, Revision: 3}), storage.ErrConflict)
	f.put(first)
	f.wantRecord(0, first)
}

func recordFilters(f *fixture) {
	var (
		global   = record("", "lease", "cron")
		settings = record("a", "league", "")
		upper    = record("a", "person", "Zoe")
		lower    = record("a", "person", "aino")
		umlaut   = record("a", "person", "Äijä")
		weekly   = record("a", "series", "weekly")
		namesake = record("ab", "person", "aino")
		monthly  = record("ab", "series", "monthly")
	)
	global.Due, weekly.Due, monthly.Due = minute(1), minute(10), minute(5)
	f.put(monthly, umlaut, weekly, lower, global, namesake, settings, upper)

	f.wantRecords(storage.RecordFilter{}, global, settings, upper, lower, umlaut, weekly, namesake, monthly)
	f.wantRecords(storage.RecordFilter{Guild: "a"}, settings, upper, lower, umlaut, weekly)
	f.wantRecords(storage.RecordFilter{Kind: "person"}, upper, lower, umlaut, namesake)
	f.wantRecords(storage.RecordFilter{Guild: "a", Kind: "person"}, upper, lower, umlaut)
	f.wantRecords(storage.RecordFilter{Guild: "a", Kind: "league"}, settings)
	f.wantRecords(storage.RecordFilter{DueBy: minute(5)}, global, monthly)
	f.wantRecords(storage.RecordFilter{Kind: "series", DueBy: minute(10)}, weekly, monthly)
	f.wantRecords(storage.RecordFilter{Guild: "a", DueBy: minute(10)}, weekly)
	f.wantRecords(storage.RecordFilter{Guild: "a", Kind: "series", DueBy: minute(9)})

	f.must(f.store.Delete(f.Context(), lower.Key))
	f.wantRecords(storage.RecordFilter{Kind: "person"}, upper, umlaut, namesake)
}
