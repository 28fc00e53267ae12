package mongo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"tablecall/storage"
)

// Get implements storage.Store.
func (s *Store) Get(ctx context.Context, key storage.Key, known int64) (storage.Record, error) {
	ctx, cancel := s.bound(ctx)
	defer cancel()
	// A cached copy is nearly always current, and a plain projection takes the server's
	// fast path, which a condition on the revision would not.
	if known > 0 {
		r, err := s.get(ctx, key, options.FindOne().SetProjection(withoutBody))
		if err != nil || r.Revision == known {
			return r, err
		}
	}
	r, err := s.get(ctx, key, options.FindOne())
	if r.Revision == known { // Deleted and written again meanwhile.
		r.Body = nil
	}
	return r, err
}

func (s *Store) get(ctx context.Context, key storage.Key, opts *options.FindOneOptionsBuilder) (storage.Record, error) {
	var doc recordDocument
	err := s.records.FindOne(ctx, bson.M{"_id": recordID(key)}, opts).Decode(&doc)
	if errors.Is(err, driver.ErrNoDocuments) {
		return storage.Record{}, storage.ErrNotFound
	}
	return doc.record(), failed("read a record", err)
}

// Put implements storage.Store.
func (s *Store) Put(ctx context.Context, r storage.Record) error {
	ctx, cancel := s.bound(ctx)
	defer cancel()
	if r.Revision < 1 {
		return fmt.Errorf("revision %d of a %s record: revisions count from 1", r.Revision, r.Kind)
	}
	doc := recordDocument{ID: recordID(r.Key), Revision: r.Revision, Due: r.Due, Body: string(r.Body)}
	if r.Revision == 1 {
		_, err := s.records.InsertOne(ctx, doc)
		if taken(err) {
			return storage.ErrConflict
		}
		return failed("write a record", err)
	}
	result, err := s.records.ReplaceOne(ctx, bson.M{"_id": doc.ID, "revision": r.Revision - 1}, doc)
	if err == nil && result.MatchedCount == 0 {
		return storage.ErrConflict
	}
	return failed("write a record", err)
}

// Records implements storage.Store.
func (s *Store) Records(ctx context.Context, filter storage.RecordFilter) ([]storage.Record, error) {
	ctx, cancel := s.bound(ctx)
	defer cancel()
	index, query := recordsQuery(filter)
	docs, err := find[recordDocument](ctx, s.records, index, query)
	if err != nil {
		return nil, failed("list records", err)
	}
	records := make([]storage.Record, len(docs))
	for i, doc := range docs {
		records[i] = doc.record()
	}
	slices.SortFunc(records, func(a, b storage.Record) int {
		return cmp.Or(cmp.Compare(a.Guild, b.Guild), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Name, b.Name))
	})
	return records, nil
}

func recordsQuery(filter storage.RecordFilter) (index string, query bson.M) {
	index, query = byID, bson.M{}
	if filter.Kind != "" {
		index, query["_id.kind"] = byKind, filter.Kind
	}
	if !filter.DueBy.IsZero() {
		index, query["due"] = byDue, bson.M{"$lte": filter.DueBy}
	}
	if filter.Guild != "" {
		index, query["_id"] = byID, recordsOf(filter.Guild, filter.Kind)
	}
	return index, query
}

// recordsOf selects the _id of a server's records: of one kind, or of all if kind is empty.
// A string followed by NUL is the next string in order.
func recordsOf(guild storage.GuildID, kind storage.Kind) bson.M {
	end := recordID{Guild: guild + "\x00"}
	if kind != "" {
		end = recordID{Guild: guild, Kind: kind + "\x00"}
	}
	return bson.M{"$gte": recordID{Guild: guild, Kind: kind}, "$lt": end}
}

// Delete implements storage.Store.
func (s *Store) Delete(ctx context.Context, key storage.Key) error {
	ctx, cancel := s.bound(ctx)
	defer cancel()
	_, err := s.records.DeleteOne(ctx, bson.M{"_id": recordID(key)})
	return failed("delete a record", err)
}
