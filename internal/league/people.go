package league

import (
	"slices"
	"strings"

	"tablecall/engine"
	"tablecall/internal/locale"
	"tablecall/internal/names"
	"tablecall/storage"
)

// MaxPeople is the most people that one league remembers.
const MaxPeople = 50_000

// Account is the id of a Discord user.
type Account string

// Member is a Discord user as a server knows them now.
type Member struct {
	Account  Account
	Nickname string
}

// Person is a player, a pair or a member of staff. Nothing else that is stored
// holds a name or an account, so clearing this record erases someone.
type Person struct {
	Name string `json:"name,omitempty"`
	// Named is set if someone chose the name; otherwise it follows the nickname.
	Named   bool    `json:"named,omitempty"`
	Club    string  `json:"club,omitempty"`
	Account Account `json:"account,omitempty"`
	// DM is set for someone who asked for direct messages.
	DM bool `json:"dm,omitempty"`
	// Pair holds the two who play as this entrant.
	Pair []engine.PersonID `json:"pair,omitempty"`
	// SameAs points to the record that this one was merged into.
	SameAs engine.PersonID `json:"same_as,omitempty"`
	// LinkedIn is the event in which that was done by linking an account, and can be taken back.
	LinkedIn  storage.EventID `json:"linked_in,omitempty"`
	Forgotten bool            `json:"forgotten,omitempty"`
}

// Canonical returns the id under which a person is known now, after any merges.
func (l *League) Canonical(id engine.PersonID) engine.PersonID {
	for range l.People { // Bounded, should a damaged record point in a circle.
		if id < 1 || int(id) > len(l.People) || l.People[id-1].SameAs == 0 {
			break
		}
		id = l.People[id-1].SameAs
	}
	return id
}

// Person returns a person's record. An unknown id reads as someone forgotten.
func (l *League) Person(id engine.PersonID) Person {
	if id = l.Canonical(id); id < 1 || int(id) > len(l.People) {
		return Person{Forgotten: true}
	}
	return l.People[id-1]
}

// NameOf returns a person's name, which two people may share.
func (l *League) NameOf(id engine.PersonID) string {
	p := l.Person(id)
	switch {
	case p.Name != "":
		return p.Name
	case len(p.Pair) == 2:
		return l.NameOf(p.Pair[0]) + " / " + l.NameOf(p.Pair[1])
	}
	return l.Lang().T("league.forgotten_name", locale.Args{"ID": int(l.Canonical(id))})
}

// Individuals returns the two of a pair, or else the person alone.
func (l *League) Individuals(id engine.PersonID) []engine.PersonID {
	if pair := l.Person(id).Pair; len(pair) == 2 {
		return []engine.PersonID{l.Canonical(pair[0]), l.Canonical(pair[1])}
	}
	return []engine.PersonID{l.Canonical(id)}
}

// Accounts returns an entrant's Discord accounts: none, one or two.
func (l *League) Accounts(id engine.PersonID) []Account {
	var accounts []Account
	for _, individual := range l.Individuals(id) {
		if account := l.Person(individual).Account; account != "" {
			accounts = append(accounts, account)
		}
	}
	return accounts
}

// ByAccount returns the person who has an account, or 0.
func (l *League) ByAccount(account Account) engine.PersonID {
	for i := range l.People {
		if account != "" && l.People[i].Account == account {
			return engine.PersonID(i + 1)
		}
	}
	return 0
}

// nameIndex finds people by name, in any spelling that names.Key takes for the same.
type nameIndex map[string][]engine.PersonID

func (l *League) indexNames() nameIndex {
	index := nameIndex{}
	for i := range l.People {
		// A spelling that was merged away still leads to its person.
		if p := &l.People[i]; p.Name != "" {
			index.add(p.Name, l.Canonical(engine.PersonID(i+1)))
		}
	}
	return index
}

func (x nameIndex) add(name string, id engine.PersonID) {
	if key := names.Key(name); !slices.Contains(x[key], id) {
		x[key] = append(x[key], id)
	}
}

func (l *League) add(p Person) engine.PersonID {
	l.People = append(l.People, p)
	return engine.PersonID(len(l.People))
}

// record returns a person's record to change. l must be a copy of the caller's own.
func (l *League) record(id engine.PersonID) *Person { return &l.People[l.Canonical(id)-1] }

// Know returns a member's person, and adds one if need be. l must be a copy of the caller's own.
func (l *League) Know(m Member) engine.PersonID {
	if id := l.ByAccount(m.Account); id != 0 {
		return id
	}
	return l.add(Person{Name: nickname(m), Account: m.Account})
}

// SetDM turns a member's direct messages on or off. l must be a copy of the caller's own.
func (l *League) SetDM(m Member, on bool) { l.record(l.Know(m)).DM = on }

// merge makes from another name for into, who keeps both histories.
func (l *League) merge(from, into engine.PersonID) {
	old, kept := l.record(from), l.record(into)
	if old == kept {
		return
	}
	if kept.Account == "" {
		kept.Account, kept.DM = old.Account, old.DM
	}
	if kept.Club == "" {
		kept.Club = old.Club
	}
	*old = Person{Name: old.Name, SameAs: l.Canonical(into)}
}

// nickname returns a member's nickname as a name; Discord allows ones that cleaning leaves empty.
func nickname(m Member) string {
	if name := []rune(names.Clean(m.Nickname)); len(name) > 0 {
		return strings.TrimSpace(string(name[:min(len(name), names.MaxLength)]))
	}
	return "?"
}

// CleanName returns a name that someone typed as it will be stored, or refuses it.
func CleanName(typed string) (string, error) {
	name := names.Clean(typed)
	if name == "" {
		return "", refuse("league.name_empty")
	}
	if len([]rune(name)) > names.MaxLength {
		return "", &Refusal{Key: "league.name_too_long", Args: locale.Args{"Limit": names.MaxLength}}
	}
	return name, nil
}
