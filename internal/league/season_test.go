package league_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"tablecall/engine"
	"tablecall/internal/clubtest"
	"tablecall/internal/view"
	"tablecall/storage"
)

// scorebook keeps a season from nothing but the buttons that the test presses.
type scorebook map[string]*view.RankingRow

// playCup decides a cup's calls by lot. In a full tableau a loser's place follows from their wins.
func (book scorebook) playCup(c *clubtest.Club, players []string, lot *rand.Rand) {
	wins, lost := map[string]int{}, map[string]int{}
	for calls := clubtest.Calls(c.Hall); len(calls) > 0; calls = clubtest.Calls(c.Hall) {
		side := lot.IntN(2)
		wins[calls[0].Buttons[side].Label]++
		lost[calls[0].Buttons[1-side].Label]++
		c.Win(calls[0], side)
	}
	for _, name := range players {
		place := len(players)>>(wins[name]+1) + 1
		if book[name] == nil {
			book[name] = &view.RankingRow{Name: name}
		}
		row := book[name]
		row.Points += map[int]int{1: 15, 2: 12, 3: 10, 5: 7}[place] + wins[name] + 1
		row.Events, row.Wins, row.Losses = row.Events+1, row.Wins+wins[name], row.Losses+lost[name]
	}
}

func (book scorebook) check(t *testing.T, got view.Ranking) {
	t.Helper()
	if len(got.Rows) != len(book) || !slices.IsSortedFunc(got.Rows, func(a, b view.RankingRow) int { return b.Points - a.Points }) {
		t.Fatalf("the ranking is %+v, want %d players by points", got.Rows, len(book))
	}
	for _, row := range got.Rows {
		want := *book[row.Name]
		want.Place = 1
		for _, other := range book {
			if other.Points > want.Points {
				want.Place++
			}
		}
		if row != want {
			t.Errorf("got %+v, want %+v", row, want)
		}
	}
}

func TestAThirtyWeekSeasonRunsItself(t *testing.T) {
	t.Parallel()
	if os.Getenv("TABLECALL_LONG") == "" {
		playThirtyWeeks(t, clubtest.SQLite(t))
		return
	}
	clubtest.OnBothStores(t, playThirtyWeeks)
}

func playThirtyWeeks(t *testing.T, store storage.Store) {
	const weeks = 30
	c := clubtest.New(t, clubtest.Options{Store: store, Start: time.Date(2027, time.September, 20, 9, 0, 0, 0, time.UTC)})
	for _, line := range []string{
		"/league setup timezone:Europe/Helsinki", "/league season start:1.9.2027", "/event create name:Wednesday format:cup tables:2 start:22.9.2027 18:00",
		"/event edit setting:check_in value:30 min", "/event edit setting:colours value:off", "/event repeat until:12.4.2028 minimum:4",
	} {
		c.Staff("%s", line)
	}
	book, lot, zone := scorebook{}, rand.New(rand.NewPCG(7, 7)), leagueOf(c).Zone()
	var want []string
	for week := range weeks {
		start := time.Date(2027, time.September, 22+7*week, 18, 0, 0, 0, zone)
		want = append(want, start.Format("2.1. 15:04"))
		size := 4
		switch week % 10 {
		case 3:
			size = 8
		case 7:
			size, want[week] = 3, want[week]+" x"
		}
		players := signUpForWeek(c, start, lot.Perm(9)[:size], week%4 == 1)
		if size > 3 {
			book.playCup(c, players, lot)
		}
	}
	c.Wait(30 * aDay)
	wantEvents(c, want...)
	for _, e := range allEvents(c) {
		if e.Live() {
			t.Errorf("the event of %v is still %v", e.Date, e.Status)
		}
	}
	for text, count := range map[string]int{"it needs 4 entrants and has 3": 3, "Check-in": weeks} {
		if got := len(c.Posts(text)); got < count {
			t.Errorf("%d posts say %q, want %d", got, text, count)
		}
	}
	ranking := exportedRanking(c, "")
	if book.check(t, ranking); ranking.Events != weeks-3 || ranking.Season != "2027–28" {
		t.Errorf("season %s has %d events, want 2027–28 with %d", ranking.Season, ranking.Events, weeks-3)
	}
}

// signUpForWeek has members join and check in, and waits for the start. With
// outage the bot is down when sign-up should open, and restarts before the draw.
func signUpForWeek(c *clubtest.Club, start time.Time, numbers []int, outage bool) (players []string) {
	if outage {
		c.Must(c.Down())
		c.Must(c.Jump(c.Context(), start.Add(-2*aDay)))
		c.Must(c.Up(c.Context()))
	}
	c.Must(c.WaitUntil(c.Context(), start.Add(-20*time.Minute)))
	for _, n := range numbers {
		players = append(players, fmt.Sprintf("P%02d", n))
		c.Run(c.Member(players[len(players)-1]), "/join")
		c.Run(c.Member(players[len(players)-1]), "/checkin")
	}
	if outage {
		c.Must(c.Restart(c.Context()))
	}
	c.Must(c.WaitUntil(c.Context(), start.Add(-time.Second)))
	if e := c.Event(); e.Status != engine.SignUp {
		c.TB.Fatalf("a second before %v the event is %v", start, e.Status)
	}
	c.Must(c.WaitUntil(c.Context(), start))
	return players
}

func TestEarlierSeasonsKeepTheirOwnScoring(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/league season").Says("Season 2027", "1.1.2027–31.12.2027", "15 12 10 8 7 6 5 4 3 2")
	holdCup(c, "Spring", "Aino", "Eero")
	c.Must(c.Jump(c.Context(), c.Now().AddDate(1, 0, 0)))
	c.Staff("/ranking").Says("No event of this season")
	holdCup(c, "Spring", "Aino", "Eero")
	c.Staff("/league season points:5, 3 win:0 entry:2").Says("Season 2028", "5 3")
	wantPoints(c, "season:2027", "1 Aino 17, 2 Eero 13")
	wantPoints(c, "", "1 Aino 7, 2 Eero 5")
	c.Staff("/league season season:2027 win:10")
	wantPoints(c, "season:2027", "1 Aino 26, 2 Eero 13")
	wantPoints(c, "", "1 Aino 7, 2 Eero 5")
	c.Must(c.Jump(c.Context(), c.Now().AddDate(1, 0, 0)))
	c.Staff("/league season").Says("Season 2029", "5 3")
}

func TestASeasonComesRoundEachYearWithItsDates(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/league season win:2")
	c.Staff("/league season start:1.9.2026 end:30.4. name:Winter").Says("Season Winter", "1.9.2026–30.4.2027", "For a win: 2", "2027–28 · 1.9.2027–30.4.2028")
	holdCup(c, "March", "Aino", "Eero")
	c.Must(c.Jump(c.Context(), c.Now().AddDate(0, 3, 0)))
	holdCup(c, "June", "Eero", "Aino")
	wantPoints(c, "", "1 Aino 18, 2 Eero 13")
	for options, want := range map[string]string{
		"end:1.1.2030": "a year at most", "end:1.1.2020": "after it begins", "points:10 12": "none above the one before",
		"points:ten": "whole numbers", "season:1999": "No season is called", "remove:true win:3": "one thing at a time",
	} {
		c.Staff("/league season %s", options).Says(want)
	}
	c.Staff("/league season remove:true").Says("Nothing has been set for the season 2027–28")
	c.Staff("/league season remove:true season:Winter").Says("Winter has been taken back", "Season 2027")
	wantPoints(c, "", "1 Aino 30, 1 Eero 30")
}

func TestBetweenSeasonsAChangeIsForTheComingOne(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/league season start:1.1.2027 end:30.4.2027")
	holdCup(c, "Spring", "Aino", "Eero")
	c.Must(c.Jump(c.Context(), c.Now().AddDate(0, 5, 0)))
	c.Staff("/league season season:2028").Says("Season 2028")
	c.Staff("/league season points:3 2 1 win:0 entry:0").Says("season 2028 has been changed", "1.1.2028–30.4.2028", "3 2 1", "2027 ended on 30.4.2027")
	wantPoints(c, "", "1 Aino 17, 2 Eero 13")
	c.Staff("/league season season:2027 win:10").Says("season 2027 has been changed")
	wantPoints(c, "", "1 Aino 26, 2 Eero 13")
	c.Staff("/league season start:1.9.2027").Says("1.9.2027–31.8.2028", "3 2 1")
	c.Must(c.Jump(c.Context(), c.Now().AddDate(0, 2, 0)))
	holdCup(c, "Autumn", "Aino", "Eero")
	wantPoints(c, "", "1 Aino 3, 2 Eero 2")
}
