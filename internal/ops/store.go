package ops

import (
	"context"
	"errors"
	"time"

	"tablecall/storage"
)

// Store returns a store that counts and times what it passes on to inner.
func (m *Metrics) Store(inner storage.Store) storage.Store { return &meteredStore{inner, m.store} }

// meteredStore does not embed its store, so that a new operation cannot go uncounted.
type meteredStore struct {
	inner      storage.Store
	operations timed
}

// observe keeps lost races and missing records apart from failures: both are everyday answers.
func (s *meteredStore) observe(operation string, began time.Time, err *error) {
	outcome := "failed"
	switch {
	case *err == nil:
		outcome = "done"
	case errors.Is(*err, storage.ErrConflict):
		outcome = "conflict"
	case errors.Is(*err, storage.ErrNotFound):
		outcome = "not_found"
	case errors.Is(*err, context.Canceled):
		outcome = "cancelled"
	}
	s.operations.observe(operation, outcome, time.Since(began))
}

func (s *meteredStore) Append(ctx context.Context, e storage.Entry) (err error) {
	defer s.observe("append", time.Now(), &err)
	return s.inner.Append(ctx, e)
}

func (s *meteredStore) Entries(ctx context.Context, event storage.EventID, after int64) (_ []storage.Entry, err error) {
	defer s.observe("entries", time.Now(), &err)
	return s.inner.Entries(ctx, event, after)
}

func (s *meteredStore) Heads(ctx context.Context, filter storage.HeadFilter) (_ []storage.Head, err error) {
	defer s.observe("heads", time.Now(), &err)
	return s.inner.Heads(ctx, filter)
}

func (s *meteredStore) Undelivered(ctx context.Context) (_ []storage.EventID, err error) {
	defer s.observe("undelivered", time.Now(), &err)
	return s.inner.Undelivered(ctx)
}

func (s *meteredStore) MarkDelivered(ctx context.Context, event storage.EventID, seq int64) (err error) {
	defer s.observe("mark_delivered", time.Now(), &err)
	return s.inner.MarkDelivered(ctx, event, seq)
}

func (s *meteredStore) Get(ctx context.Context, key storage.Key, known int64) (_ storage.Record, err error) {
	defer s.observe("get", time.Now(), &err)
	return s.inner.Get(ctx, key, known)
}

func (s *meteredStore) Put(ctx context.Context, r storage.Record) (err error) {
	defer s.observe("put", time.Now(), &err)
	return s.inner.Put(ctx, r)
}

func (s *meteredStore) Records(ctx context.Context, filter storage.RecordFilter) (_ []storage.Record, err error) {
	defer s.observe("records", time.Now(), &err)
	return s.inner.Records(ctx, filter)
}

func (s *meteredStore) Delete(ctx context.Context, key storage.Key) (err error) {
	defer s.observe("delete", time.Now(), &err)
	return s.inner.Delete(ctx, key)
}

func (s *meteredStore) EraseGuild(ctx context.Context, guild storage.GuildID) (err error) {
	defer s.observe("erase_guild", time.Now(), &err)
	return s.inner.EraseGuild(ctx, guild)
}

func (s *meteredStore) Scrub(ctx context.Context) (err error) {
	defer s.observe("scrub", time.Now(), &err)
	return s.inner.Scrub(ctx)
}

func (s *meteredStore) Ping(ctx context.Context) (err error) {
	defer s.observe("ping", time.Now(), &err)
	return s.inner.Ping(ctx)
}

func (s *meteredStore) Close() error { return s.inner.Close() }
