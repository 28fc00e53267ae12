package board

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"html/template"
	"strings"
	"sync"

	"tablecall/internal/locale"
)

// pageSize is how many entrants a page lists, which bounds a page and an update.
const pageSize = 256

// layout is one of the board's three looks. The values are in addresses.
type layout string

const (
	phone layout = "phone"
	tv    layout = "tv"
	paper layout = "print"
)

// partsOf names the parts of each layout that change with the event. Each has a
// template of that name, and an element of that id on the page.
var partsOf = map[layout][]string{
	phone: {"head", "menu", "now", "chart", "standings", "ranking"},
	tv:    {"tv-head", "tv-now", "tv-slides"},
	paper: {"head", "print-chart", "print-games", "print-standings"},
}

// choice is all that tells one viewer's board from another's.
type choice struct {
	lang   locale.Language
	layout layout
	page   int
}

// edition is a snapshot rendered for one choice.
type edition struct {
	parts []part
	// version is the same in every process for the same content.
	version string
	// frame changes when more than the parts does, and the page has to be loaded again.
	frame string
	// done is the message that ends an update.
	done *message
}

type part struct {
	id      string
	html    template.HTML
	digest  string
	message *message
}

// leaf is what the parts' templates get: a scene, and which page of it to show.
type leaf struct {
	*scene
	page, pages int
}

func newEdition(s *scene, c choice, pages int) (*edition, error) {
	e := &edition{frame: fmt.Sprintf("%s-%s-%d", build(), c.lang, pages)}
	digests := e.frame
	for _, id := range partsOf[c.layout] {
		html, err := render(c.lang, id, leaf{scene: s, page: c.page, pages: pages})
		if err != nil {
			return nil, err
		}
		p := part{id: id, html: html, digest: digest([]byte(html))}
		if p.message, err = newMessage("part", map[string]string{"id": id, "html": string(html)}); err != nil {
			return nil, err
		}
		e.parts, digests = append(e.parts, p), digests+p.digest
	}
	e.version = digest([]byte(digests))
	var err error
	e.done, err = newMessage("done", map[string]string{"version": e.version, "frame": e.frame, "title": s.Name})
	return e, err
}

// newMessage words a server-sent event. As JSON its data is one line, whatever a name holds.
func newMessage(event string, data map[string]string) (*message, error) {
	var text strings.Builder
	text.WriteString("event: " + event + "\ndata: ")
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(data); err != nil {
		return nil, err
	}
	return rawMessage(text.String() + "\n"), nil
}

func digest(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:8])
}

//go:embed templates assets
var files embed.FS

// templates has a set for each language, in which t gives a message without arguments.
var templates = sync.OnceValue(func() map[locale.Language]*template.Template {
	sets := map[locale.Language]*template.Template{}
	for _, lang := range locale.Languages() {
		words := &memo[string, string]{build: func(key string) (string, error) { return lang.T(key), nil }}
		set := template.New("").Funcs(template.FuncMap{"t": words.get})
		sets[lang] = template.Must(set.ParseFS(files, "templates/*.html"))
	}
	return sets
})

func render[T any](lang locale.Language, name string, data T) (template.HTML, error) {
	var html strings.Builder
	if err := templates()[lang].ExecuteTemplate(&html, name, data); err != nil {
		return "", fmt.Errorf("rendering %s: %w", name, err)
	}
	return template.HTML(html.String()), nil
}
