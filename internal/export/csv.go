package export

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// byteOrderMark makes Excel read a file as UTF-8.
const byteOrderMark = "\ufeff"

func csvFile(name string, rows [][]string) (File, error) {
	out := bytes.NewBufferString(byteOrderMark)
	w := csv.NewWriter(out)
	w.Comma, w.UseCRLF = ';', true
	if err := w.WriteAll(rows); err != nil {
		return File{}, fmt.Errorf("write %s.csv: %w", name, err)
	}
	return File{Name: name + ".csv", ContentType: "text/csv; charset=utf-8", Data: out.Bytes()}, nil
}

var (
	// A spreadsheet set to English splits at commas, so a formula can start after one too.
	formula = regexp.MustCompile(`(^|,)([ "]*[=+\-@＝＋－＠])`)
	// figures would be read as a date, a time or another number, unless they are a plainNumber.
	figures     = regexp.MustCompile(`^[(.,]?\d[\d .,:/\-%)]*([eE][+\-]?\d+)?$`)
	plainNumber = regexp.MustCompile(`^(0|[1-9]\d{0,8})$`)
)

// text marks users' text with an apostrophe where a spreadsheet would take it for something else.
func text(s string) string {
	s = oneLine(s)
	if figures.MatchString(s) && !plainNumber.MatchString(s) {
		s = "'" + s
	}
	return formula.ReplaceAllString(s, "$1'$2")
}

// optional leaves a cell empty for 0.
func optional[T ~int](n T) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(int(n))
}

// moment uses the one spelling of a time that Excel reads alike in every language.
func moment(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format("2006-01-02 15:04")
}

func headings(lang locale.Language, columns ...string) []string {
	row := make([]string, len(columns))
	for i, column := range columns {
		row[i] = lang.T("export.column." + column)
	}
	return row
}

// resultRows gives each side's points a column, since 12-3 in one cell would turn into a date.
func resultRows(e *view.Event, lang locale.Language) [][]string {
	a, b := "player_a", "player_b"
	if e.Colours {
		a, b = "white", "black"
	}
	rows := [][]string{headings(lang,
		"game", "round", "round_name", "number_a", a, "number_b", b,
		"points_a", "points_b", "winner", "note", "hall", "table", "called", "ended",
	)}
	for _, g := range e.InPlayingOrder() {
		var pointsA, pointsB string
		if g.Score != nil {
			pointsA, pointsB = strconv.Itoa(g.Score.A), strconv.Itoa(g.Score.B)
		}
		rows = append(rows, []string{
			optional(g.ID), optional(g.Round), e.RoundOf(g, lang),
			optional(g.A), text(e.Player(g.A).Name), optional(g.B), text(e.Player(g.B).Name),
			pointsA, pointsB, text(e.Player(g.Winner).Name), strings.Join(gameNotes(g, lang), ", "),
			text(e.HallName(g.Hall)), text(g.Table), moment(g.CalledAt), moment(g.EndedAt),
		})
	}
	return rows
}

func placingRows(e *view.Event, lang locale.Language) [][]string {
	rows := [][]string{headings(lang,
		"place", "name", "club", "number", "seed", "rating", "wins", "draws", "losses", "points", "reached", "note",
	)}
	for _, p := range e.Placings() {
		rows = append(rows, []string{
			optional(p.Place), text(p.Name), text(p.Club), optional(p.Number), optional(p.Seed), optional(p.Rating),
			strconv.Itoa(p.Wins), strconv.Itoa(p.Draws), strconv.Itoa(p.Losses), strconv.Itoa(p.Points),
			optional(p.Round), strings.Join(entrantNotes(e, &p, lang), ", "),
		})
	}
	return rows
}

func rankingRows(r view.Ranking, lang locale.Language) [][]string {
	rows := [][]string{headings(lang, "place", "name", "club", "points", "events", "wins", "losses")}
	for _, row := range r.Rows {
		rows = append(rows, []string{
			optional(row.Place), text(row.Name), text(row.Club),
			strconv.Itoa(row.Points), strconv.Itoa(row.Events), strconv.Itoa(row.Wins), strconv.Itoa(row.Losses),
		})
	}
	return rows
}
