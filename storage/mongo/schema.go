package mongo

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"tablecall/storage"
)

// The indexes. All but byID and byKind are partial, so they hold what is
// current and do not grow with the length of journals.
const (
	byID          = "_id_"
	byKind        = "kind"
	byDue         = "due"
	byHead        = "head"
	byOpen        = "open"
	byUndelivered = "undelivered"
)

const codeUnauthorized = 13

type formatDocument struct {
	ID      string `bson:"_id"`
	Version int    `bson:"version"`
}

// readFormat returns 0 for an empty database, and refuses a format that is too new.
func readFormat(ctx context.Context, meta *driver.Collection) (int, error) {
	var format formatDocument
	err := meta.FindOne(ctx, bson.M{"_id": "format"}).Decode(&format)
	if err != nil && !errors.Is(err, driver.ErrNoDocuments) {
		return 0, err
	}
	if format.Version > storage.FormatVersion {
		return 0, fmt.Errorf("%w (format %d; this version reads up to %d)", storage.ErrNewerFormat, format.Version, storage.FormatVersion)
	}
	return format.Version, nil
}

// prepare checks the format before it changes anything, and makes any missing index.
func (s *Store) prepare(ctx context.Context, meta *driver.Collection) error {
	version, err := readFormat(ctx, meta)
	if err != nil {
		return err
	}
	fresh := version == 0
	ctx, cancel := context.WithTimeout(ctx, bulkTimeout)
	defer cancel()
	if fresh {
		_, err := meta.InsertOne(ctx, formatDocument{ID: "format", Version: storage.FormatVersion})
		if driver.IsDuplicateKeyError(err) {
			_, err = readFormat(ctx, meta) // Another process was first, perhaps a newer one.
		}
		if err != nil {
			return err
		}
	}
	err = s.createIndexes(ctx)
	if refusal, ok := errors.AsType[driver.CommandError](err); ok && refusal.Code == codeUnauthorized && !fresh {
		return nil // A user who may only read can still export.
	}
	return err
}

func (s *Store) createIndexes(ctx context.Context) error {
	hasDue := bson.E{Key: "due", Value: bson.M{"$exists": true}}
	flagged := func(flag string) bson.E { return bson.E{Key: flag, Value: true} }
	_, err := s.entries.Indexes().CreateMany(ctx, []driver.IndexModel{
		index(byHead, []string{"head", "guild", "_id"}, flagged("head")),
		index(byOpen, []string{"open", "guild", "_id"}, flagged("open")),
		index(byDue, []string{"due", "_id"}, flagged("head"), hasDue),
		index(byUndelivered, []string{"undelivered", "_id.event", "_id.seq"}, flagged("undelivered")),
	})
	if err != nil {
		return err
	}
	_, err = s.records.Indexes().CreateMany(ctx, []driver.IndexModel{
		index(byKind, []string{"_id.kind"}),
		index(byDue, []string{"due"}, hasDue),
	})
	return err
}

func index(name string, fields []string, only ...bson.E) driver.IndexModel {
	var keys bson.D
	for _, field := range fields {
		keys = append(keys, bson.E{Key: field, Value: 1})
	}
	opts := options.Index().SetName(name)
	if len(only) > 0 {
		opts.SetPartialFilterExpression(bson.D(only))
	}
	return driver.IndexModel{Keys: keys, Options: opts}
}

// entryID is an entry's _id, which makes (event, seq) unique and keeps a journal in order.
type entryID struct {
	Event storage.EventID `bson:"event"`
	Seq   int64           `bson:"seq"`
}

// entryDocument keeps JSON as strings: it comes back byte for byte, and is legible in a shell.
type entryDocument struct {
	ID          entryID         `bson:"_id"`
	Guild       storage.GuildID `bson:"guild"`
	At          time.Time       `bson:"at"`
	Undelivered bool            `bson:"undelivered,omitempty"`
	Live        bool            `bson:"live"`
	Due         time.Time       `bson:"due,omitempty"`
	Body        string          `bson:"body"`
	// Head, Open and Digest go when the entry is superseded; see heads.go.
	Head   bool   `bson:"head,omitempty"`
	Open   bool   `bson:"open,omitempty"`
	Digest string `bson:"digest,omitempty"`
}

func newEntryDocument(e storage.Entry) entryDocument {
	return entryDocument{
		ID: entryID{e.Event, e.Seq}, Guild: e.Guild, At: e.At, Undelivered: e.Undelivered,
		Live: e.Live, Due: e.Due, Body: string(e.Body), Head: true, Open: true, Digest: string(e.Digest),
	}
}

func (d entryDocument) entry() storage.Entry {
	return storage.Entry{
		Event: d.ID.Event, Guild: d.Guild, Seq: d.ID.Seq, At: d.At, Body: rawJSON(d.Body),
		Undelivered: d.Undelivered, Live: d.Live, Due: d.Due, Digest: rawJSON(d.Digest),
	}
}

func (d entryDocument) head() storage.Head {
	return storage.Head{Event: d.ID.Event, Guild: d.Guild, Seq: d.ID.Seq, Live: d.Live, Due: d.Due, Digest: rawJSON(d.Digest)}
}

type recordID struct {
	Guild storage.GuildID `bson:"guild"`
	Kind  storage.Kind    `bson:"kind"`
	Name  string          `bson:"name"`
}

type recordDocument struct {
	ID       recordID  `bson:"_id"`
	Revision int64     `bson:"revision"`
	Due      time.Time `bson:"due,omitempty"`
	Body     string    `bson:"body"`
}

func (d recordDocument) record() storage.Record {
	return storage.Record{Key: storage.Key(d.ID), Revision: d.Revision, Due: d.Due, Body: rawJSON(d.Body)}
}

func rawJSON(text string) json.RawMessage {
	if text == "" {
		return nil
	}
	return json.RawMessage(text)
}
