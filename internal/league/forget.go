package league

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"time"

	"tablecall/engine"
	"tablecall/storage"
)

// ErrNotScrubbed wraps a failure to wipe the store's files of what has been erased. Tidy tries again.
var ErrNotScrubbed = errors.New("erased, but not yet wiped from the store's files")

// Spellings returns a person's name, and those that were merged into it.
func (l *League) Spellings(id engine.PersonID) []string {
	all := []string{l.NameOf(id)}
	for i, p := range l.People {
		if p.Name != "" && l.Canonical(engine.PersonID(i+1)) == l.Canonical(id) && !slices.Contains(all, p.Name) {
			all = append(all, p.Name)
		}
	}
	return all
}

// Forgetting returns, for each other record whose name tells of a subject, what is left
// of that name; and the names that may be someone else's, and so keep a word of theirs.
func (l *League) Forgetting(s Subject) (left map[engine.PersonID]string, alike []string) {
	name, _ := l.SubjectName(s)
	spellings := []string{name}
	var id engine.PersonID
	var pairs []engine.PersonID
	if s.Part == 0 {
		id = l.Canonical(s.Person)
		spellings, pairs = l.Spellings(id), l.pairsOf(id)
	}
	left, e := map[engine.PersonID]string{}, eraserOf(spellings)
	for i, p := range l.People {
		other := engine.PersonID(i + 1)
		switch {
		case p.Name == "" || l.Canonical(other) == id:
		case slices.Contains(pairs, l.Canonical(other)):
			left[other] = ""
		default:
			if rest, keeps := e.erase(p.Name); rest != p.Name {
				left[other] = rest
			} else if keeps {
				alike = append(alike, p.Name)
			}
		}
	}
	return left, alike
}

func (l *League) forget(s Subject) {
	left, _ := l.Forgetting(s)
	for pair, name := range left {
		l.People[pair-1].Name, l.People[pair-1].Named = name, name != ""
	}
	if s.Part != 0 {
		return
	}
	id := l.Canonical(s.Person)
	for i, p := range l.People {
		if l.Canonical(engine.PersonID(i+1)) == id {
			// Forgetting a pair takes its name, and leaves its two players.
			l.People[i] = Person{SameAs: p.SameAs, Pair: p.Pair, Forgotten: p.SameAs == 0 && p.Pair == nil}
		}
	}
}

// Forget erases a person's names, club and account. Journals know only their
// number, so every chart and ranking stays whole.
func (s *Service) Forget(ctx context.Context, r Request, who Subject) error {
	if who.Part == 0 {
		if err := s.signOff(ctx, r, who.Person); err != nil {
			return err
		}
	}
	// Previews go first: once the name is gone, nobody could ask for this again.
	if err := s.deleteRecords(ctx, r.Guild, kindDraft); err != nil {
		return err
	}
	l, err := s.ChangeLeague(ctx, r.Guild, func(l *League) error {
		if _, known := l.SubjectName(who); !known {
			return refuse("merge.forgotten")
		}
		l.forget(who)
		return nil
	})
	if err != nil {
		return err
	}
	return errors.Join(s.scrub(ctx), s.Refresh(ctx, l))
}

// signOff takes a person off the entry lists on which they have no number yet.
func (s *Service) signOff(ctx context.Context, r Request, id engine.PersonID) error {
	live, err := s.Events(ctx, r.Guild, true)
	if err != nil {
		return err
	}
	for i := range live {
		r.Event = live[i].ID
		_, err := s.Act(ctx, r, func(t *Turn) (engine.Action, error) {
			entrant, ok := t.entryOf(t.League, id)
			if !ok || !t.Live() || entrant.Number != 0 || t.League.Canonical(entrant.Person) != t.League.Canonical(id) {
				return nil, nil
			}
			return engine.Remove{Person: entrant.Person}, nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Service) deleteRecords(ctx context.Context, guild storage.GuildID, kind storage.Kind) error {
	records, err := s.store.Records(ctx, storage.RecordFilter{Guild: guild, Kind: kind})
	if err == nil {
		err = forEach(ctx, records, func(r storage.Record) error { return s.store.Delete(ctx, r.Key) })
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ErrStore, err)
	}
	return nil
}

// Erase removes all that is stored of a server.
func (s *Service) Erase(ctx context.Context, guild storage.GuildID) error {
	events, err := s.Events(ctx, guild, false)
	if err != nil {
		return err
	}
	// Series go first, so that none opens an event behind the eraser.
	if err := s.deleteRecords(ctx, guild, kindSeries); err != nil {
		return err
	}
	// The second pass takes what was being written during the first.
	for range 2 {
		if err := s.store.EraseGuild(ctx, guild); err != nil {
			return fmt.Errorf("%w: %w", ErrUnsure, err)
		}
	}
	s.mu.Lock()
	delete(s.leagues, guild)
	for i := range events {
		delete(s.journals, events[i].ID)
	}
	s.mu.Unlock()
	for i := range events {
		s.announce(events[i].ID)
	}
	return s.scrub(ctx)
}

func (s *Service) scrub(ctx context.Context) error {
	s.scrubOwed.Store(false)
	if err := s.store.Scrub(ctx); err != nil {
		s.scrubOwed.Store(true)
		return fmt.Errorf("%w: %w", ErrNotScrubbed, err)
	}
	return nil
}

func (s *Service) scrubIfOwed(ctx context.Context) error {
	if !s.scrubOwed.Load() {
		return nil
	}
	return s.scrub(ctx)
}

// stampOf tells a league's record from that of one erased before it, whose
// revisions counted from 1 too. It is stored as the record's Due, in the ninth
// millennium, as that is the one field that a check of the cache gets back with the revision.
func stampOf(secret string) time.Time {
	sum := sha256.Sum256([]byte(secret))
	const bits = 44 // As milliseconds, 557 years.
	return time.UnixMilli(time.Date(8001, time.January, 1, 0, 0, 0, 0, time.UTC).UnixMilli() + int64(binary.BigEndian.Uint64(sum[:])>>(64-bits))).UTC()
}
