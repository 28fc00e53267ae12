package league

import (
	"context"
	"slices"

	"tablecall/engine"
)

// CheckMerge refuses to take from and into for one person where they cannot be.
// Otherwise it returns how many finished events from has.
func (s *Service) CheckMerge(ctx context.Context, l *League, from, into engine.PersonID) (played int, err error) {
	from, into = l.Canonical(from), l.Canonical(into)
	if err := l.mayMerge(from, into); err != nil {
		return 0, err
	}
	own, err := s.eventsOf(ctx, l, from)
	if err != nil {
		return 0, err
	}
	other, err := s.eventsOf(ctx, l, into)
	if err != nil {
		return 0, err
	}
	return len(where(own, func(e *Summary) bool { return !e.Live() })), l.checkNeverMet(own, other)
}

// checkNeverMet refuses to take two people for one if their events have one in common.
func (l *League) checkNeverMet(own, other []Summary) error {
	for i := range own {
		if slices.ContainsFunc(other, func(e Summary) bool { return e.ID == own[i].ID }) {
			return refuse("merge.same_event", own[i].Label(l.Zone()))
		}
	}
	return nil
}

// eventsOf returns the events in which a person has played, or is entered.
func (s *Service) eventsOf(ctx context.Context, l *League, id engine.PersonID) ([]Summary, error) {
	events, err := s.Events(ctx, l.Guild, false)
	if err != nil {
		return nil, err
	}
	var found []Summary
	for i := range events {
		people, err := s.peopleIn(ctx, l, &events[i])
		if err != nil {
			return nil, err
		}
		if l.among(people, l.Canonical(id)) {
			found = append(found, events[i])
		}
	}
	return found, nil
}

func (l *League) mayMerge(from, into engine.PersonID) error {
	old, kept := l.Person(from), l.Person(into)
	switch {
	case old.Forgotten || kept.Forgotten:
		return refuse("merge.forgotten")
	case from == into:
		return refuse("merge.same", l.NameOf(into))
	case old.Account != "" && kept.Account != "":
		return refuse("merge.two_accounts", l.NameOf(from), l.NameOf(into))
	case l.pairedTogether(from, into):
		return refuse("merge.partners", l.NameOf(from), l.NameOf(into))
	case len(old.Pair) > 0 && !sameTwo(l.Individuals(from), l.Individuals(into)),
		len(kept.Pair) > 0 && (old.Account != "" || len(l.pairsOf(from)) > 0):
		return refuse("merge.pair")
	}
	return nil
}

func sameTwo(a, b []engine.PersonID) bool {
	return len(b) == 2 && slices.Contains(b, a[0]) && slices.Contains(b, a[1])
}

// pairsOf returns the pairs of accounts in which a person plays.
func (l *League) pairsOf(id engine.PersonID) []engine.PersonID {
	var pairs []engine.PersonID
	for i := range l.People {
		if pair := engine.PersonID(i + 1); len(l.People[i].Pair) == 2 && slices.Contains(l.Individuals(pair), id) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

func (l *League) pairedTogether(a, b engine.PersonID) bool {
	return slices.ContainsFunc(l.pairsOf(a), func(pair engine.PersonID) bool { return slices.Contains(l.Individuals(pair), b) })
}

// among reports whether a person is one of some entrants, alone or in a pair.
func (l *League) among(entrants []engine.PersonID, id engine.PersonID) bool {
	return slices.ContainsFunc(entrants, func(entrant engine.PersonID) bool {
		return l.Canonical(entrant) == id || slices.Contains(l.Individuals(entrant), id)
	})
}

// peopleIn returns the entrants of an event that has not been cancelled. Only a live one's journal is read.
func (s *Service) peopleIn(ctx context.Context, l *League, summary *Summary) ([]engine.PersonID, error) {
	var people []engine.PersonID
	for _, p := range summary.Placings {
		people = append(people, p.Person)
	}
	if !summary.Live() {
		return people, nil
	}
	e, err := s.Event(ctx, l.Guild, summary.ID)
	if err != nil {
		return nil, err
	}
	for _, entrant := range e.Entrants {
		people = append(people, entrant.Person)
	}
	return people, nil
}

// Merge makes from another spelling of into, who keeps their name and gets both histories.
func (s *Service) Merge(ctx context.Context, l *League, from, into engine.PersonID) error {
	l, err := s.ChangeLeague(ctx, l.Guild, func(l *League) error {
		if _, err := s.CheckMerge(ctx, l, from, into); err != nil {
			return err
		}
		l.merge(from, into)
		l.record(into).Named = true
		return nil
	})
	if err != nil {
		return err
	}
	return s.Refresh(ctx, l)
}
