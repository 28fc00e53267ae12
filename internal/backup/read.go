package backup

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"tablecall/storage"
)

var errCutShort = errors.New("the file is cut short: it has no end marker")

// visitor receives what a file holds.
type visitor struct {
	journal func([]storage.Entry) error
	record  func(storage.Record) error
}

// reader checks a file while it passes it on, holding one journal at a time.
type reader struct {
	in     *bufio.Reader
	number int
	visit  visitor

	journal []storage.Entry
	events  map[storage.EventID]bool
	keys    map[storage.Key]bool
	counts  Counts
}

// read visits a whole file from its start.
func read(file io.ReadSeeker, visit visitor) error {
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	r := &reader{in: bufio.NewReader(file), visit: visit, events: map[storage.EventID]bool{}, keys: map[storage.Key]bool{}}
	if err := r.header(); err != nil {
		return err
	}
	for {
		l, err := r.line()
		if err != nil {
			return err
		}
		switch {
		case l.Entry != nil && l.Record == nil && l.End == nil:
			err = r.entry(storage.Entry(*l.Entry))
		case l.Record != nil && l.Entry == nil && l.End == nil:
			err = r.record(l.Record.stored())
		case l.End != nil && l.Entry == nil && l.Record == nil:
			return r.end(*l.End)
		default:
			err = r.invalid(`expected one of "entry", "record" and "end"`)
		}
		if err != nil {
			return err
		}
	}
}

func (r *reader) invalid(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", r.number, fmt.Errorf(format, args...))
}

// next returns the next line that is not blank, with io.EOF if nothing follows it.
func (r *reader) next() ([]byte, error) {
	for {
		text, err := r.in.ReadBytes('\n')
		r.number++
		if text = bytes.TrimSpace(text); len(text) > 0 || err != nil {
			return text, err
		}
	}
}

// peekHeader looks no further than in's buffer, since this may be any file at all.
func peekHeader(in *bufio.Reader) (header, error) {
	start, err := in.Peek(in.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return header{}, err
	}
	text, _, _ := bytes.Cut(start, []byte("\n"))
	var h header
	if json.Unmarshal(bytes.TrimPrefix(text, []byte("\uFEFF")), &h) != nil || h.Format != formatName || h.Version < 1 {
		return header{}, errors.New("this is not a Tablecall export" + hint(start))
	}
	return h, nil
}

func (r *reader) header() error {
	h, err := peekHeader(r.in)
	if err != nil {
		return err
	}
	if h.Version > storage.FormatVersion {
		return fmt.Errorf("%w (format %d; this version reads up to %d)", storage.ErrNewerFormat, h.Version, storage.FormatVersion)
	}
	if _, err := r.next(); !errors.Is(err, io.EOF) {
		return err
	}
	return errCutShort
}

// hint recognises the files that are most often taken for an export.
func hint(start []byte) string {
	switch {
	case len(start) == 0:
		return ": it is empty"
	case bytes.HasPrefix(start, []byte("\x1f\x8b")):
		return ": it is compressed; unpack it with gunzip"
	case bytes.HasPrefix(start, []byte("SQLite format")):
		return ": it is a SQLite store; run tablecall export on it first"
	case bytes.HasPrefix(start, []byte("\xff\xfe")):
		return ": it is UTF-16; export again, naming the file instead of redirecting the output"
	}
	return ""
}

func (r *reader) line() (line, error) {
	text, err := r.next()
	if errors.Is(err, io.EOF) {
		if !json.Valid(text) {
			return line{}, errCutShort
		}
	} else if err != nil {
		return line{}, err
	}
	if !utf8.Valid(text) {
		return line{}, r.invalid("the text is not UTF-8")
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields() // They would be lost without a word.
	var l line
	if err := decoder.Decode(&l); err != nil {
		return line{}, r.invalid("%w", err)
	}
	if decoder.InputOffset() != int64(len(text)) {
		return line{}, r.invalid("more than one value on the line")
	}
	return l, nil
}

func (r *reader) entry(e storage.Entry) error {
	if e.Event == "" {
		return r.invalid("the entry names no event")
	}
	if len(r.journal) == 0 || r.journal[0].Event != e.Event {
		if err := r.finishJournal(); err != nil {
			return err
		}
		if r.events[e.Event] {
			return r.invalid("event %s appears twice", e.Event)
		}
		r.events[e.Event] = true
		r.counts.Events++
	}
	r.journal = append(r.journal, e)
	r.counts.Entries++
	if e.Seq != int64(len(r.journal)) {
		return r.invalid("expected entry %d of event %s, found entry %d", len(r.journal), e.Event, e.Seq)
	}
	if e.Guild != r.journal[0].Guild {
		return r.invalid("event %s is in two servers", e.Event)
	}
	return nil
}

func (r *reader) finishJournal() error {
	journal := r.journal
	if len(journal) == 0 {
		return nil
	}
	r.journal = nil
	return r.visit.journal(journal)
}

func (r *reader) record(record storage.Record) error {
	if r.keys[record.Key] {
		return r.invalid("%s appears twice", describe(record.Key))
	}
	r.keys[record.Key] = true
	r.counts.Records++
	return r.visit.record(record)
}

func (r *reader) end(promised Counts) error {
	if promised != r.counts {
		return r.invalid("the end marker counts %v, but the file has %v", promised, r.counts)
	}
	text, err := r.next()
	if len(text) > 0 {
		return r.invalid("there is more after the end marker")
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	return r.finishJournal()
}

// IsExport reports whether file begins as an export of any version does.
func IsExport(file io.Reader) bool {
	_, err := peekHeader(bufio.NewReader(file))
	return err == nil
}
