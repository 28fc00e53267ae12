package board

import (
	"html/template"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"tablecall/internal/locale"
	"tablecall/internal/names"
	"tablecall/internal/view"
)

const (
	mostFound    = 5
	longestQuery = 100
)

// spelling is a name as it is searched: without case and accents, and again
// with its umlauts as a keyboard without them writes them.
type spelling struct {
	number      string
	plain, long string
}

var umlauts = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue", "å", "aa", "ø", "oe")

func spell(entrants []view.Entrant) []spelling {
	list := make([]spelling, len(entrants))
	for i := range entrants {
		p := &entrants[i]
		list[i] = spelling{plain: key(p.Name), long: key(umlauts.Replace(strings.ToLower(p.Name)))}
		if p.Number > 0 {
			list[i].number = strconv.Itoa(int(p.Number))
		}
	}
	return list
}

// key has a space before each word, so that a word's beginning can be looked for.
func key(name string) string { return " " + strings.ReplaceAll(names.Key(name), "/", " ") }

// find returns the indexes of the names that fit best: a whole name or a list
// number, or else beginnings of words, or else any parts of them.
func find(list []spelling, query string) []int {
	whole := key(query)
	words := strings.Fields(whole)
	var exact, begun, within []int
	for i, name := range list {
		has := func(before string) bool {
			return !slices.ContainsFunc(words, func(word string) bool {
				return !strings.Contains(name.plain, before+word) && !strings.Contains(name.long, before+word)
			})
		}
		switch {
		case whole == name.plain || whole == name.long || query == name.number:
			exact = append(exact, i)
		case len(words) == 0 || !has(""):
		case has(" "):
			begun = append(begun, i)
		default:
			within = append(within, i)
		}
	}
	switch {
	case len(exact) > 0:
		return exact
	case len(begun) > 0:
		return begun
	}
	return within
}

func typed(query url.Values) string {
	text := []rune(strings.TrimSpace(query.Get("q")))
	return string(text[:min(len(text), longestQuery)])
}

// search returns the cards of those whom a query fits.
func (s *snapshot) search(lang locale.Language, query string) (template.HTML, error) {
	if query == "" {
		return "", nil
	}
	var found struct {
		Cards []template.HTML
		Note  string
	}
	matches := find(s.spellings(), query)
	for _, i := range matches[:min(len(matches), mostFound)] {
		html, err := s.scene(lang).cards.get(i)
		if err != nil {
			return "", err
		}
		found.Cards = append(found.Cards, html)
	}
	if more := len(matches) - mostFound; more > 0 {
		found.Note = lang.T("board.search.more", locale.Args{"Count": more})
	} else if len(matches) == 0 {
		found.Note = lang.T("board.search.nobody")
	}
	return render(lang, "found", found)
}

func (b *Board) serveSearch(w http.ResponseWriter, r *request) {
	query := r.URL.Query()
	html, err := r.now.search(r.now.choose(query, phone).lang, typed(query))
	if err != nil {
		b.fail(w, r.Request, err)
		return
	}
	newBody(htmlKind, []byte(html)).serve(w, r.Request)
}
