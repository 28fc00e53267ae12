package discordsim

import (
	"cmp"
	"fmt"
	"strings"
	"time"
	"unicode"
)

// View says where and when a message is read.
type View struct {
	Zone *time.Location // by default UTC
	Now  time.Time      // for relative timestamps; by default Options.Now
}

// Render gives a message as plain text, the way a reader sees it: names for
// mentions, times for timestamps (in English, 24-hour), markdown resolved,
// embeds behind a bar, then files and [buttons]. Control characters are
// replaced, so the text is safe for a terminal.
func (s *Server) Render(m Message, v View) string {
	if m.Loading {
		return botUser.Username + " is thinking…"
	}
	v.Zone = cmp.Or(v.Zone, time.UTC)
	if v.Now.IsZero() {
		v.Now = s.opts.Now()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	r := &reader{s: s, View: v}
	if m.post != nil {
		r.guild = m.post.channel.guild
	}
	parts := []string{r.markdown(m.Content)}
	for i := range m.Embeds {
		parts = append(parts, r.embed(&m.Embeds[i]))
	}
	for _, f := range m.Files {
		parts = append(parts, fmt.Sprintf("(file %s, %d bytes)", f.Name, len(f.Data)))
	}
	return strings.Map(printable, joinLines(append(parts, controls(&m)...)))
}

func printable(r rune) rune {
	if unicode.IsControl(r) && r != '\n' && r != '\t' {
		return unicode.ReplacementChar
	}
	return r
}

type reader struct {
	View
	s     *Server
	guild *Guild
}

// embed leaves the author and the footer as written, as Discord does.
func (r *reader) embed(e *Embed) string {
	parts := []string{e.Author, r.inline(e.Title), r.markdown(e.Description)}
	for _, f := range e.Fields {
		parts = append(parts, r.inline(f.Name), r.markdown(f.Value))
	}
	if e.Image != "" {
		parts = append(parts, "(image "+strings.TrimPrefix(e.Image, "attachment://")+")")
	}
	return "│ " + strings.ReplaceAll(joinLines(append(parts, e.Footer)), "\n", "\n│ ")
}

// controls gives a line for each row. What is disabled is in round brackets.
func controls(m *Message) []string {
	rows := make([]string, len(m.rows))
	add := func(row int, text string, disabled bool) {
		if disabled {
			text = "(" + text + ")"
		} else {
			text = "[" + text + "]"
		}
		rows[row] = strings.TrimSpace(rows[row] + " " + text)
	}
	for _, b := range m.Buttons {
		if b.URL != "" {
			add(b.Row, b.caption()+" → "+b.URL, b.Disabled)
		} else {
			add(b.Row, b.caption(), b.Disabled)
		}
	}
	for _, s := range m.Selects {
		var names []string
		for _, o := range s.Options {
			names = append(names, o.Name)
		}
		add(s.Row, strings.TrimSpace(cmp.Or(s.Placeholder, "Make a selection")+" ▾ "+strings.Join(names, " | ")), s.Disabled)
	}
	return rows
}

func (r *reader) userName(id string) string {
	if r.guild != nil && r.guild.byID[id] != nil {
		return r.guild.byID[id].displayName()
	}
	if u := r.s.users[id]; u != nil {
		return u.name
	}
	if id == applicationID {
		return botUser.Username
	}
	return "unknown-user"
}

func (r *reader) roleName(id string) string {
	if r.guild != nil {
		if role := r.guild.findRole(id); role != nil {
			return strings.TrimPrefix(role.Name, "@")
		}
	}
	return "unknown-role"
}

func (r *reader) channelName(id string) string {
	if c := r.s.channels[id]; c != nil && !c.deleted {
		return c.Name
	}
	return "unknown"
}

var timeLayouts = map[string]string{
	"t": "15:04", "T": "15:04:05", "d": "02/01/2006", "D": "2 January 2006",
	"f": "2 January 2006 15:04", "F": "Monday, 2 January 2006 15:04",
	"s": "02/01/2006 15:04", "S": "02/01/2006 15:04:05",
}

func (r *reader) timestamp(t time.Time, style string) string {
	if style != "R" {
		return t.In(r.Zone).Format(timeLayouts[cmp.Or(style, "f")])
	}
	const day = 24 * time.Hour
	gap := t.Sub(r.Now).Abs()
	text := "now"
	for _, unit := range []struct {
		size time.Duration
		name string
	}{{365 * day, "year"}, {30 * day, "month"}, {day, "day"}, {time.Hour, "hour"}, {time.Minute, "minute"}, {time.Second, "second"}} {
		if gap < unit.size {
			continue
		}
		n := gap.Round(unit.size) / unit.size
		if text = fmt.Sprintf("%d %s", int64(n), unit.name); n != 1 {
			text += "s"
		}
		if t.After(r.Now) {
			return "in " + text
		}
		return text + " ago"
	}
	return text
}
