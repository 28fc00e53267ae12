package board

import (
	"html/template"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/locale"
	"tablecall/internal/view"
)

// scene is a snapshot in one language. The templates call its exported methods.
type scene struct {
	*view.Event
	Ranking view.Ranking
	now     time.Time
	// games has each player's games in playing order, by number.
	games [][]*view.Game
	short view.ShortNames
	// cards has what a search shows of each of everyone(), by index.
	cards memo[int, template.HTML]
}

func newScene(e *view.Event, ranking view.Ranking, now time.Time) *scene {
	s := &scene{Event: e, Ranking: ranking, now: now, short: e.ShortNames(), games: make([][]*view.Game, len(e.Entrants)+1)}
	for _, g := range e.InPlayingOrder() {
		s.games[g.A], s.games[g.B] = append(s.games[g.A], g), append(s.games[g.B], g)
	}
	s.games[rules.Nobody] = nil
	s.cards.build = func(i int) (template.HTML, error) { return render(e.Language, "card", s.card(i)) }
	return s
}

func (s *scene) everyone() []view.Entrant { return slices.Concat(s.Entrants, s.WaitingList) }

// shortName is for a screen that has no room for the whole name. It is empty where it would not help.
func (s *scene) shortName(name string) string {
	const alwaysFits = 10
	if short := s.short.Of(name); short != name && utf8.RuneCountInString(name) > alwaysFits {
		return short
	}
	return ""
}

// SignedUp is the words after the number of entrants.
func (s *scene) SignedUp() string {
	return s.Language.T("board.signed_up", locale.Args{"Count": len(s.Entrants)})
}

// Live reports whether there is anything still to come.
func (s *scene) Live() bool { return s.Status != view.Finished && s.Status != view.Cancelled }

// Playing reports whether the event is drawn and not over.
func (s *scene) Playing() bool { return s.Live() && s.Listed() }

// Cup reports whether the chart is a tableau.
func (s *scene) Cup() bool { return s.Format == engine.Cup }

// Subtitle is the line under the event's name.
func (s *scene) Subtitle() string { return strings.Join(s.Summary(s.Language), " · ") }

// Now is the time of day in the hall.
func (s *scene) Now() string { return view.Clock(s.now, s.Language) }

// AsOf says how old the page is.
func (s *scene) AsOf() string {
	return s.Language.T("board.as_of", locale.Args{"Time": s.dated(s.now)})
}

// Notices is what everyone should know first: when play starts, rests or ends.
func (s *scene) Notices() []string {
	var notices []string
	at := func(key string, t time.Time) {
		if !t.IsZero() {
			notices = append(notices, s.Language.T(key, locale.Args{"Time": s.when(t)}))
		}
	}
	switch {
	case s.Status == view.Cancelled:
		return []string{s.Language.T("board.cancelled")}
	case s.Status == view.Finished:
		return nil
	case s.Status != view.Running:
		at("board.starts", s.Start)
	case s.DayOver && !s.NextDay.IsZero():
		at("board.resumes", s.NextDay)
	case s.DayOver:
		notices = append(notices, s.Language.T("board.day_over"))
	case s.Paused:
		notices = append(notices, s.Language.T("board.paused"))
	}
	for _, h := range s.Halls {
		if h.Paused && !s.Paused {
			notices = append(notices, s.Language.T("board.hall_paused", locale.Args{"Hall": h.Name}))
		}
	}
	return notices
}

// Outlook says when play is expected to end, if that is known.
func (s *scene) Outlook() string {
	switch {
	case s.Status != view.Running:
	case !s.ExpectedDayEnd.IsZero() && !s.ExpectedDayEnd.Equal(s.ExpectedEnd):
		return s.Language.T("board.day_ends", locale.Args{"Time": s.when(s.ExpectedDayEnd)})
	case !s.ExpectedEnd.IsZero():
		return s.Language.T("board.ends", locale.Args{"Time": s.when(s.ExpectedEnd)})
	}
	return ""
}

// when writes a time, with its day unless that is today.
func (s *scene) when(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	if t.Year() == s.now.Year() && t.YearDay() == s.now.YearDay() {
		return view.Clock(t, s.Language)
	}
	if t.Sub(s.now).Abs() < 6*24*time.Hour {
		return s.weekday(t) + " " + view.Clock(t, s.Language)
	}
	return s.dated(t)
}

func (s *scene) dated(t time.Time) string {
	return s.weekday(t) + " " + view.Date(t, s.Language) + " " + view.Clock(t, s.Language)
}

func (s *scene) weekday(t time.Time) string {
	return strings.Fields(s.Language.T("board.weekdays"))[t.Weekday()]
}

// hall names a hall, where there is more than one.
func (s *scene) hall(n int) string {
	if len(s.Halls) < 2 {
		return ""
	}
	return s.HallName(n)
}

// nextGame returns the game that a player is at or will play first, or nil.
func (s *scene) nextGame(n rules.Number) *view.Game {
	var next *view.Game
	for _, g := range s.games[n] {
		if g.Phase != view.Decided && (next == nil || next.Phase == view.Queued && g.Phase != view.Queued) {
			next = g
		}
	}
	if !s.Live() {
		return nil
	}
	return next
}

// joined puts the parts that are not empty on one line.
func joined(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

// share returns one page's part of a list.
func share[T any](list []T, page, pages int) []T {
	size := max(pageSize, ceilDiv(len(list), pages))
	return list[min((page-1)*size, len(list)):min(page*size, len(list))]
}
