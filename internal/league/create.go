package league

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base32"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"

	"tablecall/engine"
	"tablecall/internal/locale"
	"tablecall/storage"
)

// MaxLiveEvents is the most events that one server can have open at a time.
const MaxLiveEvents = 50

const (
	eventIDLength   = 20
	eventIDAlphabet = "abcdefghijklmnopqrstuvwxyz234567"
)

var idEncoding = base32.NewEncoding(eventIDAlphabet).WithPadding(base32.NoPadding)

func isEventID(text string) bool {
	return len(text) == eventIDLength && strings.Trim(text, eventIDAlphabet) == ""
}

// derive returns an event's id and the seed of its lots. They follow from its
// cause, so that one cause makes one event however often it is handled, and
// from the league's secret, so that nobody can guess them.
func (l *League) derive(cause string) (storage.EventID, uint64) {
	mac := hmac.New(sha256.New, []byte(l.Secret))
	mac.Write([]byte(cause))
	sum := mac.Sum(nil)
	return storage.EventID(idEncoding.EncodeToString(sum)[:eventIDLength]), binary.BigEndian.Uint64(sum[24:])
}

// Creation is a new event.
type Creation struct {
	Guild       storage.GuildID
	By          Member
	Interaction string
	// Language becomes the league's, if it has none yet.
	Language locale.Language
	Settings engine.Settings
	Tables   int
}

// Create opens a new event for sign-up.
func (s *Service) Create(ctx context.Context, c Creation) (*Event, error) {
	live, err := s.store.Heads(ctx, storage.HeadFilter{Guild: c.Guild, LiveOnly: true})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrStore, err)
	}
	if len(live) >= MaxLiveEvents {
		return nil, &Refusal{Key: "league.too_many_events", Args: locale.Args{"Limit": MaxLiveEvents}}
	}
	create := engine.Create{Settings: c.Settings, Tables: c.Tables}
	if _, _, err := engine.Decide(&engine.State{}, create, s.now()); err != nil {
		return nil, err
	}
	l, err := s.League(ctx, c.Guild)
	if err == nil && (l.ByAccount(c.By.Account) == 0 || l.Language == "") {
		l, err = s.ChangeLeague(ctx, c.Guild, func(l *League) error {
			l.Know(c.By)
			if l.Language == "" {
				l.Language = c.Language
			}
			return nil
		})
	}
	if err != nil {
		return nil, err
	}
	return s.open(ctx, l, "interaction "+c.Interaction, entry{By: l.ByAccount(c.By.Account), Interaction: c.Interaction}, create)
}

// open writes an event's first entry, of which body has all but facts and
// parcels. It fails with ErrRepeated if this cause has made its event already.
func (s *Service) open(ctx context.Context, l *League, cause string, body entry, create engine.Create, then ...engine.Action) (*Event, error) {
	var id storage.EventID
	id, create.Seed = l.derive(cause)
	if s.seed != 0 {
		create.Seed = s.seed
	}
	blank := &Event{ID: id, Series: body.Series, Creator: body.By, State: &engine.State{}, League: l}
	_, outcome, err := s.try(ctx, blank, Do(append(engine.Batch{create}, then...)))
	if err != nil {
		return nil, err
	}
	body.Facts, body.Parcels = outcome.Facts, pack(outcome)
	err = s.commit(ctx, s.journal(id), outcome.After, body)
	if errors.Is(err, storage.ErrConflict) {
		return nil, ErrRepeated
	}
	return outcome.After, err
}
