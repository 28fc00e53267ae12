package locale

import (
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/pelletier/go-toml/v2"
)

// entry is a message as its file has it. One with no plural has the one form "".
type entry struct {
	area  string
	forms map[string]string
}

type entries map[Language]map[string]entry

// pluralForms are each language's CLDR categories for whole numbers.
var pluralForms = map[Language][]string{
	English: {"one", "other"},
	Finnish: {"one", "other"},
	German:  {"one", "other"},
}

// readCatalog reads the files without go-i18n, which lets a later key replace an earlier one.
func readCatalog(t *testing.T, files fs.FS) (all entries, faults []string) {
	t.Helper()
	names, err := fs.Glob(files, "catalog/*")
	if err != nil {
		t.Fatal(err)
	}
	all = entries{}
	for _, l := range Languages() {
		all[l] = map[string]entry{}
	}
	for _, name := range names {
		area, tag, _ := strings.Cut(strings.TrimSuffix(path.Base(name), ".toml"), ".")
		own := all[Language(tag)]
		if own == nil {
			faults = append(faults, name+": unknown language")
			continue
		}
		data, err := fs.ReadFile(files, name)
		if err != nil {
			t.Fatal(err)
		}
		var messages map[string]any
		if err := toml.Unmarshal(data, &messages); err != nil {
			faults = append(faults, fmt.Sprintf("%s: %v", name, err))
		}
		for key, value := range messages {
			if earlier, ok := own[key]; ok {
				faults = append(faults, fmt.Sprintf("%s: %s is already defined in %s", name, key, earlier.area))
			}
			own[key] = entry{area, formsOf(value)}
		}
	}
	return all, faults
}

func formsOf(value any) map[string]string {
	table, ok := value.(map[string]any)
	if !ok {
		table = map[string]any{"": value}
	}
	forms := map[string]string{}
	for form, text := range table {
		forms[form], _ = text.(string) // Anything else counts as empty.
	}
	return forms
}

// arguments returns the fields of a form, sorted.
func (e entry) arguments(form string) []string {
	m, err := parse(e.forms[form])
	if err != nil {
		return nil
	}
	return slices.Compact(slices.Sorted(slices.Values(m.fields)))
}

func (e entry) plural() bool {
	_, plain := e.forms[""]
	return !plain
}

// faults compares an entry with the English one, or the English one with itself.
func (e entry) faults(l Language, english entry) []string {
	var faults []string
	if e.area != english.area {
		faults = append(faults, "belongs in the area "+english.area)
	}
	forms, fullest := []string{""}, ""
	if english.plural() {
		forms, fullest = pluralForms[l], "other"
	}
	if got := slices.Sorted(maps.Keys(e.forms)); !slices.Equal(got, slices.Sorted(slices.Values(forms))) {
		faults = append(faults, fmt.Sprintf("has the plural forms %q, want %q", got, forms))
	}
	want := english.arguments(fullest)
	for form, text := range e.forms {
		if strings.TrimSpace(text) == "" {
			faults = append(faults, "is empty")
		}
		if _, err := parse(text); err != nil {
			faults = append(faults, err.Error())
		}
		// A form for one number may spell it out, and so may lack what its English twin lacks.
		got, needed := e.arguments(form), want
		if _, ok := english.forms[form]; ok {
			needed = english.arguments(form)
		}
		if !within(needed, got) || !within(got, slices.Concat(want, needed)) {
			faults = append(faults, fmt.Sprintf("has the arguments %v, want %v", got, needed))
		}
	}
	return faults
}

func within(some, all []string) bool {
	return !slices.ContainsFunc(some, func(s string) bool { return !slices.Contains(all, s) })
}

func catalogFaults(t *testing.T, files fs.FS) []string {
	t.Helper()
	all, faults := readCatalog(t, files)
	for _, l := range Languages() {
		for key, english := range all[English] {
			if _, ok := all[l][key]; !ok {
				faults = append(faults, fmt.Sprintf("%s.%s.toml: %s is missing", english.area, l, key))
			}
		}
		for key, e := range all[l] {
			found := []string{"is not in English"}
			if english, ok := all[English][key]; ok {
				found = e.faults(l, english)
			}
			for _, fault := range found {
				faults = append(faults, fmt.Sprintf("%s.%s.toml: %s %s", e.area, l, key, fault))
			}
		}
	}
	slices.Sort(faults)
	return faults
}

func TestEveryLanguageHasEveryMessage(t *testing.T) {
	for _, fault := range catalogFaults(t, catalog) {
		t.Error(fault)
	}
}

func TestAFaultyCatalogueIsFound(t *testing.T) {
	const (
		plain  = `"a.hello" = "Hello {{.Name}}"` + "\n"
		plural = `"a.wins" = { one = "a win", other = "{{.Count}} wins" }` + "\n"
	)
	for _, c := range []struct{ file, content, want string }{
		{"a.fi", plain + plural, ""},
		{"a.fi", plural, "a.hello is missing"},
		{"a.fi", plain + plural + `"a.more" = "x"`, "a.more is not in English"},
		{"a.fi", plural + `"a.hello" = " "`, "a.hello is empty"},
		{"a.fi", plural + `"a.hello" = "Hei"`, "a.hello has the arguments []"},
		{"a.fi", plural + `"a.hello" = "{{.Name}} {{.Nimi}}"`, "a.hello has the arguments [Name Nimi]"},
		{"a.fi", plural + `"a.hello" = "{{.Name}"`, "braces"},
		{"a.fi", plain + `"a.wins" = { other = "{{.Count}}" }`, "a.wins has the plural forms"},
		{"a.fi", plain + `"a.wins" = "{{.Count}}"`, "a.wins has the plural forms"},
		{"a.fi", plain + `"a.wins" = { one = "x", other = "y" }`, "a.wins has the arguments []"},
		{"a.fi", plain + plain + plural, "already defined"},
		{"b.fi", plain, "a.hello is already defined in a"},
		{"a.xx", plain, "unknown language"},
	} {
		files := fstest.MapFS{}
		for _, l := range Languages() {
			files["catalog/a."+string(l)+".toml"] = &fstest.MapFile{Data: []byte(plain + plural)}
		}
		files["catalog/"+c.file+".toml"] = &fstest.MapFile{Data: []byte(c.content)}
		got := strings.Join(catalogFaults(t, files), "\n")
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s with\n%s\nwant the fault %q, got %q", c.file, c.content, c.want, got)
		}
	}
}

func TestEveryMessageRendersInItsOwnLanguage(t *testing.T) {
	all, _ := readCatalog(t, catalog)
	for l, messages := range all {
		for key, e := range messages {
			for form, text := range e.forms {
				count := 2
				if form == "one" {
					count = 1
				} else if form != "" && form != "other" {
					continue
				}
				args := Args{"Count": count}
				for _, name := range e.arguments(form) {
					if name != "Count" {
						args[name] = "<" + name + ">"
					}
					text = strings.ReplaceAll(text, "{{."+name+"}}", fmt.Sprint(args[name]))
				}
				if got := l.T(key, args); got != text {
					t.Errorf("%s in %s is %q, want %q", key, l, got, text)
				}
			}
		}
	}
}
