package league

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"tablecall/internal/locale"
	"tablecall/storage"
)

const kindLeague storage.Kind = "league"

// League is one server's settings and people. Its JSON is the stored format.
// A League that a Service hands out is shared, and must not be changed.
type League struct {
	Guild storage.GuildID `json:"-"`
	// Revision is 0 for a server that has stored nothing yet.
	Revision int64 `json:"-"`

	// Secret makes event ids unguessable, and tells a league from one erased before it.
	Secret    string          `json:"secret"`
	StaffRole string          `json:"staff_role,omitempty"`
	Language  locale.Language `json:"language,omitempty"`
	ZoneName  string          `json:"zone,omitempty"`
	// People are in the order of their ids: person id is People[id-1].
	People []Person `json:"people,omitempty"`
	// Seasons are in the order of their first days.
	Seasons []SeasonPlan `json:"seasons,omitempty"`

	// stamp is the stored record's; see stampOf.
	stamp time.Time
}

// Lang returns the language of channel posts.
func (l *League) Lang() locale.Language {
	if l.Language == "" {
		return locale.English
	}
	return l.Language
}

// zones keeps loaded time zones, as time.LoadLocation parses one anew each time.
var zones sync.Map

// Zone returns the league's time zone, which is UTC until staff set one.
func (l *League) Zone() *time.Location {
	if cached, ok := zones.Load(l.ZoneName); ok {
		if zone, ok := cached.(*time.Location); ok {
			return zone
		}
	}
	zone, err := time.LoadLocation(l.ZoneName)
	if err != nil {
		return time.UTC
	}
	zones.Store(l.ZoneName, zone)
	return zone
}

// successor returns a copy to change and store.
func (l *League) successor() *League {
	next := *l
	next.Revision++
	next.People = slices.Clone(l.People)
	if next.Secret == "" {
		next.Secret = rand.Text()
	}
	return &next
}

type cachedLeague struct {
	league *League
	usedAt time.Time
	// summaries is replaced as a whole, and never changed.
	summaries map[headKey]Summary
}

func leagueKey(guild storage.GuildID) storage.Key {
	return storage.Key{Guild: guild, Kind: kindLeague, Name: "league"}
}

// League returns a server's league as it is now; an empty one if it has stored nothing.
func (s *Service) League(ctx context.Context, guild storage.GuildID) (*League, error) {
	known := &League{Guild: guild}
	s.mu.Lock()
	if cached := s.leagues[guild]; cached != nil {
		known, cached.usedAt = cached.league, time.Now()
	}
	s.mu.Unlock()

	record, err := s.store.Get(ctx, leagueKey(guild), known.Revision)
	if err == nil && record.Revision == known.Revision && !record.Due.Equal(known.stamp) {
		known = &League{Guild: guild} // It was erased, and the new league has come as far.
		record, err = s.store.Get(ctx, leagueKey(guild), 0)
	}
	switch {
	case errors.Is(err, storage.ErrNotFound):
		s.mu.Lock()
		delete(s.leagues, guild)
		s.mu.Unlock()
		return &League{Guild: guild}, nil
	case err != nil:
		return nil, fmt.Errorf("%w: %w", ErrStore, err)
	case record.Revision == known.Revision:
		return known, nil
	}
	l := &League{Guild: guild, Revision: record.Revision, stamp: record.Due}
	if err := json.Unmarshal(record.Body, l); err != nil {
		return nil, fmt.Errorf("league of server %s: %w", guild, err)
	}
	s.keepLeague(l)
	return l, nil
}

func (s *Service) keepLeague(l *League) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if old := s.leagues[l.Guild]; old == nil || old.league.Secret != l.Secret || old.league.Revision < l.Revision {
		s.leagues[l.Guild] = &cachedLeague{league: l, usedAt: time.Now()}
	}
}

func (s *Service) putLeague(ctx context.Context, l *League) error {
	if len(l.People) > MaxPeople {
		return &Refusal{Key: "league.too_many_people", Args: locale.Args{"Limit": MaxPeople}}
	}
	l.stamp = stampOf(l.Secret)
	if err := putJSON(ctx, s.store, storage.Record{Key: leagueKey(l.Guild), Revision: l.Revision, Due: l.stamp}, l); err != nil {
		return err
	}
	s.keepLeague(l)
	return nil
}

// ChangeLeague stores a change to a league. change gets a copy, and is run again
// if someone else wrote first.
func (s *Service) ChangeLeague(ctx context.Context, guild storage.GuildID, change func(*League) error) (*League, error) {
	for attempt := 0; ; attempt++ {
		old, err := s.League(ctx, guild)
		if err != nil {
			return nil, err
		}
		next := old.successor()
		if err := change(next); err != nil {
			return nil, err
		}
		if err := s.putLeague(ctx, next); !errors.Is(err, storage.ErrConflict) {
			return next, err
		}
		if err := backOff(ctx, attempt); err != nil {
			return nil, err
		}
	}
}
