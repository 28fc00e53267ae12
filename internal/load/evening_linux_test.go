package load

import (
	"math/rand/v2"
	"testing"
	"time"

	"tablecall/internal/clubtest"
)

// BenchmarkRequestsOfAnEvening counts requests when results are minutes apart, so that no two
// share an edit. It runs the bot in this process, on a clock that it moves. All that a result leads to
// counts, the final chart too. What the clock sends between results, such as ready pings, is shown apart.
func BenchmarkRequestsOfAnEvening(b *testing.B) {
	c, luck := clubtest.New(b, clubtest.Options{}), rand.New(rand.NewPCG(1, 1))
	c.Staff("/event create name:Wednesday format:kaisa tables:%d", tables)
	c.Join(players)
	c.Staff("/event start")
	c.Must(c.App.League.FlushEdits(b.Context()))
	began, forResults, results := c.Discord.Stats().Requests, 0, 0
	for calls := clubtest.Calls(c.Hall); len(calls) > 0; calls = clubtest.Calls(c.Hall) {
		c.Wait(45 * time.Minute / time.Duration(len(calls)))
		c.Must(c.App.League.FlushEdits(b.Context()))
		before := c.Discord.Stats().Requests
		if reply := c.Win(calls[0], luck.IntN(2)); !reply.Updated {
			b.Fatalf("a result was refused: %s", reply.Text)
		}
		c.Must(c.App.League.FlushEdits(b.Context()))
		forResults += c.Discord.Stats().Requests - before
		results++
	}
	if results < fewestResults {
		b.Fatalf("the event stopped after %d results", results)
	}
	byTheClock := c.Discord.Stats().Requests - began - forResults
	target("rate-limited requests a result, at an evening's pace", float64(forResults)/float64(results), "", 2)
	figure("requests that the clock adds, for each result", float64(byTheClock)/float64(results), "")
}
