package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"tablecall/storage"
)

// applicationID marks the file as ours. It spells "Tcal".
const applicationID = 0x5463616c

// Times are Unix milliseconds.
const schema = `
CREATE TABLE entries (
	event       TEXT    NOT NULL,
	seq         INTEGER NOT NULL CHECK (seq > 0),
	guild       TEXT    NOT NULL,
	at          INTEGER NOT NULL,
	undelivered INTEGER NOT NULL,
	live        INTEGER NOT NULL,
	due         INTEGER,
	body        TEXT    NOT NULL,
	PRIMARY KEY (event, seq)
) STRICT;
CREATE INDEX entries_undelivered ON entries (event, seq) WHERE undelivered;

CREATE TABLE heads (
	event  TEXT    NOT NULL PRIMARY KEY,
	guild  TEXT    NOT NULL,
	seq    INTEGER NOT NULL,
	live   INTEGER NOT NULL,
	due    INTEGER,
	digest TEXT    NOT NULL
) STRICT;
CREATE INDEX heads_guild ON heads (guild);
CREATE INDEX heads_live ON heads (guild, live) WHERE live = 1;
CREATE INDEX heads_due ON heads (due) WHERE due IS NOT NULL;

CREATE TABLE records (
	guild    TEXT    NOT NULL,
	kind     TEXT    NOT NULL,
	name     TEXT    NOT NULL,
	revision INTEGER NOT NULL,
	due      INTEGER,
	body     TEXT    NOT NULL,
	PRIMARY KEY (guild, kind, name)
) STRICT;
CREATE INDEX records_kind ON records (kind, guild);
CREATE INDEX records_due ON records (due) WHERE due IS NOT NULL;
`

// prepare checks the format before it changes anything, and sets up an empty file.
func (s *Store) prepare(ctx context.Context) error {
	empty, err := checkFormat(ctx, s.writer)
	if err != nil {
		return err
	}
	var mode string
	if err := s.writer.QueryRowContext(ctx, `PRAGMA journal_mode = WAL`).Scan(&mode); err != nil {
		return err
	}
	if mode != "wal" {
		return errors.New("this file system cannot hold a write-ahead log; keep the file on a local disk")
	}
	if !empty {
		return nil
	}
	return s.transact(ctx, func(tx *sql.Tx) error {
		// Another process may have set it up meanwhile.
		if empty, err := checkFormat(ctx, tx); err != nil || !empty {
			return err
		}
		_, err := tx.ExecContext(ctx, schema+fmt.Sprintf(
			"PRAGMA application_id = %d; PRAGMA user_version = %d;", applicationID, storage.FormatVersion))
		return err
	})
}

type rowQuerier interface {
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// checkFormat fails unless the database is empty, or ours and of a known format.
func checkFormat(ctx context.Context, db rowQuerier) (empty bool, err error) {
	var application, version, objects int
	err = db.QueryRowContext(ctx, `
		SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).Scan(&application, &version, &objects)
	switch {
	case err != nil:
		return false, err
	case application == 0 && version == 0 && objects == 0:
		return true, nil
	case application != applicationID:
		return false, errors.New("this SQLite database belongs to another program; name another file")
	case version > storage.FormatVersion:
		return false, fmt.Errorf("%w (format %d; this version reads up to %d)", storage.ErrNewerFormat, version, storage.FormatVersion)
	}
	return false, nil
}
