package discordsim

import (
	"net/http"
	"slices"
	"time"
)

const (
	nonceLifetime = 5 * time.Minute
	channelFlags  = flagSuppressEmbeds | flagSilent
	replyFlags    = channelFlags | flagEphemeral
)

func (s *Server) channelOf(r *request) (*Channel, *refusal) {
	c := s.channels[r.PathValue("channel")]
	switch {
	case idNumber(r.PathValue("channel")) == 0:
		return nil, invalid(RuleRequest, "channel_id", "%q is not an id", r.PathValue("channel"))
	case c == nil || c.deleted:
		return nil, unknown(10003, "Channel")
	case c.guild != nil && c.guild.removed, !c.permissions.has(ViewChannel):
		return nil, refuse(http.StatusForbidden, 50001, "Missing Access")
	}
	return c, nil
}

func (s *Server) postOf(r *request) (*post, *refusal) {
	c, no := s.channelOf(r)
	if no != nil {
		return nil, no
	}
	if p := c.byID[r.PathValue("message")]; p != nil {
		return p, nil
	}
	return nil, unknown(10008, "Message")
}

func (c *Channel) require(p Permission) *refusal {
	if !c.permissions.has(p) {
		return refuse(http.StatusForbidden, 50013, "Missing Permissions")
	}
	return nil
}

func (d *draft) needs() Permission {
	var p Permission
	if len(d.Embeds.value) > 0 {
		p |= EmbedLinks
	}
	if len(d.files) > 0 {
		p |= AttachFiles
	}
	return p
}

func (s *Server) readDraft(r *request, flags int) (*draft, *refusal) {
	var body messageBody
	if no := r.decode(&body); no != nil {
		return nil, no
	}
	return s.checkDraft(r, &body, flags)
}

func (s *Server) checkDraft(r *request, body *messageBody, flags int) (*draft, *refusal) {
	if no := r.verdict(RuleBody, body.check(flags)); no != nil {
		return nil, no
	}
	if body.AllowedMentions == nil {
		s.violate(RuleMentions, r.route, "allowed_mentions is not set")
	}
	return &draft{*body, r.files}, nil
}

func (s *Server) getChannel(r *request) (any, *refusal) {
	c, no := s.channelOf(r)
	if no != nil {
		return nil, no
	}
	return c.wire(), nil
}

func (s *Server) createMessage(r *request) (any, *refusal) {
	c, no := s.channelOf(r)
	if no != nil {
		return nil, no
	}
	d, no := s.readDraft(r, channelFlags)
	if no != nil {
		return nil, no
	}
	if no = c.require(SendMessages | d.needs()); no == nil && c.recipient != nil {
		no = c.recipient.dmRefusal()
	}
	if no != nil {
		return nil, no
	}
	// A nonce belongs to the author, not to the channel.
	p := s.nonces[string(d.Nonce)]
	if p == nil || !d.EnforceNonce || time.Since(p.created) > nonceLifetime {
		if p, no = c.create(d, ""); no != nil {
			return nil, no
		}
		if d.Nonce != "" {
			s.nonces[string(d.Nonce)] = p
		}
	}
	w := p.now.wire()
	w.Nonce = p.now.Nonce // Discord does not give it back in later reads.
	return w, nil
}

func (s *Server) editMessage(r *request) (any, *refusal) {
	p, no := s.postOf(r)
	if no != nil {
		return nil, no
	}
	d, no := s.readDraft(r, channelFlags)
	if no != nil {
		return nil, no
	}
	if no := p.channel.require(d.needs()); no != nil {
		return nil, no
	}
	if no := p.edit(d); no != nil {
		return nil, no
	}
	return p.now.wire(), nil
}

func (s *Server) getMessage(r *request) (any, *refusal) {
	p, no := s.postOf(r)
	if no != nil {
		return nil, no
	}
	return p.now.wire(), p.channel.require(ReadMessageHistory)
}

func (s *Server) deleteMessage(r *request) (any, *refusal) {
	p, no := s.postOf(r)
	if no == nil {
		p.remove()
	}
	return nil, no
}

func (s *Server) listMessages(r *request) (any, *refusal) {
	c, no := s.channelOf(r)
	if no != nil {
		return nil, no
	}
	size, no := r.pageSize(50, 100)
	if no != nil {
		return nil, no
	}
	query := r.URL.Query()
	after, before := idNumber(query.Get("after")), idNumber(query.Get("before"))
	posts := slices.DeleteFunc(slices.Clone(c.posts), func(p *post) bool {
		id := idNumber(p.now.ID)
		return !c.permissions.has(ReadMessageHistory) || id <= after || before != 0 && id >= before
	})
	if query.Has("after") {
		posts = posts[:min(size, len(posts))]
	}
	page := []*wireMessage{}
	for _, p := range slices.Backward(posts[max(0, len(posts)-size):]) {
		page = append(page, p.now.wire())
	}
	return page, nil
}

func (s *Server) pinMessage(r *request) (any, *refusal) {
	p, no := s.postOf(r)
	if no != nil {
		return nil, no
	}
	if no := p.channel.require(PinMessages); no != nil {
		return nil, no
	}
	pin, others := r.Method == http.MethodPut, 0
	for _, o := range p.channel.posts {
		if o != p && o.now.Pinned {
			others++
		}
	}
	if pin && others >= 250 {
		return nil, refuse(http.StatusBadRequest, 30003, "Maximum number of pins reached (250)")
	}
	p.now.Pinned = pin
	return nil, nil
}
