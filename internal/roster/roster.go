// Package roster reads entry and ranking lists as people save or paste them:
// plain or numbered lines, CSV with any separator, and xlsx. What it skips or
// assumes becomes a Note, and what it cannot tell becomes an *Error.
package roster

import (
	"bytes"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

// The limits of a list.
const (
	// MaxSize is the most bytes that a file or a pasted text may have.
	MaxSize = 2 << 20
	// MaxUnpacked is the most bytes that an xlsx file may unpack to.
	MaxUnpacked = 16 << 20
	// MaxEntries is the most entrants that a list may hold.
	MaxEntries = 4096

	// maxRows leaves room for titles and repeated headers.
	maxRows    = MaxEntries + 512
	maxColumns = 128
)

// Entry is one entrant. A Rating or Rank of 0 is none.
type Entry struct {
	// Name is cleaned, with the given name first if the list shows which that is.
	Name   string `json:"name"`
	Club   string `json:"club,omitempty"`
	Rating int    `json:"rating,omitempty"`
	Rank   int    `json:"rank,omitempty"`
	// Line is the line or row, counted from 1; in a list on one line, the position.
	Line int `json:"-"`
}

// List is what was read.
type List struct {
	// Entries is never empty. It is in order of rank, the unranked last, and otherwise as listed.
	Entries []Entry
	// Notes is in order of line, those on the whole list first.
	Notes []Note
}

// Read reads a file. Its content decides the format, since files are often
// misnamed; filename only helps to recognise a format that is not supported.
// An error is an *Error unless r itself fails.
func Read(filename string, r io.Reader) (List, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err != nil {
		return List{}, fmt.Errorf("read entry list: %w", err)
	}
	if len(data) > MaxSize {
		return List{}, &Error{Problem: TooLarge}
	}
	var b builder
	switch {
	case isOtherFormat(filename, data):
		err = &Error{Problem: Unsupported}
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		err = b.readWorkbook(data)
	default:
		err = b.readTextFile(data)
	}
	return b.finish(err)
}

// ReadPasted reads a list that was typed or pasted. On a single line, entrants are
// separated by semicolons, commas or their numbers ("1. … 2. …"). An error is an *Error.
func ReadPasted(text string) (List, error) {
	if len(text) > MaxSize {
		return List{}, &Error{Problem: TooLarge}
	}
	var b builder
	text = unixLines(strings.ToValidUTF8(text, "\ufffd"))
	if line := strings.TrimSpace(text); !strings.Contains(line, "\n") {
		return b.finish(b.readOneLine(line))
	}
	return b.finish(b.readText(text))
}

var (
	otherExtensions = []string{".json", ".xml", ".html", ".htm", ".pgn", ".trf", ".vcf"}
	otherSignatures = []string{
		"\xd0\xcf\x11\xe0", "%PDF", `{\rtf`, "\x89PNG", "\xff\xd8\xff", "GIF8", "\x1f\x8b",
		"<?xml", "<!doctype", "<html", "<table", "<meta",
	}
)

func isOtherFormat(filename string, data []byte) bool {
	start := bytes.TrimLeft(data, "\ufeff \r\n\t")
	return slices.Contains(otherExtensions, strings.ToLower(path.Ext(filename))) ||
		slices.ContainsFunc(otherSignatures, func(signature string) bool {
			head := start[:min(len(start), len(signature))]
			return string(head) == signature || signature[0] == '<' && strings.EqualFold(string(head), signature)
		})
}
