package discordsim

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// ActOption changes how a member's act is sent.
type ActOption func(*client)

// Force skips the client's checks, as an admin's override or a stale client
// would: default_member_permissions, required options, choices, bounds, unknown
// commands and ids, and the limits of a modal's inputs.
func Force() ActOption { return func(c *client) { c.force = true } }

// Attach provides a file that an attachment option can name, as in
// "file:list.csv". A name that is not provided is read as a path.
func Attach(name string, data []byte) ActOption {
	return func(c *client) { put(&c.files, name, data) }
}

// client is a member's Discord app, putting one interaction together.
type client struct {
	*Interaction
	force bool
	files map[string][]byte
	data  interactionData
}

// act sends what compose builds. A failure shows when the answer is waited for.
func (m *Member) act(kind int, what string, ch *Channel, opts []ActOption, compose func(*client) error) *Interaction {
	s := m.guild.s
	c := &client{Interaction: &Interaction{s: s, kind: kind, what: what, member: m, channel: ch}}
	for _, opt := range opts {
		opt(c)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	err := m.canActIn(ch)
	if err == nil {
		err = compose(c)
	}
	if err != nil {
		c.done, c.err = true, fmt.Errorf("%w: %w", ErrNotSent, err)
	} else {
		c.send(&c.data)
	}
	return c.Interaction
}

func (m *Member) canActIn(c *Channel) error {
	switch {
	case c == nil:
		return errors.New("there is no such channel, message or form")
	case c.deleted:
		return fmt.Errorf("#%s has been deleted", c.Name)
	case c.recipient == m.user:
		return nil
	case c.guild != m.guild || m.left:
		return fmt.Errorf("%s cannot see %s", m.Name, c.Name)
	case m.guild.removed:
		return fmt.Errorf("the bot is no longer in %s", m.guild.Name)
	}
	return nil
}

// Run types a slash command in a channel or the member's DM:
//
//	/event create name:Wednesday night format:kaisa tables:4
//
// A value runs up to the next option's name; double quotes protect one that
// holds such a name. Users and roles are written @name and channels #name, or
// as ids. A choice is given by value or by name. Names may be the default ones
// or those of the member's locale.
func (m *Member) Run(ch *Channel, line string, opts ...ActOption) *Interaction {
	return m.act(interactionCommand, strconv.Quote(line), ch, opts, func(c *client) error { return c.command(line) })
}

// Suggest asks for autocomplete on the last option of an unfinished line, such
// as "/next player:ai". The suggestions are in Answer.Choices.
func (m *Member) Suggest(ch *Channel, line string, opts ...ActOption) *Interaction {
	return m.act(interactionAutocomplete, "autocomplete for "+strconv.Quote(line), ch, opts,
		func(c *client) error { return c.command(line) })
}

func (m *Member) actOn(msg *Message, what string, compose func(*client) error) *Interaction {
	var ch *Channel
	if msg.post != nil {
		ch = msg.post.channel
	}
	return m.act(interactionComponent, what, ch, nil, func(c *client) error {
		if msg.Ephemeral && msg.For != m.ID {
			return fmt.Errorf("%s cannot see another's ephemeral message", m.Name)
		}
		c.source = msg.post
		return compose(c)
	})
}

// Press presses the button with that label on this copy of the message, even
// if the message has changed since. An exact label wins over one that differs
// in case; two buttons that match equally are an error.
func (m *Member) Press(msg Message, label string) *Interaction {
	return m.actOn(&msg, "the button "+strconv.Quote(label), func(c *client) error {
		b, err := buttonLabelled(msg.Buttons, label)
		c.data = interactionData{ComponentType: componentButton, CustomID: b.CustomID}
		return err
	})
}

func buttonLabelled(buttons []Button, label string) (Button, error) {
	var labels []string
	var exact, near []Button
	for _, b := range buttons {
		labels = append(labels, b.caption())
		if b.Label == label {
			exact = append(exact, b)
		} else if strings.EqualFold(b.Label, label) || b.caption() == label {
			near = append(near, b)
		}
	}
	if exact == nil {
		exact = near
	}
	switch {
	case len(exact) != 1:
		return Button{}, fmt.Errorf("%d buttons are labelled %q among %q", len(exact), label, labels)
	case exact[0].Disabled:
		return Button{}, fmt.Errorf("the button %q is disabled", label)
	case exact[0].CustomID == "":
		return Button{}, fmt.Errorf("the button %q is a link to %s", label, exact[0].URL)
	}
	return exact[0], nil
}

func (b Button) caption() string { return strings.TrimSpace(b.Emoji + " " + b.Label) }

// PressID sends a button press with any custom_id, on the message or not.
func (m *Member) PressID(msg Message, customID string) *Interaction {
	return m.actOn(&msg, "the button "+strconv.Quote(customID), func(c *client) error {
		c.data = interactionData{ComponentType: componentButton, CustomID: customID}
		return nil
	})
}

// Pick chooses in the select with that custom_id or placeholder; "" means the
// first. Picks are labels or values, or @name and #name.
func (m *Member) Pick(msg Message, menu string, picks ...string) *Interaction {
	return m.actOn(&msg, "the select "+strconv.Quote(menu), func(c *client) error {
		i := slices.IndexFunc(msg.Selects, func(s Select) bool { return menu == "" || s.CustomID == menu || s.Placeholder == menu })
		if i < 0 || msg.Selects[i].Disabled {
			return fmt.Errorf("the message has no select %q that can be used", menu)
		}
		s := &msg.Selects[i]
		if len(picks) < s.Min || len(picks) > s.Max {
			return fmt.Errorf("pick %d to %d, not %d", s.Min, s.Max, len(picks))
		}
		c.data = interactionData{ComponentType: s.kind, CustomID: s.CustomID, Values: []string{}}
		for _, pick := range picks {
			value, err := c.picked(s, pick)
			if err != nil {
				return err
			}
			c.data.Values = append(c.data.Values, value)
		}
		return nil
	})
}

var selectEntities = map[int]int{
	componentUserSelect: optionUser, componentRoleSelect: optionRole,
	componentMentionSelect: optionMentionable, componentChannelSelect: optionChannel,
}

func (c *client) picked(s *Select, pick string) (string, error) {
	if kind, ok := selectEntities[s.kind]; ok {
		return c.entity(kind, pick)
	}
	return choose(s.Options, pick)
}

// choose finds a choice by value, or else by name, and returns its value.
func choose(choices []Choice, text string) (string, error) {
	i := slices.IndexFunc(choices, func(c Choice) bool { return c.Value == text })
	if i < 0 {
		i = slices.IndexFunc(choices, func(c Choice) bool { return strings.EqualFold(c.Name, text) })
	}
	if i >= 0 {
		return choices[i].Value, nil
	}
	var values []string
	for _, c := range choices {
		values = append(values, c.Value)
	}
	return "", fmt.Errorf("%q is not one of %s", text, strings.Join(slices.Compact(values), ", "))
}

// Submit sends a modal. Values are keyed by an input's custom_id or label; an
// input left out keeps what the bot filled in.
func (m *Member) Submit(modal *Modal, values map[string]string, opts ...ActOption) *Interaction {
	if modal == nil || modal.opener == nil {
		return m.act(interactionModal, "a form", nil, nil, nil)
	}
	return m.act(interactionModal, "the form "+strconv.Quote(modal.Title), modal.opener.channel, opts, func(c *client) error {
		if modal.opener.member.ID != m.ID && !c.force {
			return fmt.Errorf("the form was not opened for %s", m.Name)
		}
		c.source, c.data.CustomID = modal.opener.source, modal.CustomID
		return c.fillIn(modal.Inputs, maps.Clone(values))
	})
}

func (c *client) fillIn(inputs []Input, values map[string]string) error {
	for _, in := range inputs {
		text := in.Value
		for _, key := range []string{in.Label, in.CustomID} {
			if given, ok := values[key]; ok {
				text = given
				delete(values, key)
			}
		}
		least := max(in.Min, 1)
		if n := units(text); !c.force && (n > 0 || in.Required) && (n < least || n > in.Max) {
			return fmt.Errorf("%s takes %d to %d characters, not %d", in.Label, least, in.Max, n)
		}
		field := wireComponent{Type: componentTextInput, CustomID: in.CustomID, Value: &text}
		row := wireComponent{Type: componentRow, Components: []wireComponent{field}}
		if in.labelled {
			row = wireComponent{Type: componentLabel, Component: &field}
		}
		c.data.Components = append(c.data.Components, row)
	}
	if len(values) > 0 {
		return fmt.Errorf("the form has no input %q", slices.Sorted(maps.Keys(values)))
	}
	return nil
}
