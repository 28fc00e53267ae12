package board

import (
	"html/template"
	"maps"
	"net/http"
	"net/url"
	"strconv"

	"tablecall/internal/locale"
)

const htmlKind = "text/html; charset=utf-8"

// languageNames are each in their own language, for someone who cannot read the page.
var languageNames = map[locale.Language]string{locale.English: "English", locale.Finnish: "Suomi", locale.German: "Deutsch"}

// page is the frame around an edition's parts: all that belongs to one viewer.
type page struct {
	Lang   locale.Language
	Layout layout
	Theme  string
	Title  string
	// Up is the way from the page to /e/, and Home the way to the event's board.
	Up, Home string
	// Address is the board's public address.
	Address        string
	Build          string
	Version, Frame string
	Parts          map[string]template.HTML
	Query          string
	Found          template.HTML

	// Kept has the viewer's choices, which every link carries on.
	Kept          url.Values
	number, pages int
}

type link struct {
	Href, Text string
	Lang       locale.Language
	Current    bool
}

// choose reads a viewer's choice from an address. What makes no sense reads as the default.
func (s *snapshot) choose(query url.Values, l layout) choice {
	c := choice{lang: s.lang, layout: l, page: 1}
	if lang, ok := locale.Match(query.Get("lang")); ok {
		c.lang = lang
	}
	if partsOf[l] == nil {
		c.layout = phone
	}
	if n, err := strconv.Atoi(query.Get("page")); err == nil && l != tv {
		c.page = min(max(n, 1), s.pages)
	}
	return c
}

func pageIn(l layout) func(*Board, http.ResponseWriter, *request) {
	return func(b *Board, w http.ResponseWriter, r *request) {
		html, err := b.page(r, l)
		if err != nil {
			b.fail(w, r.Request, err)
			return
		}
		w.Header().Set("Cache-Control", "private, no-cache")
		newBody(htmlKind, []byte(html)).serve(w, r.Request)
	}
}

func (b *Board) page(r *request, l layout) (template.HTML, error) {
	query := r.URL.Query()
	c := r.now.choose(query, l)
	e, err := r.now.editions.get(c)
	if err != nil {
		return "", err
	}
	p := &page{
		Lang: c.lang, Layout: l, Title: r.now.scene(c.lang).Name, Up: "./", Address: b.address(r),
		Build: build(), Version: e.version, Frame: e.frame, Parts: map[string]template.HTML{},
		Kept: url.Values{}, number: c.page, pages: r.now.pages,
	}
	if l != phone {
		p.Up = "../"
	}
	p.Home = p.Up + string(r.feed.id)
	for _, part := range e.parts {
		p.Parts[part.id] = part.html
	}
	p.keep(query)
	if l == phone {
		if p.Found, err = r.now.search(c.lang, p.Query); err != nil {
			return "", err
		}
	}
	return render(c.lang, string(l)+"-page", p)
}

func (p *page) keep(query url.Values) {
	if _, ok := locale.Match(query.Get("lang")); ok {
		p.Kept.Set("lang", string(p.Lang))
	}
	if theme := query.Get("theme"); theme == "light" || theme == "dark" {
		p.Theme = theme
		p.Kept.Set("theme", theme)
	}
	if p.number > 1 {
		p.Kept.Set("page", strconv.Itoa(p.number))
	}
	if p.Layout == phone {
		p.Query = typed(query)
	}
}

// To returns the address of a layout, with the viewer's choices.
func (p *page) To(l layout) string { return p.with(l, "q", "") }

// with returns the address of a layout with one choice changed, or dropped if value is empty.
func (p *page) with(l layout, key, value string) string {
	query := maps.Clone(p.Kept)
	if p.Query != "" {
		query.Set("q", p.Query)
	}
	if query.Del(key); value != "" {
		query.Set(key, value)
	}
	address := p.Home
	if l != phone {
		address += "/" + string(l)
	}
	if len(query) == 0 {
		return address
	}
	return address + "?" + query.Encode()
}

// Stream returns the address of the page's updates.
func (p *page) Stream() string {
	query := maps.Clone(p.Kept)
	query.Del("theme")
	query.Set("layout", string(p.Layout))
	return p.Home + "/stream?" + query.Encode()
}

// Languages links to this page in each language.
func (p *page) Languages() []link {
	var links []link
	for _, lang := range locale.Languages() {
		links = append(links, link{Href: p.with(p.Layout, "lang", string(lang)), Text: languageNames[lang], Lang: lang, Current: lang == p.Lang})
	}
	return links
}

// Themes links to this page in the device's colours, in light and in dark.
func (p *page) Themes() []link {
	var links []link
	for _, t := range [...]struct{ theme, key string }{{"", "board.theme.auto"}, {"light", "board.theme.light"}, {"dark", "board.theme.dark"}} {
		links = append(links, link{Href: p.with(p.Layout, "theme", t.theme), Text: p.Lang.T(t.key), Current: t.theme == p.Theme})
	}
	return links
}

// Pages links to the pages of an event too large for one.
func (p *page) Pages() []link {
	var links []link
	for n := 1; n <= p.pages && p.pages > 1; n++ {
		links = append(links, link{Href: p.with(p.Layout, "page", strconv.Itoa(n)), Text: strconv.Itoa(n), Current: n == p.number})
	}
	return links
}
