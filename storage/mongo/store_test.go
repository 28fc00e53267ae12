package mongo

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"golang.org/x/sync/errgroup"

	"tablecall/internal/mongotest"
	"tablecall/storage"
)

var evening = time.Date(2027, time.April, 3, 18, 0, 0, 0, time.UTC)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustOpen(t *testing.T, url string) *Store {
	t.Helper()
	s, err := Open(t.Context(), url)
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

func liveEntry(event storage.EventID, seq int64) storage.Entry {
	return storage.Entry{Event: event, Guild: "club", Seq: seq, Live: true, Due: evening, Digest: json.RawMessage(fmt.Sprint(seq))}
}

func wantHeads(t *testing.T, s *Store, filter storage.HeadFilter, want string) {
	t.Helper()
	heads, err := s.Heads(t.Context(), filter)
	must(t, err)
	var got []string
	for _, h := range heads {
		got = append(got, fmt.Sprintf("%s:%s", h.Event, h.Digest))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("Heads(%+v) = %v, want %s", filter, got, want)
	}
}

func wantCount(t *testing.T, s *Store, filter bson.M, want int64) {
	t.Helper()
	got, err := s.entries.CountDocuments(t.Context(), filter)
	must(t, err)
	if got != want {
		t.Errorf("%d entries match %v, want %d", got, filter, want)
	}
}

func TestHeadsAreRightAfterAppendsThatWereCutOff(t *testing.T) {
	s := mustOpen(t, mongotest.URL(t))
	// insert is an Append that died straight after its first step.
	insert := func(e storage.Entry) {
		_, err := s.entries.InsertOne(t.Context(), newEntryDocument(e))
		must(t, err)
	}
	for _, event := range []storage.EventID{"cut", "ended", "later", "resumed"} {
		insert(liveEntry(event, 1))
		insert(liveEntry(event, 2))
	}
	last := func(event storage.EventID, live bool, due time.Time) storage.Entry {
		e := liveEntry(event, 3)
		e.Live, e.Due = live, due
		return e
	}
	insert(last("cut", false, time.Time{}))
	must(t, s.Append(t.Context(), last("ended", false, time.Time{})))
	must(t, s.Append(t.Context(), last("later", true, evening.Add(time.Hour))))
	must(t, s.Append(t.Context(), last("resumed", true, evening)))

	entries, err := s.Entries(t.Context(), "cut", 0)
	must(t, err)
	if len(entries) != 3 || entries[1].Digest != nil {
		t.Errorf("entries = %+v, want three with one digest", entries)
	}
	for range 2 { // Before and after the search by due time has tidied up.
		wantHeads(t, s, storage.HeadFilter{Guild: "club"}, "cut:3 ended:3 later:3 resumed:3")
		wantHeads(t, s, storage.HeadFilter{Guild: "club", LiveOnly: true}, "later:3 resumed:3")
		wantHeads(t, s, storage.HeadFilter{Guild: "club", DueBy: evening}, "resumed:3")
		wantHeads(t, s, storage.HeadFilter{DueBy: evening}, "resumed:3")
	}
	wantCount(t, s, bson.M{"head": true, "_id.event": bson.M{"$ne": "resumed"}}, 3)
}

func TestFrequentCallsDoNotReadOldData(t *testing.T) {
	s, ctx := mustOpen(t, mongotest.URL(t)), t.Context()
	const finished, length = 12, 12
	for n := range finished + 1 {
		for seq := int64(1); seq <= length; seq++ {
			e := liveEntry(storage.EventID(fmt.Sprint(n)), seq)
			if n > 0 && seq == length {
				e.Live, e.Due = false, time.Time{}
			}
			must(t, s.Append(ctx, e))
		}
		must(t, s.Put(ctx, storage.Record{Key: storage.Key{Guild: "club", Kind: "person", Name: fmt.Sprint(n)}, Revision: 1}))
	}
	wantCount(t, s, bson.M{"digest": bson.M{"$exists": true}}, finished+1)

	db := s.entries.Database()
	must(t, db.RunCommand(ctx, bson.M{"profile": 2}).Err())
	next := liveEntry("0", length+1)
	next.Undelivered = true
	must(t, errors.Join(
		s.Append(ctx, next),
		errorOf(s.Entries(ctx, "0", length)),
		errorOf(s.Heads(ctx, storage.HeadFilter{Guild: "club", LiveOnly: true})),
		errorOf(s.Heads(ctx, storage.HeadFilter{LiveOnly: true})),
		errorOf(s.Heads(ctx, storage.HeadFilter{DueBy: evening})),
		errorOf(s.Undelivered(ctx)),
		s.MarkDelivered(ctx, "0", length+1),
		errorOf(s.Get(ctx, storage.Key{Guild: "club", Kind: "person", Name: "3"}, 1)),
		errorOf(s.Records(ctx, storage.RecordFilter{Guild: "club", Kind: "series"})),
		errorOf(s.Records(ctx, storage.RecordFilter{Kind: "person", DueBy: evening})),
		db.RunCommand(ctx, bson.M{"profile": 0}).Err(),
	))

	cursor, err := db.Collection("system.profile").Find(ctx, bson.M{"keysExamined": bson.M{"$exists": true}})
	must(t, err)
	var calls []struct {
		Command bson.Raw `bson:"command"`
		Keys    int      `bson:"keysExamined"`
		Docs    int      `bson:"docsExamined"`
	}
	must(t, cursor.All(ctx, &calls))
	if len(calls) < 10 {
		t.Fatalf("only %d calls were profiled", len(calls))
	}
	for _, call := range calls {
		if call.Keys > 3 || call.Docs > 2 {
			t.Errorf("%d keys and %d documents were read for %s", call.Keys, call.Docs, call.Command)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestNewerFormatIsRefusedUntouched(t *testing.T) {
	url := mongotest.URL(t)
	db := mustOpen(t, url).entries.Database()
	must(t, errorOf(db.Collection("meta").UpdateByID(t.Context(), "format", bson.M{"$inc": bson.M{"version": 1}})))
	must(t, errors.Join(db.Collection("entries").Drop(t.Context()), db.Collection("records").Drop(t.Context())))

	if _, err := Open(t.Context(), url); !errors.Is(err, storage.ErrNewerFormat) {
		t.Fatalf("got %v, want ErrNewerFormat", err)
	}
	if names, err := db.ListCollectionNames(t.Context(), bson.M{}); err != nil || len(names) != 1 {
		t.Errorf("collections = %v, %v; want only meta", names, err)
	}
}

func TestManyMaySetUpTheDatabaseAtOnce(t *testing.T) {
	url := mongotest.URL(t)
	var group errgroup.Group
	for range 6 {
		group.Go(func() error {
			s, err := Open(t.Context(), url)
			if err != nil {
				return err
			}
			return errors.Join(errorOf(s.Heads(t.Context(), storage.HeadFilter{})), s.Close())
		})
	}
	must(t, group.Wait())
}

func TestURLSetsTimeoutsButNotWhereReadsGo(t *testing.T) {
	opts := clientOptions("mongodb://127.0.0.1/?readPreference=secondary&readConcernLevel=local&timeoutMS=900")
	got := fmt.Sprint(opts.ReadPreference, " ", opts.ReadConcern.Level, " ", *opts.Timeout)
	if want := "primary majority 900ms"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDatabaseName(t *testing.T) {
	for url, want := range map[string]string{
		"mongodb://localhost":                             "tablecall",
		"mongodb://localhost/?replicaSet=a/b":             "tablecall",
		"mongodb://a:1,b:2/club?replicaSet=x":             "club",
		"mongodb+srv://me:p%2Fw@localhost/club":           "club",
		"mongodb://me:pw@localhost/club?appName=@cosmos@": "club",
		"mongodb://%2Ftmp%2Fmongo.sock/club":              "club",
	} {
		if got, err := databaseName(url); got != want || err != nil {
			t.Errorf("databaseName(%q) = %q, %v; want %q", url, got, err, want)
		}
	}
}

func TestErrorsHoldNoCredentials(t *testing.T) {
	address := strings.TrimPrefix(mongotest.URL(t), "mongodb://")
	for url, want := range map[string]string{
		"mongodb://director:hunter2@" + address:                                      "auth",
		"mongodb://director:hunter2@hunter2@" + address:                              "%40",
		"mongodb://director:hunter2/hunter2@" + address:                              "%2F",
		"mongodb://director:hunter2?hunter2@" + address:                              "%3F",
		"mongodb://director:hunter2%zz@" + address:                                   "%25",
		"mongodb://director:hunter2@" + address + "?timeoutMS=hunter2":               "use the URL",
		"mongodb://director:hunter2@" + address + "?authMechanismProperties=hunter2": "use the URL",
		"mongodb://director:hunter2@" + address + "?tlsCAFile=missing.pem":           "CA file",
		"mongodb://director:hunter2@" + address + ".db":                              "database name",
		"mongodb://director:hunter2":                                                 "use the URL",
		"mongo://director:hunter2@" + address:                                        "not valid",
	} {
		_, err := Open(t.Context(), url)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("Open(%q) = %v, want %q and no password", url, err, want)
		}
	}
}

func TestServerThatGoesAwayLosesNothing(t *testing.T) {
	t.Parallel()
	server := mongotest.NewServer(t)
	s := mustOpen(t, server.URL+"?w=0&journal=false") // The URL must not weaken writes.
	wantFailure := func(when string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		if err := s.Append(ctx, liveEntry("spring", 1)); err == nil || errors.Is(err, storage.ErrConflict) {
			t.Fatalf("%s: got %v, want a failure", when, err)
		}
	}
	must(t, s.Append(t.Context(), liveEntry("spring", 1)))
	server.Pause()
	wantFailure("paused")
	server.Resume()
	must(t, s.Append(t.Context(), liveEntry("spring", 2)))
	server.Kill()
	wantFailure("killed")
	server.Restart()
	wantHeads(t, s, storage.HeadFilter{Guild: "club"}, "spring:2")

	// A write that was not flushed can survive one kill by luck.
	for seq := int64(3); seq <= 6; seq++ {
		must(t, s.Append(t.Context(), liveEntry("spring", seq)))
		server.Restart()
		wantHeads(t, s, storage.HeadFilter{Guild: "club"}, fmt.Sprint("spring:", seq))
	}
}
