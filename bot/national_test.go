package bot_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/internal/clubtest"
)

// rankingEvent plays games to their natural length, in several channels.
type rankingEvent struct {
	*clubtest.Club
	channels []*discordsim.Channel
	lot      *rand.Rand
	ends     map[string]time.Time
}

func (r *rankingEvent) playWhileCalled() (games int) {
	for {
		var calls []discordsim.Message
		for _, channel := range r.channels {
			calls = append(calls, clubtest.Calls(channel)...)
		}
		if len(calls) == 0 {
			return games
		}
		for _, call := range calls {
			if id := call.Buttons[0].CustomID; r.ends[id].IsZero() {
				r.ends[id] = call.Time.Add(time.Duration(43*math.Exp(0.3*r.lot.NormFloat64())) * time.Minute)
			}
		}
		first := slices.MinFunc(calls, func(a, b discordsim.Message) int {
			return r.ends[a.Buttons[0].CustomID].Compare(r.ends[b.Buttons[0].CustomID])
		})
		r.Must(r.WaitUntil(r.Context(), r.ends[first.Buttons[0].CustomID]))
		r.Win(first, r.lot.IntN(2))
		games++
	}
}

func TestARankingEventInTwoHallsOverTwoDays(t *testing.T) {
	t.Parallel()
	saturday := time.Date(2027, time.March, 6, 10, 0, 0, 0, time.UTC)
	c := clubtest.New(t, clubtest.Options{Start: saturday.AddDate(0, 0, -3)})
	annex := c.Guild.AddChannel("annex")
	c.Staff("/event create name:Ranking format:kaisa seeds:8 start:6.3.2027 10:00")
	c.Staff("/event hall name:Main tables:3")
	c.Staff("/event hall name:Annex").Says("at least one table")
	c.Staff("/event hall name:Annex tables:2 channel:#annex start:6.3.2027 10:30").Says("Main: 3 tables", "Annex: 2 tables", "merge for round 4")
	c.Staff("/event edit setting:day_end value:round 3")
	c.Staff("/event edit setting:next_day value:7.3.2027 10:00")
	c.Join(40)
	c.Staff("/event draw").Says("8 entrants are to be seeded")

	ranking := "Sija;Nimi;Seura\r\n1.;Not Here;X\r\n"
	for i := range 12 {
		ranking += fmt.Sprintf("%d.;P%02d;KBK\r\n", i+2, i+1)
	}
	preview := c.Await(c.Director.Run(c.Hall, "/player import file:ranking.csv", discordsim.Attach("ranking.csv", []byte(ranking))))
	c.Press(c.Director, preview.Says("12 matched", "Not Here").Message, "Import as ranking list")
	c.Staff("/player edit player:P40 hall:Annex").Says("Annex")
	c.Confirm(c.Staff("/event draw").Says("Seed 1: P01, at number 38", "Seed 2: P02, at number 18", "Main: numbers 1–24", "Annex: numbers 25–40"))
	c.Confirm(c.Staff("/event draw").Says("drawn already"))
	if len(c.Posts("drawn again")) != 1 {
		t.Error("the redraw was not announced")
	}
	c.Run(c.Member("P40"), "/next").Says("Hall: Annex", "Be ready by")
	c.Staff("/event merge round:2").Says("round 3 at the earliest")

	c.Must(c.WaitUntil(c.Context(), saturday))
	if main, other := len(clubtest.Calls(c.Hall)), len(clubtest.Calls(annex)); main != 3 || other != 0 {
		t.Fatalf("at the start %d and %d games are called, want 3 and 0", main, other)
	}
	c.Wait(30 * time.Minute)
	r := &rankingEvent{Club: c, channels: []*discordsim.Channel{c.Hall, annex}, lot: rand.New(rand.NewPCG(40, 2)), ends: map[string]time.Time{}}
	games := r.playWhileCalled()
	in := checkFirstDay(t, c)

	c.Must(c.Down())
	c.Must(c.WaitUntil(c.Context(), saturday.Add(21*time.Hour)))
	c.Must(c.Up(c.Context()))
	c.Must(c.WaitUntil(c.Context(), saturday.Add(24*time.Hour-time.Minute)))
	if morning := c.Posts("Ranking resumes at"); len(morning) != 1 || notifiedFrom(c, morning[0]) != in || len(clubtest.Calls(c.Hall)) != 0 {
		t.Fatalf("want one morning reminder to %d players, and no call overnight:\n%s", in, c.Transcript())
	}
	before := len(annex.Messages())
	c.Wait(time.Minute)
	games += r.playWhileCalled()
	if e := c.Event(); e.Status != engine.Finished || games != 78 && games != 79 || len(annex.Messages()) != before {
		t.Errorf("%v after %d games; the annex had %d messages on the second day", e.Status, games, len(annex.Messages())-before)
	}
}

// notifiedFrom counts those notified by a message and by those that continue it.
func notifiedFrom(c *clubtest.Club, first discordsim.Message) (count int) {
	stem := first.Nonce[:len(first.Nonce)-1]
	for _, m := range c.Hall.Messages() {
		if strings.HasPrefix(m.Nonce, stem) {
			count += len(m.Notified)
		}
	}
	return count
}

func checkFirstDay(t *testing.T, c *clubtest.Club) (in int) {
	t.Helper()
	e := c.Event()
	for _, g := range e.Games() {
		a, b := e.Position.Players[g.A-1].Hall, e.Position.Players[g.B-1].Hall
		if !g.Open() && (g.Round > 3 || a != b || e.Tables[g.Table-1].Hall != a) {
			t.Errorf("game %d of round %d was played between halls %d and %d", g.ID, g.Round, a, b)
		}
	}
	for _, line := range e.Standings() {
		if !line.Out {
			in++
		}
	}
	ended := c.Posts("That is all for today")
	if !e.DayOver || len(ended) != 1 || notifiedFrom(c, ended[0]) != in || !strings.Contains(c.Text(ended[0]), "Main · ready by") {
		t.Fatalf("%d players should be told where and when they play:\n%s", in, c.Transcript())
	}
	if len(c.Posts("your game is coming up")) == 0 {
		t.Errorf("nobody was pinged before their ready time:\n%s", c.Transcript())
	}
	return in
}

func TestARankingNameThatFitsTwoEntrantsIsNotGuessed(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Ranking format:kaisa")
	c.Staff("/player add name:Matti Mäki club:KBK")
	c.Staff("/player add name:Matti Mäki club:PVK").Says("Matti Mäki (2)")
	c.Confirm(c.Staff("/player import list:1. Matti Mäki 2. Aino Aho kind:ranking").Says("is not used", "Matti Mäki and Matti Mäki (2)"))
	file := discordsim.Attach("r.csv", []byte("Sija,Nimi,Seura\n7,Mäki Matti,PVK\n"))
	c.Confirm(c.Await(c.Director.Run(c.Hall, "/player import file:r.csv kind:ranking", file)).Says("1 matched"))
	if e := c.Event().Entrants; len(e) != 2 || e[0].Rank != 0 || e[1].Rank != 7 {
		t.Errorf("only the club tells them apart: %+v", e)
	}
}

func TestMeritsThatWouldDoNothingAreSaidSo(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Ranking format:kaisa")
	unchanged(t, c, func() { c.Staff("/player add name:Aino skips:1").Says("another format") })
	c.Staff("/player add name:Aino skips:0")
	c.Staff("/player edit player:Aino seed:1").Says("seed 1", "Nobody is seeded until")
}

func TestACrowdedHallIsAWarning(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Crowded format:kaisa tables:1")
	c.Join(13)
	c.Staff("/event start").Says("has started", "⚠️", "13")
}
