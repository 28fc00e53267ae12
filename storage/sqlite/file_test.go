package sqlite

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"tablecall/storage"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newPath(t *testing.T) string { return filepath.Join(t.TempDir(), "tablecall.db") }

func mustOpen(t *testing.T, path string) *Store {
	t.Helper()
	s, err := Open(t.Context(), path)
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

func mustRead(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return content
}

func runSQL(t *testing.T, path, statement string) {
	t.Helper()
	db, err := sql.Open("sqlite", path)
	must(t, err)
	_, err = db.Exec(statement)
	must(t, errors.Join(err, db.Close()))
}

func padded(text string, size int) json.RawMessage {
	return json.RawMessage(`"` + text + strings.Repeat(" ", size) + text + `"`)
}

func TestFilesArePrivateAndWritesAreSynced(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no file modes")
	}
	path := filepath.Join(t.TempDir(), "kerho #1?ä%20.db")
	s := mustOpen(t, path)
	for _, suffix := range []string{"", "-wal", "-shm"} {
		info, err := os.Stat(path + suffix)
		must(t, err)
		if info.Mode().Perm() != 0o600 {
			t.Errorf("%s has mode %v", info.Name(), info.Mode())
		}
	}
	var synchronous int
	must(t, s.writer.QueryRow(`PRAGMA synchronous`).Scan(&synchronous))
	if synchronous != 2 {
		t.Errorf("synchronous = %d, want 2 (FULL)", synchronous)
	}
}

func TestOpenExplainsABadPath(t *testing.T) {
	dir := t.TempDir()
	for path, want := range map[string]string{
		"":                                 "empty",
		dir:                                "is a folder",
		filepath.Join(dir, "gone", "a.db"): "the folder " + filepath.Join(dir, "gone") + " does not exist",
	} {
		if _, err := Open(t.Context(), path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Open(%q) = %v, want %q", path, err, want)
		}
	}
}

func TestOpenLeavesOtherFilesUntouched(t *testing.T) {
	text, foreign, newer := newPath(t), newPath(t), newPath(t)
	must(t, os.WriteFile(text, []byte("Aino Aalto\nEero Eskola\n"), 0o600))
	runSQL(t, foreign, `CREATE TABLE recipes (name)`)
	must(t, mustOpen(t, newer).Close())
	runSQL(t, newer, fmt.Sprint(`PRAGMA user_version = `, storage.FormatVersion+1))

	for path, want := range map[string]string{text: "not a SQLite database", foreign: "another program", newer: "newer version"} {
		before := mustRead(t, path)
		_, err := Open(t.Context(), path)
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, storage.ErrNewerFormat) != (path == newer) {
			t.Errorf("got %v, want %q", err, want)
		}
		files, err := os.ReadDir(filepath.Dir(path))
		must(t, err)
		if !bytes.Equal(before, mustRead(t, path)) || len(files) != 1 {
			t.Errorf("%s: the file changed, or others were left: %v", want, files)
		}
	}
}

func TestManyMayCreateTheFileAtOnce(t *testing.T) {
	path := newPath(t)
	var group errgroup.Group
	for range 8 {
		group.Go(func() error {
			s, err := Open(t.Context(), path)
			if err != nil {
				return err
			}
			return errors.Join(s.Ping(t.Context()), s.Close())
		})
	}
	must(t, group.Wait())
}

func TestFullDiskIsNamedAndLeavesNothingHalfDone(t *testing.T) {
	s := mustOpen(t, newPath(t))
	limit := func(pages int) {
		_, err := s.writer.Exec(fmt.Sprint(`PRAGMA max_page_count = `, pages))
		must(t, err)
	}
	// The entry fits, and then its head does not.
	e := storage.Entry{Event: "spring", Guild: "club", Seq: 1, Digest: padded("", 100_000)}
	limit(1)
	if err := s.Append(t.Context(), e); err == nil || !strings.Contains(err.Error(), "free some space") {
		t.Fatalf("got %v, want a full disk", err)
	}
	if entries, err := s.Entries(t.Context(), "spring", 0); err != nil || len(entries) != 0 {
		t.Fatalf("after the failure: %d entries, %v", len(entries), err)
	}
	limit(10_000)
	must(t, s.Append(t.Context(), e))
}

func TestScrubRemovesOldTextFromTheFiles(t *testing.T) {
	path := newPath(t)
	s, other := mustOpen(t, path), mustOpen(t, path)
	person := func(n int, revision int64, name string) storage.Record {
		// Names out of order and of mixed sizes make pages split, merge and overflow.
		key := storage.Key{Guild: "club", Kind: "person", Name: fmt.Sprint(n * 37 % 101)}
		return storage.Record{Key: key, Revision: revision, Body: padded(name, n*n%6000)}
	}
	for n := range 100 {
		must(t, s.Put(t.Context(), person(n, 1, []string{"Overwritten", "Deleted", "Remaining"}[n%3])))
	}
	must(t, s.Append(t.Context(), storage.Entry{Event: "e", Guild: "ErasedGuild", Seq: 1, Body: padded("ErasedBody", 9), Digest: padded("ErasedDigest", 9)}))
	gone := []string{"Overwritten", "Deleted", "ErasedGuild", "ErasedBody", "ErasedDigest"}
	for _, text := range gone {
		if !onDisk(t, path, text) {
			t.Fatalf("%q cannot be found even before it is removed", text)
		}
	}
	for n := 0; n < 99; n += 3 {
		must(t, s.Delete(t.Context(), person(n+1, 1, "").Key))
	}
	for n := 0; n < 100; n += 3 {
		must(t, s.Put(t.Context(), person(n, 2, "Anonymous")))
	}
	must(t, s.EraseGuild(t.Context(), "ErasedGuild"))
	must(t, other.Ping(t.Context()))

	must(t, s.Scrub(t.Context()))
	for _, text := range gone {
		if onDisk(t, path, text) {
			t.Errorf("%q is still in the files", text)
		}
	}
	if !onDisk(t, path, "Remaining") {
		t.Error("the remaining names are gone too")
	}
}

func onDisk(t *testing.T, path, text string) bool {
	t.Helper()
	for _, suffix := range []string{"", "-wal", "-shm", "-journal"} {
		content, err := os.ReadFile(path + suffix)
		if !errors.Is(err, fs.ErrNotExist) {
			must(t, err)
		}
		if bytes.Contains(content, []byte(text)) {
			return true
		}
	}
	return false
}

func TestFrequentListsUseTheirIndex(t *testing.T) {
	s, now := mustOpen(t, newPath(t)), time.Unix(1, 0)
	plan := func(query string, args []any) string {
		var id, parent, unused int
		var detail string
		must(t, s.readers.QueryRow(`EXPLAIN QUERY PLAN `+query, args...).Scan(&id, &parent, &unused, &detail))
		return detail
	}
	for _, test := range []struct{ plan, index string }{
		{plan(headsQuery(storage.HeadFilter{Guild: "club"})), "heads_guild"},
		{plan(headsQuery(storage.HeadFilter{Guild: "club", LiveOnly: true})), "heads_live"},
		{plan(headsQuery(storage.HeadFilter{LiveOnly: true})), "heads_live"},
		{plan(headsQuery(storage.HeadFilter{DueBy: now})), "heads_due"},
		{plan(headsQuery(storage.HeadFilter{DueBy: now, LiveOnly: true})), "heads_due"},
		{plan(recordsQuery(storage.RecordFilter{Kind: "series", DueBy: now})), "records_due"},
		{plan(recordsQuery(storage.RecordFilter{Guild: "club", Kind: "person"})), "guild=?"},
	} {
		if !strings.Contains(test.plan, test.index) {
			t.Errorf("plan %q does not use %s", test.plan, test.index)
		}
	}
}
