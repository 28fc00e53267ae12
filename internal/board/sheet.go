package board

import (
	"fmt"
	"slices"
	"strconv"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// mostColumns is beyond any chart but one that staff pair by hand without end.
const mostColumns = 28

// sheet is a kaisa chart: a row for each player, whose kth game is in column k.
// So a carry's opener stands in the round that it makes up for.
type sheet struct {
	Columns []column
	Rows    []sheetRow
	// Upcoming is set if there is a column for where each player is to be next.
	Upcoming, Placed bool
}

type column struct{ Short, Name string }

type sheetRow struct {
	entry
	// Opens names the hall whose first row this is.
	Opens string
	Cells []cell
}

// cell is a game as one of its players sees it. Without a Kind it is blank.
type cell struct {
	// Kind is a class: won, lost, playing or paired.
	Kind string
	// Letter tells a win from a loss without colour.
	Letter, Mark, Below string
	Opponent            rules.Number
	// Spoken is all of that as a sentence.
	Spoken string
}

// Width is how many columns a row spans.
func (s sheet) Width() int { return len(s.Columns) + 3 }

// Sheet is the page's part of the chart.
func (l leaf) Sheet() sheet {
	rounds, finals := l.reach()
	return l.sheet(share(l.Entrants, l.page, l.pages), max(rounds, 1), finals, mostColumns)
}

// PaperSheet is the page's part of the chart, with room to play the event out with a pen.
func (l leaf) PaperSheet() sheet {
	rounds, finals := l.reach()
	if l.Live() && finals == 0 {
		rounds = max(rounds+1, roundsFor(len(l.Entrants)))
	}
	if l.Live() {
		finals = max(finals, 3)
	}
	s := l.sheet(share(l.Entrants, l.page, l.pages), rounds, finals, mostColumns)
	s.Upcoming = false
	return s
}

// roundsFor is how many rounds come before the final if those without a loss
// meet each other, and one to spare.
func roundsFor(players int) int {
	rounds := 1
	for clean, once := players, 0; clean+once > 2; rounds++ {
		clean, once = ceilDiv(clean, 2), ceilDiv(once, 2)+clean/2
	}
	return rounds
}

// reach returns the most games that anyone has before the final, and in it.
func (s *scene) reach() (rounds, finals int) {
	for _, games := range s.games {
		before := beforeFinal(games)
		rounds, finals = max(rounds, before), max(finals, len(games)-before)
	}
	return rounds, finals
}

func beforeFinal(games []*view.Game) int {
	if i := slices.IndexFunc(games, func(g *view.Game) bool { return g.Stage == rules.StageFinal }); i >= 0 {
		return i
	}
	return len(games)
}

// sheet lays out entrants over the last columns that there is room for.
func (s *scene) sheet(entrants []view.Entrant, rounds, finals, room int) sheet {
	finals = min(finals, 4)
	first := max(rounds+finals-room, 0)
	out := sheet{Upcoming: s.Playing(), Placed: s.Status == view.Finished}
	for i := first; i < rounds; i++ {
		out.Columns = append(out.Columns, column{strconv.Itoa(i + 1), s.RoundName(i+1, s.Language)})
	}
	for i := range finals {
		number := strconv.Itoa(i + 1)
		out.Columns = append(out.Columns, column{"F" + number, s.Language.T("chart.column.final") + " " + number})
	}
	for i := range entrants {
		p := &entrants[i]
		row := sheetRow{entry: s.entry(p), Cells: make([]cell, len(out.Columns))}
		if i == 0 || p.Hall != entrants[i-1].Hall {
			row.Opens = s.hall(p.Hall)
		}
		games := s.games[p.Number]
		before := beforeFinal(games)
		for k, g := range games {
			if k >= before {
				k += rounds - before
			}
			if k -= first; k >= 0 && k < len(row.Cells) {
				row.Cells[k] = s.cell(g, p.Number)
			}
		}
		out.Rows = append(out.Rows, row)
	}
	return out
}

func (s *scene) cell(g *view.Game, n rules.Number) cell {
	c := cell{Kind: "paired", Opponent: g.Opponent(n)}
	switch {
	case g.Winner == n:
		c.Kind, c.Letter = "won", s.Language.T("chart.letter.won")
	case g.Outcome == rules.Drawn:
		c.Kind, c.Letter = "drawn", "½"
	case g.Phase == view.Decided:
		c.Kind, c.Letter = "lost", s.Language.T("chart.letter.lost")
	case g.Phase != view.Queued && s.Live() && !s.Dated:
		c.Kind, c.Letter = "playing", "▸"
	}
	var detail, mark string
	c.Below, detail = s.detail(g, n)
	switch {
	case g.Manual:
		c.Mark, mark = "*", s.Language.T("chart.manual")
	case g.Stage == rules.StageOpener && g.A == n:
		c.Mark, mark = "›", s.Language.T("chart.key.carried")
	}
	c.Spoken = joined(s.Language.T("board.game."+c.Kind, locale.Args{"Name": s.player(g, c.Opponent).Name}), detail, mark)
	return c
}

// detail gives a game's score from n's side, or why it has none: for a cell, and in full.
func (s *scene) detail(g *view.Game, n rules.Number) (short, long string) {
	switch {
	case g.Disputed:
		return "?", s.Language.T("chart.disputed")
	case g.ByLot:
		return s.Language.T("chart.short.lot"), s.Language.T("board.by_lot")
	case g.Walkover && g.Winner == n:
		return s.Language.T("chart.short.walkover"), s.Language.T("chart.key.walkover")
	case g.Outcome == rules.BothLost && g.B != rules.Nobody:
		return s.Language.T("chart.short.walkover"), s.Language.T("board.double_forfeit")
	case g.Walkover:
		return s.Language.T("chart.short.walkover"), s.Language.T("chart.key.forfeit")
	case g.Score != nil && g.A == n:
		short = fmt.Sprintf("%d–%d", g.Score.A, g.Score.B)
	case g.Score != nil:
		short = fmt.Sprintf("%d–%d", g.Score.B, g.Score.A)
	}
	return short, short
}

// SheetNotes are the rules of this event that bear on reading its chart.
func (s *scene) SheetNotes() []string {
	var notes []string
	if s.SuddenDeathFrom > 0 {
		notes = append(notes, s.Language.T("chart.key.sudden_death", locale.Args{"Round": s.SuddenDeathFrom}))
	}
	if s.MergeRound > 0 {
		notes = append(notes, s.Language.T("chart.merge", locale.Args{"Round": s.MergeRound}))
	}
	if slices.ContainsFunc(s.Games, func(g view.Game) bool { return g.Manual }) {
		notes = append(notes, "* "+s.Language.T("chart.manual"))
	}
	if slices.ContainsFunc(s.Games, func(g view.Game) bool { return g.Walkover }) {
		notes = append(notes, s.Language.T("chart.short.walkover")+" = "+s.Language.T("chart.key.unplayed"))
	}
	return notes
}

// Seeded reports whether anyone is a seed.
func (s *scene) Seeded() bool {
	return slices.ContainsFunc(s.Entrants, func(p view.Entrant) bool { return p.Seed > 0 })
}
