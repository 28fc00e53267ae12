package load

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/mongotest"
)

// wholeEvent is enough turns for the final to go to a second game, and to see the chart posted.
const wholeEvent = fewestResults + 2

func (f *federation) playToTheEnd() session {
	f.b.Helper()
	s := f.play(time.Second, wholeEvent)
	if i := slices.IndexFunc(f.clubs, func(c *club) bool { return !c.ended }); i >= 0 {
		f.b.Fatalf("%s did not finish in %d results", f.clubs[i].guild.Name, len(f.clubs[i].results))
	}
	return s
}

// BenchmarkSaturday has 200 clubs sign up and play to the final chart, each reporting a result a second.
func BenchmarkSaturday(b *testing.B) {
	f := newFederation(b, 200)
	f.serveUnlimited()
	f.each(setUpAtOnce, (*club).signUp)
	f.each(setUpAtOnce, (*club).start)
	s := f.playToTheEnd()
	figure("results", float64(len(s.replies)), "")
	figure("result to reply, median", percentile(s.replies, 50), "ms")
	target("result to reply, p99", percentile(s.replies, 99), "ms", 100)
	figure("result to next call, median", percentile(s.calls, 50), "ms")
	target("result to next call, p99", percentile(s.calls, 99), "ms", 100)
	figure("a result's delay behind its turn, p99", percentile(s.lag, 99), "ms")
	target("peak resident memory, from sign-up to the end", f.bot.memory("VmHWM"), "MB", 150)
	s.print()
}

// BenchmarkTenTimesTheServers compares the first 20 s of 200 and of 2,000 events, at 200 results a second in all.
func BenchmarkTenTimesTheServers(b *testing.B) {
	const rate, seconds = 200, 20
	type cost struct{ reply, call, cpu, memory float64 }
	var costs []cost
	for _, clubs := range []int{200, 2000} {
		b.Run(fmt.Sprint(clubs), func(b *testing.B) {
			f := newFederation(b, clubs)
			f.seed()
			f.serveUnlimited()
			idle := f.bot.memory("VmRSS")
			f.each(setUpAtOnce, (*club).start)
			s := f.play(time.Duration(clubs/rate)*time.Second, rate*seconds/clubs)
			peak := f.bot.memory("VmHWM")
			c := cost{percentile(s.replies, 50), percentile(s.calls, 50), s.bot, (peak - idle) * 1000 / float64(clubs)}
			costs = append(costs, c)
			figure("servers", float64(clubs), "")
			figure("result to reply, median", c.reply, "ms")
			figure("result to reply, p99", percentile(s.replies, 99), "ms")
			figure("result to next call, median", c.call, "ms")
			figure("result to next call, p99", percentile(s.calls, 99), "ms")
			figure("peak resident memory", peak, "MB")
			figure("of which an event, above an idle bot's", c.memory, "kB")
			s.print()
		})
	}
	if len(costs) == 2 {
		few, many := costs[0], costs[1]
		target("2,000 servers against 200: median time to reply", many.reply/few.reply, "times", 1.5)
		target("2,000 servers against 200: median time to call", many.call/few.call, "times", 1.5)
		target("2,000 servers against 200: the bot's CPU a result", many.cpu/few.cpu, "times", 1.5)
		target("2,000 servers against 200: memory an event", many.memory/few.memory, "times", 1.5)
	}
}

// BenchmarkRequestsAtOneASecond counts requests with default settings, under Discord's rate limits.
func BenchmarkRequestsAtOneASecond(b *testing.B) {
	f := newFederation(b, 4)
	f.serve()
	f.each(setUpAtOnce, (*club).signUp)
	f.each(setUpAtOnce, (*club).start)
	f.discord.SetRateLimits(discordsim.DiscordLimits())
	s := f.playToTheEnd()
	target("rate-limited requests a result, at one a second", s.requests, "", 2)
	figure("answered 429", float64(f.discord.Stats().RateLimited), "")
}

// BenchmarkIdle measures a connected bot with no events. It takes its jobs most of a minute to fill the heap.
func BenchmarkIdle(b *testing.B) {
	program := binary(b)
	stores := []struct{ name, url string }{{"SQLite", "tablecall.db"}, {"MongoDB", mongotest.URL(b)}}
	var bots []*process
	for _, store := range stores {
		discord := newDiscord(b)
		newClub(discord, 0)
		bots = append(bots, serve(b, program, discord, "TABLECALL_STORAGE_URL="+store.url))
	}
	time.Sleep(time.Minute)
	for i, bot := range bots {
		target("peak resident memory of an idle bot, "+stores[i].name, bot.memory("VmHWM"), "MB", 40)
	}
}

// BenchmarkRestart kills a bot that has 200 events under way. Once the next is ready, every club reports a result.
func BenchmarkRestart(b *testing.B) {
	f := newFederation(b, 200)
	f.seed()
	f.serveUnlimited()
	f.each(setUpAtOnce, (*club).start)
	f.each(setUpAtOnce, func(c *club, ctx context.Context) error {
		if err := c.play(ctx, time.Now(), 0, players/2); err != nil {
			return err
		}
		c.results = nil
		return nil
	})
	f.bot.kill()
	f.serveUnlimited()
	f.each(len(f.clubs), (*club).report)
	var answered []time.Duration
	for _, c := range f.clubs {
		answered = append(answered, c.results[0].sent.Add(c.results[0].took).Sub(f.bot.started))
	}
	target("from the start to the first result answered", slices.Min(answered).Seconds(), "s", 2)
	figure("from the start to a result answered on all 200", slices.Max(answered).Seconds(), "s")
}
