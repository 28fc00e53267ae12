package bot

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/rest"
	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/league"
)

// A notice is cut short after this many messages, as table calls wait behind it.
const (
	mostPages     = 10
	mostDrawPages = 4
)

// messenger sends the league's outbox, in the league's language.
type messenger struct{ *Bot }

func (m messenger) Tell(ctx context.Context, e *league.Event, to league.Place, notices []engine.Notice) (league.MessageID, error) {
	v, first := m.voice(e, e.League.Lang()), notices[0]
	var texts []string
	for _, n := range notices {
		texts = append(texts, v.Notice(n))
	}
	pages, limit := say.Pages(say.Lines(texts...)), mostPages
	if first.Kind == engine.NoticeDrawn {
		limit = mostDrawPages
	}
	if len(pages) > limit {
		pages = pages[:limit]
		pages[limit-1] += "\n" + v.T("reply.cut_short")
	}
	var id string
	for i, page := range pages {
		message := pinging(m.linkCommands(page))
		if i == 0 {
			message.Components = row(noticeButtons(v, first)...)
		}
		if last := i == len(pages)-1; last && first.Kind == engine.NoticeDrawn {
			message.Files = m.postedChart(v)
		} else if last && first.Kind == engine.NoticeFinished {
			message.Files = m.finalChart(ctx, v)
		}
		posted, err := m.post(ctx, string(to.Channel), to.Nonce+strconv.Itoa(i), message)
		if err != nil {
			return "", err
		}
		if i == 0 {
			id = posted
		}
	}
	return league.MessageID(id), nil
}

// post sends a message, and leaves out its pictures rather than let them hold up the calls.
func (m messenger) post(ctx context.Context, channel, nonce string, message rest.Message) (string, error) {
	id, err := m.rest.Post(ctx, channel, nonce, message)
	if kind := rest.KindOf(err); len(message.Files) > 0 && (kind == rest.Forbidden || kind == rest.TooLarge) {
		message.Files = nil
		id, err = m.rest.Post(ctx, channel, nonce, message)
	}
	return id, forLeague(err)
}

func noticeButtons(v say.Voice, n engine.Notice) []discordgo.Button {
	g, _ := v.Game(n.Game)
	switch n.Kind {
	case engine.NoticeCall, engine.NoticeRecall:
		return winnerButtons(v, &g, verbWin)
	case engine.NoticeDispute, engine.NoticeUnconfirmed:
		return winnerButtons(v, &g, verbRule)
	case engine.NoticeClaim:
		confirm := button(discordgo.SuccessButton, v.T("button.confirm"), gameRoute(verbWin, v.ID, g.ID, string(g.Claim.Outcome), onlyConfirm))
		return []discordgo.Button{confirm, disputeButton(v, &g)}
	case engine.NoticeProposed:
		return []discordgo.Button{acceptButton(v, g.ID, n.At)}
	case engine.NoticeCheckInOpen, engine.NoticeCheckInReminder:
		return []discordgo.Button{checkInButton(v)}
	default:
		return nil
	}
}

var mentionPattern = regexp.MustCompile(`<@(&?)(\d+)>`)

// pinging returns a message that notifies those whom its text mentions. Users'
// own text cannot mention anyone; see say.Escape.
func pinging(content string) rest.Message {
	message := rest.Message{Content: content}
	for _, found := range mentionPattern.FindAllStringSubmatch(content, -1) {
		list := &message.Notify
		if found[1] != "" {
			list = &message.NotifyRoles
		}
		if !slices.Contains(*list, found[2]) {
			*list = append(*list, found[2])
		}
	}
	return message
}

func (m messenger) CloseCall(ctx context.Context, e *league.Event, at league.Place, game rules.GameID) error {
	g, ok := e.Game(game)
	if !ok {
		return nil
	}
	closed := closedCall(m.voice(e, e.League.Lang()), &g)
	if at.Message == "" {
		id, err := m.post(ctx, string(at.Channel), at.Nonce+"0", closed.Message) // The nonce of Tell's first page.
		if err != nil {
			return err
		}
		at.Message = league.MessageID(id)
	}
	return forLeague(m.rest.Edit(ctx, string(at.Channel), string(at.Message), closed.Message, rest.High))
}

func (m messenger) Show(ctx context.Context, e *league.Event, at league.Place, display league.Display) (league.MessageID, error) {
	v := m.voice(e, e.League.Lang())
	var message rest.Message
	if display == league.Post {
		message = tell(say.Clip(v.Post(), messageLength), signUpButtons(v)...).Message
	} else {
		message.Content = m.linkCommands(v.LiveBoard())
	}
	if at.Message == "" {
		id, err := m.post(ctx, string(at.Channel), at.Nonce, message)
		return league.MessageID(id), err
	}
	return at.Message, forLeague(m.rest.Edit(ctx, string(at.Channel), string(at.Message), message, rest.Low))
}

func (m messenger) TellPrivately(ctx context.Context, e *league.Event, nonce string, n engine.Notice) error {
	v := m.voice(e, e.League.Lang())
	channel := say.ChannelLink(e.ChannelOf(n.Hall))
	footer := "-# " + v.Title() + " · " + channel
	if len(noticeButtons(v, n)) > 0 {
		footer = v.T("reply.dm_footer", args{"Channel": channel})
	}
	content := say.Lines(say.Pages(v.Notice(n))[0], footer)
	var failures []error
	for i, account := range e.Subscribers(n) {
		failures = append(failures, m.whisper(ctx, account, nonce+strconv.Itoa(i), content))
	}
	return errors.Join(failures...)
}

func (m messenger) Alert(ctx context.Context, e *league.Event, nonce string, trouble league.Trouble) error {
	account := e.League.Person(e.Creator).Account
	if account == "" {
		return nil
	}
	return m.whisper(ctx, account, nonce, troubleText(m.voice(e, e.League.Lang()), trouble))
}

func troubleText(v say.Voice, trouble league.Trouble) string {
	key := "reply.channel_forbidden"
	if trouble.Gone {
		key = "reply.channel_gone"
	}
	return v.T(key, args{"Event": v.Title(), "Channel": say.ChannelLink(trouble.Channel)})
}

// whisper sends a direct message. Only a passing failure is an error: the channel has said it all already.
func (m messenger) whisper(ctx context.Context, account league.Account, nonce, content string) (err error) {
	known, _ := m.dmChannels.Load(account)
	channel, _ := known.(string)
	if channel == "" {
		if channel, err = m.rest.OpenDM(ctx, string(account)); err == nil {
			m.dmChannels.Store(account, channel)
		}
	}
	if err == nil {
		_, err = m.rest.Post(ctx, channel, nonce, rest.Message{Content: content})
	}
	if err != nil && rest.KindOf(err) != rest.Temporary {
		m.log.Debug("a direct message was refused", "error", err)
		return nil
	}
	return err
}

// forLeague says which of the failures that the outbox knows an error is.
func forLeague(err error) error {
	kind, permanent := map[rest.Kind]error{
		rest.ChannelGone: league.ErrChannelGone, rest.Forbidden: league.ErrForbidden, rest.MessageGone: league.ErrMessageGone,
		rest.Rejected: league.ErrRejected, rest.TooLarge: league.ErrRejected,
	}[rest.KindOf(err)]
	if permanent {
		return fmt.Errorf("%w: %w", kind, err)
	}
	return err
}
