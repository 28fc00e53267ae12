package say

import (
	"slices"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/explain"
)

// obstacle says what a game that is not on a table waits for.
func (v Voice) obstacle(g *engine.Game) string {
	switch {
	case g.Disputed:
		return v.T("wait.disputed")
	case g.Claim != nil:
		return v.T("wait.claim", args{"Name": v.player(g.Opponent(g.Reporter.Side))})
	case g.Phase != engine.Queued:
		return ""
	}
	switch v.Obstacle(g.ID, v.Now) {
	case engine.NotUnderWay:
		return v.T("wait.not_started")
	case engine.OnHold:
		if g.Until.IsZero() {
			return v.T("wait.held")
		}
		return v.T("wait.held_until", args{"At": v.at(g.Until)})
	case engine.BehindHold:
		return v.T("wait.behind_hold")
	case engine.BehindDispute:
		return v.T("wait.behind_dispute")
	case engine.Overnight:
		return v.T("wait.overnight")
	case engine.InPause:
		return v.T("wait.paused")
	case engine.TooEarly:
		if hall := v.HallOf(&g.Pairing); hall != 0 && v.Now.Before(v.Halls[hall-1].Start) {
			return v.T("wait.hall_opens", args{"Hall": v.Hall(hall), "At": v.at(v.Halls[hall-1].Start)})
		}
		return v.T("wait.too_early", args{"At": v.at(v.Settings.FinalAt)})
	case engine.NoOpenTable:
		return v.T("wait.all_closed")
	case engine.PlayerAtTable:
		return v.stillPlaying(g)
	case engine.PlayerResting:
		return v.T("wait.resting")
	default:
		return v.forTable(g)
	}
}

func (v Voice) stillPlaying(g *engine.Game) string {
	var all []string
	for _, n := range []rules.Number{g.A, g.B} {
		if other, ok := v.Playing(n); ok {
			all = append(all, v.T("wait.playing", args{"Name": v.player(n), "Game": int(other.ID)}))
		}
	}
	return Sentences(all...)
}

func (v Voice) forTable(g *engine.Game) string {
	queue := v.UpNext(v.HallOf(&g.Pairing), len(v.Position.Games), v.Now)
	ahead := slices.IndexFunc(queue, func(other engine.Game) bool { return other.ID == g.ID })
	if ahead <= 0 {
		return v.T("wait.first")
	}
	return v.T("wait.table", args{"Count": ahead})
}

// WhyPlayer explains a player's game, or their wait. It is empty once the event is over.
func (v Voice) WhyPlayer(n rules.Number) string {
	if g, ok := v.gameOf(n); ok {
		return v.Why(&g)
	}
	switch {
	case !v.Live():
		return ""
	case v.Position.Players[n-1].Withdrawn:
		return Sentences(v.player(n)+":", v.T("next.withdrawn"))
	case v.Standings()[n-1].Out:
		return Sentences(v.player(n)+":", v.T("next.out"))
	}
	return explain.Wait(v.Lang, v.Wait(n), n, v.player)
}

func (v Voice) gameOf(n rules.Number) (engine.Game, bool) {
	if g, ok := v.Playing(n); ok {
		return g, true
	}
	return v.NextGame(n)
}

// WhyIdle says why a table stands empty, if one does.
func (v Voice) WhyIdle() string {
	idle := slices.IndexFunc(v.Tables, func(t engine.Table) bool { return t.Game == 0 && !t.Closed && !v.HallDone(t.Hall) })
	if idle < 0 || v.Status != engine.Running {
		return ""
	}
	table, hall := v.Table(engine.TableID(idle+1)), v.Tables[idle].Hall
	for _, g := range v.OpenGames() {
		if at := v.HallOf(&g.Pairing); g.Phase == engine.Queued && (at == 0 || at == hall) {
			return Sentences(v.T("wait.idle_for", args{"Table": table, "Game": v.GameName(&g)}), v.obstacle(&g))
		}
	}
	for i, line := range v.Standings() {
		n := rules.Number(i + 1)
		if _, busy := v.gameOf(n); !line.Out && !busy && (len(v.Halls) < 2 || v.HallFor(n) == hall) {
			return Sentences(v.T("wait.idle", args{"Table": table}), explain.Wait(v.Lang, v.Wait(n), n, v.player))
		}
	}
	return v.T("wait.idle", args{"Table": table})
}

// Next says all that an entrant wants to know: whom, where and when they play.
func (v Voice) Next(e engine.Entrant) string {
	head := dotted(bold(v.Person(e.Person)), v.Title())
	switch {
	case v.Status == engine.Cancelled:
		return Lines(head, v.T("status.cancelled"))
	case e.Waiting:
		return Lines(head, v.Waiting(e))
	case e.Number == rules.Nobody:
		return Lines(head, v.T("next.not_drawn"), v.startLine())
	}
	line := v.Standings()[e.Number-1]
	var unbeaten string
	if v.Tableau == nil && !line.Out && line.Wins > 0 && line.Losses == 0 {
		unbeaten = v.T("next.unbeaten")
	}
	record := small(dotted(v.T("next.number", args{"Number": int(e.Number)}), v.record(line), unbeaten))
	switch {
	case v.Status == engine.Finished:
		return Lines(head, v.T("next.finished", args{"Place": line.Place}), record)
	case v.Position.Players[e.Number-1].Withdrawn:
		return Lines(head, v.T("next.withdrawn"), record)
	case line.Out:
		return Lines(head, v.T("next.out"), record)
	}
	claimed := v.claimed(e.Number)
	if _, paired := v.gameOf(e.Number); claimed != "" && !paired { // That result is all that they wait for.
		return Lines(head, claimed, record)
	}
	return Lines(head, claimed, v.coming(e.Number), record)
}

// Waiting says where on the waiting list an entrant stands.
func (v Voice) Waiting(e engine.Entrant) string {
	if v.Status != engine.SignUp {
		return v.T("next.no_place")
	}
	return v.T("next.waiting", args{"Place": slices.Index(PeopleOf(v.WaitingList()), e.Person) + 1})
}

func (v Voice) claimed(n rules.Number) string {
	for _, g := range v.OpenGames() {
		if g.Claim != nil && g.Has(n) {
			return v.GameName(&g) + ": " + v.obstacle(&g)
		}
	}
	return ""
}

func (v Voice) coming(n rules.Number) string {
	if g, ok := v.Playing(n); ok {
		key, players := "next.now", v.withColours(v.player(g.A), v.player(g.B))
		if v.byDate(&g) {
			key = "next.tie"
		}
		return Lines(v.T(key, args{"Players": players, "Table": bold(v.Table(g.Table)), "Game": int(g.ID)}), v.Dates(&g))
	}
	var what, ready, hall string
	if g, ok := v.NextGame(n); ok {
		what = Sentences(v.T("next.game", args{"Players": v.withColours(v.player(g.A), v.player(g.B)), "Game": int(g.ID)}), v.obstacle(&g))
	} else {
		what = explain.Wait(v.Lang, v.Wait(n), n, v.player)
	}
	if at, ok := v.estimates().Players[n]; ok {
		ready = v.T("next.ready", args{"At": bold(v.at(at))})
	}
	if name := v.Hall(v.HallFor(n)); name != "" {
		hall = v.T("next.hall", args{"Hall": bold(name)})
	}
	return Lines(what, Sentences(ready, hall))
}

func (v Voice) record(line rules.Standing) string {
	return v.T("say.wins", args{"Count": line.Wins}) + ", " + v.T("say.losses", args{"Count": line.Losses})
}
