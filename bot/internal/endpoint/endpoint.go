// Package endpoint receives interactions over HTTP, Discord's alternative to the
// gateway, which lets several processes stand behind one load balancer.
package endpoint

import (
	"crypto/ed25519"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/rest"
)

const (
	maxBodyBytes = 1 << 20
	// maxAge limits replays and leaves room for a clock that is somewhat off.
	maxAge = 5 * time.Minute
	// acceptWithin keeps the 202 inside Discord's three seconds.
	acceptWithin = 2 * time.Second
)

type handler struct {
	key    ed25519.PublicKey
	now    func() time.Time
	handle func(*discordgo.Interaction)
}

// Handler checks that each request is Discord's, answers pings, and gives other
// interactions to handle, which must answer through the callback route. The
// request gets its 202 when handle returns or after two seconds, whichever is
// first. A nil now means time.Now. Panics and dropped interactions are logged
// to slog's default logger.
func Handler(publicKeyHex string, now func() time.Time, handle func(*discordgo.Interaction)) (http.Handler, error) {
	key, err := hex.DecodeString(strings.TrimSpace(publicKeyHex))
	if err != nil || len(key) != ed25519.PublicKeySize {
		return nil, errors.New("the Discord public key must be 64 hexadecimal digits: copy it from the General Information page of Discord's developer portal")
	}
	if handle == nil {
		return nil, errors.New("the interactions endpoint needs a function to handle them")
	}
	if now == nil {
		now = time.Now
	}
	return &handler{key: key, now: now, handle: handle}, nil
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodPost {
		w.Header().Set("Allow", http.MethodPost)
		http.Error(w, "this address takes only Discord's signed POST requests", http.StatusMethodNotAllowed)
		return
	}
	body, ok := h.verify(w, r)
	if !ok {
		return
	}
	var i discordgo.Interaction
	err := json.Unmarshal(body, &i)
	switch {
	case err == nil && i.Type == discordgo.InteractionPing:
		w.Header().Set("Content-Type", "application/json")
		if _, err := io.WriteString(w, `{"type":1}`); err != nil {
			slog.Debug("could not answer Discord's ping", "error", err)
		}
	case err != nil || !rest.Answerable(&i):
		slog.Warn("dropped an interaction that could not be decoded", "error", err)
		http.Error(w, "unreadable interaction", http.StatusBadRequest)
	default:
		h.run(&i)
		w.WriteHeader(http.StatusAccepted)
	}
}

// verify returns the body if Discord signed it lately, and otherwise refuses
// the request. Discord tests this, and drops an endpoint that is lax.
func (h *handler) verify(w http.ResponseWriter, r *http.Request) (body []byte, ok bool) {
	timestamp := r.Header.Get("X-Signature-Timestamp")
	signature, err := hex.DecodeString(r.Header.Get("X-Signature-Ed25519"))
	if err != nil || len(signature) != ed25519.SignatureSize {
		http.Error(w, "invalid request signature", http.StatusUnauthorized)
		return nil, false
	}
	if !h.fresh(timestamp) {
		http.Error(w, "the request's timestamp is too far from this server's clock", http.StatusUnauthorized)
		return nil, false
	}
	body, err = io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		http.Error(w, "the request is too large", http.StatusRequestEntityTooLarge)
		return nil, false
	}
	if err != nil || !ed25519.Verify(h.key, append([]byte(timestamp), body...), signature) {
		http.Error(w, "invalid request signature", http.StatusUnauthorized)
		return nil, false
	}
	return body, true
}

func (h *handler) fresh(timestamp string) bool {
	seconds, err := strconv.ParseInt(timestamp, 10, 64)
	now := h.now()
	return err == nil && seconds >= now.Add(-maxAge).Unix() && seconds <= now.Add(maxAge).Unix()
}

// run waits a while for the handler, so that a server shutting down gracefully
// lets it finish, but does not make Discord wait for deferred work.
func (h *handler) run(i *discordgo.Interaction) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer func() {
			if cause := recover(); cause != nil {
				slog.Error("an interaction's handler panicked", "panic", cause, "stack", string(debug.Stack()))
			}
		}()
		h.handle(i)
	}()
	select {
	case <-done:
	case <-time.After(acceptWithin):
	}
}
