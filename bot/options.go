package bot

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/when"
)

// readCommand finds the command that was run, and its options.
func (c *call) readCommand(data *discordgo.ApplicationCommandInteractionData) {
	path, given := data.Name, data.Options
	if len(given) == 1 && given[0] != nil && given[0].Type == discordgo.ApplicationCommandOptionSubCommand {
		path, given = path+"."+given[0].Name, given[0].Options
	}
	c.command, c.resolved = findCommand(path), data.Resolved
	if c.resolved == nil {
		c.resolved = &discordgo.ApplicationCommandInteractionDataResolved{}
	}
	c.options = map[string]*discordgo.ApplicationCommandInteractionDataOption{}
	for _, o := range given {
		if o != nil {
			c.options[o.Name] = o
		}
	}
}

// checkOptions repeats the checks of Discord's client, which a stale one may not make.
func (c *call) checkOptions() error {
	for i := range c.command.options {
		o := &c.command.options[i]
		a := args{"Option": c.t("word." + o.name), "Least": o.min, "Most": o.max}
		switch value := c.text(o.name); {
		case value == "" && o.required:
			return refuse("reply.option_missing", a)
		case value == "":
		case o.choices != nil && !slices.Contains(o.choices, value):
			return refuse("reply.option_choice", a)
		case o.kind == discordgo.ApplicationCommandOptionInteger:
			if n, err := strconv.Atoi(value); err != nil || n < o.min || n > o.max {
				return refuse("reply.option_range", a)
			}
		case o.max > 0 && len([]rune(value)) > o.max:
			return refuse("reply.option_long", a)
		}
	}
	return nil
}

// text returns any option's value as text, and nothing if it was not given.
func (c *call) text(name string) string {
	o := c.options[name]
	if o == nil {
		return ""
	}
	switch value := o.Value.(type) {
	case string:
		return strings.TrimSpace(value)
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case bool:
		return strconv.FormatBool(value)
	}
	return ""
}

func (c *call) has(name string) bool { return c.text(name) != "" }

func (c *call) flag(name string) bool { return c.text(name) == "true" }

func (c *call) number(name string) int {
	n, _ := strconv.Atoi(c.text(name)) // checkOptions has seen it; absent is 0.
	return n
}

// user returns the member of this server whom an option names, if it was given.
func (c *call) user(name string) (league.Member, error) {
	id := c.text(name)
	if id == "" {
		return league.Member{}, nil
	}
	u, m := c.resolved.Users[id], c.resolved.Members[id]
	if u == nil || m == nil || u.Bot {
		return league.Member{}, refuse("reply.not_a_member", nil)
	}
	return memberOf(u, m), nil
}

// chosenChannel returns the channel of this server that an option names, if it was given.
func (c *call) chosenChannel(name string) (engine.Channel, error) {
	id := c.text(name)
	if id == "" {
		return "", nil
	}
	if channel := c.resolved.Channels[id]; channel == nil || channel.GuildID != "" && channel.GuildID != string(c.guild) {
		return "", refuse("reply.not_a_channel", nil)
	}
	return engine.Channel(id), nil
}

type timeParser func(text string, now time.Time, zone *time.Location) (time.Time, error)

// readTime reads a time in the league's zone. Nothing reads as the zero time.
func (c *call) readTime(parse timeParser, typed string, l *league.League) (time.Time, error) {
	if typed == "" {
		return time.Time{}, nil
	}
	if note := c.t("reply.zone_unset"); l.ZoneName == "" && !slices.Contains(c.footnotes, note) {
		c.footnotes = append(c.footnotes, note)
	}
	return parse(typed, c.league.Now(), l.Zone())
}

// time reads an option as a time in the zone of the event in hand.
func (c *call) time(name string) (time.Time, error) {
	return c.readTime(when.Parse, c.text(name), c.event.League)
}

// deadline is time, except that a date alone means the end of that day.
func (c *call) deadline(name string) (time.Time, error) {
	return c.readTime(when.ParseDeadline, c.text(name), c.event.League)
}
