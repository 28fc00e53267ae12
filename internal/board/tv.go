package board

import (
	"cmp"
	"maps"
	"slices"

	"tablecall/engine/rules"
	"tablecall/internal/view"
)

// What fits the TV, whose style sheet sizes everything by the screen.
const (
	tvRows, tvColumns = 16, 7
	tvTies, tvRounds  = 8, 3
	tvTables          = 16
	// tvSlides bounds the page, and how long anyone waits for their turn.
	tvSlides = 24
	// tvEveryone is the largest event whose chart still shows those who are out.
	tvEveryone = 3 * tvRows
)

// room is the TV's left side. Lists that are too long for it take turns.
type room struct {
	// Size is a class: a few tables are shown larger than many.
	Size           string
	Tables, Coming [][]match
}

// Room lays out the tables. Of the coming games the screen shows as many as it has height left for.
func (s *scene) Room() room {
	tables, coming := s.OnTables(), s.Coming()
	r := room{Size: "few", Tables: evenly(tables, tvTables)}
	switch count := len(tables); {
	case count > 7:
		r.Size = "many"
	case count > 4:
		r.Size = "some"
	}
	if s.Dated {
		r.Coming = evenly(coming, 8)
	} else if coming = append(coming, s.later(coming)...); len(coming) > 0 {
		r.Coming = [][]match{coming[:min(len(coming), tvRows)]}
	}
	return r
}

// later lists who is to be ready next after those who are coming, paired or not.
func (s *scene) later(coming []match) []match {
	listed := map[rules.Number]bool{}
	for _, m := range coming {
		listed[m.Sides[0].Number], listed[m.Sides[1].Number] = true, true
	}
	waiting := slices.DeleteFunc(slices.Clone(s.Entrants), func(p view.Entrant) bool {
		return p.ReadyAt.IsZero() || p.Out || listed[p.Number] || !s.Live()
	})
	slices.SortStableFunc(waiting, func(a, b view.Entrant) int { return a.ReadyAt.Compare(b.ReadyAt) })
	var list []match
	for _, p := range waiting[:min(len(waiting), tvRows)] {
		switch g := s.nextGame(p.Number); {
		case g == nil:
			list = append(list, match{State: "unpaired", When: s.when(p.ReadyAt), Sides: []player{s.player(nil, p.Number)}})
		case g.Phase == view.Queued && !listed[p.Number]:
			listed[g.A], listed[g.B] = true, true
			list = append(list, s.match(g))
		}
	}
	return list
}

// slide is one turn of the TV's right side. One of its lists is set.
type slide struct {
	Title            string
	Sheet            *sheet
	Bracket          *bracket
	Entries, Placing *roll
	Season           []view.RankingRow
}

// Roomy reports whether the slide is a chart so small that it can be written larger.
func (s slide) Roomy() bool {
	return s.Sheet != nil && len(s.Sheet.Rows) <= 9 && len(s.Sheet.Columns) <= 4
}

// Slides is what the TV's right side goes through.
func (s *scene) Slides() []slide {
	var slides []slide
	switch {
	case !s.Listed():
		after := 0
		for _, entrants := range evenly(s.Entrants, tvRows) {
			r := s.roll(entrants, after)
			slides, after = append(slides, slide{Title: s.Language.T("board.entries"), Entries: &r}), after+len(entrants)
		}
	case s.Cup():
		slides = s.bracketSlides()
	default:
		slides = s.sheetSlides()
	}
	if s.Status == view.Finished {
		top := s.roll(s.Placings()[:min(len(s.Entrants), tvRows)], 0)
		slides = append(slides, slide{Title: s.Language.T("board.standings"), Placing: &top})
	}
	if rows := s.Ranking.Rows; len(rows) > 0 && s.Status != view.Running {
		title := joined(s.Language.T("board.ranking"), s.Ranking.Season)
		slides = append(slides, slide{Title: title, Season: rows[:min(len(rows), tvRows)]})
	}
	return slides
}

func (s *scene) sheetSlides() []slide {
	entrants := slices.Clone(s.Entrants)
	leaders := ""
	if len(entrants) > tvEveryone {
		// Those who are out give way, the earliest first, until one slide is left.
		top := s.Placings()[:tvRows]
		entrants = slices.DeleteFunc(entrants, func(p view.Entrant) bool {
			return p.Out && !slices.ContainsFunc(top, func(q view.Entrant) bool { return q.Number == p.Number })
		})
		if len(entrants) < len(s.Entrants) {
			leaders = s.Language.T("board.leaders")
		}
	}
	rounds, finals := s.reach()
	var slides []slide
	// A hall's heading would take a player's row, so each hall has its own slides, and is named in their title.
	halls := map[int][]view.Entrant{}
	for _, p := range entrants {
		halls[p.Hall] = append(halls[p.Hall], p)
	}
	for _, hall := range slices.Sorted(maps.Keys(halls)) {
		for _, rows := range evenly(halls[hall], tvRows) {
			if len(slides) == tvSlides {
				break
			}
			part := s.sheet(rows, max(rounds, 1), finals, tvColumns)
			part.Rows[0].Opens = ""
			slides = append(slides, slide{Title: joined(s.Language.T("board.chart"), s.hall(hall), leaders), Sheet: &part})
		}
	}
	return slides
}

func (s *scene) bracketSlides() []slide {
	all := s.brackets(tvTies, tvRounds)
	if last := len(all) - 1; last > 0 && len(all[last].Rounds) < tvRounds {
		// The final would be all but alone on its slide, so the rounds before it are shown again.
		caption := all[last].Caption
		all[last] = s.bracket([]*node{grow(s.Tableau)[0].crown(tvRounds)})
		all[last].Caption = caption
	}
	var slides []slide
	for i := range all {
		if !all[i].settled || len(all) <= 3 || i == len(all)-1 {
			title := joined(s.Language.T("board.tableau"), all[i].Caption)
			slides = append(slides, slide{Title: title, Bracket: &all[i]})
		}
	}
	return slides[:min(len(slides), tvSlides)]
}

// evenly cuts a list into as few turns of at most size as it takes, all about as long.
// What does not fit into tvSlides turns is left out.
func evenly[T any](list []T, size int) [][]T {
	list = list[:min(len(list), size*tvSlides)]
	return slices.Collect(slices.Chunk(list, cmp.Or(ceilDiv(len(list), max(ceilDiv(len(list), size), 1)), 1)))
}
