package load

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/locale"
	"tablecall/storage"
)

const (
	players = 32
	tables  = 4
	// fewestResults decide a kaisa event: everyone but the winner loses twice.
	fewestResults = 2 * (players - 1)
)

var (
	givenNames  = strings.Fields("Aino Eero Helmi Jussi Kaisa Lauri Päivi Väinö")
	familyNames = strings.Fields("Hämäläinen Korhonen Nieminen Virtanen")
)

// club is one server, where members play one kaisa event. One goroutine at a time uses it.
type club struct {
	guild    *discordsim.Guild
	hall     *discordsim.Channel
	director *discordsim.Member
	members  []*discordsim.Member
	feed     *discordsim.Feed
	luck     *rand.Rand

	// open are the calls that wait for a result, oldest first.
	open []discordsim.Message
	// calledAt is when each game was called, by its number as the buttons have it.
	calledAt map[string]time.Time
	event    storage.EventID
	results  []result
	// ended is set once the final chart has been posted.
	ended bool
}

// result is a winner's button, pressed and answered.
type result struct {
	interaction string
	sent        time.Time
	took        time.Duration
}

func fullName(i int) string {
	return givenNames[i%len(givenNames)] + " " + familyNames[i/len(givenNames)]
}

func newClub(discord *discordsim.Server, number int) *club {
	c := &club{
		guild: discord.AddGuild(fmt.Sprint("Club ", number), ""),
		luck:  rand.New(rand.NewPCG(1, uint64(number))), calledAt: map[string]time.Time{},
	}
	c.hall = c.guild.AddChannel("hall")
	c.feed = c.hall.Watch()
	c.director = c.guild.AddMember(discordsim.Profile{Name: "director", Permissions: discordsim.ManageEvents})
	for i := range players {
		c.members = append(c.members, c.guild.AddMember(discordsim.Profile{Name: fmt.Sprint("player", i), Nick: fullName(i)}))
	}
	return c
}

// signUp opens the event and enters everyone, as people would.
func (c *club) signUp(ctx context.Context) error {
	create := fmt.Sprint("/event create name:Saturday format:kaisa tables:", tables)
	if _, err := c.director.Run(c.hall, create).Wait(ctx); err != nil {
		return err
	}
	for _, member := range c.members {
		if _, err := member.Run(c.hall, "/join").Wait(ctx); err != nil {
			return err
		}
	}
	return nil
}

// seed stores the event as it stands after the draw, in a small part of the time that signUp takes.
func (c *club) seed(ctx context.Context, service *league.Service) error {
	settings := engine.DefaultSettings("Saturday", "kaisa")
	settings.Channel = engine.Channel(c.hall.ID)
	guild, director := storage.GuildID(c.guild.ID), league.Member{Account: league.Account(c.director.ID), Nickname: "Director"}
	e, err := service.Create(ctx, league.Creation{
		Guild: guild, By: director, Interaction: "create", Language: locale.English, Settings: settings, Tables: tables,
	})
	if err != nil {
		return err
	}
	_, err = service.Act(ctx, league.Request{Guild: guild, Event: e.ID, By: director}, func(t *league.Turn) (engine.Action, error) {
		var actions engine.Batch
		for i, member := range c.members {
			person, err := t.Enrol(league.Newcomer{Member: league.Member{Account: league.Account(member.ID), Nickname: fullName(i)}})
			if err != nil {
				return nil, err
			}
			actions = append(actions, engine.Enter{Person: person})
		}
		return append(actions, engine.Draw{}), nil
	})
	return err
}

// start starts the event, and waits until every table has its call.
func (c *club) start(ctx context.Context) error {
	answer, err := c.director.Run(c.hall, "/event start").Wait(ctx)
	if err == nil {
		err = c.await(ctx, func() bool { return len(c.open) == tables })
	}
	if err != nil {
		return fmt.Errorf("%s did not start (%q): %w", c.guild.Name, answer.Message.Text(), err)
	}
	return nil
}

// await reads the channel until something holds.
func (c *club) await(ctx context.Context, holds func() bool) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	for _, change := range c.feed.Drain() {
		if err := c.see(&change); err != nil {
			return err
		}
	}
	for !holds() {
		change, err := c.feed.Next(ctx)
		if err == nil {
			err = c.see(&change)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *club) see(change *discordsim.Change) error {
	m := &change.Message
	if change.Kind != discordsim.Posted || m.Ephemeral {
		return nil
	}
	c.ended = c.ended || len(m.Files) > 0 && len(c.results) > 0
	if len(m.Buttons) < 2 {
		return nil
	}
	route := strings.Split(m.Buttons[0].CustomID, ":")
	if route[0] != "win" {
		return nil
	}
	event, game := route[1], route[2]
	if _, twice := c.calledAt[game]; twice {
		return fmt.Errorf("%s: game %s was called twice", c.guild.Name, game)
	}
	c.event, c.calledAt[game], c.open = storage.EventID(event), change.At, append(c.open, *m)
	return nil
}

var errEnded = errors.New("the event has ended")

// report has the winner of the oldest open game press their button.
func (c *club) report(ctx context.Context) error {
	if err := c.await(ctx, func() bool { return len(c.open) > 0 || c.ended }); err != nil {
		return fmt.Errorf("%s got no call after %d results: %w", c.guild.Name, len(c.results), err)
	}
	if c.ended {
		return errEnded
	}
	call := c.open[0]
	c.open = c.open[1:]
	button := call.Buttons[c.luck.IntN(2)]
	press := c.guild.Member(button.Label).PressID(call, button.CustomID)
	answer, err := press.Wait(ctx)
	if err != nil {
		return err
	}
	if !answer.Updated {
		return fmt.Errorf("%s: a result was refused: %s", c.guild.Name, answer.Message.Text())
	}
	c.results = append(c.results, result{press.ID(), answer.Sent, answer.Completed})
	return nil
}

// play reports up to n results, the first at a given time. One that is late does not put off the next.
func (c *club) play(ctx context.Context, first time.Time, every time.Duration, n int) error {
	for i := range n {
		time.Sleep(time.Until(first.Add(time.Duration(i) * every)))
		if err := c.report(ctx); errors.Is(err, errEnded) {
			return nil
		} else if err != nil {
			return err
		}
	}
	return nil
}
