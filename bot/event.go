package bot

import (
	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
)

const mostRounds = 30

func eventCommand() *command {
	hall := text("hall").common().suggested(suggestHalls())
	channel := option{name: "channel", kind: discordgo.ApplicationCommandOptionChannel}
	return &command{name: "event", staff: true, subs: []*command{
		{name: "create", run: createEvent, options: createOptions()},
		{name: "edit", run: editEvent, about: anyTime, options: []option{
			text("setting").suggested(suggestSettings), text("value").suggested(suggestValues),
		}},
		{name: "list", run: listing(listEvents)},
		{name: "checkin", run: openCheckIn, about: beforeDraw, options: []option{
			text("until"), text("player").suggested(suggestPlayers(notCheckedIn)),
		}},
		{name: "draw", run: draw, about: whileLive, options: []option{text("pairs").long(), flag("undo")}},
		{name: "start", run: start, about: beforeStart},
		{name: "pause", run: pause, about: inPlay, options: []option{hall}},
		{name: "resume", run: resume, about: inPlay, options: []option{hall}},
		{name: "hall", run: setHall, about: whileLive, options: []option{
			text("name").need().suggested(suggestHalls()), number("tables", 1, engine.MaxTables), channel,
			text("start"), text("rename"), flag("remove"),
		}},
		{name: "merge", run: mergeHalls, about: whileLive, options: []option{
			number("round", 2, mostRounds), text("hall").suggested(suggestHalls(wordAll)),
		}},
		{name: "round", run: dateRound, about: whileLive, options: []option{
			number("round", 1, mostRounds), text("date"), text("deadline"),
		}},
		repeatCommand(),
		{name: "log", run: listing(listLog), about: anyTime},
		{name: "export", run: exportEvent, about: onceDrawn, options: []option{oneOf("format", exportKinds()...)}},
		{name: "cancel", run: cancelEvent, about: whileLive},
	}}
}

func formatNames() []string {
	var formats []string
	for _, format := range engine.Formats() {
		formats = append(formats, string(format))
	}
	return formats
}

// createOptions are all settings too, and are read as /event edit reads them.
func createOptions() []option {
	return []option{
		text("name").need(), oneOf("format", formatNames()...).need(), number("tables", 0, engine.MaxTables),
		text("start"), text("close"), number("cap", 2, engine.MaxEntrants),
		oneOf("reporting", reportingPolicies...), oneOf("lookahead", lookaheads...),
		number("sudden_death", 3, mostRounds), number("seeds", 0, 16), oneOf("mode", drawModes...),
	}
}

func createEvent(c *call) (reply, error) {
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return reply{}, err
	}
	ed := editor{call: c, league: l, Settings: engine.DefaultSettings("", "")}
	ed.Channel = c.channel
	for _, o := range c.command.options {
		if c.has(o.name) {
			if err := ed.set(o.name, c.text(o.name)); err != nil {
				return reply{}, err
			}
		}
	}
	c.event, err = c.league.Create(c.ctx, league.Creation{
		Guild: c.guild, By: c.member, Interaction: c.interaction.ID, Language: c.guildLanguage(),
		Settings: ed.Settings, Tables: ed.tables,
	})
	if err != nil {
		return reply{}, err
	}
	if needed := int64(discordgo.PermissionViewChannel | discordgo.PermissionSendMessages); c.lacks(needed) {
		c.footnotes = append(c.footnotes, "⚠️ "+troubleText(c.say(), league.Trouble{Channel: c.channel}))
	}
	return tell(c.created()), nil
}

// lacks reports whether Discord says that the bot is without some of these permissions here.
func (c *call) lacks(needed int64) bool {
	have := c.interaction.AppPermissions
	return have != 0 && have&discordgo.PermissionAdministrator == 0 && have&needed != needed
}

func (c *call) created() string {
	e := c.event
	starts := c.t("reply.created_by_hand")
	if e.Settings.Format == engine.Cup {
		starts = c.t("reply.created_cup")
	}
	if !e.Settings.Start.IsZero() {
		starts = c.t("reply.created_by_clock", args{"At": say.When(e.Settings.Start)})
	}
	var closes, pace string
	if !e.Settings.Close.IsZero() {
		closes = c.t("status.sign_up_until", args{"At": say.When(e.Settings.Close)})
	}
	if e.Dated() {
		pace = c.t("reply.created_dated")
	} else if len(e.Tables) == 0 {
		pace = c.t("reply.created_no_tables")
	}
	return say.Lines(say.Sentences(c.t("reply.created", args{"Event": c.say().Title()}), closes, starts), pace)
}

func eventsText(c *call, _ string) (string, error) {
	if err := c.requireStaff(); err != nil {
		return "", err
	}
	events, err := c.league.Events(c.ctx, c.guild, false)
	if err != nil {
		return "", err
	}
	if len(events) == 0 {
		return c.t("league.no_event"), nil
	}
	var lines []string
	for _, e := range events {
		lines = append(lines, c.t("reply.event_line", args{
			"Name": say.Escape(e.Name), "Format": c.t("format." + string(e.Format)), "Status": c.t("stage." + e.Status.String()),
			"Entrants": c.t("say.entrants", args{"Count": e.Entrants}), "Date": say.Day(e.Date), "Channel": say.ChannelLink(e.Channels[0]),
		}))
	}
	return say.Lines(lines...), nil
}

func pause(c *call) (reply, error) {
	hall, err := findHall(c.event, c.text("hall"))
	if err != nil {
		return reply{}, err
	}
	return c.do(engine.Pause{Hall: hall}, "reply.paused")
}

func resume(c *call) (reply, error) {
	hall, err := findHall(c.event, c.text("hall"))
	if err != nil {
		return reply{}, err
	}
	return c.do(engine.Resume{Hall: hall}, "reply.resumed")
}

func cancelEvent(c *call) (reply, error) {
	if len(c.event.Entrants) == 0 {
		return c.do(engine.Cancel{}, "notice.cancelled")
	}
	return c.ask(dialogCancel)
}

func cancelDialog(c *call, _ route) (dialog, error) {
	plan := league.Do(engine.Cancel{})
	return dialog{
		preview: func(e *league.Event) (string, []offer, error) {
			_, err := c.league.Preview(e, plan)
			return c.t("ask.cancel", args{"Event": c.voice(e, c.lang).Title()}), c.confirm("button.cancel_event", discordgo.DangerButton), err
		},
		plan: func(string) league.Plan { return plan },
		done: func(league.Outcome) string { return c.t("notice.cancelled", args{"Event": c.say().Title()}) },
	}, nil
}
