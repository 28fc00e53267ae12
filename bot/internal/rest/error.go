package rest

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"
)

// Kind sorts failures by what the caller should do about them.
type Kind int

// The kinds of failure. Only Temporary is worth trying again.
const (
	Temporary   Kind = iota + 1 // rate limit, server error, network, or the context ended
	ChannelGone                 // the channel or its server no longer exists
	MessageGone                 // the message was deleted
	Forbidden                   // a permission is missing, or the thread is closed
	DMRefused                   // the user takes no direct messages from the bot
	Rejected                    // the request itself is wrong, or a filter blocked it
	BadToken                    // Discord does not know the bot's token
	Expired                     // the interaction or the attachment's link is too old
	TooLarge                    // an upload or a download is over the limit
)

var kindNames = map[Kind]string{
	Temporary:   "temporary failure",
	ChannelGone: "channel gone",
	MessageGone: "message gone",
	Forbidden:   "forbidden",
	DMRefused:   "direct message refused",
	Rejected:    "rejected",
	BadToken:    "bad bot token",
	Expired:     "expired",
	TooLarge:    "too large",
}

func (k Kind) String() string { return cmp.Or(kindNames[k], "no Discord error") }

// Error is a failed request. No part of it holds a bot or interaction token.
type Error struct {
	Kind       Kind
	Route      string        // as in "POST /channels/{channel}/messages"
	Status     int           // the HTTP status; 0 if no answer came
	Code       int           // Discord's error code, if it gave one
	Message    string        // Discord's words, or ours
	Fields     []FieldError  // what Discord disliked in the body
	RetryAfter time.Duration // how long Discord asked us to wait, if it did

	cause error // only ever a context's error: others may quote the URL
}

// FieldError is Discord's complaint about one field of a request.
type FieldError struct {
	Path    string // as in "embeds.0.title"
	Code    string
	Message string
}

func (e *Error) Error() string {
	var b strings.Builder
	fmt.Fprintf(&b, "discord: %s: %s", e.Route, e.Kind)
	if e.Code != 0 {
		fmt.Fprintf(&b, " (HTTP %d, code %d)", e.Status, e.Code)
	} else if e.Status != 0 {
		fmt.Fprintf(&b, " (HTTP %d)", e.Status)
	}
	if e.Message != "" {
		b.WriteString(": " + e.Message)
	}
	for _, f := range e.Fields {
		fmt.Fprintf(&b, "; %s: %s", cmp.Or(f.Path, "body"), f.Message)
	}
	if e.RetryAfter > 0 {
		fmt.Fprintf(&b, "; retry after %s", e.RetryAfter.Round(time.Millisecond))
	}
	return b.String()
}

// Unwrap returns the context's error if that is what ended the request.
func (e *Error) Unwrap() error { return e.cause }

// KindOf returns the kind of the *Error in err's chain, or 0 if there is none.
func KindOf(err error) Kind {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Kind
	}
	return 0
}

// Discord's error codes that mean success when an earlier attempt may have landed.
const (
	codeUnknownMessage      = 10008
	codeAlreadyAcknowledged = 40060
)

// Discord documents its codes but not their HTTP statuses, so codes come first.
var kindByCode = map[int]Kind{
	10003:              ChannelGone,
	10004:              ChannelGone,
	codeUnknownMessage: MessageGone,
	10013:              DMRefused, // unknown user
	10015:              Expired,
	10062:              Expired,
	50027:              Expired,
	30034:              Rejected,  // the day's command creations are spent
	40003:              Temporary, // DMs opened too quickly
	40005:              TooLarge,
	50045:              TooLarge,
	50001:              Forbidden,
	50013:              Forbidden,
	50083:              Forbidden, // thread archived
	160005:             Forbidden, // thread locked
	50007:              DMRefused,
	50278:              DMRefused,
	200000:             Rejected, // AutoMod
	240000:             Rejected, // link filter
}

func classify(status, code int, interaction bool) Kind {
	if kind, ok := kindByCode[code]; ok {
		return kind
	}
	switch {
	case status == http.StatusTooManyRequests, status == http.StatusRequestTimeout, status >= 500:
		return Temporary
	case status == http.StatusUnauthorized && interaction:
		return Expired
	case status == http.StatusUnauthorized:
		return BadToken
	case status == http.StatusForbidden:
		return Forbidden
	case status == http.StatusRequestEntityTooLarge:
		return TooLarge
	}
	return Rejected
}

// fieldErrors flattens Discord's tree of objects with "_errors" lists as leaves.
func fieldErrors(path string, tree json.RawMessage, redact func(string) string) []FieldError {
	var children map[string]json.RawMessage
	if json.Unmarshal(tree, &children) != nil {
		return nil
	}
	var found []FieldError
	for _, name := range slices.Sorted(maps.Keys(children)) {
		if name != "_errors" {
			found = append(found, fieldErrors(strings.TrimPrefix(path+"."+name, "."), children[name], redact)...)
			continue
		}
		var leaves []struct{ Code, Message string }
		if json.Unmarshal(children[name], &leaves) != nil {
			continue
		}
		for _, leaf := range leaves {
			found = append(found, FieldError{Path: redact(path), Code: redact(leaf.Code), Message: redact(leaf.Message)})
		}
	}
	return found
}
