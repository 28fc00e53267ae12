package league

import (
	"slices"

	"tablecall/engine"
	"tablecall/internal/names"
	"tablecall/internal/roster"
)

// Import is how a list fits an event.
type Import struct {
	// Added are new entrants, and Matched those whom the list gives a rating, rank or club.
	Added, Matched []engine.PersonID
	// Strangers are on a ranking list and not in the event.
	Strangers []roster.Entry
	// Unlisted are in the event and not on the ranking list.
	Unlisted []engine.PersonID
	// Doubts are lines that could not be used, as they fit several entrants or one that another line fits.
	Doubts []Doubt
}

// Doubt is a line of a list, and the entrants whom it may mean.
type Doubt struct {
	Entry  roster.Entry
	People []engine.PersonID
}

// Import returns the action that takes a list into the event. An entry list adds
// those who are not in yet; a ranking list adds nobody, and replaces all ranks.
func (t *Turn) Import(entries []roster.Entry, ranking bool) (engine.Action, Import, error) {
	var report Import
	var batch engine.Batch
	matches := t.match(entries)
	claims := map[engine.PersonID]int{}
	for _, found := range matches {
		if len(found) == 1 {
			claims[found[0].Person]++
		}
	}
	added := map[engine.PersonID]bool{}
	for i, line := range entries {
		switch found := matches[i]; {
		case len(found) > 1 || len(found) == 1 && claims[found[0].Person] > 1:
			doubt := Doubt{Entry: line}
			for _, entrant := range found {
				doubt.People = append(doubt.People, entrant.Person)
			}
			report.Doubts = append(report.Doubts, doubt)
		case len(found) == 1:
			report.Matched = append(report.Matched, found[0].Person)
			entrant := found[0]
			if ranking {
				entrant.Rank = 0
			}
			batch = append(batch, t.update(entrant, line))
		case ranking:
			report.Strangers = append(report.Strangers, line)
		default:
			id, err := t.Enrol(Newcomer{Name: line.Name, Club: line.Club})
			if err != nil {
				return nil, report, err
			}
			if added[id] { // The list has two of one name, and says nothing to tell them apart.
				id = t.addPerson(Person{Name: line.Name, Named: true, Club: line.Club})
			}
			added[id] = true
			report.Added = append(report.Added, id)
			batch = append(batch, engine.Enter{Person: id, ByStaff: true, Merits: engine.Merits{Rating: line.Rating, Rank: line.Rank}})
		}
	}
	for _, entrant := range t.Entrants {
		if ranking && claims[entrant.Person] != 1 {
			report.Unlisted = append(report.Unlisted, entrant.Person)
			entrant.Rank = 0
			batch = append(batch, engine.SetMerits{Person: entrant.Person, Merits: entrant.Merits})
		}
	}
	return batch, report, nil
}

// match returns, for each line, the entrants of that name; a club tells namesakes apart.
func (t *Turn) match(entries []roster.Entry) [][]engine.Entrant {
	byName, byPerson := map[string][]engine.Entrant{}, map[engine.PersonID]engine.Entrant{}
	for _, entrant := range t.Entrants {
		byPerson[t.League.Canonical(entrant.Person)] = entrant
		key := names.Key(t.League.NameOf(entrant.Person))
		byName[key] = append(byName[key], entrant)
	}
	listed := map[string]int{}
	for _, line := range entries {
		listed[names.Key(line.Name)]++
	}
	matches := make([][]engine.Entrant, len(entries))
	for i, line := range entries {
		key := names.Key(line.Name)
		if matches[i] = byName[key]; len(matches[i]) == 0 {
			matches[i] = t.onceCalled(line, byPerson)
		}
		if line.Club == "" || len(matches[i]) < 2 && listed[key] < 2 {
			continue
		}
		matches[i] = slices.DeleteFunc(slices.Clone(matches[i]), func(e engine.Entrant) bool {
			club := t.League.Person(e.Person).Club
			return club != "" && names.Key(club) != names.Key(line.Club)
		})
	}
	return matches
}

// onceCalled returns the entrants into whom a line's spelling has been merged.
func (t *Turn) onceCalled(line roster.Entry, entrants map[engine.PersonID]engine.Entrant) []engine.Entrant {
	var found []engine.Entrant
	for _, id := range t.namesakes(line.Name) {
		if entrant, ok := entrants[id]; ok {
			found = append(found, entrant)
		}
	}
	return found
}

func (t *Turn) update(entrant engine.Entrant, line roster.Entry) engine.Action {
	if line.Rating != 0 {
		entrant.Rating = line.Rating
	}
	if line.Rank != 0 {
		entrant.Rank = line.Rank
	}
	if line.Club != "" && t.known().Person(entrant.Person).Club != line.Club {
		t.editPeople().record(entrant.Person).Club = line.Club
		t.touched = append(t.touched, entrant.Person)
	}
	return engine.SetMerits{Person: entrant.Person, Merits: entrant.Merits}
}
