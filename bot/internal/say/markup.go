package say

import (
	"fmt"
	"regexp"
	"strings"
	"time"
	"unicode/utf16"

	"tablecall/engine"
	"tablecall/internal/league"
)

var escaper = strings.NewReplacer(
	`\`, `\\`, `*`, `\*`, `_`, `\_`, `~`, `\~`, "`", "\\`", `|`, `\|`, `[`, `\[`, `]`, `\]`,
	// An escaped mention is still a mention, so it is broken by a character with no width.
	`<@`, "\\<\u200b\\@", `<`, `\<`, `>`, `\>`, `#`, `\#`, `@`, `\@`, `://`, `\://`, "\n", " ", "\r", " ",
)

var listMarker = regexp.MustCompile(`^(\d*)([-+.])`)

// Escape makes users' text show as it was typed, wherever in a line it stands.
func Escape(text string) string { return listMarker.ReplaceAllString(escaper.Replace(text), `$1\$2`) }

func bold(text string) string { return "**" + text + "**" }

// small is a line of small print.
func small(text string) string { return "-# " + text }

// numbered starts a line with a number that Discord will not renumber.
func numbered(n int, text string) string { return fmt.Sprintf("**%d.** %s", n, text) }

func dotted(parts ...string) string { return join(" · ", parts) }

// Sentences joins those that are not empty.
func Sentences(parts ...string) string { return join(" ", parts) }

// Lines joins those that are not empty, one to a line.
func Lines(parts ...string) string { return join("\n", parts) }

func join(separator string, parts []string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, separator)
}

// When shows a date and time in each reader's own zone.
func When(t time.Time) string { return stamp(t, 'F') }

// Day shows a date in each reader's own zone.
func Day(t time.Time) string { return stamp(t, 'd') }

func stamp(t time.Time, style rune) string { return fmt.Sprintf("<t:%d:%c>", t.Unix(), style) }

// ChannelLink shows a channel as a link to it.
func ChannelLink(channel engine.Channel) string { return "<#" + string(channel) + ">" }

func mention(account league.Account) string { return "<@" + string(account) + ">" }

// Length measures text as cautiously as Discord may: in UTF-16 units.
func Length(text string) int {
	length := 0
	for _, r := range text {
		length += utf16.RuneLen(r)
	}
	return length
}

// Clip shortens text to at most limit units.
func Clip(text string, limit int) string {
	if Length(text) <= limit {
		return text
	}
	length := 0
	for i, r := range text {
		if length += utf16.RuneLen(r); length >= limit {
			return strings.TrimRight(text[:i], `\`) + "…"
		}
	}
	return text
}

// PageLength is the most that a page holds. It leaves room in a message for a footer.
const PageLength = 1850

// Pages splits text between lines, so that each part fits in a message.
func Pages(text string) []string {
	var pages []string
	var page strings.Builder
	length := 0
	for line := range strings.SplitSeq(text, "\n") {
		for _, piece := range wrap(line) {
			size := Length(piece) + 1
			if length+size > PageLength && length > 0 {
				pages = append(pages, strings.TrimSpace(page.String()))
				page.Reset()
				length = 0
			}
			page.WriteString(piece + "\n")
			length += size
		}
	}
	return append(pages, strings.TrimSpace(page.String()))
}

// wrap breaks a line that is longer than a page after its commas, which part the names of a list.
func wrap(line string) []string {
	if Length(line) <= PageLength {
		return []string{line}
	}
	pieces := []string{""}
	for item := range strings.SplitAfterSeq(line, ", ") {
		if last := len(pieces) - 1; Length(pieces[last])+Length(item) <= PageLength/2 {
			pieces[last] += item
		} else {
			pieces = append(pieces, Clip(item, PageLength))
		}
	}
	return pieces
}
