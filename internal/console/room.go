package console

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
	"tablecall/internal/rehearsal"
)

// join signs up made-up members, and prints only the last one's answer.
func (c *console) join(_ *discordsim.Member, arguments string) error {
	count, err := strconv.Atoi(arguments)
	if err != nil || count < 1 || count > engine.MaxEntrants {
		return fmt.Errorf("join takes a number from 1 to %d; one member joins with \"Aino: /join\"", engine.MaxEntrants)
	}
	if c.unreachable() {
		return nil
	}
	e, err := c.event()
	if err != nil {
		return err
	}
	if !e.Live() {
		return errors.New("no event is open; begin with /event create")
	}
	defer c.Mute(false)
	for i, joined := 0, 0; joined < count; i++ {
		m, err := c.member(sampleName(i))
		if err != nil {
			return err
		}
		if _, in := e.EntrantOf(league.Account(m.ID)); in {
			continue
		}
		joined++
		c.Mute(joined < count)
		if _, err := c.await(m, m.Run(c.channel, "/join event:"+string(e.ID))); err != nil {
			return err
		}
	}
	return c.post(nil, "")
}

func sampleName(i int) string {
	name, lap := rehearsal.SampleName(i)
	if lap > 0 {
		name += strconv.Itoa(lap + 1)
	}
	return name
}

// entrant finds a player of the channel's event as the bot would.
func (c *console) entrant(typed string) (*league.Event, engine.Entrant, error) {
	e, err := c.event()
	if err != nil {
		return nil, engine.Entrant{}, err
	}
	entrant, err := e.FindEntrant(typed)
	if err != nil {
		return nil, entrant, fmt.Errorf("%q is not the name or list number of just one player; /standings lists them", typed)
	}
	return e, entrant, nil
}

func (c *console) win(_ *discordsim.Member, players string) error {
	return c.report(players, rules.AWon, rules.BWon)
}

func (c *console) lose(_ *discordsim.Member, players string) error {
	return c.report(players, rules.BWon, rules.AWon)
}

func (c *console) drawn(_ *discordsim.Member, players string) error {
	return c.report(players, rules.Drawn, rules.Drawn)
}

// report decides each player's called game, one way if they are its first player and another if its second.
func (c *console) report(players string, ifFirst, ifSecond rules.Outcome) error {
	if c.unreachable() {
		return nil
	}
	for _, player := range splitList(players) {
		e, entrant, err := c.entrant(player)
		if err != nil {
			return err
		}
		g, ok := e.Playing(entrant.Number)
		if !ok {
			return fmt.Errorf("%s has not been called to a game; games lists them, and /game result decides any", e.Name(entrant.Person))
		}
		outcome := ifFirst
		if entrant.Number == g.B {
			outcome = ifSecond
		}
		if _, err := c.Report(c.ctx, e, &g, outcome); err != nil {
			return err
		}
	}
	return nil
}

func (c *console) play(_ *discordsim.Member, arguments string) error {
	count, err := strconv.Atoi(arguments)
	switch {
	case arguments == "":
		count = 1
	case arguments == "all":
		count = math.MaxInt
	case err != nil || count < 1:
		return errors.New("write it as: play, play 5 or play all")
	}
	if c.unreachable() {
		return nil
	}
	e, err := c.event()
	for played := 0; played < count && err == nil; played++ {
		if e, err = c.Records.Event(c.ctx, e.League.Guild, e.ID); err != nil || !e.Live() && played > 0 {
			break
		}
		if e, err = c.awaitCall(e); err != nil {
			break
		}
		err = c.playNext(e)
	}
	return err
}

// awaitCall sits out a rest or a hold with a set end, but not a wait that only staff can end.
func (c *console) awaitCall(e *league.Event) (*league.Event, error) {
	const patience = 500
	for range patience {
		if _, called := c.NextEnding(e); called {
			return e, nil
		}
		due := e.Due(c.Zone)
		if e.Status != engine.Running || due.IsZero() {
			break
		}
		if soon := c.Now().Add(time.Minute); due.Before(soon) {
			due = soon
		}
		err := c.Pass(c.ctx, due)
		if err == nil {
			e, err = c.Records.Event(c.ctx, e.League.Guild, e.ID)
		}
		if err != nil {
			return nil, err
		}
	}
	switch {
	case e.Status < engine.Running:
		return nil, errors.New("no game is called before the start; use /event start, or wait until its time")
	case !e.Live():
		return nil, errors.New("the event is over")
	}
	return nil, errors.New("no game is called; /why and board say what play waits for")
}

func (c *console) playNext(e *league.Event) error {
	end, _ := c.NextEnding(e)
	if err := c.Pass(c.ctx, end.At); err != nil {
		return err
	}
	answer, err := c.Report(c.ctx, e, &end.Game, end.Outcome)
	if err == nil && !answer.Updated {
		err = fmt.Errorf("the result of game %d was not taken", end.Game.ID)
	}
	return err
}
