package timetable

import (
	"math"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// never is the time of what cannot be foreseen. All other times in a forecast
// are minutes from the room's origin.
var never = math.Inf(1)

// A room is all that decides when a game is called, besides the chart.
type room struct {
	*engine.State
	origin time.Time
	// opens has, by hall, when its tables can first be used; 0 is for an event without halls.
	opens []float64
	// tables counts the open tables by hall, and at 0 all of them.
	tables                    []int
	finalAt, dayEnds, nextDay float64
}

func newRoom(s *engine.State, origin time.Time) *room {
	r := &room{State: s, origin: origin, opens: make([]float64, len(s.Halls)+1), tables: make([]int, len(s.Halls)+1)}
	for i, hall := range s.Halls {
		r.opens[i+1] = max(0, r.minutesOr(hall.Start, 0))
	}
	for _, t := range s.Tables {
		if !t.Closed {
			r.tables[0]++
			if t.Hall != 0 {
				r.tables[t.Hall]++
			}
		}
	}
	r.finalAt = r.minutesOr(s.Settings.FinalAt, 0)
	r.dayEnds = r.minutesOr(s.Settings.DayEndAt, never)
	r.nextDay = r.minutesOr(s.Settings.NextDay, never)
	if s.DayOver {
		r.dayEnds = 0
	}
	return r
}

func (r *room) minutes(t time.Time) float64 { return t.Sub(r.origin).Minutes() }

func (r *room) minutesOr(t time.Time, unset float64) float64 {
	if t.IsZero() {
		return unset
	}
	return r.minutes(t)
}

// venue returns the hall in which a fixture is played, or 0 for any.
func (r *room) venue(f *fixture) int { return r.HallOf(&rules.Pairing{Hall: f.hall}) }

// earliest returns the first time from t on at which the day and the final's set time let f be called.
func (r *room) earliest(f *fixture, t float64) float64 {
	if t < r.finalAt && r.IsFinal(&rules.Pairing{Round: f.round, Stage: f.stage}) {
		t = r.finalAt
	}
	if last := r.Settings.DayEndRound; t >= r.dayEnds || last != 0 && f.round > last {
		t = max(t, r.nextDay)
	}
	return t
}

// A slot is when a fixture is called and when it ends.
type slot struct{ call, end float64 }
