package discordsim

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

const maxInteger = 1<<53 - 1

var (
	// namePattern is compiled on first use: it takes a megabyte, in every program that links this package.
	namePattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[-_'\p{L}\p{N}\p{Devanagari}\p{Thai}]{1,32}$`)
	})
	locales = strings.Fields(`ar bg cs da de el en-GB en-US es-419 es-ES fi fr he hi hr hu id it ja ko
		lt nl no pl pt-BR ro ru sv-SE th tr uk vi zh-CN zh-TW`)
)

// commands checks the whole list of one scope. Paths use names, which a reader
// can find, where Discord uses indexes.
func (ps *problems) commands(commands []*wireCommand) {
	perType := map[int]int{}
	for i, c := range commands {
		perType[c.Type]++
		if slices.ContainsFunc(commands[:i], c.sameAs) {
			ps.add(c.Name, "is registered twice")
		}
		ps.command(c)
	}
	ps.count("slash commands", perType[commandSlash], 0, 100)
	ps.count("user commands", perType[2], 0, 15)
	ps.count("message commands", perType[3], 0, 15)
}

func (c *wireCommand) sameAs(o *wireCommand) bool { return c.Name == o.Name && c.Type == o.Type }

func (ps *problems) command(c *wireCommand) {
	if c.Permissions != nil {
		if _, err := strconv.ParseUint(string(*c.Permissions), 10, 64); err != nil {
			ps.add(c.Name+".default_member_permissions", "is not a decimal bit set")
		}
	}
	if c.Type != commandSlash {
		ps.length(c.Name+".name", c.Name, 1, 32)
		if c.Type < 1 || c.Type > 3 || c.Description != "" || len(c.Options) > 0 {
			ps.add(c.Name, "must be a slash command, or a context menu with no description or options")
		}
		return
	}
	if size := ps.texts(c.Name, &c.node) + ps.options(c.Name, c.Options, 0); size > 8000 {
		ps.add(c.Name, "must hold at most 8000 characters, not %d", size)
	}
}

// translated checks a text and its translations, and returns the longest's length.
func (ps *problems) translated(path, text string, translations map[string]string, check func(path, text string)) int {
	check(path, text)
	longest := units(text)
	for _, locale := range slices.Sorted(maps.Keys(translations)) {
		path := path + "_localizations." + locale
		if !slices.Contains(locales, locale) {
			ps.add(path, "is not one of Discord's locales")
		}
		check(path, translations[locale])
		longest = max(longest, units(translations[locale]))
	}
	return longest
}

func (ps *problems) name(path, name string) {
	if !namePattern().MatchString(name) || name != strings.ToLower(name) {
		ps.add(path, "%q must be 1 to 32 lower-case letters, digits, - or _", name)
	}
}

func (ps *problems) phrase(path, text string) { ps.length(path, text, 1, 100) }

func (ps *problems) texts(path string, n *node) int {
	return ps.translated(path+".name", n.Name, n.Names, ps.name) +
		ps.translated(path+".description", n.Description, n.Descriptions, ps.phrase)
}

func (n *node) isBranch() bool { return n.Type == optionSubcommand || n.Type == optionGroup }

// options checks the children of a command (parent 0), group or subcommand and
// returns their size.
func (ps *problems) options(path string, options []*node, parent int) int {
	ps.count(path+".options", len(options), 0, 25)
	if slices.Contains(options, nil) {
		ps.add(path+".options", "holds null")
		return 0
	}
	size := 0
	for i, o := range options {
		path := path + "." + o.Name
		size += ps.texts(path, o)
		ps.distinct(path, i, options)
		switch {
		case parent == optionGroup && o.Type != optionSubcommand, parent == optionSubcommand && o.isBranch():
			ps.add(path, "cannot be nested here")
		case o.isBranch() != options[0].isBranch():
			ps.add(path, "mixes subcommands and value options")
		case o.isBranch():
			if o.Required || o.Autocomplete || len(o.Choices) > 0 {
				ps.add(path, "is a subcommand or group, but has a value option's settings")
			}
			size += ps.options(path, o.Options, o.Type)
		default:
			if i > 0 && o.Required && !options[i-1].Required {
				ps.add(path, "is required, but follows an optional option")
			}
			ps.valueOption(path, o)
			size += ps.choices(path+".choices", o.Choices, o.Type)
		}
	}
	return size
}

// distinct checks that option i can be told from its siblings in every locale.
func (ps *problems) distinct(path string, i int, options []*node) {
	o := options[i]
	for j, other := range options {
		if j < i && other.Name == o.Name {
			ps.add(path, "is used twice")
		}
		for locale, name := range o.Names {
			if j != i && (name == other.Name || name == other.Names[locale]) {
				ps.add(path+".name_localizations."+locale, "%q also names %s", name, other.Name)
			}
		}
	}
}

func (ps *problems) valueOption(path string, o *node) {
	numeric := o.Type == optionInteger || o.Type == optionNumber
	least, most := valueOr(o.MinValue, -maxInteger), valueOr(o.MaxValue, maxInteger)
	for _, rule := range []struct {
		broken bool
		text   string
	}{
		{o.Type < optionString || o.Type > optionAttachment, "has an unknown type"},
		{len(o.Options) > 0, "is a value option, but has options"},
		{o.Autocomplete && len(o.Choices) > 0, "has both choices and autocomplete"},
		{(o.Autocomplete || len(o.Choices) > 0) && !numeric && o.Type != optionString, "is of a type without choices or autocomplete"},
		{(o.MinValue != nil || o.MaxValue != nil) && !numeric, "is no number, but has a min_value or max_value"},
		{(o.MinLength != nil || o.MaxLength != nil) && o.Type != optionString, "is no string, but has a min_length or max_length"},
		{len(o.ChannelTypes) > 0 && o.Type != optionChannel, "is no channel, but has channel_types"},
		{least > most || least < -maxInteger || most > maxInteger, "has impossible bounds"},
	} {
		if rule.broken {
			ps.add(path, "%s", rule.text)
		}
	}
	ps.count(path+".max_length", valueOr(o.MaxLength, 6000), 1, 6000)
	ps.count(path+".min_length", valueOr(o.MinLength, 0), 0, valueOr(o.MaxLength, 6000))
}

// choices checks fixed choices or suggestions for an option of the given type,
// and returns their size.
func (ps *problems) choices(path string, choices []wireChoice, kind int) int {
	ps.count(path, len(choices), 0, 25)
	size := 0
	for i, c := range choices {
		path := item(path, i)
		text, quoted := c.text()
		size += ps.translated(path+".name", c.Name, c.Names, ps.phrase) + units(text)
		number, err := strconv.ParseFloat(text, 64)
		switch {
		case kind == optionString && quoted:
			ps.phrase(path+".value", text)
		case kind == optionString, quoted, err != nil, math.Abs(number) > maxInteger,
			kind == optionInteger && number != math.Trunc(number):
			ps.add(path+".value", "%s does not fit the option's type", c.Value)
		}
	}
	return size
}
