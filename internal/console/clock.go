package console

import (
	"errors"
	"fmt"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/when"
)

func (c *console) timeNow() string {
	return c.Now().In(c.Zone).Format("Monday, 2 January 2006 15:04 MST")
}

func (c *console) clock(*discordsim.Member, string) error {
	c.Note("It is %s.", c.timeNow())
	return nil
}

func (c *console) wait(m *discordsim.Member, arguments string) error {
	until, err := c.readWait(arguments)
	if err != nil {
		return err
	}
	if err := c.Pass(c.ctx, until); err != nil {
		return err
	}
	return c.clock(m, "")
}

// readWait takes times as the bot does, in the league's zone.
func (c *console) readWait(arguments string) (time.Time, error) {
	word, rest := cutWord(arguments)
	if word == "until" || word == "to" {
		return when.Parse(rest, c.Now(), c.Zone)
	}
	length, err := when.ParseDuration(arguments)
	if err != nil {
		return time.Time{}, fmt.Errorf("%w For a time or a date, write: wait until 18:00", err)
	}
	return c.Now().Add(length), nil
}

func (c *console) down(*discordsim.Member, string) error {
	if c.App == nil {
		return errors.New("the bot is down already; up starts it")
	}
	if err := c.Down(); err != nil {
		return err
	}
	c.Note("The bot is down.")
	return c.CatchUp(c.ctx)
}

func (c *console) up(m *discordsim.Member, _ string) error {
	if c.App != nil {
		return errors.New("the bot is running; down stops it")
	}
	return c.restart(m, "")
}

func (c *console) restart(*discordsim.Member, string) error {
	if err := c.Restart(c.ctx); err != nil {
		return err
	}
	c.Note("The bot has started, knowing only what is in its store.")
	return c.CatchUp(c.ctx)
}
