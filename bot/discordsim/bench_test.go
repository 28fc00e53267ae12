package discordsim_test

import (
	"fmt"
	"testing"

	dg "github.com/bwmarrin/discordgo"

	sim "tablecall/bot/discordsim"
)

// BenchmarkResult times a button press, its update and the next call, with
// discordgo's share included. The cost should not grow with the guilds.
func BenchmarkResult(b *testing.B) {
	for _, guilds := range []int{20, 2000} {
		b.Run(fmt.Sprint(guilds, "guilds"), func(b *testing.B) {
			c := newClub(b, sim.Options{Keep: 20})
			call := &dg.MessageSend{Content: "Table 1", Components: row(dg.Button{Label: "Won", CustomID: "won"})}
			halls, players := make([]*sim.Channel, guilds), make([]*sim.Member, guilds)
			for i := range guilds {
				g := c.AddGuild("club", "")
				halls[i], players[i] = g.AddChannel("hall"), g.AddMember(sim.Profile{Name: "player"})
				check(b, c.send(halls[i], call))
			}
			c.online()
			_, first := c.ask() // Arrives after every GUILD_CREATE.
			check(b, c.respond(first, 4, saying("ready")))
			b.ReportAllocs()
			for n := 0; b.Loop(); n++ {
				hall := halls[n%guilds]
				act, i := c.take(players[n%guilds].Press(last(hall), "Won"))
				check(b, c.respond(i, 7, saying("decided")))
				c.answer(act)
				check(b, c.send(hall, call))
			}
		})
	}
}
