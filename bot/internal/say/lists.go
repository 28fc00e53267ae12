package say

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/explain"
)

// Placings lists everyone by place or, before the draw, in the order in which they signed up.
func (v Voice) Placings() string {
	if len(v.Position.Players) == 0 {
		return v.entryList()
	}
	return Lines(v.Title(), v.status(), strings.Join(v.placingLines(), "\n"))
}

func (v Voice) placingLines() []string {
	standings := v.Standings()
	order := make([]int, len(standings))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return standings[a].Place - standings[b].Place })
	lines := make([]string, len(order))
	for at, i := range order {
		var points, mark string
		if v.Tableau == nil && standings[i].Points > 0 { // They part those with equal wins.
			points = v.T("say.points", args{"Count": standings[i].Points})
		}
		if v.Position.Players[i].Withdrawn {
			mark = v.T("list.withdrawn")
		} else if standings[i].Out && v.Live() {
			mark = v.T("list.out")
		}
		lines[at] = numbered(standings[i].Place, dotted(v.player(rules.Number(i+1)), v.record(standings[i]), points, mark))
	}
	return lines
}

func (v Voice) entryList() string {
	lines := []string{v.Title(), v.status()}
	for i, e := range v.Field() {
		lines = append(lines, numbered(i+1, v.Entry(e)))
	}
	for i, e := range v.WaitingList() {
		if i == 0 {
			lines = append(lines, bold(v.T("list.waiting")))
		}
		lines = append(lines, numbered(i+1, v.Entry(e)))
	}
	if len(v.Entrants) == 0 {
		lines = append(lines, v.T("list.nobody"))
	}
	return Lines(lines...)
}

// Entry is an entrant's name with all that the draw knows of them.
func (v Voice) Entry(e engine.Entrant) string {
	number := func(key string, n int) string {
		if n == 0 {
			return ""
		}
		return v.T(key, args{"Count": n})
	}
	parts := []string{
		v.Person(e.Person), Escape(v.League.Person(e.Person).Club), number("list.rating", e.Rating),
		number("list.rank", e.Rank), number("list.seed", e.Seed), number("list.skips", e.Skips), v.Hall(e.Hall),
	}
	if e.Bye {
		parts = append(parts, v.T("list.bye"))
	}
	if e.CheckedIn {
		parts = append(parts, v.T("list.checked_in"))
	}
	return dotted(parts...)
}

func (v Voice) winnerLine(name func(engine.PersonID) string) string {
	for i, line := range v.Standings() {
		if !line.Out {
			return v.T("status.winner", args{"Name": name(v.Player(rules.Number(i + 1)).Person), "Event": v.Title()})
		}
	}
	return v.T("status.no_winner", args{"Event": v.Title()})
}

// drawList is the draw as it is announced: kaisa's list, or a cup's first ties.
func (v Voice) drawList() string {
	if v.Tableau != nil {
		return v.cupDraw()
	}
	ready := v.estimates().Players
	var lines []string
	for i, player := range v.Position.Players {
		n := rules.Number(i + 1)
		if player.Hall != 0 && (i == 0 || v.Position.Players[i-1].Hall != player.Hall) {
			lines = append(lines, bold(v.Hall(player.Hall)))
		}
		var seed, at string
		if player.Seed != 0 {
			seed = v.T("list.seed", args{"Count": player.Seed})
		}
		if t, ok := ready[n]; ok {
			at = v.onFirstDay(t)
		}
		lines = append(lines, numbered(i+1, dotted(v.player(n), seed, at)))
	}
	if len(ready) > 0 {
		lines = append([]string{small(v.T("draw.times"))}, lines...)
	}
	return Lines(lines...)
}

// onFirstDay leaves out the date of a time on the day of the start, which heads the draw.
func (v Voice) onFirstDay(t time.Time) string {
	if v.Status == engine.Drawn && v.Settings.Start.After(v.Now) {
		v.Now = v.Settings.Start
	}
	return v.at(t)
}

func (v Voice) cupDraw() string {
	ready := v.estimates()
	lines := []string{explain.Tableau(v.Lang, *v.Tableau)}
	round := 0
	games := v.Games()
	slices.SortStableFunc(games, func(a, b engine.Game) int { return a.Round - b.Round })
	for _, g := range games {
		if g.Round != round {
			round = g.Round
			lines = append(lines, bold(v.Round(round)))
		}
		var at string
		if t, ok := ready.Games[g.ID]; ok {
			at = v.onFirstDay(t)
		}
		lines = append(lines, dotted(v.Players(&g), at))
	}
	if v.Colours() && len(games) > 0 {
		lines = append(lines, small(v.T("draw.first_has_white")))
	}
	return Lines(append(lines, v.sittingOut(100))...)
}

// sittingOut names a cup's byes and pre-qualified entrants.
func (v Voice) sittingOut(limit int) string {
	entering := map[int][]engine.PersonID{}
	var byes []engine.PersonID
	for i, player := range v.Position.Players {
		person := v.Player(rules.Number(i + 1)).Person
		if player.Bye {
			byes = append(byes, person)
		} else if player.Skips > 0 {
			entering[player.Skips+1] = append(entering[player.Skips+1], person)
		}
	}
	var lines []string
	if len(byes) > 0 {
		lines = append(lines, v.T("draw.byes", args{"Names": v.People(byes, limit)}))
	}
	for round := range len(v.Tableau.Ties) + 1 {
		if people := entering[round]; len(people) > 0 {
			lines = append(lines, v.T("draw.prequalified", args{"Round": v.Round(round), "Names": v.People(people, limit)}))
		}
	}
	return Lines(lines...)
}

// DrawPlan says what a draw settles apart from the lot: a cup's arithmetic, seeds' places and halls' cuts.
func (v Voice) DrawPlan(warnings []rules.Problem) string {
	var lines []string
	if v.Tableau != nil {
		lines = append(lines, explain.Tableau(v.Lang, *v.Tableau))
	} else {
		lines = append(lines, v.T("say.entrants", args{"Count": len(v.Position.Players)}))
	}
	first := 1
	for i, player := range v.Position.Players {
		n := i + 1
		if player.Seed != 0 {
			lines = append(lines, v.T("draw.seed_place", args{"Seed": player.Seed, "Name": v.player(rules.Number(n)), "Number": n}))
		}
		if player.Hall != 0 && (n == len(v.Position.Players) || v.Position.Players[n].Hall != player.Hall) {
			lines = append(lines, v.T("draw.hall_part", args{"Hall": bold(v.Hall(player.Hall)), "Numbers": strconv.Itoa(first) + "–" + strconv.Itoa(n)}))
			first = n + 1
		}
	}
	return Lines(Lines(lines...), v.Warnings(warnings))
}

// Warnings words what a draw warns of.
func (v Voice) Warnings(warnings []rules.Problem) string {
	var lines []string
	for _, w := range warnings {
		lines = append(lines, "⚠️ "+v.Problem(w, PeopleOf(v.Field())))
	}
	return Lines(lines...)
}

// stillIn lists those who are left, with where and when they play next.
func (v Voice) stillIn() string {
	ready := v.estimates().Players
	var lines []string
	for i, line := range v.Standings() {
		if line.Out {
			continue
		}
		n := rules.Number(i + 1)
		var at string
		if t, ok := ready[n]; ok {
			at = v.T("list.ready", args{"At": v.at(t)})
		}
		lines = append(lines, dotted(v.pingPlayer(n), v.T("say.losses", args{"Count": line.Losses}), v.nextHalls(n), at))
	}
	return Lines(lines...)
}

// nextHalls says where a player goes next. After the merge that need not be where they are
// playing, and one who has a game left in their own hall hears of both.
func (v Voice) nextHalls(n rules.Number) string {
	if !v.Merged {
		return v.Hall(v.HallFor(n))
	}
	next, _ := v.NextGame(n) // With none, this is a game of no hall: the merged chart's.
	first, merged := v.HallOf(&next.Pairing), v.HallOf(&rules.Pairing{})
	if merged == 0 || first == merged {
		return v.Hall(first)
	}
	return v.T("list.then", args{"First": v.Hall(first), "Then": v.Hall(merged)})
}

// Outlook says when play is expected to end.
func (v Voice) Outlook() string {
	hasDays := v.Settings.DayEndRound != 0 || !v.Settings.DayEndAt.IsZero()
	switch e := v.estimates(); {
	case hasDays && !e.DayEnd.IsZero() && !e.DayEnd.Equal(e.End):
		return small(v.T("board_message.day_end", args{"At": v.at(e.DayEnd)}))
	case !e.End.IsZero():
		return small(v.T("board_message.end", args{"At": v.at(e.End)}))
	}
	return ""
}
