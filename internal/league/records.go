package league

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"tablecall/storage"
)

// putJSON stores r with body as its JSON. A lost race is storage.ErrConflict.
func putJSON[T any](ctx context.Context, store storage.Store, r storage.Record, body T) error {
	var err error
	if r.Body, err = json.Marshal(body); err != nil {
		return err
	}
	if err = store.Put(ctx, r); err != nil && !errors.Is(err, storage.ErrConflict) {
		return fmt.Errorf("%w: %w", ErrStore, err)
	}
	return err
}

// getJSON reads a record's body, and returns its revision: 0 if there is none.
func getJSON[T any](ctx context.Context, store storage.Store, key storage.Key, body *T) (int64, error) {
	record, err := store.Get(ctx, key, 0)
	if errors.Is(err, storage.ErrNotFound) {
		return 0, nil
	}
	if err != nil {
		return 0, fmt.Errorf("%w: %w", ErrStore, err)
	}
	if err := json.Unmarshal(record.Body, body); err != nil {
		return 0, fmt.Errorf("%s record %s: %w", key.Kind, key.Name, err)
	}
	return record.Revision, nil
}

// backOff waits after a lost race, a little longer each time, so that the racers fall out of step.
func backOff(ctx context.Context, attempt int) error {
	if attempt > 0 && !pause(ctx, rand.N(time.Duration(min(attempt, 20))*5*time.Millisecond)) {
		return fmt.Errorf("%w: %w", ErrStore, ctx.Err())
	}
	return nil
}
