package backup

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"tablecall/storage"
)

// Export writes everything in store to w, one journal at a time. The store may
// be in use: each journal is whole as of the moment it is read.
func Export(ctx context.Context, store storage.Store, w io.Writer, now time.Time) (Counts, error) {
	buffered := bufio.NewWriter(w)
	x := exporter{store: store, out: json.NewEncoder(buffered)}
	x.out.SetEscapeHTML(false)
	if err := x.out.Encode(header{formatName, storage.FormatVersion, now.UTC().Truncate(time.Second)}); err != nil {
		return Counts{}, err
	}
	if err := x.journals(ctx); err != nil {
		return Counts{}, err
	}
	// Records come second, so that they include every person whom an exported entry mentions.
	if err := x.records(ctx); err != nil {
		return Counts{}, err
	}
	if err := x.out.Encode(line{End: &x.counts}); err != nil {
		return Counts{}, err
	}
	return x.counts, buffered.Flush()
}

type exporter struct {
	store  storage.Store
	out    *json.Encoder
	counts Counts
}

func (x *exporter) journals(ctx context.Context) error {
	heads, err := x.store.Heads(ctx, storage.HeadFilter{})
	if err != nil {
		return err
	}
	for _, head := range heads {
		journal, err := x.store.Entries(ctx, head.Event, 0)
		if err != nil {
			return err
		}
		if len(journal) == 0 {
			continue // Its server was erased meanwhile.
		}
		// Import would refuse a journal with entries missing, so it must not pass for a backup.
		if journal[len(journal)-1].Seq != int64(len(journal)) {
			return fmt.Errorf("event %s has entries missing; if server %s is being erased, finish that and export again", head.Event, head.Guild)
		}
		for _, e := range journal {
			if err := x.out.Encode(line{Entry: new(entry(e))}); err != nil {
				return fmt.Errorf("write entry %d of event %s: %w", e.Seq, e.Event, err)
			}
		}
		x.counts.Events++
		x.counts.Entries += len(journal)
	}
	return nil
}

func (x *exporter) records(ctx context.Context) error {
	records, err := x.store.Records(ctx, storage.RecordFilter{})
	if err != nil {
		return err
	}
	for _, r := range records {
		if err := x.out.Encode(line{Record: &record{r.Guild, r.Kind, r.Name, r.Due, r.Body}}); err != nil {
			return fmt.Errorf("write %s: %w", describe(r.Key), err)
		}
	}
	x.counts.Records = len(records)
	return nil
}

func describe(key storage.Key) string {
	return fmt.Sprintf("the %s record %q of server %q", key.Kind, key.Name, key.Guild)
}
