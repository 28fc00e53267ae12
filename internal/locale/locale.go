// Package locale holds all text for people, in English, Finnish and German.
// The catalogue is catalog/<area>.<language>.toml; a key is unique across areas.
package locale

import (
	"embed"
	"fmt"
	"io/fs"
	"log/slog"
	"strings"
	"sync"
	"testing"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/language"
)

//go:embed catalog/*.toml
var catalog embed.FS

// Language is one of the languages that Tablecall speaks.
type Language string

// The languages.
const (
	English Language = "en"
	Finnish Language = "fi"
	German  Language = "de"
)

// Languages returns every language, English first.
func Languages() []Language { return []Language{English, Finnish, German} }

// Match returns the language for a tag such as "de" or "en-GB".
func Match(tag string) (Language, bool) {
	base, _, _ := strings.Cut(strings.ToLower(strings.TrimSpace(tag)), "-")
	for _, l := range Languages() {
		if string(l) == base {
			return l, true
		}
	}
	return English, false
}

// Args fill a message's {{.Name}} fields. One called Count also picks the plural form.
type Args map[string]any

// messages are those of one language. Most have no field and no plural, and are kept
// as plain text: as go-i18n's templates they would take megabytes.
type messages struct {
	plain     map[string]string
	templates *i18n.Localizer
}

// localizers load each language when it is first used.
var localizers = func() map[Language]func() messages {
	all := map[Language]func() messages{}
	for _, l := range Languages() {
		all[l] = sync.OnceValue(l.load)
	}
	return all
}()

// load gives a language a bundle of its own: in a shared one, go-i18n would
// negotiate the language again for every message.
func (l Language) load() messages {
	bundle, plain := i18n.NewBundle(language.MustParse(string(l))), map[string]string{}
	files, err := fs.Glob(catalog, "catalog/*."+string(l)+".toml")
	if err != nil {
		panic(err)
	}
	for _, file := range files {
		if err := loadFile(file, bundle, plain); err != nil {
			panic(fmt.Errorf("embedded catalogue %s: %w", file, err))
		}
	}
	return messages{plain, i18n.NewLocalizer(bundle)}
}

func loadFile(name string, bundle *i18n.Bundle, plain map[string]string) error {
	data, err := catalog.ReadFile(name)
	if err != nil {
		return err
	}
	file, err := i18n.ParseMessageFileBytes(data, name, map[string]i18n.UnmarshalFunc{"toml": toml.Unmarshal})
	if err != nil {
		return err
	}
	for _, m := range file.Messages {
		if m.One == "" && !strings.Contains(m.Other, "{{") {
			plain[m.ID] = m.Other
		} else if err := bundle.AddMessages(file.Tag, m); err != nil {
			return err
		}
	}
	return nil
}

// T returns the message for key. An unknown language reads as English, and so
// does a message that is missing or broken in its own.
func (l Language) T(key string, args ...Args) string {
	text, err := l.render(key, args)
	if text != "" {
		return text
	}
	if l != English {
		return English.T(key, args...)
	}
	if testing.Testing() {
		panic(fmt.Errorf("message %s: %w", key, err))
	}
	slog.Error("message cannot be rendered", "key", key, "error", err)
	return key
}

func (l Language) render(key string, args []Args) (string, error) {
	localizer, ok := localizers[l]
	if !ok {
		return "", fmt.Errorf("no language %q", l)
	}
	if text, ok := localizer().plain[key]; ok {
		return text, nil
	}
	config := &i18n.LocalizeConfig{MessageID: key, TemplateParser: fieldParser{}}
	if len(args) > 0 {
		config.TemplateData = args[0]
		config.PluralCount = args[0]["Count"]
	}
	return localizer().templates.Localize(config)
}

// List joins items as a sentence would: "a, b and c".
func (l Language) List(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return l.T("list.and", Args{"First": strings.Join(items[:last], ", "), "Last": items[last]})
}
