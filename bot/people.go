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
	return &command{name: "forget", run: forget, options: []option{text("player").suggested(suggestSubjects), user("user"), flag("server")}}
}

func suggestPeople(c *call, typed string) ([]choice, error) {
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return nil, err
	}
	return fitting(typed, directory(l)), nil
}

func directory(l *league.League) []choice {
	var choices []choice
	for _, listed := range l.Directory() {
		choices = append(choices, choice{listed.Label, listed.Label})
	}
	return choices
}

// suggestSubjects also offers each partner of a pair, so that one can be forgotten without the other.
func suggestSubjects(c *call, typed string) ([]choice, error) {
	l, err := c.league.League(c.ctx, c.guild)
	if err != nil {
		return nil, err
	}
	var choices []choice
	_, partners := l.Partners()
	for _, name := range partners {
		choices = append(choices, choice{name, name})
	}
	return fitting(typed, append(choices, directory(l)...)), nil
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
	who := league.Subject{Person: l.ByAccount(league.Account(c.text("user")))}
	if c.has("player") {
		who, err = l.FindSubject(c.text("player"))
	} else if who.Person == 0 {
		err = refuse("forget.unknown_account", nil)
	}
	if err != nil {
		return reply{}, err
	}
	return c.askSure(sureForget, personRoute(who.Person), strconv.Itoa(who.Part))
}

func forgetQuestion(c *call, l *league.League, arguments route) (question, error) {
	who := league.Subject{Person: engine.PersonID(arguments.number(0)), Part: arguments.number(1)}
	name, known := l.SubjectName(who)
	if !known {
		return question{}, refuse("merge.forgotten", nil)
	}
	lines := []string{c.t("forget.ask_partner", args{"Name": say.Escape(name)})}
	var also []string
	if who.Part == 0 {
		lines[0], also = c.t("forget.ask", args{"Name": c.speak(l).Who(who.Person)}), l.Spellings(who.Person)[1:]
	}
	left, alike := l.Forgetting(who)
	for _, pair := range slices.Sorted(maps.Keys(left)) {
		also = append(also, l.People[pair-1].Name)
	}
	if len(also) > 0 {
		lines = append(lines, c.t("forget.also", args{"Names": say.List(c.lang, also, 12)}))
	}
	if len(alike) > 0 {
		lines = append(lines, c.t("forget.alike", args{"Names": say.List(c.lang, alike, 6)}))
	}
	if who.Part == 0 && l.HasNamesake(who.Person) {
		lines = append(lines, c.t("forget.namesake"))
	}
	return question{
		text: say.Lines(lines...), label: "forget.button", style: discordgo.DangerButton,
		do: func() (string, error) { return c.erased("forget.done", c.league.Forget(c.ctx, c.request(), who)) },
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
