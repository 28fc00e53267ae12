package board

import (
	"bytes"
	"compress/gzip"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"sync"
)

// body is a response that is compressed at most once, however often it is sent.
type body struct {
	kind    string
	content []byte
	packed  func() ([]byte, error)
	tag     func() string
}

var gzips = sync.Pool{New: func() any {
	w, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed) // It fails only for a wrong level.
	return w
}}

func newBody(kind string, content []byte) *body {
	return &body{
		kind: kind, content: content,
		tag: sync.OnceValue(func() string { return `W/"` + digest(content) + `"` }),
		packed: sync.OnceValues(func() ([]byte, error) {
			var packed bytes.Buffer
			w := gzips.Get().(*gzip.Writer)
			defer gzips.Put(w)
			w.Reset(&packed)
			_, err := w.Write(content)
			err = errors.Join(err, w.Close())
			return packed.Bytes(), err
		}),
	}
}

func (b *body) serve(w http.ResponseWriter, r *http.Request) {
	h := w.Header()
	h.Set("Content-Type", b.kind)
	h.Set("Vary", "Accept-Encoding")
	h.Set("ETag", b.tag())
	if strings.Contains(r.Header.Get("If-None-Match"), b.tag()) {
		w.WriteHeader(http.StatusNotModified)
		return
	}
	content := b.content
	if len(content) > 1024 && acceptsGzip(r) {
		if packed, err := b.packed(); err == nil {
			content = packed
			h.Set("Content-Encoding", "gzip")
		}
	}
	h.Set("Content-Length", strconv.Itoa(len(content)))
	_, _ = w.Write(content) // A viewer who has gone cannot be told.
}

func acceptsGzip(r *http.Request) bool {
	for coding := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		name, weight, weighted := strings.Cut(strings.ReplaceAll(coding, " ", ""), ";q=")
		if name == "gzip" {
			return !weighted || strings.Trim(weight, "0.") != ""
		}
	}
	return false
}
