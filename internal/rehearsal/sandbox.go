package rehearsal

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"tablecall/bot/discordsim"
	"tablecall/engine"
	"tablecall/internal/board"
	"tablecall/internal/config"
	"tablecall/internal/league"
	"tablecall/internal/locale"
	"tablecall/storage"
	"tablecall/storage/sqlite"
)

// SandboxOptions describe a sandbox.
type SandboxOptions struct {
	Start time.Time
	// Seed makes the lots, and the games that play themselves, repeatable. It must not be 0.
	Seed uint64
	// Language is the server's.
	Language locale.Language
	// Out gets the transcript, with terminal colours if Colour is set.
	Out    io.Writer
	Colour bool
}

// Sandbox is a throwaway club for a person to watch or to play in: one server on
// a stage, a store in a temporary folder, and a transcript of what members see.
// It reads no configuration.
type Sandbox struct {
	*Stage
	*Transcript
	Guild    *discordsim.Guild
	Director *discordsim.Member
	// Channels begins with #hall.
	Channels []*discordsim.Channel
	// Records reads the store as another process would, so it works while the bot is down.
	Records *league.Service

	folder string
	store  storage.Store
	seed   uint64
	listen string
	errors errorLog
}

// OpenSandbox starts a sandbox, which must be closed.
func OpenSandbox(ctx context.Context, o SandboxOptions) (_ *Sandbox, err error) {
	s := &Sandbox{seed: o.Seed}
	if s.folder, err = os.MkdirTemp("", "tablecall-rehearsal-"); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, s.Close())
		}
	}()
	store, err := sqlite.Open(ctx, filepath.Join(s.folder, "rehearsal.db"))
	if err != nil {
		return nil, err
	}
	s.store = store
	log := slog.New(slog.NewTextHandler(&s.errors, &slog.HandlerOptions{Level: slog.LevelError}))
	s.Stage, err = Open(ctx, Options{Store: store, Start: o.Start, Seed: o.Seed, Log: log, Configure: func(cfg *config.Config) {
		cfg.HTTP.Listen = s.listen
	}})
	if err != nil {
		return nil, err
	}
	s.Records = league.New(league.Config{Store: store, Now: s.Now, Log: log})
	s.Guild = s.Discord.AddGuild("Sample Club", string(o.Language))
	s.Director = s.Guild.AddMember(discordsim.Profile{Name: "Director", Permissions: discordsim.ManageEvents | discordsim.ManageGuild})
	s.Transcript = newTranscript(s.Stage, s.Guild, o.Out, o.Colour)
	s.Channel("hall")
	return s, nil
}

// Close stops everything and removes the store.
func (s *Sandbox) Close() error {
	var failures []error
	if s.Stage != nil {
		failures = append(failures, s.Stage.Close())
	}
	if s.store != nil {
		failures = append(failures, s.store.Close())
	}
	return errors.Join(append(failures, os.RemoveAll(s.folder))...)
}

// Member returns the member of that name, who joins the server if need be.
func (s *Sandbox) Member(name string) *discordsim.Member {
	if m := s.Guild.Member(name); m != nil {
		return m
	}
	return s.Guild.AddMember(discordsim.Profile{Name: name})
}

// Channel returns the channel of that name, which is made if need be.
func (s *Sandbox) Channel(name string) *discordsim.Channel {
	channel := s.Guild.Channel(name)
	if channel == nil {
		channel = s.Guild.AddChannel(name)
		s.Channels = append(s.Channels, channel)
	}
	return channel
}

// Event returns the event that a command typed in a channel would be about.
func (s *Sandbox) Event(ctx context.Context, in *discordsim.Channel) (*league.Event, error) {
	guild := storage.GuildID(s.Guild.ID)
	events, err := s.Records.Events(ctx, guild, false)
	if err != nil {
		return nil, err
	}
	if len(events) == 0 {
		return nil, errors.New("there is no event yet; begin with /event create")
	}
	return s.Records.Event(ctx, guild, likeliest(events, in).ID)
}

// likeliest prefers the channel's events, and among them one in play.
func likeliest(events []league.Summary, in *discordsim.Channel) league.Summary {
	best, most := events[0], -1
	for _, e := range events {
		points := 0
		if slices.Contains(e.Channels, engine.Channel(in.ID)) {
			points += 2
		}
		if e.Status == engine.Running {
			points++
		}
		if e.Live() {
			points += 3
		}
		if points > most {
			best, most = e, points
		}
	}
	return best
}

// Await waits for the answer to a member's act, and prints it and all that follows from it.
func (s *Sandbox) Await(ctx context.Context, act *discordsim.Interaction) (discordsim.Answer, error) {
	answer, err := act.Wait(ctx)
	if err != nil {
		return answer, err
	}
	return answer, s.catchUp(ctx, answer.Message.ID)
}

// Pass lets time pass, and prints what happens meanwhile.
func (s *Sandbox) Pass(ctx context.Context, until time.Time) error {
	if err := s.WaitUntil(ctx, until); err != nil {
		return err
	}
	return s.CatchUp(ctx)
}

// CatchUp prints what the bot has done since the last print.
func (s *Sandbox) CatchUp(ctx context.Context) error { return s.catchUp(ctx, "") }

func (s *Sandbox) catchUp(ctx context.Context, answer string) error {
	if err := s.Tick(ctx); err != nil {
		return err
	}
	l, err := s.Records.League(ctx, storage.GuildID(s.Guild.ID))
	if err != nil {
		return err
	}
	s.Zone = l.Zone()
	s.printChanges(answer)
	return s.Fault()
}

// ErrFault marks a mistake of the bot's, after which a rehearsal shows nothing reliable.
var ErrFault = errors.New("a bug in Tablecall")

// Fault reports what the bot did that Discord would refuse, the errors that it logged, and a transcript that cannot be written.
func (s *Sandbox) Fault() error {
	faults := s.errors.lines()
	for _, violation := range s.Discord.Violations() {
		faults = append(faults, "Discord would refuse this: "+violation.String())
	}
	if len(faults) > 0 {
		return fmt.Errorf("%w:\n%s", ErrFault, strings.Join(faults, "\n"))
	}
	return s.Err()
}

// Display returns an event's post or live board as it stands now.
func (s *Sandbox) Display(ctx context.Context, e *league.Event, display league.Display) (discordsim.Message, error) {
	if err := s.FlushEdits(ctx); err != nil {
		return discordsim.Message{}, err
	}
	id, err := s.Records.Displayed(ctx, e, display)
	if err != nil {
		return discordsim.Message{}, err
	}
	if channel := s.Guild.Channel(string(e.Settings.Channel)); channel != nil {
		if message, ok := channel.Message(string(id)); ok {
			return message, nil
		}
	}
	return discordsim.Message{}, fmt.Errorf("the event's %s has not been posted yet", display)
}

// FlushEdits waits until the messages that are kept current are.
func (s *Sandbox) FlushEdits(ctx context.Context) error {
	if s.App == nil {
		return nil
	}
	return s.App.League.FlushEdits(ctx)
}

// CheckAddress refuses a listening address that other machines could reach.
func CheckAddress(address string) error {
	host, port, err := net.SplitHostPort(address)
	_, badPort := strconv.ParseUint(port, 10, 16)
	ip, _ := netip.ParseAddr(host) // What is no address is no loopback address either.
	if err != nil || badPort != nil || !ip.IsLoopback() && host != "localhost" {
		return fmt.Errorf("the board of a rehearsal stays on this machine: give an address such as 127.0.0.1:8080, not %q", address)
	}
	return nil
}

// ServeBoard restarts the bot with a web board at a loopback address, or on a
// free port if that is taken. It does nothing if there is a board already.
func (s *Sandbox) ServeBoard(ctx context.Context, address string) error {
	if s.listen != "" {
		return nil
	}
	if err := CheckAddress(address); err != nil {
		return err
	}
	s.listen = address
	if err := s.Restart(ctx); err != nil || s.App.BoardURL == "" {
		s.listen = "127.0.0.1:0"
		if err := s.Restart(ctx); err != nil {
			return err
		}
	}
	s.listen = strings.TrimPrefix(s.App.BoardURL, "http://") // An open page survives a restart.
	return nil
}

// BoardURL returns the address of an event's web board, after ServeBoard.
func (s *Sandbox) BoardURL(e *league.Event) string { return "http://" + s.listen + board.Path(e.ID) }

// chance returns a source that depends only on the seed and a game.
func (s *Sandbox) chance(g *engine.Game) *rand.Rand {
	return rand.New(rand.NewPCG(s.seed, uint64(g.ID)))
}

type errorLog struct {
	mu     sync.Mutex
	logged []string
}

func (l *errorLog) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.logged = append(l.logged, strings.TrimSpace(string(line)))
	return len(line), nil
}

func (l *errorLog) lines() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.logged)
}
