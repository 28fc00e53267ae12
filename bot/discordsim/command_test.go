package discordsim_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	dg "github.com/bwmarrin/discordgo"

	sim "tablecall/bot/discordsim"
)

func TestMalformedCommands(t *testing.T) {
	c := newClub(t, sim.Options{})
	choice := []*dg.ApplicationCommandOptionChoice{{Name: "n", Value: "v"}}
	sub := &option{Type: 1, Name: "s", Description: "d"}
	for why, options := range map[string][]*option{
		`"Big" must be`:     {{Type: 3, Name: "Big", Description: "d"}},
		`"a b" must be`:     {{Type: 3, Name: "a", Description: "d", NameLocalizations: map[dg.Locale]string{"fi": "a b"}}},
		"description must":  {{Type: 3, Name: "a"}},
		"localizations.de":  {{Type: 3, Name: "a", Description: "d", DescriptionLocalizations: map[dg.Locale]string{"de": strings.Repeat("x", 101)}}},
		"Discord's locales": {{Type: 3, Name: "a", Description: "d", NameLocalizations: map[dg.Locale]string{"en": "a"}}},
		"also names":        {{Type: 1, Name: "a", Description: "d", NameLocalizations: map[dg.Locale]string{"fi": "s"}}, sub},
		"used twice":        {sub, sub},
		"0 to 25":           slices.Repeat([]*option{sub}, 26),
		"follows":           {{Type: 3, Name: "a", Description: "d"}, {Type: 3, Name: "b", Description: "d", Required: true}},
		"mixes":             {sub, {Type: 3, Name: "a", Description: "d"}},
		"nested":            {{Type: 1, Name: "a", Description: "d", Options: []*option{sub}}},
		"both choices":      {{Type: 3, Name: "a", Description: "d", Choices: choice, Autocomplete: true}},
		"does not fit":      {{Type: 4, Name: "a", Description: "d", Choices: choice}},
		"is no number":      {{Type: 3, Name: "a", Description: "d", MaxValue: 3}},
		"max_length":        {{Type: 3, Name: "a", Description: "d", MaxLength: 6001}},
	} {
		refused(t, c.register(&dg.ApplicationCommand{Name: "c", Description: "d", Options: options}), 50035)
		c.violated(sim.RuleCommand, why)
	}
	refused(t, c.register(sampleCommands()[0], sampleCommands()[0]), 50035)
	c.violated(sim.RuleCommand, "registered twice")
	equal(t, "registered", c.aino.Commands(), nil)
}

func TestSizeBudgetCountsTheLongestTranslation(t *testing.T) {
	c := newClub(t, sim.Options{})
	long := strings.Repeat("ö", 100)
	command := &dg.ApplicationCommand{Name: "ä", Description: strings.Repeat("d", 95)}
	for _, name := range []string{"a", "b"} { // Each 2 + 25 × (100 + 58) = 3952.
		command.Options = append(command.Options, &option{Type: 3, Name: name, Description: "d", Choices: slices.Repeat(
			[]*dg.ApplicationCommandOptionChoice{{Name: "n", Value: strings.Repeat("v", 58), NameLocalizations: map[dg.Locale]string{"fi": long, "de": long}}}, 25)})
	}
	check(t, c.register(command))
	command.Description += "d"
	refused(t, c.register(command), 50035)
	c.violated(sim.RuleCommand, "not 8001")
}

func TestRegistering(t *testing.T) {
	c := newClub(t, sim.Options{})
	app := c.ApplicationID()
	first, err := c.rest.ApplicationCommandBulkOverwrite(app, "", sampleCommands())
	check(t, err)
	equal(t, "staff's commands", c.aino.Commands()[1], "/event create name: [format:] [tables:] [open:]")
	equal(t, "a player's commands", c.bruno.Commands(), []string{"/next [player:] [game:]"})
	check(t, c.register(sampleCommands()[1]))
	listed, err := c.rest.ApplicationCommands(app, "")
	check(t, err)
	equal(t, "the one left keeps its id", fmt.Sprint(len(listed), listed[0].ID), fmt.Sprint(1, first[1].ID))

	local, err := c.rest.ApplicationCommandCreate(app, c.guild.ID, &dg.ApplicationCommand{Name: "local", Description: "d"})
	check(t, err)
	equal(t, "a guild command", c.bruno.Commands(), []string{"/local"})
	check(t, c.rest.ApplicationCommandDelete(app, c.guild.ID, local.ID))
	equal(t, "after deleting", c.bruno.Commands(), nil)
}

func flatten(options []*dg.ApplicationCommandInteractionDataOption) string {
	var text string
	for _, o := range options {
		if text += " " + o.Name; o.Value != nil {
			text += fmt.Sprintf("=%#v", o.Value)
		}
		text += flatten(o.Options)
	}
	return text
}

func TestTypedLines(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	arrives := func(act *sim.Interaction, want string) {
		t.Helper()
		_, i := c.take(act)
		check(t, c.respond(i, 4, saying("ok")))
		equal(t, "received", i.ApplicationCommandData().Name+flatten(i.ApplicationCommandData().Options), want)
	}
	for line, want := range map[string]string{
		"name:Wednesday night format:kaisa tables:4": `name="Wednesday night" format="kaisa" tables=4`,
		"name: Cup: 18:00  format:search chart":      `name="Cup: 18:00" format="kaisa"`,
		`name:"a tables:4 \"b\"" open:True`:          `name="a tables:4 \"b\"" open=true`,
		`name:"Ace" Miller`:                          `name="\"Ace\" Miller"`,
		`tables:1 name:[x](http://y) @everyone`:      `tables=1 name="[x](http://y) @everyone"`,
	} {
		arrives(c.aino.Run(c.hall, "/event create "+line), "event create "+want)
	}
	arrives(c.bruno.Run(c.hall, "/nächstes spieler:Ä"), `next player="Ä"`)

	for line, why := range map[string]string{
		"event":                               "starts with /",
		"/nope":                               "no command",
		"/event":                              "create, set",
		"/event create":                       "name is required",
		"/event create name:":                 "not 0",
		"/event create nme:x":                 "name, format",
		"/event create name:a name:b":         "twice",
		"/event create name:a format:cup":     "not one of kaisa",
		"/event create name:a tables:0":       "at least 1",
		"/event create name:a tables:65":      "at most 64",
		"/event create name:a tables:1.5":     "whole number",
		"/event create name:a tables:NaN":     "not a number",
		"/event set up user:@nobody":          "has no @nobody",
		"/event set up file:no-such-list.csv": "no-such-list.csv",
	} {
		notSent(t, c.aino.Run(c.hall, line), why)
	}
	notSent(t, c.bruno.Run(c.hall, "/event create name:a"), "hidden")
	notSent(t, c.aino.Run(c.aino.DM(), "/event create name:a"), "hidden")
	notSent(t, c.aino.Run(c.AddGuild("Other", "").AddChannel("x"), "/next"), "cannot see")

	arrives(c.bruno.Run(c.hall, "/event create format:swiss tables:0 old:x", sim.Force()), `event create format="swiss" tables=0 old="x"`)
	arrives(c.bruno.Run(c.hall, "/gone sub a:b", sim.Force()), `gone sub a="b"`)
}

func TestCallerAndResolvedOptions(t *testing.T) {
	c := newClub(t, sim.Options{}).online()
	_, i := c.take(c.aino.Run(c.hall, "/event set up user:@aino ä channel:#hall role:@Staff file:l.csv", sim.Attach("l.csv", []byte("bytes"))))
	check(t, c.respond(i, 4, saying("ok")))
	r := i.ApplicationCommandData().Resolved
	equal(t, "resolved", []string{r.Users[c.aino.ID].Username, r.Members[c.aino.ID].Nick, r.Channels[c.hall.ID].Name, r.Roles[c.staff.ID].Name},
		[]string{"aino", "Aino Ä", "hall", "Staff"})
	equal(t, "a resolved member's user", r.Members[c.aino.ID].User, nil)
	equal(t, "caller", []string{i.GuildID, i.Member.User.ID, i.Member.Roles[0], string(i.Locale)}, []string{c.guild.ID, c.aino.ID, c.staff.ID, "fi"})
	equal(t, "the role's permission", sim.Permission(i.Member.Permissions)&sim.ManageEvents, sim.ManageEvents)
	attached := func(i *dg.Interaction) (body string) {
		for _, a := range i.ApplicationCommandData().Resolved.Attachments {
			_, body = c.download(a.URL, "")
		}
		return body
	}
	equal(t, "from bytes", attached(i), "bytes")

	path := filepath.Join(t.TempDir(), "my list.csv")
	check(t, os.WriteFile(path, []byte("disk"), 0o600))
	_, i = c.take(c.aino.Run(c.hall, "/event set up file:"+path))
	check(t, c.respond(i, 4, saying("ok")))
	equal(t, "from a file", attached(i), "disk")

	_, i = c.take(c.bruno.Run(c.bruno.DM(), "/next"))
	check(t, c.respond(i, 4, saying("ok")))
	equal(t, "in a DM", fmt.Sprint(i.Member == nil, i.GuildID, i.User.Username, string(i.Locale)), "truebrunode")
}
