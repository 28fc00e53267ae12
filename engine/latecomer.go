package engine

import (
	"slices"

	"tablecall/engine/rules"
)

func (d *decision) admit(person PersonID) error {
	admission, err := d.findPlace()
	if err != nil {
		return err
	}
	for _, id := range admission.Replaces {
		d.void(id)
	}
	for n := rules.Number(1); d.onList(n); n++ {
		if player, changed := admission.Changed[n]; changed {
			d.record(Fact{Kind: FactPlaceChanged, Number: n, Player: &player})
		}
	}
	d.record(Fact{Kind: FactAdmitted, Person: person, Player: &admission.Player})
	d.notify(Notice{Kind: NoticeLateEntry, People: []PersonID{person}})
	d.repair(LetStand)
	return nil
}

// findPlace finds a latecomer's place. Of ties played by date it spares those with
// an agreed date if it can, and never takes one that may be on the board.
func (d *decision) findPlace() (rules.Admission, error) {
	due := func(g *Game) bool { return passed(d.Date(g), d.now) }
	for _, spare := range []func(*Game) bool{func(g *Game) bool { return due(g) || !g.Agreed.IsZero() }, due} {
		if admission, err := d.format().Admit(d.positionSparing(spare), d.lot()); err == nil {
			return admission, nil
		}
	}
	admission, err := d.format().Admit(d.Position, d.lot())
	if err != nil {
		return admission, problem(err, nil)
	}
	g, _ := d.Game(admission.Replaces[0]) // Only a spared game can have made the difference.
	return admission, &Refusal{Code: MayBeUnderWay, Game: g.ID, At: d.Date(&g)}
}

// positionSparing returns the chart as if the announced ties that fit had begun.
func (s *State) positionSparing(fits func(*Game) bool) rules.Position {
	p := s.Position
	p.Games = slices.Clone(p.Games)
	for _, g := range s.OpenGames() {
		if g.Phase == Called && fits(&g) {
			p.Games[g.ID-1].Started = true
		}
	}
	return p
}
