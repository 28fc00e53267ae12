package bot

import (
	"context"
	"slices"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/locale"
	"tablecall/storage"
)

type args = locale.Args

// call is one interaction on its way to an answer.
type call struct {
	*Bot
	ctx         context.Context // A call is one request, and lives no longer than its context.
	interaction *discordgo.Interaction
	guild       storage.GuildID
	channel     engine.Channel
	member      league.Member
	// lang is the caller's, as only they see the reply.
	lang locale.Language

	command  *command
	options  map[string]*discordgo.ApplicationCommandInteractionDataOption
	resolved *discordgo.ApplicationCommandInteractionDataResolved

	// event is the event in hand, once it is known. Refusals are worded from it.
	event *league.Event
	// footnotes go under the reply.
	footnotes []string

	receipt *receipt
}

// receipt says what became of a reply. The outbox holds it for as long as messages
// wait, so it is apart from the call, which holds a whole copy of the event.
type receipt struct {
	// replied is closed once the reply has gone or failed, and replaced then says whether it edited the pressed message.
	replied  chan struct{}
	replaced bool
}

func (r *receipt) await(ctx context.Context) bool {
	select {
	case <-r.replied:
		return r.replaced
	case <-ctx.Done():
		return false
	}
}

func (b *Bot) newCall(ctx context.Context, i *discordgo.Interaction) *call {
	c := &call{Bot: b, ctx: ctx, interaction: i, guild: storage.GuildID(i.GuildID), channel: engine.Channel(i.ChannelID)}
	c.receipt = &receipt{replied: make(chan struct{})}
	var known bool
	if c.lang, known = locale.Match(string(i.Locale)); !known {
		c.lang = c.guildLanguage()
	}
	if i.Member != nil && i.Member.User != nil {
		c.member = memberOf(i.Member.User, i.Member)
	}
	return c
}

func (c *call) guildLanguage() locale.Language {
	if c.interaction.GuildLocale == nil {
		return locale.English
	}
	lang, _ := locale.Match(string(*c.interaction.GuildLocale))
	return lang
}

func memberOf(u *discordgo.User, m *discordgo.Member) league.Member {
	member := league.Member{Account: league.Account(u.ID), Nickname: m.Nick}
	for _, fallback := range []string{u.GlobalName, u.Username} {
		if member.Nickname == "" {
			member.Nickname = fallback
		}
	}
	return member
}

func (c *call) t(key string, a ...args) string { return c.lang.T(key, a...) }

// say speaks of the event in hand.
func (c *call) say() say.Voice { return c.voice(c.event, c.lang) }

func (c *call) may(permissions int64) bool {
	return c.interaction.Member.Permissions&(permissions|discordgo.PermissionAdministrator) != 0
}

// isStaff is checked on every use, as a server can unhide a command for anyone.
func (c *call) isStaff(l *league.League) bool {
	return c.may(discordgo.PermissionManageEvents) || l.StaffRole != "" && slices.Contains(c.interaction.Member.Roles, l.StaffRole)
}

func (c *call) requireStaff() error {
	if c.may(discordgo.PermissionManageEvents) {
		return nil
	}
	l, err := c.league.League(c.ctx, c.guild)
	if err == nil && !c.isStaff(l) {
		err = refuse("reply.staff_only", nil)
	}
	return err
}

// chooseEvent finds the event that a command is about.
func (c *call) chooseEvent() (err error) {
	c.event, err = c.league.Choose(c.ctx, c.guild, c.command.about.hint(c))
	return err
}

func (c *call) loadEvent(id string) (err error) {
	c.event, err = c.league.Event(c.ctx, c.guild, storage.EventID(id))
	return err
}

// act carries out a plan on the event in hand.
func (c *call) act(plan league.Plan) (league.Outcome, error) {
	return c.actOn(league.Request{Event: c.event.ID}, plan)
}

func (c *call) actOn(r league.Request, plan league.Plan) (league.Outcome, error) {
	r.Guild, r.By, r.Interaction, r.Replied = c.guild, c.member, c.interaction.ID, c.receipt.await
	outcome, err := c.league.Act(c.ctx, r, plan)
	switch {
	case err == nil:
		c.event = outcome.After
	case outcome.Before != nil:
		c.event = outcome.Before
	}
	return outcome, err
}

// do carries out an action and answers with one message from the catalogue, which may name the event.
func (c *call) do(action engine.Action, key string) (reply, error) {
	if _, err := c.act(league.Do(action)); err != nil {
		return reply{}, err
	}
	return tell(c.t(key, args{"Event": c.say().Title()})), nil
}

// entrant returns the caller's own entry.
func (c *call) entrant(e *league.Event) (engine.Entrant, error) {
	entrant, ok := e.EntrantOf(c.member.Account)
	if !ok {
		return entrant, refuse("reply.not_entered", args{"Event": c.voice(e, c.lang).Title()})
	}
	return entrant, nil
}

// reporter returns the caller as a player; its Side is Nobody if they are none.
func (c *call) reporter(e *league.Event) engine.Reporter {
	entrant, _ := e.EntrantOf(c.member.Account)
	return engine.Reporter{Side: entrant.Number, Person: e.League.ByAccount(c.member.Account)}
}
