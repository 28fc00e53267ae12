package discordsim

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// Channel is a guild's text channel or a DM with the bot.
type Channel struct {
	ID, Name string

	s           *Server
	guild       *Guild // nil in a DM
	recipient   *user  // nil in a guild
	permissions Permission
	deleted     bool
	posts       []*post // public ones, oldest first
	byID        map[string]*post
	changes     int
	feeds       []*Feed
}

func (s *Server) newChannel(name string) *Channel {
	c := &Channel{ID: s.worldID(), Name: name, s: s, permissions: everyonePermissions, byID: map[string]*post{}}
	s.channels[c.ID] = c
	return c
}

// Messages returns what everyone in the channel sees now, oldest first.
func (c *Channel) Messages() []Message {
	c.s.mu.Lock()
	defer c.s.mu.Unlock()
	return copies(c.posts)
}

// Message returns one of those messages as it stands now.
func (c *Channel) Message(id string) (Message, bool) {
	c.s.mu.Lock()
	defer c.s.mu.Unlock()
	if p := c.byID[id]; p != nil {
		return p.now, true
	}
	return Message{}, false
}

// WaitFor returns the oldest public message that matches, waiting for a post
// or an edit if none does yet.
func (c *Channel) WaitFor(ctx context.Context, match func(Message) bool) (Message, error) {
	ctx, cancel := c.s.bounded(ctx)
	defer cancel()
	feed := c.Watch()
	defer feed.Close()
	for _, m := range c.Messages() {
		if match(m) {
			return m, nil
		}
	}
	for {
		change, err := feed.Next(ctx)
		if err != nil {
			return Message{}, fmt.Errorf("waiting for a message in %s: %w", c.Name, err)
		}
		if change.Kind != Deleted && !change.Message.Ephemeral && match(change.Message) {
			return change.Message, nil
		}
	}
}

// DeleteMessage removes a public message as a moderator would, and reports
// whether it was there.
func (c *Channel) DeleteMessage(id string) bool {
	c.s.mu.Lock()
	defer c.s.mu.Unlock()
	p := c.byID[id]
	if p != nil {
		p.remove()
	}
	return p != nil
}

// Delete removes a guild's channel. Messages still shows what it last held.
func (c *Channel) Delete() {
	c.s.mu.Lock()
	defer c.s.mu.Unlock()
	c.deleted = true
	if g := c.guild; g != nil {
		g.channels = slices.DeleteFunc(g.channels, func(o *Channel) bool { return o == c })
		g.announce("CHANNEL_DELETE", c.wire())
	}
}

// Deny takes permissions from the bot in this channel. At first it may view,
// send, embed, attach, read history and mention everyone.
func (c *Channel) Deny(p Permission) { c.overwrite(0, p) }

// Allow gives the bot permissions in this channel.
func (c *Channel) Allow(p Permission) { c.overwrite(p, 0) }

func (c *Channel) overwrite(allow, deny Permission) {
	c.s.mu.Lock()
	defer c.s.mu.Unlock()
	c.permissions = c.permissions&^deny | allow
	if c.guild != nil {
		c.guild.announce("CHANNEL_UPDATE", c.wire())
	}
}

func (c *Channel) guildID() string {
	if c.guild == nil {
		return ""
	}
	return c.guild.ID
}

// forgetOld keeps the channel within Options.Keep.
func (c *Channel) forgetOld(newest *post) {
	for c.s.opts.Keep > 0 && len(c.posts) > c.s.opts.Keep {
		var stalest *post
		for _, p := range c.posts {
			if p != newest && !p.pressable() && (stalest == nil || p.changed < stalest.changed) {
				stalest = p
			}
		}
		if stalest == nil {
			return
		}
		stalest.forget()
		delete(c.s.nonces, stalest.now.Nonce)
	}
}

// ChangeKind says what happened to a message.
type ChangeKind string

// The kinds of change.
const (
	Posted  ChangeKind = "posted"
	Edited  ChangeKind = "edited"
	Deleted ChangeKind = "deleted"
)

// Change is one post, edit or deletion. Ephemeral messages have them too.
type Change struct {
	Kind    ChangeKind
	Channel *Channel
	Message Message   // after the change
	At      time.Time // by the real clock, for measuring
}

// Feed queues changes in order. It loses none and never holds up the bot, so
// it must be read or closed.
type Feed struct {
	s       *Server
	list    *[]*Feed
	queue   []Change
	closed  bool
	arrived signal
}

// Watch starts a feed of the changes in every channel and DM.
func (s *Server) Watch() *Feed { return s.watch(&s.feeds) }

// Watch starts a feed of the changes in this channel.
func (c *Channel) Watch() *Feed { return c.s.watch(&c.feeds) }

func (s *Server) watch(list *[]*Feed) *Feed {
	s.mu.Lock()
	defer s.mu.Unlock()
	f := &Feed{s: s, list: list}
	*list = append(*list, f)
	return f
}

// Next waits for the next change, for as long as ctx allows.
func (f *Feed) Next(ctx context.Context) (Change, error) {
	var change Change
	err := f.s.await(ctx, &f.arrived, func() bool {
		if len(f.queue) == 0 {
			return f.closed
		}
		change, f.queue = f.queue[0], f.queue[1:]
		return true
	})
	if err == nil && change.Kind == "" {
		err = ErrClosed
	}
	return change, err
}

// Drain takes the changes that are queued, without waiting.
func (f *Feed) Drain() []Change {
	f.s.mu.Lock()
	defer f.s.mu.Unlock()
	changes := f.queue
	f.queue = nil
	return changes
}

// Close ends the feed. What is queued can still be read.
func (f *Feed) Close() {
	f.s.mu.Lock()
	defer f.s.mu.Unlock()
	f.closed = true
	*f.list = slices.DeleteFunc(*f.list, func(o *Feed) bool { return o == f })
	f.arrived.fire()
}

func (p *post) publish(kind ChangeKind) {
	c := p.channel
	c.changes++
	p.changed = c.changes
	change := Change{Kind: kind, Channel: c, Message: p.now, At: time.Now()}
	for _, f := range slices.Concat(c.feeds, c.s.feeds) {
		f.queue = append(f.queue, change)
		f.arrived.fire()
	}
}
