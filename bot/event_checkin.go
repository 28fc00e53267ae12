package bot

import (
	"regexp"
	"time"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/when"
)

func notCheckedIn(_ *league.Event, e engine.Entrant) bool { return !e.CheckedIn }

// openCheckIn opens the check-in, checks someone in, or shows who is missing.
func openCheckIn(c *call) (reply, error) {
	until, err := c.timeOrLength("until")
	if err != nil {
		return reply{}, err
	}
	outcome, err := c.act(func(t *league.Turn) (engine.Action, error) {
		var batch engine.Batch
		if c.has("until") || !t.CheckIn.Held() {
			batch = append(batch, engine.OpenCheckIn{Closes: until})
		}
		if !c.has("player") {
			return batch, nil
		}
		entrant, err := t.FindEntrant(c.text("player"))
		return append(batch, engine.CheckIn{Person: entrant.Person, ByStaff: true}), err
	})
	if err != nil {
		return reply{}, err
	}
	var opened string
	if closes := c.event.CheckIn.Closes; outcome.Has(engine.FactCheckInOpened) && closes.IsZero() {
		opened = c.t("reply.check_in_open")
	} else if outcome.Has(engine.FactCheckInOpened) {
		opened = c.t("reply.check_in_until", args{"At": say.When(closes)})
	}
	return tell(say.Lines(opened, missingText(c.say()))), nil
}

func missingText(v say.Voice) string {
	missing := v.Missing()
	if len(missing) == 0 {
		return v.T("notice.all_checked_in", args{"Event": v.Title()})
	}
	return v.T("reply.missing", args{"Count": len(missing), "Entrants": len(v.Field()), "Names": v.People(say.PeopleOf(missing), 20)})
}

// "18h" is a time of day, but nobody waits until one in the morning.
var lengthOfTime = regexp.MustCompile(`(?i)^(\d+ ?(min\pL*|m)|[1-5] ?h\pL*( ?\d+ ?min\pL*)?)$`)

// timeOrLength reads an option as a time, or as a length from now, such as "20 min" or "1 h".
func (c *call) timeOrLength(name string) (time.Time, error) {
	if !lengthOfTime.MatchString(c.text(name)) {
		return c.time(name)
	}
	length, err := when.ParseDuration(c.text(name))
	return c.league.Now().Add(length), err
}
