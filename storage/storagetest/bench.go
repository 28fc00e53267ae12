package storagetest

import (
	"encoding/json"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"tablecall/storage"
)

// The benchmarks' store: one old club, and a federation of clubs with a live event each.
const (
	finishedEvents = 500
	journalLength  = 80
	clubs          = 2000
	loaders        = 32
)

var (
	typicalBody   = json.RawMessage(`"` + strings.Repeat("b", 400) + `"`)
	typicalDigest = json.RawMessage(`"` + strings.Repeat("d", 2000) + `"`)
)

func club(n int) storage.GuildID { return storage.GuildID(fmt.Sprint("club", n)) }

func typicalEntry(guild storage.GuildID, event storage.EventID, seq int64) storage.Entry {
	e := entry(guild, event, seq)
	e.Body, e.Digest, e.Due = typicalBody, typicalDigest, minute(1000)
	return e
}

// Benchmark measures the calls that the bot makes most, on a well-used store.
func Benchmark(b *testing.B, newDatabase func(testing.TB) Opener) {
	f := newFixture(b, newDatabase(b))
	fill(f)
	ctx, store, league := b.Context(), f.store, storage.Key{Guild: club(0), Kind: "league"}
	for _, read := range []struct {
		name string
		want int
		run  func() (int, error)
	}{
		{"HeadsOfGuild", finishedEvents + 1, func() (int, error) { return length(store.Heads(ctx, storage.HeadFilter{Guild: club(0)})) }},
		{"HeadsLive", 1, func() (int, error) {
			return length(store.Heads(ctx, storage.HeadFilter{Guild: club(0), LiveOnly: true}))
		}},
		{"HeadsDue", 5, func() (int, error) { return length(store.Heads(ctx, storage.HeadFilter{DueBy: minute(4)})) }},
		{"Undelivered", 5, func() (int, error) { return length(store.Undelivered(ctx)) }},
		{"EntriesNoneNew", 0, func() (int, error) { return length(store.Entries(ctx, "finished7", journalLength)) }},
		{"EntriesAll", journalLength, func() (int, error) { return length(store.Entries(ctx, "finished7", 0)) }},
		{"GetKnown", 0, func() (int, error) {
			r, err := store.Get(ctx, league, 1)
			return len(r.Body), err
		}},
	} {
		b.Run(read.name, func(b *testing.B) {
			for b.Loop() {
				if got, err := read.run(); err != nil || got != read.want {
					b.Fatalf("got %d, %v; want %d", got, err, read.want)
				}
			}
		})
	}
	benchmarkWrites(b, store)
}

func benchmarkWrites(b *testing.B, store storage.Store) {
	var events atomic.Int64
	newEvent := func() storage.EventID { return storage.EventID(fmt.Sprint("new", events.Add(1))) }
	b.Run("Append", func(b *testing.B) {
		event := newEvent()
		for seq := int64(1); b.Loop(); seq++ {
			if err := store.Append(b.Context(), typicalEntry(club(1), event, seq)); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("ResultsInParallel", func(b *testing.B) {
		b.SetParallelism(8)
		b.RunParallel(func(pb *testing.PB) {
			event := newEvent()
			for seq := int64(1); pb.Next(); seq++ {
				if err := reportResult(b, store, typicalEntry(club(1), event, seq)); err != nil {
					b.Error(err)
					return
				}
			}
		})
		b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "results/s")
	})
	b.Run("Scrub", func(b *testing.B) {
		for b.Loop() {
			if err := store.Scrub(b.Context()); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// reportResult makes the least that a result needs: check two caches, append, mark delivered.
func reportResult(b *testing.B, store storage.Store, e storage.Entry) error {
	if _, err := store.Get(b.Context(), storage.Key{Guild: e.Guild, Kind: "league"}, 1); err != nil {
		return err
	}
	if _, err := store.Entries(b.Context(), e.Event, e.Seq-1); err != nil {
		return err
	}
	e.Undelivered = true
	if err := store.Append(b.Context(), e); err != nil {
		return err
	}
	return store.MarkDelivered(b.Context(), e.Event, e.Seq)
}

func fill(f *fixture) {
	f.together(loaders, func(loader int) error {
		for n := loader; n < finishedEvents; n += loaders {
			for seq := int64(1); seq <= journalLength; seq++ {
				e := typicalEntry(club(0), storage.EventID(fmt.Sprint("finished", n)), seq)
				e.Live = seq < journalLength
				if err := f.store.Append(f.Context(), e); err != nil {
					return err
				}
			}
		}
		return nil
	})
	f.together(loaders, func(loader int) error {
		for n := loader; n < clubs; n += loaders {
			e := typicalEntry(club(n), storage.EventID(fmt.Sprint("live", n)), 1)
			e.Due, e.Undelivered = minute(n), n < 5
			if err := f.store.Append(f.Context(), e); err != nil {
				return err
			}
			if err := f.store.Put(f.Context(), record(club(n), "league", "")); err != nil {
				return err
			}
		}
		return nil
	})
}

func length[T any](list []T, err error) (int, error) { return len(list), err }
