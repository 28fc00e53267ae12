package engine

import (
	"slices"

	"tablecall/engine/rules"
)

// Entrant is a player or a pair in one event.
type Entrant struct {
	Person PersonID `json:"person"`
	Merits
	// Waiting is set for someone on the waiting list, or left out of the draw.
	Waiting   bool `json:"waiting,omitempty"`
	CheckedIn bool `json:"checked_in,omitempty"`
	// Number is the entrant's place on the list, from the draw on.
	Number rules.Number `json:"number,omitempty"`
}

// Merits are what the draw takes into account; see [rules.Entrant].
type Merits struct {
	Rating int  `json:"rating,omitempty"`
	Rank   int  `json:"rank,omitempty"`
	Seed   int  `json:"seed,omitempty"`
	Skips  int  `json:"skips,omitempty"`
	Bye    bool `json:"bye,omitempty"`
	Hall   int  `json:"hall,omitempty"`
}

// Entrant finds a person's entry.
func (s *State) Entrant(p PersonID) (Entrant, bool) {
	if i := s.entrantIndex(p); i >= 0 {
		return s.Entrants[i], true
	}
	return Entrant{}, false
}

// Player returns the entrant who has number n on the list.
func (s *State) Player(n rules.Number) Entrant {
	if !s.onList(n) {
		return Entrant{}
	}
	return s.Entrants[s.seat(n).entrant]
}

// Field returns the entrants who have a place, in sign-up order.
func (s *State) Field() []Entrant { return s.entrantsWho(func(e *Entrant) bool { return !e.Waiting }) }

// WaitingList returns the entrants who have no place, first in line first.
func (s *State) WaitingList() []Entrant {
	return s.entrantsWho(func(e *Entrant) bool { return e.Waiting })
}

func (s *State) entrantsWho(fits func(*Entrant) bool) []Entrant {
	var found []Entrant
	for i := range s.Entrants {
		if fits(&s.Entrants[i]) {
			found = append(found, s.Entrants[i])
		}
	}
	return found
}

func (s *State) fieldSize() int {
	size := 0
	for i := range s.Entrants {
		if !s.Entrants[i].Waiting {
			size++
		}
	}
	return size
}

func (s *State) entrantIndex(p PersonID) int {
	for i := range s.Entrants {
		if s.Entrants[i].Person == p {
			return i
		}
	}
	return -1
}

// listed returns the entry of someone who has a number.
func (s *State) listed(p PersonID) (Entrant, error) {
	e, ok := s.Entrant(p)
	switch {
	case !ok:
		return e, &Refusal{Code: NotEntered, People: []PersonID{p}}
	case e.Number == rules.Nobody:
		return e, &Refusal{Code: NotInDraw, People: []PersonID{p}}
	}
	return e, nil
}

func (s *State) people(numbers ...rules.Number) []PersonID {
	var people []PersonID
	for _, n := range numbers {
		if p := s.Player(n).Person; p != 0 && !slices.Contains(people, p) {
			people = append(people, p)
		}
	}
	return people
}

func peopleOf(entrants []Entrant) []PersonID {
	var people []PersonID
	for _, e := range entrants {
		people = append(people, e.Person)
	}
	return people
}

func (s *State) checkMerits(m Merits) error {
	switch {
	case m.Skips < 0 || m.Skips > MaxSkips:
		return &Refusal{Code: OutOfRange, Want: MaxSkips}
	case m.Hall < 0 || m.Hall > len(s.Halls):
		return refuse(NoSuchHall)
	case m.Rating < 0 || m.Rank < 0 || m.Seed < 0:
		return &Refusal{Code: OutOfRange, Want: 9999}
	}
	return nil
}
