package sqlite

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"slices"

	"tablecall/storage"
)

// Get implements storage.Store.
func (s *Store) Get(ctx context.Context, key storage.Key, known int64) (storage.Record, error) {
	found, err := collect(ctx, s.readers, scanRecord, `
		SELECT guild, kind, name, revision, due, iif(revision = ?, NULL, body)
		FROM records WHERE guild = ? AND kind = ? AND name = ?`, known, key.Guild, key.Kind, key.Name)
	if err != nil {
		return storage.Record{}, s.failed("read a record from", err)
	}
	if len(found) == 0 {
		return storage.Record{}, storage.ErrNotFound
	}
	return found[0], nil
}

// Put implements storage.Store.
func (s *Store) Put(ctx context.Context, r storage.Record) error {
	if r.Revision < 1 {
		return fmt.Errorf("revision %d of a %s record: revisions count from 1", r.Revision, r.Kind)
	}
	statement := `UPDATE records SET revision = ?4, due = ?5, body = ?6
		WHERE guild = ?1 AND kind = ?2 AND name = ?3 AND revision = ?4 - 1`
	if r.Revision == 1 {
		statement = `INSERT INTO records (guild, kind, name, revision, due, body)
			VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT DO NOTHING`
	}
	return s.failed("write a record to", changedOne(s.writer.ExecContext(ctx, statement,
		r.Guild, r.Kind, r.Name, r.Revision, dueColumn(r.Due), string(r.Body))))
}

// Records implements storage.Store.
func (s *Store) Records(ctx context.Context, filter storage.RecordFilter) ([]storage.Record, error) {
	query, args := recordsQuery(filter)
	records, err := collect(ctx, s.readers, scanRecord, query, args...)
	slices.SortFunc(records, func(a, b storage.Record) int {
		return cmp.Or(cmp.Compare(a.Guild, b.Guild), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Name, b.Name))
	})
	return records, s.failed("list records in", err)
}

func recordsQuery(filter storage.RecordFilter) (query string, args []any) {
	query = `SELECT guild, kind, name, revision, due, body FROM records`
	if filter.Guild == "" && !filter.DueBy.IsZero() {
		// Few are due, while a kind has records in every server.
		query += ` INDEXED BY records_due`
	}
	var c conditions
	c.addIf(filter.Guild != "", "guild = ?", filter.Guild)
	c.addIf(filter.Kind != "", "kind = ?", filter.Kind)
	c.addIf(!filter.DueBy.IsZero(), "due <= ?", filter.DueBy.UnixMilli())
	return query + c.where(), c.args
}

func scanRecord(row *sql.Rows) (storage.Record, error) {
	var (
		r    storage.Record
		due  sql.NullInt64
		body []byte
	)
	err := row.Scan(&r.Guild, &r.Kind, &r.Name, &r.Revision, &due, &body)
	r.Due, r.Body = dueTime(due), rawJSON(body)
	return r, err
}

// Delete implements storage.Store.
func (s *Store) Delete(ctx context.Context, key storage.Key) error {
	_, err := s.writer.ExecContext(ctx, `DELETE FROM records WHERE guild = ? AND kind = ? AND name = ?`, key.Guild, key.Kind, key.Name)
	return s.failed("delete a record from", err)
}
