package say

import (
	"slices"

	"tablecall/engine"
	"tablecall/internal/league"
)

// History says who did what, and when: the latest first.
func (v Voice) History(steps []league.Step) string {
	lines := []string{v.T("log.title", args{"Event": v.Title()})}
	redrawn := false // Game numbers from before the last draw meant other games.
	for _, step := range slices.Backward(steps) {
		var deeds []string
		for i := range step.Facts {
			if f := &step.Facts[i]; f.Game == 0 || !redrawn {
				deeds = append(deeds, v.deed(f))
			}
		}
		if len(step.Touched) > 0 {
			deeds = append(deeds, v.T("log.touched", args{"Name": v.People(step.Touched, 5)}))
		}
		deeds = slices.Compact(slices.DeleteFunc(deeds, func(deed string) bool { return deed == "" }))
		redrawn = redrawn || slices.ContainsFunc(step.Facts, func(f engine.Fact) bool { return f.Kind == engine.FactDrawn })
		if len(deeds) == 0 {
			continue
		}
		if shown := 6; len(deeds) > shown {
			deeds = append(deeds[:shown], v.T("log.more", args{"Count": len(deeds) - shown}))
		}
		by := v.T("log.clock")
		if step.By != 0 {
			by = v.Person(step.By)
		}
		lines = append(lines, Sentences(v.at(step.At), bold(by)+":", Sentences(deeds...)))
	}
	return Lines(lines...)
}

// deed words a fact, or gives nothing for one that only keeps the books.
func (v Voice) deed(f *engine.Fact) string {
	a := args{"Key": f.Key, "Table": v.Table(f.Table), "At": When(f.At), "Round": f.Round, "Name": v.Person(f.Person), "Result": ""}
	g, isGame := v.Game(f.Game)
	if isGame {
		a["Game"], a["Number"] = v.GameName(&g), int(g.ID)
		if f.Result != nil {
			a["Result"] = v.outcome(&g.Pairing, *f.Result)
		}
	} else if f.Game != 0 {
		return ""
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
