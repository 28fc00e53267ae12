package sqlite

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"slices"
	"time"

	"tablecall/storage"
)

// Append implements storage.Store. The entry and the event's head change in one transaction.
func (s *Store) Append(ctx context.Context, e storage.Entry) error {
	if e.Seq < 1 {
		return fmt.Errorf("entry %d of event %s: entries count from 1", e.Seq, e.Event)
	}
	return s.failed("append to", s.transact(ctx, func(tx *sql.Tx) error {
		err := changedOne(tx.ExecContext(ctx, `
			INSERT INTO entries (event, seq, guild, at, undelivered, live, due, body)
			VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING`,
			e.Event, e.Seq, e.Guild, e.At.UnixMilli(), e.Undelivered, e.Live, dueColumn(e.Due), string(e.Body)))
		if err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `
			INSERT INTO heads (event, guild, seq, live, due, digest) VALUES (?, ?, ?, ?, ?, ?)
			ON CONFLICT DO UPDATE SET seq = excluded.seq, live = excluded.live, due = excluded.due, digest = excluded.digest`,
			e.Event, e.Guild, e.Seq, e.Live, dueColumn(e.Due), string(e.Digest))
		return err
	}))
}

// Entries implements storage.Store.
func (s *Store) Entries(ctx context.Context, event storage.EventID, after int64) ([]storage.Entry, error) {
	entries, err := collect(ctx, s.readers, scanEntry, `
		SELECT e.event, e.seq, e.guild, e.at, e.undelivered, e.live, e.due, e.body, h.digest
		FROM entries e LEFT JOIN heads h ON h.event = e.event AND h.seq = e.seq
		WHERE e.event = ? AND e.seq > ? ORDER BY e.seq`, event, after)
	return entries, s.failed("read a journal from", err)
}

func scanEntry(row *sql.Rows) (storage.Entry, error) {
	var (
		e            storage.Entry
		at           int64
		due          sql.NullInt64
		body, digest []byte
	)
	err := row.Scan(&e.Event, &e.Seq, &e.Guild, &at, &e.Undelivered, &e.Live, &due, &body, &digest)
	e.At, e.Due, e.Body, e.Digest = time.UnixMilli(at).UTC(), dueTime(due), rawJSON(body), rawJSON(digest)
	return e, err
}

// Heads implements storage.Store.
func (s *Store) Heads(ctx context.Context, filter storage.HeadFilter) ([]storage.Head, error) {
	query, args := headsQuery(filter)
	heads, err := collect(ctx, s.readers, scanHead, query, args...)
	// Sorted here because ORDER BY tempts the planner to walk every event in key order.
	slices.SortFunc(heads, func(a, b storage.Head) int { return cmp.Compare(a.Event, b.Event) })
	return heads, s.failed("list events in", err)
}

func headsQuery(filter storage.HeadFilter) (query string, args []any) {
	var c conditions
	c.addIf(filter.Guild != "", "guild = ?", filter.Guild)
	c.addIf(filter.LiveOnly, "live = 1")
	c.addIf(!filter.DueBy.IsZero(), "due <= ?", filter.DueBy.UnixMilli())
	return `SELECT event, guild, seq, live, due, digest FROM heads` + c.where(), c.args
}

func scanHead(row *sql.Rows) (storage.Head, error) {
	var (
		h      storage.Head
		due    sql.NullInt64
		digest []byte
	)
	err := row.Scan(&h.Event, &h.Guild, &h.Seq, &h.Live, &due, &digest)
	h.Due, h.Digest = dueTime(due), rawJSON(digest)
	return h, err
}

// Undelivered implements storage.Store.
func (s *Store) Undelivered(ctx context.Context) ([]storage.EventID, error) {
	events, err := collect(ctx, s.readers, func(row *sql.Rows) (event storage.EventID, err error) {
		err = row.Scan(&event)
		return event, err
	}, `SELECT DISTINCT event FROM entries INDEXED BY entries_undelivered WHERE undelivered ORDER BY event`)
	return events, s.failed("list undelivered notices in", err)
}

// MarkDelivered implements storage.Store.
func (s *Store) MarkDelivered(ctx context.Context, event storage.EventID, seq int64) error {
	_, err := s.writer.ExecContext(ctx, `
		UPDATE entries INDEXED BY entries_undelivered SET undelivered = 0
		WHERE undelivered AND event = ? AND seq <= ?`, event, seq)
	return s.failed("mark notices delivered in", err)
}
