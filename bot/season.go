package bot

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"tablecall/bot/internal/say"
	"tablecall/internal/league"
	"tablecall/internal/when"
)

const (
	mostPoints = 10_000
	mostPlaces = 64
)

func seasonCommand() *command {
	return &command{name: "season", run: setSeason, options: []option{
		text("start"), text("end"), text("name"), text("points").long(), number("win", 0, mostPoints), number("entry", 0, mostPoints),
		number("best", 0, 999), text("season").suggested(suggestSeasons), flag("remove"),
	}}
}

// setSeason changes what is given, and shows the season.
func setSeason(c *call) (reply, error) {
	l, events, err := c.leagueAndEvents()
	if err != nil {
		return reply{}, err
	}
	season, err := c.seasonToSet(l, events)
	if err != nil {
		return reply{}, err
	}
	var done, between string
	if c.flag("remove") || c.has("start") || c.editsSeason() {
		meant := season
		l, err = c.league.ChangeLeague(c.ctx, c.guild, func(l *league.League) (err error) {
			season, err = c.applySeason(l, events)
			return err
		})
		if err == nil {
			err = c.league.Refresh(c.ctx, l)
		}
		if err != nil {
			return reply{}, err
		}
		if done = c.t("season.changed", args{"Name": say.Escape(season.Name)}); c.flag("remove") {
			done = c.t("season.removed", args{"Name": say.Escape(meant.Name)})
		}
	}
	v := c.speak(l)
	if last := l.SeasonAt(v.Now); last.From != season.From && !c.has("season") && !c.has("start") {
		between = c.t("season.between", args{"Name": say.Escape(last.Name), "Day": league.Dotted(last.Until)})
	}
	return tell(say.Lines(done, v.Season(season), between, v.Seasons(l.SeasonsOf(events, v.Now), season))), nil
}

// seasonToSet returns the season that was typed, or else one that has not ended:
// a finished ranking changes only if it is named.
func (c *call) seasonToSet(l *league.League, events []league.Summary) (league.Season, error) {
	if typed := c.text("season"); typed != "" {
		return c.findSeason(l, events, typed)
	}
	return l.SeasonAhead(c.league.Now()), nil
}

func (c *call) editsSeason() bool {
	return slices.ContainsFunc([]string{"end", "name", "points", "win", "entry", "best"}, c.has)
}

func (c *call) applySeason(l *league.League, events []league.Summary) (league.Season, error) {
	now := c.league.Now()
	season, err := c.seasonToSet(l, events)
	switch {
	case err != nil:
		return season, err
	case c.flag("remove") && (c.has("start") || c.editsSeason()), c.has("start") && c.has("season"):
		return season, refuse("season.one_thing", nil)
	case c.flag("remove"):
		err := l.RemoveSeason(season)
		return l.SeasonAhead(now), err
	case c.has("start"):
		first, err := when.ParseDate(c.text("start"), now, l.Zone())
		if err != nil {
			return season, err
		}
		season = l.BeginSeason(first)
	}
	if !c.editsSeason() {
		return season, nil
	}
	return l.ChangeSeason(season, now, func(plan *league.SeasonPlan) error { return c.readSeason(plan, l) })
}

func (c *call) readSeason(plan *league.SeasonPlan, l *league.League) (err error) {
	if typed := c.text("end"); isOff(typed) {
		plan.Until = when.Date{}
	} else if typed != "" {
		// "30.4." is the first such day in the season, whenever it is typed.
		if plan.Until, err = when.ParseDate(typed, plan.From.Start(l.Zone()), l.Zone()); err != nil {
			return err
		}
	}
	if c.has("name") {
		if plan.Name, err = league.CleanName(c.text("name")); err != nil {
			return err
		}
	}
	for name, field := range map[string]*int{"win": &plan.Scoring.Win, "entry": &plan.Scoring.Entry, "best": &plan.Scoring.Best} {
		if c.has(name) {
			*field = c.number(name)
		}
	}
	if c.has("points") {
		plan.Scoring.Places, err = readPoints(c.text("points"))
	}
	return err
}

// readPoints reads "15 12 10". No place may be worth more than the one above it.
func readPoints(typed string) ([]int, error) {
	if isOff(typed) {
		return nil, nil
	}
	bad := refuse("season.bad_points", args{"Most": mostPoints, "Places": mostPlaces})
	var places []int
	most := mostPoints
	for word := range strings.FieldsFuncSeq(typed, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' }) {
		points, err := strconv.Atoi(word)
		if err != nil || points < 0 || points > most || len(places) == mostPlaces {
			return nil, bad
		}
		places, most = append(places, points), points
	}
	if len(places) == 0 {
		return nil, bad
	}
	return places, nil
}
