package board

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"

	qrcode "github.com/skip2/go-qrcode"

	"tablecall/internal/view"
)

func (b *Board) serveEvent(w http.ResponseWriter, r *request) {
	document, err := r.now.documents.get(r.now.choose(r.URL.Query(), phone).lang)
	if err != nil {
		b.fail(w, r.Request, err)
		return
	}
	serveJSON(w, r, document)
}

func (b *Board) serveRanking(w http.ResponseWriter, r *request) {
	text, err := json.Marshal(struct {
		Version int `json:"version"`
		view.Ranking
	}{view.Version, r.now.ranking})
	if err != nil {
		b.fail(w, r.Request, err)
		return
	}
	serveJSON(w, r, newBody("application/json", text))
}

// serveJSON lets a club's own site read a document. The address is the only key to it anyway.
func serveJSON(w http.ResponseWriter, r *request, document *body) {
	w.Header().Set("Access-Control-Allow-Origin", "*")
	w.Header().Set("Cache-Control", "private, no-cache")
	document.serve(w, r.Request)
}

// address is the board's address for a phone to open.
func (b *Board) address(r *request) string {
	origin := strings.TrimRight(b.cfg.PublicURL, "/")
	if origin == "" {
		origin = "http://" + r.Host
		if r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https" {
			origin = "https://" + r.Host
		}
	}
	return origin + Path(r.feed.id)
}

func (b *Board) serveQR(w http.ResponseWriter, r *request) {
	code, err := qrcode.New(b.address(r), qrcode.Low) // Large modules carry further than redundancy.
	if err != nil {
		http.Error(w, "The address is too long for a QR code.", http.StatusBadRequest)
		return
	}
	modules := code.Bitmap()
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]d %[1]d" shape-rendering="crispEdges">`+
		`<path fill="#fff" d="M0 0h%[1]dv%[1]dH0z"/><path d="`, len(modules))
	for y, row := range modules {
		for x, dark := range row {
			if dark {
				svg = fmt.Appendf(svg, "M%d %dh1v1h-1z", x, y)
			}
		}
	}
	newBody("image/svg+xml", append(svg, `"/></svg>`...)).serve(w, r.Request)
}
