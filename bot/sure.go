package bot

import (
	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/internal/league"
)

// question is a change to a league that cannot be undone, and so is asked about
// first. Like a dialog it holds no state, and is asked anew if its text has changed.
type question struct {
	text string
	// label is the button's key in the catalogue.
	label string
	style discordgo.ButtonStyle
	// do makes the change, and words the outcome.
	do func() (string, error)
}

// The questions' names are part of their buttons' routes.
const (
	sureStop   = "stop"
	sureMerge  = "merge"
	sureForget = "forget"
	sureErase  = "erase"
)

func (c *call) question(name string, arguments route) (question, error) {
	pose, ok := map[string]func(*call, *league.League, route) (question, error){
		sureStop: stopQuestion, sureMerge: mergeQuestion, sureForget: forgetQuestion, sureErase: eraseQuestion,
	}[name]
	if !ok {
		return question{}, refuse("reply.unknown", nil)
	}
	if err := c.requireStaff(); err != nil {
		return question{}, err
	}
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return question{}, err
	}
	return pose(c, l, arguments)
}

func (c *call) askSure(name string, arguments ...string) (reply, error) {
	q, err := c.question(name, arguments)
	if err != nil {
		return reply{}, err
	}
	id := customID(verbSure, append([]string{name, fingerprint(q.text)}, arguments...)...)
	return tell(q.text, button(q.style, c.t(q.label), id), button(discordgo.SecondaryButton, c.t("button.dismiss"), verbDismiss)), nil
}

func pressSure(c *call, r route) (reply, error) {
	name, seen, arguments := r.at(0), r.at(1), r[min(2, len(r)):]
	q, err := c.question(name, arguments)
	if err != nil {
		return reply{}, err
	}
	if fingerprint(q.text) != seen {
		again, err := c.askSure(name, arguments...)
		again.Content = say.Lines(c.t("reply.preview_stale"), again.Content)
		return again.inPlace(), err
	}
	done, err := q.do()
	return tell(done).inPlace(), err
}
