// Package storage says what Tablecall keeps and how a store must keep it.
// It holds no rules: the bodies of entries and records are JSON that it never reads.
package storage

import (
	"context"
	"encoding/json"
	"errors"
	"time"
)

// FormatVersion is the stored format that this build writes, and the newest that it opens.
const FormatVersion = 1

var (
	// ErrNotFound means that there is no such record.
	ErrNotFound = errors.New("not found")
	// ErrConflict means that someone else wrote first. Reload, and decide again.
	ErrConflict = errors.New("changed by someone else")
	// ErrNewerFormat means that a later Tablecall wrote the data, which is left untouched.
	ErrNewerFormat = errors.New("stored by a newer version of Tablecall")
)

// Store is a database of journals and records. Each write is atomic and durable
// when it returns, and several processes may share one store. A write that
// fails with anything but ErrConflict may still have happened.
// Times are kept to the millisecond and come back in UTC.
type Store interface {
	// Append adds the next entry to a journal. It fails with ErrConflict if that
	// event has an entry with this Seq. Callers never leave a gap.
	Append(ctx context.Context, e Entry) error
	// Entries returns an event's entries with Seq above after, in order.
	// Only the newest has its Digest: a store drops those that are superseded.
	Entries(ctx context.Context, event EventID, after int64) ([]Entry, error)
	// Heads describes the events that match, each by its newest entry, ordered by event id.
	Heads(ctx context.Context, filter HeadFilter) ([]Head, error)
	// Undelivered returns the events that have an entry still marked Undelivered.
	Undelivered(ctx context.Context) ([]EventID, error)
	// MarkDelivered clears Undelivered on an event's entries up to and including seq.
	// It alone need not be durable: after a crash the lanes show what was sent.
	MarkDelivered(ctx context.Context, event EventID, seq int64) error

	// Get returns a record, or ErrNotFound. If its revision equals known, Body
	// is left nil, so that checking a cached copy is cheap.
	Get(ctx context.Context, key Key, known int64) (Record, error)
	// Put stores r if the stored revision is r.Revision-1, which for revision 1
	// means that there is none. Otherwise it fails with ErrConflict.
	Put(ctx context.Context, r Record) error
	// Records returns the records that match, ordered by guild, kind and name.
	Records(ctx context.Context, filter RecordFilter) ([]Record, error)
	// Delete removes a record, if there is one.
	Delete(ctx context.Context, key Key) error

	// EraseGuild removes every entry and record of one server.
	EraseGuild(ctx context.Context, guild GuildID) error
	// Scrub makes sure, as far as the store can, that what was overwritten or
	// deleted is gone from its files too.
	Scrub(ctx context.Context) error

	// Ping reports whether the store answers.
	Ping(ctx context.Context) error
	Close() error
}

// GuildID is the id of a Discord server, which is one league.
type GuildID string

// EventID names a journal, across all servers.
type EventID string

// Entry is one action in an event's journal.
type Entry struct {
	Event EventID
	Guild GuildID
	// Seq counts from 1.
	Seq int64
	At  time.Time
	// Body holds who acted, the facts and the notices.
	Body json.RawMessage
	// Undelivered is set while the entry has notices to send; see MarkDelivered.
	Undelivered bool

	// Live, Due and Digest describe the event as of this entry; see Head.
	Live   bool
	Due    time.Time
	Digest json.RawMessage
}

// Head is an event as its newest entry describes it, for lists that must not read whole journals.
type Head struct {
	Event EventID
	Guild GuildID
	Seq   int64
	// Live is set until the event has ended or been cancelled.
	Live bool
	// Due is when the event next needs the clock, or zero.
	Due    time.Time
	Digest json.RawMessage
}

// HeadFilter selects events. Zero fields select all.
type HeadFilter struct {
	Guild    GuildID
	LiveOnly bool
	// DueBy selects events with a Due that is set and not after it.
	DueBy time.Time
}

// Kind groups records of one shape.
type Kind string

// Key names a record.
type Key struct {
	Guild GuildID
	Kind  Kind
	Name  string
}

// Record is a document that is replaced as a whole.
type Record struct {
	Key
	// Revision counts from 1.
	Revision int64
	// Due is when the record next needs the clock, or zero.
	Due  time.Time
	Body json.RawMessage
}

// RecordFilter selects records. Zero fields select all.
type RecordFilter struct {
	Guild GuildID
	Kind  Kind
	// DueBy selects records with a Due that is set and not after it.
	DueBy time.Time
}
