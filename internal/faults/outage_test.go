//go:build linux

package faults

import (
	"strings"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/internal/mongotest"
)

// The stand-in fails these tests for any interaction that is not acknowledged within 3 s.

func TestPrimaryKilled(t *testing.T) {
	t.Parallel()
	set := mongotest.NewReplicaSet(t)
	w := newWorld(t, set.URL)
	w.start()
	finish := w.play(size(2, 6), style{think: 100 * time.Millisecond})
	kills := size(1, 5)
	for i := range kills {
		if i > 0 {
			set.Restore()
		}
		w.awaitResults(size(4, 30))
		set.KillPrimary()
		w.awaitResults(size(8, 20))
	}
	finish()
	w.audit()
	t.Logf("%d primaries killed", kills)
}

func TestStoreAway(t *testing.T) {
	t.Parallel()
	for name, outage := range map[string]struct{ begin, end func(*mongotest.Server) }{
		"frozen": {(*mongotest.Server).Pause, (*mongotest.Server).Resume},
		"dead":   {(*mongotest.Server).Kill, (*mongotest.Server).Restart},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := mongotest.NewServer(t)
			// The short outage needs a timeout to match, but one that still makes the bot defer its answers.
			w := newWorld(t, server.URL+size("?timeoutMS=2000", ""))
			w.start()
			idle := w.openClub(style{})
			finish := w.play(size(2, 6), style{think: 100 * time.Millisecond})
			w.awaitResults(size(4, 30))

			outage.begin(server)
			over := time.After(size(2*time.Second, 30*time.Second))
			t.Logf("the slowest refusal took %v", idle.crowdIsPutOff().Round(time.Millisecond))
			<-over
			outage.end(server)

			idle.finish() // The audit finds it if the crowd's results were half taken.
			finish()
			w.audit()
		})
	}
}

// crowdIsPutOff has everyone tap at once while the store is away, and returns how long the last waited.
func (c *club) crowdIsPutOff() (longest time.Duration) {
	c.t.Helper()
	var taps []*discordsim.Interaction
	for range 10 {
		for _, call := range c.calls() {
			taps = append(taps, c.director.PressID(call, call.Buttons[0].CustomID))
		}
	}
	for _, tap := range taps {
		answer, err := tap.Wait(c.ctx)
		must(c.t, err)
		if !answer.Ephemeral || !strings.Contains(answer.Message.Content, "nothing has changed. Try again") {
			c.t.Errorf("with the store away the bot said: %s", answer.Message.Content)
		}
		longest = max(longest, answer.Completed)
	}
	// One timeout of the store's should do for them all.
	if longest > 12*time.Second {
		c.t.Errorf("someone waited %v to be told to try again", longest)
	}
	return longest
}

func TestDiscordFailsAFifthOfRequests(t *testing.T) {
	t.Parallel()
	w := newWorld(t, sqliteURL(t))
	w.excused = unanswered // Five failures running, once in three thousand.
	w.discord.SetFaults(discordsim.Faults{Share: 0.2, Seed: 1})
	w.start()
	finish := w.play(size(3, 12), style{wait: 10 * time.Second})
	w.awaitResults(size(20, 1000))
	finish()
	w.audit()
	stats := w.discord.Stats()
	if stats.Faults == 0 {
		t.Error("no request failed")
	}
	t.Logf("%d of %d requests failed", stats.Faults, stats.Requests+stats.InteractionRequests)
}
