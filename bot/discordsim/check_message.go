package discordsim

import (
	"net/url"
	"slices"
	"strings"
	"time"
)

const (
	maxFiles       = 10
	maxFileSize    = 10 << 20
	maxRequestSize = 25 << 20
)

// check lists what is wrong with a message that may carry the given flags.
func (b *messageBody) check(flags int) problems {
	var ps problems
	ps.length("content", b.Content.value, 0, 2000)
	ps.length("nonce", string(b.Nonce), 0, 25)
	if b.Flags&^flags != 0 {
		ps.add("flags", "%d cannot be set here", b.Flags&^flags)
	}
	ps.embeds(b.Embeds.value)
	ps.rows(b.Components.value)
	if b.AllowedMentions != nil {
		ps.mentions(b.AllowedMentions)
	}
	return ps
}

func (ps *problems) mentions(a *allowedMentions) {
	for _, kind := range a.Parse {
		if kind != "users" && kind != "roles" && kind != "everyone" {
			ps.add("allowed_mentions.parse", "has the unknown kind %q", kind)
		}
	}
	ps.mentionList("users", a.Users, a.Parse)
	ps.mentionList("roles", a.Roles, a.Parse)
}

func (ps *problems) mentionList(kind string, ids, parse []string) {
	path := "allowed_mentions." + kind
	ps.count(path, len(ids), 0, 100)
	if len(ids) > 0 && slices.Contains(parse, kind) {
		ps.add(path, "cannot be listed and parsed as well")
	}
	for i, id := range ids {
		if idNumber(id) == 0 {
			ps.add(item(path, i), "%q is not an id", id)
		} else if slices.Contains(ids[:i], id) {
			ps.add(item(path, i), "repeats an id")
		}
	}
}

func (ps *problems) embeds(embeds []wireEmbed) {
	ps.count("embeds", len(embeds), 0, 10)
	total := 0
	for i := range embeds {
		total += ps.embed(item("embeds", i), &embeds[i])
	}
	if total > 6000 {
		ps.add("embeds", "must hold at most 6000 characters together, not %d", total)
	}
}

// embed returns the size that counts towards the message's 6000.
func (ps *problems) embed(path string, e *wireEmbed) int {
	size := 0
	text := func(path, text string, least, most int) {
		text = strings.TrimSpace(text)
		size += units(text)
		ps.length(path, text, least, most)
	}
	text(path+".title", e.Title, 0, 256)
	text(path+".description", e.Description, 0, 4096)
	text(path+".footer.text", e.Footer.Text, 0, 2048)
	text(path+".author.name", e.Author.Name, 0, 256)
	ps.count(path+".fields", len(e.Fields), 0, 25)
	for i, f := range e.Fields {
		text(item(path+".fields", i)+".name", f.Name, 1, 256)
		text(item(path+".fields", i)+".value", f.Value, 1, 1024)
	}
	ps.url(path+".url", e.URL, 2048, "")
	ps.url(path+".image.url", e.Image.URL, 2048, "attachment")
	ps.url(path+".thumbnail.url", e.Thumbnail.URL, 2048, "attachment")
	if _, err := time.Parse(time.RFC3339, e.Timestamp); err != nil && e.Timestamp != "" {
		ps.add(path+".timestamp", "is not an ISO 8601 time")
	}
	if e.Color < 0 || e.Color > 0xFFFFFF {
		ps.add(path+".color", "is not a colour")
	}
	if size == 0 && e.Image.URL == "" && e.Thumbnail.URL == "" {
		ps.add(path, "is empty")
	}
	return size
}

// url accepts nothing, a web address, or one with the other scheme.
func (ps *problems) url(path, address string, most int, otherScheme string) {
	if address == "" {
		return
	}
	ps.length(path, address, 1, most)
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || u.Scheme == "" || !slices.Contains([]string{"http", "https", otherScheme}, u.Scheme) {
		ps.add(path, "%q is not a well-formed URL", address)
	}
}

func (ps *problems) rows(rows []wireComponent) {
	ps.count("components", len(rows), 0, 5)
	seen := map[string]bool{}
	for i, row := range rows {
		path := item("components", i)
		if row.Type != componentRow {
			ps.add(path, "must be an action row")
			continue
		}
		ps.count(path+".components", len(row.Components), 1, 5)
		for j := range row.Components {
			c, path := &row.Components[j], item(path+".components", j)
			switch c.Type {
			case componentButton:
				ps.button(path, c, seen)
			case componentStringSelect, componentUserSelect, componentRoleSelect, componentMentionSelect, componentChannelSelect:
				if len(row.Components) > 1 {
					ps.add(path, "is a select, which needs a row to itself")
				}
				ps.menu(path, c, seen)
			default:
				ps.add(path, "type %d cannot be in a message's row", c.Type)
			}
		}
	}
}

func (ps *problems) customID(path, id string, seen map[string]bool) {
	ps.length(path+".custom_id", id, 1, 100)
	if seen[id] {
		ps.add(path+".custom_id", "%q is used twice", id)
	}
	seen[id] = true
}

func (ps *problems) button(path string, c *wireComponent, seen map[string]bool) {
	ps.length(path+".label", c.Label, 0, 80)
	if strings.TrimSpace(c.Label) == "" && c.Emoji == (wireEmoji{}) {
		ps.add(path, "needs a label or an emoji")
	}
	switch {
	case c.Style < 1 || c.Style > styleLink:
		ps.add(path+".style", "must be 1 to 5, not %d", c.Style)
	case c.Style == styleLink:
		if c.URL == "" || c.CustomID != "" {
			ps.add(path, "is a link button, which has a url and no custom_id")
		}
		ps.url(path+".url", c.URL, 512, "discord")
	default:
		if c.URL != "" {
			ps.add(path+".url", "is for link buttons only")
		}
		ps.customID(path, c.CustomID, seen)
	}
}

func (ps *problems) menu(path string, c *wireComponent, seen map[string]bool) {
	ps.customID(path, c.CustomID, seen)
	ps.length(path+".placeholder", c.Placeholder, 0, 150)
	most := 25
	if c.Type == componentStringSelect {
		ps.count(path+".options", len(c.Options), 1, 25)
		most = min(most, len(c.Options))
	}
	ps.count(path+".max_values", valueOr(c.MaxValues, 1), 1, most)
	ps.count(path+".min_values", valueOr(c.MinValues, 1), 0, valueOr(c.MaxValues, 1))
	for i, o := range c.Options {
		path := item(path+".options", i)
		ps.length(path+".label", o.Label, 1, 100)
		ps.length(path+".value", o.Value, 1, 100)
		ps.length(path+".description", o.Description, 0, 100)
		if slices.ContainsFunc(c.Options[:i], func(p selectOption) bool { return p.Value == o.Value }) {
			ps.add(path+".value", "%q is used twice", o.Value)
		}
	}
}

// modal checks a modal and returns its inputs.
func (ps *problems) modal(customID, title string, rows []wireComponent) []Input {
	ps.length("data.custom_id", customID, 1, 100)
	ps.length("data.title", title, 1, 45)
	ps.count("data.components", len(rows), 1, 5)
	seen := map[string]bool{}
	var inputs []Input
	for i, row := range rows {
		path := item("data.components", i)
		var c wireComponent
		if row.Type == componentRow && len(row.Components) == 1 {
			c = row.Components[0]
		} else if row.Type == componentLabel && row.Component != nil {
			c = *row.Component
			c.Label = row.Label
		}
		if c.Type != componentTextInput {
			ps.add(path, "must be a row or a label with one text input")
			continue
		}
		in := Input{
			CustomID: c.CustomID, Label: c.Label, Placeholder: c.Placeholder, Value: valueOr(c.Value, ""),
			Required: valueOr(c.Required, true), Min: valueOr(c.MinLength, 0), Max: valueOr(c.MaxLength, 4000),
			labelled: row.Type == componentLabel,
		}
		ps.customID(path, in.CustomID, seen)
		ps.length(path+".label", in.Label, 1, 45)
		ps.length(path+".placeholder", in.Placeholder, 0, 100)
		ps.length(path+".value", in.Value, 0, in.Max)
		ps.count(path+".max_length", in.Max, 1, 4000)
		ps.count(path+".min_length", in.Min, 0, in.Max)
		if c.Style != 1 && c.Style != 2 {
			ps.add(path+".style", "must be 1 or 2, not %d", c.Style)
		}
		inputs = append(inputs, in)
	}
	return inputs
}
