package storagetest

import (
	"encoding/json"
	"errors"
	"time"

	"tablecall/storage"
)

func entriesRoundTrip(f *fixture) {
	// Longer than a driver's first batch, and past the point where 10 sorts before 2 as text.
	var journal []storage.Entry
	for seq := int64(1); seq <= 120; seq++ {
		e := entry("club", "spring", seq)
		e.Undelivered, e.Live = seq%3 == 0, seq%50 != 0
		if seq%2 == 0 {
			e.Due = minute(200)
		}
		journal = append(journal, e)
	}
	f.append(entry("club", "sprin", 1), entry("club", "spring2", 1))
	f.append(journal...)
	for _, after := range []int64{0, 1, 9, 119, 120} {
		f.wantEntries("spring", after, journal[after:]...)
	}
	f.wantEntries("spring", 500)

	bare := storage.Entry{Event: "bare", Guild: "club", Seq: 1}
	f.append(bare)
	f.wantEntries("bare", 0, bare)
}

func takenSeq(f *fixture) {
	first, second := entry("club", "spring", 1), entry("club", "spring", 2)
	f.append(first, second)
	for _, seq := range []int64{1, 2} {
		late := entry("other club", "spring", seq)
		late.Body, late.Live, late.Undelivered, late.Due = json.RawMessage(`"late"`), false, true, evening
		f.wantError(f.store.Append(f.Context(), late), storage.ErrConflict)
	}
	f.wantError(f.store.Append(f.Context(), second), storage.ErrConflict)
	if err := f.store.Append(f.Context(), entry("club", "spring", 0)); err == nil || errors.Is(err, storage.ErrConflict) {
		f.Fatalf("seq 0: got %v, want an error that invites no retry", err)
	}
	f.wantEntries("spring", 0, first, second)
	f.wantHeads(storage.HeadFilter{}, second)
	f.wantHeads(storage.HeadFilter{LiveOnly: true}, second)
	f.wantUndelivered()
}

func headsFollowNewest(f *fixture) {
	live, due := storage.HeadFilter{Guild: "club", LiveOnly: true}, storage.HeadFilter{DueBy: minute(30)}
	elsewhere := entry("other club", "autumn", 1)
	opened := entry("club", "spring", 1)
	opened.Due = minute(30)
	f.append(opened, elsewhere)
	f.wantHeads(storage.HeadFilter{}, elsewhere, opened)
	f.wantHeads(storage.HeadFilter{Guild: "club"}, opened)
	f.wantHeads(live, opened)
	f.wantHeads(due, opened)
	f.wantHeads(storage.HeadFilter{DueBy: minute(30).Add(-time.Millisecond)})
	f.wantHeads(storage.HeadFilter{Guild: "other club", DueBy: minute(30)})

	postponed := entry("club", "spring", 2)
	postponed.Due = minute(31)
	f.append(postponed)
	f.wantHeads(due)
	f.wantHeads(live, postponed)

	ended := entry("club", "spring", 3)
	ended.Live = false
	f.append(ended)
	f.wantHeads(live)
	f.wantHeads(storage.HeadFilter{DueBy: minute(1000)})
	f.wantHeads(storage.HeadFilter{Guild: "club"}, ended)

	// A corrected final brings an event back to life.
	corrected := entry("club", "spring", 4)
	f.append(corrected)
	f.wantHeads(storage.HeadFilter{LiveOnly: true}, elsewhere, corrected)
}

func outbox(f *fixture) {
	var journal []storage.Entry
	for seq := int64(1); seq <= 4; seq++ {
		e := entry("club", "spring", seq)
		e.Undelivered = seq < 4
		journal = append(journal, e)
	}
	other := entry("club", "autumn", 1)
	other.Undelivered, other.Live = true, false
	f.append(journal...)
	f.append(other, entry("club", "quiet", 1))
	f.wantUndelivered("autumn", "spring")

	f.must(f.store.MarkDelivered(f.Context(), "spring", 2))
	journal[0].Undelivered, journal[1].Undelivered = false, false
	f.wantEntries("spring", 0, journal...)
	f.wantUndelivered("autumn", "spring")

	for range 2 {
		f.must(f.store.MarkDelivered(f.Context(), "spring", 3))
		f.wantUndelivered("autumn")
	}
	f.must(f.store.MarkDelivered(f.Context(), "no such event", 9))
	f.must(f.store.MarkDelivered(f.Context(), "autumn", 1))
	f.wantUndelivered()
	f.wantHeads(storage.HeadFilter{}, other, entry("club", "quiet", 1), journal[3])
}
