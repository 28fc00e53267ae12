package league

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"tablecall/engine"
	"tablecall/storage"
)

// journal is this process's copy of an event. It is never trusted alone: a read
// asks the store for newer entries, and a write fails if there are any.
type journal struct {
	id storage.EventID
	// turn lets one action at a time decide, so that a process does not race itself.
	turn chan struct{}
	// failedAt is when the store last failed an action. It belongs to whoever has the turn.
	failedAt time.Time

	mu sync.Mutex
	// head is the event after the last entry folded in; nil before the first.
	head *Event
	// guild and due are those of that entry.
	guild        storage.GuildID
	due          time.Time
	interactions map[string]bool
	usedAt       time.Time
	// secret is that of the league that the event belongs to.
	secret string
	// checkedAt is when head was last known to be the store's newest.
	checkedAt time.Time
	// folded is the last entry that was read from the store, not written here.
	folded int64
	// sharedAt is when this copy was last found to be behind the store's.
	sharedAt time.Time
	// estimatedAt is when ready times were last worked out for pings.
	estimatedAt time.Time

	outbox
}

func (s *Service) journal(id storage.EventID) *journal {
	s.mu.Lock()
	j := s.journals[id]
	if j == nil {
		j = &journal{id: id, turn: make(chan struct{}, 1), interactions: map[string]bool{}}
		s.journals[id] = j
	}
	s.mu.Unlock()
	j.mu.Lock()
	defer j.mu.Unlock()
	j.usedAt = time.Now()
	return j
}

func (s *Service) dropJournal(j *journal) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.journals[j.id] == j {
		delete(s.journals, j.id)
	}
}

// catchUp folds in the entries that other processes have written.
func (s *Service) catchUp(ctx context.Context, j *journal) error {
	j.mu.Lock()
	after := j.seq()
	j.mu.Unlock()
	entries, err := s.store.Entries(ctx, j.id, after)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrStore, err)
	}
	if len(entries) > 0 {
		if err := j.fold(entries); err != nil {
			s.dropJournal(j)
			return err
		}
		s.announce(j.id)
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.checkedAt = time.Now()
	return nil
}

// moment is how long a check against the store serves for wording messages. If it
// were shorter than a busy process takes to send one, load would breed more reads.
const moment = 1500 * time.Millisecond

// recent returns the event if it was checked against the store a moment ago, and
// this process has not seen its league change since; and else nil.
func (s *Service) recent(j *journal) *Event {
	j.mu.Lock()
	head, checkedAt := j.head, j.checkedAt
	j.mu.Unlock()
	if head == nil || head.League == nil || time.Since(checkedAt) > moment {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if cached := s.leagues[head.League.Guild]; cached == nil || cached.league != head.League {
		return nil
	}
	return head
}

func (j *journal) seq() int64 {
	if j.head == nil {
		return 0
	}
	return j.head.Seq
}

func (j *journal) fold(entries []storage.Entry) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	if entries[len(entries)-1].Seq <= j.seq() {
		return nil
	}
	next := &Event{ID: j.id, State: &engine.State{}}
	if j.head != nil {
		next = j.head.with(j.head.Clone(), nil) // The entries may name people whom that league lacks.
		j.sharedAt = time.Now()
	}
	entries = slices.DeleteFunc(entries, func(stored storage.Entry) bool { return stored.Seq <= next.Seq })
	bodies := make([]entry, len(entries))
	for i := range entries {
		stored := &entries[i]
		if wanted := next.Seq + 1 + int64(i); stored.Seq != wanted {
			return fmt.Errorf("event %s lacks entry %d", j.id, wanted)
		}
		var err error
		if bodies[i], err = decodeEntry(stored); err != nil {
			return err
		}
		if err := next.Apply(stored.At, bodies[i].Facts); err != nil {
			return fmt.Errorf("entry %d of event %s: %w", stored.Seq, j.id, err)
		}
	}
	// Nothing reaches the outbox unless every entry could be read.
	for i := range entries {
		j.note(next, &entries[i], &bodies[i])
	}
	j.head, j.folded = next, next.Seq
	return nil
}

// note takes from an entry all but its facts. j.mu is held.
func (j *journal) note(next *Event, stored *storage.Entry, body *entry) {
	next.Seq, j.guild, j.due = stored.Seq, stored.Guild, stored.Due
	if stored.Seq == 1 {
		next.Creator = body.By
	}
	if body.Series != "" {
		next.Series = body.Series
	}
	if body.Interaction != "" {
		j.interactions[body.Interaction] = true
	}
	if stored.Undelivered {
		j.take(stored.Seq, body)
		j.outdate(outdatedBy(next, body))
	}
}

// current returns the event as this process knows it, with its league as the
// store has it. An empty guild allows any.
func (s *Service) current(ctx context.Context, j *journal, guild storage.GuildID) (*Event, error) {
	j.mu.Lock()
	head, owner, secret := j.head, j.guild, j.secret
	j.mu.Unlock()
	if head == nil {
		s.dropJournal(j)
	}
	if head == nil || guild != "" && guild != owner {
		return nil, ErrNoSuchEvent
	}
	l, err := s.League(ctx, owner)
	if err != nil {
		return nil, err
	}
	if l.Revision == 0 || secret != "" && secret != l.Secret { // The server's data was erased.
		s.dropJournal(j)
		return nil, ErrNoSuchEvent
	}
	if head.League == l {
		return head, nil
	}
	e := head.with(head.State, l)
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.secret = l.Secret; j.head == head {
		j.head = e
	}
	return e, nil
}

func (s *Service) load(ctx context.Context, j *journal, guild storage.GuildID) (*Event, error) {
	if err := s.catchUp(ctx, j); err != nil {
		return nil, err
	}
	return s.current(ctx, j, guild)
}

// Event returns one of a server's events as it is now.
func (s *Service) Event(ctx context.Context, guild storage.GuildID, id storage.EventID) (*Event, error) {
	if guild == "" {
		return nil, ErrNoSuchEvent
	}
	return s.load(ctx, s.journal(id), guild)
}

// EventAt returns the event of any server whose web board has this address.
func (s *Service) EventAt(ctx context.Context, address string) (*Event, error) {
	if !isEventID(address) {
		return nil, ErrNoSuchEvent
	}
	return s.load(ctx, s.journal(storage.EventID(address)), "")
}
