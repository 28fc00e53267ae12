package say

import (
	"slices"

	"tablecall/engine"
	"tablecall/internal/league"
)

// Shower returns the value that a setting has in an event.
type Shower func(e *league.Event, key string) string

// History says who did what, and when: the latest first. The journal is played
// again, so that each deed has the players, tables and values of its own time.
func (v Voice) History(steps []league.Step, show Shower) (string, error) {
	then := v
	then.Event = v.AsOf(&engine.State{})
	var lines []string
	for _, step := range steps {
		var deeds []string
		for i := range step.Facts {
			tables := then.Tables // A fact that sets them replaces the slice.
			if err := then.Apply(step.At, step.Facts[i:i+1]); err != nil {
				return "", err
			}
			deeds = append(deeds, then.deed(&step.Facts[i], tables, show))
		}
		if len(step.Touched) > 0 {
			deeds = append(deeds, v.T("log.touched", args{"Name": v.People(step.Touched, 5)}))
		}
		if deeds = slices.Compact(slices.DeleteFunc(deeds, func(deed string) bool { return deed == "" })); len(deeds) > 0 {
			lines = append(lines, v.logLine(&step, deeds))
		}
	}
	lines = append(lines, v.T("log.title", args{"Event": v.Title()}))
	slices.Reverse(lines)
	return Lines(lines...), nil
}

func (v Voice) logLine(step *league.Step, deeds []string) string {
	if shown := 6; len(deeds) > shown {
		deeds = append(deeds[:shown], v.T("log.more", args{"Count": len(deeds) - shown}))
	}
	by := v.T("log.clock")
	if step.By != 0 {
		by = v.Person(step.By)
	}
	return Sentences(v.at(step.At), bold(by)+":", Sentences(deeds...))
}

// tableChange says what became of the tables.
func (v Voice) tableChange(before []engine.Table) string {
	for i := range before {
		if len(before) == len(v.Tables) && before[i].Name != v.Tables[i].Name {
			return v.T("log.table_renamed", args{"Was": Escape(before[i].Name), "Name": Escape(v.Tables[i].Name)})
		}
	}
	if len(before) > 0 && len(v.Tables) == len(before)+1 {
		return v.T("log.table_added", args{"Table": v.Table(engine.TableID(len(v.Tables)))})
	}
	return v.T("log.tables_set", args{"Count": len(v.Tables)})
}

// deed words a fact, or gives nothing for one that only keeps the books.
func (v Voice) deed(f *engine.Fact, tablesBefore []engine.Table, show Shower) string {
	a := args{"Key": f.Key, "Table": v.Table(f.Table), "At": When(f.At), "Round": f.Round, "Name": v.Person(f.Person), "Result": ""}
	g, isGame := v.Game(f.Game)
	if isGame {
		a["Game"], a["Number"] = v.GameName(&g), int(g.ID)
		if f.Result != nil {
			a["Result"] = v.outcome(&g.Pairing, *f.Result)
		}
	}
	if f.Entrant != nil {
		a["Out"], a["Name"] = a["Name"], v.Person(f.Entrant.Person)
	}
	switch f.Kind {
	case engine.FactReminded, engine.FactPinged, engine.FactHatWanted, engine.FactPlaceChanged, engine.FactPostponed:
		return ""
	case engine.FactPaired:
		if !f.Pinned {
			return ""
		}
	case engine.FactEdited:
		if f.Key == "" {
			return ""
		}
		a["Value"] = show(v.Event, f.Key)
	case engine.FactTablesSet:
		return v.tableChange(tablesBefore)
	case engine.FactEntrantEdited:
		a["Name"] = v.Entry(*f.Entrant)
	case engine.FactCalled:
		if f.Table == 0 {
			return v.T("log.announced", a)
		}
	case engine.FactCheckedIn:
		if !f.Entrant.CheckedIn {
			return v.T("log.checked_out", a)
		}
	case engine.FactPaused, engine.FactResumed:
		if f.Hall != 0 {
			return v.T("log."+string(f.Kind)+"_hall", args{"Hall": v.Hall(f.Hall)})
		}
	default:
	}
	return v.T("log."+string(f.Kind), a)
}
