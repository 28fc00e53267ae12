package bot

import (
	"cmp"
	"errors"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/internal/league"
	"tablecall/internal/locale"
	"tablecall/internal/when"
)

func leagueCommand() *command {
	var languages []string
	for _, lang := range locale.Languages() {
		languages = append(languages, string(lang))
	}
	role := option{name: "staff_role", kind: discordgo.ApplicationCommandOptionRole}
	return &command{name: "league", staff: true, subs: []*command{
		{name: "setup", run: setUp, options: []option{role, oneOf("language", languages...), text("timezone").suggested(suggestZones)}},
		seasonCommand(), forgetCommand(),
	}}
}

func (c *call) requireManager() error {
	if !c.may(discordgo.PermissionManageServer) {
		return refuse("reply.managers_only", nil)
	}
	return nil
}

// setUp changes what is given, and shows it all.
func setUp(c *call) (reply, error) {
	l, err := c.league.League(c.ctx, c.guild)
	if err == nil && len(c.options) > 0 {
		if l, err = c.league.ChangeLeague(c.ctx, c.guild, c.applySetUp); err == nil {
			err = errors.Join(c.league.Refresh(c.ctx, l), c.league.FollowZone(c.ctx, c.guild))
		}
	}
	if err != nil {
		return reply{}, err
	}
	role, unhide := c.t("reply.no_staff_role"), ""
	if l.StaffRole != "" {
		role, unhide = "<@&"+l.StaffRole+">", c.t("reply.unhide")
	}
	return tell(say.Lines(c.t("reply.set_up", args{
		"Role": role, "Language": c.t("choice." + string(cmp.Or(l.Language, c.guildLanguage()))),
		"Zone": say.Escape(l.Zone().String()), "Time": c.league.Now().In(l.Zone()).Format("15:04"),
	}), unhide)), nil
}

func (c *call) applySetUp(l *league.League) error {
	if role := c.text("staff_role"); role != "" {
		if err := c.requireManager(); err != nil {
			return err
		}
		if c.resolved.Roles[role] == nil {
			return refuse("reply.not_a_role", nil)
		}
		if l.StaffRole = role; role == string(c.guild) { // @everyone is how the role is taken away.
			l.StaffRole = ""
		}
	}
	l.Language = cmp.Or(locale.Language(c.text("language")), l.Language, c.guildLanguage())
	if c.has("timezone") {
		zone, err := when.Zone(c.text("timezone"))
		if err != nil {
			return err
		}
		l.ZoneName = zone.String()
	}
	return nil
}
