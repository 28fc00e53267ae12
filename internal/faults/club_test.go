//go:build linux

package faults

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"strconv"
	"strings"
	"sync"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine/rules"
	"tablecall/internal/clubtest"
)

const players = 6

// style is how a club's members behave.
type style struct {
	// think is the longest that a game takes.
	think time.Duration
	// wait is how long they look at a spinner before they try again; by default, to the end.
	wait time.Duration
	// together has both players report at the same moment.
	together bool
}

// club is a server with one event. Its members know only what Discord shows them.
type club struct {
	*world
	style
	guild    *discordsim.Guild
	hall     *discordsim.Channel
	feed     *discordsim.Feed
	director *discordsim.Member
	members  []*discordsim.Member
	// started is set once the bot has said so.
	started bool

	mu sync.Mutex
	// taken holds the results that the bot has acknowledged.
	taken map[rules.GameID]rules.Outcome
	// putOff counts the answers that said to try again, and unanswered the times that none came.
	putOff, unanswered int
}

func (w *world) newClub(s style) *club {
	c := &club{world: w, style: s, guild: w.discord.AddGuild("Club", ""), taken: map[rules.GameID]rules.Outcome{}}
	c.hall = c.guild.AddChannel("hall")
	c.feed = c.hall.Watch()
	c.director = c.guild.AddMember(discordsim.Profile{Name: "director", Permissions: discordsim.ManageEvents})
	for i := range players {
		c.members = append(c.members, c.guild.AddMember(discordsim.Profile{Name: fmt.Sprint("player", i+1)}))
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.clubs = append(w.clubs, c)
	return c
}

func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}

// hear waits for an answer. It is not ok if none came, or if it says to try again.
func (c *club) hear(ctx context.Context, act func() *discordsim.Interaction) (answer discordsim.Answer, ok bool) {
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(c.wait, 2*patience))
	defer cancel()
	defer context.AfterFunc(c.spell(), cancel)()
	answer, err := act().Wait(ctx)
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case err != nil:
		c.unanswered++
	case strings.Contains(answer.Message.Content, "can't reach my records"):
		c.putOff++
	default:
		return answer, true
	}
	return answer, false
}

// insist does something until it is answered, and reports whether the answer was one of those expected.
func (c *club) insist(ctx context.Context, act func() *discordsim.Interaction, expected ...string) bool {
	for {
		if answer, ok := c.hear(ctx, act); ok {
			for _, text := range expected {
				if strings.Contains(answer.Message.Content, text) {
					return true
				}
			}
			c.t.Errorf("expected one of %q, but the bot said: %s", expected, answer.Message.Content)
			return false
		}
		if !sleep(ctx, 100*time.Millisecond) {
			return false
		}
	}
}

func (c *club) typing(m *discordsim.Member, line string) func() *discordsim.Interaction {
	return func() *discordsim.Interaction { return m.Run(c.hall, line) }
}

// signUp creates the event and fills it. A second try could make a second event,
// so a club whose creation is not confirmed goes home.
func (c *club) signUp(ctx context.Context) bool {
	if _, ok := c.hear(ctx, c.typing(c.director, "/event create name:Night format:kaisa tables:2")); !ok {
		sleep(ctx, 200*time.Millisecond)
		return false
	}
	for _, m := range c.members {
		if !c.insist(ctx, c.typing(m, "/join"), "You're in", "already signed up") {
			return false
		}
	}
	return true
}

// open takes the event as far as its first calls.
func (c *club) open(ctx context.Context) bool {
	c.started = c.signUp(ctx) && c.insist(ctx, c.typing(c.director, "/event start"), "has started", "already started")
	return c.started
}

// openClub returns a club whose first two calls are up.
func (w *world) openClub(s style) *club {
	w.t.Helper()
	c := w.newClub(s)
	ctx, cancel := context.WithTimeout(w.ctx, patience)
	defer cancel()
	if !c.open(ctx) {
		w.t.Fatal("the event did not start")
	}
	w.until("the first calls and the board are up", func() bool { return len(c.calls()) == 2 && c.shows("**Now**") })
	return c
}

func (c *club) calls() []discordsim.Message { return clubtest.Calls(c.hall) }

func (c *club) shows(text string) bool {
	for _, m := range c.hall.Messages() {
		if strings.Contains(m.Content, text) {
			return true
		}
	}
	return false
}

// gameOf returns the game that a message calls, or 0.
func gameOf(m discordsim.Message) rules.GameID {
	if len(m.Buttons) == 0 || !strings.HasPrefix(m.Buttons[0].CustomID, "win:") {
		return 0
	}
	game, _ := strconv.Atoi(strings.Split(m.Buttons[0].CustomID, ":")[2]) // Anything else is no call.
	return rules.GameID(game)
}

// playOut plays each game once it is called, until a winner is announced. So a
// lost call, or a lost result, leaves the event unfinished.
func (c *club) playOut(ctx context.Context) {
	var tables sync.WaitGroup
	defer tables.Wait()
	seen := c.acknowledged()
	for !c.shows("🏆") && sleep(ctx, 25*time.Millisecond) {
		for _, call := range c.calls() {
			if _, ok := seen[gameOf(call)]; !ok {
				seen[gameOf(call)] = rules.Undecided
				tables.Go(func() {
					sleep(ctx, rand.N(c.think+1))
					c.report(ctx, call)
				})
			}
		}
	}
}

// finish plays the event to its end.
func (c *club) finish() {
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	c.playOut(ctx)
}

// report gives a game's result until it is acknowledged. The director types
// every third, so that the bot must find the call to take its buttons off.
func (c *club) report(ctx context.Context, call discordsim.Message) {
	game, side := gameOf(call), rand.N(2)
	winner := call.Buttons[side]
	tap := func(side int) func() *discordsim.Interaction {
		return func() *discordsim.Interaction {
			return c.guild.Member(call.Buttons[side].Label).PressID(call, winner.CustomID)
		}
	}
	act := tap(side)
	if game%3 == 0 {
		act = c.typing(c.director, fmt.Sprintf("/game result game:%d winner:%s", game, winner.Label))
	}
	var reporters sync.WaitGroup
	acts := []func() *discordsim.Interaction{act}
	if c.together {
		acts = append(acts, tap(1-side))
	}
	for _, act := range acts {
		reporters.Go(func() {
			if c.insist(ctx, act, winner.Label+"** beat") {
				c.mu.Lock()
				defer c.mu.Unlock()
				c.taken[game] = []rules.Outcome{rules.AWon, rules.BWon}[side]
			}
		})
	}
	reporters.Wait()
}

func (c *club) acknowledged() map[rules.GameID]rules.Outcome {
	c.mu.Lock()
	defer c.mu.Unlock()
	return maps.Clone(c.taken)
}

func (c *club) timesPutOff() int {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.putOff
}
