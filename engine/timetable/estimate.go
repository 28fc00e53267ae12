// Package timetable works out "be ready by" times: a plan before an event, and
// estimates that follow the real pace during it. docs/timetable.md explains both.
//
// The rest of the event is played out with its own pairing rules into a chart.
// Before the start one typical chart is timed by a fixed allowance for each
// game. During play many are rehearsed on the tables, and a ready time is one
// that few rehearsals beat.
package timetable

import (
	"math/rand/v2"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// Estimates are an event's expected times, in whole minutes and none in the past.
//
// What cannot be foreseen is left out, or zero: play after a day's end for which
// no next day is set, and in a hall whose tables are all closed. A pause is
// taken to end at once.
type Estimates struct {
	// Players has, for everyone who is still in and not at a table, when to be
	// ready for their next game, paired or not.
	Players map[rules.Number]time.Time
	// Games has the ready time of each queued game.
	Games map[rules.GameID]time.Time
	// Rounds has the ready time of the first game of each round that has not
	// begun, and that is more likely than not to be played.
	Rounds map[int]time.Time
	// DayEnd is when today's last game ends. It is End on the last day, and zero between days.
	DayEnd time.Time
	// End is when the final ends.
	End time.Time
}

const (
	// The charts of one estimate hold about workload games, within these limits.
	workload     = 16_000
	mostCharts   = 12
	fewestCharts = 2
	// runsAChart lets rehearsals share a chart, which costs more than timing it.
	runsAChart = 4
)

// Estimate returns the times of an event that is played on tables, in now's
// location. Before the draw only Rounds, DayEnd and End are known. The result is
// empty for an event without tables, and for one that is over.
func Estimate(s *engine.State, now time.Time) Estimates {
	switch {
	case len(s.Tables) == 0 || !s.Live():
		return Estimates{}
	case s.Status == engine.Running:
		return live(s, now)
	case s.Status == engine.Drawn:
		return planned(s, now)
	}
	drawn, _, err := engine.Decide(s, engine.Draw{Missing: engine.WithMissing}, now)
	if err != nil { // There is no field to plan for yet.
		return Estimates{}
	}
	e := planned(drawn, now)
	e.Players, e.Games = nil, nil
	return e
}

func planned(s *engine.State, now time.Time) Estimates {
	start := now
	if s.Settings.Start.After(now) {
		start = s.Settings.Start.In(now.Location())
	}
	r := newRoom(s, start.Add(time.Minute-1).Truncate(time.Minute))
	open := s.OpenGames()
	charts := charter{outset: outsetOf(s, open)}
	c := charts.playOut(typical(), lot(0))
	t := newTally(r, charts.outset, open, 1)
	t.add(c, r.plan(c))
	return t.estimates(0)
}

func live(s *engine.State, now time.Time) Estimates {
	r := newRoom(s, now.Truncate(time.Minute))
	open := s.OpenGames()
	charts := charter{outset: outsetOf(s, open)}
	count := min(max(workload/(2*len(s.Position.Players)), fewestCharts), mostCharts)
	runs := count * runsAChart
	h, t := newRehearsal(r, open), newTally(r, charts.outset, open, runs)
	paces := r.paces()
	means := make([]float64, len(paces))
	for first := range count {
		c := charts.playOut(func(id rules.GameID, _, _ bool) bool { return luck(first, id, whoWins) < 0.5 }, lot(first))
		for run := first; run < runs; run += count {
			// The runs cover the doubt about the pace evenly, from slow to fast.
			for hall, p := range paces {
				means[hall] = p.mean + p.doubt*deviate((float64(run)+0.5)/float64(runs))
			}
			t.add(c, h.play(c, run, means))
		}
	}
	return t.estimates(1) // The minute of the origin has begun, and so is past.
}

// lot draws the rounds of a cup in a chart. It is not the event's own lot, so no estimate gives a draw away.
func lot(run int) *rand.Rand { return rand.New(rand.NewPCG(0, uint64(run))) }

func outsetOf(s *engine.State, open []engine.Game) *outset {
	o := &outset{
		format: s.Settings.Format.Rules(), position: s.Position, standings: s.Standings(),
		claims: map[rules.GameID]rules.Result{},
	}
	for i := range open {
		g := &open[i]
		o.open = append(o.open, g.ID)
		if g.Claim != nil && !g.Disputed {
			o.claims[g.ID] = *g.Claim
		}
	}
	switch mode := s.Position.Options.Mode; {
	case s.Tableau == nil:
		o.pairing = bySeeking
	case mode == rules.DrawFresh || mode == rules.DrawHand:
		o.pairing = byRound
	default:
		o.pairing = byTableau
	}
	return o
}
