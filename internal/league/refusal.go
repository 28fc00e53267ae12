package league

import (
	"errors"

	"tablecall/internal/locale"
)

// Refusal is a request that the league turns down. Key is a message in the catalogue.
type Refusal struct {
	Key  string
	Args locale.Args
	// Names are users' text, which whoever shows the message must escape. They fill {{.Names}}.
	Names []string
}

func (r *Refusal) Error() string { return "refused: " + r.Key }

func refuse(key string, names ...string) error { return &Refusal{Key: key, Names: names} }

var (
	// ErrNoSuchEvent means that the event does not exist, or belongs to another server.
	ErrNoSuchEvent = errors.New("no such event")
	// ErrRepeated means that this interaction has already had its effect.
	ErrRepeated = errors.New("interaction already handled")
	// ErrStore wraps a failure of the store before anything was written.
	ErrStore = errors.New("the store failed")
	// ErrUnsure wraps a failed write that may have happened all the same.
	ErrUnsure = errors.New("the store did not confirm a write")
)
