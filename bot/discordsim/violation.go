package discordsim

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"unicode/utf16"
)

// Rule names a kind of violation.
type Rule string

// The rules that a bot can break.
const (
	RuleBody       Rule = "body"       // a malformed message, modal or list of choices, or one over a limit
	RuleCommand    Rule = "command"    // a malformed command
	RuleSpec       Rule = "spec"       // a body that only the OpenAPI description rejects
	RuleMentions   Rule = "mentions"   // no allowed_mentions, which Discord itself lets pass
	RuleCallback   Rule = "callback"   // a callback that is illegal, repeated or missing before a follow-up
	RuleLate       Rule = "late"       // a callback after the deadline, or a follow-up on an expired token
	RuleUnanswered Rule = "unanswered" // an interaction with no callback in time, or deferred and left
	RuleToken      Rule = "token"      // a wrong bot token, or the token sent to an attachment URL
	RuleRequest    Rule = "request"    // an unknown route, or a missing user agent
	RuleGateway    Rule = "gateway"    // a breach of the gateway protocol
	RuleEndpoint   Rule = "endpoint"   // a wrong answer from an HTTP interactions endpoint
)

// Violation is a mistake of the bot's. Refusals that a correct bot meets too
// (a deleted channel, closed DMs, a 429, an injected fault) are not violations.
type Violation struct {
	Rule   Rule
	Where  string // the route, the interaction or "gateway"; never a token
	Detail string
}

// String gives the violation as one line.
func (v Violation) String() string { return fmt.Sprintf("%s: %s: %s", v.Rule, v.Where, v.Detail) }

// Violations lists the bot's mistakes so far, oldest first.
func (s *Server) Violations() []Violation {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.violations)
}

func (s *Server) violate(rule Rule, where, detail string) {
	if s.life.Err() == nil {
		s.violations = append(s.violations, Violation{rule, where, detail})
	}
}

// refusal is an error answer. One with a rule is also a violation.
type refusal struct {
	status int
	rule   Rule
	detail string

	Code    int       `json:"code"`
	Message string    `json:"message"`
	Errors  errorTree `json:"errors,omitempty"`
}

func refuse(status, code int, message string) *refusal {
	return &refusal{status: status, Code: code, Message: message}
}

func unknown(code int, what string) *refusal {
	return refuse(http.StatusNotFound, code, "Unknown "+what)
}

func (r *refusal) breaks(rule Rule, format string, args ...any) *refusal {
	r.rule, r.detail = rule, fmt.Sprintf(format, args...)
	return r
}

// errorTree is Discord's nested "errors": a level per part of a field's path.
type errorTree map[string]any

func (t errorTree) add(p problem) {
	for part := range strings.SplitSeq(p.path, ".") {
		if part == "" {
			continue
		}
		next, ok := t[part].(errorTree)
		if !ok {
			next = errorTree{}
			t[part] = next
		}
		t = next
	}
	t["_errors"] = []map[string]string{{"code": "INVALID", "message": p.text}}
}

type problem struct{ path, text string }

// problems collects what is wrong with one request body.
type problems []problem

func (ps *problems) add(path, format string, args ...any) {
	*ps = append(*ps, problem{strings.TrimPrefix(path, "."), fmt.Sprintf(format, args...)})
}

func (ps *problems) length(path, text string, least, most int) {
	if n := units(text); n < least || n > most {
		ps.add(path, "must be %d to %d characters long, not %d", least, most, n)
	}
}

func (ps *problems) count(path string, n, least, most int) {
	if n < least || n > most {
		ps.add(path, "must number %d to %d, not %d", least, most, n)
	}
}

// refusal is nil if there are no problems.
func (ps *problems) refusal(rule Rule) *refusal {
	if len(*ps) == 0 {
		return nil
	}
	r := refuse(http.StatusBadRequest, 50035, "Invalid Form Body")
	r.Errors = errorTree{}
	lines := make([]string, len(*ps))
	for i, p := range *ps {
		r.Errors.add(p)
		lines[i] = strings.TrimSpace(p.path + " " + p.text)
	}
	return r.breaks(rule, "%s", strings.Join(lines, "; "))
}

func invalid(rule Rule, path, format string, args ...any) *refusal {
	var ps problems
	ps.add(path, format, args...)
	return ps.refusal(rule)
}

func item(path string, i int) string { return fmt.Sprintf("%s.%d", path, i) }

// units measures text in UTF-16 units, the strictest reading of Discord's limits.
func units(text string) int {
	n := 0
	for _, r := range text {
		n += utf16.RuneLen(r)
	}
	return n
}
