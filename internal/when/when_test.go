package when_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"tablecall/internal/locale"
	"tablecall/internal/when"
)

func mustZone(t testing.TB, name string) *time.Location {
	t.Helper()
	zone, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	return zone
}

// now is Wednesday 10 March 2027, 14:00:30 in Helsinki.
var now = time.Date(2027, 3, 10, 12, 0, 30, 0, time.UTC)

// cases lists, for each outcome, the texts that give it. An outcome is a printed value or a problem.
type cases map[string][]string

// check also feeds the examples in every refusal back to the parser.
func (c cases) check(t *testing.T, parse func(string) (string, error)) {
	t.Helper()
	for want, texts := range c {
		for _, text := range texts {
			got, err := parse(text)
			if refusal, ok := errors.AsType[*when.Error](err); ok {
				got = string(refusal.Problem)
				checkExamples(t, refusal, parse)
			}
			if got != want {
				t.Errorf("%q: got %s, want %s", text, got, want)
			}
		}
	}
}

func checkExamples(t *testing.T, refusal *when.Error, parse func(string) (string, error)) {
	t.Helper()
	for _, lang := range locale.Languages() {
		parts := strings.Split(refusal.Text(lang), "`")
		if len(parts) < 3 {
			t.Errorf("no example in %q", refusal.Text(lang))
		}
		for i := 1; i < len(parts); i += 2 {
			if _, err := parse(parts[i]); err != nil {
				t.Errorf("the example %q is refused: %v", parts[i], err)
			}
		}
	}
}

func moments(parse func(string, time.Time, *time.Location) (time.Time, error), now time.Time, zone *time.Location) func(string) (string, error) {
	return func(text string) (string, error) {
		t, err := parse(text, now, zone)
		return t.Format("2006-01-02 15:04:05-07"), err
	}
}

func TestParse(t *testing.T) {
	cases{
		"2027-04-03 18:00:00+03": {
			"2027-04-03T18:00", "2027-04-03 18:00", "2027-04-03T18:00:00", "2027-04-03T15:00:00.000Z", "2027/4/3 6pm",
			"2027-04-03T17:00+02:00", "2027-04-03T11:00:00-0400", "2027-04-03 11:00 -04:00", "2027-04-03 15:00 UTC",
			"3.4.2027 18:00", "03.04.2027, 18.00", "3. 4. 2027 18:00", "3.4.27 18:00", "3.4. 18:00", "3.4. 18.00", "3.4 18.00",
			"18.00 3.4", "3.4. klo 18", "la 3.4. klo 18.00", "Sa., 3.4.2027 um 18 Uhr", "18:00 am 3.4.", "3.4. 17:00 UTC+2",
			"3 April 2027 18:00", "April 3rd, 2027 at 6 p.m.", "Saturday, April 3, 2027 6:00\u202fPM", "3. huhtikuuta klo 18",
			"<t:1806764400:F>", "<t:1806764400>", " 3.4.2027\u00a018:00 ",
		},
		"2027-03-10 18:30:00+02": {"18:30", "18.30", "6:30pm", "at 6.30 pm", "klo 18.30", "18.30 Uhr", "today 18:30", "TÄNÄÄN 18.30", "heute um 18.30", "wed 18:30", "in 4h29m30s"},
		"2027-03-10 18:10:00+02": {"18:10", "klo 18.10", "today 18.10", "ke 18.10"},
		"2027-03-11 09:00:00+02": {"9:00", "9am", "klo 9", "tomorrow 09", "huomenna klo 9", "morgen 9 Uhr"},
		"2027-03-11 00:00:00+02": {"24:00", "12am", "0:00", "today 24:00"},
		"2027-03-11 12:00:00+02": {"12pm", "noon", "to 12"},
		"2027-03-12 18:00:00+02": {"Friday 18:00", "on fri at 6pm", "perjantaina klo 18", "am Freitag um 18", "18:00 am Freitag", "übermorgen 18h", "ylihuomenna 18"},
		"2027-03-17 13:00:00+02": {"Wednesday 13:00"},
		"2027-03-10 14:00:30+02": {"now", "14:00", "today 14:00"},
		"2027-03-10 14:15:30+02": {"in 15 min", "+15", "15 min kuluttua", "in 15 Minuten"},
		"2028-01-02 18:00:00+02": {"2.1. 18:00"},
		"2027-10-31 03:30:00+02": {"2027-10-31T03:30+02:00"},
		"2027-03-28 04:30:00+03": {"2027-03-28T03:30+02:00"},

		"past":           {"today 13:59", "yesterday 18:00", "9.3. 18:00", "1.2. 18:00", "2026-04-03 18:00", "<t:0>"},
		"no_such_date":   {"30.2.2028 18:00", "31.4. 18:00", "4.13.2027 18:00", "2027-00-10 18:00", "1.1.0000 18:00"},
		"no_such_time":   {"25:00", "18:60", "18.75", "24:01", "13pm", "0am", "2027-04-03T18:00+15:00"},
		"no_time":        {"3.4.2027", "3.4.", "3.4", "30.12", "tomorrow", "Freitag", "2027-04-03"},
		"wrong_weekday":  {"Friday 3.4.2027 18:00", "today friday 18:00"},
		"ambiguous_date": {"3/4", "3/4/2027 18:00", "03-04-2027 18:00"},
		"ambiguous_hour": {"tomorrow at 6", "12:30 am Freitag"},
		"ambiguous_week": {"next Friday 18:00", "ensi perjantaina klo 18", "nächsten Freitag 18 Uhr"},
		"date_or_time":   {"12.10"},
		"skipped":        {"28.3.2027 03:30", "28.3.2027 03:00"},
		"repeated":       {"31.10.2027 03:30"},
		"unreadable": {
			"", "soon", "18", "1800", "tomorrow 18.3", "18:00 19:00", "10:00-12:00", "2027-04-03 10:00-12:00", "18:00 EST",
			"today tomorrow 18:00", "Montag Dienstag 18:00", "halb 7", "18:00 or so", "1.2 3.4 5.6", strings.Repeat("at ", 99) + "18:00",
		},
	}.check(t, moments(when.Parse, now, mustZone(t, "Europe/Helsinki")))
}

func TestClockTimeAroundAClockChange(t *testing.T) {
	zurich := mustZone(t, "Europe/Zurich")
	for at, c := range map[time.Time]cases{
		time.Date(2027, 3, 27, 19, 0, 0, 0, time.UTC):  {"skipped": {"2:30"}, "2027-03-28 18:00:00+02": {"18:00"}},
		time.Date(2027, 3, 28, 10, 0, 0, 0, time.UTC):  {"2027-03-29 02:30:00+02": {"2:30"}},
		time.Date(2027, 10, 31, 0, 10, 0, 0, time.UTC): {"repeated": {"2:30"}},
		time.Date(2027, 10, 31, 1, 10, 0, 0, time.UTC): {"2027-10-31 02:30:00+01": {"2:30"}},
	} {
		c.check(t, moments(when.Parse, at, zurich))
	}
}

func TestParseDeadline(t *testing.T) {
	cases{
		"2027-03-28 23:59:59+03": {"28.3.2027", "28.3.", "28.3", "2027-03-28", "bis 28. März"},
		"2027-03-10 23:59:59+02": {"today", "Wednesday"},
		"2027-03-12 18:00:00+02": {"by Friday 18:00"},
		"past":                   {"9.3.2027", "9.3."},
		"date_or_time":           {"12.10"},
	}.check(t, moments(when.ParseDeadline, now, mustZone(t, "Europe/Helsinki")))
	// In Santiago the clocks skip midnight.
	cases{"2027-09-04 23:59:59-04": {"4.9.2027"}}.check(t, moments(when.ParseDeadline, now, mustZone(t, "America/Santiago")))
}

func TestParseDate(t *testing.T) {
	cases{
		"2026-09-01":     {"1.9.2026", "2026-09-01", "1 Sep 2026"},
		"2027-10-12":     {"12.10.", "12.10"},
		"2028-03-09":     {"9.3."},
		"2027-03-11":     {"today", "Thursday"},
		"no_such_date":   {"29.2.2027", "18.30"},
		"ambiguous_date": {"3/4"},
		"unreadable":     {"", "18:00", "3.4.2027 18:00"},
	}.check(t, func(text string) (string, error) {
		date, err := when.ParseDate(text, now, mustZone(t, "Pacific/Auckland"))
		return date.String(), err
	})
}

func TestParseClock(t *testing.T) {
	cases{
		"18:00":          {"18", "18:00", "18.00", "6pm", "klo 18", "18 Uhr"},
		"12:10":          {"12.10"},
		"00:00":          {"24:00", "12 AM"},
		"ambiguous_hour": {"6"},
		"no_such_time":   {"25", "18:61"},
		"unreadable":     {"", "18.3", "tomorrow 18:00", "18:00 UTC", "18:00:30"},
	}.check(t, func(text string) (string, error) {
		clock, err := when.ParseClock(text)
		return clock.String(), err
	})
}

func TestParseWeekday(t *testing.T) {
	cases{
		"Wednesday":  {"Wednesday", "wed", "keskiviikkoisin", "KE", "Mi.", "mittwochs"},
		"Sunday":     {"Sonntag", "su"},
		"unreadable": {"", "today", "wed 18:00", "mon tue", "3"},
	}.check(t, func(text string) (string, error) {
		day, err := when.ParseWeekday(text)
		return day.String(), err
	})
}

func TestParseDuration(t *testing.T) {
	cases{
		"0s":         {"0"},
		"15m0s":      {"15", "15 min", "15m", "15 Min.", "15 minuuttia", "0,25 h"},
		"1h30m0s":    {"1h30", "1 h 30 min", "1h30m0s", "90", "1.5 hours", "1,5 t", "1 Stunde und 30 Minuten"},
		"48h0m0s":    {"2 d", "2 päivää", "2 Tage"},
		"too_long":   {"53 weeks", "999999999 d", "366 d 1 s"},
		"unreadable": {"", "-5", "1.30", "1.30 h", "1:30", "1.500 min", "1 d 30", "1h90", "30 min 1 h", "5 parsecs", "1 2"},
	}.check(t, func(text string) (string, error) {
		d, err := when.ParseDuration(text)
		return d.String(), err
	})
}

func TestEveryHalfHourOfTheClockChangeDaysReadsBack(t *testing.T) {
	zone := mustZone(t, "Europe/Zurich")
	repeated := 0
	for want := now.Truncate(time.Hour).Add(time.Hour); want.Before(now.AddDate(1, 0, 0)); want = want.Add(30 * time.Minute) {
		if want.Day() < 27 || want.Month() != time.March && want.Month() != time.October {
			continue
		}
		got, err := when.Parse(want.In(zone).Format("2.1.2006 15:04"), now, zone)
		if refusal, ok := errors.AsType[*when.Error](err); ok && refusal.Problem == when.Repeated {
			repeated++
		} else if !got.Equal(want) {
			t.Fatalf("%v reads back as %v, %v", want, got, err)
		}
	}
	if repeated != 4 {
		t.Errorf("%d half hours were refused as repeated, want 4", repeated)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"la 3.4. klo 18.00", "2027-04-03T17:00+02:00", "18.00 3.4", "in 1h30", "<t:1806764400:F>"} {
		f.Add(seed)
	}
	zone := mustZone(f, "Europe/Helsinki")
	f.Fuzz(func(t *testing.T, text string) {
		got, err := when.ParseDeadline(text, now, zone)
		if refusal, ok := errors.AsType[*when.Error](err); ok {
			if !strings.Contains(refusal.Error(), "`") {
				t.Errorf("no example in %q", refusal)
			}
		} else if err != nil || got.Before(now) {
			t.Errorf("got %v, %v", got, err)
		}
	})
}
