package view

import (
	"time"

	"tablecall/engine/rules"
	"tablecall/internal/explain"
	"tablecall/internal/locale"
)

// RoundName names a round: "Round 3" or, in a cup, also "Semi-final". A kaisa
// final is a stage and not a round, so only its games bear that name.
func (e *Event) RoundName(round int, lang locale.Language) string {
	return explain.Round(lang, rules.Pairing{Round: round}, e.arithmetic)
}

// RoundOf names a game's round in any language.
func (e *Event) RoundOf(g *Game, lang locale.Language) string {
	return explain.Round(lang, rules.Pairing{Round: g.Round, Stage: g.Stage}, e.arithmetic)
}

// FormatName names the event's format.
func (e *Event) FormatName(lang locale.Language) string {
	return lang.T("view.format." + string(e.Format))
}

// StatusName says how far the event has come, or that play rests.
func (e *Event) StatusName(lang locale.Language) string {
	switch {
	case e.DayOver:
		return lang.T("view.status.day_over")
	case e.Paused:
		return lang.T("view.status.paused")
	}
	return lang.T("view.status." + string(e.Status))
}

// Summary is the parts of a line to go under the event's name: format, size, day and status.
func (e *Event) Summary(lang locale.Language) []string {
	parts := []string{e.FormatName(lang), lang.T("view.entrants", locale.Args{"Count": len(e.Entrants)})}
	first := e.StartedAt
	if first.IsZero() {
		first = e.Start
	}
	if !first.IsZero() {
		days := Date(first, lang)
		if last := Date(e.EndedAt, lang); e.Status == Finished && last != days {
			days += " – " + last
		}
		parts = append(parts, days)
	}
	return append(parts, e.StatusName(lang))
}

// Date writes a day as readers of the language do.
func Date(t time.Time, lang locale.Language) string {
	switch lang {
	case locale.Finnish:
		return t.Format("2.1.2006")
	case locale.German:
		return t.Format("02.01.2006")
	}
	return t.Format("2 Jan 2006")
}

// Clock writes a time of day as readers of the language do.
func Clock(t time.Time, lang locale.Language) string {
	if lang == locale.Finnish {
		return t.Format("15.04")
	}
	return t.Format("15:04")
}
