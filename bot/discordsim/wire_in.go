package discordsim

import "encoding/json"

// This file holds the bodies that a bot sends. Unknown keys are ignored, as
// Discord ignores them.

// optional tells an omitted field, which an edit keeps, from null, which clears.
type optional[T any] struct {
	set   bool
	value T
}

func (o *optional[T]) UnmarshalJSON(data []byte) error {
	o.set = true
	return json.Unmarshal(data, &o.value)
}

func valueOr[T any](p *T, fallback T) T {
	if p == nil {
		return fallback
	}
	return *p
}

// scalar is the text of a JSON string or number.
type scalar string

func (s *scalar) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, (*string)(s))
	}
	return json.Unmarshal(data, (*json.Number)(s))
}

type messageBody struct {
	Content         optional[string]          `json:"content"`
	Embeds          optional[[]wireEmbed]     `json:"embeds"`
	Components      optional[[]wireComponent] `json:"components"`
	Attachments     optional[[]attachmentRef] `json:"attachments"`
	AllowedMentions *allowedMentions          `json:"allowed_mentions"`
	Flags           int                       `json:"flags"`
	Nonce           scalar                    `json:"nonce"`
	EnforceNonce    bool                      `json:"enforce_nonce"`
}

type attachmentRef struct {
	ID json.Number `json:"id"`
}

type allowedMentions struct {
	Parse []string `json:"parse"`
	Users []string `json:"users"`
	Roles []string `json:"roles"`
}

type callbackBody struct {
	Type int `json:"type"`
	Data struct {
		messageBody
		CustomID string       `json:"custom_id"`
		Title    string       `json:"title"`
		Choices  []wireChoice `json:"choices"`
	} `json:"data"`
}

type wireEmbed struct {
	Title       string      `json:"title,omitempty"`
	Description string      `json:"description,omitempty"`
	URL         string      `json:"url,omitempty"`
	Timestamp   string      `json:"timestamp,omitempty"`
	Color       int         `json:"color,omitempty"`
	Author      embedPart   `json:"author,omitzero"`
	Footer      embedPart   `json:"footer,omitzero"`
	Image       embedPart   `json:"image,omitzero"`
	Thumbnail   embedPart   `json:"thumbnail,omitzero"`
	Fields      []wireField `json:"fields,omitempty"`
}

type embedPart struct {
	Name string `json:"name,omitempty"`
	Text string `json:"text,omitempty"`
	URL  string `json:"url,omitempty"`
}

type wireField struct {
	Name   string `json:"name"`
	Value  string `json:"value"`
	Inline bool   `json:"inline"`
}

const (
	componentRow           = 1
	componentButton        = 2
	componentStringSelect  = 3
	componentTextInput     = 4
	componentUserSelect    = 5
	componentRoleSelect    = 6
	componentMentionSelect = 7
	componentChannelSelect = 8
	componentLabel         = 18

	styleLink = 5
)

type wireComponent struct {
	Type        int             `json:"type"`
	CustomID    string          `json:"custom_id,omitempty"`
	Style       int             `json:"style,omitempty"`
	Label       string          `json:"label,omitempty"`
	Emoji       wireEmoji       `json:"emoji,omitzero"`
	URL         string          `json:"url,omitempty"`
	Disabled    bool            `json:"disabled,omitempty"`
	Placeholder string          `json:"placeholder,omitempty"`
	Options     []selectOption  `json:"options,omitempty"`
	MinValues   *int            `json:"min_values,omitempty"`
	MaxValues   *int            `json:"max_values,omitempty"`
	MinLength   *int            `json:"min_length,omitempty"`
	MaxLength   *int            `json:"max_length,omitempty"`
	Required    *bool           `json:"required,omitempty"`
	Value       *string         `json:"value,omitempty"`
	Components  []wireComponent `json:"components,omitempty"`
	Component   *wireComponent  `json:"component,omitempty"`
}

type wireEmoji struct {
	ID   string `json:"id,omitempty"`
	Name string `json:"name,omitempty"`
}

type selectOption struct {
	Label       string `json:"label"`
	Value       string `json:"value"`
	Description string `json:"description,omitempty"`
	Default     bool   `json:"default,omitempty"`
}

const (
	optionSubcommand = iota + 1
	optionGroup
	optionString
	optionInteger
	optionBoolean
	optionUser
	optionChannel
	optionRole
	optionMentionable
	optionNumber
	optionAttachment

	commandSlash = 1
)

// node is a command, a group, a subcommand or an option.
type node struct {
	Type         int               `json:"type"`
	Name         string            `json:"name"`
	Names        map[string]string `json:"name_localizations,omitempty"`
	Description  string            `json:"description"`
	Descriptions map[string]string `json:"description_localizations,omitempty"`
	Options      []*node           `json:"options,omitempty"`
	Required     bool              `json:"required,omitempty"`
	Autocomplete bool              `json:"autocomplete,omitempty"`
	Choices      []wireChoice      `json:"choices,omitempty"`
	ChannelTypes []int             `json:"channel_types,omitempty"`
	MinValue     *float64          `json:"min_value,omitempty"`
	MaxValue     *float64          `json:"max_value,omitempty"`
	MinLength    *int              `json:"min_length,omitempty"`
	MaxLength    *int              `json:"max_length,omitempty"`
}

type wireCommand struct {
	node
	ID            string  `json:"id"`
	ApplicationID string  `json:"application_id"`
	GuildID       string  `json:"guild_id,omitempty"`
	Version       string  `json:"version"`
	Permissions   *scalar `json:"default_member_permissions"`
	DMPermission  *bool   `json:"dm_permission,omitempty"`
	Contexts      []int   `json:"contexts,omitempty"`
}

type wireChoice struct {
	Name  string            `json:"name"`
	Names map[string]string `json:"name_localizations,omitempty"`
	Value json.RawMessage   `json:"value"`
}

// text gives the value without quotes, and whether it had them.
func (c wireChoice) text() (text string, quoted bool) {
	if json.Unmarshal(c.Value, &text) == nil {
		return text, true
	}
	return string(c.Value), false
}
