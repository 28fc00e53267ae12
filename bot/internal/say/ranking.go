package say

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"tablecall/engine"
	"tablecall/internal/league"
)

// Season says when a season is, and how it is scored.
func (v LeagueVoice) Season(s league.Season) string {
	return Lines(v.Lang.T("season.title", args{"Name": Escape(s.Name), "Dates": s.Dates()}), v.scoring(s.Scoring))
}

func (v LeagueVoice) scoring(s league.Scoring) string {
	places := make([]string, len(s.Places))
	for i, points := range s.Places {
		places[i] = strconv.Itoa(points)
	}
	text := v.Lang.T("season.scoring", args{"Places": cmp.Or(Sentences(places...), "0"), "Win": s.Win, "Entry": s.Entry})
	if s.Best > 0 {
		text = Sentences(text, v.Lang.T("season.best", args{"Count": s.Best}))
	}
	return text
}

// Seasons lists the seasons other than one, and says what follows that one.
func (v LeagueVoice) Seasons(all []league.Season, shown league.Season) string {
	next := v.League.SeasonAfter(shown)
	var others []string
	for i := range all {
		if s := &all[i]; s.From != shown.From && s.From != next.From {
			others = append(others, s.Label())
		}
	}
	text := v.Lang.T("season.next", args{"Season": Escape(next.Label())})
	if len(others) > 0 {
		text = Lines(text, v.Lang.T("season.others", args{"Seasons": List(v.Lang, others, 8)}))
	}
	return text
}

func (v LeagueVoice) rankingTitle(r *league.Ranking) string {
	return dotted(bold(v.Lang.T("season.ranking", args{"Name": Escape(r.Season.Name)})), r.Season.Dates(), v.Lang.T("season.events", args{"Count": r.Events}))
}

func (v LeagueVoice) totals(row *league.Standing) string {
	return dotted(
		bold(v.Lang.T("season.points", args{"Count": row.Points})), v.Lang.T("season.events", args{"Count": len(row.Results)}),
		v.record(row.Wins, row.Losses),
	)
}

func (v LeagueVoice) record(wins, losses int) string {
	return v.Lang.T("season.wins", args{"Count": wins}) + ", " + v.Lang.T("season.losses", args{"Count": losses})
}

// Ranking lists a season's table. The reader's own place comes first, as it may be pages away.
func (v LeagueVoice) Ranking(r *league.Ranking, reader engine.PersonID) string {
	lines := []string{v.rankingTitle(r)}
	if own, ok := r.Of(reader); ok {
		lines = append(lines, v.Lang.T("season.own_place", args{"Place": own.Place, "Of": len(r.Rows)}))
	}
	for i := range r.Rows {
		row := &r.Rows[i]
		name := Escape(v.League.NameOf(row.Person))
		if club := v.League.Person(row.Person).Club; club != "" {
			name += " (" + Escape(club) + ")"
		}
		lines = append(lines, numbered(row.Place, dotted(name, v.totals(row))))
	}
	return Lines(append(lines, small(v.scoring(r.Season.Scoring)))...)
}

// Record lists one player's events in a season, the latest first.
func (v LeagueVoice) Record(r *league.Ranking, person engine.PersonID) string {
	row, ok := r.Of(person)
	name := bold(Escape(v.League.NameOf(person)))
	if !ok {
		return Lines(v.rankingTitle(r), v.Lang.T("season.not_played", args{"Name": name}))
	}
	lines := []string{v.rankingTitle(r), numbered(row.Place, dotted(name, v.totals(&row)))}
	for _, result := range slices.Backward(row.Results) {
		points := v.Lang.T("season.points", args{"Count": result.Points})
		if result.Dropped {
			points = v.Lang.T("season.dropped", args{"Points": points})
		}
		place := v.Lang.T("season.place", args{"Place": result.Place, "Of": result.Event.Entrants})
		lines = append(lines, "- "+dotted(Day(result.Event.Date), Escape(result.Event.Name), place, v.record(result.Wins, result.Losses), points))
	}
	return Lines(lines...)
}

// Seeding lists the entrants whom a draw by rank favours, the best first.
func (v Voice) Seeding() string {
	const mostShown = 16
	ranked := slices.DeleteFunc(v.Field(), func(e engine.Entrant) bool { return e.Rank == 0 && e.Seed == 0 })
	slices.SortStableFunc(ranked, func(a, b engine.Entrant) int {
		return cmp.Or(cmp.Compare(cmp.Or(a.Seed, math.MaxInt), cmp.Or(b.Seed, math.MaxInt)), cmp.Compare(a.Rank, b.Rank))
	})
	lines, shown := []string{v.T("seed.byes")}, mostShown
	if v.Settings.Format == engine.Kaisa {
		shown = v.Settings.Rules.Seeds
		lines[0] = v.T("seed.seeds", args{"Count": shown})
	}
	for i, e := range ranked {
		// Equals of the last one shown are in the same lot.
		if i >= shown && (i >= mostShown+8 || e.Seed != ranked[i-1].Seed || e.Rank != ranked[i-1].Rank) {
			break
		}
		why := v.T("seed.rank", args{"Rank": e.Rank})
		if e.Seed > 0 {
			why = v.T("seed.by_hand")
		}
		lines = append(lines, "- "+dotted(v.Person(e.Person), why))
	}
	return Lines(append(lines, small(v.T("seed.note")))...)
}

// Qualifiers lists a cup's last four, and what they skip in this one.
func (v Voice) Qualifiers(all []league.Qualifier) string {
	var lines []string
	for _, q := range all {
		line := v.T("seed.skips", args{"Count": q.Skips})
		if !q.Entered {
			line = dotted(line, v.T("seed.not_entered"))
		}
		lines = append(lines, numbered(q.Place, dotted(v.Person(q.Person), line)))
	}
	return Lines(lines...)
}
