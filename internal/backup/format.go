// Package backup copies everything in a store to a JSON Lines file and back.
// docs/storage.md describes the file.
package backup

import (
	"encoding/json"
	"fmt"
	"time"

	"tablecall/storage"
)

const formatName = "tablecall-export"

// Counts says how much was exported or imported.
type Counts struct {
	Events  int `json:"events"`
	Entries int `json:"entries"`
	Records int `json:"records"`
}

func (c Counts) String() string {
	return count(c.Events, "event", "events") + ", " + count(c.Entries, "entry", "entries") + " and " + count(c.Records, "record", "records")
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

// header is the first line. Its version is the stored format's, since bodies are copied unread.
type header struct {
	Format   string    `json:"format"`
	Version  int       `json:"version"`
	Exported time.Time `json:"exported,omitzero"`
}

// line is every later line. Exactly one field is set.
type line struct {
	Entry  *entry  `json:"entry,omitempty"`
	Record *record `json:"record,omitempty"`
	End    *Counts `json:"end,omitempty"`
}

// entry converts to and from storage.Entry, so a field added there fails to compile until it is exported too.
type entry struct {
	Event       storage.EventID `json:"event"`
	Guild       storage.GuildID `json:"guild"`
	Seq         int64           `json:"seq"`
	At          time.Time       `json:"at"`
	Body        json.RawMessage `json:"body,omitempty"`
	Undelivered bool            `json:"undelivered,omitempty"`
	Live        bool            `json:"live"`
	Due         time.Time       `json:"due,omitzero"`
	Digest      json.RawMessage `json:"digest,omitempty"`
}

// record has no revision: that only orders the writes to one store.
type record struct {
	Guild storage.GuildID `json:"guild"`
	Kind  storage.Kind    `json:"kind"`
	Name  string          `json:"name"`
	Due   time.Time       `json:"due,omitzero"`
	Body  json.RawMessage `json:"body,omitempty"`
}

func (r *record) stored() storage.Record {
	return storage.Record{Key: storage.Key{Guild: r.Guild, Kind: r.Kind, Name: r.Name}, Revision: 1, Due: r.Due, Body: r.Body}
}
