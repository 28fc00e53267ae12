package bot

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/bwmarrin/discordgo"
	"github.com/pelletier/go-toml/v2"

	"tablecall/internal/locale"
)

// catalogue returns a language's texts by key, with a plural's forms on lines of their own.
func catalogue(t *testing.T, lang locale.Language) map[string]string {
	t.Helper()
	files, err := filepath.Glob("../internal/locale/catalog/*." + string(lang) + ".toml")
	if err != nil || len(files) == 0 {
		t.Fatalf("no catalogue for %s: %v", lang, err)
	}
	texts := map[string]string{}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		var messages map[string]any
		if err := toml.Unmarshal(data, &messages); err != nil {
			t.Fatal(err)
		}
		for key, message := range messages {
			forms, plural := message.(map[string]any)
			if !plural {
				forms = map[string]any{"": message}
			}
			for _, text := range forms {
				texts[key] += fmt.Sprintln(text)
			}
		}
	}
	return texts
}

func TestTheDeclarationsAndTheCatalogueHaveTheSameKeys(t *testing.T) {
	declared := map[string]bool{}
	for _, c := range slices.Concat(commands(), leafCommands()) {
		declared["word."+c.name], declared["command."+c.path] = true, true
		for i := range c.options {
			declared["word."+c.options[i].name], declared[c.optionKey(&c.options[i])] = true, true
		}
	}
	for _, s := range settings() {
		declared["setting."+s.key] = true
	}
	for _, value := range choiceValues(t) {
		declared["choice."+value] = true
	}
	family := regexp.MustCompile(`^(word|command|option|choice|setting)\.`)
	for key := range catalogue(t, locale.English) {
		if family.MatchString(key) && !declared[key] {
			t.Errorf("%s belongs to no command, option, choice or setting", key)
		}
		delete(declared, key)
	}
	for key := range declared {
		t.Errorf("%s is not in the catalogue", key)
	}
}

var (
	quotation   = regexp.MustCompile("`[^`]*`")
	bareCommand = regexp.MustCompile(`(^|[ (])/\pL+`)
)

func TestTextsQuoteOnlyCommandsThatBecomeLinks(t *testing.T) {
	for _, lang := range locale.Languages() {
		for key, text := range catalogue(t, lang) {
			for _, quoted := range quotation.FindAllString(text, -1) {
				path := strings.ReplaceAll(strings.Trim(quoted, "`/"), " ", ".")
				if strings.HasPrefix(quoted, "`/") && (findCommand(path) == nil || !quotedCommand.MatchString(quoted)) {
					t.Errorf("%s in %s quotes %s, which is not a command by its English name", key, lang, quoted)
				}
			}
			if bare := bareCommand.FindString(quotation.ReplaceAllString(text, "")); bare != "" {
				t.Errorf("%s in %s has %s outside backticks", key, lang, bare)
			}
		}
	}
}

// quotesAValue tells a setting's key or a format, which stay English, from an option of the same name.
func quotesAValue(text, name string) bool {
	if slices.ContainsFunc(settings(), func(s setting) bool { return s.key == name }) {
		return strings.Contains(text, "`/event edit`") || strings.Contains(text, "the setting `"+name+"`")
	}
	return strings.Contains(text, "`"+name+"` as the format")
}

// Only commands become links, so a translation must itself name options as its reader sees them.
func TestTranslationsQuoteTheSameCommandsAndTheirOwnOptionNames(t *testing.T) {
	english, options := catalogue(t, locale.English), map[string]bool{}
	for _, c := range leafCommands() {
		for i := range c.options {
			options[c.options[i].name] = true
		}
	}
	for _, lang := range locale.Languages()[1:] {
		texts := catalogue(t, lang)
		for key, text := range english {
			for _, quoted := range quotation.FindAllString(text, -1) {
				name, _, _ := strings.Cut(strings.Trim(quoted, "`"), ":")
				if options[name] && !quotesAValue(text, name) {
					quoted = strings.Replace(quoted, name, lang.T("word."+name), 1)
				} else if !strings.HasPrefix(name, "/") {
					continue
				}
				if !strings.Contains(texts[key], quoted) {
					t.Errorf("%s in %s should quote %s", key, lang, quoted)
				}
			}
		}
	}
}

var discordName = regexp.MustCompile(`^[-_\p{Ll}\p{N}]{1,32}$`)

// wording is one field in every language, the default first.
func wording(standard string, translations map[discordgo.Locale]string) []string {
	return slices.Concat([]string{standard}, slices.Collect(maps.Values(translations)))
}

// measure checks a field's length in every language, and returns the longest.
func measure(t *testing.T, where string, texts []string) (longest int) {
	t.Helper()
	if len(texts) != len(locale.Languages()) {
		t.Errorf("%s: %q is not in every language", where, texts)
	}
	for _, text := range texts {
		length := utf8.RuneCountInString(text)
		if length == 0 || length > 100 {
			t.Errorf("%s: %q has %d characters, want 1 to 100", where, text, length)
		}
		longest = max(longest, length)
	}
	return longest
}

// checkSiblings holds one level of names to Discord's rules, and returns what it counts towards the size limit.
func checkSiblings(t *testing.T, where string, siblings []*discordgo.ApplicationCommandOption) (size int) {
	t.Helper()
	if where != "" && len(siblings) > 25 {
		t.Errorf("%s has %d options", where, len(siblings))
	}
	for i, o := range siblings {
		path, names := where+"/"+o.Name, wording(o.Name, o.NameLocalizations)
		for _, name := range names {
			if !discordName.MatchString(name) {
				t.Errorf("%s: Discord refuses the name %q", path, name)
			}
		}
		for j, other := range siblings {
			for lang, name := range o.NameLocalizations {
				if i != j && (name == other.Name || name == other.NameLocalizations[lang]) {
					t.Errorf("%s: %q in %s is also the name of %s", path, name, lang, other.Name)
				}
			}
		}
		own := measure(t, path, names) + measure(t, path, wording(o.Description, o.DescriptionLocalizations)) + checkSiblings(t, path, o.Options)
		for _, c := range o.Choices {
			own += measure(t, path, wording(c.Name, c.NameLocalizations)) + len(fmt.Sprint(c.Value))
		}
		if where == "" {
			t.Logf("%s has %d characters", path, own)
		}
		if own > 8000 || len(o.Choices) > 25 {
			t.Errorf("%s has %d characters and %d choices, want at most 8,000 and 25", path, own, len(o.Choices))
		}
		size += own
	}
	return size
}

func TestCommandsAreWithinDiscordsLimitsInEveryLanguage(t *testing.T) {
	var tops []*discordgo.ApplicationCommandOption
	for _, c := range registration() {
		tops = append(tops, &discordgo.ApplicationCommandOption{
			Name: c.Name, NameLocalizations: *c.NameLocalizations,
			Description: c.Description, DescriptionLocalizations: *c.DescriptionLocalizations, Options: c.Options,
		})
	}
	checkSiblings(t, "", tops)
}

func TestLabelsAreWithinDiscordsLimitsInEveryLanguage(t *testing.T) {
	for _, lang := range locale.Languages() {
		for key, text := range catalogue(t, lang) {
			prefix, name, _ := strings.Cut(key, ".")
			limit := map[string]int{"button": 80, "choice": 100, "setting": 100 - utf8.RuneCountInString(name+" · ")}[prefix]
			if length := utf8.RuneCountInString(strings.TrimSpace(text)); limit > 0 && length > limit {
				t.Errorf("%s in %s has %d characters, want at most %d", key, lang, length, limit)
			}
		}
	}
}

// A label may be typed in any language, so no two may read alike.
func TestALabelMeansOneChoice(t *testing.T) {
	meanings := map[string]string{}
	for _, value := range choiceValues(t) {
		for _, lang := range locale.Languages() {
			label := strings.ToLower(lang.T("choice." + value))
			if other, ok := meanings[label]; ok && other != value {
				t.Errorf("%q means both %s and %s", label, other, value)
			}
			meanings[label] = value
		}
	}
}
