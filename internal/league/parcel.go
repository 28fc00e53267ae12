package league

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"tablecall/engine"
	"tablecall/storage"
)

// privately is the lane of direct messages, so that they hold up no channel.
const privately engine.Channel = "dm"

// parcel is one message in the outbox. What goes in it is settled when its entry
// is written, so that every attempt in every process has the same nonce for the
// same notices. Its JSON is the stored format.
type parcel struct {
	To      engine.Channel  `json:"to"`
	Notices []engine.Notice `json:"notices,omitempty"`
	// Show posts a display, or brings it up to date, in place of notices.
	Show Display `json:"show,omitempty"`

	at mark
	// reply is known only to the process that took the action.
	reply *reply
}

// mark is a parcel's place in its journal.
type mark struct {
	Seq   int64 `json:"seq"`
	Index int   `json:"index"`
}

func (m mark) after(other mark) bool {
	return m.Seq > other.Seq || m.Seq == other.Seq && m.Index > other.Index
}

func nonce(event storage.EventID, cause string) string {
	sum := sha256.Sum256([]byte(string(event) + " " + cause))
	return idEncoding.EncodeToString(sum[:])[:18]
}

func (p *parcel) nonce(event storage.EventID) string {
	return nonce(event, fmt.Sprint(p.at.Seq, p.at.Index))
}

// hasButtons reports whether a notice's message has buttons that go when its game is decided.
func hasButtons(kind engine.NoticeKind) bool {
	switch kind {
	case engine.NoticeCall, engine.NoticeRecall, engine.NoticeClaim, engine.NoticeUnconfirmed, engine.NoticeDispute, engine.NoticeProposed:
		return true
	default:
		return false
	}
}

func isCall(kind engine.NoticeKind) bool {
	return kind == engine.NoticeCall || kind == engine.NoticeRecall
}

func standsAlone(kind engine.NoticeKind) bool {
	switch kind {
	case engine.NoticeCallOver, engine.NoticeNext, engine.NoticeDrawn, engine.NoticeFinished,
		engine.NoticeCheckInOpen, engine.NoticeCheckInReminder, engine.NoticeStartSoon:
		return true
	default:
		return hasButtons(kind)
	}
}

// pack sorts an action's notices into messages. Calls go before the edits that
// close old ones, as people are waiting for them.
func pack(o Outcome) []parcel {
	e := o.After
	var p packer
	home, moved := e.Settings.Channel, o.Before.Settings.Channel != e.Settings.Channel
	if moved {
		p.parcels = append(p.parcels, parcel{To: home, Show: Post})
	}
	var closing, private []parcel
	for _, n := range o.Notices {
		if n.Kind == engine.NoticeCallOver || n.Kind == engine.NoticeRuling {
			over := engine.Notice{Kind: engine.NoticeCallOver, Game: n.Game, Call: n.Call}
			if g, _ := o.Before.Game(n.Game); n.Kind == engine.NoticeRuling {
				over.Call = g.Calls
			}
			closing = append(closing, parcel{To: o.Before.ChannelOf(n.Hall), Notices: []engine.Notice{over}})
		}
		if n.Kind == engine.NoticeVoided {
			closing = append(closing, voidedResults(o.Before, n)...)
		}
		switch n.Kind {
		case engine.NoticeCallOver:
		case engine.NoticePaused, engine.NoticeResumed, engine.NoticeCancelled:
			for _, channel := range channelsOf(e.State) {
				if n.Hall == 0 && inUse(e.State, channel) || channel == e.ChannelOf(n.Hall) {
					p.add(channel, n)
				}
			}
		default:
			p.add(e.ChannelOf(n.Hall), n)
		}
		if len(e.Subscribers(n)) > 0 {
			private = append(private, parcel{To: privately, Notices: []engine.Notice{n}})
		}
	}
	if e.Status == engine.Running && (moved || o.Has(engine.FactStarted) || o.Has(engine.FactDayStarted)) {
		closing = append(closing, parcel{To: home, Show: Board})
	}
	return slices.Concat(p.parcels, closing, private)
}

// inUse reports whether some hall that has games to come is called in a channel.
func inUse(s *engine.State, channel engine.Channel) bool {
	for hall := 1; hall <= len(s.Halls); hall++ {
		if s.ChannelOf(hall) == channel && !s.HallDone(hall) {
			return true
		}
	}
	return false
}

// voidedResults has the calls edited that still show the result of a game that is taken back.
func voidedResults(before *Event, voided engine.Notice) []parcel {
	var edits []parcel
	for _, id := range voided.Games {
		if g, _ := before.Game(id); g.Phase == engine.Closed && g.Calls > 0 {
			over := engine.Notice{Kind: engine.NoticeCallOver, Game: id, Call: g.Calls}
			edits = append(edits, parcel{To: before.ChannelOf(voided.Hall), Notices: []engine.Notice{over}})
		}
	}
	return edits
}

type packer struct{ parcels []parcel }

// add puts a notice in the channel's last message if they go together, and else in a new one.
func (p *packer) add(to engine.Channel, n engine.Notice) {
	for i := len(p.parcels) - 1; i >= 0; i-- {
		last := &p.parcels[i]
		if last.To != to {
			continue
		}
		if last.Show == "" && goTogether(last.Notices[0].Kind, n.Kind) {
			last.Notices = append(last.Notices, n)
			return
		}
		break
	}
	p.parcels = append(p.parcels, parcel{To: to, Notices: []engine.Notice{n}})
}

func goTogether(first, next engine.NoticeKind) bool {
	if next == engine.NoticeNext {
		return first == engine.NoticeCall || first == engine.NoticeNext
	}
	return !standsAlone(first) && !standsAlone(next)
}
