package bot

import (
	"cmp"
	"slices"
	"strings"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/names"
)

// setHall adds a hall, or changes the one of that name.
func setHall(c *call) (reply, error) {
	channel, err := c.chosenChannel("channel")
	if err != nil {
		return reply{}, err
	}
	firstDay := midnight(c.event.Settings.Start, 0, c.event.League.Zone())
	opens, err := c.readTime(parseFrom(firstDay), c.text("start"), c.event.League)
	if err != nil {
		return reply{}, err
	}
	name, err := placeName(cmp.Or(c.text("rename"), c.text("name")))
	if err != nil {
		return reply{}, err
	}
	_, err = c.act(func(t *league.Turn) (engine.Action, error) {
		number := 1 + slices.IndexFunc(t.Halls, func(h engine.Hall) bool { return strings.EqualFold(h.Name, names.Clean(c.text("name"))) })
		if c.flag("remove") {
			return engine.RemoveHall{Number: number}, nil
		}
		hall := engine.Hall{Name: name, Channel: channel, Start: opens}
		if number != 0 {
			was := t.Halls[number-1]
			hall.Channel, hall.Start = cmp.Or(channel, was.Channel), cmp.Or(opens, was.Start)
		}
		return engine.SetHall{Number: number, Hall: hall, Tables: c.number("tables")}, nil
	})
	if err != nil {
		return reply{}, err
	}
	return tell(hallsText(c.say())), nil
}

// placeLength keeps a table's name and its hall's within one suggestion.
const placeLength = 40

func placeName(typed string) (string, error) {
	name, err := league.CleanName(typed)
	if err == nil && say.Length(name) > placeLength {
		err = refuse("league.name_too_long", args{"Limit": placeLength})
	}
	return name, err
}

func mergeHalls(c *call) (reply, error) {
	if len(c.event.Halls) < 2 {
		return reply{}, refuse("reply.no_halls", nil)
	}
	if !c.has("round") && !c.has("hall") {
		return tell(hallsText(c.say())), nil
	}
	_, err := c.act(func(t *league.Turn) (action engine.Action, err error) {
		settings := t.Settings
		settings.Rules.MergeRound = cmp.Or(c.number("round"), settings.Rules.MergeRound)
		if isWord(c.text("hall"), wordAll) {
			settings.MergeHall = engine.EveryHall
		} else if c.has("hall") {
			settings.MergeHall, err = findHall(t.Event, c.text("hall"))
		}
		return engine.Edit{Settings: settings, Key: "merge_round"}, err
	})
	if err != nil {
		return reply{}, err
	}
	return tell(hallsText(c.say())), nil
}

func hallsText(v say.Voice) string {
	lines := []string{v.Title()}
	for i, hall := range v.Halls {
		tables := 0
		for _, table := range v.Tables {
			if table.Hall == i+1 {
				tables++
			}
		}
		line := v.T("reply.hall_line", args{
			"Hall": v.Hall(i + 1), "Tables": v.T("say.tables", args{"Count": tables}), "Channel": say.ChannelLink(v.ChannelOf(i + 1)),
		})
		if !hall.Start.IsZero() {
			line = say.Sentences(line, v.T("reply.hall_start", args{"At": say.When(hall.Start)}))
		}
		lines = append(lines, line)
	}
	a := args{"Round": v.MergeRound(), "Hall": v.Hall(max(1, v.Settings.MergeHall))}
	switch {
	case len(v.Halls) < 2:
		lines = append(lines, v.T("reply.no_halls"))
	case v.Settings.MergeHall == engine.EveryHall:
		lines = append(lines, v.T("reply.merge_all", a))
	default:
		lines = append(lines, v.T("reply.merge", a))
	}
	return say.Lines(lines...)
}
