package say

import (
	"slices"
	"strings"

	"tablecall/engine"
)

// Post is the event's own post: what it is, and who has signed up.
func (v Voice) Post() string {
	var tables string
	if len(v.Tables) > 0 {
		tables = v.T("say.tables", args{"Count": len(v.Tables)})
	}
	head := Lines("## "+Escape(v.Settings.Name), dotted(v.T("format."+string(v.Settings.Format)), tables), v.status())
	field := v.Field()
	count := v.T("say.entrants", args{"Count": len(field)})
	if v.Settings.Cap > 0 && v.Status == engine.SignUp {
		count = v.T("post.of_cap", args{"Entrants": len(field), "Cap": v.Settings.Cap})
	}
	if v.Status != engine.SignUp {
		return Lines(head, count, v.boardLink())
	}
	entrants := bold(count)
	if len(field) > 0 {
		entrants += ": " + v.People(PeopleOf(field), 24)
	}
	var waiting string
	if list := v.WaitingList(); len(list) > 0 {
		waiting = v.T("post.waiting", args{"Names": v.People(PeopleOf(list), 5)})
	}
	return Lines(head, entrants, waiting, v.boardLink())
}

func (v Voice) startLine() string {
	if start := v.Settings.Start; !start.IsZero() && v.Status < engine.Running {
		return v.T("status.starts", args{"At": When(start), "In": stamp(start, 'R')})
	}
	return ""
}

// status says how far the event has come.
func (v Voice) status() string {
	switch {
	case v.Status == engine.SignUp:
		return Lines(v.startLine(), v.signUpLine(), v.checkInLine())
	case v.Status == engine.Drawn:
		return Lines(v.T("status.drawn"), v.startLine())
	case v.Status == engine.Cancelled:
		return v.T("status.cancelled")
	case v.Status == engine.Finished:
		return v.winnerLine(v.Person)
	case v.DayOver:
		return Sentences(v.T("status.day_over"), v.nextDayLine())
	case v.Paused:
		return v.T("status.paused")
	}
	return v.T("status.running")
}

func (v Voice) nextDayLine() string {
	if v.Settings.NextDay.IsZero() {
		return v.T("status.next_day_open")
	}
	return v.T("status.next_day", args{"At": When(v.Settings.NextDay)})
}

func (v Voice) signUpLine() string {
	switch {
	case v.SignUpClosed:
		return v.T("status.sign_up_closed")
	case !v.Settings.Close.IsZero():
		return v.T("status.sign_up_until", args{"At": When(v.Settings.Close)})
	}
	return v.T("status.sign_up")
}

func (v Voice) checkInLine() string {
	if !v.CheckIn.Held() {
		return ""
	}
	field := len(v.Field())
	return v.T("status.checked_in", args{"Here": field - len(v.Missing()), "Entrants": field})
}

// Board says what is on the tables and what is next, each part in at most limit lines.
func (v Voice) Board(limit int) string {
	if v.Status == engine.SignUp || !v.Live() {
		return Lines(v.Title(), v.status(), v.boardLink())
	}
	standings, in := v.Standings(), 0
	for _, line := range standings {
		if !line.Out {
			in++
		}
	}
	var status string
	if v.Status != engine.Running || v.Paused || v.DayOver {
		status = v.status()
	}
	open := v.OpenGames()
	heldUp := v.heldUp(open)
	return Lines(
		dotted(v.Title(), v.T("board_message.still_in", args{"In": in, "Entrants": len(standings)})), status,
		v.section("board_message.now", v.nowLines(open), limit),
		v.section("board_message.next", v.nextLines(open, heldUp, limit), max(limit/2, 1)),
		v.section("board_message.held_up", v.heldUpLines(heldUp), max(limit/3, 1)),
		v.boardLink(),
	)
}

func (v Voice) section(heading string, lines []string, limit int) string {
	if len(lines) == 0 {
		return ""
	}
	if len(lines) > limit {
		lines = append(lines[:limit], v.T("board_message.more"))
	}
	return Lines(bold(v.T(heading)), strings.Join(lines, "\n"))
}

func (v Voice) nowLines(open []engine.Game) []string {
	var lines []string
	for i, table := range v.Tables {
		if v.HallDone(table.Hall) {
			continue
		}
		what := v.T("board_message.free")
		if g, ok := v.Game(table.Game); ok {
			what = v.Players(&g)
		} else if table.Closed {
			what = v.T("board_message.closed")
		} else if table.Hall != 0 && v.Halls[table.Hall-1].Paused {
			what = v.T("board_message.paused")
		}
		lines = append(lines, v.Table(engine.TableID(i+1))+": "+what)
	}
	for _, g := range open {
		if g.Phase != engine.Called || g.Table != 0 {
			continue
		}
		var due string
		if date := v.Date(&g); !date.IsZero() {
			due = stamp(date, 'f')
		} else if deadline := v.Deadline(&g); !deadline.IsZero() {
			due = v.T("board_message.by", args{"At": stamp(deadline, 'f')})
		}
		lines = append(lines, dotted(v.Players(&g), due))
	}
	return lines
}

func (v Voice) nextLines(open, heldUp []engine.Game, limit int) []string {
	games := v.UpNext(0, limit, v.Now)
	if len(games) == 0 { // In a pause, and before the start, the queue is the best guess.
		games = slices.DeleteFunc(slices.Clone(open), func(g engine.Game) bool {
			return g.Phase != engine.Queued || slices.ContainsFunc(heldUp, func(held engine.Game) bool { return held.ID == g.ID })
		})
	}
	var lines []string
	for i, g := range games[:min(len(games), limit)] {
		var hall string
		if len(v.Halls) > 1 {
			hall = v.Hall(v.HallOf(&g.Pairing))
		}
		lines = append(lines, numbered(i+1, dotted(v.Players(&g), hall)))
	}
	return lines
}

// heldUp returns the games that wait for staff, an answer or a set time: the causes first.
func (v Voice) heldUp(open []engine.Game) []engine.Game {
	games := slices.DeleteFunc(v.Games(), func(g engine.Game) bool { return !g.Held && g.Claim == nil && !g.Disputed })
	obstacles := v.Obstacles(v.Now)
	for _, g := range open {
		if o := obstacles[g.ID]; o == engine.BehindDispute || o == engine.TooEarly && v.InFinal(&g.Game) {
			games = append(games, g)
		}
	}
	return games
}

func (v Voice) heldUpLines(games []engine.Game) []string {
	var lines []string
	for _, g := range games {
		lines = append(lines, v.Players(&g)+": "+v.obstacle(&g))
	}
	return lines
}

// LiveBoard is the board in one message.
func (v Voice) LiveBoard() string {
	for limit := 24; ; limit /= 2 {
		if board := v.Board(limit); Length(board) <= PageLength || limit == 1 {
			return Clip(board, PageLength)
		}
	}
}
