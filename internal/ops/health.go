package ops

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"time"
)

const (
	// probeLimit is how long a probe may take before it counts as failed.
	probeLimit = 2 * time.Second
	// probeEvery keeps a public /readyz from becoming a load on the store.
	probeEvery = 250 * time.Millisecond
)

// Probe is one thing that a process needs in order to be of use.
type Probe struct {
	Name  string
	Check func(context.Context) error
}

// Readiness answers /readyz.
type Readiness struct {
	probes []Probe
	log    *slog.Logger
	now    func() time.Time

	mu        sync.Mutex
	checkedAt time.Time
	failures  []error
}

// NewReadiness returns a check that passes while all the probes do.
func NewReadiness(log *slog.Logger, probes ...Probe) *Readiness {
	return &Readiness{probes: probes, log: log, now: time.Now, failures: make([]error, len(probes))}
}

// report names the probes and their verdicts. Causes go to the log only, as they may name a host or a path.
func (r *Readiness) report(ctx context.Context) (text string, ready bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.now().Sub(r.checkedAt) >= probeEvery {
		r.probe(ctx)
	}
	var lines strings.Builder
	ready = true
	for i, p := range r.probes {
		verdict := "ok"
		if r.failures[i] != nil {
			verdict, ready = "not ready", false
		}
		fmt.Fprintf(&lines, "%s: %s\n", p.Name, verdict)
	}
	return lines.String(), ready
}

func (r *Readiness) probe(ctx context.Context) {
	// The verdict is shared, so one caller hanging up must not spoil it.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), probeLimit)
	defer cancel()
	for i, p := range r.probes {
		err := p.Check(ctx)
		if err != nil && r.failures[i] == nil {
			r.log.Warn("not ready", "check", p.Name, "error", err)
		} else if err == nil && r.failures[i] != nil {
			r.log.Info("ready", "check", p.Name)
		}
		r.failures[i] = err
	}
	r.checkedAt = r.now()
}

// ServeHTTP answers 200 or 503, with a line for each probe.
func (r *Readiness) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	text, ready := r.report(req.Context())
	status := http.StatusOK
	if !ready {
		status = http.StatusServiceUnavailable
	}
	writeText(w, status, text)
}

// serveAlive asks nothing of the store or Discord: a restart would mend neither.
func serveAlive(w http.ResponseWriter, _ *http.Request) { writeText(w, http.StatusOK, "ok\n") }

func writeText(w http.ResponseWriter, status int, text string) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	_, _ = w.Write([]byte(text)) // The caller has gone.
}
