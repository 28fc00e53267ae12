package bot_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/internal/clubtest"
)

func TestTheRuleTextsCupPlaysThroughAsAHandDraw(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Cup format:cup mode:hand")
	c.Confirm(c.Staff("/player import list:Adam, Bea, Chris, Daniela, Egon, Frieda, Gernot, Hanna, Ivan, Jeanine, Kevin, Lea, Martin"))
	unchanged(t, c, func() {
		c.Staff("/event draw pairs:Adam-Bea, Chris-Daniela, Egon-Frieda, Gernot-Hanna").Says("Ivan", "Jeanine")
		c.Staff("/event draw pairs:Adam-Bea, Chris-Daniela, Egon-Frieda, Gernot-Hanna, Ivan-Adam").Says("Adam is named more than once")
		c.Staff("/event draw pairs:Adam-Zoe").Says("Nobody in this event is called Zoe")
	})
	c.Confirm(c.Staff("/event draw pairs:Adam-Bea, Chris–Daniela, Egon - Frieda, Gernot vs Hanna, ivan-jeanine").Says("13 entrants", "3 byes", "16 slots"))
	c.Staff("/event start")

	rounds := []struct{ pairs, winners string }{
		{"Adam-Bea, Chris-Daniela, Egon-Frieda, Gernot-Hanna, Ivan-Jeanine", "Adam Daniela Egon Hanna Ivan"},
		{"Kevin-Adam, Daniela-Ivan, Lea-Egon, Hanna-Martin", "Kevin Ivan Lea Martin"},
		{"Ivan-Kevin, Martin-Lea", "Ivan Lea"},
		{"Lea-Ivan", "Lea"},
	}
	for i, round := range rounds {
		if i == 1 {
			c.Staff("/event draw pairs:Kevin-Adam, Daniela-Ivan, Lea-Egon").Says("leave out", "Hanna", "Martin")
			c.Staff("/event draw pairs:Kevin-Bea").Says("Not in the hat", "Bea")
		}
		if i > 0 {
			c.Confirm(c.Staff("/event draw pairs:%s", round.pairs))
		}
		calls := clubtest.Calls(c.Hall)
		for j, pair := range strings.Split(round.pairs, ", ") {
			white, black, _ := strings.Cut(pair, "-")
			if text := c.Text(calls[j]); !strings.Contains(text, white+" (White) – "+black+" (Black)") || strings.Contains(text, "third time") {
				t.Errorf("want %s with these colours: %s", pair, text)
			}
			c.Press(c.Director, calls[j], strings.Fields(round.winners)[j])
		}
	}
	c.Staff("/standings").Says("Lea wins Cup", "2. Ivan", "3. Kevin", "3. Martin")
}

func TestADrawnGameIsReplayedOnTheSameTableWithColoursReversed(t *testing.T) {
	c := started(t, "format:cup tables:1", 4)
	first := clubtest.Calls(c.Hall)[0]
	white, black := playersOf(c, first)
	c.Press(white, first, "Draw").Says("drew")
	replay := clubtest.Calls(c.Hall)[0]
	if a, b := playersOf(c, replay); a != black || b != white || !strings.Contains(c.Text(replay), "colours reversed") || !strings.Contains(c.Text(replay), "Table 1") {
		t.Fatalf("not a replay with colours reversed: %s", c.Text(replay))
	}
	c.Wait(time.Hour)
	c.Run(black, "/result outcome:draw score:½-½")
	c.PlayOut(func(int) int { return 0 })
	files := c.Staff("/event export format:text").Message.Files
	if text := string(files[0].Data); strings.Count(text, "½–½") != 2 {
		t.Errorf("the export should keep both draws:\n%s", text)
	}
}

func TestSwappingColoursKeepsTheTableAndIsMarked(t *testing.T) {
	c := started(t, "format:cup tables:1", 4)
	white, black := playersOf(c, clubtest.Calls(c.Hall)[0])
	c.Confirm(c.Staff("/game swap game:1").Says("by hand"))
	calls := clubtest.Calls(c.Hall)
	if a, b := playersOf(c, calls[0]); len(calls) != 1 || a != black || b != white || !strings.Contains(c.Text(calls[0]), "paired by staff") {
		t.Errorf("want one call, with the colours swapped:\n%s", c.Transcript())
	}
}

func TestPlayersAgreeADate(t *testing.T) {
	c := started(t, "format:cup", 2)
	c.Staff("/league setup timezone:Europe/Zurich")
	c.Staff("/event round round:1 date:20.3.2027 19:00 deadline:10.4.2027").Says("20 March 2027 18:00", "10 April 2027 21:59")
	c.Staff("/event round round:2 deadline:1.5.2027").Says("from 1 to 1")
	a, b := playersOf(c, clubtest.Calls(c.Hall)[0])
	unchanged(t, c, func() {
		for _, bad := range []string{"1.3.2027 18:00", "31.4.2027 18:00", "3/4 18:00", "28.3.2027 02:30", "soon"} {
			if r := c.Run(a, "/agree when:%s", bad); !strings.ContainsAny(r.Text, "0123456789") || strings.Contains(r.Text, "suggested") {
				t.Errorf("%q should be refused with an example: %s", bad, r.Text)
			}
		}
		c.Run(a, "/agree when:11.4.2027 18:00").Says("after the deadline")
	})
	c.Run(a, "/agree when:2.4.2027 19:30").Says("You suggested Friday, 2 April 2027 17:30")
	offer := c.Posts("suggests")[0]
	if !offer.Notifies(b) || offer.Notifies(a) {
		t.Errorf("the offer notified %v", offer.Notified)
	}
	c.Press(a, offer, "Accept").Says("waiting for the other player")
	c.Press(c.Member("Bystander"), offer, "Accept").Says("Only the players")
	c.Run(b, "/agree when:3.4.2027 14:00")
	c.Press(b, offer, "Accept").Says("no longer stands")
	c.Press(a, c.Posts("suggests")[1], "Accept").Says("Agreed")
	c.Run(a, "/next").Says("Agreed date: Saturday, 3 April 2027 12:00", "Deadline")
}

// winterCup is the club cup as its test plays it: six rounds from October to April.
type winterCup struct {
	*clubtest.Club
	zone *time.Location
	feed *discordsim.Feed
}

func (w *winterCup) on(day time.Time, days, hour int) time.Time {
	return time.Date(day.Year(), day.Month(), day.Day()+days, hour, 0, 0, 0, w.zone)
}

// expect lets time pass to just before at and then to at, and checks that each
// open tie gets the reminder then, once, and nothing before.
func (w *winterCup) expect(at time.Time, reminder string) {
	w.TB.Helper()
	if w.App != nil {
		w.Must(w.WaitUntil(w.Context(), at.Add(-time.Minute)))
	}
	if early := w.reminders(); len(early) > 0 {
		w.TB.Fatalf("before %v came %q", at, early)
	}
	w.Must(w.WaitUntil(w.Context(), at))
	if w.App == nil {
		w.Must(w.Up(w.Context()))
	}
	got, ties := w.reminders(), clubtest.Calls(w.Hall)
	for _, tie := range ties {
		a, b := playersOf(w.Club, tie)
		if !slices.ContainsFunc(got, func(line string) bool {
			return strings.HasPrefix(line, reminder) && slices.Equal(mentionsIn(line), []string{a.ID, b.ID})
		}) {
			w.TB.Fatalf("at %v, %s and %s got no %q among %q", at, a.Name, b.Name, reminder, got)
		}
	}
	if len(got) != len(ties) {
		w.TB.Fatalf("at %v, %d ties got %q", at, len(ties), got)
	}
}

func (w *winterCup) reminders() (lines []string) {
	for _, change := range w.feed.Drain() {
		for line := range strings.SplitSeq(change.Message.Content, "\n") {
			if change.Kind == discordsim.Posted && (strings.HasPrefix(line, "Reminder") || strings.HasPrefix(line, "Game day")) {
				lines = append(lines, line)
			}
		}
	}
	return lines
}

func TestAClubCupRunsFromOctoberToApril(t *testing.T) {
	t.Parallel()
	zone, err := time.LoadLocation("Europe/Zurich")
	if err != nil {
		t.Fatal(err)
	}
	c := clubtest.New(t, clubtest.Options{Start: time.Date(2026, time.October, 1, 12, 0, 0, 0, zone)})
	w := &winterCup{Club: c, zone: zone, feed: c.Hall.Watch()}
	defer w.feed.Close()
	c.Staff("/league setup timezone:Europe/Zurich")
	c.Staff("/event create name:Club cup format:cup mode:fresh")
	for i := range c.Join(31) {
		c.Staff("/player edit player:P%02d rating:%d skips:%d", i+1, (2200-20*i)*min(1, 28-min(i, 28)), min(1, 6-min(i, 6)))
	}
	// The clocks go back on 25 October and forward on 28 March, between these rounds' reminders.
	var deadlines []time.Time
	for i, day := range []string{"2026-10-29", "2026-11-26", "2027-01-07", "2027-02-11", "2027-04-01", "2027-04-29"} {
		deadline, err := time.ParseInLocation(time.DateOnly, day, zone)
		c.Must(err)
		deadlines = append(deadlines, deadline)
		c.Staff("/event round round:%d date:%s deadline:%s", i+1, w.on(deadline, -13, 19).Format("2.1.2006 15:04"), day)
	}
	c.Confirm(c.Staff("/event draw").Says("18 fictitious", "15 byes", "64 slots", "preliminary round"))
	c.Staff("/event start")

	for round, ties := range []int{5, 10, 8, 4, 2, 1} {
		deadline := deadlines[round]
		if got := len(clubtest.Calls(c.Hall)); got != ties {
			t.Fatalf("round %d has %d ties, want %d", round+1, got, ties)
		}
		if round == 2 { // The bot is down all through the main date, whose reminder is then untrue.
			c.Must(c.WaitUntil(c.Context(), w.on(deadline, -14, 12)))
			c.Must(c.Down())
			c.Must(c.WaitUntil(c.Context(), w.on(deadline, -12, 12)))
			c.Must(c.Up(c.Context()))
		} else {
			w.expect(w.on(deadline, -13, 9), "Game day")
		}
		for _, call := range clubtest.Calls(c.Hall)[(ties+1)/2:] {
			c.Win(call, round%2)
		}
		if round == 3 { // It is down when the week's reminder falls due, which is still true afterwards.
			c.Must(c.WaitUntil(c.Context(), w.on(deadline, -8, 12)))
			c.Must(c.Down())
			w.expect(w.on(deadline, -6, 12), "Reminder")
		} else {
			w.expect(w.on(deadline, -7, 9), "Reminder")
		}
		w.expect(w.on(deadline, -2, 9), "Reminder")
		if round == 1 {
			w.letRunOver(deadline)
		}
		for _, call := range clubtest.Calls(c.Hall) {
			c.Win(call, 0)
		}
	}
	if e := c.Event(); e.Status != engine.Finished || len(e.Games()) != 30 || c.Now().Month() != time.April {
		t.Errorf("%v after %d games, on %v", e.Status, len(e.Games()), c.Now())
	}
}

func (w *winterCup) letRunOver(deadline time.Time) {
	open := len(clubtest.Calls(w.Hall))
	w.Must(w.WaitUntil(w.Context(), w.on(deadline, 3, 12)))
	lists := w.Posts("are overdue")
	if len(lists) != 1 || !lists[0].Notifies(w.Director) || strings.Count(lists[0].Content, "\nGame ") != open || len(clubtest.Calls(w.Hall)) != open {
		w.TB.Fatalf("want one list of %d overdue ties for staff, and nothing forfeited:\n%s", open, w.Transcript())
	}
	games := w.Event().OpenGames()
	w.Staff("/game lot game:%d", games[0].ID).Says("wins by lot")
	w.Staff("/game forfeit game:%d absent:%s", games[1].ID, w.Event().PlayerName(games[1].A)).Says("walkover")
	w.Staff("/game extend game:%d deadline:%s", games[2].ID, w.on(deadline, 4, 0).Format(time.DateOnly)).Says("must now be played by")
}
