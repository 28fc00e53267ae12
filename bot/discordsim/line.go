package discordsim

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

func cutWord(text string) (word, rest string) {
	i := strings.IndexFunc(text, unicode.IsSpace)
	if i < 0 {
		return text, ""
	}
	return text[:i], strings.TrimSpace(text[i:])
}

// child finds an option by its default name or its name in the member's locale.
func (c *client) child(n *node, name string) *node {
	return find(n.Options, func(o *node) bool { return c.answersTo(o, name) })
}

func (c *client) answersTo(n *node, name string) bool {
	return name != "" && (n.Name == name || n.Names[c.member.locale()] == name)
}

// command reads a typed line against the registered commands.
func (c *client) command(line string) error {
	line, ok := strings.CutPrefix(strings.TrimSpace(line), "/")
	name, rest := cutWord(line)
	if !ok || name == "" {
		return errors.New("a command starts with / and its name")
	}
	commands := c.s.commands.commands
	if g := c.channel.guild; g != nil {
		commands = slices.Concat(g.commands.commands, commands)
	}
	cmd := find(commands, func(w *wireCommand) bool { return w.Type == commandSlash && c.answersTo(&w.node, name) })
	switch {
	case cmd == nil && c.force:
		cmd = &wireCommand{node: node{Name: name}, ID: c.s.snowflake()}
	case cmd == nil:
		return fmt.Errorf("there is no command /%s", name)
	case !c.force && !cmd.offeredTo(c.member, c.channel.guild == nil):
		return fmt.Errorf("/%s is %w from %s here", name, ErrHidden, c.member.Name)
	}
	c.data = interactionData{ID: cmd.ID, Name: cmd.Name, Type: commandSlash, GuildID: cmd.GuildID}
	var err error
	c.data.Options, err = c.descend(&cmd.node, rest)
	return err
}

// descend reads the subcommands under n, then the options.
func (c *client) descend(n *node, text string) ([]givenOption, error) {
	word, rest := cutWord(text)
	sub := c.child(n, word)
	if sub == nil && c.force && namePattern().MatchString(word) {
		sub = &node{Type: optionSubcommand, Name: word}
	}
	if sub != nil && sub.isBranch() {
		options, err := c.descend(sub, rest)
		return []givenOption{{Name: sub.Name, Type: sub.Type, Options: options}}, err
	}
	if len(n.Options) > 0 && n.Options[0].isBranch() {
		return nil, fmt.Errorf("%s needs one of these subcommands: %s", n.Name, n.optionNames())
	}
	return c.options(n, text)
}

func (n *node) optionNames() string {
	var names []string
	for _, o := range n.Options {
		names = append(names, o.Name)
	}
	if names == nil {
		return "none"
	}
	return strings.Join(names, ", ")
}

func (c *client) options(n *node, text string) ([]givenOption, error) {
	var given []givenOption
	has := func(o *node) bool {
		return slices.ContainsFunc(given, func(g givenOption) bool { return g.Name == o.Name })
	}
	for text != "" {
		o := c.optionAt(n, text)
		if word, _ := cutWord(text); o == nil {
			return nil, fmt.Errorf("%q is not name:value for an option of %s (it has %s)", word, n.Name, n.optionNames())
		} else if has(o) {
			return nil, fmt.Errorf("%s is given twice", o.Name)
		}
		_, value, _ := strings.Cut(text, ":")
		value, text = c.cutValue(n, strings.TrimSpace(value))
		g, err := c.option(o, value, text == "")
		if err != nil {
			return nil, fmt.Errorf("%s: %w", o.Name, err)
		}
		given = append(given, g)
	}
	if c.kind == interactionAutocomplete {
		if given == nil {
			return nil, errors.New("autocomplete needs an option at the end of the line")
		}
		return given, nil
	}
	if o := find(n.Options, func(o *node) bool { return o.Required && !has(o) }); o != nil && !c.force {
		return nil, fmt.Errorf("the option %s is required", o.Name)
	}
	return given, nil
}

// optionAt returns the option whose "name:" begins the text, if any.
func (c *client) optionAt(n *node, text string) *node {
	word, _ := cutWord(text)
	name, _, ok := strings.Cut(word, ":")
	if !ok {
		return nil
	}
	if o := c.child(n, name); o != nil {
		return o
	}
	// A stale client may know an option that is gone; 18:00 and http:// are none.
	if c.force && namePattern().MatchString(name) && unicode.IsLower([]rune(name)[0]) && !strings.Contains(word, "://") {
		return &node{Type: optionString, Name: name}
	}
	return nil
}

// cutValue splits off one value. Quotes count only around the whole of it, so
// that "Ace" Miller is a name like any other.
func (c *client) cutValue(n *node, text string) (value, rest string) {
	if value, rest, ok := cutQuoted(text); ok && (rest == "" || c.optionAt(n, rest) != nil) {
		return value, rest
	}
	for rest = text; rest != "" && c.optionAt(n, rest) == nil; {
		_, rest = cutWord(rest)
	}
	return strings.TrimSpace(text[:len(text)-len(rest)]), rest
}

// cutQuoted reads "text", in which \" is a quote and \\ a backslash.
func cutQuoted(text string) (value, rest string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	var b strings.Builder
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			return b.String(), strings.TrimSpace(text[i+1:]), true
		}
		if strings.HasPrefix(text[i:], `\"`) || strings.HasPrefix(text[i:], `\\`) {
			i++
		}
		b.WriteByte(text[i])
	}
	return "", "", false
}
