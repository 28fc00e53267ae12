package league

import (
	"context"
	"crypto/rand"
	"time"

	"tablecall/storage"
)

const (
	kindDraft storage.Kind = "draft"
	draftLife              = 24 * time.Hour
)

// SaveDraft keeps what a preview was made from, where that is too much for a
// button to carry, so that any process can take the confirmation. It returns the draft's name.
func SaveDraft[T any](ctx context.Context, s *Service, guild storage.GuildID, draft T) (string, error) {
	name := rand.Text()[:12]
	record := storage.Record{Key: storage.Key{Guild: guild, Kind: kindDraft, Name: name}, Revision: 1, Due: s.now().Add(draftLife)}
	return name, putJSON(ctx, s.store, record, draft)
}

// LoadDraft returns a server's draft, or refuses if it has expired.
func LoadDraft[T any](ctx context.Context, s *Service, guild storage.GuildID, name string) (T, error) {
	var draft T
	revision, err := getJSON(ctx, s.store, storage.Key{Guild: guild, Kind: kindDraft, Name: name}, &draft)
	if err == nil && revision == 0 {
		err = refuse("league.draft_expired")
	}
	return draft, err
}

func (s *Service) deleteOldDrafts(ctx context.Context) error {
	old, err := s.store.Records(ctx, storage.RecordFilter{Kind: kindDraft, DueBy: s.now()})
	if err != nil {
		return err
	}
	return forEach(ctx, old, func(r storage.Record) error { return s.store.Delete(ctx, r.Key) })
}
