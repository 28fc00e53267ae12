package view

import "tablecall/engine/timetable"

// AddReadyTimes fills in the estimates for the state that e was made from. They
// cost far more than the rest, so [Of] leaves them to those who show them.
func (e *Event) AddReadyTimes(estimates timetable.Estimates) {
	e.ExpectedDayEnd, e.ExpectedEnd = e.local(estimates.DayEnd), e.local(estimates.End)
	for i := range e.Entrants {
		e.Entrants[i].ReadyAt = e.local(estimates.Players[e.Entrants[i].Number])
	}
	for i := range e.Games {
		e.Games[i].ReadyAt = e.local(estimates.Games[e.Games[i].ID])
	}
}
