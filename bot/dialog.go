package bot

import (
	"errors"
	"hash/fnv"
	"strconv"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
)

// dialog is an action that is shown before it is done. It holds no state: its
// buttons carry its arguments and a fingerprint of what was shown, so that a
// preview gone stale is shown anew rather than confirmed.
type dialog struct {
	// preview says what would happen to an event, and offers the answers.
	preview func(e *league.Event) (string, []offer, error)
	plan    func(answer string) league.Plan
	// done words the outcome.
	done func(o league.Outcome) string
}

// offer is one answer to a dialog.
type offer struct {
	answer, label string
	style         discordgo.ButtonStyle
}

// The dialogs' names are part of their buttons' routes.
const (
	dialogQuit    = "quit"
	dialogCancel  = "cancel"
	dialogDraw    = "draw"
	dialogStart   = "start"
	dialogCorrect = "correct"
	dialogPair    = "pair"
	dialogImport  = "import"
	dialogSeed    = "seed"
	dialogQualify = "qualify"
)

// dialog makes a dialog from its name and arguments. All but quitting are for staff.
func (c *call) dialog(name string, arguments route) (dialog, error) {
	if name == dialogQuit {
		return quitDialog(c), nil
	}
	open, ok := map[string]func(*call, route) (dialog, error){
		dialogCancel: cancelDialog, dialogDraw: drawDialog, dialogStart: startDialog,
		dialogCorrect: correctDialog, dialogPair: pairDialog, dialogImport: importDialog,
		dialogSeed: seedDialog, dialogQualify: qualifyDialog,
	}[name]
	if !ok {
		return dialog{}, refuse("reply.unknown", nil)
	}
	if err := c.requireStaff(); err != nil {
		return dialog{}, err
	}
	return open(c, arguments)
}

// ask shows a dialog about the event in hand.
func (c *call) ask(name string, arguments ...string) (reply, error) {
	d, err := c.dialog(name, arguments)
	if err != nil {
		return reply{}, err
	}
	shown, offers, err := d.preview(c.event)
	if err != nil {
		return reply{}, err
	}
	var buttons []discordgo.Button
	for _, o := range offers {
		parts := append([]string{string(c.event.ID), name, fingerprint(shown), o.answer}, arguments...)
		buttons = append(buttons, button(o.style, o.label, customID(verbAnswer, parts...)))
	}
	if len(buttons) > 0 {
		buttons = append(buttons, button(discordgo.SecondaryButton, c.t("button.dismiss"), verbDismiss))
	}
	return tell(shown, buttons...), nil
}

func fingerprint(shown string) string {
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(shown)) // A hash never fails.
	return strconv.FormatUint(uint64(hash.Sum32()), 36)
}

var errStalePreview = errors.New("the preview no longer holds")

func pressAnswer(c *call, r route) (reply, error) {
	name, seen, answer, arguments := r.at(1), r.at(2), r.at(3), r[min(4, len(r)):]
	d, err := c.dialog(name, arguments)
	if err != nil {
		return reply{}, err
	}
	outcome, err := c.actOn(league.Request{Event: r.event()}, stillAsShown(d, seen, answer))
	if errors.Is(err, errStalePreview) {
		again, err := c.ask(name, arguments...)
		again.Content = say.Lines(c.t("reply.preview_stale"), again.Content)
		return again.inPlace(), err
	}
	if err != nil {
		return reply{}, err
	}
	return tell(d.done(outcome)).inPlace(), nil
}

// confirm is the one answer of a dialog that offers no choice.
func (c *call) confirm(labelKey string, style discordgo.ButtonStyle) []offer {
	return []offer{{answer: "yes", label: c.t(labelKey), style: style}}
}

func pressDismiss(c *call, _ route) (reply, error) {
	r := tell(c.t("reply.dismissed"))
	r.replace = c.onPrivateMessage()
	return r, nil
}

// onPrivateMessage reports whether the button pressed is on a reply that only the caller sees.
func (c *call) onPrivateMessage() bool {
	m := c.interaction.Message
	return m != nil && m.Flags&discordgo.MessageFlagsEphemeral != 0
}

// stillAsShown is a dialog's plan, provided that its preview has not changed.
func stillAsShown(d dialog, seen, answer string) league.Plan {
	return func(t *league.Turn) (engine.Action, error) {
		shown, _, err := d.preview(t.Event)
		if err != nil {
			return nil, err
		}
		if fingerprint(shown) != seen {
			return nil, errStalePreview
		}
		return d.plan(answer)(t)
	}
}
