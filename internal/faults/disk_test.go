//go:build linux

package faults

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

func TestDiskFull(t *testing.T) {
	t.Parallel()
	t.Run("tmpfs", func(t *testing.T) {
		t.Parallel()
		disk := t.TempDir()
		if err := syscall.Mount("tmpfs", disk, "tmpfs", 0, "size=32m"); err != nil {
			t.Skipf("cannot mount a small disk: %v", err)
		}
		t.Cleanup(func() { must(t, syscall.Unmount(disk, syscall.MNT_DETACH)) })
		playThroughFullDisk(t, disk, func(*process) func() { return fillUp(t, disk) })
	})
	t.Run("file size limit", func(t *testing.T) {
		t.Parallel()
		playThroughFullDisk(t, t.TempDir(), (*process).limitFiles)
	})
}

func playThroughFullDisk(t *testing.T, disk string, fill func(*process) (free func())) {
	w := newWorld(t, filepath.Join(disk, "tablecall.db"))
	p := w.start()
	c := w.openClub(style{think: 50 * time.Millisecond})
	c.report(w.ctx, c.calls()[0])

	finish := w.play(size(1, 4), style{think: 50 * time.Millisecond})
	w.awaitResults(2)
	free := fill(p)
	played := make(chan struct{})
	go func() {
		defer close(played)
		c.finish()
	}()
	t.Cleanup(func() { <-played })
	w.until("players are told to try again", func() bool { return c.timesPutOff() >= size(5, 100) })
	if answer, ok := c.hear(w.ctx, c.typing(c.director, "/standings")); !ok || !strings.Contains(answer.Message.Text(), "player1") {
		t.Errorf("reading needs no room, yet the bot said: %s", answer.Message.Text())
	}
	if !strings.Contains(p.log.String(), "is full") {
		t.Error("the log does not name the cause")
	}

	free()
	<-played
	finish()
	w.audit()
}

// fillUp leaves no room on a test's own small disk.
func fillUp(t *testing.T, disk string) (free func()) {
	t.Helper()
	path := filepath.Join(disk, "ballast")
	if err := os.WriteFile(path, make([]byte, 32<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
		t.Fatalf("the disk did not fill: %v", err)
	}
	return func() { must(t, os.Remove(path)) }
}

// limitFiles makes the process's writes to files fail, for where a test may not mount a disk.
func (p *process) limitFiles() (lift func()) {
	p.t.Helper()
	var usual unix.Rlimit
	pid := p.cmd.Process.Pid
	must(p.t, unix.Prlimit(pid, unix.RLIMIT_FSIZE, nil, &usual))
	must(p.t, unix.Prlimit(pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 4096, Max: usual.Max}, nil))
	return func() { must(p.t, unix.Prlimit(pid, unix.RLIMIT_FSIZE, &usual, nil)) }
}
