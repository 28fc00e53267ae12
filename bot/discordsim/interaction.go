package discordsim

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"
)

var (
	// ErrUnanswered means that the member saw "The application did not
	// respond", or a deferral that was never completed.
	ErrUnanswered = errors.New("the application did not respond")
	// ErrNotSent means that Discord's client would not have let the member do it.
	ErrNotSent = errors.New("not sent")
	// ErrHidden comes with ErrNotSent for a command that the member is not offered.
	ErrHidden = errors.New("hidden")
)

// Interaction is a member's act on its way to the bot, and the handle to its answer.
type Interaction struct {
	s         *Server
	id, token string
	kind      int
	what      string // names the act in violations and errors
	member    *Member
	channel   *Channel
	source    *post // the message whose component began it
	focusType int
	uploads   []string
	payload   json.RawMessage
	sent      time.Time
	timer     *time.Timer
	changed   signal

	reached bool // the bot was there to receive it
	muddled bool // a fault or a second delivery may have confused the bot
	posting int  // HTTP deliveries under way

	callback     int
	acknowledged time.Duration
	original     *post // what @original means
	reply        *post
	followUps    []*post
	modal        *Modal
	choices      []Choice
	done         bool
	completed    time.Duration
	err          error
}

// Answer is what a member got for an interaction.
type Answer struct {
	// Message is the reply as it stands now, or the updated message. After a
	// deferral it is whichever edit or follow-up came first. It is zero for a
	// modal or choices.
	Message   Message
	Ephemeral bool // only the member sees Message
	Updated   bool // Message is the one whose component was used
	Deferred  bool
	Modal     *Modal
	Choices   []Choice
	FollowUps []Message // those after Message, so far

	Sent         time.Time     // by the real clock
	Acknowledged time.Duration // from Sent to the first callback
	Completed    time.Duration // from Sent to the whole answer
}

// Modal is a form that the bot opened.
type Modal struct {
	CustomID, Title string
	Inputs          []Input

	opener *Interaction
}

// Input is a text input of a modal.
type Input struct {
	CustomID, Label, Placeholder string
	Value                        string // filled in beforehand
	Required                     bool
	Min, Max                     int

	labelled bool
}

// ID is the interaction's id, or "" if it was not sent.
func (in *Interaction) ID() string { return in.id }

// Wait waits for the whole answer: the first callback and, after a deferral,
// the edit or follow-up that completes it. A deferred update needs neither, so
// one that gets neither ends without error after Options.Timeout. Wait may be
// called again to see later edits and follow-ups.
func (in *Interaction) Wait(ctx context.Context) (Answer, error) {
	return in.waitUntil(ctx, func() bool { return in.done })
}

// WaitCallback waits for the first callback only.
func (in *Interaction) WaitCallback(ctx context.Context) (Answer, error) {
	return in.waitUntil(ctx, func() bool { return in.done || in.callback != 0 })
}

// FollowUp waits for Answer.FollowUps[n].
func (in *Interaction) FollowUp(ctx context.Context, n int) (Message, error) {
	ctx, cancel := in.s.bounded(ctx)
	defer cancel()
	a, err := in.waitUntil(ctx, func() bool { return in.err != nil || len(in.followUps) > n })
	if err != nil {
		return Message{}, err
	}
	return a.FollowUps[n], nil
}

func (in *Interaction) waitUntil(ctx context.Context, enough func() bool) (Answer, error) {
	if err := in.s.await(ctx, &in.changed, enough); err != nil {
		return Answer{}, fmt.Errorf("waiting for the answer to %s: %w", in.what, err)
	}
	in.s.mu.Lock()
	defer in.s.mu.Unlock()
	a := Answer{
		Deferred: in.deferred(), Modal: in.modal, Choices: in.choices, FollowUps: copies(in.followUps),
		Sent: in.sent, Acknowledged: in.acknowledged, Completed: in.completed,
	}
	p := in.reply
	if p == nil {
		p = in.original
	}
	if p != nil {
		a.Message, a.Ephemeral, a.Updated = p.now, p.now.Ephemeral, p == in.source
	}
	return a, in.err
}

// Redeliver sends the very same interaction again, as Discord now and then
// does. A second callback is then refused, but is no violation.
func (in *Interaction) Redeliver() {
	in.s.mu.Lock()
	defer in.s.mu.Unlock()
	if in.payload != nil {
		in.muddled = true
		in.deliver()
	}
}

const tokenPrefix = "aW50ZXJhY3Rpb246"

var tokenPattern = regexp.MustCompile(tokenPrefix + `\w+`)

func (in *Interaction) send(data *interactionData) {
	s, m, c := in.s, in.member, in.channel
	in.id, in.token, in.sent = s.snowflake(), tokenPrefix+rand.Text(), time.Now()
	w := wireInteraction{
		ID: in.id, ApplicationID: applicationID, Type: in.kind, Token: in.token, Version: 1, Data: data,
		ChannelID: c.ID, Channel: c.wire(), AppPermissions: c.permissions.decimal(),
		Locale: m.locale(), SizeLimit: maxFileSize,
	}
	if g := c.guild; g != nil {
		w.GuildID, w.GuildLocale, w.Member = g.ID, g.locale, new(m.wire())
	} else {
		w.User, w.Context = m.user.wire(), 1
	}
	if in.source != nil {
		w.Message = in.source.now.wire()
	}
	in.payload = encode(w)
	s.forgetInteractions()
	s.byToken[in.token] = in
	s.byAge = append(s.byAge, in)
	in.timer = time.AfterFunc(s.opts.Deadline, in.missDeadline)
	in.deliver()
}

func (s *Server) forgetInteractions() {
	for len(s.byAge) > 0 && s.byAge[0].done && time.Since(s.byAge[0].sent) > s.opts.TokenLifetime {
		old := s.byAge[0]
		delete(s.byToken, old.token)
		for _, id := range old.uploads {
			delete(s.files, id)
		}
		for _, p := range old.posts() {
			if s.opts.Keep > 0 && p.now.Ephemeral {
				p.dropFiles()
			}
		}
		s.byAge[0], s.byAge = nil, s.byAge[1:]
	}
}

// posts lists the messages that the interaction's token reaches.
func (in *Interaction) posts() []*post {
	return slices.DeleteFunc(append([]*post{in.original, in.reply}, in.followUps...), func(p *post) bool { return p == nil })
}

func (in *Interaction) deliver() {
	s := in.s
	if len(s.endpoints.urls) > 0 {
		in.reached = true
		in.posting++
		go in.post(s.endpoints.rotate())
		return
	}
	queued, live := s.gateway.dispatch(in.channel.guildID(), 0, "INTERACTION_CREATE", in.payload)
	in.reached = in.reached || live
	if !queued && in.callback == 0 {
		in.finish(nil, fmt.Errorf("%w to %s: the bot is not connected", ErrUnanswered, in.what))
	}
}

func (in *Interaction) deferred() bool {
	return in.callback == callbackDefer || in.callback == callbackDeferUpdate
}

func (in *Interaction) acknowledge(callback int, elapsed time.Duration) {
	in.callback, in.acknowledged = callback, elapsed
	if !in.deferred() {
		in.finish(in.original, nil)
		return
	}
	in.timer.Stop()
	in.timer = time.AfterFunc(in.s.opts.Timeout, in.missCompletion)
	in.changed.fire()
}

// finish settles the answer; only the first call counts.
func (in *Interaction) finish(reply *post, err error) {
	if in.done {
		return
	}
	in.done, in.reply, in.err, in.completed = true, reply, err, time.Since(in.sent)
	in.timer.Stop()
	in.changed.fire()
}

func (in *Interaction) missDeadline() {
	in.s.mu.Lock()
	defer in.s.mu.Unlock()
	if in.callback == 0 && !in.done {
		in.giveUp(in.reached, fmt.Sprintf("no callback within %v", in.s.opts.Deadline))
	}
}

func (in *Interaction) missCompletion() {
	in.s.mu.Lock()
	defer in.s.mu.Unlock()
	if in.done || in.callback == callbackDeferUpdate || in.original.gone {
		in.finish(nil, nil)
		return
	}
	in.giveUp(!in.channel.deleted, fmt.Sprintf("still thinking %v after the deferral", in.s.opts.Timeout))
}

func (in *Interaction) giveUp(blame bool, why string) {
	if blame {
		in.s.violate(RuleUnanswered, in.what, why)
	}
	in.finish(nil, fmt.Errorf("%w to %s: %s", ErrUnanswered, in.what, why))
}
