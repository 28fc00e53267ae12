package main

import (
	"os"
	"strings"
	"testing"
)

func runRehearsal(t *testing.T, stdin string, args ...string) (string, error) {
	t.Helper()
	var out strings.Builder
	root := rootCommand()
	root.SetArgs(args)
	root.SetIn(strings.NewReader(stdin))
	root.SetOut(&out)
	err := root.ExecuteContext(t.Context())
	return out.String(), err
}

func TestRehearsalsLeaveTheOperatorsFilesAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("TABLECALL_STORAGE_URL", "club.db")
	if err := os.WriteFile("config.toml", []byte("this would not load"), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := runRehearsal(t, "", "demo", "--format", "cup", "--players", "4"); err != nil || !strings.Contains(out, "🏆") {
		t.Errorf("demo: %v\n%s", err, out)
	}
	script := "/event create name:Ilta format:kaisa\nexpect Ilta\n"
	out, err := runRehearsal(t, script, "console", "--clock", "2021-05-04 17:00", "--language", "fi")
	if err != nil || !strings.Contains(out, "4 May 2021 17:00") || !strings.Contains(out, "lmoittautuminen") {
		t.Errorf("console: %v\n%s", err, out)
	}
	if files, _ := os.ReadDir("."); len(files) != 1 {
		t.Errorf("the working folder now holds %v", files)
	}
}

func TestRehearsalsRefuseBadFlags(t *testing.T) {
	for args, want := range map[string]string{
		"demo --format swiss":         "kaisa or cup",
		"demo --players 3":            "4 to 128 players",
		"demo --players 0":            "4 to 128 players",
		"demo --language sv":          "en, fi or de",
		"demo --listen 127.0.0.1:0":   "--watch",
		"demo --watch --listen board": "stays on this machine",
		"console --listen board":      "stays on this machine",
		"console --clock 3/4":         "--clock",
		"console no-such-script.txt":  "no-such-script.txt",
	} {
		if out, err := runRehearsal(t, "", strings.Fields(args)...); err == nil || !strings.Contains(err.Error(), want) || out != "" {
			t.Errorf("%s: got %v after %q", args, err, out)
		}
	}
}
