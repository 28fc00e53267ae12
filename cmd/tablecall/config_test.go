package main

import (
	"errors"
	"io/fs"
	"os"
	"testing"

	"github.com/spf13/cobra"
)

func TestLoadConfigFindsItsFile(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("TABLECALL_HTTP_MAX_STREAMS", "")
	maxStreams := func(args ...string) (int, error) {
		cmd := &cobra.Command{}
		addConfigFlag(cmd)
		if err := cmd.ParseFlags(args); err != nil {
			t.Fatal(err)
		}
		c, err := loadConfig(cmd)
		return c.HTTP.MaxStreams, err
	}
	expect := func(want int, args ...string) {
		t.Helper()
		if got, err := maxStreams(args...); got != want || err != nil {
			t.Errorf("%v: max_streams = %d, %v; want %d", args, got, err, want)
		}
	}

	expect(2000)
	if _, err := maxStreams("--config", "config.toml"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing --config file gave %v", err)
	}
	for name, text := range map[string]string{"config.toml": "http.max_streams = 1", "other.toml": "http.max_streams = 2"} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	expect(1)
	expect(2, "--config", "other.toml")
	t.Setenv("TABLECALL_HTTP_MAX_STREAMS", "3")
	expect(3, "--config", "other.toml")
}
