package discordsim

import (
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"
)

const (
	flagSuppressEmbeds = 1 << 2
	flagEphemeral      = 1 << 6
	flagLoading        = 1 << 7
	flagSilent         = 1 << 12
)

// post is a message through its life. Its slices are replaced, never changed,
// so that copies of now stay true.
type post struct {
	now     Message
	channel *Channel
	created time.Time // by the real clock
	changed int       // the channel's count of changes at the last one
	gone    bool
}

func copies(posts []*post) []Message {
	messages := make([]Message, len(posts))
	for i, p := range posts {
		messages[i] = p.now
	}
	return messages
}

// draft is a checked request to post or edit a message.
type draft struct {
	messageBody
	files []File
}

// onto returns m as the draft would leave it.
func (d *draft) onto(m Message) (Message, *refusal) {
	if d.Content.set {
		m.Content = strings.TrimSpace(d.Content.value)
	}
	if d.Embeds.set {
		m.setEmbeds(d.Embeds.value)
	}
	if d.Components.set {
		m.setRows(d.Components.value)
	}
	m.Files = slices.Clone(m.Files)
	if d.Attachments.set {
		for i, a := range d.Attachments.value {
			old := slices.ContainsFunc(m.Files, func(f File) bool { return f.id == a.ID.String() })
			if !old && idNumber(a.ID.String()) >= uint64(len(d.files)) {
				return m, invalid(RuleBody, item("attachments", i), "is neither uploaded nor on the message")
			}
		}
		m.Files = slices.DeleteFunc(m.Files, func(f File) bool {
			return !slices.ContainsFunc(d.Attachments.value, func(a attachmentRef) bool { return a.ID.String() == f.id })
		})
	}
	m.Files = append(m.Files, d.files...)
	if len(m.Files) > maxFiles {
		return m, refuse(http.StatusBadRequest, 30015, "Maximum number of attachments in a message reached (10)").
			breaks(RuleBody, "the message would have %d files", len(m.Files))
	}
	if m.empty() {
		return m, refuse(http.StatusBadRequest, 50006, "Cannot send an empty message").breaks(RuleBody, "the message is empty")
	}
	return m, nil
}

// create posts a draft; asker is the user whose interaction it answers, if any.
func (c *Channel) create(d *draft, asker string) (*post, *refusal) {
	m, no := d.onto(Message{For: asker, Nonce: string(d.Nonce), flags: d.Flags})
	if no != nil {
		return nil, no
	}
	m.Notified = c.notified(&m, d.AllowedMentions)
	return c.add(m), nil
}

func (c *Channel) add(m Message) *post {
	p := &post{channel: c, created: time.Now()}
	m.ID, m.ChannelID, m.Time, m.post = c.s.snowflake(), c.ID, c.s.opts.Now(), p
	m.Ephemeral = m.flags&flagEphemeral != 0
	p.store(m)
	if !m.Ephemeral {
		c.posts = append(c.posts, p)
		c.byID[m.ID] = p
	}
	p.publish(Posted)
	c.forgetOld(p)
	return p
}

func (p *post) edit(d *draft) *refusal {
	if p.gone || p.channel.deleted {
		return unknown(10008, "Message")
	}
	m, no := d.onto(p.now)
	if no != nil {
		return no
	}
	if !m.Loading { // Filling in a placeholder does not show as an edit.
		m.Edits++
		m.EditTime = p.channel.s.opts.Now()
	}
	m.Loading = false
	m.flags &^= flagLoading
	p.store(m)
	p.publish(Edited)
	return nil
}

// store makes m the present state and serves its files in place of the old.
func (p *post) store(m Message) {
	p.dropFiles()
	for i, f := range m.Files {
		m.Files[i] = p.channel.s.host(f)
	}
	p.now = m
}

func (s *Server) host(f File) File {
	if f.id == "" {
		f.id = s.snowflake()
		f.URL = s.URL() + "/attachments/" + f.id + "/" + url.PathEscape(f.Name)
	}
	s.files[f.id] = f
	return f
}

func (p *post) dropFiles() {
	for _, f := range p.now.Files {
		delete(p.channel.s.files, f.id)
	}
}

func (p *post) remove() {
	p.forget()
	p.publish(Deleted)
}

func (p *post) forget() {
	c := p.channel
	p.gone = true
	p.dropFiles()
	delete(c.byID, p.now.ID)
	c.posts = slices.DeleteFunc(c.posts, func(o *post) bool { return o == p })
}

func (p *post) pressable() bool {
	return len(p.now.Selects) > 0 ||
		slices.ContainsFunc(p.now.Buttons, func(b Button) bool { return b.CustomID != "" && !b.Disabled })
}

// An escaped mention pings all the same, so the pattern ignores backslashes.
var mentionPattern = regexp.MustCompile(`<@([!&]?)(\d+)>|@everyone|@here`)

// notified lists whom a new message reaches. Only its content counts.
func (c *Channel) notified(m *Message, allowed *allowedMentions) []string {
	switch {
	case m.flags&flagSilent != 0:
		return nil
	case c.recipient != nil:
		return []string{c.recipient.id}
	case allowed == nil && m.For != "":
		allowed = &allowedMentions{Parse: []string{"users"}}
	case allowed == nil:
		allowed = &allowedMentions{Parse: []string{"users", "roles", "everyone"}}
	}
	var ids []string
	for _, match := range mentionPattern.FindAllStringSubmatch(m.Content, -1) {
		for _, member := range c.reached(match[1], match[2], allowed) {
			if m.flags&flagEphemeral == 0 || member.ID == m.For {
				ids = append(ids, member.ID)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// reached gives the members behind one mention; @everyone and @here have no id.
func (c *Channel) reached(sigil, id string, allowed *allowedMentions) []*Member {
	g := c.guild
	switch {
	case id == "":
		if slices.Contains(allowed.Parse, "everyone") && c.permissions.has(MentionEveryone) {
			return g.members
		}
	case sigil == "&":
		if slices.Contains(allowed.Parse, "roles") || slices.Contains(allowed.Roles, id) {
			return slices.DeleteFunc(slices.Clone(g.members), func(m *Member) bool {
				return !slices.ContainsFunc(m.profile.Roles, func(r *Role) bool { return r.ID == id })
			})
		}
	case g.byID[id] != nil && (slices.Contains(allowed.Parse, "users") || slices.Contains(allowed.Users, id)):
		return []*Member{g.byID[id]}
	}
	return nil
}
