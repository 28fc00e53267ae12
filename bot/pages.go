package bot

import (
	"strconv"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/say"
	"tablecall/engine"
)

// The lists that can run to several pages. Their names are part of their buttons' routes.
const (
	listBoard     = "board"
	listStandings = "standings"
	listLog       = "log"
	listSettings  = "settings"
	listEvents    = "events"
	listHelp      = "help"
	listSeries    = "series"
	listRanking   = "ranking"
)

// lister words a whole list about a subject, which for most is an event's id.
type lister func(c *call, subject string) (string, error)

func findLister(name string) lister {
	return map[string]lister{
		listBoard: aboutEvent(boardText), listStandings: aboutEvent(standingsText), listLog: aboutEvent(logText),
		listSettings: aboutEvent(settingsText), listEvents: eventsText, listHelp: helpText,
		listSeries: seriesText, listRanking: rankingText,
	}[name]
}

func aboutEvent(word func(c *call) (string, error)) lister {
	return func(c *call, id string) (string, error) {
		if c.event == nil {
			if err := c.loadEvent(id); err != nil {
				return "", err
			}
		}
		return word(c)
	}
}

func boardText(c *call) (string, error) {
	return say.Lines(c.say().Board(engine.MaxEntrants), c.say().Outlook()), nil
}

func standingsText(c *call) (string, error) { return c.say().Placings(), nil }

func logText(c *call) (string, error) {
	if err := c.requireStaff(); err != nil {
		return "", err
	}
	steps, err := c.league.History(c.ctx, c.event)
	if err != nil {
		return "", err
	}
	return c.say().History(steps, c.showSetting)
}

// listing is the handler of a command that shows a list's first page.
func listing(name string) handler {
	return func(c *call) (reply, error) {
		subject := ""
		if c.event != nil {
			subject = string(c.event.ID)
		}
		return c.page(name, subject, 0)
	}
}

func (c *call) page(name, subject string, index int) (reply, error) {
	list := findLister(name)
	if list == nil {
		return unknown(c)
	}
	whole, err := list(c, subject)
	if err != nil {
		return reply{}, err
	}
	return c.paginate(whole, name, subject, index), nil
}

// paginate shows one page of a list that is already worded.
func (c *call) paginate(whole, name, subject string, index int) reply {
	pages := say.Pages(whole)
	if len(pages) == 1 {
		return tell(pages[0])
	}
	index = max(0, min(index, len(pages)-1))
	turn := func(key string, to int) discordgo.Button {
		b := button(discordgo.SecondaryButton, c.t(key), customID(verbPage, subject, name, strconv.Itoa(to)))
		b.Disabled = to < 0 || to >= len(pages)
		return b
	}
	footer := "-# " + c.t("reply.page", args{"Page": index + 1, "Pages": len(pages)})
	return tell(say.Lines(pages[index], footer), turn("button.previous", index-1), turn("button.next", index+1))
}

func pressPage(c *call, r route) (reply, error) {
	page, err := c.page(r.at(1), r.at(0), r.number(2))
	page.replace = c.onPrivateMessage()
	return page, err
}
