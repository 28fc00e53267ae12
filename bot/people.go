package bot

import (
	"errors"
	"maps"
	"slices"
	"strconv"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
)

func mergeCommand() *command {
	return &command{name: "merge", run: mergePeople, options: []option{
		text("name").need().suggested(suggestPeople), text("into").need().suggested(suggestPeople),
	}}
}

func forgetCommand() *command {
	return &command{name: "forget", run: forget, options: []option{text("player").suggested(suggestPeople), user("user"), flag("server")}}
}

func suggestPeople(c *call, typed string) ([]choice, error) {
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return nil, err
	}
	var choices []choice
	for _, listed := range l.Directory() {
		choices = append(choices, choice{listed.Label, listed.Label})
	}
	return fitting(typed, choices), nil
}

func personRoute(id engine.PersonID) string { return strconv.Itoa(int(id)) }

func mergePeople(c *call) (reply, error) {
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return reply{}, err
	}
	from, err := l.FindPerson(c.text("name"))
	if err != nil {
		return reply{}, err
	}
	into, err := l.FindPerson(c.text("into"))
	if err != nil {
		return reply{}, err
	}
	return c.askSure(sureMerge, personRoute(from), personRoute(into))
}

func mergeQuestion(c *call, l *league.League, arguments route) (question, error) {
	from, into := engine.PersonID(arguments.number(0)), engine.PersonID(arguments.number(1))
	played, err := c.league.CheckMerge(c.ctx, l, from, into)
	if err != nil {
		return question{}, err
	}
	v := c.speak(l)
	a := args{"From": v.Who(from), "Into": v.Who(into), "Count": played}
	return question{
		text: c.t("merge.ask", a), label: "merge.button", style: discordgo.PrimaryButton,
		do: func() (string, error) { return c.t("merge.done", a), c.league.Merge(c.ctx, l, from, into) },
	}, nil
}

func forget(c *call) (reply, error) {
	given := slices.DeleteFunc([]bool{c.has("player"), c.has("user"), c.flag("server")}, func(has bool) bool { return !has })
	if len(given) != 1 {
		return reply{}, refuse("forget.whom", nil)
	}
	if c.flag("server") {
		return c.askSure(sureErase)
	}
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return reply{}, err
	}
	// The account need not be a member's: whoever asks to be forgotten has often left.
	id := l.ByAccount(league.Account(c.text("user")))
	if c.has("player") {
		id, err = l.FindPerson(c.text("player"))
	} else if id == 0 {
		err = refuse("forget.unknown_account", nil)
	}
	if err != nil {
		return reply{}, err
	}
	return c.askSure(sureForget, personRoute(id))
}

func forgetQuestion(c *call, l *league.League, arguments route) (question, error) {
	id := l.Canonical(engine.PersonID(arguments.number(0)))
	if l.Person(id).Forgotten {
		return question{}, refuse("merge.forgotten", nil)
	}
	also := l.Spellings(id)[1:]
	for _, pair := range slices.Sorted(maps.Keys(l.Forgetting(id))) {
		also = append(also, l.People[pair-1].Name)
	}
	text := c.t("forget.ask", args{"Name": c.speak(l).Who(id)})
	if len(also) > 0 {
		text = say.Lines(text, c.t("forget.also", args{"Names": say.List(c.lang, also, 12)}))
	}
	if l.HasNamesake(id) {
		text = say.Lines(text, c.t("forget.namesake"))
	}
	return question{
		text: text, label: "forget.button", style: discordgo.DangerButton,
		do: func() (string, error) { return c.erased("forget.done", c.league.Forget(c.ctx, c.request(), id)) },
	}, nil
}

func eraseQuestion(c *call, l *league.League, _ route) (question, error) {
	if err := c.requireManager(); err != nil {
		return question{}, err
	}
	events, err := c.league.Events(c.ctx, c.guild, false)
	if err != nil {
		return question{}, err
	}
	series, err := c.league.AllSeries(c.ctx, c.guild)
	if err != nil {
		return question{}, err
	}
	return question{
		text:  c.t("forget.ask_server", args{"Events": len(events), "Series": len(series), "People": len(l.Directory())}),
		label: "forget.button_server", style: discordgo.DangerButton,
		do: func() (string, error) { return c.erased("forget.done_server", c.league.Erase(c.ctx, c.guild)) },
	}, nil
}

// erased words an erasure, which has happened even if the store's files could not be wiped yet.
func (c *call) erased(key string, err error) (string, error) {
	if errors.Is(err, league.ErrNotScrubbed) {
		c.log.Warn("erased data is still in the store's files, and will be wiped later", "error", err)
		return say.Sentences(c.t(key), c.t("forget.not_scrubbed")), nil
	}
	return c.t(key), err
}
