package say

import (
	"strconv"
	"time"

	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/locale"
	"tablecall/internal/schedule"
	"tablecall/internal/when"
)

// LeagueVoice speaks of what outlasts an event: series, seasons and people.
type LeagueVoice struct {
	League *league.League
	Lang   locale.Language
	Now    time.Time
}

// Who names a person, with their club and accounts, so that namesakes differ.
func (v LeagueVoice) Who(id engine.PersonID) string {
	parts := []string{bold(Escape(v.League.NameOf(id)))}
	if club := v.League.Person(id).Club; club != "" {
		parts = append(parts, "("+Escape(club)+")")
	}
	for _, account := range v.League.Accounts(id) {
		parts = append(parts, mention(account))
	}
	return Sentences(parts...)
}

// SeriesLabel names a series and its rule. It is not escaped.
func (v LeagueVoice) SeriesLabel(r *league.Series) string {
	return Clip(dotted(r.Name(), v.rule(r.Schedule.Rule)), 100)
}

func (v LeagueVoice) rule(r schedule.Rule) string {
	a := args{
		"Weekday": v.Lang.T("series.weekday." + strconv.Itoa(int(r.First.Date().Weekday()))), "Time": r.First.Clock().String(),
		"Count": max(1, r.Weeks), "Nth": v.Lang.T("series.nth." + strconv.Itoa(r.Nth())), "Day": r.First.Date().Day, "Cron": r.Expression,
	}
	if r.Repeat == schedule.MonthlyLast {
		r.Repeat = schedule.Monthly
	}
	return v.Lang.T("series.rule."+string(r.Repeat), a)
}

// Series describes a series, its next three dates, and its events that are waiting to start.
func (v LeagueVoice) Series(r *league.Series, waiting []*league.Event) string {
	zone, settings := v.League.Zone(), &r.Template.Settings
	lines := []string{dotted(bold(Escape(r.Name())), Escape(v.rule(r.Schedule.Rule))+" ("+Escape(zone.String())+")", ChannelLink(settings.Channel))}
	if r.Snag != "" {
		lines = append(lines, "⚠️ "+v.Lang.T("series.snag."+string(r.Snag)))
	}
	next := r.NextStarts(3, waiting, v.Now, zone)
	if len(next) == 0 {
		return Lines(append(lines, v.Lang.T("series.over"))...)
	}
	lines = append(lines, v.Lang.T("series.next"))
	for _, at := range next {
		lines = append(lines, "- "+When(at))
	}
	var until, breaks string
	if r.Schedule.Until != (when.Date{}) {
		until = v.Lang.T("series.until", args{"Day": league.Dotted(r.Schedule.Until)})
	}
	if len(r.Schedule.Breaks) > 0 {
		var all []string
		for _, b := range r.Schedule.Breaks {
			all = append(all, Break(b))
		}
		breaks = v.Lang.T("series.breaks", args{"Days": List(v.Lang, all, 12)})
	}
	minimum, ranks := v.Lang.T("series.minimum", args{"Count": settings.Minimum}), ""
	if league.UsesRanks(settings) {
		ranks = v.Lang.T("series.by_ranking")
	}
	opens := v.Lang.T("series.opens", args{"Length": v.length(r.Lead())})
	return Lines(append(lines, Sentences(until, breaks), Sentences(opens, minimum, ranks), v.Starts("series.waiting", waiting))...)
}

func (v LeagueVoice) length(d time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case d%day == 0:
		return v.Lang.T("series.days", args{"Count": int(d / day)})
	case d%time.Hour == 0:
		return v.Lang.T("series.hours", args{"Count": int(d / time.Hour)})
	}
	return v.Lang.T("series.minutes", args{"Count": int(d / time.Minute)})
}

// Starts words a message about when some events start, or nothing if there are none.
func (v LeagueVoice) Starts(key string, events []*league.Event) string {
	if len(events) == 0 {
		return ""
	}
	starts := make([]string, len(events))
	for i, e := range events {
		starts[i] = When(e.Settings.Start)
	}
	return v.Lang.T(key, args{"Dates": v.Lang.List(starts)})
}

// Break shows a day, or a run of days.
func Break(b schedule.Break) string {
	if b.From == b.To {
		return league.Dotted(b.From)
	}
	return league.Dotted(b.From) + "–" + league.Dotted(b.To)
}
