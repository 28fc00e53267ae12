package league

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tablecall/engine"
	"tablecall/internal/names"
)

// Listed is someone whom the league knows, as suggestions offer them.
type Listed struct {
	Person engine.PersonID
	// Label tells namesakes apart, and FindPerson takes it for this person alone.
	Label string
}

// Directory returns everyone whom the league knows by name, the newest first.
func (l *League) Directory() []Listed {
	var all []Listed
	counts := map[string]int{}
	for i, p := range slices.Backward(l.People) {
		if id := engine.PersonID(i + 1); p.SameAs == 0 && !p.Forgotten {
			all = append(all, Listed{id, l.NameOf(id)})
			counts[strings.ToLower(l.NameOf(id))]++
		}
	}
	for i := range all {
		if counts[strings.ToLower(all[i].Label)] > 1 {
			all[i].Label = l.uniqueLabel(all[i].Person)
		}
	}
	return all
}

// HasNamesake reports whether someone else has a person's name.
func (l *League) HasNamesake(id engine.PersonID) bool {
	return len(l.indexNames()[names.Key(l.NameOf(id))]) > 1
}

// uniqueLabel fits a suggestion: the name and club give way to the number.
func (l *League) uniqueLabel(id engine.PersonID) string {
	label := l.NameOf(id)
	if club := l.Person(id).Club; club != "" {
		label += ", " + club
	}
	runes := []rune(label)
	return fmt.Sprintf("%s #%d", string(runes[:min(len(runes), 45)]), id)
}

// FindPerson returns whom someone typed, of all that the league knows: by name,
// an earlier spelling, a label from the directory or a mention.
func (l *League) FindPerson(typed string) (engine.PersonID, error) {
	typed = names.Clean(typed)
	if id := l.byReference(typed); id != 0 {
		return id, nil
	}
	var spellings []string
	var owners, found []engine.PersonID
	for i, p := range l.People {
		id := engine.PersonID(i + 1)
		if p.Name == "" && len(p.Pair) == 2 {
			p.Name = l.NameOf(id)
		}
		if p.Name != "" {
			spellings, owners = append(spellings, p.Name), append(owners, l.Canonical(id))
		}
	}
	var labels []string
	for _, i := range names.Find(typed, spellings) {
		if !slices.Contains(found, owners[i]) {
			found, labels = append(found, owners[i]), append(labels, l.uniqueLabel(owners[i]))
		}
	}
	switch len(found) {
	case 0:
		return 0, refuse("merge.nobody", typed)
	case 1:
		return found[0], nil
	}
	return 0, refuse("league.which_player", labels...)
}

func (l *League) byReference(typed string) engine.PersonID {
	if account, ok := strings.CutPrefix(typed, "<@"); ok {
		return l.ByAccount(Account(strings.Trim(account, "!>")))
	}
	n, err := strconv.Atoi(typed[strings.LastIndex(typed, "#")+1:])
	if id := engine.PersonID(n); err == nil && !l.Person(id).Forgotten && names.Clean(l.uniqueLabel(id)) == typed {
		return l.Canonical(id)
	}
	return 0
}
