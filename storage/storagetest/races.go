package storagetest

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"sync/atomic"

	"tablecall/storage"
)

const racers = 8

func racingAppends(f *fixture) {
	stores := []storage.Store{f.store, f.connect()}
	var winners []storage.Entry
	for seq := int64(1); seq <= 15; seq++ {
		won := make(chan storage.Entry, racers)
		f.together(racers, func(racer int) error {
			store, e := stores[racer%2], entry("club", "spring", seq)
			e.Body, e.Digest, e.Live = number(racer), number(racer), racer%3 != 0
			err := store.Append(f.Context(), e)
			if err == nil {
				won <- e
			} else if !errors.Is(err, storage.ErrConflict) {
				return err
			}
			// A loser must see at once what it lost to, or it would decide the same again.
			seen, err := store.Entries(f.Context(), "spring", seq-1)
			if err == nil && len(seen) != 1 {
				return fmt.Errorf("after the race for seq %d, %d new entries are visible", seq, len(seen))
			}
			return err
		})
		if len(won) != 1 {
			f.Fatalf("seq %d had %d winners", seq, len(won))
		}
		winners = append(winners, <-won)
		f.wantHeads(storage.HeadFilter{}, winners[seq-1])
	}
	f.wantEntries("spring", 0, winners...)
}

func racingPuts(f *fixture) {
	const each = 5
	stores := []storage.Store{f.store, f.connect()}
	key := storage.Key{Guild: "club", Kind: "counter"}
	f.together(racers, func(racer int) error {
		for done := 0; done < each; {
			old, err := stores[racer%2].Get(f.Context(), key, 0)
			if err != nil && !errors.Is(err, storage.ErrNotFound) {
				return err
			}
			err = stores[racer%2].Put(f.Context(), storage.Record{Key: key, Revision: old.Revision + 1, Body: number(int(old.Revision) + 1)})
			if err == nil {
				done++
			} else if !errors.Is(err, storage.ErrConflict) {
				return err
			}
		}
		return nil
	})
	f.wantRecord(0, storage.Record{Key: key, Revision: racers * each, Body: number(racers * each)})
}

func listedWhileWritten(f *fixture) {
	const length = 60
	write := func(seq int64) error {
		e := entry("club", "spring", seq)
		e.Due = evening
		return f.store.Append(f.Context(), e)
	}
	f.must(write(1))
	var acknowledged atomic.Int64
	var finished atomic.Bool
	reader := f.connect()
	filters := []storage.HeadFilter{{Guild: "club"}, {Guild: "club", LiveOnly: true}, {DueBy: evening}}
	f.together(len(filters)+1, func(worker int) error {
		if worker == len(filters) {
			defer finished.Store(true)
			for seq := int64(2); seq <= length; seq++ {
				if err := write(seq); err != nil {
					return err
				}
				acknowledged.Store(seq)
			}
			return nil
		}
		for !finished.Load() {
			atLeast := acknowledged.Load()
			heads, err := reader.Heads(f.Context(), filters[worker])
			if err != nil {
				return err
			}
			if len(heads) != 1 || heads[0].Seq < atLeast || heads[0].Digest == nil {
				return fmt.Errorf("Heads(%+v) = %+v after seq %d was stored", filters[worker], heads, atLeast)
			}
		}
		return nil
	})
}

func number(n int) json.RawMessage { return json.RawMessage(strconv.Itoa(n)) }
