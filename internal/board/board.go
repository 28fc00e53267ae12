// Package board serves the read-only web board of an event: a page for phones,
// one for the hall's TV, one for paper, and the same data as JSON. Its addresses
// are described in docs/board.md, and are never to change.
//
// Each event that someone looks at has a feed, which makes a snapshot after every
// change. A snapshot renders each edition (language, layout and page) once, and
// all viewers are sent the same bytes.
package board

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"tablecall/internal/league"
	"tablecall/internal/locale"
	"tablecall/internal/view"
	"tablecall/storage"
)

const (
	root              = "/e/"
	defaultMaxStreams = 2000
	// loadTimeout bounds one look at the store.
	loadTimeout = 5 * time.Second
	// writeTimeout is how long a viewer may take to accept a page or an update.
	writeTimeout = 30 * time.Second
)

// policy lets a page use its own script, styles, pictures and stream, and nothing else.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
	"connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// Config is what a Board stands on. Only League is required.
type Config struct {
	League *league.Service
	// Ranking returns the ranking of the season that an event belongs to.
	Ranking func(context.Context, *league.Event) (view.Ranking, error)
	// PublicURL is what goes before [Path] in the QR code. Without it the request's host is used.
	PublicURL string
	// MaxStreams is the most pages that are kept live at a time; 0 means 2,000.
	MaxStreams int
	Log        *slog.Logger
}

// Board serves the boards of all events.
type Board struct {
	cfg Config
	// life ends when the board is closed.
	life    context.Context
	end     context.CancelFunc
	streams atomic.Int64
	pace    pace

	mu    sync.Mutex
	feeds map[storage.EventID]*feed
}

// pace holds the board's intervals, which tests shorten.
type pace struct {
	// poll is how often a watched event is loaded, to see what other processes wrote.
	poll time.Duration
	// outage is how long the store may fail before viewers are told.
	outage time.Duration
	// heartbeat keeps proxies from closing a quiet stream, and lets a page notice a dead one.
	heartbeat time.Duration
	// linger is how long a feed that nobody uses stays in memory.
	linger time.Duration
	// estimate is how long a change waits for its ready times before it is shown without them.
	estimate time.Duration
}

// New returns a board. It does no work while nobody looks at it.
func New(cfg Config) *Board {
	if cfg.MaxStreams <= 0 {
		cfg.MaxStreams = defaultMaxStreams
	}
	if cfg.Log == nil {
		cfg.Log = slog.Default()
	}
	b := &Board{cfg: cfg, feeds: map[storage.EventID]*feed{}, pace: pace{
		poll: 500 * time.Millisecond, outage: 5 * time.Second, heartbeat: 15 * time.Second,
		linger: time.Minute, estimate: 150 * time.Millisecond,
	}}
	b.life, b.end = context.WithCancel(context.Background())
	return b
}

// Path returns the path of an event's board.
func Path(id storage.EventID) string { return root + string(id) }

// Server returns a server with time-outs. A stream outlives them by setting its own for each write.
func Server(addr string, h http.Handler) *http.Server {
	return &http.Server{
		Addr: addr, Handler: h, MaxHeaderBytes: 32 << 10,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 20 * time.Second,
		WriteTimeout: writeTimeout, IdleTimeout: 2 * time.Minute,
	}
}

// Close ends all streams and takes no new ones. Call it before [http.Server.Shutdown],
// which would otherwise wait for them.
func (b *Board) Close() { b.end() }

// Streams returns how many streams are open.
func (b *Board) Streams() int { return int(b.streams.Load()) }

// request is a request for something of an event that exists.
type request struct {
	*http.Request
	feed *feed
	now  *snapshot
}

// routes are by what follows the event's address. [http.ServeMux] is not used,
// as its redirects would lose a proxy's path prefix.
var routes = map[string]func(*Board, http.ResponseWriter, *request){
	"":              pageIn(phone),
	"/":             dropSlash,
	"/tv":           pageIn(tv),
	"/tv/":          dropSlash,
	"/print":        pageIn(paper),
	"/print/":       dropSlash,
	"/event.json":   (*Board).serveEvent,
	"/ranking.json": (*Board).serveRanking,
	"/qr.svg":       (*Board).serveQR,
	"/search":       (*Board).serveSearch,
	"/stream":       (*Board).serveStream,
}

// ServeHTTP answers for the paths under /e/.
func (b *Board) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h := w.Header()
	h.Set("Content-Security-Policy", policy)
	h.Set("Referrer-Policy", "no-referrer")
	h.Set("X-Robots-Tag", "noindex, nofollow")
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Cache-Control", "no-store")
	rest, ours := strings.CutPrefix(r.URL.Path, root)
	address, _, _ := strings.Cut(rest, "/")
	route := routes[rest[len(address):]]
	switch {
	case !ours:
		http.NotFound(w, r)
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		h.Set("Allow", "GET, HEAD")
		http.Error(w, "The board is read-only.", http.StatusMethodNotAllowed)
	case address == "assets":
		serveAsset(w, r, rest)
	case route == nil:
		http.NotFound(w, r)
	default:
		f, now, err := b.open(r.Context(), address, strings.HasSuffix(rest, "/search"))
		if err != nil {
			b.fail(w, r, err)
			return
		}
		route(b, w, &request{Request: r, feed: f, now: now})
	}
}

// open returns an event's feed, brought up to date. Every phone repeats its search
// after every change, so a search makes do with a feed that is being kept current.
func (b *Board) open(ctx context.Context, address string, search bool) (*feed, *snapshot, error) {
	if f := b.followed(storage.EventID(address)); f != nil && search {
		return f, f.current(), nil
	}
	ctx, cancel := context.WithTimeout(ctx, loadTimeout)
	defer cancel()
	e, err := b.cfg.League.EventAt(ctx, address)
	if err != nil {
		return nil, nil, err
	}
	f := b.feed(e.ID)
	return f, f.update(e), nil
}

func (b *Board) fail(w http.ResponseWriter, r *http.Request, err error) {
	if errors.Is(err, league.ErrNoSuchEvent) {
		http.NotFound(w, r)
		return
	}
	if r.Context().Err() == nil {
		b.cfg.Log.Error("the board cannot be shown", "error", err)
	}
	first, _, _ := strings.Cut(r.Header.Get("Accept-Language"), ",")
	lang, _ := locale.Match(first)
	unavailable(w, lang.T("board.unavailable"))
}

func unavailable(w http.ResponseWriter, text string) {
	w.Header().Set("Retry-After", "5")
	http.Error(w, text, http.StatusServiceUnavailable)
}

// dropSlash redirects by a relative address, which [http.Redirect] would make absolute.
func dropSlash(_ *Board, w http.ResponseWriter, r *request) {
	path := strings.TrimSuffix(r.URL.Path, "/")
	to := ".." + path[strings.LastIndex(path, "/"):]
	if r.URL.RawQuery != "" {
		to += "?" + r.URL.RawQuery
	}
	w.Header().Set("Location", to)
	w.WriteHeader(http.StatusMovedPermanently)
}
