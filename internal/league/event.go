package league

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/names"
	"tablecall/storage"
)

// Event is an event at one moment, with the league that names its people. It is
// shared, and must not be changed.
type Event struct {
	// ID is unguessable, and is the address of the web board too.
	ID storage.EventID
	// Seq counts the journal's entries.
	Seq int64
	// Series is the series that made the event, if one did.
	Series string
	// Creator is the member of staff who is told if the event's channel fails.
	Creator engine.PersonID
	*engine.State
	League *League

	labelled sync.Once
	labels   map[engine.PersonID]string
}

func (e *Event) with(state *engine.State, l *League) *Event {
	return &Event{ID: e.ID, Seq: e.Seq, Series: e.Series, Creator: e.Creator, State: state, League: l}
}

// AsOf returns the event in an earlier state, with its people called as they are now.
func (e *Event) AsOf(state *engine.State) *Event {
	e.labelled.Do(e.label)
	earlier := e.with(state, e.League)
	earlier.labelled.Do(func() { earlier.labels = e.labels })
	return earlier
}

// Name returns what a person is called in this event: their name, with "(2)"
// after it for the second entrant of that name.
func (e *Event) Name(id engine.PersonID) string {
	e.labelled.Do(e.label)
	if label, ok := e.labels[id]; ok {
		return label
	}
	return e.League.NameOf(id)
}

func (e *Event) label() {
	e.labels = make(map[engine.PersonID]string, len(e.Entrants))
	taken := make(map[string]bool, len(e.Entrants))
	counts := map[string]int{}
	for _, entrant := range e.Entrants {
		name := e.League.NameOf(entrant.Person)
		label, key := name, strings.ToLower(name)
		for taken[strings.ToLower(label)] {
			counts[key]++
			label = fmt.Sprintf("%s (%d)", name, counts[key]+1)
		}
		taken[strings.ToLower(label)] = true
		e.labels[entrant.Person] = label
	}
}

// PlayerName returns the name of number n on the list.
func (e *Event) PlayerName(n rules.Number) string { return e.Name(e.Player(n).Person) }

// Who returns a person's name in this event, and their club.
func (e *Event) Who(id engine.PersonID) (name, club string) {
	return e.Name(id), e.League.Person(id).Club
}

// EntrantNames returns the name of each of State.Entrants.
func (e *Event) EntrantNames() []string {
	all := make([]string, len(e.Entrants))
	for i, entrant := range e.Entrants {
		all[i] = e.Name(entrant.Person)
	}
	return all
}

// EntrantOf returns the entry in which an account plays, alone or in a pair.
func (e *Event) EntrantOf(account Account) (engine.Entrant, bool) {
	return e.entryOf(e.League, e.League.ByAccount(account))
}

// entryOf returns the entry in which a person plays, by what l knows of people.
func (e *Event) entryOf(l *League, person engine.PersonID) (engine.Entrant, bool) {
	person = l.Canonical(person)
	for _, entrant := range e.Entrants {
		id := l.Canonical(entrant.Person)
		if id == person || len(l.Person(id).Pair) > 0 && slices.Contains(l.Individuals(id), person) {
			return entrant, true
		}
	}
	return engine.Entrant{}, false
}

// FindEntrant returns the entrant whom someone typed: by name, list number or mention.
func (e *Event) FindEntrant(typed string) (engine.Entrant, error) {
	typed = names.Clean(typed)
	all := e.EntrantNames()
	if exact := slices.Index(all, typed); exact >= 0 && !slices.Contains(all, typed+" (2)") {
		return e.Entrants[exact], nil
	}
	// The first of two namesakes is chosen as "Name (1)", so that the bare name can be asked about.
	if first, ok := strings.CutSuffix(typed, " (1)"); ok && slices.Contains(all, first) {
		return e.Entrants[slices.Index(all, first)], nil
	}
	if entrant, ok := e.entrantByReference(typed); ok {
		return entrant, nil
	}
	bare := make([]string, len(e.Entrants))
	for i, entrant := range e.Entrants {
		bare[i] = e.League.NameOf(entrant.Person)
	}
	found := names.Find(typed, bare)
	if len(found) == 0 && strings.Trim(typed, "#0123456789") != "" { // "2" is not "Matti (2)".
		found = names.Find(typed, all)
	}
	switch len(found) {
	case 0:
		return engine.Entrant{}, refuse("league.no_such_player", typed)
	case 1:
		return e.Entrants[found[0]], nil
	}
	choices := e.EntrantChoices()
	var fitting []string
	for _, i := range found {
		fitting = append(fitting, choices[i])
	}
	return engine.Entrant{}, refuse("league.which_player", fitting...)
}

// EntrantChoices returns, for each of State.Entrants, text that FindEntrant takes for that entrant alone.
func (e *Event) EntrantChoices() []string {
	all := e.EntrantNames()
	seconds := map[string]bool{}
	for _, name := range all {
		if first, ok := strings.CutSuffix(name, " (2)"); ok {
			seconds[strings.ToLower(first)] = true
		}
	}
	for i, name := range all {
		if seconds[strings.ToLower(name)] {
			all[i] = name + " (1)"
		}
	}
	return all
}

func (e *Event) entrantByReference(typed string) (engine.Entrant, bool) {
	if account, ok := strings.CutPrefix(typed, "<@"); ok {
		return e.EntrantOf(Account(strings.Trim(account, "!>")))
	}
	var n rules.Number
	if _, err := fmt.Sscanf(strings.TrimPrefix(typed, "#")+"\n", "%d\n", &n); err != nil {
		return engine.Entrant{}, false
	}
	entrant := e.Player(n)
	return entrant, entrant.Person != 0
}
