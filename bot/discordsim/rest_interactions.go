package discordsim

import (
	"net/http"
	"time"
)

const (
	callbackPong        = 1
	callbackMessage     = 4
	callbackDefer       = 5
	callbackDeferUpdate = 6
	callbackUpdate      = 7
	callbackChoices     = 8
	callbackModal       = 9
)

func (s *Server) postCallback(r *request) (any, *refusal) {
	in := s.byToken[r.PathValue("token")]
	if in == nil || in.id != r.PathValue("interaction") {
		return nil, unknown(10062, "interaction").breaks(RuleCallback, "there is no such interaction")
	}
	return nil, in.takeCallback(r)
}

func (in *Interaction) allows(callback int) bool {
	switch callback {
	case callbackMessage, callbackDefer:
		return in.kind != interactionAutocomplete
	case callbackDeferUpdate, callbackUpdate:
		return in.source != nil
	case callbackChoices:
		return in.kind == interactionAutocomplete
	case callbackModal:
		return in.kind == interactionCommand || in.kind == interactionComponent
	}
	return false
}

// unlessExcused blames the bot, except where it could not have known better.
func unlessExcused(excused bool, no *refusal, rule Rule, format string, args ...any) *refusal {
	if excused {
		return no
	}
	return no.breaks(rule, format, args...)
}

func (in *Interaction) takeCallback(r *request) *refusal {
	elapsed := time.Since(in.sent)
	if in.callback != 0 {
		return unlessExcused(in.muddled, refuse(http.StatusBadRequest, 40060, "Interaction has already been acknowledged."),
			RuleCallback, "%s got a second callback", in.what)
	}
	if in.done || elapsed > in.s.opts.Deadline {
		return unlessExcused(!in.reached || in.muddled, unknown(10062, "interaction"),
			RuleLate, "%s got its callback after %v", in.what, elapsed.Round(time.Millisecond))
	}
	var body callbackBody
	if no := r.decode(&body); no != nil {
		return no
	}
	if !in.allows(body.Type) {
		return invalid(RuleCallback, "type", "%d cannot answer %s", body.Type, in.what)
	}
	if no := in.applyCallback(r, &body); no != nil {
		return no
	}
	in.acknowledge(body.Type, elapsed)
	return nil
}

func (in *Interaction) applyCallback(r *request, body *callbackBody) *refusal {
	data := &body.Data
	var ps problems
	switch body.Type {
	case callbackMessage, callbackUpdate:
		return in.answerWithMessage(r, body)
	case callbackChoices:
		ps.choices("data.choices", data.Choices, in.focusType)
	case callbackModal:
		inputs := ps.modal(data.CustomID, data.Title, data.Components.value)
		if no := r.verdict(RuleBody, ps); no != nil {
			return no
		}
		in.modal = &Modal{CustomID: data.CustomID, Title: data.Title, Inputs: inputs, opener: in}
	case callbackDefer:
		if data.Flags&^flagEphemeral != 0 {
			ps.add("data.flags", "a deferral can only be ephemeral")
		}
	}
	if no := r.verdict(RuleBody, ps); no != nil {
		return no
	}
	switch body.Type {
	case callbackChoices:
		for _, c := range data.Choices {
			value, _ := c.text()
			in.choices = append(in.choices, Choice{c.Name, value})
		}
	case callbackDefer:
		in.original = in.channel.add(Message{For: in.member.ID, Loading: true, flags: data.Flags | flagLoading})
	case callbackDeferUpdate:
		in.original = in.source
	}
	return nil
}

func (in *Interaction) answerWithMessage(r *request, body *callbackBody) *refusal {
	d, no := in.s.checkDraft(r, &body.Data.messageBody, replyFlags)
	if no != nil {
		return no
	}
	p := in.source
	if body.Type == callbackUpdate {
		no = p.edit(d)
	} else {
		p, no = in.channel.create(d, in.member.ID)
	}
	if no == nil {
		in.original = p
	}
	return no
}

// webhookOf finds the interaction whose token is in the path.
func (s *Server) webhookOf(r *request) (*Interaction, *refusal) {
	in := s.byToken[r.PathValue("token")]
	switch {
	case in == nil || time.Since(in.sent) > s.opts.TokenLifetime:
		return nil, refuse(http.StatusUnauthorized, 50027, "Invalid Webhook Token").
			breaks(RuleLate, "the interaction token is unknown or has expired")
	case in.callback == 0:
		return nil, unlessExcused(in.muddled || !in.reached, unknown(10015, "Webhook"),
			RuleCallback, "%s was followed up without a callback", in.what)
	case in.callback == callbackChoices:
		return nil, unknown(10015, "Webhook").breaks(RuleCallback, "%s cannot be followed up", in.what)
	case in.channel.deleted:
		return nil, unknown(10003, "Channel")
	}
	return in, nil
}

func (s *Server) postFollowUp(r *request) (any, *refusal) {
	in, no := s.webhookOf(r)
	if no != nil {
		return nil, no
	}
	d, no := s.readDraft(r, replyFlags)
	if no != nil {
		return nil, no
	}
	// The first follow-up to a deferral only fills in the placeholder: it
	// notifies nobody and cannot choose to be ephemeral.
	if p := in.original; in.callback == callbackDefer && p.now.Loading && !p.gone {
		if no := p.edit(d); no != nil {
			return nil, no
		}
		in.finish(p, nil)
		return p.now.wire(), nil
	}
	p, no := in.channel.create(d, in.member.ID)
	if no != nil {
		return nil, no
	}
	if in.done {
		in.followUps = append(in.followUps, p)
		in.changed.fire()
	}
	in.finish(p, nil)
	return p.now.wire(), nil
}

func (s *Server) replyOf(r *request) (*Interaction, *post, *refusal) {
	in, no := s.webhookOf(r)
	if no != nil {
		return nil, nil, no
	}
	p := in.original
	if id := r.PathValue("message"); id != "@original" {
		p = find(in.posts(), func(p *post) bool { return p.now.ID == id })
	}
	if p == nil || p.gone {
		return nil, nil, unknown(10008, "Message")
	}
	return in, p, nil
}

func (s *Server) getReply(r *request) (any, *refusal) {
	_, p, no := s.replyOf(r)
	if no != nil {
		return nil, no
	}
	return p.now.wire(), nil
}

func (s *Server) editReply(r *request) (any, *refusal) {
	in, p, no := s.replyOf(r)
	if no != nil {
		return nil, no
	}
	d, no := s.readDraft(r, replyFlags)
	if no != nil {
		return nil, no
	}
	if no := p.edit(d); no != nil {
		return nil, no
	}
	in.finish(p, nil)
	return p.now.wire(), nil
}

func (s *Server) deleteReply(r *request) (any, *refusal) {
	_, p, no := s.replyOf(r)
	if no == nil {
		p.remove()
	}
	return nil, no
}
