package league

import (
	"slices"

	"tablecall/engine"
	"tablecall/internal/names"
)

// Newcomer is someone to be entered. Any of Name, Member and Partner may be empty.
type Newcomer struct {
	// Name is the pair's, if there is a Partner.
	Name, Club      string
	Member, Partner Member
	// Replaces is the entrant whose place they take, and of whom they may be a part.
	Replaces engine.PersonID
}

// Enrol returns the person to enter for a newcomer. Someone whom the league
// knows keeps their history: by account, or else by name.
func (t *Turn) Enrol(n Newcomer) (engine.PersonID, error) {
	var err error
	if n.Name != "" || n.Member.Account == "" {
		if n.Name, err = CleanName(n.Name); err != nil {
			return 0, err
		}
	}
	if n.Club != "" {
		if n.Club, err = CleanName(n.Club); err != nil {
			return 0, err
		}
	}
	var id engine.PersonID
	switch {
	case n.Partner.Account != "":
		id, err = t.enrolPair(n)
	case n.Member.Account != "":
		id, err = t.enrolMember(n.Member, n.Name)
	default:
		id, err = t.enrolByName(n.Name, n.Club)
	}
	if err != nil {
		return 0, err
	}
	if n.Club != "" && t.known().Person(id).Club != n.Club {
		t.editPeople().record(id).Club = n.Club
	}
	// Someone on the waiting list, or playing in a pair, is entered under that id already.
	entrant, entered := t.entryOf(t.known(), id)
	switch {
	case entered && t.known().Canonical(entrant.Person) == id:
		return entrant.Person, nil
	case entered && entrant.Person != n.Replaces:
		return 0, alreadyEntered(entrant)
	}
	return id, nil
}

func alreadyEntered(e engine.Entrant) error {
	return &engine.Refusal{Code: engine.AlreadyEntered, People: []engine.PersonID{e.Person}}
}

func (t *Turn) namesakes(name string) []engine.PersonID {
	if t.names == nil {
		t.names = t.known().indexNames()
	}
	return t.names[names.Key(name)]
}

func (t *Turn) addPerson(p Person) engine.PersonID {
	id := t.editPeople().add(p)
	if t.names != nil {
		t.names.add(p.Name, id)
	}
	return id
}

// enrolByName takes the one known person of that name whose club does not say otherwise.
func (t *Turn) enrolByName(name, club string) (engine.PersonID, error) {
	l := t.known()
	fitting := slices.DeleteFunc(slices.Clone(t.namesakes(name)), func(id engine.PersonID) bool {
		known := l.Person(id).Club
		return club != "" && known != "" && names.Key(known) != names.Key(club)
	})
	for _, id := range fitting {
		if entrant, ok := t.entryOf(l, id); ok {
			if entrant.Waiting {
				return id, nil
			}
			return 0, refuse("league.name_entered", t.Name(entrant.Person))
		}
	}
	if len(fitting) > 1 { // Staff who mean a member say so with the user option.
		fitting = slices.DeleteFunc(fitting, func(id engine.PersonID) bool { return l.Person(id).Account != "" })
	}
	if len(fitting) > 0 {
		return fitting[0], nil
	}
	return t.addPerson(Person{Name: name, Named: true}), nil
}

func (t *Turn) enrolMember(m Member, chosen string) (engine.PersonID, error) {
	l := t.known()
	id := l.ByAccount(m.Account)
	name := chosen
	if name == "" {
		name = nickname(m)
	}
	if _, entered := t.entryOf(l, id); entered && id != 0 {
		return id, nil
	}
	if id == 0 || chosen != "" || !l.Person(id).Named {
		unlinked := slices.DeleteFunc(slices.Clone(t.namesakes(name)), func(other engine.PersonID) bool {
			return len(l.Accounts(other)) > 0
		})
		// One who is entered by name in this very event is a namesake until staff link the two.
		if len(unlinked) == 1 && !t.hasEntry(unlinked[0]) {
			if same, err := t.mayClaim(id, unlinked[0], chosen); err != nil {
				return 0, err
			} else if same {
				return t.link(unlinked[0], m), nil
			}
		}
	}
	if id == 0 {
		return t.addPerson(Person{Name: name, Named: chosen != "", Account: m.Account}), nil
	}
	if p := l.Person(id); p.Name != name && (chosen != "" || !p.Named) {
		record := t.editPeople().record(id)
		record.Name, record.Named = name, chosen != ""
	}
	return id, nil
}

// mayClaim reports whether a member is taken to be someone who has played by name alone.
// A member with a history of their own may be a namesake, or be signing up a friend,
// so only staff can join the two.
func (t *Turn) mayClaim(member, other engine.PersonID, chosen string) (bool, error) {
	if member == 0 {
		return true, nil
	}
	events, err := t.otherEvents(member)
	played := len(events) > 0
	if own := t.known().NameOf(member); played && chosen != "" && names.Key(chosen) != names.Key(own) {
		return false, refuse("league.two_histories", t.known().NameOf(other), own)
	}
	return !played, err
}

func (t *Turn) hasEntry(id engine.PersonID) bool {
	_, ok := t.entryOf(t.known(), id)
	return ok
}

func (t *Turn) enrolPair(n Newcomer) (engine.PersonID, error) {
	if n.Member.Account == "" || n.Member.Account == n.Partner.Account {
		return 0, refuse("league.pair_needs_two")
	}
	pair := []engine.PersonID{t.know(n.Member), t.know(n.Partner)}
	l := t.known()
	for _, member := range pair {
		entrant, entered := t.entryOf(l, member)
		switch together := l.Individuals(entrant.Person); {
		case !entered || entrant.Person == n.Replaces:
		case slices.Contains(together, pair[0]) && slices.Contains(together, pair[1]):
			return l.Canonical(entrant.Person), nil
		case entrant.Number != 0:
			return 0, alreadyEntered(entrant)
		default:
			return 0, refuse("league.partner_entered", t.Name(entrant.Person))
		}
	}
	for i := range l.People {
		id := engine.PersonID(i + 1)
		if two := l.Individuals(id); len(l.People[i].Pair) == 2 && slices.Contains(two, pair[0]) && slices.Contains(two, pair[1]) {
			if n.Name != "" {
				t.editPeople().record(id).Name = n.Name
			}
			return id, nil
		}
	}
	return t.addPerson(Person{Name: n.Name, Named: n.Name != "", Pair: pair}), nil
}

// Rename changes a person's name or club, in every event. An empty one is left as it is.
func (t *Turn) Rename(id engine.PersonID, name, club string) error {
	record := t.editPeople().record(id)
	var err error
	if name != "" {
		record.Named, record.Forgotten = true, false
		if record.Name, err = CleanName(name); err != nil {
			return err
		}
		// Whichever of two namesakes signed up later would become "(2)", perhaps in the middle of a game.
		if i := slices.Index(t.EntrantNames(), record.Name); i >= 0 && t.Entrants[i].Person != id && t.League.NameOf(id) != record.Name {
			return refuse("league.name_taken", record.Name)
		}
	}
	if club != "" {
		if record.Club, err = CleanName(club); err != nil {
			return err
		}
	}
	t.touched = append(t.touched, id)
	return nil
}
