// Package explain turns what a format records as data into plain sentences.
// Its only markup is backticks around commands and options, and it passes names
// through as it gets them.
package explain

import (
	"strconv"

	"tablecall/engine/rules"
	"tablecall/internal/locale"
)

// Names returns what to call a player. It is never asked about [rules.Nobody].
type Names func(rules.Number) string

func (names Names) of(n rules.Number) string {
	if n == rules.Nobody {
		return ""
	}
	return names(n)
}

// mostNames keeps a sentence readable on a phone, and within a message.
const mostNames = 8

// list names the items, or the first few and how many more there are.
func list[T any](lang locale.Language, items []T, name func(T) string) string {
	shown := items
	if len(items) > mostNames {
		shown = items[:mostNames-1]
	}
	words := make([]string, len(shown), len(shown)+1)
	for i, item := range shown {
		words[i] = name(item)
	}
	if more := len(items) - len(shown); more > 0 {
		words = append(words, count(lang, "explain.more", more))
	}
	return lang.List(words)
}

func count(lang locale.Language, key string, n int) string {
	return lang.T(key, locale.Args{"Count": n})
}

func number[T ~int](n T) string { return strconv.Itoa(int(n)) }
