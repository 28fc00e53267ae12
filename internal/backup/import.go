package backup

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"tablecall/storage"
)

// writers is how many journals and records are written at once. MongoDB flushes them together.
const writers = 16

// ErrDiffers means that the store and the file disagree about an entry or a record.
var ErrDiffers = errors.New("differs from what the store already has")

// Import adds to store whatever the file has and the store lacks, and counts it.
// It reads the file twice: nothing is written unless all of it is sound and
// agrees with the store. After an interruption it can simply be run again.
func Import(ctx context.Context, store storage.Store, file io.ReadSeeker) (added Counts, err error) {
	if err := check(ctx, store, file); err != nil {
		return Counts{}, fmt.Errorf("%w; nothing was imported", err)
	}
	if added, err = write(ctx, store, file); err != nil {
		return added, fmt.Errorf("%w; the import is incomplete, so run it again before starting the bot", err)
	}
	return added, nil
}

func check(ctx context.Context, store storage.Store, file io.ReadSeeker) error {
	return read(file, visitor{
		journal: func(journal []storage.Entry) error {
			_, err := missingEntries(ctx, store, journal)
			return err
		},
		record: func(r storage.Record) error {
			_, err := recordMissing(ctx, store, r)
			return err
		},
	})
}

func write(ctx context.Context, store storage.Store, file io.ReadSeeker) (Counts, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(writers)
	im := &importer{store: store}
	err := read(file, visitor{
		journal: func(journal []storage.Entry) error {
			group.Go(func() error { return im.journal(ctx, journal) })
			return ctx.Err()
		},
		record: func(r storage.Record) error {
			group.Go(func() error { return im.record(ctx, r) })
			return ctx.Err()
		},
	})
	if cause := group.Wait(); cause != nil {
		err = cause
	}
	return im.added, err
}

type importer struct {
	store storage.Store
	mu    sync.Mutex
	added Counts
}

func (im *importer) journal(ctx context.Context, journal []storage.Entry) error {
	missing, err := missingEntries(ctx, im.store, journal)
	if err != nil || len(missing) == 0 {
		return err
	}
	for _, e := range missing {
		if err := im.store.Append(ctx, e); err != nil {
			return fmt.Errorf("entry %d of event %s: %w", e.Seq, e.Event, err)
		}
	}
	im.mu.Lock()
	defer im.mu.Unlock()
	im.added.Events++
	im.added.Entries += len(missing)
	return nil
}

func (im *importer) record(ctx context.Context, r storage.Record) error {
	missing, err := recordMissing(ctx, im.store, r)
	if err != nil || !missing {
		return err
	}
	if err := im.store.Put(ctx, r); err != nil {
		return fmt.Errorf("%s: %w", describe(r.Key), err)
	}
	im.mu.Lock()
	defer im.mu.Unlock()
	im.added.Records++
	return nil
}

// missingEntries returns the end of journal that the store lacks.
// Digests and delivery marks are not compared, since stores drop them over time.
func missingEntries(ctx context.Context, store storage.Store, journal []storage.Entry) ([]storage.Entry, error) {
	stored, err := store.Entries(ctx, journal[0].Event, 0)
	if err != nil {
		return nil, err
	}
	shared := min(len(stored), len(journal))
	for i, e := range journal[:shared] {
		s := stored[i]
		if s.Seq != e.Seq || s.Guild != e.Guild || s.Live != e.Live || !sameTime(s.At, e.At) || !sameTime(s.Due, e.Due) || !sameJSON(s.Body, e.Body) {
			return nil, fmt.Errorf("entry %d of event %s %w", e.Seq, e.Event, ErrDiffers)
		}
	}
	return journal[shared:], nil
}

func recordMissing(ctx context.Context, store storage.Store, r storage.Record) (bool, error) {
	stored, err := store.Get(ctx, r.Key, 0)
	switch {
	case errors.Is(err, storage.ErrNotFound):
		return true, nil
	case err != nil:
		return false, err
	case !sameTime(stored.Due, r.Due) || !sameJSON(stored.Body, r.Body):
		return false, fmt.Errorf("%s %w", describe(r.Key), ErrDiffers)
	}
	return false, nil
}

func sameTime(a, b time.Time) bool { return a.UnixMilli() == b.UnixMilli() }

// sameJSON ignores white space, which an export leaves out.
func sameJSON(a, b json.RawMessage) bool {
	if bytes.Equal(a, b) {
		return true
	}
	var compactA, compactB bytes.Buffer
	return json.Compact(&compactA, a) == nil && json.Compact(&compactB, b) == nil && bytes.Equal(compactA.Bytes(), compactB.Bytes())
}
