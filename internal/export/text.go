package export

import (
	"fmt"
	"strings"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// textFile aligns nothing, as a forum's letters differ in width.
func textFile(name string, lines []string) File {
	data := strings.Join(lines, "\n") + "\n"
	return File{Name: name + ".txt", ContentType: "text/plain; charset=utf-8", Data: []byte(data)}
}

func eventLines(e *view.Event, lang locale.Language) []string {
	lines := []string{oneLine(e.Name), strings.Join(e.Summary(lang), " · ")}
	lines = append(lines, placingLines(e, lang)...)
	if e.Colours && len(e.Games) > 0 {
		lines = append(lines, "", lang.T("export.text.colours"))
	}
	heading := ""
	for _, g := range e.InPlayingOrder() {
		if name := e.RoundOf(g, lang); name != heading {
			lines, heading = append(lines, "", name), name
		}
		lines = append(lines, gameLine(e, g, lang))
	}
	return lines
}

func placingLines(e *view.Event, lang locale.Language) []string {
	if len(e.Entrants) == 0 {
		return nil
	}
	heading := "export.text.standings"
	switch {
	case !e.Listed():
		heading = "export.text.entrants"
	case e.Status == view.Finished:
		heading = "export.text.placings"
	}
	lines := []string{"", lang.T(heading)}
	for _, p := range e.Placings() {
		line := withClub(p.Name, p.Club)
		if e.Listed() {
			line = fmt.Sprintf("%d. %s", p.Place, line)
		}
		if e.Listed() && e.Tableau == nil {
			line += ": " + record(p.Wins, p.Losses, lang)
		}
		if e.Tableau == nil && p.Points > 0 {
			line += ", " + lang.T("export.text.points", locale.Args{"Count": p.Points})
		}
		lines = append(lines, line+bracketed(entrantNotes(e, &p, lang)))
	}
	return lines
}

func gameLine(e *view.Event, g *view.Game, lang locale.Language) string {
	b := lang.T("export.text.nobody")
	if g.B != rules.Nobody {
		b = oneLine(e.Player(g.B).Name)
	}
	line, notes := oneLine(e.Player(g.A).Name)+" – "+b, gameNotes(g, lang)
	if g.Outcome == rules.Undecided {
		return line + bracketed(notes)
	}
	result := chessResult(g)
	if s := g.Score; s != nil {
		score := fmt.Sprintf("%d–%d", s.A, s.B)
		// The winner can have fewer points, and then the score alone would mislead.
		if g.Outcome == rules.AWon && s.A <= s.B || g.Outcome == rules.BWon && s.B <= s.A {
			notes = append(notes, lang.T("export.text.winner", locale.Args{"Name": oneLine(e.Player(g.Winner).Name)}))
		}
		result = score
	}
	return line + "  " + result + bracketed(notes)
}

// chessResult writes a result as on a score sheet, where + and − mark a game that was not played.
func chessResult(g *view.Game) string {
	unplayed := g.Walkover || g.ByLot
	switch {
	case g.Outcome == rules.Drawn:
		return "½–½"
	case g.Outcome == rules.BothLost:
		return "−/−"
	case g.Outcome == rules.AWon && unplayed:
		return "+/−"
	case unplayed:
		return "−/+"
	case g.Outcome == rules.AWon:
		return "1–0"
	}
	return "0–1"
}

func rankingLines(r view.Ranking, lang locale.Language) []string {
	events := func(n int) string { return lang.T("export.text.events", locale.Args{"Count": n}) }
	title := strings.TrimSpace(lang.T("export.text.ranking", locale.Args{"Season": oneLine(r.Season)}))
	lines := []string{title, events(r.Events)}
	if len(r.Rows) > 0 {
		lines = append(lines, "")
	}
	for _, row := range r.Rows {
		lines = append(lines, fmt.Sprintf("%d. %s: %s, %s, %s", row.Place, withClub(row.Name, row.Club),
			lang.T("export.text.points", locale.Args{"Count": row.Points}), events(row.Events), record(row.Wins, row.Losses, lang)))
	}
	return lines
}

func record(wins, losses int, lang locale.Language) string {
	return lang.T("export.text.wins", locale.Args{"Count": wins}) + ", " + lang.T("export.text.losses", locale.Args{"Count": losses})
}

func withClub(name, club string) string {
	if club == "" {
		return oneLine(name)
	}
	return oneLine(name + ", " + club)
}

func bracketed(notes []string) string {
	if len(notes) == 0 {
		return ""
	}
	return " (" + strings.Join(notes, ", ") + ")"
}
