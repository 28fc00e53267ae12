package console

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

func (c *console) board(*discordsim.Member, string) error {
	return c.display("The live board now reads:", league.Board)
}

func (c *console) post(*discordsim.Member, string) error {
	return c.display("The event's post now reads:", league.Post)
}

func (c *console) display(heading string, which league.Display) error {
	e, err := c.event()
	if err != nil {
		return err
	}
	message, err := c.Display(c.ctx, e, which)
	if err == nil {
		c.Quote(heading, message)
	}
	return err
}

func (c *console) games(*discordsim.Member, string) error {
	e, err := c.event()
	if err != nil {
		return err
	}
	games := e.Games()
	if len(games) == 0 {
		c.Note("No game has been paired.")
	}
	for _, g := range games {
		c.Say("  Game %d, round %d: %s – %s, %s", g.ID, g.Round, side(e, g.A), side(e, g.B), standing(e, &g))
	}
	return nil
}

func side(e *league.Event, n rules.Number) string {
	if n == rules.Nobody {
		return "nobody"
	}
	return fmt.Sprintf("%s (%d)", e.PlayerName(n), n)
}

func standing(e *league.Event, g *engine.Game) string {
	var text string
	switch {
	case g.Winner() != rules.Nobody && g.Unplayed:
		text = "walkover to " + e.PlayerName(g.Winner())
	case g.Winner() != rules.Nobody:
		text = "won by " + e.PlayerName(g.Winner())
	case g.Outcome == rules.Drawn:
		text = "drawn"
	case !g.Open():
		text = "lost by both"
	case g.Phase == engine.Claimed:
		text = "to be confirmed"
	case g.Held:
		text = "on hold"
	case g.Table != 0 && g.Phase == engine.Called:
		text = "on table " + cmp.Or(e.Tables[g.Table-1].Name, strconv.Itoa(int(g.Table)))
	case g.Phase == engine.Called:
		text = "called"
	default:
		text = "waiting"
	}
	if g.Disputed {
		text += ", disputed"
	}
	return text
}

func (c *console) read(_ *discordsim.Member, arguments string) error {
	count, err := strconv.Atoi(cmp.Or(arguments, "10"))
	if err != nil || count < 1 {
		return errors.New("write it as: read, or read 30")
	}
	if err := c.FlushEdits(c.ctx); err != nil {
		return err
	}
	messages := c.channel.Messages()
	c.quoteAll(messages[max(0, len(messages)-count):], "#"+c.channel.Name+" is empty.")
	return nil
}

func (c *console) dms(m *discordsim.Member, _ string) error {
	c.quoteAll(m.DM().Messages(), m.Name+" has no direct messages. /notify dm:true turns them on.")
	return nil
}

func (c *console) quoteAll(messages []discordsim.Message, none string) {
	if len(messages) == 0 {
		c.Note("%s", none)
	}
	for _, message := range messages {
		c.Quote("Posted "+message.Time.In(c.Zone).Format("2 January 15:04")+":", message)
	}
}

func (c *console) web(*discordsim.Member, string) error {
	if c.App == nil {
		return errors.New("the web board is down with the bot; up starts both")
	}
	e, err := c.event()
	if err != nil {
		return err
	}
	if err := c.ServeBoard(c.ctx, c.options.Listen); err != nil {
		return err
	}
	address := c.BoardURL(e)
	c.Say("  Phone: %s\n  TV:    %s/tv\n  Paper: %s/print", address, address, address)
	return nil
}

func (c *console) save(_ *discordsim.Member, folder string) error {
	paths, err := c.SaveFiles(folder)
	if err == nil && len(paths) == 0 {
		c.Note("The bot has sent no files. /chart and /event export make some.")
	}
	for _, path := range paths {
		c.Say("  Saved %s", printable(path))
	}
	return err
}
