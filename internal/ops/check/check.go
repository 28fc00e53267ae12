// Package check holds what `tablecall doctor` finds, whichever part did the looking.
package check

import "fmt"

// Verdict says how bad a finding is.
type Verdict string

// The verdicts, as they are printed.
const (
	Passed  Verdict = "ok"
	Warning Verdict = "warn"
	Failed  Verdict = "FAIL"
)

// Finding is one line of the report. Unless it passed, its text says what to do.
type Finding struct {
	Verdict Verdict
	Subject Subject
	Text    string
}

// Subject names what was looked at.
type Subject string

// OK is a finding that needs nothing done.
func (s Subject) OK(format string, args ...any) Finding {
	return Finding{Passed, s, fmt.Sprintf(format, args...)}
}

// Warn is a finding that the bot can run with.
func (s Subject) Warn(format string, args ...any) Finding {
	return Finding{Warning, s, fmt.Sprintf(format, args...)}
}

// Fail is a finding that must be mended.
func (s Subject) Fail(format string, args ...any) Finding {
	return Finding{Failed, s, fmt.Sprintf(format, args...)}
}
