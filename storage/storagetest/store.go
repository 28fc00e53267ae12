package storagetest

import (
	"context"
	"encoding/json"
	"strings"
	"time"

	"tablecall/storage"
)

func emptyStore(f *fixture) {
	f.must(f.store.Ping(f.Context()))
	f.wantEntries("spring", 0)
	f.wantHeads(storage.HeadFilter{})
	f.wantUndelivered()
	f.wantRecords(storage.RecordFilter{})
	_, err := f.store.Get(f.Context(), storage.Key{Guild: "club", Kind: "league"}, 0)
	f.wantError(err, storage.ErrNotFound)
	f.must(f.store.EraseGuild(f.Context(), "club"))
	f.must(f.store.Scrub(f.Context()))
}

func times(f *fixture) {
	precise := evening.Add(123_999_999).In(time.FixedZone("Helsinki", 3*60*60))
	kept := evening.Add(123 * time.Millisecond)
	e, r := entry("club", "spring", 1), record("club", "series", "weekly")
	e.At, e.Due, r.Due = precise, precise, precise
	f.append(e)
	f.put(r)
	e.At, e.Due, r.Due = kept, kept, kept
	f.wantEntries("spring", 0, e)
	f.wantHeads(storage.HeadFilter{DueBy: kept}, e)
	f.wantRecords(storage.RecordFilter{DueBy: kept}, r)
	f.wantRecords(storage.RecordFilter{DueBy: kept.Add(-time.Nanosecond)})

	// The Unix epoch is a time like any other, not "unset".
	epoch := entry("club", "spring", 2)
	epoch.At, epoch.Due = time.Unix(0, 0).UTC(), time.Unix(0, 0).UTC()
	f.append(epoch)
	f.wantHeads(storage.HeadFilter{DueBy: evening}, epoch)
}

func awkwardText(f *fixture) {
	body := json.RawMessage(`{"z": 1.0, "$set":{"a.b":18446744073709551615}, "name":"<Äijä> 🎱 \u0000'"}`)
	for _, text := range []string{"$name", "a.b", "a/1", "a", "A", "'; --", "%", "007", "7", "🎱"} {
		guild := storage.GuildID(text)
		e, r := entry(guild, storage.EventID(text), 1), record(guild, storage.Kind(text), text)
		e.Body, e.Digest, r.Body = body, body, body
		f.append(e)
		f.put(r)
		f.wantEntries(e.Event, 0, e)
		f.wantHeads(storage.HeadFilter{Guild: guild}, e)
		f.wantRecord(5, r)
		f.wantRecords(storage.RecordFilter{Guild: guild}, r)
	}

	// The draw of the largest event is one entry.
	large := entry("club", "large", 1)
	large.Body = json.RawMessage(`"` + strings.Repeat("x", 2<<20) + `"`)
	f.append(large)
	f.wantEntries("large", 0, large)
}

func eraseGuild(f *fixture) {
	var kept []storage.Entry
	for seq := int64(1); seq <= 3; seq++ {
		live, ended, other := entry("club", "live", seq), entry("club", "ended", seq), entry("club2", "other", seq)
		live.Undelivered, live.Due, ended.Live, other.Undelivered = true, evening, false, true
		f.append(live, ended, other)
		kept = append(kept, other)
	}
	global, neighbour := record("", "lease", "cron"), record("club2", "person", "aino")
	f.put(record("club", "person", "aino"), record("club", "league", ""), neighbour)

	// An empty id is no wildcard here, as it is in a filter.
	f.must(f.store.EraseGuild(f.Context(), ""))
	f.put(global)
	f.must(f.store.EraseGuild(f.Context(), "club"))
	f.must(f.store.Scrub(f.Context()))
	f.wantEntries("live", 0)
	f.wantEntries("ended", 0)
	f.wantEntries("other", 0, kept...)
	f.wantHeads(storage.HeadFilter{}, kept[2])
	f.wantHeads(storage.HeadFilter{DueBy: evening})
	f.wantUndelivered("other")
	f.wantRecords(storage.RecordFilter{}, global, neighbour)

	again := entry("club", "live", 1)
	f.append(again)
	f.wantHeads(storage.HeadFilter{Guild: "club"}, again)
}

func reopening(f *fixture) {
	e, r := entry("club", "spring", 1), record("club", "league", "")
	earlier, err := f.open()
	f.must(err)
	f.must(earlier.Append(f.Context(), e))
	f.must(earlier.Put(f.Context(), r))
	f.must(earlier.Close())
	if earlier.Ping(f.Context()) == nil {
		f.Fatal("a closed store answered a ping")
	}
	f.store = f.connect()
	f.wantEntries("spring", 0, e)
	f.wantRecord(0, r)
}

func cancelledContext(f *fixture) {
	ctx, cancel := context.WithCancel(f.Context())
	cancel()
	f.wantError(f.store.Append(ctx, entry("club", "spring", 1)), context.Canceled)
	f.wantError(f.store.Put(ctx, record("club", "league", "")), context.Canceled)
	_, err := f.store.Entries(ctx, "spring", 0)
	f.wantError(err, context.Canceled)
	f.append(entry("club", "spring", 1))
	f.put(record("club", "league", ""))
}
