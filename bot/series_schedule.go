package bot

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/schedule"
	"tablecall/internal/when"
)

func scheduleOptions() []option {
	every := oneOf("every", string(schedule.Weekly), string(schedule.Monthly), string(schedule.MonthlyLast), string(schedule.MonthlyDate))
	options := []option{
		every, number("weeks", 1, 52), text("start"), text("until"), text("skip").long(), text("opens"),
		number("minimum", 2, engine.MaxEntrants), text("cron"),
	}
	for i := range options {
		options[i].key = "option.schedule." + options[i].name
	}
	return options
}

// currentDate is the date from which a changed rule takes its day and time: the rule's next.
func currentDate(r *league.Series, now time.Time, zone *time.Location) time.Time {
	for at := range r.Schedule.From(schedule.LocalOf(now.In(zone))) {
		return at.In(zone)
	}
	return time.Time{}
}

// readSchedule changes a series' dates by the options given. known is the date
// that it goes by if they name none, and may be zero.
func (c *call) readSchedule(r *league.Series, l *league.League, known time.Time) error {
	if note := c.t("reply.zone_unset"); l.ZoneName == "" && !slices.Contains(c.footnotes, note) {
		c.footnotes = append(c.footnotes, note)
	}
	if r.Schedule.Repeat == "" || slices.ContainsFunc([]string{"every", "weeks", "start", "cron"}, c.has) {
		if err := c.readRule(&r.Schedule.Rule, l, known); err != nil {
			return err
		}
	}
	if typed := c.text("until"); isOff(typed) {
		r.Schedule.Until = when.Date{}
	} else if typed != "" {
		var err error
		if r.Schedule.Until, err = when.ParseDate(typed, c.league.Now(), l.Zone()); err != nil {
			return err
		}
	}
	if typed := c.text("opens"); isOff(typed) {
		r.Opens = 0
	} else if typed != "" {
		lead, err := when.ParseDuration(typed)
		if err != nil {
			return err
		}
		// A bare number reads as minutes, and whoever types 3 means days.
		if r.Opens = engine.Minutes(lead / time.Minute); lead < 15*time.Minute {
			return refuse("series.opens_too_late", nil)
		}
	}
	return c.readBreaks(r, l)
}

func (c *call) readRule(rule *schedule.Rule, l *league.League, known time.Time) error {
	repeat := cmp.Or(schedule.Repeat(c.text("every")), rule.Repeat, schedule.Weekly)
	switch {
	case c.has("cron") && (c.has("every") || c.has("weeks")), c.has("weeks") && c.has("every") && repeat != schedule.Weekly:
		return refuse("series.one_way", nil)
	case c.has("cron"):
		repeat = schedule.Cron
	case c.has("weeks"):
		repeat = schedule.Weekly
	}
	first, err := c.readFirst(rule, repeat, l, known)
	if err != nil {
		return err
	}
	next := schedule.Rule{Repeat: repeat, First: first}
	if repeat == schedule.Cron {
		next.Expression = cmp.Or(strings.Join(strings.Fields(c.text("cron")), " "), rule.Expression)
	} else if c.has("weeks") || !c.has("every") {
		next.Weeks = cmp.Or(c.number("weeks"), rule.Weeks)
	}
	*rule = next
	return nil
}

func (c *call) readFirst(old *schedule.Rule, repeat schedule.Repeat, l *league.League, known time.Time) (schedule.Local, error) {
	base := schedule.LocalOf(known.In(l.Zone()))
	if old.Repeat == repeat && !c.has("weeks") { // The 31st stays the 31st, even if the next date is in April.
		base = old.First
	}
	clock, err := when.ParseClock(c.text("start"))
	switch {
	case err == nil && repeat == schedule.Cron:
		return base, refuse("series.cron_has_time", nil)
	case err == nil && !known.IsZero(): // A time alone keeps the day.
		return schedule.At(base.Date(), clock), nil
	case c.has("start"):
		start, err := c.readTime(when.Parse, c.text("start"), l)
		return schedule.LocalOf(start.In(l.Zone())), err
	case repeat == schedule.Cron:
		return schedule.At(when.DateOf(c.league.Now().In(l.Zone())), when.Clock{}), nil
	case known.IsZero():
		return base, refuse("series.needs_start", nil)
	}
	return base, nil
}

func (c *call) readBreaks(r *league.Series, l *league.League) error {
	s := &r.Schedule
	unskip, err := c.readDays(c.text("unskip"), l)
	if err != nil {
		return err
	}
	for _, days := range unskip {
		if !s.Unskip(days) {
			return refuse("series.not_skipped", args{"Days": say.Break(days)})
		}
	}
	skip, err := c.readDays(c.text("skip"), l)
	if err != nil {
		return err
	}
	for _, days := range skip {
		if s.Check() == nil && !s.Meets(days) { // A bad rule has its own refusal.
			return c.nothingToSkip(r, l, days)
		}
		s.Skip(days)
	}
	return nil
}

// nothingToSkip refuses days on which the rule has no date. The list may still show one, if an event was moved there.
func (c *call) nothingToSkip(r *league.Series, l *league.League, days schedule.Break) error {
	waiting, err := c.league.Waiting(c.ctx, c.guild, r)
	if err != nil {
		return err
	}
	for _, e := range waiting {
		if day := when.DateOf(e.Settings.Start.In(l.Zone())); days.Holds(day) {
			return refuse("series.skip_moved", args{"Day": league.Dotted(day)})
		}
	}
	return refuse("series.nothing_to_skip", args{"Days": say.Break(days)})
}

// A bare hyphen parts two dates only after a dotted one, as 2027-04-03 has its own.
var rangeSign = regexp.MustCompile(`\s+-\s+|\s*[–—]\s*`)

// readDays reads "24.12., 6.1." and "20.12.2027 - 6.1.2028".
func (c *call) readDays(typed string, l *league.League) ([]schedule.Break, error) {
	var all []schedule.Break
	for item := range strings.FieldsFuncSeq(typed, func(r rune) bool { return r == ',' || r == ';' }) {
		if item = strings.TrimSpace(item); item == "" {
			continue
		}
		ends := rangeSign.Split(item, 2)
		if len(ends) == 1 && strings.Contains(item, ".") {
			ends = strings.SplitN(item, "-", 2)
		}
		from, err := when.ParseDate(ends[0], c.league.Now(), l.Zone())
		if err != nil {
			return nil, err
		}
		to, err := when.ParseDate(ends[len(ends)-1], c.league.Now(), l.Zone())
		if err != nil {
			return nil, err
		}
		days := schedule.Break{From: from, To: to}
		if to.Before(from) || to.End(l.Zone()).Before(c.league.Now()) {
			return nil, refuse("series.bad_days", args{"Days": say.Break(days)})
		}
		all = append(all, days)
	}
	return all, nil
}
