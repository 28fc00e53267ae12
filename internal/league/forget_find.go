package league

import (
	"slices"

	"tablecall/engine"
	"tablecall/internal/names"
)

// Subject is whom to forget: a person, or someone who has no record and is
// known only from the name of a pair. It holds no name, so a button can carry it.
type Subject struct {
	Person engine.PersonID
	// Part, if set, says which of the partners in the name of that very record, from 1.
	Part int
}

// SubjectName returns a subject's name, or false if they have been forgotten.
func (l *League) SubjectName(s Subject) (string, bool) {
	if s.Part == 0 {
		return l.NameOf(s.Person), !l.Person(s.Person).Forgotten
	}
	if s.Person < 1 || int(s.Person) > len(l.People) {
		return "", false
	}
	both := partners(l.People[s.Person-1].Name)
	if s.Part < 1 || s.Part > len(both) || both[s.Part-1] == blank {
		return "", false
	}
	return both[s.Part-1], true
}

// Partners returns those who are known only from the names of pairs, each once.
func (l *League) Partners() (subjects []Subject, spellings []string) {
	known := l.indexNames()
	for i, p := range l.People {
		for part, name := range partners(p.Name) {
			if id := engine.PersonID(i + 1); name != blank && len(known[names.Key(name)]) == 0 {
				known.add(name, id)
				subjects, spellings = append(subjects, Subject{id, part + 1}), append(spellings, name)
			}
		}
	}
	return subjects, spellings
}

// FindSubject is FindPerson, except that a partner's name means the partner and not the pair.
func (l *League) FindSubject(typed string) (Subject, error) {
	if l.byReference(names.Clean(typed)) == 0 && len(l.indexNames()[names.Key(typed)]) == 0 {
		if found := l.individualsCalled(typed); len(found) == 1 {
			return found[0], nil
		} else if len(found) > 1 {
			return Subject{}, refuse("league.which_player", l.subjectLabels(found)...)
		}
	}
	id, err := l.FindPerson(typed)
	return Subject{Person: id}, err
}

func (l *League) individualsCalled(typed string) (found []Subject) {
	subjects, spellings := l.Partners()
	for i, p := range l.People {
		if p.Name != "" && partners(p.Name) == nil {
			subjects, spellings = append(subjects, Subject{Person: l.Canonical(engine.PersonID(i + 1))}), append(spellings, p.Name)
		}
	}
	for _, i := range names.Find(typed, spellings) {
		if !slices.Contains(found, subjects[i]) {
			found = append(found, subjects[i])
		}
	}
	return found
}

func (l *League) subjectLabels(subjects []Subject) []string {
	labels := make([]string, len(subjects))
	for i, s := range subjects {
		if labels[i], _ = l.SubjectName(s); s.Part == 0 {
			labels[i] = l.uniqueLabel(s.Person)
		}
	}
	return labels
}
