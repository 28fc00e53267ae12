package league_test

import (
	"strings"
	"testing"

	"tablecall/internal/clubtest"
)

func TestPuttingASlipRightBringsTheEventBack(t *testing.T) {
	t.Parallel()
	for _, edits := range [][]string{
		{"start:7.4.2027 19:00", "start:3.3.2027 19:00"},
		{"start:10.3.2027 19:00", "start:3.3.2027 19:00"},
		{"start:8.4.2027 19:00", "start:5.5.2027 19:00", "start:3.3.2027 19:00"},
		{"start:7.4.2027 19:00", "start:3.3.2027 19:00 until:31.3.2027"},
		{"cron:0 19 7 4 *", "cron:0 19 * * 3"},
	} {
		t.Run(edits[0], func(t *testing.T) {
			t.Parallel()
			c := helsinkiClub(t, nil)
			c.Staff("/event repeat")
			c.Join(2)
			for _, edit := range edits {
				c.Staff("/series edit %s", edit).Says("Open now")
			}
			wantEvents(c, "3.3. 19:00")
			if entrants := len(c.Event().Entrants); entrants != 2 {
				t.Errorf("the event has %d entrants, want 2", entrants)
			}
		})
	}
}

func TestTheDateOfASlipStillGetsItsOwnEvent(t *testing.T) {
	t.Parallel()
	c := helsinkiClub(t, nil)
	c.Staff("/event repeat opens:10 d")
	c.Staff("/series edit start:10.3.2027 18:00")
	wantEvents(c, "10.3. 18:00", "17.3. 18:00")
	c.Staff("/series edit start:3.3.2027 18:00")
	wantEvents(c, "3.3. 18:00", "10.3. 18:00")
	c.Wait(7 * aDay)
	wantEvents(c, "3.3. 18:00 x", "10.3. 18:00", "17.3. 18:00")
}

func aprilClub(t *testing.T) *clubtest.Club {
	t.Helper()
	c := helsinkiClub(t, nil)
	c.Staff("/event edit setting:start value:7.4.2027 18:00")
	return c
}

func TestTheFirstEventFollowsAnEarlierFirstDate(t *testing.T) {
	t.Parallel()
	c := aprilClub(t)
	c.Staff("/event repeat")
	c.Staff("/series edit start:4.3.2027 18:00")
	wantEvents(c, "4.3. 18:00")
}

func TestAnEventThatWasMeantForALaterDateStaysThere(t *testing.T) {
	t.Parallel()
	c := aprilClub(t)
	c.Staff("/event repeat start:3.3.2027 18:00")
	c.Staff("/series edit start:Tuesday 19:00")
	c.Staff("/series edit minimum:3")
	wantEvents(c, "2.3. 19:00", "6.4. 19:00")
}

func wantNextDates(c *clubtest.Club, want ...string) {
	c.TB.Helper()
	_, list, _ := strings.Cut(c.Staff("/series list").Text, "Next dates:\n")
	for i, line := range strings.Split(list, "\n")[:len(want)] {
		if !strings.Contains(line, want[i]) {
			c.TB.Fatalf("the next dates should be %q:\n%s", want, list)
		}
	}
}

func TestTheListShowsTheDatesThatWillBePlayed(t *testing.T) {
	t.Parallel()
	c := helsinkiClub(t, nil)
	c.Staff("/event repeat")
	c.Staff("/event edit setting:start value:4.3.2027 18:00")
	wantNextDates(c, " 4 March", "10 March", "17 March")
	c.Staff("/series edit skip:4.3.").Says("/event cancel")
	c.Staff("/event cancel")
	wantNextDates(c, "10 March", "17 March", "24 March")
}

func TestAnEventPutOffForDaysStaysOnTheList(t *testing.T) {
	t.Parallel()
	c := helsinkiClub(t, nil)
	c.Staff("/event repeat")
	c.Staff("/event edit setting:start value:13.3.2027 18:00")
	c.Wait(7 * aDay)
	c.Staff("/series edit start:19:00")
	wantNextDates(c, "10 March", "13 March", "17 March")
	wantEvents(c, "10.3. 19:00", "13.3. 18:00")
}
