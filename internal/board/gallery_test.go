package board

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/eventtest"
)

// samples are the events whose pages are worth a look.
func samples() map[string]eventtest.Spec {
	specs := map[string]eventtest.Spec{
		"sign-up":    cup(21, eventtest.SignUp),
		"drawn":      kaisa(13, eventtest.Drawn),
		"kaisa-done": kaisa(13, eventtest.Finished),
		"cup-done":   cup(13, eventtest.Finished),
		"halls":      {Format: engine.Kaisa, Players: 40, Stage: eventtest.Midway, Halls: 2, Tables: 3, Rules: rules.Options{Seeds: 4}},
		"dated":      {Format: engine.Cup, Players: 21, Stage: eventtest.Midway, Dated: true, Skips: []int{1, 1, 2}, Mishaps: true},
		"fresh":      {Format: engine.Cup, Players: 21, Stage: eventtest.Midway, Rules: rules.Options{Mode: rules.DrawFresh}},
	}
	for _, format := range []engine.FormatName{engine.Kaisa, engine.Cup} {
		for _, players := range []int{5, 13, 40, 128} {
			specs[fmt.Sprintf("%s-%d", format, players)] = eventtest.Spec{Format: format, Players: players, Stage: eventtest.Midway, Mishaps: true}
		}
	}
	return specs
}

// TestGallery writes screenshots and PDFs to look at into the folder TABLECALL_GALLERY.
func TestGallery(t *testing.T) {
	folder := os.Getenv("TABLECALL_GALLERY")
	if folder == "" {
		t.Skip("set TABLECALL_GALLERY to a folder")
	}
	for name, spec := range samples() {
		t.Run(name, func(t *testing.T) {
			e := newClub(t, withRanking).hold(spec, longNames...)
			p := newTab(t, phoneScreen)
			save := func(file string, picture chromedp.Action[[]byte]) {
				if err := os.WriteFile(filepath.Join(folder, name+"-"+file), must(chromedp.Run(p.ctx, picture))(t), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			for scheme, lang := range map[string]string{"light": "en", "dark": map[bool]string{true: "de", false: "fi"}[spec.Format == engine.Cup]} {
				p.prefer(scheme)
				p.resize(phoneScreen)
				p.open(e.url(e.id) + "?q=Daniel+Esimerkki&lang=" + lang)
				save("phone-"+scheme+".png", chromedp.FullScreenshot(100))
				p.resize(tvScreen)
				p.open(e.url(e.id) + "/tv?lang=" + lang)
				save("tv-"+scheme+".png", chromedp.CaptureScreenshot())
			}
			p.prefer("light")
			p.resize(screen{1280, 800})
			p.open(e.url(e.id))
			save("desktop.png", chromedp.FullScreenshot(100))
			p.open(e.url(e.id) + "/print")
			save("print.pdf", chromedp.PrintToPDF(chromedp.PDFPaper(chromedp.PaperA4)))
		})
	}
}
