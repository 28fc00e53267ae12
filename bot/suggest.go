package bot

import (
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/names"
	"tablecall/internal/when"
)

const mostChoices = 25

// runSuggester answers autocomplete. It can show no refusal, so any error means no suggestions.
func runSuggester(c *call) (reply, error) {
	if c.command == nil || c.guild == "" || c.member.Account == "" || c.command.staff && c.requireStaff() != nil {
		return reply{}, nil
	}
	for _, o := range c.command.options {
		if given := c.options[o.name]; given == nil || !given.Focused || o.suggest == nil {
			continue
		}
		choices, err := o.suggest(c, c.text(o.name))
		var r reply
		for _, offered := range choices {
			if offered.value != "" && say.Length(offered.value) <= shortText {
				r.choices = append(r.choices, &discordgo.ApplicationCommandOptionChoice{Name: say.Clip(offered.label, shortText), Value: offered.value})
			}
		}
		return r, err
	}
	return reply{}, nil
}

// fitting returns the choices whose labels fit what was typed, the best first.
func fitting(typed string, choices []choice) []choice {
	labels := make([]string, len(choices))
	for i, offered := range choices {
		labels[i] = offered.label
	}
	var found []choice
	for _, i := range names.Suggest(typed, labels, mostChoices) {
		found = append(found, choices[i])
	}
	return found
}

func plain(values ...string) []choice {
	choices := make([]choice, len(values))
	for i, value := range values {
		choices[i] = choice{value, value}
	}
	return choices
}

// inEvent makes a suggester of a list of the command's event.
func inEvent(list func(c *call) []choice) suggester {
	return func(c *call, typed string) ([]choice, error) {
		if err := c.chooseEvent(); err != nil {
			return nil, err
		}
		return fitting(typed, list(c)), nil
	}
}

func suggestEvents(c *call, typed string) ([]choice, error) {
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return nil, err
	}
	events, err := c.league.Events(c.ctx, c.guild, c.command.about.to < engine.Finished)
	var choices []choice
	for i := range events {
		choices = append(choices, choice{events[i].Label(l.Zone()), string(events[i].ID)})
	}
	return fitting(typed, choices), err
}

func suggestPlayers(fits func(e *league.Event, entrant engine.Entrant) bool) suggester {
	return inEvent(func(c *call) []choice {
		var choices []choice
		for i, name := range c.event.EntrantChoices() {
			if fits == nil || fits(c.event, c.event.Entrants[i]) {
				choices = append(choices, choice{name, name})
			}
		}
		return choices
	})
}

func withdrawn(e *league.Event, entrant engine.Entrant) bool {
	return entrant.Number != 0 && e.Position.Players[entrant.Number-1].Withdrawn
}

// suggestGames offers games with the likeliest first: disputed, on a table, queued, then the latest decided.
func suggestGames(fits func(*engine.Game) bool) suggester {
	return inEvent(func(c *call) []choice {
		var choices []choice
		v := c.say()
		for _, g := range gamesThat(c.event, fits) {
			label := v.GameLabel(&g)
			number, _, _ := strings.Cut(label, " ")
			choices = append(choices, choice{label, number})
		}
		return choices
	})
}

func gamesThat(e *league.Event, fits func(*engine.Game) bool) []engine.Game {
	games := slices.DeleteFunc(e.Games(), func(g engine.Game) bool { return g.B == 0 || !fits(&g) })
	urgency := func(g *engine.Game) int {
		if g.Disputed {
			return 0
		}
		return [...]int{engine.Claimed: 1, engine.Called: 2, engine.Queued: 3, engine.Closed: 4}[g.Phase]
	}
	slices.SortStableFunc(games, func(a, b engine.Game) int {
		if order := urgency(&a) - urgency(&b); order != 0 || a.Phase != engine.Closed {
			return order
		}
		return b.EndedAt.Compare(a.EndedAt)
	})
	return games
}

func isOpen(g *engine.Game) bool    { return g.Open() }
func isDecided(g *engine.Game) bool { return !g.Open() }
func isHeld(g *engine.Game) bool    { return g.Held }
func anyGame(*engine.Game) bool     { return true }

func isUnsettled(g *engine.Game) bool { return g.Open() || g.Disputed }

// suggestSides offers the two players of the game chosen, and then other words.
func suggestSides(fits func(*engine.Game) bool, words ...string) suggester {
	return inEvent(func(c *call) []choice {
		g, err := findGame(c.event, c.text("game"), fits)
		if err != nil || g.B == 0 {
			return nil
		}
		choices := plain(c.event.PlayerName(g.A), c.event.PlayerName(g.B))
		for _, word := range words {
			if word != wordDraw || c.event.Traits().Draws {
				choices = append(choices, choice{c.t("choice." + word), word})
			}
		}
		return choices
	})
}

func suggestTables(fits func(engine.Table) bool) suggester {
	return inEvent(func(c *call) []choice {
		var choices []choice
		for i, table := range c.event.Tables {
			if label := c.say().TableLabel(engine.TableID(i + 1)); fits == nil || fits(table) {
				choices = append(choices, choice{label, label})
			}
		}
		return choices
	})
}

func suggestHalls(words ...string) suggester {
	return inEvent(func(c *call) []choice {
		choices := plain(hallNames(c.event)...)
		for _, word := range words {
			choices = append(choices, choice{c.t("choice." + word), word})
		}
		return choices
	})
}

func suggestZones(_ *call, typed string) ([]choice, error) {
	return plain(when.SuggestZones(typed)...), nil
}
