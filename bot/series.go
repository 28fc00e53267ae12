package bot

import (
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/names"
)

func repeatCommand() *command {
	return &command{name: "repeat", run: repeatEvent, about: anyTime, options: scheduleOptions()}
}

func seriesCommand() *command {
	series := text("series").common().suggested(suggestSeries)
	return &command{name: "series", staff: true, subs: []*command{
		{name: "list", run: listing(listSeries)},
		{name: "edit", run: editSeries, options: slices.Concat([]option{series}, scheduleOptions(), []option{
			text("unskip").long(), text("setting").suggested(suggestSeriesSettings), text("value").suggested(suggestValues),
			text("copy").suggested(suggestSummaries(func(*league.Summary) bool { return true })),
		})},
		{name: "stop", run: stopSeries, options: []option{series}},
	}}
}

// request is the caller asking something of no event in particular.
func (c *call) request() league.Request {
	return league.Request{Guild: c.guild, By: c.member, Interaction: c.interaction.ID}
}

func repeatEvent(c *call) (reply, error) {
	e := c.event
	r := &league.Series{}
	if err := c.readSchedule(r, e.League, e.Settings.Start); err != nil {
		return reply{}, err
	}
	// The rule is checked later; one that has no dates leaves the start as it is.
	start := r.Schedule.First.In(e.League.Zone())
	if next := r.Schedule.Next(1, c.league.Now(), e.League.Zone()); len(next) > 0 {
		start = next[0].In(e.League.Zone())
	}
	var err error
	if r.Template, err = c.league.TemplateOf(c.ctx, e, start); err != nil {
		return reply{}, err
	}
	c.readMinimum(r)
	request := c.request()
	request.Event = e.ID
	if r, err = c.league.StartSeries(c.ctx, request, r); err != nil {
		return reply{}, err
	}
	waiting, err := c.league.Waiting(c.ctx, c.guild, r)
	return tell(say.Lines(c.speak(e.League).Series(r, waiting), c.t("series.made"))), err
}

func (c *call) readMinimum(r *league.Series) {
	if c.has("minimum") {
		r.Template.Settings.Minimum = c.number("minimum")
	}
}

// speak speaks of a league, to the caller.
func (c *call) speak(l *league.League) say.LeagueVoice {
	return say.LeagueVoice{League: l, Lang: c.lang, Now: c.league.Now()}
}

func seriesText(c *call, _ string) (string, error) {
	if err := c.requireStaff(); err != nil {
		return "", err
	}
	l, all, err := c.allSeries()
	if err != nil {
		return "", err
	}
	var texts []string
	for _, r := range all {
		waiting, err := c.league.Waiting(c.ctx, c.guild, r)
		if err != nil {
			return "", err
		}
		texts = append(texts, c.speak(l).Series(r, waiting))
	}
	return strings.Join(texts, "\n\n"), nil
}

// allSeries refuses if there are none.
func (c *call) allSeries() (*league.League, []*league.Series, error) {
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return nil, nil, err
	}
	all, err := c.league.AllSeries(c.ctx, c.guild)
	if err == nil && len(all) == 0 {
		err = refuse("series.none", nil)
	}
	return l, all, err
}

func suggestSeries(c *call, typed string) ([]choice, error) {
	l, all, err := c.allSeries()
	var choices []choice
	for _, r := range all {
		choices = append(choices, choice{c.speak(l).SeriesLabel(r), r.ID})
	}
	return fitting(typed, choices), err
}

// chooseSeries finds the series that the option names, or else the only one, or the only one in this channel.
func (c *call) chooseSeries() (*league.League, *league.Series, error) {
	l, all, err := c.allSeries()
	if err != nil {
		return nil, nil, err
	}
	typed := c.text("series")
	var titles, labels []string
	var here []int
	for i, r := range all {
		titles, labels = append(titles, r.Name()), append(labels, c.speak(l).SeriesLabel(r))
		if typed == r.ID || typed == labels[i] || typed == "" && len(all) == 1 {
			return l, r, nil
		}
		if r.Template.Settings.Channel == c.channel {
			here = append(here, i)
		}
	}
	found := here
	if typed != "" {
		if found = names.Find(typed, titles); len(found) == 0 {
			return nil, nil, refuse("series.no_such", nil)
		}
	}
	if len(found) != 1 {
		return nil, nil, refuseNaming("series.which", labels...)
	}
	return l, all[found[0]], nil
}

func editSeries(c *call) (reply, error) {
	l, r, err := c.chooseSeries()
	if err != nil {
		return reply{}, err
	}
	if c.has("setting") != c.has("value") {
		return reply{}, refuse("series.setting_and_value", nil)
	}
	if len(c.options) == 0 || len(c.options) == 1 && c.has("series") {
		waiting, err := c.league.Waiting(c.ctx, c.guild, r)
		return tell(c.speak(l).Series(r, waiting)), err
	}
	var line string
	change, err := c.league.ChangeSeries(c.ctx, c.guild, r.ID, func(r *league.Series) (err error) {
		if err := c.readSchedule(r, l, currentDate(r, c.league.Now(), l.Zone())); err != nil {
			return err
		}
		line, err = c.editTemplate(r, l)
		return err
	})
	if err != nil {
		return reply{}, err
	}
	v := c.speak(l)
	if len(change.Waiting) > 0 && (c.has("copy") || c.has("setting") || c.has("minimum")) {
		line = say.Lines(line, c.t("series.from_now_on"))
	}
	return tell(say.Lines(v.Series(change.Series, change.Waiting), v.Starts("series.cancelled", change.Cancelled), line)), nil
}

// editTemplate changes what the series' events are like, and returns the line of the setting, if one was given.
func (c *call) editTemplate(r *league.Series, l *league.League) (string, error) {
	if c.has("copy") {
		e, err := c.league.Choose(c.ctx, c.guild, league.Hint{Typed: c.text("copy"), To: engine.Cancelled})
		if err != nil {
			return "", err
		}
		if r.Template, err = c.league.TemplateOf(c.ctx, e, r.Schedule.First.In(l.Zone())); err != nil {
			return "", err
		}
	}
	c.readMinimum(r)
	if !c.has("setting") {
		return "", nil
	}
	s, err := findSetting(c, c.text("setting"))
	if err != nil {
		return "", err
	}
	if isTimeSetting(*s) && (s.key == "start" || !isOff(c.text("value"))) {
		return "", refuse("series.time_setting", nil)
	}
	ed := &editor{Settings: r.Template.Settings, tables: len(r.Template.Tables), call: c, league: l}
	if err := ed.set(s.key, c.text("value")); err != nil {
		return "", err
	}
	if r.Template.Settings = ed.Settings; ed.tables != len(r.Template.Tables) {
		err = r.Template.SetTables(ed.tables)
	}
	return s.line(ed), err
}

// isTimeSetting reports whether a setting holds a moment, which means nothing without an event's date.
func isTimeSetting(s setting) bool {
	return slices.Contains([]string{"start", "close", "final_at", "day_end", "next_day"}, s.key)
}

func suggestSeriesSettings(c *call, typed string) ([]choice, error) {
	_, r, err := c.chooseSeries()
	if err != nil {
		return nil, err
	}
	var choices []choice
	for _, s := range slices.DeleteFunc(settingsFor(r.Template.Settings.Format), isTimeSetting) {
		choices = append(choices, choice{s.label(c), s.key})
	}
	return fitting(typed, choices), nil
}

func suggestSummaries(fits func(*league.Summary) bool) suggester {
	return func(c *call, typed string) ([]choice, error) {
		l, events, err := c.leagueAndEvents()
		var choices []choice
		for i := range events {
			if fits(&events[i]) {
				choices = append(choices, choice{events[i].Label(l.Zone()), string(events[i].ID)})
			}
		}
		return fitting(typed, choices), err
	}
}

func stopSeries(c *call) (reply, error) {
	_, r, err := c.chooseSeries()
	if err != nil {
		return reply{}, err
	}
	return c.askSure(sureStop, r.ID)
}

func stopQuestion(c *call, l *league.League, arguments route) (question, error) {
	all, err := c.league.AllSeries(c.ctx, c.guild)
	if err != nil {
		return question{}, err
	}
	i := slices.IndexFunc(all, func(r *league.Series) bool { return r.ID == arguments.at(0) })
	if i < 0 {
		return question{}, refuse("series.no_such", nil)
	}
	a := args{"Name": say.Escape(all[i].Name())}
	return question{
		text: c.t("series.ask_stop", a), label: "series.button_stop", style: discordgo.DangerButton,
		do: func() (string, error) {
			change, err := c.league.StopSeries(c.ctx, c.request(), all[i].ID)
			v := c.speak(l)
			return say.Lines(c.t("series.stopped", a), v.Starts("series.cancelled", change.Cancelled), v.Starts("series.kept", change.Waiting)), err
		},
	}, nil
}
