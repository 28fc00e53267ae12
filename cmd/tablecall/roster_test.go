package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func runRosterCommand(stdin string, args ...string) (stdout, stderr string, err error) {
	var out, notes strings.Builder
	root := rootCommand()
	root.SetIn(strings.NewReader(stdin))
	root.SetOut(&out)
	root.SetErr(&notes)
	root.SetArgs(append([]string{"roster"}, args...))
	err = root.Execute()
	return out.String(), notes.String(), err
}

func TestRosterPrintsEntrantsApartFromNotes(t *testing.T) {
	const list = "Spring Cup\nSija;Nimi;Seura;Elo\n;Bo & Al;;\n2.;Anna Mäki;HSK;1850\n"
	out, notes, err := runRosterCommand(list, "-", "--json")
	want := `[{"name":"AnnaMäki","club":"HSK","rating":1850,"rank":2},{"name":"Bo&Al"}]`
	if got := strings.Join(strings.Fields(out), ""); err != nil || got != want {
		t.Errorf("got %s, %v", got, err)
	}
	if !strings.HasPrefix(notes, "Line 1: Skipped `Spring Cup`") {
		t.Errorf("notes: %s", notes)
	}

	out, _, err = runRosterCommand(list, "-")
	want = "Line  Rank  Name       Club  Rating\n4     2     Anna Mäki  HSK   1850\n3     -     Bo & Al          -\n\nEntrants: 2\n"
	if err != nil || out != want {
		t.Errorf("got %v\n%s", err, out)
	}
}

func TestRosterRefusalNamesFileAndLine(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cup.csv")
	if err := os.WriteFile(path, []byte("Name,Rating\nAnna,strong\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	out, _, err := runRosterCommand("", path, "--json")
	if out != "" || err == nil || !strings.Contains(err.Error(), "cup.csv: Line 2: `strong` is not a rating") {
		t.Errorf("got %q, %v", out, err)
	}
}
