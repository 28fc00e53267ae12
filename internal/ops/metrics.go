// Package ops lets an operator watch a running Tablecall: health checks,
// Prometheus metrics and profiles.
package ops

import (
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

const namespace = "tablecall"

// buckets have edges at 100 ms, the aim for an answer, and at 3 s, Discord's limit for one.
var buckets = []float64{.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 3, 10}

// Metrics are those of one process. Every label's values come from the code,
// never from a server, an event or a person, so the number of series is bounded.
type Metrics struct {
	registry                      *prometheus.Registry
	interactions, requests, store timed
}

// timed counts a kind of work by name and outcome, and times it by name.
type timed struct {
	count   *prometheus.CounterVec
	seconds *prometheus.HistogramVec
}

func (t timed) observe(name, outcome string, took time.Duration) {
	t.count.WithLabelValues(name, outcome).Inc()
	t.seconds.WithLabelValues(name).Observe(took.Seconds())
}

// NewMetrics starts the counts of a process that runs this version.
func NewMetrics(version string) *Metrics {
	m := &Metrics{registry: prometheus.NewRegistry()}
	m.registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	m.interactions = m.newTimed("interaction", "Commands, buttons and suggestions answered", "name", "outcome")
	m.requests = m.newTimed("discord_request", "Requests to Discord, each attempt apart", "route", "status")
	m.store = m.newTimed("store_operation", "Operations on the store", "operation", "outcome")
	promauto.With(m.registry).NewGauge(prometheus.GaugeOpts{
		Namespace: namespace, Name: "build_info", Help: "The version that runs.", ConstLabels: prometheus.Labels{"version": version},
	}).Set(1)
	return m
}

func (m *Metrics) newTimed(work, help, name, outcome string) timed {
	factory := promauto.With(m.registry)
	return timed{
		count: factory.NewCounterVec(prometheus.CounterOpts{
			Namespace: namespace, Name: work + "s_total", Help: help + ".",
		}, []string{name, outcome}),
		seconds: factory.NewHistogramVec(prometheus.HistogramOpts{
			Namespace: namespace, Name: work + "_seconds", Help: help + ": the time taken.", Buckets: buckets,
		}, []string{name}),
	}
}

// Interaction counts an answer to a command or a button.
func (m *Metrics) Interaction(name, outcome string, took time.Duration) {
	m.interactions.observe(name, outcome, took)
}

// Request counts a request to Discord. The status is 0 if no answer came.
func (m *Metrics) Request(route string, status int, took time.Duration) {
	m.requests.observe(route, strconv.Itoa(status), took)
}

// Gauge adds a figure that is read at each scrape.
func (m *Metrics) Gauge(name, help string, read func() int) {
	promauto.With(m.registry).NewGaugeFunc(
		prometheus.GaugeOpts{Namespace: namespace, Name: name, Help: help}, func() float64 { return float64(read()) })
}

func (m *Metrics) handler() http.Handler {
	// A compressor's tables take more memory than the whole answer.
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{DisableCompression: true, MaxRequestsInFlight: 4})
}
