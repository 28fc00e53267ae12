package discordsim

import (
	"encoding/json"
	"time"
)

// This file holds what Discord sends. The values share nothing that changes,
// so they can be encoded outside the lock.

// encode is for the package's own wire types, which always can be encoded.
func encode(v any) json.RawMessage {
	data, err := json.Marshal(v)
	if err != nil {
		panic("discordsim: " + err.Error())
	}
	return data
}

// list makes nil encode as [].
func list[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

type wireUser struct {
	ID            string `json:"id"`
	Username      string `json:"username"`
	Discriminator string `json:"discriminator"`
	Bot           bool   `json:"bot,omitempty"`
}

var botUser = wireUser{ID: applicationID, Username: "Tablecall", Discriminator: "0", Bot: true}

func (u *user) wire() *wireUser { return &wireUser{ID: u.id, Username: u.name, Discriminator: "0"} }

type wireMember struct {
	User        *wireUser `json:"user,omitempty"`
	Nick        *string   `json:"nick"`
	Roles       []string  `json:"roles"`
	JoinedAt    string    `json:"joined_at"`
	Permissions string    `json:"permissions,omitempty"` // in interactions only
}

const joinedAt = "2024-01-01T00:00:00+00:00"

func botMember() wireMember { return wireMember{User: &botUser, Roles: []string{}, JoinedAt: joinedAt} }

func (m *Member) wire() wireMember {
	w := wireMember{User: m.user.wire(), Roles: []string{}, JoinedAt: joinedAt, Permissions: m.permissions().decimal()}
	if nick := m.profile.Nick; nick != "" {
		w.Nick = &nick
	}
	for _, r := range m.profile.Roles {
		w.Roles = append(w.Roles, r.ID)
	}
	return w
}

type wireRole struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Permissions string `json:"permissions"`
	Mentionable bool   `json:"mentionable"`
}

type wireRoleEvent struct {
	GuildID string   `json:"guild_id"`
	Role    wireRole `json:"role"`
}

func (r *Role) wire() wireRole { return wireRole{r.ID, r.Name, r.permissions.decimal(), true} }

type wireChannel struct {
	ID             string          `json:"id"`
	Type           int             `json:"type"`
	GuildID        string          `json:"guild_id,omitempty"`
	Name           string          `json:"name,omitempty"`
	Recipients     []*wireUser     `json:"recipients,omitempty"`
	Overwrites     []wireOverwrite `json:"permission_overwrites,omitempty"`
	Permissions    string          `json:"permissions,omitempty"`
	AppPermissions string          `json:"app_permissions,omitempty"`
}

type wireOverwrite struct {
	ID    string `json:"id"`
	Type  int    `json:"type"`
	Allow string `json:"allow"`
	Deny  string `json:"deny"`
}

func (c *Channel) wire() wireChannel {
	if c.recipient != nil {
		return wireChannel{ID: c.ID, Type: 1, Recipients: []*wireUser{c.recipient.wire()}}
	}
	w := wireChannel{ID: c.ID, GuildID: c.guild.ID, Name: c.Name}
	if c.permissions != everyonePermissions {
		allow, deny := c.permissions&^everyonePermissions, everyonePermissions&^c.permissions
		w.Overwrites = []wireOverwrite{{applicationID, 1, allow.decimal(), deny.decimal()}}
	}
	return w
}

type wireGuildStub struct {
	ID          string `json:"id"`
	Name        string `json:"name,omitempty"`
	Permissions string `json:"permissions,omitempty"`
	Unavailable bool   `json:"unavailable,omitempty"`
}

type wireGuild struct {
	ID          string        `json:"id"`
	Name        string        `json:"name"`
	Locale      string        `json:"preferred_locale"`
	Roles       []wireRole    `json:"roles"`
	Channels    []wireChannel `json:"channels,omitempty"`
	Members     []wireMember  `json:"members,omitempty"`
	MemberCount int           `json:"member_count,omitempty"`
}

// wire is the guild of GUILD_CREATE, which without the members intent lists
// the bot alone.
func (g *Guild) wire() wireGuild {
	w := wireGuild{
		ID: g.ID, Name: g.Name, Locale: g.locale, Roles: []wireRole{g.everyone().wire()},
		Members: []wireMember{botMember()}, MemberCount: len(g.members) + 1,
	}
	for _, r := range g.roles {
		w.Roles = append(w.Roles, r.wire())
	}
	for _, c := range g.channels {
		w.Channels = append(w.Channels, c.wire())
	}
	return w
}

type wireAttachment struct {
	ID          string `json:"id"`
	Filename    string `json:"filename"`
	Size        int    `json:"size"`
	URL         string `json:"url"`
	ProxyURL    string `json:"proxy_url"`
	ContentType string `json:"content_type,omitempty"`
}

func (f File) wire() wireAttachment {
	return wireAttachment{f.id, f.Name, len(f.Data), f.URL, f.URL, f.ContentType}
}

type wireMessage struct {
	ID          string           `json:"id"`
	ChannelID   string           `json:"channel_id"`
	Author      wireUser         `json:"author"`
	Content     string           `json:"content"`
	Timestamp   time.Time        `json:"timestamp"`
	Edited      *time.Time       `json:"edited_timestamp"`
	Embeds      []wireEmbed      `json:"embeds"`
	Components  []wireComponent  `json:"components"`
	Attachments []wireAttachment `json:"attachments"`
	Flags       int              `json:"flags"`
	Pinned      bool             `json:"pinned"`
	Nonce       string           `json:"nonce,omitempty"`
}

func (m Message) wire() *wireMessage {
	w := &wireMessage{
		ID: m.ID, ChannelID: m.ChannelID, Author: botUser, Content: m.Content, Timestamp: m.Time.UTC(),
		Embeds: list(m.embeds), Components: list(m.rows), Attachments: []wireAttachment{},
		Flags: m.flags, Pinned: m.Pinned,
	}
	if m.Edits > 0 {
		w.Edited = new(m.EditTime.UTC())
	}
	for _, f := range m.Files {
		w.Attachments = append(w.Attachments, f.wire())
	}
	return w
}

const (
	interactionPing = iota + 1
	interactionCommand
	interactionComponent
	interactionAutocomplete
	interactionModal
)

type wireInteraction struct {
	ID             string           `json:"id"`
	ApplicationID  string           `json:"application_id"`
	Type           int              `json:"type"`
	Token          string           `json:"token"`
	Version        int              `json:"version"`
	Data           *interactionData `json:"data,omitempty"`
	GuildID        string           `json:"guild_id,omitempty"`
	ChannelID      string           `json:"channel_id,omitempty"`
	Channel        wireChannel      `json:"channel,omitzero"`
	Member         *wireMember      `json:"member,omitempty"`
	User           *wireUser        `json:"user,omitempty"`
	Message        *wireMessage     `json:"message,omitempty"`
	AppPermissions string           `json:"app_permissions,omitempty"`
	Locale         string           `json:"locale,omitempty"`
	GuildLocale    string           `json:"guild_locale,omitempty"`
	Context        int              `json:"context"`
	SizeLimit      int              `json:"attachment_size_limit"`
}

type interactionData struct {
	ID            string          `json:"id,omitempty"`
	Name          string          `json:"name,omitempty"`
	Type          int             `json:"type,omitempty"`
	GuildID       string          `json:"guild_id,omitempty"`
	Options       []givenOption   `json:"options,omitempty"`
	Resolved      resolved        `json:"resolved,omitzero"`
	CustomID      string          `json:"custom_id,omitempty"`
	ComponentType int             `json:"component_type,omitempty"`
	Values        []string        `json:"values,omitzero"`
	Components    []wireComponent `json:"components,omitempty"`
}

type givenOption struct {
	Name    string          `json:"name"`
	Type    int             `json:"type"`
	Value   json.RawMessage `json:"value,omitempty"`
	Options []givenOption   `json:"options,omitempty"`
	Focused bool            `json:"focused,omitempty"`
}

type resolved struct {
	Users       map[string]*wireUser      `json:"users,omitempty"`
	Members     map[string]wireMember     `json:"members,omitempty"`
	Roles       map[string]wireRole       `json:"roles,omitempty"`
	Channels    map[string]wireChannel    `json:"channels,omitempty"`
	Attachments map[string]wireAttachment `json:"attachments,omitempty"`
}

func put[V any](m *map[string]V, id string, v V) {
	if *m == nil {
		*m = map[string]V{}
	}
	(*m)[id] = v
}
