package bot

import (
	"strings"

	"tablecall/bot/internal/rest"
	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/export"
	"tablecall/internal/league"
	"tablecall/internal/view"
)

func rankingCommand() *command {
	return &command{name: "ranking", run: showRanking, options: []option{
		text("player").suggested(suggestPeople), text("season").suggested(suggestSeasons), oneOf("file", exportKinds()...),
	}}
}

func (c *call) leagueAndEvents() (*league.League, []league.Summary, error) {
	// Events first: a league read after them knows everyone whom they name.
	events, err := c.league.Events(c.ctx, c.guild, false)
	if err != nil {
		return nil, nil, err
	}
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return nil, nil, err
	}
	return l, events, nil
}

// findSeason returns the season that was typed, or else the current one.
func (c *call) findSeason(l *league.League, events []league.Summary, typed string) (league.Season, error) {
	if typed == "" {
		return l.SeasonAt(c.league.Now()), nil
	}
	return league.FindSeason(l.SeasonsOf(events, c.league.Now()), typed)
}

func suggestSeasons(c *call, typed string) ([]choice, error) {
	l, events, err := c.leagueAndEvents()
	if err != nil {
		return nil, err
	}
	var choices []choice
	for _, s := range l.SeasonsOf(events, c.league.Now()) {
		choices = append(choices, choice{s.Label(), s.From.String()})
	}
	return fitting(typed, choices), nil
}

func (c *call) ranking(season string) (*league.Ranking, error) {
	l, events, err := c.leagueAndEvents()
	if err != nil {
		return nil, err
	}
	s, err := c.findSeason(l, events, season)
	if err != nil {
		return nil, err
	}
	return l.Rank(s, events), nil
}

func showRanking(c *call) (reply, error) {
	ranking, err := c.ranking(c.text("season"))
	if err != nil {
		return reply{}, err
	}
	var person engine.PersonID
	if c.has("player") {
		if person, err = ranking.League.FindPerson(c.text("player")); err != nil {
			return reply{}, err
		}
	}
	subject := ranking.Season.From.String() + "/" + personRoute(person)
	r := c.paginate(c.wordRanking(ranking, person), listRanking, subject, 0)
	if c.has("file") {
		r.Files, err = c.rankingFile(ranking.View(), export.Kind(c.text("file")))
	}
	return r, err
}

// rankingText words the ranking that a subject names: a season's first day, a slash, and a person or 0.
func rankingText(c *call, subject string) (string, error) {
	parts := route(strings.Split(subject, "/"))
	ranking, err := c.ranking(parts.at(0))
	if err != nil {
		return "", err
	}
	return c.wordRanking(ranking, engine.PersonID(parts.number(1))), nil
}

func (c *call) wordRanking(r *league.Ranking, person engine.PersonID) string {
	v := c.speak(r.League)
	if person != 0 {
		return v.Record(r, person)
	}
	text := v.Ranking(r, r.League.ByAccount(c.member.Account))
	if r.Events == 0 {
		text = say.Lines(text, c.t("season.empty"))
	}
	return text
}

func (c *call) rankingFile(ranking view.Ranking, kind export.Kind) ([]rest.File, error) {
	file, err := export.Ranking(ranking, kind, c.lang)
	return []rest.File{rest.File(file)}, err
}

// seasonFile exports the ranking of the season that the event in hand belongs to, if it has anyone in it.
func (c *call) seasonFile(kind export.Kind) ([]rest.File, error) {
	ranking, err := c.league.RankingOf(c.ctx, c.event)
	if err != nil || len(ranking.Rows) == 0 {
		return nil, err
	}
	return c.rankingFile(ranking, kind)
}
