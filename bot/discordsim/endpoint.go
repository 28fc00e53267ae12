package discordsim

import (
	"bytes"
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

type endpoints struct {
	urls []string
	next int
}

// rotate lists the URLs, starting with the one whose turn it is.
func (e *endpoints) rotate() []string {
	i := e.next % len(e.urls)
	e.next++
	return slices.Concat(e.urls[i:], e.urls[:i])
}

// PublicKey is the application's Ed25519 key in hex, as the portal shows it.
func (s *Server) PublicKey() string { return hex.EncodeToString(s.key[ed25519.SeedSize:]) }

// UseEndpoints sends interactions, signed, to these loopback URLs in turn
// instead of the gateway; one that cannot be dialled is passed over, as a load
// balancer would. Like the portal it first checks that each answers a ping and
// refuses a bad signature. With no URLs the gateway is used again.
//
// Signature timestamps come from the real clock.
func (s *Server) UseEndpoints(ctx context.Context, urls ...string) error {
	ctx, cancel := s.bounded(ctx)
	defer cancel()
	for _, address := range urls {
		if err := s.verifyEndpoint(ctx, address); err != nil {
			return fmt.Errorf("discordsim: endpoint %s: %w", address, err)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.endpoints = endpoints{urls: slices.Clone(urls)}
	s.readiness.fire()
	return nil
}

func (s *Server) verifyEndpoint(ctx context.Context, address string) error {
	u, err := url.Parse(address)
	if err != nil {
		return err
	}
	if host := u.Hostname(); host != "localhost" && !net.ParseIP(host).IsLoopback() {
		return errors.New("it is not on loopback")
	}
	s.mu.Lock()
	ping := encode(wireInteraction{ID: s.snowflake(), ApplicationID: applicationID, Type: interactionPing, Token: rand.Text(), Version: 1})
	s.mu.Unlock()

	reply, err := s.postSigned(ctx, address, ping, ping)
	if err != nil {
		return err
	}
	var pong callbackBody
	if json.Unmarshal(reply.body, &pong) != nil || pong.Type != callbackPong {
		return fmt.Errorf("a ping got status %d and no JSON pong", reply.status)
	}
	if reply, err = s.postSigned(ctx, address, ping, []byte("something else")); err != nil {
		return err
	}
	if reply.status != http.StatusUnauthorized {
		return fmt.Errorf("a bad signature got status %d, not 401", reply.status)
	}
	return nil
}

type endpointReply struct {
	status int
	body   json.RawMessage // set only for a 200 with JSON
}

func (s *Server) postSigned(ctx context.Context, address string, body, signed []byte) (endpointReply, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(body))
	if err != nil {
		return endpointReply{}, err
	}
	req.Close = true // A pooled connection could hide that the endpoint has died.
	stamp := strconv.FormatInt(time.Now().Unix(), 10)
	req.Header.Set("Content-Type", "application/json")
	req.Header.Set("User-Agent", "Discord-Interactions/1.0 (+https://discord.com)")
	req.Header.Set("X-Signature-Timestamp", stamp)
	req.Header.Set("X-Signature-Ed25519", hex.EncodeToString(ed25519.Sign(s.key, append([]byte(stamp), signed...))))
	resp, err := s.transport.RoundTrip(req) // Follows no redirect.
	if err != nil {
		return endpointReply{}, err
	}
	defer func() { _ = resp.Body.Close() }() // Nothing was written to it.
	reply := endpointReply{status: resp.StatusCode}
	if reply.status == http.StatusOK && strings.HasPrefix(resp.Header.Get("Content-Type"), "application/json") {
		// One value is enough: the handler may flush it and work on.
		if json.NewDecoder(io.LimitReader(resp.Body, maxRequestSize)).Decode(&reply.body) != nil {
			reply.body = nil
		}
	}
	return reply, nil
}

// post delivers the interaction to the first endpoint that can be dialled.
func (in *Interaction) post(urls []string) {
	s := in.s
	ctx, cancel := context.WithTimeout(s.life, s.opts.Deadline)
	defer cancel()
	var reply endpointReply
	var err error
	for _, address := range urls {
		if reply, err = s.postSigned(ctx, address, in.payload, in.payload); !undialled(err) {
			break
		}
	}
	const where = "HTTP endpoint"
	r := &request{route: where, payload: reply.body, offSpec: s.spec.check(schemaCallback, reply.body)}

	s.mu.Lock()
	defer s.mu.Unlock()
	in.posting--
	in.changed.fire()
	switch {
	case undialled(err):
		if in.callback == 0 && in.posting == 0 {
			in.giveUp(false, "no endpoint can be reached")
		}
	case err != nil, reply.status == http.StatusAccepted:
		// A callback may still come; if none does, the deadline says so.
	case reply.body != nil:
		s.record(where, in.takeCallback(r))
	default:
		s.violate(RuleEndpoint, where, fmt.Sprintf("%s got status %d, not 202 or 200 with JSON", in.what, reply.status))
	}
}

func undialled(err error) bool {
	op, ok := errors.AsType[*net.OpError](err)
	return ok && op.Op == "dial"
}

// awaitInlineAnswer keeps a follow-up from overtaking the inline callback that
// the bot sent before it on another connection.
func (s *Server) awaitInlineAnswer(r *request) {
	if !r.onInteraction() || r.PathValue("interaction") != "" {
		return
	}
	s.mu.Lock()
	in := s.byToken[r.PathValue("token")]
	s.mu.Unlock()
	if in != nil {
		// If the wait is cut short, the request is judged as things stand.
		_ = s.await(r.Context(), &in.changed, func() bool { return in.callback != 0 || in.posting == 0 })
	}
}
