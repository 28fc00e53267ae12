package sqlite

import (
	"context"
	"errors"
	"fmt"
	"time"

	driver "modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"
)

// errInUse is a busy database as a checkpoint reports it: in its result, not as an error.
var errInUse = errors.New("another connection is still reading the write-ahead log")

// advice says in an operator's words what SQLite's result codes mean.
var advice = map[int]string{
	codes.SQLITE_FULL:     "the disk is full; free some space",
	codes.SQLITE_NOTADB:   "this is not a SQLite database; name another file",
	codes.SQLITE_CORRUPT:  "the file is damaged; restore it from an export",
	codes.SQLITE_READONLY: "no permission to write the file or its folder",
	codes.SQLITE_CANTOPEN: "cannot open the file; check its permissions and its folder's",
	codes.SQLITE_IOERR:    "the disk failed or is full",
	codes.SQLITE_BUSY:     "another process is keeping the file locked",
}

// failed names the file and the likely cause. It passes nil through.
func (s *Store) failed(action string, err error) error {
	if err == nil {
		return nil
	}
	if text, ok := advice[resultCode(err)]; ok {
		return fmt.Errorf("%s %s: %s: %w", action, s.path, text, err)
	}
	return fmt.Errorf("%s %s: %w", action, s.path, err)
}

// resultCode is SQLite's primary code for err, or 0.
func resultCode(err error) int {
	if cause, ok := errors.AsType[*driver.Error](err); ok {
		return cause.Code() & 0xff
	}
	return 0
}

// whileBusy repeats a step for which SQLite does not itself wait for the lock.
func whileBusy(ctx context.Context, step func(context.Context) error) error {
	deadline := time.Now().Add(lockWait)
	for {
		err := step(ctx)
		busy := resultCode(err) == codes.SQLITE_BUSY || errors.Is(err, errInUse)
		if !busy || time.Now().After(deadline) {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
}
