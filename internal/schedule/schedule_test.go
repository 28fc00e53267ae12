package schedule_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"tablecall/internal/schedule"
	"tablecall/internal/when"
)

func local(t *testing.T, text string) schedule.Local {
	t.Helper()
	var l schedule.Local
	if err := l.UnmarshalText([]byte(text + ":00")); err != nil {
		t.Fatal(err)
	}
	return l
}

func helsinki(t *testing.T) *time.Location {
	t.Helper()
	zone, err := when.Zone("Europe/Helsinki")
	if err != nil {
		t.Fatal(err)
	}
	return zone
}

func shown(s schedule.Schedule, n int, now time.Time, zone *time.Location) string {
	var all []string
	for _, at := range s.Next(n, now, zone) {
		all = append(all, at.In(zone).Format("2.1. 15:04 -07"))
	}
	return strings.Join(all, ", ")
}

func TestDates(t *testing.T) {
	zone := helsinki(t)
	for _, c := range []struct {
		name, first string
		rule        schedule.Rule
		want        string
	}{
		{"the local hour holds across a clock change", "2027-03-17T18:00", schedule.Rule{Repeat: schedule.Weekly}, "17.3. 18:00 +02, 24.3. 18:00 +02, 31.3. 18:00 +03"},
		{"every third week", "2027-12-15T18:00", schedule.Rule{Repeat: schedule.Weekly, Weeks: 3}, "15.12. 18:00 +02, 5.1. 18:00 +02, 26.1. 18:00 +02"},
		{"the second Wednesday", "2027-11-10T18:00", schedule.Rule{Repeat: schedule.Monthly}, "10.11. 18:00 +02, 8.12. 18:00 +02, 12.1. 18:00 +02"},
		{"a fifth Wednesday means the last", "2027-03-31T18:00", schedule.Rule{Repeat: schedule.Monthly}, "31.3. 18:00 +03, 28.4. 18:00 +03, 26.5. 18:00 +03"},
		{"the last Wednesday", "2027-02-24T18:00", schedule.Rule{Repeat: schedule.MonthlyLast}, "24.2. 18:00 +02, 31.3. 18:00 +03, 28.4. 18:00 +03"},
		{"a short month has its last day", "2027-01-31T12:00", schedule.Rule{Repeat: schedule.MonthlyDate}, "31.1. 12:00 +02, 28.2. 12:00 +02, 31.3. 12:00 +03"},
		{"the spring gap skips no date", "2027-03-27T00:00", schedule.Rule{Repeat: schedule.Cron, Expression: "30 3 * * *"}, "27.3. 03:30 +02, 28.3. 04:30 +03, 29.3. 03:30 +03"},
		{"the autumn hour comes once", "2027-10-30T00:00", schedule.Rule{Repeat: schedule.Cron, Expression: "30 3 * * *"}, "30.10. 03:30 +03, 31.10. 03:30 +03, 1.11. 03:30 +02"},
		{"two days a week", "2027-03-01T00:00", schedule.Rule{Repeat: schedule.Cron, Expression: "0 18 * * MON,wed"}, "1.3. 18:00 +02, 3.3. 18:00 +02, 8.3. 18:00 +02"},
	} {
		t.Run(c.name, func(t *testing.T) {
			c.rule.First = local(t, c.first)
			if got := shown(schedule.Schedule{Rule: c.rule}, 3, c.rule.First.In(zone).Add(-time.Second), zone); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestBreaksAndTheLastDay(t *testing.T) {
	march := func(day int) when.Date { return when.Date{Year: 2027, Month: time.March, Day: day} }
	s := schedule.Schedule{Rule: schedule.Rule{Repeat: schedule.Weekly, First: local(t, "2027-03-03T18:00")}, Until: march(31)}
	s.Skip(schedule.Break{From: march(8), To: march(26)})
	if s.Unskip(schedule.Break{From: march(3), To: march(3)}) || !s.Unskip(schedule.Break{From: march(17), To: march(17)}) {
		t.Error("Unskip does not tell skipped days from others")
	}
	data, err := json.Marshal(s)
	var stored schedule.Schedule
	if err := errors.Join(err, json.Unmarshal(data, &stored)); err != nil || !reflect.DeepEqual(s, stored) {
		t.Fatalf("%s reads back as %+v: %v", data, stored, err)
	}
	if got, want := shown(stored, 9, march(1).Start(time.UTC), time.UTC), "3.3. 18:00 +00, 17.3. 18:00 +00, 31.3. 18:00 +00"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBadCronExpressionsAreRefused(t *testing.T) {
	for expression, want := range map[string]error{
		"0 * * * *": nil, "0 18 29 2 *": nil, "@weekly": nil,
		"0 18 30 2 *": schedule.Never, ", 18 * * *": schedule.Never, "0 18 * , *": schedule.Never,
		"* * * * *": schedule.TooOften, "0,30 18 * * 3": schedule.TooOften, "*/20 * * * *": schedule.TooOften,
		"CRON_TZ=Europe/Helsinki": schedule.OwnZone, "TZ=UTC": schedule.OwnZone, "TZ=UTC 0 18 * * 3": schedule.OwnZone,
		"": schedule.Unreadable, "@every 1s": schedule.Unreadable, "0 18 * * 7": schedule.Unreadable, "0 0 18 * * 3": schedule.Unreadable,
	} {
		rule := schedule.Rule{Repeat: schedule.Cron, Expression: expression, First: local(t, "2027-03-01T00:00")}
		if got := rule.Check(); !errors.Is(got, want) {
			t.Errorf("%q: got %v, want %v", expression, got, want)
		}
	}
}

func TestAnyExpressionIsRefusedOrKeepsAnHourBetweenDates(t *testing.T) {
	first := local(t, "2027-03-01T00:00")
	field := rapid.SampledFrom([]string{"*", "?", "0", "1", "2", "5", "31", "1-3", "*/2", "5/60", "1,2", ",", "-", "/", "*/0", "-1", "TZ=", "@every", "@"})
	rapid.Check(t, func(t *rapid.T) {
		rule := schedule.Rule{Repeat: schedule.Cron, First: first, Expression: strings.Join(rapid.SliceOfN(field, 4, 6).Draw(t, "fields"), " ")}
		if rule.Check() == nil && rule.ShortestSpan(1) < time.Hour {
			t.Fatalf("%q has dates %v apart", rule.Expression, rule.ShortestSpan(1))
		}
	})
}
