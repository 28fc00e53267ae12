//go:build linux

package faults

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"testing"
)

// binary is the path of the program under test.
var binary string

func TestMain(m *testing.M) {
	if err := run(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(m *testing.M) (err error) {
	// These tests mostly wait for leases and elections, so more can run than there are cores.
	if err := flag.Set("test.parallel", "4"); err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "tablecall-faults-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }() // It is a temporary folder.
	binary = filepath.Join(folder, "tablecall")
	build := exec.Command("go", "build", "-buildvcs=false", fmt.Sprint("-race=", raceDetector()), "-o", binary, "tablecall/cmd/tablecall")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building tablecall: %w\n%s", err, output)
	}
	m.Run()
	return nil
}

// raceDetector reports whether the tests have it. The binary then gets it too,
// which also spares compiling every package a second time.
func raceDetector() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// size picks a test's short or full size.
func size[T any](short, full T) T {
	if os.Getenv("TABLECALL_LONG") == "1" {
		return full
	}
	return short
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
