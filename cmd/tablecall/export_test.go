package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tablecall/internal/mongotest"
)

const smallExport = `{"format":"tablecall-export","version":1}
{"entry":{"event":"spring","guild":"1","seq":1,"at":"2027-04-03T18:00:00Z","body":{},"live":true}}
{"record":{"guild":"1","kind":"person","name":"p1","body":{"name":"Aino"}}}
{"end":{"events":1,"entries":1,"records":1}}
`

// storeCommand is the command line, run against one store.
type storeCommand struct {
	t   *testing.T
	url string
}

func (c storeCommand) run(stdin string, args ...string) (stdout, stderr string, err error) {
	c.t.Setenv("TABLECALL_STORAGE_URL", c.url)
	var out, messages strings.Builder
	root := rootCommand()
	root.SetArgs(args)
	root.SetIn(strings.NewReader(stdin))
	root.SetOut(&out)
	root.SetErr(&messages)
	err = root.ExecuteContext(c.t.Context())
	return out.String(), messages.String(), err
}

func (c storeCommand) says(want, stdin string, args ...string) (stdout string) {
	c.t.Helper()
	stdout, stderr, err := c.run(stdin, args...)
	if err != nil || !strings.Contains(stderr, want) {
		c.t.Fatalf("%v: got %q, %v; want %q", args, stderr, err, want)
	}
	return stdout
}

func (c storeCommand) refuses(want, stdin string, args ...string) {
	c.t.Helper()
	if _, _, err := c.run(stdin, args...); err == nil || !strings.Contains(err.Error(), want) {
		c.t.Errorf("%v: got %v, want %q", args, err, want)
	}
}

func TestExportAndImportMoveAClubToMongoDB(t *testing.T) {
	embedded, server := storeCommand{t, "club.db"}, storeCommand{t, mongotest.URL(t)}
	t.Chdir(t.TempDir())
	embedded.says("Imported 1 event, 1 entry and 1 record.", smallExport, "import", "-")
	for range 2 {
		embedded.says("Exported 1 event,", "", "export", "backup.jsonl")
	}
	server.says("Imported 1 event,", "", "import", "backup.jsonl")
	server.says("Nothing to import", "", "import", "backup.jsonl")

	_, got, _ := strings.Cut(server.says("Exported", "", "export"), "\n")
	if _, want, _ := strings.Cut(smallExport, "\n"); got != want {
		t.Errorf("exported\n%s\nwant\n%s", got, want)
	}
}

func TestExportAndImportRefuseSlips(t *testing.T) {
	t.Chdir(t.TempDir())
	club := storeCommand{t, "club.db"}
	club.refuses("there is no store at club.db", "", "export", "backup.jsonl")
	club.refuses("backup.jsonl", "", "import", "backup.jsonl")
	if files, err := os.ReadDir("."); err != nil || len(files) > 0 {
		t.Fatalf("files were left: %v, %v", files, err)
	}

	club.says("Imported", smallExport, "import", "-")
	club.refuses("is not an export", "", "export", "club.db")
	club.refuses("not a file", "", "export", ".")
	club.refuses("the folder gone does not exist", "", "export", filepath.Join("gone", "backup.jsonl"))
	club.refuses("it is a SQLite store", "", "import", "club.db")
	club.refuses("cut short", smallExport[:150], "import", "-")
	club.refuses("new, empty store", strings.Replace(smallExport, "Aino", "Eero", 1), "import", "-")
	if out := club.says("Exported", "", "export"); !strings.Contains(out, "Aino") {
		t.Errorf("the store now holds:\n%s", out)
	}
}

func TestOpenStoreDoesNotRepeatAMistypedURL(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, url := range []string{"postgres://me:hunter2@localhost/club", "mongodb:/me:hunter2@localhost", "me:hunter2@localhost"} {
		store, err := openStore(t.Context(), url)
		if store != nil || err == nil || !strings.Contains(err.Error(), "mongodb://") || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("openStore(%q) = %v, %v", url, store, err)
		}
	}
}
