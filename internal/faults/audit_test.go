//go:build linux

package faults

import (
	"fmt"
	"slices"
	"strings"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
	"tablecall/storage"
)

// tally is what an audit has checked.
type tally struct{ events, results, calls, posts, putOff, unanswered int }

// audit waits for the outbox to empty, and compares the journals with what every club saw and was told.
func (w *world) audit() (sum tally) {
	w.t.Helper()
	w.until("the outbox is empty", w.outboxEmpty)
	books := league.New(league.Config{Store: w.records()})
	for _, c := range w.allClubs() {
		sum.putOff, sum.unanswered = sum.putOff+c.putOff, sum.unanswered+c.unanswered
		if c.started {
			c.audit(books, &sum)
		}
	}
	if sum.results == 0 {
		w.t.Error("no result was checked")
	}
	w.t.Logf("%d events, %d results, %d calls, %d posts; %d times told to try again, %d times unanswered",
		sum.events, sum.results, sum.calls, sum.posts, sum.putOff, sum.unanswered)
	return sum
}

func (c *club) event(books *league.Service) *league.Event {
	c.t.Helper()
	guild := storage.GuildID(c.guild.ID)
	events, err := books.Events(c.ctx, guild, false)
	must(c.t, err)
	if len(events) != 1 {
		c.t.Fatalf("a club has %d events", len(events))
	}
	e, err := books.Event(c.ctx, guild, events[0].ID)
	must(c.t, err)
	return e
}

func (c *club) audit(books *league.Service, sum *tally) {
	c.t.Helper()
	e := c.event(books)
	steps, err := books.History(c.ctx, e)
	must(c.t, err)
	var called, decided []rules.GameID
	for _, step := range steps {
		for _, fact := range step.Facts {
			switch fact.Kind {
			case engine.FactCalled:
				called = append(called, fact.Game)
			case engine.FactDecided:
				decided = append(decided, fact.Game)
			}
		}
	}
	var posts []discordsim.Message
	for _, change := range c.feed.Drain() {
		if change.Kind == discordsim.Posted && !change.Message.Ephemeral {
			posts = append(posts, change.Message)
		}
	}
	if wrong := slices.Concat(c.checkResults(e, decided), checkPosts(posts, called), c.checkHall()); len(wrong) > 0 {
		c.t.Errorf("event %s: %s\nIts hall shows:\n%s", e.ID, strings.Join(wrong, "; "), c.transcript())
	}
	sum.events++
	sum.results += len(c.taken)
	sum.calls += len(called)
	sum.posts += len(posts)
}

func (c *club) checkResults(e *league.Event, decided []rules.GameID) (wrong []string) {
	if e.Status != engine.Finished || len(e.Entrants) != players {
		wrong = append(wrong, fmt.Sprintf("its status is %v, with %d entrants", e.Status, len(e.Entrants)))
	}
	for id, outcome := range c.taken {
		if g, _ := e.Game(id); g.Outcome != outcome {
			wrong = append(wrong, fmt.Sprintf("game %d was acknowledged as %q, and is stored as %q", id, outcome, g.Outcome))
		}
	}
	if len(decided) != len(c.taken) {
		wrong = append(wrong, fmt.Sprintf("%d results were acknowledged, and the journal decides games %v", len(c.taken), decided))
	}
	return wrong
}

// checkPosts checks all that was ever posted, as it was then.
func checkPosts(posts []discordsim.Message, called []rules.GameID) (wrong []string) {
	var posted []rules.GameID
	seen := map[string]bool{}
	for _, m := range posts {
		if game := gameOf(m); game != 0 {
			posted = append(posted, game)
			if len(m.Notified) < 2 {
				wrong = append(wrong, fmt.Sprintf("the call of game %d notified %v", game, m.Notified))
			}
		}
		// Only a ping on its own names no game, and the same pair may be next twice.
		if seen[m.Content] && !strings.HasPrefix(m.Content, "You're next") {
			wrong = append(wrong, fmt.Sprintf("%q was posted twice", m.Content))
		}
		seen[m.Content] = true
	}
	if !slices.Equal(posted, called) {
		wrong = append(wrong, fmt.Sprintf("the journal calls games %v, and the hall got %v", called, posted))
	}
	return wrong
}

// checkHall checks what is left in the channel.
func (c *club) checkHall() (wrong []string) {
	for _, call := range c.calls() {
		wrong = append(wrong, fmt.Sprintf("game %d still has its buttons", gameOf(call)))
	}
	if c.shows("still in") {
		wrong = append(wrong, "a board shows play in progress")
	}
	for start, ending := range map[string]string{"## Night": " wins ", "**Night**\n": " wins ", "The draw": "", "🏆": ""} {
		found := slices.DeleteFunc(c.hall.Messages(), func(m discordsim.Message) bool { return !strings.HasPrefix(m.Content, start) })
		if len(found) != 1 || !strings.Contains(found[0].Content, ending) {
			wrong = append(wrong, fmt.Sprintf("%d messages start with %q; one should, and be up to date", len(found), start))
		}
	}
	return wrong
}

func (c *club) transcript() string {
	var all []string
	for _, m := range c.hall.Messages() {
		all = append(all, c.discord.Render(m, discordsim.View{}))
	}
	return strings.Join(all, "\n\n")
}
