package league_test

import (
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/clubtest"
	"tablecall/internal/config"
	"tablecall/internal/league"
	"tablecall/internal/view"
	"tablecall/storage"
)

func addByName(c *clubtest.Club, players ...string) {
	c.TB.Helper()
	c.Confirm(c.Staff("/player import list:%s", strings.Join(players, "; ")))
}

// playByStrength plays the event out. Of two players, the one named earlier wins.
func playByStrength(c *clubtest.Club, players ...string) {
	for calls := clubtest.Calls(c.Hall); len(calls) > 0; calls = clubtest.Calls(c.Hall) {
		side := 0
		if b := calls[0].Buttons; slices.Index(players, b[1].Label) < slices.Index(players, b[0].Label) {
			side = 1
		}
		c.Win(calls[0], side)
	}
	c.Must(c.Jump(c.Context(), c.Now().Add(time.Hour)))
}

// holdCup plays a cup of people entered by name. With four, the first two meet in the final.
func holdCup(c *clubtest.Club, name string, players ...string) {
	c.TB.Helper()
	c.Staff("/event create name:%s format:cup tables:4", name)
	c.Staff("/event edit setting:colours value:off")
	addByName(c, players...)
	if len(players) == 4 {
		c.Confirm(c.Staff("/event draw pairs:%s - %s, %s - %s", players[0], players[3], players[1], players[2]))
	}
	c.Staff("/event start")
	playByStrength(c, players...)
	if e := c.Event(); e.Status != engine.Finished {
		c.TB.Fatalf("%s is %v:\n%s", name, e.Status, c.Transcript())
	}
}

func exportedRanking(c *clubtest.Club, options string) (ranking view.Ranking) {
	c.TB.Helper()
	reply := c.Staff("/ranking file:json %s", options)
	if len(reply.Message.Files) != 1 {
		c.TB.Fatalf("there is no file: %s", reply.Text)
	}
	c.Must(json.Unmarshal(reply.Message.Files[0].Data, &ranking))
	return ranking
}

func wantPoints(c *clubtest.Club, options, want string) {
	c.TB.Helper()
	var rows []string
	for _, row := range exportedRanking(c, options).Rows {
		rows = append(rows, fmt.Sprint(row.Place, " ", row.Name, " ", row.Points))
	}
	if got := strings.Join(rows, ", "); got != want {
		c.TB.Fatalf("the ranking is %s, want %s", got, want)
	}
}

func TestSharedPlacesCorrectionsBestEventsAndUnrankedEvents(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	holdCup(c, "First", "Aino", "Bea", "Carl", "Dan")
	wantPoints(c, "", "1 Aino 18, 2 Bea 14, 3 Carl 11, 3 Dan 11")
	c.Confirm(c.Staff("/game correct game:3 winner:Bea"))
	wantPoints(c, "", "1 Bea 18, 2 Aino 14, 3 Carl 11, 3 Dan 11")
	holdCup(c, "Second", "Carl", "Aino")
	wantPoints(c, "", "1 Carl 28, 2 Aino 27, 3 Bea 18, 4 Dan 11")
	c.Staff("/league season best:1")
	wantPoints(c, "", "1 Bea 18, 2 Carl 17, 3 Aino 14, 4 Dan 11")
	c.Run(c.Member("Visitor"), "/ranking player:carl").Says("2 events", "1 win, 1 loss", "First · place 3 of 4", "11 points, not counted", "Second · place 1 of 2")
	c.Staff("/event edit setting:ranked value:off")
	wantPoints(c, "", "1 Bea 18, 2 Aino 14, 3 Carl 11, 3 Dan 11")
	wantPoints(c.Neighbour(""), "", "")
}

func TestAKaisaEventCountsEveryWinAndLoss(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Duel format:kaisa tables:1")
	addByName(c, "Aino", "Eero")
	c.Staff("/event start")
	playByStrength(c, "Aino", "Eero")
	games := len(c.Event().Games())
	want := []view.RankingRow{{Place: 1, Name: "Aino", Points: 16 + games, Events: 1, Wins: games}, {Place: 2, Name: "Eero", Points: 13, Events: 1, Losses: games}}
	if got := exportedRanking(c, "").Rows; !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestTheRankingIsOnTheBoardAndInTheExport(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{Configure: func(cfg *config.Config) { cfg.HTTP.Listen = "127.0.0.1:0" }})
	holdCup(c, "First", "Aino", "Eero")
	files := c.Staff("/event export").Message.Files
	if last := files[len(files)-1]; last.Name != "ranking-2027.csv" || !strings.Contains(string(last.Data), "17") {
		t.Errorf("the last file is %s:\n%s", last.Name, last.Data)
	}
	response, err := http.Get(c.App.BoardURL + "/e/" + string(c.Event().ID) + "/ranking.json")
	c.Must(err)
	body, err := io.ReadAll(response.Body)
	c.Must(err)
	c.Must(response.Body.Close())
	var got view.Ranking
	if err := json.Unmarshal(body, &got); err != nil || !slices.Equal(got.Rows, exportedRanking(c, "").Rows) || len(got.Rows) != 2 {
		t.Errorf("the board has %s: %v", body, err)
	}
}

// storeHistory stores finished events of 32 players each, out of 200. A ranking
// reads only summaries, so each journal is one entry that carries one.
func storeHistory(c *clubtest.Club, events int) {
	const people, field = 200, 32
	_, err := c.App.League.ChangeLeague(c.Context(), guildOf(c), func(l *league.League) error {
		for i := range people {
			l.Know(league.Member{Account: league.Account(fmt.Sprint(i + 1)), Nickname: fmt.Sprintf("Player %03d", i+1)})
		}
		return nil
	})
	c.Must(err)
	lot := rand.New(rand.NewPCG(1, 2))
	for i := range events {
		at := c.Now().Add(-time.Duration(i) * time.Hour)
		summary := league.Summary{Name: "Weekly", Format: engine.Kaisa, Status: engine.Finished, Channels: []engine.Channel{"1"}, Entrants: field, Date: at, Ended: at}
		for place, person := range lot.Perm(people)[:field] {
			summary.Placings = append(summary.Placings, league.Placing{Person: engine.PersonID(person + 1), Place: place + 1, Wins: (field - place) / 5, Losses: 2})
		}
		digest, err := json.Marshal(summary)
		c.Must(err)
		c.Must(c.Store.Append(c.TB.Context(), storage.Entry{
			Event: storage.EventID(fmt.Sprint("past", i)), Guild: guildOf(c), Seq: 1, At: at, Body: json.RawMessage("{}"), Digest: digest,
		}))
	}
}

func TestALongRankingHasPagesThatSurviveARestart(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	storeHistory(c, 3)
	reader := c.Member("Reader")
	page := c.Run(reader, "/ranking").Says("3 events")
	c.Must(c.Restart(c.Context()))
	shown := page.Text
	for !page.Message.Buttons[1].Disabled {
		page = c.Press(reader, page.Message, "Next")
		shown += page.Text
	}
	if got, want := strings.Count(shown, "Player "), len(exportedRanking(c, "").Rows); got != want || want < 50 {
		t.Errorf("the pages show %d players of %d", got, want)
	}
}

// BenchmarkRanking is /ranking from the stand-in's interaction to its answer, with 500 finished events in the season.
func BenchmarkRanking(b *testing.B) {
	for _, store := range []struct {
		name string
		open func(testing.TB) storage.Store
	}{{"sqlite", clubtest.SQLite}, {"mongodb", clubtest.MongoDB}} {
		b.Run(store.name, func(b *testing.B) {
			c := clubtest.New(b, clubtest.Options{Store: store.open(b)})
			storeHistory(c, 500)
			b.Run("warm", func(b *testing.B) {
				for b.Loop() {
					c.Staff("/ranking").Says("500 events")
				}
			})
			b.Run("cold", func(b *testing.B) {
				for b.Loop() {
					c.App.League.EvictAt(time.Now().Add(aDay))
					c.Staff("/ranking").Says("500 events")
				}
			})
		})
	}
}

func seedsOf(e *league.Event) string {
	seeds := make([]string, e.Settings.Rules.Seeds)
	for i, p := range e.Position.Players {
		if p.Seed > 0 {
			seeds[p.Seed-1] = e.PlayerName(rules.Number(i + 1))
		}
	}
	return strings.Join(seeds, " ")
}

func TestTheRankingSeedsAKaisaDraw(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	holdCup(c, "First", "Aino", "Bea", "Carl", "Dan")
	c.Staff("/event create name:Open format:kaisa tables:2")
	addByName(c, "Xi", "Yrjö")
	c.Staff("/player seed").Says("None of the entrants")
	addByName(c, "Dan", "Bea", "Aino")
	c.Staff("/player seed seeds:4").Says("The most here is 2")
	preview := c.Staff("/player seed").Says("2 are seeded", "Aino · rank 1", "Bea · rank 2")
	if c.Event().Settings.Rules.Seeds != 0 {
		t.Fatal("the preview changed the event")
	}
	c.Confirm(preview).Says("Done")
	c.Staff("/event start")
	if got := seedsOf(c.Event()); got != "Aino Bea" {
		t.Errorf("the seeds are %q", got)
	}
	c.Staff("/player seed").Says("The draw has settled that")
}

func TestTheRankingGivesACupsBye(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	holdCup(c, "First", "Aino", "Bea", "Carl", "Dan")
	c.Must(c.Jump(c.Context(), c.Now().AddDate(1, 0, 0))) // The new season has no results, so the last one's count.
	c.Staff("/event create name:Cup format:cup tables:4")
	addByName(c, "Uma", "Xi", "Yrjö", "Zed", "Dan", "Carl", "Bea")
	c.Confirm(c.Staff("/player seed").Says("ranking of 2027", "Byes go in this order"))
	c.Staff("/event start")
	if calls := clubtest.Calls(c.Hall); len(calls) != 3 || strings.Contains(fmt.Sprint(calls), "Bea") {
		t.Errorf("Bea has no bye:\n%s", c.Transcript())
	}
}

func TestASeriesSeedsItselfWithAsManySeedsAsTheFieldAllows(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Weekly format:kaisa tables:2 seeds:8 start:4.3.2027 18:00")
	c.Staff("/event repeat").Says("follows the season ranking")
	players := []string{"Aino", "Bea", "Carl", "Dan", "Eero"}
	addByName(c, players...)
	c.Wait(25 * time.Hour)
	if e := c.Event(); e.Status != engine.Running || seedsOf(e) != "" {
		t.Fatalf("with no ranking yet the event is %v with seeds %q", e.Status, seedsOf(e))
	}
	playByStrength(c, players...)
	top := exportedRanking(c, "").Rows
	c.Wait(2 * aDay)
	addByName(c, players...)
	c.Wait(5 * aDay)
	if got, want := seedsOf(c.Event()), top[0].Name+" "+top[1].Name; got != want {
		t.Errorf("the seeds are %q, want %q", got, want)
	}
}

func TestACupsLastFourArePrequalifiedInTheNext(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	skips := func() string {
		var all []string
		e := c.Event()
		for _, entrant := range e.Entrants {
			all = append(all, fmt.Sprint(e.Name(entrant.Person), entrant.Skips))
		}
		return strings.Join(all, " ")
	}
	c.Staff("/event create name:Early format:cup")
	c.Staff("/player prequalify").Says("cup that has finished")
	c.Staff("/event cancel")
	c.Wait(time.Hour)
	holdCup(c, "First", "Aino", "Bea", "Carl", "Dan")
	c.Staff("/event create name:Next format:cup")
	addByName(c, "Bea", "Carl", "Xi")
	preview := c.Staff("/player prequalify").Says("Aino · skips 2 rounds · not entered", "Carl · skips 1 round")
	c.Press(c.Director, preview.Message, "Only those who have entered")
	if got := skips(); got != "Bea2 Carl1 Xi0" {
		t.Errorf("the skips are %s", got)
	}
	c.Confirm(c.Staff("/player prequalify after:First finalists:1 semifinalists:0"))
	if got := skips(); got != "Bea1 Carl0 Xi0 Aino1 Dan0" {
		t.Errorf("the skips are %s", got)
	}
}
