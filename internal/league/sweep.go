package league

import (
	"cmp"
	"context"

	"tablecall/storage"
)

// quietSweeps is for how many sweeps an undelivered event must stand still before
// it counts as abandoned. That is longer than an edit waits by default.
const quietSweeps = 2

// sighting is what the sweeps know of an event that has something undelivered.
type sighting struct {
	// seq is its newest entry, and quiet counts the sweeps that have found no newer.
	seq   int64
	quiet int
}

// Sweep takes up the messages and edits that a stopped process, or a failure, has left unsent.
func (s *Service) Sweep(ctx context.Context) error {
	s.sweeping.Lock()
	defer s.sweeping.Unlock()
	events, err := s.store.Undelivered(ctx)
	if err != nil {
		return err
	}
	starting := s.lingering == nil
	found := make(map[storage.EventID]*sighting, len(events))
	var suspects []storage.EventID
	for _, id := range events {
		// What is seen for the first time is in its writer's hands. At start-up nothing is.
		seen, again := s.lingering[id]
		if again || starting {
			suspects = append(suspects, id)
		}
		found[id] = cmp.Or(seen, &sighting{})
	}
	s.lingering = found
	return forEach(ctx, suspects, func(id storage.EventID) error {
		if !starting {
			if abandoned, err := s.abandoned(ctx, id, found[id]); err != nil || !abandoned {
				return err
			}
		}
		j := s.journal(id)
		if err := s.catchUp(ctx, j); err != nil {
			return err
		}
		s.deliver(j, false)
		s.refresh(j)
		s.markDelivered(j)
		return nil
	})
}

// abandoned reports whether nobody seems to be at work on an event. Whoever writes
// an entry also sends all that is left over, so only one that stands still needs help.
// The journal is not folded: other processes' events stay out of this one's memory.
func (s *Service) abandoned(ctx context.Context, id storage.EventID, seen *sighting) (bool, error) {
	s.mu.Lock()
	j := s.journals[id]
	s.mu.Unlock()
	if j != nil {
		j.mu.Lock()
		seq, busy := j.seq(), j.busy()
		j.mu.Unlock()
		if seq > seen.seq {
			if *seen = (sighting{seq: seq}); busy {
				return false, nil
			}
			seen.quiet-- // The look that follows is the first at this entry.
		}
	}
	newer, err := s.store.Entries(ctx, id, seen.seq)
	if err != nil {
		return false, err
	}
	if seen.quiet++; len(newer) > 0 {
		*seen = sighting{seq: newer[len(newer)-1].Seq}
	}
	return seen.quiet >= quietSweeps, nil
}
