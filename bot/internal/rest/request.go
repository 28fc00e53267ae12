package rest

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"
)

const (
	maxAttempts    = 5
	firstPause     = 200 * time.Millisecond
	attemptTimeout = 10 * time.Second
	uploadTimeout  = time.Minute
	maxAnswerBytes = 8 << 20
	// patience is how long after its start a request may still be tried again.
	// Longer waits are the outbox's business.
	patience = 15 * time.Second
	// An interaction dies unless its first answer comes within three seconds.
	urgentPatience   = 3 * time.Second
	urgentFirstPause = 50 * time.Millisecond
)

// request is one call to the API, however many attempts it takes.
type request struct {
	method  string
	path    string   // with a {placeholder} for each of args
	args    []string // ids and tokens
	query   url.Values
	payload any // sent as JSON
	files   []File
	result  any // what the answer is decoded into

	channel  string // the channel whose rate limits apply
	priority Priority
	token    string // an interaction's token; such requests are not paced

	urgent     bool // an interaction's first answer
	once       bool // arriving twice would show twice
	landedCode int  // the error that a repeat gets if an earlier attempt arrived
}

// outgoing is a request ready for the wire.
type outgoing struct {
	request
	route       string
	url         string
	body        []byte
	contentType string
}

// answer is what came of one attempt.
type answer struct {
	status int
	header http.Header
	body   []byte
}

// do sends a request until it succeeds, fails for good or runs out of attempts.
func (c *Client) do(ctx context.Context, r request) error {
	out, failure := c.prepare(r)
	if failure != nil {
		return failure
	}
	pause, giveUp := firstPause, time.Now().Add(patience)
	if r.urgent {
		pause, giveUp = urgentFirstPause, time.Now().Add(urgentPatience)
	}
	mayHaveLanded := false
	for attempt := 1; ; attempt++ {
		failure, unsure := c.attempt(ctx, out)
		if failure == nil || (mayHaveLanded && r.landedCode != 0 && failure.Code == r.landedCode) {
			return nil
		}
		mayHaveLanded = mayHaveLanded || unsure
		wait := failure.RetryAfter
		if wait == 0 {
			wait = pause + rand.N(pause/4)
			pause *= 2
		}
		if failure.Kind != Temporary || failure.cause != nil || (r.once && unsure) ||
			attempt == maxAttempts || time.Now().Add(wait).After(giveUp) {
			return failure
		}
		c.log.DebugContext(ctx, "trying a Discord request again", "attempt", attempt, "wait", wait, "error", failure)
		if r.token == "" && failure.Status == http.StatusTooManyRequests {
			continue // wait in the pacer's queue, where lower priorities cannot slip past
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			failure.cause = ctx.Err()
			return failure
		}
	}
}

func (c *Client) prepare(r request) (*outgoing, *Error) {
	out := &outgoing{request: r, route: r.method + " " + r.path}
	path := r.path
	for _, arg := range r.args {
		start, end := strings.IndexByte(path, '{'), strings.IndexByte(path, '}')
		if strings.Trim(arg, ".") == "" {
			return nil, &Error{Kind: Rejected, Route: out.route, Message: "no value for " + path[start:end+1]}
		}
		path = path[:start] + url.PathEscape(arg) + path[end+1:]
	}
	out.url = c.base + path
	if len(r.query) > 0 {
		out.url += "?" + r.query.Encode()
	}
	var err error
	if out.body, out.contentType, err = encode(r.payload, r.files); err != nil {
		return nil, &Error{Kind: Rejected, Route: out.route, Message: "cannot encode the request: " + err.Error()}
	}
	return out, nil
}

// attempt sends a request once. With a failure, unsure says that Discord may
// have carried it out all the same.
func (c *Client) attempt(ctx context.Context, out *outgoing) (failure *Error, unsure bool) {
	var seen limits
	if out.token == "" {
		turn, failure := c.pacer.wait(ctx, out.route, out.channel, out.priority)
		if failure != nil {
			return failure, false
		}
		defer func() { c.pacer.finish(turn, seen) }()
	}
	start := time.Now()
	got, err := c.exchange(ctx, out)
	c.observe(out.route, got.status, time.Since(start))
	seen = readLimits(got.header)
	if err != nil {
		netErr, ok := errors.AsType[*net.OpError](err)
		neverSent := ok && netErr.Op == "dial"
		return &Error{Kind: Temporary, Route: out.route, Message: c.redact(err.Error(), out.token), cause: ctx.Err()}, !neverSent
	}
	if got.status/100 != 2 {
		failure, global := c.refusal(out, got)
		if got.status == http.StatusTooManyRequests && failure.Kind == Temporary {
			seen.retryAfter, seen.global = failure.RetryAfter, global
		}
		return failure, got.status >= 500
	}
	if out.result != nil {
		if err := json.Unmarshal(got.body, out.result); err != nil {
			message := c.redact("unreadable answer: "+err.Error(), out.token)
			return &Error{Kind: Temporary, Route: out.route, Status: got.status, Message: message}, true
		}
	}
	return nil, false
}

// exchange uses the transport directly: an http.Client would follow redirects
// away from the origin and quote the URL, token and all, in its errors.
func (c *Client) exchange(ctx context.Context, out *outgoing) (answer, error) {
	timeout := attemptTimeout
	if len(out.files) > 0 {
		timeout = uploadTimeout
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, out.method, out.url, bytes.NewReader(out.body))
	if err != nil {
		return answer{}, err
	}
	req.Header.Set("Authorization", "Bot "+c.token)
	req.Header.Set("User-Agent", userAgent)
	if out.contentType != "" {
		req.Header.Set("Content-Type", out.contentType)
	}
	resp, err := c.transport.RoundTrip(req)
	if err != nil {
		return answer{}, err
	}
	body, err := io.ReadAll(io.LimitReader(resp.Body, maxAnswerBytes))
	got := answer{status: resp.StatusCode, header: resp.Header, body: body}
	if err := errors.Join(err, resp.Body.Close()); err != nil {
		return got, fmt.Errorf("reading the answer: %w", err)
	}
	return got, nil
}

// refusal reads an unsuccessful answer. For a 429, global says that it holds
// for every route.
func (c *Client) refusal(out *outgoing, got answer) (failure *Error, global bool) {
	var body struct {
		Code       int             `json:"code"`
		Message    string          `json:"message"`
		Errors     json.RawMessage `json:"errors"`
		RetryAfter float64         `json:"retry_after"`
		Global     bool            `json:"global"`
	}
	// What is not JSON comes from a proxy in front of Discord.
	fromProxy := json.Unmarshal(got.body, &body) != nil
	if fromProxy {
		body.Message = http.StatusText(got.status)
	}
	redact := func(text string) string { return c.redact(text, out.token) }
	failure = &Error{
		Kind:       classify(got.status, body.Code, out.token != ""),
		Route:      out.route,
		Status:     got.status,
		Code:       body.Code,
		Message:    redact(body.Message),
		Fields:     fieldErrors("", body.Errors, redact),
		RetryAfter: seconds(body.RetryAfter),
	}
	if failure.RetryAfter == 0 {
		failure.RetryAfter = headerSeconds(got.header, "Retry-After")
	}
	if failure.RetryAfter == 0 && got.status == http.StatusTooManyRequests {
		failure.RetryAfter = defaultRetryAfter
	}
	scope := got.header.Get("X-RateLimit-Scope")
	return failure, body.Global || scope == "global" || got.header.Get("X-RateLimit-Global") == "true" || (fromProxy && scope == "")
}

// redact removes both tokens from text that we did not write.
func (c *Client) redact(text, interactionToken string) string {
	for _, secret := range []string{c.token, interactionToken, url.PathEscape(interactionToken)} {
		if secret != "" {
			text = strings.ReplaceAll(text, secret, "[token]")
		}
	}
	return text
}
