//go:build linux

package faults

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"tablecall/bot/discordsim"
)

const (
	postRoute = "POST /channels/{channel}/messages"
	editRoute = "PATCH /channels/{channel}/messages/{message}"
)

func only(route string) func(string) bool {
	return func(pattern string) bool { return pattern == route }
}

func TestKillsAtRandomMoments(t *testing.T) {
	onBothStores(t, func(t *testing.T, w *world) {
		w.excused = unanswered
		// Some latency, so that many kills fall between a request and its answer.
		w.discord.SetFaults(discordsim.Faults{Latency: 5 * time.Millisecond})
		p := w.start()
		finish := w.play(size(4, 8), style{think: 50 * time.Millisecond})
		kills := size(5, 200)
		for range kills {
			w.awaitResults(1)
			time.Sleep(rand.N(100 * time.Millisecond))
			p.kill()
			p = w.start()
			w.newSpell()
		}
		finish()
		w.audit()
		t.Logf("%d kills", kills)
	})
}

// The result is stored and the process dies before its reply, which was to take the buttons off.
func TestKillBeforeTheReply(t *testing.T) {
	t.Parallel()
	w := newWorld(t, sqliteURL(t))
	w.excused = unanswered
	p := w.start()
	c := w.openClub(style{})
	call := c.calls()[0]
	w.discord.SetFaults(discordsim.Faults{Share: 1, Effect: discordsim.NotApplied, Routes: func(pattern string) bool { return pattern != postRoute }})
	c.director.PressID(call, call.Buttons[0].CustomID)
	w.until("the next game is called", func() bool { return len(c.calls()) == 3 })
	p.kill()

	w.discord.SetFaults(discordsim.Faults{})
	w.start()
	w.until("the call has lost its buttons", func() bool { return len(c.calls()) == 2 })
}

// A call reaches Discord, the process dies before it learns so, and the game is decided before the lane is free again.
func TestKillAfterAnUnrecordedCall(t *testing.T) {
	t.Parallel()
	w := newWorld(t, sqliteURL(t))
	p := w.start()
	c := w.openClub(style{})
	w.discord.SetFaults(discordsim.Faults{Share: 1, Statuses: []int{502}, Effect: discordsim.Applied, Routes: only(postRoute)})
	c.report(w.ctx, c.calls()[0])
	w.until("the next game is called", func() bool { return len(c.calls()) == 2 })
	p.kill()

	w.start()
	unrecorded := c.calls()[1]
	c.report(w.ctx, unrecorded) // The director types this one.
	w.discord.SetFaults(discordsim.Faults{})
	c.finish()
	w.audit()
	if now, _ := c.hall.Message(unrecorded.ID); !strings.Contains(now.Content, " beat ") {
		t.Errorf("the call should show its result:\n%s", now.Content)
	}
}

func TestKillBeforeAnEdit(t *testing.T) {
	t.Parallel()
	w := newWorld(t, sqliteURL(t))
	p := w.start("TABLECALL_BOARD_EDIT_INTERVAL=1h")
	c := w.newClub(style{})
	if !c.signUp(w.ctx) {
		t.Fatal("sign-up failed")
	}
	w.until("the event's post is up", func() bool { return c.shows("## Night") })
	p.kill()
	full := fmt.Sprint(players, " entrants")
	if c.shows(full) {
		t.Skip("the post was so late that it needs no edit")
	}
	w.start()
	w.until("the post lists everyone", func() bool { return c.shows(full) })
}
