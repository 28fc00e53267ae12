package rehearsal

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tablecall/bot/discordsim"
)

// Terminal styles.
const (
	plain = ""
	bold  = "1"
	faint = "2"
	cyan  = "36"
)

const margin = "       "

// Transcript prints what members do and see, in order, with the time by the stage's clock.
type Transcript struct {
	// Zone is the one that times are shown in.
	Zone *time.Location
	// Seen holds the messages printed so far, each as last printed, oldest first.
	Seen []discordsim.Message

	stage  *Stage
	guild  *discordsim.Guild
	feed   *discordsim.Feed
	out    io.Writer
	colour bool
	muted  bool
	err    error
	day    string
	output strings.Builder
}

func newTranscript(stage *Stage, guild *discordsim.Guild, out io.Writer, colour bool) *Transcript {
	return &Transcript{Zone: time.UTC, stage: stage, guild: guild, feed: stage.Discord.Watch(), out: out, colour: colour}
}

// Err returns the first failure to write.
func (t *Transcript) Err() error { return t.err }

// Output returns what has been printed since it was last called, without colours.
func (t *Transcript) Output() string {
	defer t.output.Reset()
	return t.output.String()
}

// Mute stops the printing, or lets it go on.
func (t *Transcript) Mute(muted bool) { t.muted = muted }

func (t *Transcript) write(style, text string) {
	if t.muted {
		return
	}
	t.output.WriteString(text)
	if body := strings.TrimRight(text, "\n"); t.colour && style != plain {
		text = "\x1b[" + style + "m" + body + "\x1b[0m" + text[len(body):]
	}
	if t.err == nil {
		_, t.err = io.WriteString(t.out, text)
	}
}

// Say prints a line as it is.
func (t *Transcript) Say(format string, a ...any) { t.write(plain, fmt.Sprintf(format, a...)+"\n") }

// Note prints a remark that is not part of the channel.
func (t *Transcript) Note(format string, a ...any) { t.write(cyan, fmt.Sprintf(format, a...)+"\n") }

// Prompt prints text that stands out, and stays on its line.
func (t *Transcript) Prompt(text string) { t.write(bold, text) }

// Act prints what a member does now.
func (t *Transcript) Act(m *discordsim.Member, format string, a ...any) {
	t.write(plain, "\n")
	t.heading(bold, t.stage.Now(), m.Name+" "+fmt.Sprintf(format, a...))
}

func (t *Transcript) heading(style string, at time.Time, text string) {
	at = at.In(t.Zone)
	if day := at.Format("Monday, 2 January 2006"); day != t.day {
		t.day = day
		t.write(faint, "────── "+day+"\n")
	}
	t.write(style, at.Format("15:04")+"  "+text+"\n")
}

// Render returns a message as it reads now.
func (t *Transcript) Render(m discordsim.Message) string { return t.render(m, t.stage.Now()) }

func (t *Transcript) render(m discordsim.Message, at time.Time) string {
	return t.stage.Discord.Render(m, discordsim.View{Zone: t.Zone, Now: at})
}

// Quote prints a message as it reads now, under a heading.
func (t *Transcript) Quote(heading string, m discordsim.Message) {
	t.write(faint, margin+heading+"\n")
	t.body(t.Render(m))
}

func (t *Transcript) body(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		t.write(plain, strings.TrimRight(margin+"│ "+line, " ")+"\n")
	}
}

// printChanges prints the changes that have come, the message that answered a member first.
func (t *Transcript) printChanges(answer string) {
	changes := slices.DeleteFunc(t.feed.Drain(), func(c discordsim.Change) bool { return c.Message.Loading })
	// Channels are served side by side, so what comes in the same minute is put in a fixed order.
	slices.SortStableFunc(changes, func(a, b discordsim.Change) int {
		return cmp.Or(changedAt(&a).Compare(changedAt(&b)), cmp.Compare(t.rank(a.Channel), t.rank(b.Channel)))
	})
	if i := slices.IndexFunc(changes, func(c discordsim.Change) bool { return c.Message.ID == answer }); i > 0 {
		first := changes[i]
		changes = slices.Insert(slices.Delete(changes, i, i+1), 0, first)
	}
	for _, change := range changes {
		t.printChange(&change)
	}
}

func changedAt(c *discordsim.Change) time.Time { return cmp.Or(c.Message.EditTime, c.Message.Time) }

// rank puts the server's channels before direct messages.
func (t *Transcript) rank(c *discordsim.Channel) string {
	if t.guild.Channel(c.ID) == nil {
		return "2" + c.Name
	}
	return "1" + c.ID
}

func (t *Transcript) printChange(c *discordsim.Change) {
	m, at, what := c.Message, changedAt(c), t.where(c)
	i := slices.IndexFunc(t.Seen, func(seen discordsim.Message) bool { return seen.ID == m.ID })
	switch {
	case c.Kind == discordsim.Deleted:
		if i >= 0 {
			t.Seen = slices.Delete(t.Seen, i, i+1)
		}
		return
	case i < 0:
		t.Seen = append(t.Seen, m)
		what = "Tablecall " + what + t.pings(m)
	case keptCurrent(t.Seen[i]) || t.Render(t.Seen[i]) == t.Render(m):
		t.Seen[i] = m
		return
	default:
		t.Seen[i] = m
		what = "Tablecall edits its message " + what
	}
	t.heading(faint, at, what)
	t.body(t.render(m, at))
}

// keptCurrent tells an event's post and live board, which change too often to print, from calls and replies.
func keptCurrent(m discordsim.Message) bool {
	return !m.Ephemeral && !slices.ContainsFunc(m.Buttons, func(b discordsim.Button) bool {
		verb, _, _ := strings.Cut(b.CustomID, ":")
		return !slices.Contains([]string{"", "join", "leave", "checkin"}, verb)
	})
}

func (t *Transcript) where(c *discordsim.Change) string {
	if name, direct := strings.CutPrefix(c.Channel.Name, "@"); direct {
		return "in a direct message to " + name
	}
	if c.Message.Ephemeral {
		return "to " + t.name(c.Message.For) + " only"
	}
	return "in #" + c.Channel.Name
}

func (t *Transcript) pings(m discordsim.Message) string {
	const shown = 12
	var names []string
	for _, id := range m.Notified {
		names = append(names, t.name(id))
	}
	switch {
	case len(names) == 0 || t.guild.Channel(m.ChannelID) == nil:
		return ""
	case len(names) > shown:
		return fmt.Sprintf(", pinging %s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return ", pinging " + strings.Join(names, ", ")
}

func (t *Transcript) name(id string) string {
	if m := t.guild.Member(id); m != nil {
		return m.Name
	}
	return "a former member"
}

// SaveFiles writes the files of the messages seen so far into a folder, numbered in order, and returns their paths.
func (t *Transcript) SaveFiles(folder string) ([]string, error) {
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return nil, err
	}
	var paths []string
	for _, m := range t.Seen {
		for _, file := range m.Files {
			path := filepath.Join(folder, fmt.Sprintf("%02d-%s", len(paths)+1, filepath.Base(file.Name)))
			if err := os.WriteFile(path, file.Data, 0o600); err != nil {
				return paths, err
			}
			paths = append(paths, path)
		}
	}
	return paths, nil
}
