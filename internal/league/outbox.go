package league

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"tablecall/engine"
)

const (
	firstRetry = 250 * time.Millisecond
	lastRetry  = 5 * time.Second
	// leasePoll is how often a lane that another process holds is looked at.
	leasePoll = 50 * time.Millisecond
	// A channel that refuses the bot is left alone for a while, unless the event changes.
	shortestRest = 5 * time.Second
	longestRest  = 5 * time.Minute
)

// outbox is an event's unsent parcels, sorted into lanes. The journal's mutex guards it.
type outbox struct {
	lanes map[engine.Channel]*lane
	// taken is the last entry whose parcels are in the lanes, and marked the last known to be delivered.
	taken, marked int64
	// expected is the reply to the action that is being written, if it will replace a message.
	expected *reply
	displays
}

// lane is the way to one channel. Its parcels go out in order, from whichever process holds its lease.
type lane struct {
	channel engine.Channel
	pending []parcel
	// lost holds displays that were found deleted, and must be posted again.
	lost    map[Display]MessageID
	running bool
	// wake cuts short the wait before a retry.
	wake    chan struct{}
	trouble *Trouble
	// troubleSince is when the channel began to refuse the bot.
	troubleSince, restUntil time.Time

	// lease belongs to the goroutine that runs the lane.
	lease lease
}

func (o *outbox) lane(channel engine.Channel) *lane {
	if o.lanes == nil {
		o.lanes = map[engine.Channel]*lane{}
	}
	if o.lanes[channel] == nil {
		o.lanes[channel] = &lane{channel: channel, wake: make(chan struct{}, 1)}
	}
	return o.lanes[channel]
}

func (o *outbox) take(seq int64, body *entry) {
	o.taken = seq
	for i, p := range body.Parcels {
		p.at = mark{seq, i}
		if o.expected != nil && o.expected.interaction == body.Interaction {
			p.reply = o.expected
		}
		l := o.lane(p.To)
		l.pending = append(l.pending, p)
	}
}

func (l *lane) hasWork() bool { return len(l.pending) > 0 || len(l.lost) > 0 }

// busy reports whether this process is at work on the outbox. Parcels that merely
// wait do not count: the store has them, and another process has probably sent them.
func (o *outbox) busy() bool {
	for _, l := range o.lanes {
		if l.running {
			return true
		}
	}
	return o.editing
}

// deliver starts a courier on each lane that has work. With changed, also on one that is resting.
func (s *Service) deliver(j *journal, changed bool) {
	if s.sender() == nil || s.life.Err() != nil {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, l := range j.lanes {
		switch {
		case l.running && changed:
			nudge(l.wake)
		case !l.running && l.hasWork() && (changed || time.Now().After(l.restUntil)):
			l.running = true
			s.couriers.start(func() { s.runLane(j, l) })
		}
	}
}

func (s *Service) runLane(j *journal, l *lane) {
	for retry := firstRetry; ; {
		before := l.lease.sent()
		err := s.drainSafely(j, l)
		if l.lease.sent().after(before) {
			retry = firstRetry
		}
		switch {
		case s.endRun(j, l, err):
			s.markDelivered(j)
			return
		case errors.Is(err, errLeaseHeld):
			pause(s.life, leasePoll)
		case err != nil:
			s.log.Warn("a message will be tried again", "event", j.id, "channel", l.channel, "error", err)
			select {
			case <-time.After(retry):
			case <-l.wake:
			case <-s.life.Done():
			}
			retry = min(2*retry, lastRetry)
		}
	}
}

// endRun reports whether a lane has done all that it can for now, and if so lets it stop.
func (s *Service) endRun(j *journal, l *lane, err error) bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	// A change that came during the attempt may be the very move that ends the trouble.
	blocked := (errors.Is(err, ErrChannelGone) || errors.Is(err, ErrForbidden)) && len(l.wake) == 0
	if blocked {
		// Staff often mend a permission within minutes, and nothing tells the bot.
		l.restUntil = time.Now().Add(min(max(time.Since(l.troubleSince)/4, shortestRest), longestRest))
	}
	if errors.Is(err, ErrNoSuchEvent) {
		l.pending, l.lost = nil, nil
	}
	l.running = !blocked && s.life.Err() == nil && l.hasWork()
	return !l.running
}

// markDelivered tells the store which entries have had both their parcels and their edits.
func (s *Service) markDelivered(j *journal) {
	j.mu.Lock()
	upTo := j.taken
	if j.editing || len(j.outdated) > 0 {
		upTo = min(upTo, j.shown)
	}
	for _, l := range j.lanes {
		if len(l.pending) > 0 {
			upTo = min(upTo, l.pending[0].at.Seq-1)
		}
		if len(l.lost) > 0 {
			upTo = 0
		}
	}
	news := upTo > j.marked
	j.mu.Unlock()
	if !news {
		return
	}
	ctx, cancel := context.WithTimeout(s.life, storeTimeout)
	defer cancel()
	if err := s.store.MarkDelivered(ctx, j.id, upTo); err != nil {
		return // The next sweep finds the event, and marks it.
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.marked = max(j.marked, upTo)
}

// Troubles returns the channels in which this process has found that the event cannot post.
func (s *Service) Troubles(e *Event) []Trouble {
	j := s.journal(e.ID)
	j.mu.Lock()
	defer j.mu.Unlock()
	var troubles []Trouble
	for _, channel := range channelsOf(e.State) {
		if l := j.lanes[channel]; l != nil && l.trouble != nil {
			troubles = append(troubles, *l.trouble)
		}
	}
	return troubles
}

// Redeliver tries an event's blocked channels again at once.
func (s *Service) Redeliver(e *Event) { s.deliver(s.journal(e.ID), true) }

// guard turns a panic into an error: one bad event must not stop every other club's.
func guard(err *error) {
	if failure := recover(); failure != nil {
		*err = fmt.Errorf("%w: panic: %v\n%s", ErrRejected, failure, debug.Stack())
	}
}
