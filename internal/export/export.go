// Package export writes an event or a season's ranking as files to keep: CSV
// for a spreadsheet, JSON for programs and plain text for a forum.
package export

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// Kind is a type of file.
type Kind string

// The kinds.
const (
	CSV  Kind = "csv"
	JSON Kind = "json"
	Text Kind = "text"
)

// Kinds returns every kind.
func Kinds() []Kind { return []Kind{CSV, JSON, Text} }

// File is an export. Its name is plain ASCII, and safe as an attachment and in a header.
type File struct {
	Name, ContentType string
	Data              []byte
}

// Files exports an event at any stage. CSV gives two files, the results and
// then the placings, and the other kinds one.
func Files(e *view.Event, kind Kind, lang locale.Language) ([]File, error) {
	name := fileName(e.Name, "event")
	switch kind {
	case CSV:
		results, err := csvFile(name+"-results", resultRows(e, lang))
		if err != nil {
			return nil, err
		}
		placings, err := csvFile(name+"-placings", placingRows(e, lang))
		if err != nil {
			return nil, err
		}
		return []File{results, placings}, nil
	case JSON:
		file, err := jsonFile(name, e)
		if err != nil {
			return nil, err
		}
		return []File{file}, nil
	case Text:
		return []File{textFile(name, eventLines(e, lang))}, nil
	}
	return nil, unknown(kind)
}

// Ranking exports a season's table.
func Ranking(r view.Ranking, kind Kind, lang locale.Language) (File, error) {
	name := fileName("ranking "+r.Season, "ranking")
	switch kind {
	case CSV:
		return csvFile(name, rankingRows(r, lang))
	case JSON:
		if r.Rows == nil {
			r.Rows = []view.RankingRow{}
		}
		return jsonFile(name, &r)
	case Text:
		return textFile(name, rankingLines(r, lang)), nil
	}
	return File{}, unknown(kind)
}

func unknown(kind Kind) error {
	return fmt.Errorf("unknown kind of export %q: want csv, json or text", kind)
}

func jsonFile[T view.Event | view.Ranking](name string, document *T) (File, error) {
	data, err := json.MarshalIndent(document, "", "  ")
	if err != nil {
		return File{}, fmt.Errorf("write %s.json: %w", name, err)
	}
	return File{Name: name + ".json", ContentType: "application/json", Data: append(data, '\n')}, nil
}

const maxFileName = 60

// fileName keeps a title's Latin letters and digits, without their accents.
func fileName(title, fallback string) string {
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(title))
	bare = strings.NewReplacer("ß", "ss", "ø", "o", "æ", "ae", "ł", "l").Replace(strings.ToLower(bare))
	words := strings.FieldsFunc(bare, func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	name := strings.Join(words, "-")
	if name == "" {
		return fallback
	}
	return strings.TrimRight(name[:min(len(name), maxFileName)], "-")
}

// oneLine keeps users' text from starting a line or a cell of its own.
func oneLine(s string) string {
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}
