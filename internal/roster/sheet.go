package roster

import (
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
)

// cellText gathers the text of a cell or a shared string, which comes in runs.
type cellText struct {
	text             strings.Builder
	inside, phonetic bool
}

func (c *cellText) follow(token xml.Token) {
	switch t := token.(type) {
	case xml.StartElement:
		c.inside = t.Name.Local == "t" || t.Name.Local == "v"
		c.phonetic = c.phonetic || t.Name.Local == "rPh"
	case xml.EndElement:
		c.inside = false
		c.phonetic = c.phonetic && t.Name.Local != "rPh"
	case xml.CharData:
		const enough = 4096
		if c.inside && !c.phonetic && c.text.Len() < enough {
			c.text.Write(t)
		}
	}
}

// Excel writes a control character, such as a carriage return, as _x000D_.
var escapedControl = regexp.MustCompile(`_x00[01][0-9A-Fa-f]_`)

func (c *cellText) take() string {
	text := c.text.String()
	c.text.Reset()
	if strings.Contains(text, "_x00") {
		text = escapedControl.ReplaceAllString(text, " ")
	}
	return cleanCell(text)
}

// sheet gathers the rows of a worksheet from its tokens.
type sheet struct {
	name        string
	strings     []string
	rows        []row
	firstHidden int

	row             row
	hidden          bool
	column          int
	kind            string
	formula, valued bool
	text            cellText
}

func (s *sheet) follow(token xml.Token) error {
	s.text.follow(token)
	switch t := token.(type) {
	case xml.StartElement:
		return s.start(t)
	case xml.CharData:
		s.valued = s.valued || s.text.inside
	case xml.EndElement:
		if t.Name.Local == "c" {
			return s.endCell()
		}
		if t.Name.Local == "row" {
			return s.endRow()
		}
	}
	return nil
}

func (s *sheet) start(tag xml.StartElement) error {
	switch tag.Name.Local {
	case "row":
		const lastRow = 1 << 20
		line, err := strconv.Atoi(attribute(tag, "r"))
		if err != nil {
			line = s.row.line + 1
		}
		if line <= s.row.line || line > lastRow {
			return &Error{Problem: Damaged}
		}
		hidden := attribute(tag, "hidden")
		s.row, s.column, s.hidden = row{line: line}, -1, hidden == "1" || hidden == "true"
	case "c":
		s.column = columnOf(attribute(tag, "r"), s.column+1)
		s.kind, s.formula, s.valued = attribute(tag, "t"), false, false
	case "f":
		s.formula = true
	case "v":
		// Only a formula that gives text can have worked out to nothing.
		s.valued = s.kind == "str"
	}
	return nil
}

// columnOf reads the letters of a reference such as AB7, which a cell may lack.
func columnOf(reference string, next int) int {
	column := 0
	for _, letter := range reference[:min(len(reference), 3)] {
		if letter >= 'A' && letter <= 'Z' {
			column = column*26 + int(letter-'A') + 1
		}
	}
	if column == 0 {
		return next
	}
	return column - 1
}

func (s *sheet) endCell() error {
	text := s.text.take()
	switch {
	case s.column < 0:
		return &Error{Problem: Damaged}
	case s.kind == "s" && text != "":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(s.strings) {
			return &Error{Problem: Damaged}
		}
		text = s.strings[i]
	case s.formula && !s.valued:
		// A formula that was never worked out must not pass for an empty cell.
		text = "#FORMULA!"
	case (s.kind == "" || s.kind == "n") && strings.ContainsAny(text, ".eE"):
		if n, err := strconv.ParseFloat(text, 64); err == nil {
			text = plainNumber(n)
		}
	}
	return s.row.set(s.column, text)
}

// plainNumber keeps two decimals at most: 2.9999999 is 3, and three would read as thousands.
func plainNumber(n float64) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(n, 'f', 2, 64), "0"), ".")
}

func (s *sheet) endRow() error {
	if s.hidden && s.firstHidden == 0 && len(s.row.cells) > 0 {
		s.firstHidden = s.row.line
	}
	var err error
	s.rows, err = appendRow(s.rows, s.row)
	s.row.cells = nil
	return err
}
