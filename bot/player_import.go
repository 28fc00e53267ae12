package bot

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"tablecall/bot/internal/rest"
	"tablecall/bot/internal/say"
	"tablecall/engine"
	"tablecall/internal/league"
	"tablecall/internal/roster"
)

// The kinds of list.
const (
	listOfEntrants = "entries"
	listOfRanks    = "ranking"
)

// importDraft is a list that waits to be confirmed. Its JSON is the stored format.
type importDraft struct {
	Entries []roster.Entry `json:"entries"`
	// Notes say what was skipped or assumed, in the words of the first preview.
	Notes []string `json:"notes,omitempty"`
}

func importPlayers(c *call) (reply, error) {
	list, err := c.readList()
	if err != nil {
		return reply{}, err
	}
	draft := importDraft{Entries: list.Entries}
	if c.text("kind") == listOfRanks {
		draft.fillRanks(c)
	}
	for _, note := range list.Notes {
		draft.Notes = append(draft.Notes, note.Text(c.lang))
	}
	name, err := league.SaveDraft(c.ctx, c.league, c.guild, draft)
	if err != nil {
		return reply{}, err
	}
	r, err := c.ask(dialogImport, name, c.text("kind"))
	if err == nil && draft.needsFile(c.event) {
		r.Files = []rest.File{draft.inFull(c)}
	}
	return r, err
}

// fillRanks ranks a ranking list that has no places: by rating if it has ratings, and else in its order.
func (d *importDraft) fillRanks(c *call) {
	if slices.ContainsFunc(d.Entries, func(e roster.Entry) bool { return e.Rank != 0 }) {
		return
	}
	note := "reply.import_ranked_by_order"
	rated := slices.ContainsFunc(d.Entries, func(e roster.Entry) bool { return e.Rating != 0 })
	if rated {
		note = "reply.import_ranked_by_rating"
		slices.SortStableFunc(d.Entries, func(a, b roster.Entry) int { return b.Rating - a.Rating })
	}
	for i := range d.Entries {
		switch e := &d.Entries[i]; {
		case rated && e.Rating == 0:
		case rated && i > 0 && e.Rating == d.Entries[i-1].Rating:
			e.Rank = d.Entries[i-1].Rank
		default:
			e.Rank = i + 1
		}
	}
	d.Notes = append(d.Notes, c.t(note))
}

func (c *call) readList() (roster.List, error) {
	file := c.resolved.Attachments[c.text("file")]
	switch {
	case (file == nil) == (c.text("list") == ""):
		return roster.List{}, refuse("reply.import_what", nil)
	case file == nil:
		return roster.ReadPasted(c.text("list"))
	case file.Size > roster.MaxSize:
		return roster.List{}, &roster.Error{Problem: roster.TooLarge}
	}
	data, err := c.rest.Download(c.ctx, file.URL, roster.MaxSize)
	if rest.KindOf(err) == rest.TooLarge {
		return roster.List{}, &roster.Error{Problem: roster.TooLarge}
	}
	if err != nil {
		c.log.Warn("an attachment could not be fetched", "guild", c.guild, "error", err)
		return roster.List{}, refuse("reply.download_failed", nil)
	}
	return roster.Read(file.Filename, bytes.NewReader(data))
}

// needsFile reports whether the preview may leave out a name.
func (d *importDraft) needsFile(e *league.Event) bool {
	return max(len(d.Entries), len(e.Entrants)) > shownNames || len(d.Notes) > shownNotes
}

// inFull lists all that was read, and all that did not match.
func (d *importDraft) inFull(c *call) rest.File {
	var text bytes.Buffer
	for _, note := range d.Notes {
		fmt.Fprintln(&text, note)
	}
	for i, e := range d.Entries {
		fmt.Fprintf(&text, "%d. %s\n", i+1, e.Name+listedAs(e, func(s string) string { return s }))
	}
	for _, kind := range d.kinds(c.event, c.text("kind")) {
		var report league.Import
		if outcome, err := c.league.Preview(c.event, d.plan(kind, &report)); err == nil {
			fmt.Fprintf(&text, "\n%s\n%s\n", c.t("button.import_"+kind), plainImportText(c.voice(outcome.After, c.lang), &report))
		}
	}
	return rest.File{Name: "list.txt", ContentType: "text/plain; charset=utf-8", Data: text.Bytes()}
}

// plainImportText is importText for a file: with every name, and no markup.
func plainImportText(v say.Voice, report *league.Import) string {
	var lines, strangers []string
	add := func(key string, names []string) {
		if len(names) > 0 {
			lines = append(lines, v.T(key, args{"Count": len(names), "Names": "\n  " + strings.Join(names, "\n  ")}))
		}
	}
	named := func(people []engine.PersonID) (names []string) {
		for _, person := range people {
			names = append(names, v.Name(person))
		}
		return names
	}
	for _, doubt := range report.Doubts {
		fitting := named(doubt.People[:min(len(doubt.People), 10)])
		lines = append(lines, v.T("reply.import_doubt", args{"Name": doubt.Entry.Name, "Names": v.Lang.List(fitting)}))
	}
	for _, e := range report.Strangers {
		strangers = append(strangers, e.Name)
	}
	add("reply.import_unlisted", named(report.Unlisted))
	add("reply.import_strangers", strangers)
	add("reply.import_matched", named(report.Matched))
	add("reply.import_added", named(report.Added))
	return say.Lines(lines...)
}

// plan takes the list in, and leaves in report how it fitted.
func (d *importDraft) plan(kind string, report *league.Import) league.Plan {
	return func(t *league.Turn) (action engine.Action, err error) {
		action, *report, err = t.Import(d.Entries, kind == listOfRanks)
		return action, err
	}
}

func listedAs(e roster.Entry, escape func(string) string) (details string) {
	if e.Club != "" {
		details += " · " + escape(e.Club)
	}
	if e.Rating != 0 {
		details += fmt.Sprintf(" · %d", e.Rating)
	}
	if e.Rank != 0 {
		details += fmt.Sprintf(" · #%d", e.Rank)
	}
	return details
}

const (
	shownEntries = 8
	shownNotes   = 3
	// shownNames is for each group of names, where a list may be of either kind.
	shownNames = 3
)

func importDialog(c *call, arguments route) (dialog, error) {
	draft, err := league.LoadDraft[importDraft](c.ctx, c.league, c.guild, arguments.at(0))
	var report league.Import
	plan := func(kind string) league.Plan { return draft.plan(kind, &report) }
	preview := func(e *league.Event) (string, []offer, error) {
		lines, kinds := []string{draft.summary(c, e)}, draft.kinds(e, arguments.at(1))
		var offers []offer
		for _, kind := range kinds {
			outcome, err := c.league.Preview(e, plan(kind))
			if err != nil && len(kinds) == 1 {
				return "", nil, err
			}
			if err == nil {
				label := c.t("button.import_" + kind)
				lines = append(lines, "**"+label+"**", importText(c.voice(outcome.After, c.lang), &report, 2*shownNames/len(kinds)))
				offers = append(offers, offer{kind, label, discordgo.SuccessButton})
			}
		}
		return say.Lines(lines...), offers, nil
	}
	done := func(league.Outcome) string {
		if len(report.Matched) > 0 && draft.Entries[0].Rank != 0 {
			c.remindOfSeeds()
		}
		return say.Lines(c.t("reply.imported"), importText(c.say(), &report, 8))
	}
	return dialog{preview: preview, plan: plan, done: done}, err
}

// kinds returns what the list may be. One with ranks, for an event that has entrants, may be either.
func (d *importDraft) kinds(e *league.Event, chosen string) []string {
	if chosen != "" {
		return []string{chosen}
	}
	if len(e.Entrants) > 0 && len(d.Entries) > 0 && d.Entries[0].Rank != 0 {
		return []string{listOfRanks, listOfEntrants}
	}
	return []string{listOfEntrants}
}

func (d *importDraft) summary(c *call, event *league.Event) string {
	lines := []string{c.t("reply.import_read", args{"Count": len(d.Entries)})}
	for _, e := range d.Entries[:min(len(d.Entries), shownEntries)] {
		lines = append(lines, "- "+say.Clip(say.Escape(e.Name)+listedAs(e, say.Escape), 70))
	}
	for _, note := range d.Notes[:min(len(d.Notes), shownNotes)] {
		lines = append(lines, "-# "+say.Clip(say.Escape(note), 140))
	}
	if d.needsFile(event) {
		lines = append(lines, c.t("reply.import_in_full"))
	}
	return say.Lines(lines...)
}

func importText(v say.Voice, report *league.Import, limit int) string {
	var lines, strangers, waiting []string
	add := func(key string, count int, names string) {
		if count > 0 {
			lines = append(lines, v.T(key, args{"Count": count, "Names": names}))
		}
	}
	for _, e := range report.Strangers {
		strangers = append(strangers, e.Name)
	}
	for _, person := range report.Added {
		if entrant, _ := v.Entrant(person); entrant.Waiting {
			waiting = append(waiting, v.Name(person))
		}
	}
	for i, doubt := range report.Doubts {
		if i < 3 {
			lines = append(lines, "⚠️ "+v.T("reply.import_doubt", args{"Name": say.Escape(doubt.Entry.Name), "Names": v.People(doubt.People, 3)}))
		}
	}
	add("reply.import_doubts", len(report.Doubts)-3, "")
	add("reply.import_added", len(report.Added), v.People(report.Added, limit))
	add("reply.import_waiting", len(waiting), say.List(v.Lang, waiting, limit))
	add("reply.import_matched", len(report.Matched), v.People(report.Matched, limit))
	add("reply.import_unlisted", len(report.Unlisted), v.People(report.Unlisted, limit))
	add("reply.import_strangers", len(strangers), say.List(v.Lang, strangers, limit))
	return say.Lines(lines...)
}
