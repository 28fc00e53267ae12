package league

import (
	"cmp"

	"tablecall/engine"
)

// Link gives an entrant who was added by name a member's account. If the member
// has signed up as well and has no number yet, the action returned removes that entry.
func (t *Turn) Link(id engine.PersonID, m Member) (engine.Action, error) {
	l := t.known()
	if len(l.Person(id).Pair) > 0 {
		return nil, refuse("league.pair_linked")
	}
	// Linking joins two histories, which must not happen to two members by a slip.
	if own := l.Person(id).Account; own != "" && own != m.Account && l.ByAccount(m.Account) != 0 {
		return nil, refuse("league.has_account", t.Name(id))
	}
	if err := t.checkStrangers(id, l.ByAccount(m.Account)); err != nil {
		return nil, err
	}
	removal := engine.Batch{}
	if other, ok := t.EntrantOf(m.Account); ok && other.Person != id {
		if other.Number != 0 || len(l.Person(other.Person).Pair) > 0 {
			return nil, refuse("league.account_entered", t.Name(other.Person))
		}
		removal = t.fold(other, id)
	}
	t.link(id, m)
	t.touched = append(t.touched, id)
	return removal, nil
}

// checkStrangers refuses to link a member to someone who has played in the same event as they have.
func (t *Turn) checkStrangers(id, member engine.PersonID) error {
	if member == 0 || member == t.known().Canonical(id) {
		return nil
	}
	own, err := t.otherEvents(member)
	if err != nil || len(own) == 0 {
		return err
	}
	other, err := t.otherEvents(id)
	return cmp.Or(err, t.known().checkNeverMet(own, other))
}

// fold removes someone's second entry. The one that is kept gets its place and its check-in, if it has none.
func (t *Turn) fold(second engine.Entrant, id engine.PersonID) engine.Batch {
	kept, _ := t.Entrant(id)
	batch := engine.Batch{engine.Remove{Person: second.Person}}
	if t.Status != engine.SignUp {
		return batch
	}
	checkedIn := kept.CheckedIn
	if kept.Waiting && !second.Waiting {
		batch, checkedIn = engine.Batch{engine.Substitute{Out: second.Person, In: id}}, t.CheckIn.Held()
	}
	if came := kept.CheckedIn || second.CheckedIn; came != checkedIn {
		batch = append(batch, engine.CheckIn{Person: id, Absent: !came, ByStaff: true})
	}
	return batch
}

// Unlink takes the account off an entrant, who keeps name and results.
func (t *Turn) Unlink(id engine.PersonID) {
	t.undoLink(id)
	record := t.editPeople().record(id)
	record.Name, record.Named = t.League.NameOf(id), true
	record.Account, record.DM, record.Pair = "", false, nil
	t.touched = append(t.touched, id)
}

// link gives a member's account, and any history that it has, to a person.
func (t *Turn) link(id engine.PersonID, m Member) engine.PersonID {
	if t.known().Person(id).Account == m.Account {
		return t.known().Canonical(id)
	}
	t.undoLink(id)
	l := t.editPeople()
	if old := l.ByAccount(m.Account); old != 0 {
		was := l.Person(old)
		l.record(id).Account = ""
		l.merge(old, id)
		merged := &l.People[old-1]
		merged.Named, merged.Club, merged.LinkedIn = was.Named, was.Club, t.ID
		t.names = nil
	}
	l.record(id).Account = m.Account
	return l.Canonical(id)
}

// undoLink gives a member their own record back, if it was linked to this person in this event.
// A link from an earlier event stands: it has been relied on, and is no slip.
func (t *Turn) undoLink(id engine.PersonID) {
	l := t.editPeople()
	kept := l.record(id)
	for i := range l.People {
		if p := &l.People[i]; p.LinkedIn == t.ID && p.SameAs == l.Canonical(id) {
			p.SameAs, p.LinkedIn = 0, ""
			p.Account, p.DM, kept.Account, kept.DM = kept.Account, kept.DM, "", false
			t.names = nil
		}
	}
}
