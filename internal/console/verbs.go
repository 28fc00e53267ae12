package console

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"tablecall/bot/discordsim"
)

// verb is one of the console's own commands. Its help comes from this declaration.
type verb struct {
	name, arguments, about string
	run                    func(c *console, m *discordsim.Member, arguments string) error
}

func (v *verb) usage() string { return strings.TrimSpace(v.name + " " + v.arguments) }

func (v *verb) needsArguments() bool {
	return v.arguments != "" && !strings.HasPrefix(v.arguments, "[")
}

type verbGroup struct {
	title string
	verbs []verb
}

func verbGroups() []verbGroup {
	return []verbGroup{
		{"Use the bot", []verb{
			{"press", "LABEL [on TEXT]", "tap the latest such button, or the one on a message that holds TEXT", (*console).press},
			{"fill", "VALUE | VALUE", "fill in the form that a button opened", (*console).fill},
			{"suggest", "/COMMAND OPTION:TEXT", "see what Discord would suggest for the last option", (*console).suggest},
			{"commands", "", "list the slash commands and their options", (*console).commands},
		}},
		{"Let the room play", []verb{
			{"join", "N", "have N made-up members sign up", (*console).join},
			{"win", "PLAYER, ...", "report these players, by name or list number, as winners of their called games", (*console).win},
			{"lose", "PLAYER, ...", "report them as losers", (*console).lose},
			{"drawn", "PLAYER, ...", "report their cup games as drawn", (*console).drawn},
			{"play", "[N | all]", "let one game, N or all end by chance; the clock moves with them", (*console).play},
		}},
		{"Be someone, somewhere", []verb{
			{"as", "NAME", "act as this member from now on", (*console).as},
			{"in", "#CHANNEL", "go to a channel, which is made if need be", (*console).in},
			{"make", "NAME WHAT", "WHAT is staff, manager, player, role ROLE, speak en|fi|de, refuse dms, accept dms or leave", (*console).change},
			{"members", "", "list the members", (*console).listMembers},
		}},
		{"Look", []verb{
			{"board", "", "the live board message, whose edits are not printed", (*console).board},
			{"post", "", "the event's post, likewise", (*console).post},
			{"games", "", "every game with its number, table and result", (*console).games},
			{"read", "[N]", "the channel's last 10 or N messages as they stand now", (*console).read},
			{"dms", "", "the member's direct messages", (*console).dms},
			{"web", "", "serve the web board, and print its address", (*console).web},
			{"save", "FOLDER", "save the pictures and exports that the bot has sent", (*console).save},
		}},
		{"Time and trouble", []verb{
			{"wait", "LENGTH | until TIME", "move the clock: wait 20m, wait 2d, wait until 18:00, wait until 3.4.2027 10:00", (*console).wait},
			{"clock", "", "show the date and time", (*console).clock},
			{"restart", "", "restart the bot", (*console).restart},
			{"down", "", "stop the bot; wait still moves the clock", (*console).down},
			{"up", "", "start it again", (*console).up},
		}},
		{"Scripts", []verb{
			{"expect", "[not] TEXT", "fail unless the last command printed TEXT; ... stands for anything within a line", expectAlone},
			{"help", "[COMMAND]", "this list, or the part about one command", (*console).help},
			{"quit", "", "end the rehearsal; so do Ctrl-D and Ctrl-C", quit},
		}},
	}
}

var aliases = map[string]string{"exit": "quit", "tap": "press", "?": "help"}

func findVerb(name string) *verb {
	if meant, ok := aliases[name]; ok {
		name = meant
	}
	for _, group := range verbGroups() {
		if i := slices.IndexFunc(group.verbs, func(v verb) bool { return v.name == name }); i >= 0 {
			return &group.verbs[i]
		}
	}
	return nil
}

const firstSteps = `  /event create name:Club night format:kaisa tables:2
  join 7
  /event start
  win 1
  play all`

const grammar = `A line is one of these:
  /event start                 a slash command, with options as name:value
  Aino: /join                  one line as another member, who joins the server when first named
  Aino, Eero: press Join       several members in turn; "everyone" is all but the director
  # a comment
In any line, {3} is the name of number 3 on the list, and {first 5}, {second 5},
{winner 5} and {loser 5} are the players of game 5. Attach a file as file:PATH.`

func (c *console) help(m *discordsim.Member, topic string) error {
	line := func(v *verb) { c.Say("  %-28s %s", v.usage(), v.about) }
	if v := findVerb(topic); v != nil {
		line(v)
		return nil
	}
	if topic != "" {
		return c.commandsLike(m, topic)
	}
	c.Say("%s", grammar)
	for _, group := range verbGroups() {
		c.Say("\n%s", group.title)
		for i := range group.verbs {
			line(&group.verbs[i])
		}
	}
	return nil
}

func (c *console) commands(m *discordsim.Member, _ string) error { return c.commandsLike(m, "") }

func (c *console) commandsLike(m *discordsim.Member, start string) error {
	lines := slices.DeleteFunc(m.Commands(), func(line string) bool {
		return !strings.HasPrefix(line, "/"+strings.TrimPrefix(start, "/"))
	})
	if len(lines) == 0 {
		return fmt.Errorf("%s has no command %q; help and commands list them all", m.Name, start)
	}
	c.Say("  %s", strings.Join(lines, "\n  "))
	return nil
}

func expectAlone(*console, *discordsim.Member, string) error {
	return errors.New("expect stands on a line of its own, after the command that it checks")
}

func quit(*console, *discordsim.Member, string) error { return errQuit }
