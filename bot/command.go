package bot

import (
	"slices"
	"sync"

	"github.com/bwmarrin/discordgo"

	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/locale"
)

// command is the one declaration from which a command's registration, its help,
// its line in the reference and its routing derive. Its texts are in the
// catalogue: "word.<name>" and "command.<path>".
type command struct {
	name string
	// staff is set on a top-level command, and covers its subcommands.
	staff   bool
	subs    []*command
	options []option
	// about, if set, adds the event option and says which events suit.
	about *scope
	run   handler

	// path is the name with its parent's, as in "event.create".
	path string
}

type handler func(c *call) (reply, error)

// scope says which event a command means when its caller names none.
type scope struct {
	from, to engine.Status
	// own prefers an event in which the caller plays to the one in this channel.
	own bool
	// anyone gives no weight to where the caller plays.
	anyone bool
}

var (
	beforeDraw  = &scope{from: engine.SignUp, to: engine.SignUp}
	beforeStart = &scope{from: engine.SignUp, to: engine.Drawn}
	whileLive   = &scope{from: engine.SignUp, to: engine.Running}
	inPlay      = &scope{from: engine.Drawn, to: engine.Running}
	onceDrawn   = &scope{from: engine.Drawn, to: engine.Finished}
	anyTime     = &scope{from: engine.SignUp, to: engine.Finished}
)

// option is a command's option. Its description is "option.<path>.<name>" or, if shared, "option.<name>".
type option struct {
	name     string
	kind     discordgo.ApplicationCommandOptionType
	required bool
	shared   bool
	// key, if set, is the description's key, for an option that some commands share.
	key string
	// choices are worded by "choice.<value>".
	choices  []string
	min, max int
	suggest  suggester
}

// suggester offers values for what has been typed so far.
type suggester func(c *call, typed string) ([]choice, error)

type choice struct{ label, value string }

const (
	shortText = 100
	longText  = 6000
)

func text(name string) option {
	return option{name: name, kind: discordgo.ApplicationCommandOptionString, max: shortText}
}

func number(name string, least, most int) option {
	return option{name: name, kind: discordgo.ApplicationCommandOptionInteger, min: least, max: most}
}

func flag(name string) option {
	return option{name: name, kind: discordgo.ApplicationCommandOptionBoolean}
}

func user(name string) option {
	return option{name: name, kind: discordgo.ApplicationCommandOptionUser}
}

func oneOf(name string, choices ...string) option {
	return option{name: name, kind: discordgo.ApplicationCommandOptionString, choices: choices}
}

func (o option) need() option {
	o.required = true
	return o
}

func (o option) common() option {
	o.shared = true
	return o
}

func (o option) long() option {
	o.max = longText
	return o
}

func (o option) suggested(by suggester) option {
	o.suggest = by
	return o
}

var (
	loadCommands sync.Once
	allCommands  []*command
)

// commands returns every top-level command.
func commands() []*command {
	loadCommands.Do(func() {
		allCommands = slices.Concat(playerCommands(), []*command{
			eventCommand(), seriesCommand(), playerCommand(), gameCommand(), tableCommand(), leagueCommand(),
		})
		for _, top := range allCommands {
			top.complete("")
			for _, sub := range top.subs {
				sub.staff = top.staff
				sub.complete(top.name + ".")
			}
		}
	})
	return allCommands
}

func (c *command) complete(parent string) {
	c.path = parent + c.name
	if c.about != nil {
		c.options = append(c.options, text("event").common().suggested(suggestEvents))
	}
}

// leaves returns what can be run: the subcommands, or else the command itself.
func (c *command) leaves() []*command {
	if len(c.subs) > 0 {
		return c.subs
	}
	return []*command{c}
}

func findCommand(path string) *command {
	for _, top := range commands() {
		for _, leaf := range top.leaves() {
			if leaf.path == path {
				return leaf
			}
		}
	}
	return nil
}

func (c *command) describe(lang locale.Language) string { return lang.T("command." + c.path) }

func (c *command) optionKey(o *option) string {
	if o.key != "" {
		return o.key
	}
	if o.shared {
		return "option." + o.name
	}
	return "option." + c.path + "." + o.name
}

func (s *scope) hint(c *call) league.Hint {
	hint := league.Hint{Typed: c.text("event"), Channel: c.channel, Own: s.own, From: s.from, To: s.to}
	if !s.anyone {
		hint.Account = c.member.Account
	}
	return hint
}
