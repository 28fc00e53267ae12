package locale

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tablecall/engine"
)

// family is a set of keys that the code computes, as prefix + member + suffix.
type family struct {
	prefix, suffix string
	// of names the type whose constants are members, apart from those in except.
	of     string
	except []string
	also   []string
	// spelledIn is for members that are plain strings: any literal under this directory may be one.
	spelledIn string
}

func families() []family {
	var stages []string
	for status := engine.SignUp; status <= engine.Cancelled; status++ {
		stages = append(stages, status.String())
	}
	pauses := []string{"paused", "resumed"}
	return []family{
		// A format's problem is worded by package explain.
		{prefix: "refusal.", of: "engine.RefusalCode", except: []string{"format_problem"}},
		// These facts only keep the books, and are left out of the log.
		{prefix: "log.", of: "engine.FactKind", except: []string{"reminded", "pinged", "hat_wanted", "place_changed", "postponed"}},
		{prefix: "log.", suffix: "_hall", also: pauses},
		// These notices are put together from other messages.
		{prefix: "notice.", of: "engine.NoticeKind", except: []string{"call", "call_over", "round_dated", "finished"}},
		{prefix: "notice.", suffix: "_hall", also: pauses},
		{prefix: "format.", of: "engine.FormatName"},
		{prefix: "stage.", also: stages},
		{prefix: "button.draw_", of: "engine.Missing"},
		{prefix: "button.correct", also: []string{"_stand", "_void"}},
		{prefix: "button.import_", spelledIn: "bot/player_import"},
		{prefix: "series.weekday.", also: strings.Fields("0 1 2 3 4 5 6")},
		{prefix: "series.nth.", also: strings.Fields("0 1 2 3 4")},
		// The last weekday of a month is worded as a monthly rule.
		{prefix: "series.rule.", of: "schedule.Repeat", except: []string{"monthly_last"}},
		{prefix: "series.schedule_", of: "schedule.Problem"},
		{prefix: "series.snag.", of: "league.Snag"},
		{prefix: "view.format.", of: "engine.FormatName"},
		{prefix: "view.status.", of: "view.Status"},
		{prefix: "when.", of: "when.Problem"},
		{prefix: "when.try_", spelledIn: "internal/when/"},
		{prefix: "roster.error.", of: "roster.Problem"},
		{prefix: "roster.note.", of: "roster.NoteKind"},
		{prefix: "export.column.", spelledIn: "internal/export/"},
		{prefix: "board.game.", also: []string{"won", "lost", "drawn", "playing", "paired"}},
		{prefix: "board.card.", also: []string{"white", "black"}},
	}
}

// declared matches the keys that follow from the command declarations, against
// which the bot's own tests hold them in both directions.
var declared = regexp.MustCompile(`^(word|command|option|choice|setting)\.`)

var (
	keyShape = regexp.MustCompile(`^[a-z_]+(\.[a-z0-9_]+)*\.[a-z0-9_]*[a-z0-9]$`)
	fileName = regexp.MustCompile(`^\w+\.(css|js|html|png|svg|txt|json|toml)$`)
)

// keys returns those that must exist, and those that may.
func (f family) keys(t *testing.T, s source) (needed, possible []string) {
	t.Helper()
	if f.of != "" && len(s.constants[f.of]) == 0 {
		t.Errorf("%s has no constants", f.of)
	}
	for _, member := range slices.Concat(s.constants[f.of], f.also) {
		if !slices.Contains(f.except, member) {
			needed = append(needed, f.prefix+member+f.suffix)
		}
	}
	for text, files := range s.literals {
		if f.spelledIn != "" && slices.ContainsFunc(files, func(file string) bool { return strings.HasPrefix(file, f.spelledIn) }) {
			possible = append(possible, f.prefix+text+f.suffix)
		}
	}
	return needed, possible
}

func TestTheCodeAndTheCatalogueHaveTheSameKeys(t *testing.T) {
	all, _ := readCatalog(t, catalog)
	english, s := all[English], readSource(t)
	prefixes := map[string]bool{}
	for key := range english {
		prefix, _, _ := strings.Cut(key, ".")
		prefixes[prefix] = true
	}
	unused := maps.Clone(english)
	use := func(key, by string) {
		if _, ok := english[key]; !ok {
			t.Errorf("%s is used by %s, and is not in the catalogue", key, by)
		}
		delete(unused, key)
	}
	for text, files := range s.literals {
		// The configuration's keys, such as log.level, look like the catalogue's.
		configured := slices.ContainsFunc(files, func(file string) bool { return strings.HasPrefix(file, "internal/config/") })
		if prefix, _, _ := strings.Cut(text, "."); prefixes[prefix] && keyShape.MatchString(text) && !fileName.MatchString(text) && !configured {
			use(text, files[0])
		}
	}
	for _, f := range families() {
		if s.literals[f.prefix] == nil {
			t.Errorf("no code computes keys from %q any more", f.prefix)
		}
		needed, possible := f.keys(t, s)
		for _, key := range needed {
			use(key, "the family "+f.prefix+f.of)
		}
		for _, key := range possible {
			delete(unused, key)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(unused)) {
		if !declared.MatchString(key) {
			t.Errorf("%s in %s.en.toml is not used; if the code computes it, add it to families", key, unused[key].area)
		}
	}
}
