package league

import (
	"context"
	"errors"

	"tablecall/engine"
	"tablecall/engine/rules"
)

// MessageID is the id of a message that has been posted.
type MessageID string

// Display names a message that is kept current. The values are stored.
type Display string

// The displays.
const (
	// Post is the event's own post, with the buttons to sign up.
	Post Display = "post"
	// Board says what is on the tables now, and what is next.
	Board Display = "board"
)

// Place is where a message is, or with no Message where one is to go.
type Place struct {
	Channel engine.Channel
	Message MessageID
	// Nonce makes a new message that is sent twice appear once. It has room for a short suffix.
	Nonce string
}

// Messenger words notices and sends them. Any error but the four below is worth another try.
type Messenger interface {
	// Tell posts notices as one message, or more if they are long, and returns the first.
	Tell(ctx context.Context, e *Event, to Place, notices []engine.Notice) (MessageID, error)
	// TellPrivately sends a notice to those it concerns who have asked for direct messages.
	TellPrivately(ctx context.Context, e *Event, nonce string, notice engine.Notice) error
	// CloseCall replaces a message about a game by how the game stands now. With no
	// Message it replaces what Tell posted under the nonce, or posts if Tell did not.
	CloseCall(ctx context.Context, e *Event, at Place, game rules.GameID) error
	// Show posts or edits a display, and returns its message.
	Show(ctx context.Context, e *Event, at Place, display Display) (MessageID, error)
	// Alert tells the event's creator, privately, that a channel cannot be used.
	Alert(ctx context.Context, e *Event, nonce string, trouble Trouble) error
}

// The failures that trying again does not mend.
var (
	ErrChannelGone = errors.New("the channel no longer exists")
	ErrForbidden   = errors.New("the bot lacks a permission in the channel")
	ErrMessageGone = errors.New("the message was deleted")
	ErrRejected    = errors.New("the message was refused")
)

// Trouble is a channel that an event cannot post in.
type Trouble struct {
	Channel engine.Channel
	// Gone is set if it was deleted; otherwise a permission is missing.
	Gone bool
}

// SetMessenger says who sends the messages.
func (s *Service) SetMessenger(m Messenger) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.messenger = m
}

func (s *Service) sender() Messenger {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.messenger
}

// Concerned returns the entrants whom a notice is for personally, and who may want it as a direct message.
func (e *Event) Concerned(n engine.Notice) []engine.PersonID {
	switch n.Kind {
	case engine.NoticeReady, engine.NoticePromoted, engine.NoticeBackIn, engine.NoticeHallStart:
		return n.People
	case engine.NoticeProposed:
		if g, ok := e.Game(n.Game); ok && g.Has(g.Proposer) {
			return []engine.PersonID{e.Player(g.Opponent(g.Proposer)).Person}
		}
	case engine.NoticeCall, engine.NoticeRecall, engine.NoticeNext, engine.NoticeDeadline, engine.NoticeGameDay, engine.NoticeFinalTime:
		forStaff := n.Kind == engine.NoticeRecall && n.Count > 0
		if g, ok := e.Game(n.Game); ok && !forStaff {
			return []engine.PersonID{e.Player(g.A).Person, e.Player(g.B).Person}
		}
	}
	return nil
}

// Subscribers returns the accounts that get a notice as a direct message.
func (e *Event) Subscribers(n engine.Notice) []Account {
	var accounts []Account
	for _, entrant := range e.Concerned(n) {
		for _, id := range e.League.Individuals(entrant) {
			if p := e.League.Person(id); p.DM && p.Account != "" {
				accounts = append(accounts, p.Account)
			}
		}
	}
	return accounts
}
