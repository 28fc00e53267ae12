package league_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"tablecall/engine"
	"tablecall/internal/clubtest"
	"tablecall/internal/league"
	"tablecall/storage"
)

const aDay = 24 * time.Hour

func guildOf(c *clubtest.Club) storage.GuildID { return storage.GuildID(c.Guild.ID) }

func leagueOf(c *clubtest.Club) *league.League {
	c.TB.Helper()
	l, err := c.App.League.League(c.Context(), guildOf(c))
	c.Must(err)
	return l
}

// allEvents returns the club's events by date.
func allEvents(c *clubtest.Club) []league.Summary {
	c.TB.Helper()
	events, err := c.App.League.Events(c.Context(), guildOf(c), false)
	c.Must(err)
	slices.SortStableFunc(events, func(a, b league.Summary) int { return a.Date.Compare(b.Date) })
	return events
}

// wantEvents compares the club's events with local dates; "x" follows one that was cancelled.
func wantEvents(c *clubtest.Club, want ...string) {
	c.TB.Helper()
	var got []string
	for _, e := range allEvents(c) {
		got = append(got, e.Date.In(leagueOf(c).Zone()).Format("2.1. 15:04"))
		if e.Status == engine.Cancelled {
			got[len(got)-1] += " x"
		}
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		c.TB.Fatalf("the events are %q, want %q", got, want)
	}
}

// helsinkiClub starts on Monday 1.3.2027 at 12:00 local time, with an event on Wednesday.
func helsinkiClub(t *testing.T, store storage.Store) *clubtest.Club {
	t.Helper()
	c := clubtest.New(t, clubtest.Options{Store: store, Start: time.Date(2027, time.March, 1, 10, 0, 0, 0, time.UTC)})
	c.Staff("/league setup timezone:Europe/Helsinki")
	c.Staff("/event create name:Weekly format:kaisa tables:2 start:3.3.2027 18:00").Says("Weekly")
	return c
}

func TestRepeatShowsThreeDatesAndDoesNotDoubleTheCopiedEvent(t *testing.T) {
	t.Parallel()
	c := helsinkiClub(t, nil)
	c.Staff("/event repeat until:31.3.2027 skip:17.3. minimum:4").Says("every Wednesday at 18:00", "3 March", "10 March", "24 March", "17.3.2027")
	c.Staff("/event repeat").Says("already repeats")
	wantEvents(c, "3.3. 18:00")
	c.Join(3)
	c.Wait(40 * aDay)
	wantEvents(c, "3.3. 18:00 x", "10.3. 18:00 x", "24.3. 18:00 x", "31.3. 18:00 x")
	if len(c.Posts("it needs 4 entrants and has 3")) != 1 {
		t.Errorf("the channel was not told why:\n%s", c.Transcript())
	}
	c.Staff("/series list").Says("had its last date")
	c.Staff("/series edit until:off").Says("Open now", "14 April")
}

func TestAnEventWithNoStartTakesTheFirstDate(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Weekly format:kaisa tables:2")
	c.Staff("/event repeat").Says("no start time")
	c.Staff("/event repeat start:Friday 18:00 weeks:2").Says("every 2 weeks on Friday", "19 March", "2 April")
	wantEvents(c, "5.3. 18:00")
}

func TestASeriesCopiesHallsTablesAndLocalTimes(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	for _, line := range []string{
		"/league setup timezone:Europe/Helsinki", "/event create name:Open format:kaisa tables:2 start:20.3.2027 10:00 close:19.3.2027 20:00 cap:24",
		"/event hall name:North", "/event hall name:South tables:2 start:20.3.2027 11:00", "/table rename table:Table 1, South name:Window",
		"/event edit setting:day_end value:20.3.2027 21:00", "/event edit setting:next_day value:21.3.2027 09:00", "/event repeat",
	} {
		c.Staff("%s", line)
	}
	first := c.Event()
	c.Wait(19 * aDay)
	second, zone := c.Event(), leagueOf(c).Zone()
	var times []string
	for _, at := range []time.Time{second.Settings.Close, second.Settings.Start, second.Halls[1].Start, second.Settings.DayEndAt, second.Settings.NextDay} {
		times = append(times, at.In(zone).Format("2. 15:04"))
	}
	// The clocks go forward in the night between the two days.
	if got, want := strings.Join(times, ", "), "26. 20:00, 27. 10:00, 27. 11:00, 27. 21:00, 28. 09:00"; got != want {
		t.Errorf("the times are %s, want %s", got, want)
	}
	if !reflect.DeepEqual(second.Tables, first.Tables) || second.Tables[2].Name != "Window" || second.Settings.Cap != 24 {
		t.Errorf("the copy has tables %+v and cap %d, want %+v and 24", second.Tables, second.Settings.Cap, first.Tables)
	}
}

func TestAMonthlyCupKeepsItsRoundDeadlines(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:Cup format:cup start:10.3.2027 18:00")
	c.Staff("/event round round:1 deadline:17.3.2027")
	c.Staff("/event repeat every:monthly").Says("the second Wednesday of each month", "14 April", "12 May")
	c.Wait(38 * aDay)
	c.Staff("/event round").Says("21 April 2027 23:59")
}

func TestBadSchedulesAreRefusedAndStoreNothing(t *testing.T) {
	t.Parallel()
	c := helsinkiClub(t, nil)
	for options, want := range map[string]string{
		"cron:0 18 30 2 *":             "no date to come",
		"until:1.2.2027":               "no date to come",
		"cron:*/30 * * * *":            "more than one event an hour",
		"cron:CRON_TZ=Europe/Helsinki": "Leave the time zone out",
		"cron:@every 1s":               "five fields",
		"cron:0 18 * * 3 weeks:2":      "just one of these",
		"every:monthly weeks:2":        "just one of these",
		"cron:0 * * * * opens:2 d":     "open at once",
		"opens:3":                      "Give a unit",
		"skip:11.3.":                   "nothing to skip",
		"skip:20.4.2027 - 1.4.2027":    "backwards",
		"skip:3/4":                     "day or the month",
	} {
		if reply := c.Staff("/event repeat %s", options); !strings.Contains(reply.Text, want) {
			t.Errorf("%s: the reply lacks %q:\n%s", options, want, reply.Text)
		}
	}
	c.Staff("/series list").Says("no series")
	wantEvents(c, "3.3. 18:00")
}

func TestDowntimeCreatesNoMissedEvents(t *testing.T) {
	t.Parallel()
	c := helsinkiClub(t, nil)
	c.Staff("/event repeat")
	c.Must(c.Down())
	c.Must(c.Jump(c.Context(), c.Now().Add(28*aDay)))
	c.Must(c.Up(c.Context()))
	wantEvents(c, "3.3. 18:00 x", "31.3. 18:00")
}

func TestRacingProcessesOpenOneEventInTheRepeatedHour(t *testing.T) {
	t.Parallel()
	clubtest.OnBothStores(t, func(t *testing.T, store storage.Store) {
		c := clubtest.New(t, clubtest.Options{Store: store, Start: time.Date(2027, time.October, 29, 12, 0, 0, 0, time.UTC)})
		c.Staff("/league setup timezone:Europe/Helsinki")
		c.Staff("/event create name:Night format:kaisa tables:1 start:30.10.2027 03:30")
		c.Staff("/event repeat cron:30 3 * * * opens:20 min")
		c.Must(c.Down())
		others := []*league.Service{mute(c), mute(c), mute(c), mute(c)}
		for at := time.Date(2027, time.October, 30, 23, 50, 0, 0, time.UTC); at.Hour() != 2; at = at.Add(10 * time.Minute) {
			c.Must(c.Jump(c.Context(), at))
			var race errgroup.Group
			for _, s := range others {
				race.Go(func() error { return s.RunDue(t.Context()) })
			}
			c.Must(race.Wait())
		}
		c.Must(c.Up(c.Context()))
		wantEvents(c, "30.10. 03:30 x", "31.10. 03:30 x")
	})
}

// seriesLosingStore fails to write series, as if the process had stopped just before.
type seriesLosingStore struct {
	storage.Store
	losing atomic.Bool
}

func (s *seriesLosingStore) Put(ctx context.Context, r storage.Record) error {
	if r.Kind == "series" && s.losing.Load() {
		return errors.New("the disk is full")
	}
	return s.Store.Put(ctx, r)
}

func TestAnEventThatWasOpenedAndNotNotedIsNotOpenedAgain(t *testing.T) {
	t.Parallel()
	store := &seriesLosingStore{Store: clubtest.SQLite(t)}
	c := helsinkiClub(t, store)
	c.Staff("/event repeat")
	store.losing.Store(true)
	if err := c.Jump(c.Context(), c.Now().Add(5*aDay)); err == nil {
		t.Fatal("the failure went unnoticed")
	}
	store.losing.Store(false)
	c.Staff("/series edit start:19:00")
	wantEvents(c, "3.3. 18:00 x", "10.3. 19:00")
}

func TestTheOpenEventFollowsAChangeOfSchedule(t *testing.T) {
	t.Parallel()
	c := helsinkiClub(t, nil)
	c.Staff("/event repeat")
	c.Wait(5 * aDay)
	c.Join(2)
	c.Staff("/series edit start:19:30").Says("every Wednesday at 19:30")
	wantEvents(c, "3.3. 18:00 x", "10.3. 19:30")
	c.Staff("/series edit start:Tuesday 17:00").Says("every Tuesday at 17:00")
	wantEvents(c, "3.3. 18:00 x", "9.3. 17:00")
	c.Staff("/league setup timezone:Europe/Berlin")
	wantEvents(c, "3.3. 17:00 x", "9.3. 17:00")
	if entrants, told := len(c.Event().Entrants), len(c.Posts("now starts")); entrants != 2 || told != 3 {
		t.Errorf("%d entrants were told of %d moves, want 2 and 3", entrants, told)
	}
	c.Staff("/series edit skip:9.3.").Says("Cancelled", "9 March")
	c.Staff("/series edit unskip:9.3.").Says("Open now")
	wantEvents(c, "3.3. 17:00 x", "9.3. 17:00 x", "9.3. 17:00")
}

func TestALaterHourMakesNoSecondEventOnTheSameEvening(t *testing.T) {
	t.Parallel()
	c := helsinkiClub(t, nil)
	c.Staff("/event repeat")
	c.Join(4)
	c.Wait(2*aDay + 6*time.Hour + 10*time.Minute)
	c.Staff("/series edit start:19:00 setting:tables value:5").Says("19:00")
	wantEvents(c, "3.3. 18:00")
	c.PlayOut(func(int) int { return 0 })
	c.Wait(2 * aDay)
	wantEvents(c, "3.3. 18:00", "10.3. 19:00")
	if tables := len(c.Event().Tables); tables != 5 {
		t.Errorf("the next event has %d tables, want 5", tables)
	}
	c.Staff("/series edit setting:minimum value:off").Says("4096")
	c.Staff("/series edit setting:close value:17:00").Says("copy")
	c.Staff("/event edit setting:close value:10.3.2027 17:00")
	c.Staff("/series edit copy:%s", c.Event().ID).Says("keeps its settings")
	c.Wait(7 * aDay)
	if s := c.Event().Settings; s.Start.Sub(s.Close) != 2*time.Hour {
		t.Errorf("sign-up closes at %v for a start at %v", s.Close, s.Start)
	}
}

func TestStoppingKeepsOnlyEventsThatPeopleHaveJoined(t *testing.T) {
	t.Parallel()
	c := helsinkiClub(t, nil)
	c.Staff("/event repeat opens:17 d")
	c.Run(c.Member("Aino"), "/join event:%s", allEvents(c)[1].ID)
	id := c.Await(c.Director.Suggest(c.Hall, "/series stop series:wee")).Choices[0].Value
	c.Neighbour("").Staff("/series stop series:%s", id).Says("no series")
	question := c.Staff("/series stop series:%s", id)
	c.Confirm(question).Says("opens no more events", "Cancelled: Wednesday, 17 March", "Still to be played")
	wantEvents(c, "3.3. 18:00", "10.3. 18:00", "17.3. 18:00 x")
	c.Wait(30 * aDay)
	if events := len(allEvents(c)); events != 3 {
		t.Errorf("there are %d events, want 3", events)
	}
}

func TestADeletedChannelHaltsTheSeriesUntilItIsMoved(t *testing.T) {
	t.Parallel()
	c := helsinkiClub(t, nil)
	c.Staff("/event repeat")
	c.Wait(2*aDay + 12*time.Hour)
	c.Hall.Delete()
	c.Hall = c.Guild.AddChannel("new-hall")
	c.Wait(25 * aDay)
	wantEvents(c, "3.3. 18:00 x", "10.3. 18:00 x")
	c.Staff("/series list").Says("channel has been deleted")
	c.Staff("/series edit setting:channel value:here").Says("Open now")
	wantEvents(c, "3.3. 18:00 x", "10.3. 18:00 x", "31.3. 18:00")
	if len(c.Posts("Weekly")) != 1 {
		t.Errorf("the new channel has no post:\n%s", c.Transcript())
	}
}
