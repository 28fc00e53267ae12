package board

import (
	"cmp"
	"strings"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// bracket is a part of a cup's tableau as a table: a column for each round, in
// which a tie spans the rows of those that lead to it.
type bracket struct {
	// Caption numbers the part, if there are several.
	Caption string
	Rounds  []roundDates
	Rows    [][]slot
	// settled is set if all its ties are.
	settled bool
}

// slot is a cell of a bracket. Without a Tie it is blank.
type slot struct {
	Span int
	// Lines has the classes that draw the lines to the next round and from the last.
	Lines string
	Tie   *tie
}

type tie struct {
	// Label is the tie's number, by which a later round refers to it.
	Label int
	// State is a class: playing, overdue, open or nothing.
	State string
	Sides [2]side
	Note  string
}

type side struct {
	player
	// State is a class: won, lost, unknown or nothing.
	State string
	// Mark and Tag say, in a sign and in a word, how someone came to start in a later round.
	Mark, Tag string
	// Results has a sign for each game, and Spoken says how the tie went.
	Results, Spoken string
}

// Brackets is the page's part of the tableau.
func (l leaf) Brackets() []bracket {
	if l.pages == 1 {
		return l.brackets(pageSize, mostColumns)
	}
	return l.spread(l.brackets(pageSize/2, 8))
}

// PaperBrackets is the page's part of the tableau, in pieces that fit a sheet of paper.
func (l leaf) PaperBrackets() []bracket { return l.spread(l.brackets(16, 5)) }

func (l leaf) spread(all []bracket) []bracket {
	return all[(l.page-1)*len(all)/l.pages : l.page*len(all)/l.pages]
}

// brackets cuts the tableau into parts of at most so many rows and rounds.
func (s *scene) brackets(rows, rounds int) []bracket {
	groups := split(grow(s.Tableau), rows, rounds)
	list := make([]bracket, len(groups))
	for i, trees := range groups {
		list[i] = s.bracket(trees)
		if len(groups) > 1 {
			list[i].Caption = s.Language.T("board.part", locale.Args{"Number": i + 1, "Total": len(groups)})
		}
	}
	return list
}

func (s *scene) bracket(trees []*node) bracket {
	first, last := firstRound(trees), 0
	b := bracket{settled: true}
	for _, n := range trees {
		last, b.settled = max(last, n.round), b.settled && n.tie.Settled
	}
	for _, r := range s.Rounds[first-1 : last] {
		heading := roundDates{Name: r.Name, Deadline: s.deadline(r.Deadline)}
		if !r.Date.IsZero() {
			heading.Date = view.Date(r.Date, s.Language)
		}
		b.Rounds = append(b.Rounds, heading)
	}
	for _, n := range trees {
		top := len(b.Rows)
		s.place(&b, n, first, "")
		for range last - n.round {
			b.Rows[top] = append(b.Rows[top], slot{Span: n.height()})
		}
	}
	return b
}

// place adds rows for a node. Its feeders come first, so the slots of a row are in the order of their rounds.
func (s *scene) place(b *bracket, n *node, first int, lines string) {
	top := len(b.Rows)
	for i, feeder := range n.feeders {
		onward := "on"
		if len(n.feeders) > 1 {
			onward = [...]string{"on down", "on up"}[min(i, 1)]
		}
		s.place(b, feeder, first, onward)
	}
	if len(n.feeders) == 0 {
		b.Rows = append(b.Rows, nil)
		for range n.round - first {
			b.Rows[top] = append(b.Rows[top], slot{Span: 1})
		}
	} else {
		lines += " fed"
	}
	if s.Tableau.Mode != rules.DrawFixed {
		lines = ""
	}
	b.Rows[top] = append(b.Rows[top], slot{Span: len(b.Rows) - top, Lines: lines, Tie: s.tie(n)})
}

func (s *scene) tie(n *node) *tie {
	t := &tie{Label: n.tie.Number}
	var last *view.Game
	if games := n.tie.Games; len(games) > 0 {
		last = s.Game(games[len(games)-1])
		t.State, t.Note = s.tieNote(n.tie, last)
	}
	for i := range t.Sides {
		t.Sides[i] = s.side(n, n.tie.Sides[i], last)
	}
	return t
}

func (s *scene) tieNote(t *view.Tie, g *view.Game) (state, note string) {
	switch {
	case g.Phase == view.Decided && g.Winner != rules.Nobody && t.Advances != rules.Nobody && t.Advances != g.Winner:
		return "", s.Language.T("chart.stood")
	case g.ByLot:
		return "", s.Language.T("board.by_lot")
	case g.Phase == view.Decided:
		told := t.Sides[0].Player
		if g.Walkover {
			told = cmp.Or(g.Winner, g.A)
		}
		_, note = s.detail(g, told)
		return "", note
	case !s.Live():
		return "", ""
	case g.Overdue:
		return "overdue", s.remark(g)
	case s.Dated:
		return "open", joined(s.when(g.Date), s.remark(g))
	case g.Phase == view.Queued:
		return "open", joined(s.when(g.ReadyAt), s.remark(g))
	case g.Table == "":
		return "playing", s.remark(g)
	}
	return "playing", joined(s.Language.T("chart.table", locale.Args{"Name": g.Table}), s.hall(g.Hall), s.remark(g))
}

func (s *scene) side(n *node, from view.Side, last *view.Game) side {
	out := side{player: s.player(last, from.Player)}
	if from.Player == rules.Nobody {
		switch out.State = "unknown"; {
		case from.Pending && from.From > 0:
			out.Name = s.Language.T("board.winner_of", locale.Args{"Number": from.From})
		case from.Pending:
			out.Name = s.Language.T("chart.undrawn")
		}
		return out
	}
	if p := s.Player(from.Player); n.round > 1 && p.EntersIn() == n.round {
		if out.Mark, out.Tag = "»", s.Language.T("chart.bye"); p.Skips > 0 {
			out.Mark, out.Tag = "★", s.Language.T("chart.prequalified")
		}
	}
	var signs []string
	for _, id := range n.tie.Games {
		if g := s.Game(id); g.Phase == view.Decided {
			signs = append(signs, sign(g, from.Player))
		}
	}
	out.Results = strings.Join(signs[max(len(signs)-4, 0):], " ")
	switch {
	case n.tie.Settled && n.tie.Advances == from.Player:
		out.State, out.Spoken = "won", s.Language.T("board.won")
	case n.tie.Settled:
		out.State, out.Spoken = "lost", s.Language.T("board.lost")
	}
	return out
}

// sign writes a player's result as chess clubs do.
func sign(g *view.Game, n rules.Number) string {
	unplayed := g.Walkover || g.ByLot
	switch {
	case g.Outcome == rules.Drawn:
		return "½"
	case g.Winner == n && unplayed:
		return "+"
	case g.Winner == n:
		return "1"
	case unplayed:
		return "−"
	}
	return "0"
}

// LateStarts explains the marks of those who start in a later round, if anyone does.
func (s *scene) LateStarts() string {
	var bye, prequalified string
	for i := range s.Entrants {
		if p := &s.Entrants[i]; p.Skips > 0 && prequalified == "" {
			prequalified = "★ " + s.Language.T("chart.prequalified")
		} else if p.Skips == 0 && p.Bye && bye == "" {
			bye = "» " + s.Language.T("chart.bye")
		}
	}
	return joined(bye, prequalified)
}

// Undrawn names those who wait for the draw of their round.
func (s *scene) Undrawn() []string {
	var lines []string
	for _, round := range s.Tableau.Rounds {
		shown := round.Undrawn[:min(len(round.Undrawn), pageSize/2)]
		names := make([]string, len(shown))
		for i, n := range shown {
			names[i] = s.Player(n).Name
		}
		if len(names) > 0 && s.Live() {
			line := s.Language.T("board.undrawn", locale.Args{"Round": s.Rounds[round.Number-1].Name, "Names": strings.Join(names, ", ")})
			lines = append(lines, joined(line, s.omitted(len(round.Undrawn)-len(shown))))
		}
	}
	return lines
}
