package sqlite

import (
	"context"
	"database/sql"

	"tablecall/storage"
)

// EraseGuild implements storage.Store.
func (s *Store) EraseGuild(ctx context.Context, guild storage.GuildID) error {
	return s.failed("erase a server from", s.transact(ctx, func(tx *sql.Tx) error {
		for _, statement := range []string{
			`DELETE FROM entries WHERE event IN (SELECT event FROM heads WHERE guild = ?)`,
			`DELETE FROM heads WHERE guild = ?`,
			`DELETE FROM records WHERE guild = ?`,
		} {
			if _, err := tx.ExecContext(ctx, statement, guild); err != nil {
				return err
			}
		}
		return nil
	}))
}

// Scrub implements storage.Store. It rewrites the whole file, and writes wait meanwhile:
// secure_delete alone misses the copies that rows leave behind when pages are rebalanced.
func (s *Store) Scrub(ctx context.Context) error {
	if _, err := s.writer.ExecContext(ctx, `VACUUM`); err != nil {
		return s.failed("scrub", err)
	}
	return s.failed("scrub", whileBusy(ctx, s.emptyLog))
}

// emptyLog folds the write-ahead log, with its old pages, into the file and cuts it to nothing.
func (s *Store) emptyLog(ctx context.Context) error {
	var busy, pages, moved int
	if err := s.writer.QueryRowContext(ctx, `PRAGMA wal_checkpoint(TRUNCATE)`).Scan(&busy, &pages, &moved); err != nil {
		return err
	}
	if busy != 0 {
		return errInUse
	}
	return nil
}
