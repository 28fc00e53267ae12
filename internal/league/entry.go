package league

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"tablecall/engine"
	"tablecall/storage"
)

// entry is the body of one journal entry. Its JSON is the stored format.
type entry struct {
	// By is who acted, or 0 for the clock.
	By          engine.PersonID `json:"by,omitempty"`
	Interaction string          `json:"interaction,omitempty"`
	// Series is set in the first entry of an event that a series made, and where one joins a series.
	Series string        `json:"series,omitempty"`
	Facts  []engine.Fact `json:"facts,omitempty"`
	// Touched are the people whose name or account the action changed.
	Touched []engine.PersonID `json:"touched,omitempty"`
	Parcels []parcel          `json:"parcels,omitempty"`
}

func decodeEntry(stored *storage.Entry) (entry, error) {
	var body entry
	if err := json.Unmarshal(stored.Body, &body); err != nil {
		return body, fmt.Errorf("entry %d of event %s: %w", stored.Seq, stored.Event, err)
	}
	return body, nil
}

// Step is one action in an event's history.
type Step struct {
	At time.Time
	// By is who acted, or 0 for the clock.
	By      engine.PersonID
	Facts   []engine.Fact
	Touched []engine.PersonID
}

// History returns all that has happened in an event, oldest first.
func (s *Service) History(ctx context.Context, e *Event) ([]Step, error) {
	entries, err := s.store.Entries(ctx, e.ID, 0)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrStore, err)
	}
	steps := make([]Step, 0, len(entries))
	for i := range entries[:min(len(entries), int(e.Seq))] {
		body, err := decodeEntry(&entries[i])
		if err != nil {
			return nil, err
		}
		steps = append(steps, Step{At: entries[i].At, By: body.By, Facts: body.Facts, Touched: body.Touched})
	}
	return steps, nil
}
