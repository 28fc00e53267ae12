package mongo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"tablecall/storage"
)

// Append implements storage.Store. Inserting the entry is the whole of the
// change; the rest is tidying, on which no reader depends.
func (s *Store) Append(ctx context.Context, e storage.Entry) error {
	ctx, cancel := s.bound(ctx)
	defer cancel()
	if e.Seq < 1 {
		return fmt.Errorf("entry %d of event %s: entries count from 1", e.Seq, e.Event)
	}
	doc := newEntryDocument(e)
	// The insert is spelt as an upsert that matches nothing, so that it and the
	// update are one command: one round trip and one wait for the disk.
	_, err := s.entries.BulkWrite(ctx, []driver.WriteModel{
		driver.NewReplaceOneModel().SetFilter(bson.M{"_id": doc.ID, "at": bson.M{"$exists": false}}).SetReplacement(doc).SetUpsert(true),
		driver.NewUpdateOneModel().SetFilter(bson.M{"_id": entryID{e.Event, e.Seq - 1}}).SetUpdate(supersede),
	})
	if taken(err) {
		return storage.ErrConflict
	}
	if err == nil && !e.Live {
		s.tidy(ctx, doc.head())
	}
	return failed("append an entry", err)
}

// taken reports whether an insert met an existing _id. Until a majority has
// that document it might yet be rolled back, and the caller could not read it.
func taken(err error) bool {
	if bulk, ok := errors.AsType[driver.BulkWriteException](err); ok && bulk.WriteConcernError != nil {
		return false
	}
	if single, ok := errors.AsType[driver.WriteException](err); ok && single.WriteConcernError != nil {
		return false
	}
	return driver.IsDuplicateKeyError(err)
}

// between selects the _id of an event's entries with after < seq < before.
func between(event storage.EventID, after, before int64) bson.M {
	return bson.M{"$gt": entryID{event, after}, "$lt": entryID{event, before}}
}

// Entries implements storage.Store.
func (s *Store) Entries(ctx context.Context, event storage.EventID, after int64) ([]storage.Entry, error) {
	ctx, cancel := s.bound(ctx)
	defer cancel()
	// Usually there is nothing new, and looking up one _id costs half as much as a range.
	if after > 0 && after < math.MaxInt64 {
		err := s.entries.FindOne(ctx, bson.M{"_id": entryID{event, after + 1}}, options.FindOne().SetProjection(withoutBody)).Err()
		if errors.Is(err, driver.ErrNoDocuments) {
			return nil, nil
		}
		if err != nil {
			return nil, failed("read a journal", err)
		}
	}
	docs, err := find[entryDocument](ctx, s.entries, byID, bson.M{"_id": between(event, after, math.MaxInt64)},
		options.Find().SetSort(bson.M{"_id": 1}))
	if err != nil || len(docs) == 0 {
		return nil, failed("read a journal", err)
	}
	entries := make([]storage.Entry, len(docs))
	for i, doc := range docs {
		if i < len(docs)-1 {
			doc.Digest = ""
		}
		entries[i] = doc.entry()
	}
	return entries, nil
}

// Undelivered implements storage.Store.
func (s *Store) Undelivered(ctx context.Context) ([]storage.EventID, error) {
	ctx, cancel := s.bound(ctx)
	defer cancel()
	// Distinct skips through the index, however many entries wait behind a dead channel.
	result := s.entries.Distinct(ctx, "_id.event", bson.M{"undelivered": true})
	var events []storage.EventID
	err := result.Err()
	if err == nil {
		err = result.Decode(&events)
	}
	slices.Sort(events)
	return events, failed("list undelivered notices", err)
}

// MarkDelivered implements storage.Store.
func (s *Store) MarkDelivered(ctx context.Context, event storage.EventID, seq int64) error {
	ctx, cancel := s.bound(ctx)
	defer cancel()
	_, err := s.marks.UpdateMany(ctx,
		bson.M{"undelivered": true, "_id.event": event, "_id.seq": bson.M{"$lte": seq}},
		bson.M{"$unset": bson.M{"undelivered": ""}},
		options.UpdateMany().SetHint(byUndelivered))
	return failed("mark notices delivered", err)
}
