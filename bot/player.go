package bot

import (
	"cmp"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
)

func playerCommand() *command {
	player := text("player").need().common().suggested(suggestPlayers(nil))
	rating, skips := number("rating", 0, 9999).common(), number("skips", 0, engine.MaxSkips).common()
	member, partner, club := user("user").common(), user("partner").common(), text("club").common()
	file := option{name: "file", kind: discordgo.ApplicationCommandOptionAttachment}
	return &command{name: "player", staff: true, subs: []*command{
		{name: "add", run: addPlayer, about: whileLive, options: []option{text("name").need(), member, rating, skips, club, partner}},
		{name: "import", run: importPlayers, about: whileLive, options: []option{
			file, text("list").long(), oneOf("kind", listOfEntrants, listOfRanks),
		}},
		{name: "edit", run: editPlayer, about: anyTime, options: []option{
			player, text("name"), member, flag("unlink"), club, rating, number("rank", 0, 9999), number("seed", 0, 16),
			skips, flag("bye"), text("hall").suggested(suggestHalls(wordAny)), flag("checked_in"),
		}},
		{name: "remove", run: onPlayer("reply.removed", removal), about: whileLive, options: []option{player}},
		{name: "substitute", run: substitute, about: whileLive, options: []option{player, text("name"), member, partner}},
		{name: "withdraw", run: withdraw, about: inPlay, options: []option{player}},
		{name: "reinstate", run: reinstate, about: onceDrawn, options: []option{
			player.suggested(suggestPlayers(withdrawn)), flag("keep_walkovers"),
		}},
		mergeCommand(), seedCommand(), prequalifyCommand(),
	}}
}

func (c *call) newcomer() (league.Newcomer, error) {
	member, err := c.user("user")
	if err != nil {
		return league.Newcomer{}, err
	}
	partner, err := c.user("partner")
	return league.Newcomer{Name: c.text("name"), Club: c.text("club"), Member: member, Partner: partner}, err
}

// checkFormat refuses the options that the event's format would ignore.
func (c *call) checkFormat() error {
	for _, o := range []struct {
		name   string
		format engine.FormatName
	}{{"skips", engine.Cup}, {"bye", engine.Cup}, {"seed", engine.Kaisa}} {
		if given := c.number(o.name) != 0 || c.flag(o.name); given && c.event.Settings.Format != o.format {
			return refuse("reply.setting_format", args{"Key": c.t("word." + o.name), "Format": c.t("format." + string(o.format))})
		}
	}
	return nil
}

// remindOfSeeds tells staff who rank a kaisa field that ranks alone seed nobody.
func (c *call) remindOfSeeds() {
	if e := c.event; e.Status == engine.SignUp && e.Settings.Format == engine.Kaisa && e.Settings.Rules.Seeds == 0 {
		c.footnotes = append(c.footnotes, c.t("reply.no_seeds_yet"))
	}
}

func addPlayer(c *call) (reply, error) {
	newcomer, err := c.newcomer()
	err = cmp.Or(err, c.checkFormat())
	if err != nil {
		return reply{}, err
	}
	var person engine.PersonID
	outcome, err := c.act(func(t *league.Turn) (action engine.Action, err error) {
		person, err = t.Enrol(newcomer)
		return engine.Enter{Person: person, ByStaff: true, Merits: engine.Merits{Rating: c.number("rating"), Skips: c.number("skips")}}, err
	})
	if err != nil {
		if entrant, _ := c.event.FindEntrant(newcomer.Name); withdrawn(c.event, entrant) { // Someone unknown has not withdrawn.
			c.footnotes = append(c.footnotes, c.t("reply.withdrawn", args{"Name": c.say().Person(entrant.Person)}))
		}
		return reply{}, err
	}
	v := c.say()
	entrant, _ := c.event.Entrant(person)
	a := args{"Event": v.Title(), "Entry": v.Entry(entrant), "Number": int(entrant.Number), "Count": len(c.event.Field())}
	switch {
	case entrant.Waiting:
		return tell(c.t("reply.added_waiting", a)), nil
	case entrant.Number != 0:
		return tell(say.Lines(c.t("reply.added_late", a), v.Effects(outcome))), nil
	}
	return tell(c.t("reply.added", a)), nil
}

func removal(_ *call, p engine.PersonID) engine.Action    { return engine.Remove{Person: p} }
func withdrawal(_ *call, p engine.PersonID) engine.Action { return engine.Withdraw{Person: p} }

// actOnPlayer carries out an action on the entrant whom the player option names.
func (c *call) actOnPlayer(action func(*league.Turn, engine.Entrant) (engine.Action, error)) (league.Outcome, engine.PersonID, error) {
	var entrant engine.Entrant
	outcome, err := c.act(func(t *league.Turn) (_ engine.Action, err error) {
		if entrant, err = t.FindEntrant(c.text("player")); err != nil {
			return nil, err
		}
		return action(t, entrant)
	})
	return outcome, entrant.Person, err
}

func onPlayer(key string, action func(*call, engine.PersonID) engine.Action) handler {
	return func(c *call) (reply, error) {
		outcome, person, err := c.actOnPlayer(func(_ *league.Turn, e engine.Entrant) (engine.Action, error) { return action(c, e.Person), nil })
		if err != nil {
			return reply{}, err
		}
		v := c.voice(outcome.Before, c.lang)
		return tell(say.Lines(c.t(key, args{"Name": v.Person(person), "Event": v.Title()}), v.Effects(outcome))), nil
	}
}

// withdraw removes someone who has no number, as there is nothing to withdraw them from.
func withdraw(c *call) (reply, error) {
	if entrant, err := c.event.FindEntrant(c.text("player")); err == nil && entrant.Number == 0 {
		return onPlayer("reply.removed", removal)(c)
	}
	return onPlayer("reply.withdrawn", withdrawal)(c)
}

func reinstate(c *call) (reply, error) {
	var person engine.PersonID
	r, err := onPlayer("reply.reinstated", func(c *call, p engine.PersonID) engine.Action {
		person = p
		return engine.Reinstate{Person: p, KeepWalkovers: c.flag("keep_walkovers")}
	})(c)
	if entrant, _ := c.event.Entrant(person); err == nil && c.event.Standings()[entrant.Number-1].Out {
		r.Content = say.Lines(r.Content, c.t("reply.still_out"))
	}
	return r, err
}

func substitute(c *call) (reply, error) {
	newcomer, err := c.newcomer()
	if err != nil {
		return reply{}, err
	}
	if newcomer.Name == "" && newcomer.Member.Account == "" {
		return reply{}, refuse("reply.substitute_whom", nil)
	}
	var in engine.PersonID
	outcome, out, err := c.actOnPlayer(func(t *league.Turn, e engine.Entrant) (action engine.Action, err error) {
		newcomer.Replaces = e.Person
		in, err = t.Enrol(newcomer)
		return engine.Substitute{Out: e.Person, In: in}, err
	})
	if err != nil {
		return reply{}, err
	}
	return tell(c.t("notice.substituted", args{"In": c.say().Person(in), "Out": c.voice(outcome.Before, c.lang).Person(out)})), nil
}

func editPlayer(c *call) (reply, error) {
	member, err := c.user("user")
	err = cmp.Or(err, c.checkFormat())
	if err != nil {
		return reply{}, err
	}
	_, person, err := c.actOnPlayer(func(t *league.Turn, e engine.Entrant) (engine.Action, error) {
		merits, err := c.editedMerits(t.Event, e.Merits)
		if err != nil {
			return nil, err
		}
		batch := engine.Batch{engine.SetMerits{Person: e.Person, Merits: merits}}
		if c.has("checked_in") {
			batch = append(batch, engine.CheckIn{Person: e.Person, Absent: !c.flag("checked_in"), ByStaff: true})
		}
		if c.flag("unlink") {
			t.Unlink(e.Person)
		}
		if c.has("name") || c.has("club") {
			if err := t.Rename(e.Person, c.text("name"), c.text("club")); err != nil {
				return nil, err
			}
		}
		if member.Account == "" {
			return batch, nil
		}
		removal, err := t.Link(e.Person, member)
		return append(batch, removal), err
	})
	if err != nil {
		return reply{}, err
	}
	if c.number("seed") != 0 {
		c.remindOfSeeds()
	}
	entrant, _ := c.event.Entrant(person)
	return tell(c.t("reply.edited", args{"Entry": say.Sentences(c.say().Entry(entrant), c.say().Mentions(person))})), nil
}

func (c *call) editedMerits(e *league.Event, m engine.Merits) (_ engine.Merits, err error) {
	for name, field := range map[string]*int{"rating": &m.Rating, "rank": &m.Rank, "seed": &m.Seed, "skips": &m.Skips} {
		if c.has(name) {
			*field = c.number(name)
		}
	}
	if c.has("bye") {
		m.Bye = c.flag("bye")
	}
	if isWord(c.text("hall"), wordAny) {
		m.Hall = 0
	} else if c.has("hall") {
		m.Hall, err = findHall(e, c.text("hall"))
	}
	return m, err
}
