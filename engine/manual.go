package engine

import "tablecall/engine/rules"

// Pair makes a game by hand, whatever rule that breaks. A has White; naming an
// open game's players the other way round swaps its colours.
type Pair struct{ A, B PersonID }

func (a Pair) decide(d *decision) error {
	if err := d.require(Drawn, Running); err != nil {
		return err
	}
	if a.A == a.B {
		return refuse(SamePlayer)
	}
	standings := d.Standings()
	var numbers [2]rules.Number
	for i, person := range [...]PersonID{a.A, a.B} {
		e, err := d.listed(person)
		if err != nil {
			return err
		}
		if standings[e.Number-1].Out {
			return &Refusal{Code: AlreadyOut, People: []PersonID{person}}
		}
		numbers[i] = e.Number
	}
	manual, err := d.format().ByHand(d.Position, numbers[0], numbers[1])
	if err != nil {
		return problem(err, nil)
	}
	for _, id := range manual.Replaces {
		if g, _ := d.Game(id); g.Has(numbers[0]) && g.Has(numbers[1]) && g.Round == manual.Pairing.Round {
			if g.A == numbers[0] {
				return &Refusal{Code: NothingToChange, Game: id}
			}
			d.successor = &g
		}
		d.void(id)
	}
	d.repairing = true
	id := d.pair(Fact{Pairing: &manual.Pairing, Pinned: true, Breaches: manual.Breaches})
	if was := d.successor; was != nil && was.Has(numbers[0]) && was.Has(numbers[1]) {
		d.keepArrangements(was, id)
	}
	d.notify(Notice{Kind: NoticeManual, Game: id, Hall: d.venue(id)})
	d.repair(LetStand)
	return nil
}

// keepArrangements gives a game whose colours were swapped the date and the hold that it had.
func (d *decision) keepArrangements(was *Game, id rules.GameID) {
	if !was.Agreed.IsZero() {
		d.record(Fact{Kind: FactAgreed, Game: id, At: was.Agreed})
	}
	if was.Held {
		d.record(Fact{Kind: FactHeld, Game: id, At: was.Until})
	}
}
