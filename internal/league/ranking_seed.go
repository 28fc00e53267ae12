package league

import (
	"context"
	"slices"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// SeedingList returns the ranking that an event is seeded by: its season's, or
// the last season's while its own has no results.
func (e *Event) SeedingList(events []Summary) *Ranking {
	r := e.League.Rank(e.season(), events)
	if len(r.Rows) == 0 {
		if last := e.League.Rank(e.League.SeasonBefore(r.Season), events); len(last.Rows) > 0 {
			return last
		}
	}
	return r
}

// SetRanks returns the action that gives each entrant their place in a ranking, and the others none.
func (e *Event) SetRanks(r *Ranking) engine.Batch {
	places := make(map[engine.PersonID]int, len(r.Rows))
	for _, row := range r.Rows {
		places[row.Person] = row.Place
	}
	var batch engine.Batch
	for _, entrant := range e.Entrants {
		entrant.Rank = places[e.League.Canonical(entrant.Person)]
		batch = append(batch, engine.SetMerits{Person: entrant.Person, Merits: entrant.Merits})
	}
	return batch
}

// SeedsAllowed returns the most seeds, up to wanted, that a kaisa draw of this field can have.
func SeedsAllowed(field []engine.Entrant, wanted int) int {
	ranked := 0
	for _, entrant := range field {
		if entrant.Rank > 0 || entrant.Seed > 0 {
			ranked++
		}
	}
	allowed := 0
	for size := 2; size <= min(wanted, ranked, len(field)/2); size *= 2 {
		allowed = size
	}
	return allowed
}

// UsesRanks reports whether a draw with these settings goes by the entrants' ranks.
func UsesRanks(s *engine.Settings) bool {
	return s.Format == engine.Kaisa && s.Rules.Seeds > 0 || s.Format == engine.Cup && s.Rules.Byes == rules.ByesByRank
}

func (t *Turn) isDraw(action engine.Action) bool {
	switch action.(type) {
	case engine.Draw, engine.Start:
		return true
	case engine.Tick:
		return !t.Settings.Start.IsZero() && !t.Settings.Start.After(t.Now)
	}
	return false
}

// seedSeries puts the season's ranks before the draw of a series' event, unless
// staff have given their own, and lowers the seeds to what the field allows:
// nobody is there to do either.
func (s *Service) seedSeries(t *Turn, action engine.Action) (engine.Action, error) {
	if t.Series == "" || t.Status != engine.SignUp || !UsesRanks(&t.Settings) || !t.isDraw(action) {
		return action, nil
	}
	var ranks engine.Batch
	if !slices.ContainsFunc(t.Entrants, func(e engine.Entrant) bool { return e.Rank > 0 }) {
		ctx, cancel := context.WithTimeout(s.life, storeTimeout)
		defer cancel()
		events, err := s.Events(ctx, t.League.Guild, false)
		if err != nil {
			return nil, err
		}
		ranks = t.SetRanks(t.SeedingList(events))
	}
	withSeeds := func(seeds int) engine.Action {
		settings := t.Settings
		if seeds == settings.Rules.Seeds || settings.Format != engine.Kaisa {
			return engine.Batch{ranks, action}
		}
		settings.Rules.Seeds = seeds
		return engine.Batch{ranks, engine.Edit{Settings: settings, Key: "seeds"}, action}
	}
	// Only a draw shows who plays, as it leaves out those who have not checked in.
	if trial, _, err := engine.Decide(t.State, withSeeds(0), t.Now); err == nil && trial.Draws > t.Draws {
		return withSeeds(SeedsAllowed(trial.Field(), t.Settings.Rules.Seeds)), nil
	}
	return action, nil
}

// Qualifier is one of a finished cup's last four, as the next cup sees them.
type Qualifier struct {
	Person engine.PersonID
	// Place is where they finished, and Skips how many rounds that earns.
	Place, Skips int
	// Entered is set if they are in the next cup already.
	Entered bool
}

// Qualifiers returns a finished cup's last four, the best first, with what they skip in e.
func (e *Event) Qualifiers(cup *Summary, finalists, semiFinalists int) []Qualifier {
	var all []Qualifier
	for _, p := range cup.Placings {
		q := Qualifier{Person: e.League.Canonical(p.Person), Place: p.Place, Skips: finalists}
		if p.Place > 4 || len(all) == 4 {
			break
		}
		if p.Place > 2 {
			q.Skips = semiFinalists
		}
		if entrant, ok := e.entryOf(e.League, q.Person); ok {
			q.Person, q.Entered = entrant.Person, true
		}
		if !e.League.Person(q.Person).Forgotten || q.Entered {
			all = append(all, q)
		}
	}
	return all
}

// Prequalify returns the action that gives qualifiers their skips. With enter it signs up those who are not in yet.
func (e *Event) Prequalify(qualifiers []Qualifier, enter bool) engine.Action {
	var batch engine.Batch
	for _, q := range qualifiers {
		if entrant, ok := e.Entrant(q.Person); ok {
			entrant.Skips = q.Skips
			batch = append(batch, engine.SetMerits{Person: q.Person, Merits: entrant.Merits})
		} else if enter {
			batch = append(batch, engine.Enter{Person: q.Person, ByStaff: true, Merits: engine.Merits{Skips: q.Skips}})
		}
	}
	return batch
}
