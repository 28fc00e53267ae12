package sqlite

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// StoredFormat returns the format version of the store at path, or 0 if nothing
// is stored yet. It fails where Open would, but creates and upgrades nothing.
func StoredFormat(ctx context.Context, path string) (version int, err error) {
	if path, err = filepath.Abs(path); err != nil {
		return 0, fmt.Errorf("find the SQLite file: %w", err)
	}
	s := &Store{path: path}
	exists, err := checkWritable(path)
	if err != nil || !exists {
		return 0, s.failed("open", err)
	}
	db, err := connect(path, 1, "query_only(ON)")
	if err != nil {
		return 0, s.failed("open", err)
	}
	if _, err = checkFormat(ctx, db); err == nil {
		err = db.QueryRowContext(ctx, `PRAGMA user_version`).Scan(&version)
	}
	return version, s.failed("read", errors.Join(err, db.Close()))
}

// checkWritable tries the folder too, since the write-ahead log is made there.
func checkWritable(path string) (exists bool, err error) {
	folder := filepath.Dir(path)
	if _, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) {
		return false, fmt.Errorf("the folder %s does not exist; create it first", folder)
	}
	if err := mayWrite(folder); err != nil {
		return false, fmt.Errorf("this user cannot write in %s: %w", folder, err)
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return false, nil
	case err != nil:
		return false, err
	case info.IsDir():
		return false, errors.New("this is a folder; name a file in it, such as tablecall.db")
	}
	if err := mayWrite(path); err != nil {
		return false, fmt.Errorf("this user cannot write the file: %w", err)
	}
	return true, nil
}
