package engine

import (
	"slices"

	"tablecall/engine/rules"
)

// Draw puts the entrants on the list. Before the start it can be repeated, in public.
type Draw struct {
	Missing Missing
	// Pairs are a cup's first round as drawn from a hat.
	Pairs [][2]PersonID
}

func (a Draw) decide(d *decision) error {
	if err := d.require(SignUp, Drawn); err != nil {
		return err
	}
	if d.Status == Drawn {
		d.undraw()
		d.promote(func(e *Entrant) bool { return e.CheckedIn || !d.CheckIn.Held() })
	} else if err := d.dealWithMissing(a.Missing); err != nil {
		return err
	}
	entrants := d.Field()
	if len(entrants) < 2 {
		return &Refusal{Code: TooFewEntrants, Have: len(entrants)}
	}
	people := peopleOf(entrants)
	field, err := d.field(entrants, a.Pairs)
	if err != nil {
		return err
	}
	draw, err := d.format().Draw(field, d.Position.Options, d.lot())
	if err != nil {
		return problem(err, people)
	}
	list := make([]PersonID, len(draw.Order))
	for i, index := range draw.Order {
		list[i] = people[index]
	}
	d.record(Fact{Kind: FactDrawn, List: list, Players: draw.Players, Tableau: draw.Tableau})
	for i := range draw.Pairings {
		d.pair(Fact{Pairing: &draw.Pairings[i], Pinned: len(a.Pairs) > 0})
	}
	d.change.Warnings = draw.Warnings
	d.notify(Notice{Kind: NoticeDrawn, Count: d.Draws})
	return nil
}

func (s *State) field(entrants []Entrant, pairs [][2]PersonID) (rules.Field, error) {
	field := rules.Field{Cuts: s.Settings.Cuts, HallTables: make([]int, max(1, len(s.Halls)))}
	index := make(map[PersonID]int, len(entrants))
	for i, e := range entrants {
		index[e.Person] = i
		if len(s.Halls) < 2 {
			e.Hall = 0
		}
		field.Entrants = append(field.Entrants, rules.Entrant(e.Merits))
	}
	for _, t := range s.Tables {
		if !t.Closed {
			field.HallTables[max(t.Hall, 1)-1]++
		}
	}
	if len(s.Tables) == 0 {
		field.HallTables = nil
	}
	for _, pair := range pairs {
		for _, p := range pair {
			if _, ok := index[p]; !ok {
				return field, &Refusal{Code: NotEntered, People: []PersonID{p}}
			}
		}
		field.Pairs = append(field.Pairs, [2]int{index[pair[0]], index[pair[1]]})
	}
	return field, nil
}

// Undraw takes back a draw before the start, and reopens sign-up.
type Undraw struct{}

func (Undraw) decide(d *decision) error {
	if err := d.require(Drawn, Drawn); err != nil {
		return err
	}
	d.undraw()
	d.notify(Notice{Kind: NoticeUndrawn})
	return nil
}

func (d *decision) undraw() {
	withdrawn := d.entrantsWho(func(e *Entrant) bool {
		return e.Number != rules.Nobody && d.Position.Players[e.Number-1].Withdrawn
	})
	d.record(Fact{Kind: FactUndrawn})
	for _, e := range withdrawn {
		d.record(Fact{Kind: FactRemoved, Person: e.Person})
	}
}

// EnterRound enters the round that waits to be drawn from a hat; see [State.HatRound].
// The first of each pair has White.
type EnterRound struct {
	Pairs [][2]PersonID
}

// InTheHat returns the players of the round that waits to be drawn by hand.
func (s *State) InTheHat() []PersonID {
	if s.HatRound == 0 {
		return nil
	}
	if round := s.format().Next(s.Position, s.lot()).ByHand; round != nil {
		return s.people(round.Players...)
	}
	return nil
}

func (a EnterRound) decide(d *decision) error {
	if err := d.require(Drawn, Running); err != nil {
		return err
	}
	hat := d.InTheHat()
	if len(hat) == 0 {
		return refuse(NoHatWanted)
	}
	if err := checkHat(hat, a.Pairs); err != nil {
		return err
	}
	for _, pair := range a.Pairs {
		white, _ := d.Entrant(pair[0])
		black, _ := d.Entrant(pair[1])
		manual, err := d.format().ByHand(d.Position, white.Number, black.Number)
		if err != nil {
			return problem(err, nil)
		}
		manual.Pairing.Reasons = hatReasons(manual.Breaches)
		d.pair(Fact{Pairing: &manual.Pairing, Pinned: true})
	}
	return nil
}

// hatReasons explains a tie from a hat, which is no manual pairing and is not marked as one.
func hatReasons(breaches []rules.Breach) []rules.Reason {
	reasons := []rules.Reason{{Code: rules.ReasonHat}}
	for _, breach := range breaches {
		if breach.Code == rules.BreachThirdColour {
			reasons = append(reasons, rules.Reason{Code: rules.ReasonThirdColour, Players: breach.Players})
		}
	}
	return reasons
}

func checkHat(hat []PersonID, pairs [][2]PersonID) error {
	var strangers, twice, leftOut []PersonID
	named := map[PersonID]int{}
	for _, pair := range pairs {
		for _, p := range pair {
			named[p]++
			if !slices.Contains(hat, p) {
				strangers = append(strangers, p)
			} else if named[p] == 2 {
				twice = append(twice, p)
			}
		}
	}
	for _, p := range hat {
		if named[p] == 0 {
			leftOut = append(leftOut, p)
		}
	}
	switch {
	case len(strangers) > 0:
		return &Refusal{Code: HatNotInRound, People: strangers}
	case len(twice) > 0:
		return &Refusal{Code: HatNamedTwice, People: twice}
	case len(leftOut) > len(hat)%2:
		return &Refusal{Code: HatLeftOut, People: leftOut}
	}
	return nil
}
