// Package engine runs one event as a pure state machine: entrants, games,
// tables, calls and placings.
//
// [Decide] takes a [State], an [Action] and the time, and returns the next state
// with the facts that lead to it and the notices that people should get, or a
// [*Refusal]. [State.Apply] folds stored facts back into a state without asking
// the pairing rules, so a later engine cannot rewrite history.
//
// The package has no I/O, clock, global randomness or text for people.
package engine
