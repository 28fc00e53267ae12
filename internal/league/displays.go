package league

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"
)

// displays tracks which of an event's messages need an edit. The journal's mutex guards it.
type displays struct {
	outdated map[Display]bool
	editing  bool
	editedAt time.Time
	// shown is the last entry for which no edit is owed.
	shown int64
}

func (d *displays) outdate(outdated []Display) {
	if d.outdated == nil {
		d.outdated = map[Display]bool{}
	}
	for _, display := range outdated {
		d.outdated[display] = true
	}
}

// refresh has the outdated displays, and any others given, edited soon. However
// many changes come, edits keep their interval.
func (s *Service) refresh(j *journal, others ...Display) {
	if s.sender() == nil || s.life.Err() != nil {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.outdate(others); !j.editing && len(j.outdated) > 0 {
		j.editing = true
		s.editors.start(func() { s.runEditor(j) })
	}
}

// Refresh has the posts and boards of a server's live events edited, after a change to its league.
func (s *Service) Refresh(ctx context.Context, l *League) error {
	live, err := s.Events(ctx, l.Guild, true)
	for _, summary := range live {
		s.announce(summary.ID)
		s.refresh(s.journal(summary.ID), Board, Post)
	}
	return err
}

// Displayed returns the message that holds one of an event's displays, or none before it is posted.
func (s *Service) Displayed(ctx context.Context, e *Event, display Display) (MessageID, error) {
	var record laneRecord
	_, err := getJSON(ctx, s.store, laneKey(e, string(e.Settings.Channel)), &record)
	return record.Displays[display], err
}

func (s *Service) runEditor(j *journal) {
	for retry := time.Duration(0); ; {
		stopping := s.awaitEdit(j, retry)
		j.mu.Lock()
		outdated, seq := slices.Sorted(maps.Keys(j.outdated)), j.seq()
		clear(j.outdated)
		j.editedAt = time.Now()
		j.mu.Unlock()

		again, err := s.editDisplays(j, outdated)
		if retry = min(max(2*retry, firstRetry), lastRetry); err == nil {
			retry = 0
		} else if s.life.Err() == nil {
			s.log.Warn("a message could not be brought up to date", "event", j.id, "error", err)
		}
		j.mu.Lock()
		if again {
			j.outdate(outdated)
		} else {
			j.shown = seq
		}
		j.mu.Unlock()
		s.markDelivered(j)

		j.mu.Lock()
		// An edit that fails holds up no stop: it stays owed in the store.
		j.editing = len(j.outdated) > 0 && s.life.Err() == nil && (!stopping || err == nil)
		done := !j.editing
		j.mu.Unlock()
		if done {
			return
		}
	}
}

// awaitEdit waits until the next edit may go, and reports whether the service is stopping.
func (s *Service) awaitEdit(j *journal, retry time.Duration) (stopping bool) {
	j.mu.Lock()
	// Even the first edit waits a moment, for the calls to go first and for changes that come together.
	wait := max(time.Until(j.editedAt.Add(s.editInterval)), s.editInterval/10, retry)
	j.mu.Unlock()
	select {
	case <-time.After(wait):
		return false
	case <-s.closing:
		pause(s.life, leasePoll)
		return true
	}
}

// editDisplays edits displays to show the event as it is now, and reports whether to come again.
func (s *Service) editDisplays(j *journal, outdated []Display) (again bool, err error) {
	defer guard(&err)
	ctx, cancel := context.WithTimeout(s.life, time.Minute)
	defer cancel()
	e, err := s.eventToShow(ctx, j)
	if errors.Is(err, ErrNoSuchEvent) {
		return false, nil
	}
	if err != nil {
		return errors.Is(err, ErrStore), err
	}
	j.mu.Lock()
	l := j.lane(e.Settings.Channel)
	unsettled := len(l.lost) > 0 || slices.ContainsFunc(l.pending, func(p parcel) bool { return p.Show != "" })
	toCome, folded := l.running && unsettled, j.folded
	j.mu.Unlock()
	if toCome { // It may be on its way with what is already out of date.
		return true, nil
	}
	var remembered map[Display]MessageID
	l.lease.edit(func(r *laneRecord) {
		if !unsettled && r.Sent.Seq > folded { // This process has had the lane since any other's entry.
			remembered = maps.Clone(r.Displays)
		}
	})
	var refused error
	for _, display := range outdated {
		message, err := s.editDisplay(ctx, e, display, remembered[display])
		switch {
		case errors.Is(err, ErrMessageGone), errors.Is(err, ErrChannelGone):
			s.lose(j, l, display, message)
		case errors.Is(err, ErrForbidden), errors.Is(err, ErrRejected):
			refused = err
		case err != nil:
			return true, err
		}
	}
	again, err = s.overtaken(ctx, j, e)
	return again, errors.Join(refused, err)
}

// eventToShow spares a read only for an event that this process has lately had to itself. Where
// others write too, a copy from a moment ago would often take the board back in time.
func (s *Service) eventToShow(ctx context.Context, j *journal) (*Event, error) {
	j.mu.Lock()
	shared := time.Since(j.sharedAt) < 2*s.editInterval+moment
	j.mu.Unlock()
	if e := s.recent(j); e != nil && !shared {
		return e, nil
	}
	return s.load(ctx, j, "")
}

// editDisplay edits one display, and returns its message. The store is asked for that only if
// none is remembered, or the one remembered is gone: another process may have posted it again.
func (s *Service) editDisplay(ctx context.Context, e *Event, display Display, remembered MessageID) (MessageID, error) {
	edit := func(message MessageID) error {
		_, err := s.sender().Show(ctx, e, Place{Channel: e.Settings.Channel, Message: message}, display)
		return err
	}
	if remembered != "" {
		if err := edit(remembered); !errors.Is(err, ErrMessageGone) {
			return remembered, err
		}
	}
	message, err := s.Displayed(ctx, e, display)
	switch {
	case err != nil || message == "":
		return "", err
	case message == remembered:
		return message, ErrMessageGone
	}
	return message, edit(message)
}

// overtaken reports whether another process has changed the event since e. Its
// edit may have reached Discord before this one, and been overwritten.
func (s *Service) overtaken(ctx context.Context, j *journal, e *Event) (bool, error) {
	if err := s.catchUp(ctx, j); err != nil {
		return errors.Is(err, ErrStore), err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.folded > e.Seq, nil
}

func (s *Service) lose(j *journal, l *lane, display Display, message MessageID) {
	j.mu.Lock()
	if l.lost == nil {
		l.lost = map[Display]MessageID{}
	}
	l.lost[display] = message
	j.mu.Unlock()
	s.deliver(j, false)
}
