package league

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"tablecall/engine"
)

// courier is one spell of sending on a lane, under its lease.
type courier struct {
	*Service
	j         *journal
	lane      *lane
	lease     *lease
	messenger Messenger
	// unsaved is set when something has been posted that the store does not know of.
	unsaved bool
	// doubtful is a parcel that an earlier spell, in any process, may have posted.
	doubtful mark
}

func (s *Service) drainSafely(j *journal, l *lane) (err error) {
	defer guard(&err)
	select {
	case <-l.wake: // This attempt answers every change so far.
	default:
	}
	c := &courier{Service: s, j: j, lane: l, lease: &l.lease, messenger: s.sender()}
	return c.drain()
}

func (c *courier) drain() error {
	e, err := c.event(c.life)
	if err != nil {
		return err
	}
	c.lease.key = laneKey(e, string(c.lane.channel))
	if err := c.acquire(); err != nil {
		return err
	}
	err = c.sendAll()
	if c.lease.stale {
		return err
	}
	// Even a process that is stopping says how far it came.
	if released := c.lease.release(context.WithoutCancel(c.life), c.store); released != nil {
		return errors.Join(err, released)
	}
	c.dropSent()
	return err
}

// acquire takes the lease. The same write announces the first parcel, so that a call needs no other.
func (c *courier) acquire() error {
	c.j.mu.Lock()
	pending := slices.Clone(c.lane.pending)
	c.j.mu.Unlock()
	return c.lease.acquire(c.life, c.store, func(r *laneRecord) {
		c.doubtful = r.Posting
		if p, ok := firstAfter(pending, r.Sent); ok && !r.Posting.after(r.Sent) {
			r.Posting = p.at
		}
	})
}

// event returns the event to word messages from. What this process has only
// just written or read is current; anything older is read again.
func (c *courier) event(ctx context.Context) (*Event, error) {
	if e := c.recent(c.j); e != nil {
		return e, nil
	}
	ctx, cancel := context.WithTimeout(ctx, storeTimeout)
	defer cancel()
	return c.load(ctx, c.j, "")
}

// dropSent forgets the parcels that the record, just stored, shows as dealt with.
func (c *courier) dropSent() {
	sent := c.lease.sent()
	c.j.mu.Lock()
	defer c.j.mu.Unlock()
	c.lane.pending = slices.DeleteFunc(c.lane.pending, func(p parcel) bool { return !p.at.after(sent) })
}

// next returns the first parcel that has not been dealt with.
func (c *courier) next() (parcel, bool) {
	sent := c.lease.sent()
	c.j.mu.Lock()
	defer c.j.mu.Unlock()
	return firstAfter(c.lane.pending, sent)
}

func firstAfter(parcels []parcel, sent mark) (parcel, bool) {
	for _, p := range parcels {
		if p.at.after(sent) {
			return p, true
		}
	}
	return parcel{}, false
}

func (c *courier) sendAll() error {
	ctx, stop := c.lease.keep(c.life, c.store)
	defer stop()
	for c.hasWork() {
		e, err := c.event(ctx)
		if err != nil {
			return err
		}
		p, ok := c.next()
		if !ok {
			return c.replaceLost(ctx, e)
		}
		if p.at.Seq > e.Seq { // It came in just now.
			continue
		}
		if err := c.judge(ctx, e, c.send(ctx, e, &p)); err != nil {
			return err
		}
		c.lease.edit(func(r *laneRecord) { r.Sent = p.at })
	}
	return nil
}

func (c *courier) hasWork() bool {
	_, more := c.next()
	c.j.mu.Lock()
	defer c.j.mu.Unlock()
	return more || len(c.lane.lost) > 0
}

// judge returns an error only if the lane must wait; a message that can never be sent is given up.
func (c *courier) judge(ctx context.Context, e *Event, err error) error {
	gone := errors.Is(err, ErrChannelGone)
	switch {
	case errors.Is(err, ErrRejected):
		c.log.Error("a message was refused, and is given up", "event", e.ID, "channel", c.lane.channel, "error", err)
		return nil
	case !gone && !errors.Is(err, ErrForbidden):
		return err
	case !e.Live() || !slices.Contains(channelsOf(e.State), c.lane.channel):
		return nil
	}
	c.report(ctx, e, Trouble{Channel: c.lane.channel, Gone: gone}, err)
	return err
}

// report tells staff, once, that the channel refuses the bot.
func (c *courier) report(ctx context.Context, e *Event, trouble Trouble, cause error) {
	c.j.mu.Lock()
	if c.lane.trouble == nil {
		c.lane.troubleSince = time.Now()
	}
	c.lane.trouble = &trouble
	c.j.mu.Unlock()
	alerted := false
	c.lease.edit(func(r *laneRecord) {
		r.Gone = trouble.Gone
		if alerted = r.Alerted; r.Posting != c.doubtful {
			r.Posting = mark{} // A refusal leaves no doubt.
		}
	})
	if alerted {
		return
	}
	c.log.Warn("an event cannot post in its channel", "event", e.ID, "channel", c.lane.channel, "error", cause)
	if err := c.messenger.Alert(ctx, e, nonce(e.ID, fmt.Sprint("alert ", c.lane.channel, c.lease.sent())), trouble); err != nil {
		c.log.Warn("staff could not be told, and will be tried again", "event", e.ID, "error", err)
		return
	}
	c.lease.edit(func(r *laneRecord) { r.Alerted = true })
}

func (c *courier) send(ctx context.Context, e *Event, p *parcel) (err error) {
	defer guard(&err)
	to := Place{Channel: p.To, Nonce: p.nonce(e.ID)}
	if p.Show != "" {
		return c.show(ctx, e, to, p.Show, p.at)
	}
	now, first := c.now(), p.Notices[0]
	notices := slices.DeleteFunc(slices.Clone(p.Notices), func(n engine.Notice) bool { return !e.Holds(n, now) })
	// A call that is over may have been posted unrecorded, and only its nonce can find it to take its buttons off.
	stray := p.at == c.doubtful && p.To != privately && isCall(first.Kind) && !e.Holds(first, now)
	if g, _ := e.Game(first.Game); stray && e.Live() && g.Phase == engine.Claimed && g.Calls == first.Call {
		notices = slices.Insert(notices, 0, first) // It keeps them until the claim is confirmed.
	}
	switch {
	case len(notices) == 0 && stray:
		return ignoreGone(c.messenger.CloseCall(ctx, e, to, first.Game))
	case len(notices) == 0:
		return nil
	case first.Kind == engine.NoticeCallOver:
		return c.closeCalls(ctx, e, first, p.reply)
	case p.To != privately && !slices.Contains(channelsOf(e.State), p.To):
		return nil // The event has moved, and its calls with it.
	}
	if err := c.beforePost(ctx, p.at); err != nil {
		return err
	}
	if p.To == privately {
		return c.messenger.TellPrivately(ctx, e, to.Nonce, notices[0])
	}
	message, err := c.messenger.Tell(ctx, e, to, notices)
	if err != nil {
		return err
	}
	c.posted(func(r *laneRecord) {
		if stray || hasButtons(notices[0].Kind) {
			r.Buttons = append(r.Buttons, postedCall{Game: first.Game, Call: first.Call, Message: message})
		}
	})
	return nil
}

func ignoreGone(err error) error {
	if errors.Is(err, ErrMessageGone) {
		return nil
	}
	return err
}

// beforePost records the message before, so that a crash leaves at most one to the nonce, and says which.
func (c *courier) beforePost(ctx context.Context, at mark) error {
	save := c.unsaved
	c.unsaved = true
	c.lease.edit(func(r *laneRecord) { save, r.Posting = save || r.Posting != at, at })
	if !save {
		return nil
	}
	return c.lease.save(ctx, c.store, nil)
}

func (c *courier) posted(change func(*laneRecord)) {
	c.lease.edit(func(r *laneRecord) {
		r.Alerted = false
		change(r)
	})
	c.j.mu.Lock()
	mended := c.lane.trouble != nil
	c.lane.trouble = nil
	c.j.mu.Unlock()
	if mended { // Edits were refused too.
		c.refresh(c.j, Board, Post)
	}
}

func (c *courier) closeCalls(ctx context.Context, e *Event, over engine.Notice, r *reply) error {
	var buttons []postedCall
	c.lease.edit(func(r *laneRecord) { buttons = slices.Concat(r.Results, r.Buttons) })
	g, _ := e.Game(over.Game)
	for _, call := range buttons {
		if call.Game != over.Game || call.Call > over.Call {
			continue
		}
		if !r.replaced(ctx, call.Message) {
			err := c.messenger.CloseCall(ctx, e, Place{Channel: c.lane.channel, Message: call.Message}, call.Game)
			if ignoreGone(err) != nil {
				return err
			}
		}
		c.lease.edit(func(r *laneRecord) {
			same := func(other postedCall) bool { return other == call }
			r.Buttons, r.Results = slices.DeleteFunc(r.Buttons, same), slices.DeleteFunc(r.Results, same)
			if !g.Open() && !g.Void {
				r.Results = append(r.Results[max(0, len(r.Results)+1-keptResults):], call)
			}
		})
	}
	return nil
}

// show posts a display anew. The one before, if any, is no longer kept current.
func (c *courier) show(ctx context.Context, e *Event, to Place, display Display, at mark) error {
	if to.Channel != e.Settings.Channel || display == Board && !e.Live() {
		return nil
	}
	if err := c.beforePost(ctx, at); err != nil {
		return err
	}
	message, err := c.messenger.Show(ctx, e, to, display)
	if err != nil {
		return err
	}
	c.posted(func(r *laneRecord) {
		if r.Displays == nil {
			r.Displays = map[Display]MessageID{}
		}
		r.Displays[display] = message
	})
	return nil
}

// replaceLost posts again the displays that someone deleted, unless another process has.
func (c *courier) replaceLost(ctx context.Context, e *Event) error {
	c.j.mu.Lock()
	lost := maps.Clone(c.lane.lost)
	c.j.mu.Unlock()
	for display, message := range lost {
		replaced := false
		c.lease.edit(func(r *laneRecord) { replaced = r.Displays[display] != message })
		if !replaced && e.Live() {
			to := Place{Channel: c.lane.channel, Nonce: nonce(e.ID, "lost "+string(message))}
			if err := c.judge(ctx, e, c.show(ctx, e, to, display, mark{})); err != nil {
				return err
			}
			if err := c.lease.save(ctx, c.store, nil); err != nil {
				return err
			}
		}
		c.j.mu.Lock()
		maps.DeleteFunc(c.lane.lost, func(_ Display, other MessageID) bool { return other == message })
		c.j.mu.Unlock()
	}
	return nil
}
