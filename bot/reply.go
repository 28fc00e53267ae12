package bot

import (
	"errors"
	"maps"
	"regexp"
	"strings"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/rest"
	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/locale"
)

const messageLength = 2000

// reply is what a handler answers. Only its caller sees it, unless it replaces
// a public message: what everyone needs goes through the outbox.
type reply struct {
	rest.Message
	// replace edits the message whose button was pressed.
	replace bool
	form    *form
	choices []*discordgo.ApplicationCommandOptionChoice
}

type form struct {
	id, title string
	inputs    []discordgo.TextInput
}

func tell(content string, buttons ...discordgo.Button) reply {
	return reply{Message: rest.Message{Content: content, Components: row(buttons...)}}
}

func (r reply) inPlace() reply {
	r.replace = true
	return r
}

// finish adds the footnotes, and makes sure that the reply fits.
func (c *call) finish(r reply) reply {
	notes := say.Lines(c.footnotes...)
	r.Content = c.linkCommands(say.Lines(say.Clip(r.Content, messageLength-say.Length(notes)-1), notes))
	return r
}

var quotedCommand = regexp.MustCompile("`/([a-z]+)((?: [a-z]+)?)`")

// linkCommands turns the commands that a text quotes into ones to tap, which
// each reader sees in their own language.
func (b *Bot) linkCommands(content string) string {
	ids := b.commandIDs.Load()
	if ids == nil || !strings.Contains(content, "`/") {
		return content
	}
	linked := quotedCommand.ReplaceAllStringFunc(content, func(quoted string) string {
		parts := quotedCommand.FindStringSubmatch(quoted)
		id, name := (*ids)[parts[1]], parts[1]+parts[2]
		if id == "" || findCommand(strings.ReplaceAll(name, " ", ".")) == nil {
			return quoted
		}
		return "</" + name + ":" + id + ">"
	})
	if say.Length(linked) > messageLength {
		return content
	}
	return linked
}

// refuse returns a refusal whose arguments are ready to show.
func refuse(key string, a args) error { return &league.Refusal{Key: key, Args: a} }

// worded is an error that can explain itself, such as a time or a list that cannot be read.
type worded interface {
	error
	Text(lang locale.Language) string
}

// explain turns an error into a reply. What is not a refusal is logged, once, and not shown.
func (c *call) explain(name string, err error) (r reply, outcome string) {
	if refusal, ok := errors.AsType[*engine.Refusal](err); ok {
		if c.event == nil {
			c.event = &league.Event{State: &engine.State{}, League: &league.League{}}
		}
		return tell(c.say().Refusal(refusal)), "refused"
	}
	if refusal, ok := errors.AsType[*league.Refusal](err); ok {
		a := args{"Names": say.List(c.lang, refusal.Names, 12)}
		maps.Copy(a, refusal.Args)
		return tell(c.t(refusal.Key, a)), "refused"
	}
	if refusal, ok := errors.AsType[worded](err); ok {
		return tell(say.Escape(refusal.Text(c.lang))), "refused"
	}
	key := "reply.failed"
	switch {
	case errors.Is(err, league.ErrNoSuchEvent):
		return tell(c.t("reply.no_such_event")), "refused"
	case errors.Is(err, league.ErrRepeated):
		return tell(c.t("reply.repeated")), "refused"
	case errors.Is(err, league.ErrUnsure):
		key = "reply.unsure"
	case errors.Is(err, league.ErrStore):
		key = "reply.store_away"
	}
	c.log.Error("an interaction failed", "interaction", name, "guild", c.guild, "error", err)
	return tell(c.t(key)), "failed"
}
