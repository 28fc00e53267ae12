package say

import (
	"fmt"
	"slices"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/explain"
)

// Players names a game's two players.
func (v Voice) Players(g *engine.Game) string {
	if g.B == rules.Nobody {
		return v.player(g.A)
	}
	return v.player(g.A) + " – " + v.player(g.B)
}

// GameName is a game's number and players.
func (v Voice) GameName(g *engine.Game) string {
	return v.T("game.named", args{"Game": int(g.ID), "Players": v.Players(g)})
}

// GameLabel describes a game in a list of suggestions. It starts with the number, and is not escaped.
func (v Voice) GameLabel(g *engine.Game) string {
	name := func(n rules.Number) string { return Clip(v.PlayerName(n), 28) }
	var state string
	switch {
	case g.Disputed:
		state = v.T("game.disputed_short")
	case g.Winner() != rules.Nobody:
		state = v.T("game.won_short", args{"Name": Clip(v.PlayerName(g.Winner()), 20)})
	case g.Held:
		state = v.T("game.held_short")
	case g.Phase == engine.Called && g.Table != 0:
		state = v.TableLabel(g.Table)
	default:
		state = explain.Round(v.Lang, g.Pairing, v.Tableau)
	}
	return dotted(fmt.Sprint(g.ID), name(g.A)+" – "+name(g.B), state)
}

// pingPlayers names and mentions a game's players, with their colours if it has any.
func (v Voice) pingPlayers(g *engine.Game) string {
	return v.withColours(v.pingPlayer(g.A), v.pingPlayer(g.B))
}

func (v Voice) withColours(a, b string) string {
	if v.Colours() {
		return v.T("game.colours", args{"White": a, "Black": b})
	}
	return a + " – " + b
}

// about is the small print of a game: its number, round and event.
func (v Voice) about(g *engine.Game) string {
	var replay, manual string
	if g.Replay > 0 {
		replay = v.T("game.replay", args{"Number": g.Replay})
	}
	if g.Manual() {
		manual = v.T("game.manual_mark")
	}
	return dotted(v.T("game.number", args{"Game": int(g.ID)}), explain.Round(v.Lang, v.current(g), v.Tableau), replay, manual, Escape(v.Settings.Name))
}

// Call is a game's call. Its first line mentions exactly the two players.
func (v Voice) Call(g *engine.Game) string {
	where := v.Table(g.Table)
	if v.byDate(g) {
		where = explain.Round(v.Lang, g.Pairing, v.Tableau)
	}
	return Lines(bold(where)+": "+v.pingPlayers(g), v.Dates(g), v.remarks(g), small(dotted(v.about(g), v.howToReport())))
}

func (v Voice) byDate(g *engine.Game) bool { return g.Table == 0 && v.Traits().Dates }

func (v Voice) howToReport() string {
	if v.Settings.Reporting == engine.ReportByStaff {
		return v.T("game.staff_report")
	}
	return v.T("game.tap_winner")
}

// Dates says when a tie that is played by date is due.
func (v Voice) Dates(g *engine.Game) string {
	if !v.byDate(g) || !v.Dated() && g.Phase == engine.Queued {
		return ""
	}
	if at := v.Deadline(g); g.Open() && !at.IsZero() && !at.After(v.Now) {
		return v.T("game.overdue", args{"At": When(at)})
	}
	var date, deadline string
	switch at := v.Date(g); {
	case !g.Agreed.IsZero():
		date = v.T("game.agreed_date", args{"At": When(at)})
	case !at.IsZero():
		date = v.T("game.main_date", args{"At": When(at)})
	default:
		date = v.T("game.no_date")
	}
	if at := v.Deadline(g); !at.IsZero() {
		deadline = v.T("game.deadline", args{"At": When(at)})
	}
	return Sentences(date, deadline)
}

// remarks gives the reasons that players would ask about: a jump, a rematch, a final.
func (v Voice) remarks(g *engine.Game) string {
	pairing := v.current(g)
	pairing.Reasons = slices.DeleteFunc(pairing.Reasons, func(r rules.Reason) bool {
		return r.Code == rules.ReasonTableau || r.Code == rules.ReasonLot || r.Code == rules.ReasonHat
	})
	if len(pairing.Reasons) == 0 {
		return ""
	}
	return Clip(explain.Pairing(v.Lang, pairing, v.player), 700)
}

// current returns a game's pairing with what the finalists need as it is now:
// a game of the final can be paired before the one before it is played.
func (v Voice) current(g *engine.Game) rules.Pairing {
	pairing := g.Pairing
	pairing.Reasons = slices.Clone(pairing.Reasons)
	if v.Tableau == nil && g.Open() && v.InFinal(&g.Game) {
		standings := v.Standings()
		pairing.Stage = rules.StageFinal
		pairing.Reasons = []rules.Reason{{Code: rules.ReasonFinal, Needs: []int{standings[g.B-1].Lives, standings[g.A-1].Lives}}}
	}
	return pairing
}

// Result says how a game ended.
func (v Voice) Result(g *engine.Game) string { return v.outcome(&g.Pairing, g.Result) }

func (v Voice) outcome(p *rules.Pairing, r rules.Result) string {
	winner, loser := p.A, p.B
	var score string
	if r.Score != nil {
		score = fmt.Sprintf(" %d–%d", r.Score.A, r.Score.B)
	}
	if r.Outcome == rules.BWon {
		winner, loser = loser, winner
		if r.Score != nil {
			score = fmt.Sprintf(" %d–%d", r.Score.B, r.Score.A)
		}
	}
	a := args{"Winner": bold(v.player(winner)), "Loser": v.player(loser), "A": v.player(p.A), "B": v.player(p.B), "Score": score}
	switch {
	case r.Outcome == rules.Undecided:
		return v.T("result.undecided", a)
	case p.B == rules.Nobody && r.Outcome == rules.BothLost:
		return v.T("result.nobody", a)
	case p.B == rules.Nobody:
		return v.T("result.empty_slot", a)
	case r.Outcome == rules.BothLost:
		return v.T("result.both_lost", a)
	case r.Outcome == rules.Drawn:
		return v.T("result.drawn", a)
	case r.ByLot:
		return v.T("result.by_lot", a)
	case r.Unplayed:
		return v.T("result.walkover", a)
	}
	return v.T("result.won", a)
}

// ClosedCall is what a call says once it no longer stands.
func (v Voice) ClosedCall(g *engine.Game) string {
	var line string
	switch {
	case g.Void:
		line = v.T("game.taken_back", args{"Players": v.Players(g)})
	case g.Phase == engine.Called && v.Live():
		line = v.T("game.call_replaced")
	case g.Open():
		line = v.T("game.call_withdrawn", args{"Players": v.Players(g)})
	default:
		line = Sentences(v.Result(g), v.fate(g))
	}
	return Lines(line, small(v.about(g)))
}

// fate names the loser if this was their last game.
func (v Voice) fate(g *engine.Game) string {
	loser := g.Opponent(g.Winner())
	if g.Winner() == rules.Nobody || loser == rules.Nobody || !v.Standings()[loser-1].Out {
		return ""
	}
	return v.T("game.is_out", args{"Name": v.player(loser)})
}

// Why gives the reason for a pairing and, if it is not on a table, what it waits for.
func (v Voice) Why(g *engine.Game) string {
	if g.Void {
		return v.T("game.taken_back", args{"Players": v.Players(g)})
	}
	return Lines(bold(v.GameName(g)), Sentences(explain.Pairing(v.Lang, v.current(g), v.player), v.Breaches(g), v.obstacle(g)))
}

// Breaches names the rules that a game paired by hand breaks.
func (v Voice) Breaches(g *engine.Game) string {
	var all []string
	for _, b := range g.Breaches {
		all = append(all, explain.Breach(v.Lang, b, v.player))
	}
	return Sentences(all...)
}
