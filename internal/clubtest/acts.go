package clubtest

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/league"
	"tablecall/storage"
)

// Reply is the bot's answer, as its reader sees it.
type Reply struct {
	discordsim.Answer
	// Text is the rendered message.
	Text string
	club *Club
}

// Says fails the test unless the reply holds all these texts.
func (r Reply) Says(texts ...string) Reply {
	r.club.TB.Helper()
	for _, text := range texts {
		if !strings.Contains(r.Text, text) {
			r.club.TB.Fatalf("the reply lacks %q:\n%s", text, r.Text)
		}
	}
	return r
}

// Await waits for an interaction's answer, and for the messages that it caused.
func (c *Club) Await(interaction *discordsim.Interaction) Reply {
	c.TB.Helper()
	answer, err := interaction.Wait(c.TB.Context())
	c.Must(err)
	c.Must(c.Settle(c.Context()))
	return Reply{Answer: answer, Text: c.Text(answer.Message), club: c}
}

// Text renders a message as a reader in UTC sees it.
func (c *Club) Text(m discordsim.Message) string { return c.Discord.Render(m, discordsim.View{}) }

// Run has a member type a command in the hall.
func (c *Club) Run(m *discordsim.Member, format string, a ...any) Reply {
	c.TB.Helper()
	return c.Await(m.Run(c.Hall, fmt.Sprintf(format, a...)))
}

// Staff has the director type a command in the hall.
func (c *Club) Staff(format string, a ...any) Reply {
	c.TB.Helper()
	return c.Run(c.Director, format, a...)
}

// Press has a member press a button.
func (c *Club) Press(m *discordsim.Member, message discordsim.Message, label string) Reply {
	c.TB.Helper()
	return c.Await(m.Press(message, label))
}

// Confirm has the director press a preview's first button.
func (c *Club) Confirm(preview Reply) Reply {
	c.TB.Helper()
	if len(preview.Message.Buttons) == 0 {
		c.TB.Fatalf("there is nothing to confirm:\n%s", preview.Text)
	}
	return c.Await(c.Director.PressID(preview.Message, preview.Message.Buttons[0].CustomID))
}

// Member returns the member with this nickname, who joins the server if need be.
func (c *Club) Member(nickname string) *discordsim.Member {
	if m := c.Guild.Member(nickname); m != nil {
		return m
	}
	return c.Guild.AddMember(discordsim.Profile{Name: strings.ToLower(strings.ReplaceAll(nickname, " ", ".")), Nick: nickname})
}

// Join has n members, called P01 and so on, sign up.
func (c *Club) Join(n int) []*discordsim.Member {
	c.TB.Helper()
	members := make([]*discordsim.Member, n)
	for i := range members {
		members[i] = c.Member(fmt.Sprintf("P%02d", i+1))
		c.Run(members[i], "/join")
	}
	return members
}

// Wait lets time pass.
func (c *Club) Wait(d time.Duration) {
	c.TB.Helper()
	c.Must(c.WaitUntil(c.Context(), c.Now().Add(d)))
}

// Calls returns the messages in a channel that have a button for each player, oldest first.
func Calls(channel *discordsim.Channel) []discordsim.Message {
	return slices.DeleteFunc(channel.Messages(), func(m discordsim.Message) bool {
		return len(m.Buttons) < 2 || !strings.HasPrefix(m.Buttons[1].CustomID, "win:")
	})
}

// Posts returns the hall's messages that hold a text, as a reader sees them.
func (c *Club) Posts(text string) []discordsim.Message {
	return slices.DeleteFunc(c.Hall.Messages(), func(m discordsim.Message) bool { return !strings.Contains(c.Text(m), text) })
}

// Win reports a call's first or second player as the winner: by their own tap if they are a member, else by the director's.
func (c *Club) Win(call discordsim.Message, side int) Reply {
	c.TB.Helper()
	button := call.Buttons[side]
	presser := c.Guild.Member(button.Label)
	if presser == nil {
		presser = c.Director
	}
	return c.Await(presser.PressID(call, button.CustomID))
}

// PlayOut decides the oldest call in the hall until there is none, and returns how many it decided.
func (c *Club) PlayOut(side func(game int) int) (games int) {
	c.TB.Helper()
	for calls := Calls(c.Hall); len(calls) > 0; calls = Calls(c.Hall) {
		if reply := c.Win(calls[0], side(games)); !reply.Updated {
			c.TB.Fatalf("a result was not taken: %s\n%s", reply.Text, c.Text(calls[0]))
		}
		games++
	}
	return games
}

// Event returns the server's first live event as the league has it, or else the one that ended last.
func (c *Club) Event() *league.Event {
	c.TB.Helper()
	events, err := c.App.League.Events(c.TB.Context(), storage.GuildID(c.Guild.ID), false)
	c.Must(err)
	if len(events) == 0 {
		c.TB.Fatal("the server has no event")
	}
	e, err := c.App.League.Event(c.TB.Context(), storage.GuildID(c.Guild.ID), events[0].ID)
	c.Must(err)
	return e
}

// Transcript returns all that the hall shows.
func (c *Club) Transcript() string {
	var all []string
	for _, m := range c.Hall.Messages() {
		all = append(all, c.Text(m))
	}
	return strings.Join(all, "\n\n")
}
