// Package sqlite is the embedded store: one SQLite file, which several
// processes on one machine may share.
package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"tablecall/storage"
)

const (
	// lockWait is how long a write waits for another process to finish its own.
	lockWait = 5 * time.Second
	// maxReaders bounds memory: each connection has a page cache of its own.
	maxReaders = 4
)

// Store is a storage.Store in a SQLite file.
type Store struct {
	path string
	// writer has one connection, so that this process's writes queue in Go
	// instead of polling for SQLite's lock.
	writer  *sql.DB
	readers *sql.DB
}

var _ storage.Store = (*Store)(nil)

// Open opens the store at path. A missing file is created, readable by its owner only.
func Open(ctx context.Context, path string) (*Store, error) {
	if path == "" {
		return nil, errors.New("the path of the SQLite file is empty")
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, fmt.Errorf("find the SQLite file: %w", err)
	}
	s := &Store{path: path}
	if err := create(path); err != nil {
		return nil, s.failed("open", err)
	}
	if s.writer, err = connect(path, 1, "synchronous(FULL)", "fullfsync(ON)", "secure_delete(ON)", "journal_size_limit(8388608)"); err != nil {
		return nil, s.failed("open", err)
	}
	if s.readers, err = connect(path, maxReaders, "query_only(ON)"); err != nil {
		return nil, s.failed("open", errors.Join(err, s.writer.Close()))
	}
	s.readers.SetConnMaxIdleTime(time.Minute)
	if err := whileBusy(ctx, s.prepare); err != nil {
		return nil, s.failed("open", errors.Join(err, s.Close()))
	}
	return s, nil
}

// creating keeps SQLite off a file that create still has open: closing any
// descriptor drops all of the process's POSIX locks on that file.
var creating sync.Mutex

// create makes the file before SQLite does, to choose its mode. The -wal and -shm files copy it.
func create(path string) error {
	creating.Lock()
	defer creating.Unlock()
	if info, err := os.Stat(path); err == nil {
		if info.IsDir() {
			return errors.New("this is a folder; name a file in it, such as tablecall.db")
		}
		return nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o600)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the folder %s does not exist; create it first", filepath.Dir(path))
	}
	if err != nil {
		return err
	}
	return file.Close()
}

func connect(path string, connections int, pragmas ...string) (*sql.DB, error) {
	query := url.Values{
		"mode":    {"rw"},
		"_txlock": {"immediate"},
		"_pragma": append(pragmas, fmt.Sprintf("busy_timeout(%d)", lockWait.Milliseconds()), "cache_size(-1024)"),
	}
	// A URI, so that ? and # in the path are escaped. Windows paths lack the first slash.
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: query.Encode()}
	db, err := sql.Open("sqlite", uri.String())
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
	return db, nil
}

// Ping implements storage.Store.
func (s *Store) Ping(ctx context.Context) error {
	_, err := checkFormat(ctx, s.readers)
	return s.failed("read", err)
}

// Close implements storage.Store. The last process to close folds the WAL into the file.
func (s *Store) Close() error {
	return errors.Join(s.readers.Close(), s.writer.Close())
}
