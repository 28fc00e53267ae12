package discordsim

import (
	"slices"
	"strings"
	"time"
)

// Message is a copy of one of the bot's messages at one moment.
type Message struct {
	ID, ChannelID string
	Content       string
	Embeds        []Embed
	Buttons       []Button
	Selects       []Select
	Files         []File
	Ephemeral     bool
	For           string   // the user whose interaction it answers, if any
	Loading       bool     // a deferral's "thinking" placeholder
	Notified      []string // ids of the users whom its posting notified, sorted
	Nonce         string
	Pinned        bool
	Edits         int
	Time          time.Time // when it was posted, by Options.Now
	EditTime      time.Time // zero until it is edited

	post   *post
	flags  int
	embeds []wireEmbed
	rows   []wireComponent
}

// Embed is the visible part of an embed.
type Embed struct {
	Author, Title, URL, Description, Footer string
	Image                                   string // its URL
	Fields                                  []Field
}

// Field is a field of an embed.
type Field struct{ Name, Value string }

// Button is a button. A link button has a URL and no CustomID.
type Button struct {
	Label, Emoji, CustomID, URL string
	Style, Row                  int
	Disabled                    bool
}

// Select is a select menu. Those for users, roles and channels have no Options.
type Select struct {
	CustomID, Placeholder string
	Options               []Choice
	Min, Max, Row         int
	Disabled              bool

	kind int
}

// Choice is an option of a select or an autocomplete suggestion.
type Choice struct{ Name, Value string }

// File is an attachment.
type File struct {
	Name, ContentType, URL string
	Data                   []byte

	id string
}

// Text joins the content and the embeds' text, as written, for searching.
func (m Message) Text() string {
	parts := []string{m.Content}
	for _, e := range m.Embeds {
		parts = append(parts, e.Author, e.Title, e.Description)
		for _, f := range e.Fields {
			parts = append(parts, f.Name, f.Value)
		}
		parts = append(parts, e.Footer)
	}
	return joinLines(parts)
}

func joinLines(parts []string) string {
	return strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), "\n")
}

// Notifies reports whether posting the message notified the member.
func (m Message) Notifies(member *Member) bool { return slices.Contains(m.Notified, member.ID) }

func (m *Message) setEmbeds(embeds []wireEmbed) {
	m.embeds, m.Embeds = embeds, nil
	for _, w := range embeds {
		shared := w.URL != "" && slices.ContainsFunc(m.Embeds, func(e Embed) bool { return e.URL == w.URL })
		if shared {
			continue // Discord shows only the first embed with a given URL.
		}
		e := Embed{
			Author: w.Author.Name, Title: strings.TrimSpace(w.Title), URL: w.URL,
			Description: strings.TrimSpace(w.Description), Footer: w.Footer.Text, Image: w.Image.URL,
		}
		for _, f := range w.Fields {
			e.Fields = append(e.Fields, Field{strings.TrimSpace(f.Name), strings.TrimSpace(f.Value)})
		}
		m.Embeds = append(m.Embeds, e)
	}
}

func (m *Message) setRows(rows []wireComponent) {
	m.rows, m.Buttons, m.Selects = rows, nil, nil
	for i, row := range rows {
		for _, c := range row.Components {
			if c.Type == componentButton {
				m.Buttons = append(m.Buttons, Button{
					Label: c.Label, Emoji: c.Emoji.Name, CustomID: c.CustomID, URL: c.URL,
					Style: c.Style, Row: i, Disabled: c.Disabled,
				})
				continue
			}
			menu := Select{
				CustomID: c.CustomID, Placeholder: c.Placeholder, Row: i, Disabled: c.Disabled,
				Min: valueOr(c.MinValues, 1), Max: valueOr(c.MaxValues, 1), kind: c.Type,
			}
			for _, o := range c.Options {
				menu.Options = append(menu.Options, Choice{o.Label, o.Value})
			}
			m.Selects = append(m.Selects, menu)
		}
	}
}

func (m *Message) empty() bool {
	return m.Content == "" && len(m.embeds) == 0 && len(m.rows) == 0 && len(m.Files) == 0
}
