package mongo

import (
	"cmp"
	"context"
	"math"
	"slices"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"tablecall/storage"
)

// Heads are not stored apart, which would take a transaction. Each entry is
// inserted with two flags that put it in small indexes, and loses them later:
//
//   - head, once a newer entry exists;
//   - open, once a newer entry exists, or if it ends the event and every older
//     entry has lost its flags.
//
// A crash can only leave flags on too long. So if any entry of an event has a
// flag, the newest has it too, and a reader takes the highest seq that it finds.

var (
	supersede   = bson.M{"$unset": bson.M{"head": "", "open": "", "digest": ""}}
	withoutBody = bson.M{"body": 0}
)

// tidy clears the flags that are no longer needed now that h is stored.
func (s *Store) tidy(ctx context.Context, h storage.Head) {
	steps := []driver.WriteModel{
		driver.NewUpdateManyModel().SetHint(byHead).SetUpdate(supersede).
			SetFilter(bson.M{"head": true, "guild": h.Guild, "_id": between(h.Event, 0, h.Seq)}),
	}
	if !h.Live {
		steps = append(steps, driver.NewUpdateManyModel().
			SetFilter(bson.M{"_id": entryID{h.Event, h.Seq}}).SetUpdate(bson.M{"$unset": bson.M{"open": ""}}))
	}
	// A failure costs readers one document more. It must not make a stored result look lost.
	_, _ = s.entries.BulkWrite(ctx, steps)
}

// Heads implements storage.Store.
func (s *Store) Heads(ctx context.Context, filter storage.HeadFilter) ([]storage.Head, error) {
	ctx, cancel := s.bound(ctx)
	defer cancel()
	index, query := headsQuery(filter)
	docs, err := find[entryDocument](ctx, s.entries, index, query, options.Find().SetProjection(withoutBody))
	if err != nil {
		return nil, failed("list events", err)
	}
	heads := newestOfEach(docs)
	if index == byDue && len(heads) > 0 {
		if heads, err = s.refresh(ctx, heads); err != nil {
			return nil, failed("list due events", err)
		}
	}
	return slices.DeleteFunc(heads, func(h storage.Head) bool { return !matches(filter, h) }), nil
}

// headsQuery selects candidates. Live and due are left to matches, where an
// index allows: testing them here would hide the entry that supersedes a match.
func headsQuery(filter storage.HeadFilter) (index string, query bson.M) {
	switch {
	case filter.Guild == "" && !filter.DueBy.IsZero():
		return byDue, bson.M{"head": true, "due": bson.M{"$lte": filter.DueBy}}
	case filter.LiveOnly:
		index, query = byOpen, bson.M{"open": true}
	default:
		index, query = byHead, bson.M{"head": true}
	}
	if filter.Guild != "" {
		query["guild"] = filter.Guild
	}
	return index, query
}

func matches(filter storage.HeadFilter, h storage.Head) bool {
	due := !h.Due.IsZero() && !h.Due.After(filter.DueBy)
	return (h.Live || !filter.LiveOnly) && (due || filter.DueBy.IsZero())
}

func newestOfEach(docs []entryDocument) []storage.Head {
	heads := make([]storage.Head, len(docs))
	for i, doc := range docs {
		heads[i] = doc.head()
	}
	slices.SortFunc(heads, func(a, b storage.Head) int {
		return cmp.Or(cmp.Compare(a.Event, b.Event), cmp.Compare(b.Seq, a.Seq))
	})
	return slices.CompactFunc(heads, func(a, b storage.Head) bool { return a.Event == b.Event })
}

// refresh replaces those of heads that have a successor, which a search by due time cannot see.
func (s *Store) refresh(ctx context.Context, heads []storage.Head) ([]storage.Head, error) {
	next := make([]entryID, len(heads))
	for i, h := range heads {
		next[i] = entryID{h.Event, h.Seq + 1}
	}
	successors, err := find[entryDocument](ctx, s.entries, byID, bson.M{"_id": bson.M{"$in": next}},
		options.Find().SetProjection(bson.M{"_id": 1}))
	if err != nil {
		return nil, err
	}
	for _, successor := range successors {
		event := successor.ID.Event
		newest, err := find[entryDocument](ctx, s.entries, byID, bson.M{"_id": between(event, 0, math.MaxInt64)},
			options.Find().SetSort(bson.M{"_id": -1}).SetLimit(1).SetProjection(withoutBody))
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(heads, func(h storage.Head) bool { return h.Event == event })
		if len(newest) == 0 { // Erased meanwhile.
			heads = slices.Delete(heads, i, i+1)
			continue
		}
		heads[i] = newest[0].head()
		s.tidy(ctx, heads[i])
	}
	return heads, nil
}
