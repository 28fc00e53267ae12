package roster

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
)

// workbook is an xlsx file, read as a stream of tags. A spreadsheet library would
// build styles and strings in memory, at many times the size of a hostile file.
type workbook struct {
	parts   map[string]*zip.File
	strings []string
}

type sheetRef struct{ name, part string }

func (b *builder) readWorkbook(data []byte) error {
	w, err := openWorkbook(data)
	if err != nil {
		return err
	}
	sheets, err := w.visibleSheets()
	if err != nil {
		return err
	}
	if err := w.readStrings(); err != nil {
		return err
	}
	s, err := w.chooseSheet(sheets)
	if err != nil {
		return err
	}
	if len(sheets) > 1 {
		b.note(ChoseSheet, 0, s.name)
	}
	if s.firstHidden > 0 {
		b.note(HiddenRow, s.firstHidden, "")
	}
	if h := findHeader(s.rows); h.isTable() {
		return b.readTable(s.rows, h, false)
	}
	if slices.ContainsFunc(s.rows, func(r row) bool { return len(r.filled()) > 1 }) {
		return b.readLoose(s.rows, false)
	}
	// One column may hold anything that a text file does, even a whole CSV.
	return b.readText(joinLines(s.rows))
}

// openWorkbook trusts the stated sizes, since archive/zip fails a part that exceeds its own.
func openWorkbook(data []byte) (*workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, &Error{Problem: Damaged}
	}
	w := &workbook{parts: map[string]*zip.File{}}
	var size uint64
	for _, file := range archive.File {
		if size += min(file.UncompressedSize64, MaxUnpacked+1); size > MaxUnpacked {
			return nil, &Error{Problem: TooLargeInside}
		}
		w.parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, &Error{Problem: Unsupported}
	}
	return w, nil
}

// walk passes each token of a part to visit. A part is read once, so that a
// thousand sheets cannot all point at the same large one.
func (w *workbook) walk(part string, visit func(xml.Token) error) (err error) {
	file := w.parts[part]
	if file == nil {
		return &Error{Problem: Damaged}
	}
	delete(w.parts, part)
	content, err := file.Open()
	if err != nil {
		return &Error{Problem: Damaged}
	}
	defer func() {
		if content.Close() != nil && err == nil {
			err = &Error{Problem: Damaged}
		}
	}()
	// Each token gets room for the longest cell that Excel allows.
	const maxToken = 256 << 10
	limited := &io.LimitedReader{R: content}
	decoder := xml.NewDecoder(limited)
	for {
		limited.N = maxToken
		token, err := decoder.RawToken()
		switch {
		case limited.N == 0, err != nil && !errors.Is(err, io.EOF):
			return &Error{Problem: Damaged}
		case err != nil:
			return nil
		}
		if err := visit(token); err != nil {
			return err
		}
	}
}

func attribute(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// eachTag passes the first few hundred tags of one name to visit.
func (w *workbook) eachTag(part, name string, visit func(xml.StartElement)) error {
	left := 500
	return w.walk(part, func(token xml.Token) error {
		if tag, ok := token.(xml.StartElement); ok && tag.Name.Local == name && left > 0 {
			left--
			visit(tag)
		}
		return nil
	})
}

func (w *workbook) visibleSheets() ([]sheetRef, error) {
	parts := map[string]string{}
	err := w.eachTag("xl/_rels/workbook.xml.rels", "Relationship", func(tag xml.StartElement) {
		target, absolute := strings.CutPrefix(strings.ToLower(attribute(tag, "Target")), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		parts[attribute(tag, "Id")] = target
	})
	if err != nil {
		return nil, err
	}
	var sheets []sheetRef
	err = w.eachTag("xl/workbook.xml", "sheet", func(tag xml.StartElement) {
		if state := attribute(tag, "state"); state == "" || state == "visible" {
			sheets = append(sheets, sheetRef{attribute(tag, "name"), parts[attribute(tag, "id")]})
		}
	})
	return sheets, err
}

func (w *workbook) readStrings() error {
	const part = "xl/sharedstrings.xml"
	if w.parts[part] == nil {
		return nil
	}
	var text cellText
	return w.walk(part, func(token xml.Token) error {
		text.follow(token)
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "si" {
			const maxStrings = MaxEntries * 32
			if len(w.strings) == maxStrings {
				return &Error{Problem: TooMany}
			}
			w.strings = append(w.strings, text.take())
		}
		return nil
	})
}

// chooseSheet returns the first sheet with a name column, or else the fullest.
func (w *workbook) chooseSheet(refs []sheetRef) (*sheet, error) {
	fullest := &sheet{}
	for _, ref := range refs {
		s := &sheet{name: ref.name, strings: w.strings}
		if err := w.walk(ref.part, s.follow); err != nil {
			return nil, err
		}
		if findHeader(s.rows).hasName() {
			return s, nil
		}
		if len(s.rows) > len(fullest.rows) {
			fullest = s
		}
	}
	return fullest, nil
}
