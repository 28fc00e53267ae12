package bot

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/rest"
)

const (
	// patience is how long a handler may take before its answer is deferred. Discord allows 3 s, the way there and back included.
	patience = 1500 * time.Millisecond
	// handlerLimit is when a handler is given up, and its caller told to try again.
	handlerLimit = 45 * time.Second
)

// handle answers an interaction, whatever becomes of its handler.
func (b *Bot) handle(i *discordgo.Interaction) {
	b.busy.RLock()
	defer b.busy.RUnlock()
	if !b.seen.add(i.ID + i.Token) {
		return
	}
	began := time.Now()
	ctx, cancel := context.WithTimeout(context.Background(), handlerLimit)
	defer cancel()
	c := b.newCall(ctx, i)
	ready := make(chan answer, 1)
	go func() { ready <- c.answer() }()

	// The answer has a life of its own: a handler that timed out must still be heard of.
	sending, stop := context.WithTimeout(context.Background(), 2*handlerLimit)
	defer stop()
	timer := time.NewTimer(patience)
	defer timer.Stop()
	var a answer
	var err error
	select {
	case a = <-ready:
		err = b.respond(sending, i, a.reply)
	case <-timer.C:
		err = b.acknowledge(sending, i)
		if a = <-ready; err == nil {
			err = b.complete(sending, c, a.reply)
		}
	}
	c.receipt.replaced = err == nil && a.replace
	close(c.receipt.replied)
	if err != nil {
		b.log.Warn("an answer could not be sent", "interaction", a.name, "guild", i.GuildID, "error", err)
	}
	if b.cfg.OnInteraction != nil {
		b.cfg.OnInteraction(a.name, a.outcome, time.Since(began))
	}
}

// answer is a reply, with what the log and the metrics say of it.
type answer struct {
	reply
	name, outcome string
}

func (c *call) answer() (a answer) {
	a.name, a.outcome = "unknown", "done"
	defer func() {
		if failure := recover(); failure != nil {
			c.event = nil // Wording the failure must not fail the same way.
			a.reply, a.outcome = c.explain(a.name, fmt.Errorf("panic: %v\n%s", failure, debug.Stack()))
		}
	}()
	var run handler
	a.name, run = c.route()
	r, err := run(c)
	if err != nil {
		r, a.outcome = c.explain(a.name, err)
	}
	a.reply = c.finish(r)
	return a
}

// route returns an interaction's name and handler.
func (c *call) route() (string, handler) {
	name, run := "unknown", handler(unknown)
	switch data := c.interaction.Data.(type) {
	case discordgo.ApplicationCommandInteractionData:
		if c.readCommand(&data); c.command != nil {
			name, run = c.command.path, runCommand
		}
		if c.interaction.Type == discordgo.InteractionApplicationCommandAutocomplete {
			return "suggest", runSuggester
		}
	case discordgo.MessageComponentInteractionData:
		name, run = routeButton(data.CustomID)
	case discordgo.ModalSubmitInteractionData:
		name, run = routeButton(data.CustomID)
	}
	switch {
	case c.guild == "" || c.member.Account == "":
		run = refusing("reply.server_only")
	case !c.limiter.allow(c.member.Account, c.may(discordgo.PermissionManageEvents)):
		run = refusing("reply.too_fast")
	}
	return name, run
}

func unknown(*call) (reply, error) { return reply{}, refuse("reply.unknown", nil) }

func refusing(key string) handler {
	return func(*call) (reply, error) { return reply{}, refuse(key, nil) }
}

func runCommand(c *call) (reply, error) {
	if c.command.staff {
		if err := c.requireStaff(); err != nil {
			return reply{}, err
		}
	}
	if err := c.checkOptions(); err != nil {
		return reply{}, err
	}
	if c.command.about != nil {
		if err := c.chooseEvent(); err != nil {
			return reply{}, err
		}
	}
	r, err := c.command.run(c)
	if c.command.staff && c.event != nil {
		c.warnOfTrouble()
	}
	return r, err
}

func (c *call) warnOfTrouble() {
	troubles := c.league.Troubles(c.event)
	for _, trouble := range troubles {
		c.footnotes = append(c.footnotes, "⚠️ "+troubleText(c.say(), trouble))
	}
	if len(troubles) > 0 {
		c.league.Redeliver(c.event)
	}
}

func (b *Bot) respond(ctx context.Context, i *discordgo.Interaction, r reply) error {
	switch {
	case i.Type == discordgo.InteractionApplicationCommandAutocomplete:
		return b.rest.Suggest(ctx, i, r.choices)
	case r.form != nil:
		return b.rest.Modal(ctx, i, r.form.id, r.form.title, r.form.inputs...)
	case r.replace && i.Message != nil:
		return b.rest.Update(ctx, i, r.Message)
	}
	r.Ephemeral = true
	return b.rest.Reply(ctx, i, r.Message)
}

// acknowledge buys time. For a button it commits to neither a new message nor an edit.
func (b *Bot) acknowledge(ctx context.Context, i *discordgo.Interaction) error {
	switch {
	case i.Type == discordgo.InteractionApplicationCommandAutocomplete:
		return b.rest.Suggest(ctx, i, nil)
	case i.Message != nil:
		return b.rest.DeferUpdate(ctx, i)
	}
	return b.rest.Defer(ctx, i, true)
}

func (b *Bot) complete(ctx context.Context, c *call, r reply) error {
	i := c.interaction
	if r.form != nil { // A form cannot follow a deferral.
		r = reply{Message: rest.Message{Content: c.t("reply.try_again")}}
	}
	switch {
	case i.Type == discordgo.InteractionApplicationCommandAutocomplete:
		return nil
	case i.Message == nil || r.replace:
		return b.rest.EditReply(ctx, i, r.Message)
	}
	r.Ephemeral = true
	return b.rest.FollowUp(ctx, i, r.Message)
}
