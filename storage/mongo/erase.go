package mongo

import (
	"context"
	"math"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"tablecall/storage"
)

// EraseGuild implements storage.Store. It takes several writes: if it fails
// part way, calling it again removes the rest.
func (s *Store) EraseGuild(ctx context.Context, guild storage.GuildID) error {
	ctx, cancel := context.WithTimeout(ctx, bulkTimeout)
	defer cancel()
	if err := s.eraseJournals(ctx, guild); err != nil {
		return failed("erase a server's events", err)
	}
	_, err := s.records.DeleteMany(ctx, bson.M{"_id": recordsOf(guild, "")})
	return failed("erase a server's records", err)
}

// eraseJournals looks again after each pass, for entries appended meanwhile.
func (s *Store) eraseJournals(ctx context.Context, guild storage.GuildID) error {
	for {
		heads, err := find[entryDocument](ctx, s.entries, byHead, bson.M{"head": true, "guild": guild},
			options.Find().SetProjection(bson.M{"_id": 1}))
		if err != nil || len(heads) == 0 {
			return err
		}
		deletions := make([]driver.WriteModel, len(heads))
		for i, head := range heads {
			// In _id order the head goes last, so a half-erased journal is found again.
			deletions[i] = driver.NewDeleteManyModel().SetHint(byID).SetFilter(bson.M{"_id": between(head.ID.Event, 0, math.MaxInt64)})
		}
		if _, err := s.entries.BulkWrite(ctx, deletions); err != nil {
			return err
		}
	}
}

// Scrub implements storage.Store, and can do nothing: MongoDB gives a client
// no way to wipe freed blocks, the journal or the oplog.
func (s *Store) Scrub(context.Context) error { return nil }
