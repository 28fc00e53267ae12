package engine

import (
	"fmt"
	"slices"
	"time"

	"tablecall/engine/rules"
)

// Apply folds one stored action into s. After an error s must be thrown away.
func (s *State) Apply(at time.Time, facts []Fact) (err error) {
	// Facts come from a database that people can edit; a damaged one must not end the process.
	defer func() {
		if damage := recover(); damage != nil {
			err = fmt.Errorf("facts do not fit the event: %v", damage)
		}
	}()
	s.UpdatedAt = instant(at)
	for i := range facts {
		if !s.apply(&facts[i]) {
			return fmt.Errorf("unknown kind of fact %q", facts[i].Kind)
		}
	}
	return nil
}

func (s *State) apply(f *Fact) (known bool) {
	return s.applyToGame(f) || s.applyToEntrant(f) || s.applyToEvent(f) || s.applyToRoom(f)
}

func (s *State) applyToEvent(f *Fact) (known bool) {
	now := s.UpdatedAt
	switch f.Kind {
	case FactCreated:
		s.seed, s.CreatedAt = f.Seed, now
		s.applySettings(f.Settings)
	case FactEdited:
		s.applySettings(f.Settings)
	case FactSignUpClosed:
		s.SignUpClosed = true
	case FactCheckInOpened:
		s.CheckIn = CheckInWindow{Opened: now, Closes: f.At}
	case FactCheckInClosed:
		s.CheckIn.Closed = true
	case FactDrawn:
		s.applyDraw(f)
	case FactUndrawn:
		s.clearDraw()
	case FactStarted:
		s.Status, s.StartedAt, s.DayStartedAt = Running, now, now
	case FactDayEnded:
		s.DayOver = true
	case FactDayStarted:
		s.startDay(now)
	case FactMerged:
		s.Merged = true
	case FactHatWanted:
		s.HatRound = f.Round
	case FactRoundDated:
		if s.Rounds == nil {
			s.Rounds = map[int]RoundDates{}
		}
		s.Rounds[f.Round] = *f.Dates
	case FactFinished:
		s.Status, s.DayOver = Finished, false
		if s.EndedAt.IsZero() { // A correction does not move the event to another season.
			s.EndedAt = now
		}
	case FactReopened:
		s.Status = Running
	case FactCancelled:
		s.Status, s.EndedAt = Cancelled, now
	case FactReminded:
		if s.reminders == nil {
			s.reminders = map[reminder]time.Time{}
		}
		s.reminders[reminder{f.Key, f.Game, f.Number}] = f.At
	default:
		return false
	}
	return true
}

func (s *State) applySettings(settings *Settings) {
	if !settings.Close.Equal(s.Settings.Close) {
		s.SignUpClosed = false
	}
	if s.CheckIn.Held() && s.CheckIn.Closes.Equal(s.Settings.Start) && !settings.Start.Equal(s.Settings.Start) {
		s.CheckIn.Closes, s.CheckIn.Closed = settings.Start, false
	}
	if s.DayOver && (settings.DayEndRound != s.Settings.DayEndRound || !settings.DayEndAt.Equal(s.Settings.DayEndAt)) {
		s.dayEndIsNew = true
	}
	s.Settings = *settings
	s.Position.Options = settings.Rules
	if len(s.Halls) > 1 {
		s.Position.Options.MergeRound = settings.mergeRound()
	}
}

func (s *State) applyToRoom(f *Fact) (known bool) {
	switch f.Kind {
	case FactPaused, FactResumed:
		for i := range s.Halls {
			if f.Hall == i+1 || f.Hall == 0 && f.Kind == FactResumed {
				s.Halls[i].Paused = f.Kind == FactPaused
			}
		}
		if f.Hall == 0 {
			s.Paused = f.Kind == FactPaused
		}
	case FactTablesSet:
		s.Tables = slices.Clone(f.Tables)
		for _, id := range s.queue {
			if p := s.play(id); p.Phase == Called && p.Table != 0 {
				s.table(p.Table).Game = id
			}
		}
	case FactTableClosed, FactTableOpened:
		s.table(f.Table).Closed = f.Kind == FactTableClosed
	case FactHallsSet:
		s.Halls = slices.Clone(f.Halls)
		s.applySettings(&s.Settings)
	default:
		return false
	}
	return true
}

func (s *State) applyToEntrant(f *Fact) (known bool) {
	switch f.Kind {
	case FactEntered:
		s.Entrants = append(s.Entrants, *f.Entrant)
	case FactEntrantEdited, FactPromoted, FactCheckedIn, FactLeftOut:
		s.Entrants[s.entrantIndex(f.Entrant.Person)] = *f.Entrant
	case FactSubstituted:
		s.Entrants[s.entrantIndex(f.Person)] = *f.Entrant
	case FactRemoved:
		gone := s.entrantIndex(f.Person)
		s.Entrants = slices.Delete(s.Entrants, gone, gone+1)
		for i := range s.seats {
			if s.seats[i].entrant > gone {
				s.seats[i].entrant--
			}
		}
	case FactAdmitted:
		s.addSeat(s.entrantIndex(f.Person), *f.Player)
	case FactPlaceChanged:
		s.Position.Players[f.Number-1] = *f.Player
	case FactWithdrew, FactReinstated:
		s.Position.Players[f.Number-1].Withdrawn = f.Kind == FactWithdrew
	default:
		return false
	}
	return true
}

func (s *State) applyDraw(f *Fact) {
	s.clearDraw()
	s.Status, s.Tableau = Drawn, f.Tableau
	s.Draws++
	index := make(map[PersonID]int, len(s.Entrants))
	for i := range s.Entrants {
		index[s.Entrants[i].Person] = i
	}
	for i, person := range f.List {
		s.addSeat(index[person], f.Players[i])
	}
}

func (s *State) addSeat(entrant int, player rules.Player) {
	s.seats = append(s.seats, seat{entrant: entrant})
	s.Position.Players = append(s.Position.Players, player)
	s.Entrants[entrant].Number, s.Entrants[entrant].Waiting = rules.Number(len(s.seats)), false
}

func (s *State) clearDraw() {
	s.Status, s.Tableau, s.HatRound, s.Merged = SignUp, nil, 0, false
	s.Position.Players, s.Position.Games = nil, nil
	s.plays, s.queue, s.seats = nil, nil, nil
	for i := range s.Entrants {
		s.Entrants[i].Number = rules.Nobody
	}
}
