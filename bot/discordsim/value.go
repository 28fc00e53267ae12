package discordsim

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"mime"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// option turns typed text into the option as Discord sends it.
func (c *client) option(o *node, text string, last bool) (givenOption, error) {
	g := givenOption{Name: o.Name, Type: o.Type}
	if c.kind == interactionAutocomplete && last {
		if !o.Autocomplete && !c.force {
			return g, errors.New("has no autocomplete")
		}
		c.focusType = o.Type
		g.Value, g.Focused = encode(text), true // Raw text, even for numbers.
		return g, nil
	}
	var err error
	g.Value, err = c.value(o, text)
	if c.kind == interactionAutocomplete {
		c.data.Resolved = resolved{} // Autocomplete carries bare ids.
	}
	return g, err
}

func (c *client) value(o *node, text string) (json.RawMessage, error) {
	if len(o.Choices) > 0 {
		value, err := choose(c.choicesOf(o), text)
		if err == nil {
			text = value
		} else if !c.force {
			return nil, err
		}
	}
	switch o.Type {
	case optionString:
		least, most := max(valueOr(o.MinLength, 1), 1), valueOr(o.MaxLength, 6000)
		if n := len([]rune(text)); !c.force && (n < least || n > most) {
			return nil, fmt.Errorf("takes %d to %d characters, not %d", least, most, n)
		}
		return encode(text), nil
	case optionInteger, optionNumber:
		return c.number(o, text)
	case optionBoolean:
		b, err := strconv.ParseBool(text)
		if err != nil {
			return nil, fmt.Errorf("%q is neither true nor false", text)
		}
		return encode(b), nil
	case optionAttachment:
		id, err := c.upload(text)
		return encode(id), err
	case optionChannel:
		if len(o.ChannelTypes) > 0 && !slices.Contains(o.ChannelTypes, 0) && !c.force {
			return nil, errors.New("takes no text channel")
		}
	}
	id, err := c.entity(o.Type, text)
	return encode(id), err
}

func (c *client) choicesOf(o *node) []Choice {
	var choices []Choice
	for _, w := range o.Choices {
		value, _ := w.text()
		choices = append(choices, Choice{w.Name, value})
		if name, ok := w.Names[c.member.locale()]; ok {
			choices = append(choices, Choice{name, value})
		}
	}
	return choices
}

func (c *client) number(o *node, text string) (json.RawMessage, error) {
	n, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || math.IsNaN(n) || math.Abs(n) > maxInteger:
		return nil, fmt.Errorf("%q is not a number", text)
	case o.Type == optionInteger && n != math.Trunc(n):
		return nil, fmt.Errorf("%q is not a whole number", text)
	case !c.force && n < valueOr(o.MinValue, n):
		return nil, fmt.Errorf("must be at least %v", *o.MinValue)
	case !c.force && n > valueOr(o.MaxValue, n):
		return nil, fmt.Errorf("must be at most %v", *o.MaxValue)
	}
	return encode(n), nil
}

// entity resolves a user, role or channel and returns its id.
func (c *client) entity(kind int, text string) (string, error) {
	name := text
	if strings.HasPrefix(text, "<") && strings.HasSuffix(text, ">") {
		name = strings.Trim(text, "<@!&#>")
	} else if strings.HasPrefix(text, "@") || strings.HasPrefix(text, "#") {
		name = text[1:]
	}
	g, r := c.member.guild, &c.data.Resolved
	if kind == optionUser || kind == optionMentionable {
		if id, ok := c.resolveUser(name); ok {
			return id, nil
		}
	}
	if role := g.findRole(name); role != nil && (kind == optionRole || kind == optionMentionable) {
		put(&r.Roles, role.ID, role.wire())
		return role.ID, nil
	}
	if ch := g.findChannel(name); ch != nil && kind == optionChannel {
		w := ch.wire()
		w.Overwrites, w.Permissions, w.AppPermissions = nil, c.member.permissions().decimal(), ch.permissions.decimal()
		put(&r.Channels, ch.ID, w)
		return ch.ID, nil
	}
	if c.force && idNumber(name) != 0 {
		return name, nil
	}
	return "", fmt.Errorf("%s has no %s", g.Name, text)
}

// resolveUser also takes the bot, and the id of someone who is no member.
func (c *client) resolveUser(name string) (id string, ok bool) {
	var w wireMember
	if m := c.member.guild.findMember(name); m != nil {
		w = m.wire()
	} else if name == applicationID || strings.EqualFold(name, botUser.Username) {
		w = botMember()
	} else if u := c.s.users[name]; u != nil {
		put(&c.data.Resolved.Users, u.id, u.wire())
		return u.id, true
	} else {
		return "", false
	}
	id = w.User.ID
	put(&c.data.Resolved.Users, id, w.User)
	if c.channel.guild != nil {
		w.User = nil
		put(&c.data.Resolved.Members, id, w)
	}
	return id, true
}

func (c *client) upload(name string) (string, error) {
	data, ok := c.files[name]
	if !ok {
		var err error
		if data, err = os.ReadFile(name); err != nil {
			return "", err
		}
	}
	if len(data) > maxFileSize && !c.force {
		return "", fmt.Errorf("%s is over 10 MiB", name)
	}
	f := c.s.host(File{Name: filepath.Base(name), ContentType: mime.TypeByExtension(filepath.Ext(name)), Data: data})
	c.uploads = append(c.uploads, f.id)
	put(&c.data.Resolved.Attachments, f.id, f.wire())
	return f.id, nil
}
