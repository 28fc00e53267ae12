package ops

import (
	"net/http"
	"net/http/pprof"
)

// Private returns what ops.listen serves: health, metrics and profiles.
func Private(ready *Readiness, metrics *Metrics) http.Handler {
	mux := healthRoutes(ready)
	mux.Handle("GET /metrics", metrics.handler())
	mux.HandleFunc("GET /debug/pprof/", pprof.Index)
	mux.HandleFunc("GET /debug/pprof/profile", pprof.Profile)
	return mux
}

// Public adds the health checks to a site that anyone may reach, and metrics unless they are nil.
func Public(site http.Handler, ready *Readiness, metrics *Metrics) http.Handler {
	mux := healthRoutes(ready)
	if metrics != nil {
		mux.Handle("GET /metrics", metrics.handler())
	}
	// The site is not put behind the mux, whose redirects would lose a proxy's path prefix.
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/healthz", "/readyz", "/metrics":
			mux.ServeHTTP(w, r)
		default:
			site.ServeHTTP(w, r)
		}
	})
}

func healthRoutes(ready *Readiness) *http.ServeMux {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /healthz", serveAlive)
	mux.Handle("GET /readyz", ready)
	return mux
}
