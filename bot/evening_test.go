package bot_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/internal/clubtest"
	"tablecall/storage"
)

var mentioned = regexp.MustCompile(`<@(\d+)>`)

func mentionsIn(line string) (ids []string) {
	for _, found := range mentioned.FindAllStringSubmatch(line, -1) {
		ids = append(ids, found[1])
	}
	return ids
}

// playersOf returns the members whose names a call's buttons bear.
func playersOf(c *clubtest.Club, call discordsim.Message) (a, b *discordsim.Member) {
	return c.Guild.Member(call.Buttons[0].Label), c.Guild.Member(call.Buttons[1].Label)
}

func started(t *testing.T, create string, players int) *clubtest.Club {
	t.Helper()
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Wednesday %s", create)
	c.Join(players)
	c.Staff("/event start").Says("has started")
	return c
}

func TestWholeEveningsRunFromSignUpToChampion(t *testing.T) {
	t.Parallel()
	for _, players := range []int{2, 3, 11, 12, 40} {
		t.Run(fmt.Sprint(players), func(t *testing.T) {
			t.Parallel()
			clubtest.OnBothStores(t, func(t *testing.T, store storage.Store) { playEvening(t, store, players) })
		})
	}
}

func playEvening(t *testing.T, store storage.Store, players int) {
	const tables = 4
	c := clubtest.New(t, clubtest.Options{Store: store})
	c.Staff("/event create name:Wednesday format:kaisa tables:%d", tables)
	c.Join(players)
	posts := c.Hall.Watch()
	defer posts.Close()
	c.Staff("/event start")

	lot, losses, games := rand.New(rand.NewPCG(uint64(players), 1)), map[string]int{}, 0
	for calls := clubtest.Calls(c.Hall); len(calls) > 0; calls = clubtest.Calls(c.Hall) {
		checkCalls(t, c, calls, tables)
		if games == players && players == 12 {
			c.Must(c.Restart(c.Context()))
		}
		call, side := calls[lot.IntN(len(calls))], lot.IntN(2)
		c.Win(call, side).Says(call.Buttons[side].Label + " beat " + call.Buttons[1-side].Label)
		losses[call.Buttons[1-side].Label]++
		games++
	}

	var left []string
	for i := range players {
		if name := fmt.Sprintf("P%02d", i+1); losses[name] < 2 {
			left = append(left, name)
		}
	}
	if len(left) != 1 || games != 2*players-2+losses[left[0]] {
		t.Fatalf("after %d games %v are left", games, left)
	}
	ending := c.Posts("wins Wednesday")
	if !slices.ContainsFunc(ending, func(m discordsim.Message) bool { return m.Notifies(c.Member(left[0])) && len(m.Files) > 0 }) {
		t.Errorf("%s was not named the winner, with a chart:\n%s", left[0], c.Transcript())
	}
	c.Run(c.Member("P01"), "/standings").Says("1. " + left[0])
	checkPings(t, posts.Drain(), games, players > 2*tables)
}

func checkCalls(t *testing.T, c *clubtest.Club, calls []discordsim.Message, tables int) {
	t.Helper()
	seated := map[string]bool{}
	for _, call := range calls {
		a, b := playersOf(c, call)
		first, _, _ := strings.Cut(call.Content, "\n")
		if !slices.Equal(mentionsIn(first), []string{a.ID, b.ID}) || !call.Notifies(a) || !call.Notifies(b) || !strings.Contains(first, "Table ") {
			t.Fatalf("a call must name the table and notify its two players: %q notified %v", call.Content, call.Notified)
		}
		if seated[a.ID] || seated[b.ID] || len(calls) > tables {
			t.Fatalf("someone is called to two tables, or there are too many calls:\n%s", c.Transcript())
		}
		seated[a.ID], seated[b.ID] = true, true
	}
}

// checkPings checks that every "you're next" notifies, and is followed by that game's call before it is repeated.
func checkPings(t *testing.T, changes []discordsim.Change, games int, queue bool) {
	t.Helper()
	pinged, pings, calls := map[string]bool{}, 0, 0
	for _, change := range changes {
		if change.Kind != discordsim.Posted || change.Message.Ephemeral {
			continue
		}
		for line := range strings.SplitSeq(change.Message.Content, "\n") {
			pair := mentionsIn(line)
			key := strings.Join(pair, " ")
			switch {
			case strings.HasPrefix(line, "**Table"):
				calls++
				delete(pinged, key)
			case strings.HasPrefix(line, "You're next"):
				if pinged[key] || len(pair) != 2 || !slices.Contains(change.Message.Notified, pair[0]) {
					t.Errorf("ping repeated, or notifying nobody: %s", line)
				}
				pinged[key] = true
				pings++
			}
		}
	}
	if calls != games || len(pinged) > 0 || queue && pings < games/4 {
		t.Errorf("%d games had %d calls and %d pings, of which %d led to no call", games, calls, pings, len(pinged))
	}
}

func TestTheClockRemindsStartsAndCallsAgain(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/league setup timezone:Helsinki").Says("Europe/Helsinki", "19:00")
	start := time.Date(2027, time.March, 4, 16, 0, 0, 0, time.UTC)
	if r := c.Staff("/event create name:Thursday format:kaisa tables:1 start:tomorrow 18:00"); !strings.Contains(r.Message.Content, fmt.Sprintf("<t:%d:", start.Unix())) {
		t.Fatalf("the start was not echoed as a timestamp: %s", r.Message.Content)
	}
	members := c.Join(4)

	c.Must(c.WaitUntil(c.Context(), start.Add(-time.Minute)))
	reminders := c.Posts("Thursday starts")
	if len(reminders) != 1 || len(reminders[0].Notified) != len(members) || len(clubtest.Calls(c.Hall)) != 0 {
		t.Fatalf("want one reminder to all, and no call yet:\n%s", c.Transcript())
	}
	c.Wait(time.Minute)
	if len(clubtest.Calls(c.Hall)) != 1 {
		t.Fatalf("the event did not start by itself:\n%s", c.Transcript())
	}

	c.Wait(5 * time.Hour)
	again := c.Posts("has no result yet")
	if len(again) != 1 || len(again[0].Notified) != 2 {
		t.Fatalf("want one second call:\n%s", c.Transcript())
	}
	c.Win(again[0], 0)
	if calls := clubtest.Calls(c.Hall); len(calls) != 1 || !strings.Contains(c.Text(calls[0]), "Game 2") {
		t.Errorf("both calls of game 1 should have lost their buttons:\n%s", c.Transcript())
	}
}

func TestThePostsButtonsSignPeopleUpAndOff(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Wednesday format:kaisa cap:2")
	post := c.Hall.Messages()[0]
	aino, eero, liisa := c.Member("Aino"), c.Member("Eero"), c.Member("Liisa")
	c.Press(aino, post, "Join").Says("You're in Wednesday as Aino")
	c.Press(eero, post, "Join")
	c.Press(liisa, post, "Join").Says("is full", "Number 1 on the waiting list")
	c.Press(eero, post, "Leave").Says("You have left")
	if promoted := c.Posts("a place has come free"); len(promoted) != 1 || !promoted[0].Notifies(liisa) {
		t.Errorf("Liisa was not told of her place:\n%s", c.Transcript())
	}
	c.Must(c.App.League.FlushEdits(c.Context()))
	if post, _ = c.Hall.Message(post.ID); !strings.Contains(c.Text(post), "2 of 2 places taken: Aino and Liisa") {
		t.Errorf("the post is out of date: %s", c.Text(post))
	}
}

func TestAScoreIsAnOptionalSecondStep(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 4)
	call := clubtest.Calls(c.Hall)[0]
	a, b := playersOf(c, call)
	closed := c.Win(call, 1).Message
	c.Press(c.Member("Bystander"), closed, "Add score").Says("Only the players of game 1")
	form := c.Press(a, closed, "Add score").Modal
	c.Await(a.Submit(form, map[string]string{"a": "sixty", "b": "41"}, discordsim.Force())).Says("whole number")
	c.Await(a.Submit(form, map[string]string{"a": "55", "b": "41"})).Says(call.Buttons[1].Label + " beat " + call.Buttons[0].Label + " 41–55")
	c.Press(b, closed, "Add score").Says("has a score already")
	c.Run(b, "/standings").Says("1 win, 0 losses · 41 points", "0 wins, 1 loss · 55 points")
}

func TestResultByCommandClosesTheCall(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 4)
	call := clubtest.Calls(c.Hall)[0]
	_, b := playersOf(c, call)
	c.Run(b, "/result outcome:draw").Says("cannot end in a draw")
	c.Run(b, "/result outcome:lost score:lots").Says("60-45")
	c.Run(b, "/result outcome:lost score:45-60").Says(call.Buttons[0].Label + " beat " + call.Buttons[1].Label + " 60–45")
	if closed, _ := c.Hall.Message(call.ID); !strings.Contains(c.Text(closed), "60–45") || slices.ContainsFunc(clubtest.Calls(c.Hall), func(m discordsim.Message) bool { return m.ID == call.ID }) {
		t.Errorf("the call still stands: %s", c.Text(closed))
	}
	c.Run(b, "/result outcome:lost").Says("already recorded")
	c.Wait(3 * time.Minute)
	c.Run(b, "/result outcome:won").Says("no game to report")
}

func TestTheFinalsCallSaysWhoNeedsHowManyWins(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 4)
	for range 4 {
		c.Win(clubtest.Calls(c.Hall)[0], 0)
	}
	for c.Event().Status == engine.Running && !strings.Contains(c.Text(clubtest.Calls(c.Hall)[0]), "Final") {
		c.Win(clubtest.Calls(c.Hall)[0], 0)
	}
	if final := c.Text(clubtest.Calls(c.Hall)[0]); !strings.Contains(final, "needs 1 win") || !strings.Contains(final, "needs 2 wins") {
		t.Errorf("an unbeaten player needs one win, and the other two: %s", final)
	}
}

func TestDirectMessagesAreOptInAndHoldUpNothing(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Wednesday format:kaisa tables:2")
	members := c.Join(4)
	keen, closed, quiet := members[0], members[1], members[2]
	closed.Update(func(p *discordsim.Profile) { p.DMsClosed = true })
	c.Run(keen, "/notify dm:true").Says("Direct messages are on")
	c.Run(closed, "/notify dm:true")
	c.Run(quiet, "/notify").Says("Direct messages are off")
	c.Staff("/event start")
	if dms := keen.DM().Messages(); len(dms) != 1 || !strings.Contains(c.Text(dms[0]), "Table ") || len(quiet.DM().Messages()) != 0 {
		t.Errorf("want one call for the one who asked, and none for others; got %d", len(dms))
	}
	if games := c.PlayOut(func(int) int { return 0 }); games != 6 {
		t.Errorf("played %d games, want 6", games)
	}
}

func TestPauseHoldsBackCallsAndCancelAsksFirst(t *testing.T) {
	c := started(t, "format:kaisa tables:1", 6)
	c.Staff("/event pause").Says("Paused")
	c.Win(clubtest.Calls(c.Hall)[0], 0)
	if len(clubtest.Calls(c.Hall)) != 0 {
		t.Fatal("a game was called in a pause")
	}
	c.Run(c.Member("P01"), "/why").Says("Table 1 waits for Game 2", "paused")
	c.Staff("/event resume")
	call := clubtest.Calls(c.Hall)[0]
	preview := c.Staff("/event cancel").Says("cannot be undone")
	c.Press(c.Director, preview.Message, "Never mind").Says("Nothing was changed")
	c.Confirm(preview).Says("has been cancelled")
	c.Win(call, 0).Says("was cancelled")
	c.Staff("/event list").Says("Wednesday", "cancelled")
	if len(clubtest.Calls(c.Hall)) != 0 {
		t.Error("a cancelled event's call kept its buttons")
	}
}
