// Package say words events for Discord: notices, lists and refusals, in any of
// the languages. Whatever a user typed leaves it escaped.
package say

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/engine/timetable"
	"tablecall/internal/explain"
	"tablecall/internal/league"
	"tablecall/internal/locale"
)

type args = locale.Args

// Voice speaks of one event, at one time, in one language.
type Voice struct {
	*league.Event
	Lang locale.Language
	Now  time.Time
	// BoardURL is the event's web board, if it has a public address.
	BoardURL string
}

// T returns a message from the catalogue.
func (v Voice) T(key string, a ...args) string { return v.Lang.T(key, a...) }

// Title returns the event's name.
func (v Voice) Title() string { return bold(Escape(v.Settings.Name)) }

// Person returns someone's name.
func (v Voice) Person(id engine.PersonID) string { return Escape(v.Name(id)) }

func (v Voice) player(n rules.Number) string { return Escape(v.PlayerName(n)) }

// ping returns someone's name with a mention of each of their accounts. The name
// stays, as it is what the buttons and the chart say.
func (v Voice) ping(id engine.PersonID) string {
	return Sentences(bold(v.Person(id)), v.Mentions(id))
}

// Mentions shows an entrant's accounts.
func (v Voice) Mentions(id engine.PersonID) string {
	var parts []string
	for _, account := range v.League.Accounts(id) {
		parts = append(parts, mention(account))
	}
	return strings.Join(parts, " ")
}

func (v Voice) pingPlayer(n rules.Number) string { return v.ping(v.Player(n).Person) }

func (v Voice) pingAll(people []engine.PersonID) string {
	all := make([]string, len(people))
	for i, id := range people {
		all[i] = v.ping(id)
	}
	return strings.Join(all, ", ")
}

// mentionAll returns bare mentions, for messages to a whole field.
func (v Voice) mentionAll(entrants []engine.Entrant) string {
	var all []string
	for _, e := range entrants {
		for _, account := range v.League.Accounts(e.Person) {
			all = append(all, mention(account))
		}
	}
	return strings.Join(all, ", ")
}

// staff mentions the staff role and whoever made the event. The role alone would
// reach nobody on a server that has not made it mentionable.
func (v Voice) staff() string {
	var role string
	if v.League.StaffRole != "" {
		role = "<@&" + v.League.StaffRole + ">"
	}
	return cmp.Or(Sentences(role, v.Mentions(v.Creator)), v.T("say.staff"))
}

// People lists names as a sentence would, and counts those past limit.
func (v Voice) People(people []engine.PersonID, limit int) string {
	names := make([]string, len(people))
	for i, id := range people {
		names[i] = v.Name(id)
	}
	return List(v.Lang, names, limit)
}

// List escapes users' texts and lists them as a sentence would, counting those past limit.
func List(lang locale.Language, texts []string, limit int) string {
	var shown []string
	length := 0
	for _, text := range texts {
		if len(shown) == limit || length > 40*limit {
			shown = append(shown, lang.T("say.more", args{"Count": len(texts) - len(shown)}))
			break
		}
		shown = append(shown, Escape(Clip(text, 100)))
		length += Length(shown[len(shown)-1])
	}
	return lang.List(shown)
}

// PeopleOf returns the entrants' ids.
func PeopleOf(entrants []engine.Entrant) []engine.PersonID {
	people := make([]engine.PersonID, len(entrants))
	for i, e := range entrants {
		people[i] = e.Person
	}
	return people
}

// at shows a time of today by its clock time, and any other with its date.
func (v Voice) at(t time.Time) string {
	zone := v.League.Zone()
	if t.In(zone).Format(time.DateOnly) == v.Now.In(zone).Format(time.DateOnly) {
		return stamp(t, 't')
	}
	return stamp(t, 'f')
}

// Hall returns a hall's name, or nothing for 0.
func (v Voice) Hall(n int) string {
	if n < 1 || n > len(v.Halls) {
		return ""
	}
	return Escape(v.Halls[n-1].Name)
}

// TableLabel names a table, with its hall if there are several. It is not escaped.
func (v Voice) TableLabel(id engine.TableID) string {
	if id < 1 || int(id) > len(v.Tables) {
		return v.T("say.any_table")
	}
	table := v.Tables[id-1]
	label := table.Name
	// "Table 3" and "Table A", but not "Table Window table".
	if _, err := strconv.Atoi(table.Name); err == nil || len([]rune(table.Name)) <= 2 {
		label = v.T("say.table", args{"Name": table.Name})
	}
	if len(v.Halls) > 1 {
		label += ", " + v.Halls[table.Hall-1].Name
	}
	return label
}

// Table names a table.
func (v Voice) Table(id engine.TableID) string { return Escape(v.TableLabel(id)) }

// Round names a round.
func (v Voice) Round(round int) string {
	return explain.Round(v.Lang, rules.Pairing{Round: round}, v.Tableau)
}

func (v Voice) estimates() timetable.Estimates {
	return timetable.Estimate(v.State, v.Now.In(v.League.Zone()))
}

func (v Voice) boardLink() string {
	if v.BoardURL == "" {
		return ""
	}
	return v.T("say.board_link", args{"URL": "<" + v.BoardURL + ">"})
}

// Problem words a format's refusal or warning. people are those whom it may index.
func (v Voice) Problem(p rules.Problem, people []engine.PersonID) string {
	return explain.Problem(v.Lang, p, func(i int) string {
		if i < 0 || i >= len(people) {
			return "?"
		}
		return v.Person(people[i])
	}, v.Hall)
}

// Refusal says what is wrong with an action, and what to do.
func (v Voice) Refusal(r *engine.Refusal) string {
	if r.Problem != nil {
		return v.Problem(*r.Problem, r.People)
	}
	a := args{
		"Event": v.Title(), "Names": v.People(r.People, 20), "Game": int(r.Game), "Table": v.Table(r.Table),
		"Have": r.Have, "Want": r.Want, "At": When(r.At), "Result": "",
	}
	if g, ok := v.Game(r.Game); ok && !g.Void && !g.Open() {
		a["Result"] = v.Result(&g)
	}
	return strings.TrimSpace(v.T("refusal."+string(r.Code), a))
}
