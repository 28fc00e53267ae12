package board

import (
	"io/fs"
	"net/http"
	"path"
	"sync"
)

var assetKinds = map[string]string{
	".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml",
}

// assets has the files that pages link to, and a digest of them and the templates.
var assets = sync.OnceValues(func() (map[string]*body, string) {
	bodies, all := map[string]*body{}, []byte{}
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := files.ReadFile(name)
		all = append(all, content...)
		if kind := assetKinds[path.Ext(name)]; kind != "" {
			bodies[name] = newBody(kind, content)
		}
		return err
	})
	if err != nil {
		panic(err) // The files are in the binary.
	}
	return bodies, digest(all)
})

// build tells this binary's pages from those of another version.
func build() string {
	_, id := assets()
	return id
}

func serveAsset(w http.ResponseWriter, r *http.Request, name string) {
	bodies, id := assets()
	asset := bodies[name]
	if asset == nil {
		http.NotFound(w, r)
		return
	}
	// While processes are upgraded one by one, a page may ask an old one for a new file.
	if r.URL.Query().Get("v") == id {
		w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	asset.serve(w, r)
}
