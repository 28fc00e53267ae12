package console

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"tablecall/bot/discordsim"
	"tablecall/internal/names"
)

// unreachable shows what a member gets from a bot that is down, and reports whether it is.
func (c *console) unreachable() bool {
	if c.App == nil {
		c.Note("Discord says: The application did not respond. (The bot is down; up starts it.)")
	}
	return c.App == nil
}

// await prints the answer to an act, and keeps a form that it opens.
func (c *console) await(m *discordsim.Member, act *discordsim.Interaction) (discordsim.Answer, error) {
	answer, err := c.Await(c.ctx, act)
	if errors.Is(err, discordsim.ErrNotSent) {
		return answer, unsentError{err}
	}
	if form := answer.Modal; form != nil {
		c.forms[m] = form
		c.Note("A form opens: %s. Answer with: fill %s", printable(form.Title), printable(strings.Join(labels(form), " | ")))
	}
	return answer, err
}

// unsentError is a refusal by Discord's own app.
type unsentError struct{ cause error }

func (e unsentError) Unwrap() error { return e.cause }

func (e unsentError) Error() string {
	return "Discord would not send that: " + printable(strings.TrimPrefix(e.cause.Error(), discordsim.ErrNotSent.Error()+": "))
}

func labels(form *discordsim.Modal) []string {
	var all []string
	for _, input := range form.Inputs {
		all = append(all, "<"+input.Label+">")
	}
	return all
}

func (c *console) slash(m *discordsim.Member, line string) error {
	if c.unreachable() {
		return nil
	}
	if err := c.introduce(line); err != nil {
		return err
	}
	_, err := c.await(m, m.Run(c.channel, line))
	if errors.Is(err, discordsim.ErrHidden) {
		c.Note("Discord hides this command from %s until a server admin allows it. As if one had:", m.Name)
		_, err = c.await(m, m.Run(c.channel, line, discordsim.Force()))
	}
	return err
}

func (c *console) suggest(m *discordsim.Member, line string) error {
	if c.unreachable() {
		return nil
	}
	answer, err := c.await(m, m.Suggest(c.channel, line))
	if err == nil && len(answer.Choices) == 0 {
		c.Note("No suggestions.")
	}
	for _, choice := range answer.Choices {
		if choice.Name != choice.Value {
			choice.Name += "  → " + choice.Value
		}
		c.Say("  %s", printable(choice.Name))
	}
	return err
}

// visible returns the messages that a member can see in the channel, as they stand now, the latest first.
func (c *console) visible(m *discordsim.Member) []discordsim.Message {
	var messages []discordsim.Message
	for _, seen := range slices.Backward(c.Seen) {
		if now, public := c.channel.Message(seen.ID); public {
			messages = append(messages, now)
		} else if seen.Ephemeral && seen.For == m.ID && seen.ChannelID == c.channel.ID {
			messages = append(messages, seen)
		}
	}
	return messages
}

func (c *console) press(m *discordsim.Member, arguments string) error {
	if c.unreachable() {
		return nil
	}
	if err := c.FlushEdits(c.ctx); err != nil { // The post's buttons change with the event.
		return err
	}
	messages := c.visible(m)
	// A label may itself hold " on ", so every reading is tried, the whole first.
	for label, on := arguments, ""; ; {
		message, button, err := c.findButton(messages, strings.Trim(label, `[]"`), on)
		if err != nil {
			return err
		}
		if button != nil {
			_, err := c.await(m, m.PressID(message, button.CustomID))
			return err
		}
		i := strings.LastIndex(label, " on ")
		if i < 0 {
			return fmt.Errorf("%s sees no such button in #%s. %s", m.Name, c.channel.Name, latestButtons(messages))
		}
		label, on = arguments[:i], strings.TrimSpace(arguments[i+len(" on "):])
	}
}

// findButton returns the latest button with a label; failing that, the latest whose label fits it.
func (c *console) findButton(messages []discordsim.Message, label, on string) (discordsim.Message, *discordsim.Button, error) {
	for _, exact := range []bool{true, false} {
		for _, message := range messages {
			buttons := pressable(message)
			if len(buttons) == 0 || on != "" && !holds(c.Render(message), on) {
				continue
			}
			captions := captionsOf(buttons)
			found := names.Find(label, captions)
			if len(found) == 0 || exact && !strings.EqualFold(captions[found[0]], label) {
				continue
			}
			if len(found) > 1 {
				return message, nil, fmt.Errorf("that fits more than one of [%s]", strings.Join(captions, "] ["))
			}
			return message, &buttons[found[0]], nil
		}
	}
	return discordsim.Message{}, nil, nil
}

// holds finds text in any case, but not "game 1" in "game 12".
func holds(text, part string) bool {
	text, part = strings.ToLower(text), strings.ToLower(part)
	for {
		_, after, found := strings.Cut(text, part)
		if !found || after == "" || after[0] < '0' || after[0] > '9' {
			return found
		}
		text = after
	}
}

func pressable(m discordsim.Message) []discordsim.Button {
	return slices.DeleteFunc(slices.Clone(m.Buttons), func(b discordsim.Button) bool { return b.Disabled || b.CustomID == "" })
}

func captionsOf(buttons []discordsim.Button) []string {
	var captions []string
	for _, b := range buttons {
		captions = append(captions, printable(b.Label))
	}
	return captions
}

func latestButtons(messages []discordsim.Message) string {
	const enough = 8
	var captions []string
	for _, message := range messages {
		for _, caption := range captionsOf(pressable(message)) {
			if len(captions) < enough && !slices.Contains(captions, caption) {
				captions = append(captions, caption)
			}
		}
	}
	if len(captions) == 0 {
		return "There are none."
	}
	return "The latest are [" + strings.Join(captions, "] [") + "]."
}

func (c *console) fill(m *discordsim.Member, arguments string) error {
	form := c.forms[m]
	if form == nil {
		return fmt.Errorf("%s has no form open; a button such as [Add score] opens one", m.Name)
	}
	typed := strings.Split(arguments, "|")
	if len(typed) != len(form.Inputs) {
		return fmt.Errorf("write it as: fill %s", printable(strings.Join(labels(form), " | ")))
	}
	if c.unreachable() {
		return nil
	}
	values := map[string]string{}
	for i, input := range form.Inputs {
		values[input.CustomID] = strings.TrimSpace(typed[i])
	}
	_, err := c.await(m, m.Submit(form, values))
	if err == nil {
		delete(c.forms, m)
	}
	return err
}
