package mongo_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"tablecall/internal/mongotest"
	"tablecall/storage"
	"tablecall/storage/mongo"
	"tablecall/storage/storagetest"
)

func TestContractOnAReplicaSet(t *testing.T) {
	if os.Getenv("TABLECALL_LONG") != "1" {
		t.Skip("set TABLECALL_LONG=1")
	}
	set, databases := mongotest.NewReplicaSet(t), 0
	storagetest.Run(t, func(t testing.TB) storagetest.Opener {
		databases++
		url := strings.Replace(set.URL, "?", fmt.Sprint(databases, "?"), 1)
		return func() (storage.Store, error) { return mongo.Open(t.Context(), url) }
	})
}

func TestFailoverLosesNothingAcknowledged(t *testing.T) {
	t.Parallel()
	set := mongotest.NewReplicaSet(t)
	store, err := mongo.Open(t.Context(), set.URL)
	if err != nil {
		t.Fatal(err)
	}
	defer func() {
		if err := store.Close(); err != nil {
			t.Error(err)
		}
	}()

	const length = 20
	deadline := time.Now().Add(time.Minute)
	for seq := int64(1); seq <= length; seq++ {
		if seq == length/2 {
			set.KillPrimary()
		}
		e := storage.Entry{Event: "spring", Guild: "club", Seq: seq, Live: true}
		err := store.Append(t.Context(), e)
		for err != nil && time.Now().Before(deadline) {
			// A conflict on trying again means that the failed write did happen.
			if err = store.Append(t.Context(), e); errors.Is(err, storage.ErrConflict) {
				err = nil
			}
		}
		if err != nil {
			t.Fatal(err)
		}
		if err := store.Append(t.Context(), e); !errors.Is(err, storage.ErrConflict) {
			t.Fatalf("entry %d again: got %v, want a conflict", seq, err)
		}
	}
	if entries, err := store.Entries(t.Context(), "spring", 0); err != nil || len(entries) != length {
		t.Errorf("got %d entries, %v; want %d", len(entries), err, length)
	}
	if heads, err := store.Heads(t.Context(), storage.HeadFilter{LiveOnly: true}); err != nil || len(heads) != 1 || heads[0].Seq != length {
		t.Errorf("heads = %+v, %v", heads, err)
	}
}
