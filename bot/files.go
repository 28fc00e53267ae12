package bot

import (
	"cmp"
	"context"
	"time"

	"tablecall/bot/internal/rest"
	"tablecall/bot/internal/say"
	"tablecall/engine/rules"
	"tablecall/internal/chart"
	"tablecall/internal/export"
	"tablecall/internal/view"
)

// postedPictures is the most that go with a notice; /chart has the rest.
const postedPictures = 4

func picture(v say.Voice) *view.Event { return view.Of(v.State, v.Who, v.Lang, v.League.Zone(), v.Now) }

func chartFiles(v say.Voice, highlight rules.Number, limit int) (files []rest.File, omitted int, err error) {
	pictures, omitted, err := chart.Render(picture(v), chart.Options{Language: v.Lang, Highlight: highlight, MaxPictures: limit})
	for _, p := range pictures {
		files = append(files, rest.File{Name: p.Name, ContentType: "image/png", Data: p.PNG})
	}
	return files, omitted, err
}

func (b *Bot) postedChart(v say.Voice) []rest.File {
	files, _, err := chartFiles(v, rules.Nobody, postedPictures)
	if err != nil {
		b.log.Error("a chart could not be drawn", "event", v.ID, "error", err)
	}
	return files
}

// finalChart is postedChart for an event that has ended. Nobody waits for a table
// behind it, so when many end at once they take turns, and leave most of a core to those still playing.
func (b *Bot) finalChart(ctx context.Context, v say.Voice) []rest.File {
	const restPerWork = 3
	select {
	case b.easel <- struct{}{}:
	case <-ctx.Done():
		return nil
	}
	began := time.Now()
	defer func() { time.AfterFunc(restPerWork*time.Since(began), func() { <-b.easel }) }()
	return b.postedChart(v)
}

func showChart(c *call) (reply, error) {
	entrant, err := c.subject()
	if err != nil && c.has("player") {
		return reply{}, err
	}
	files, omitted, err := chartFiles(c.say(), entrant.Number, chart.MaxPictures)
	if err != nil {
		return reply{}, err
	}
	r := tell(c.say().Title())
	if omitted > 0 {
		r.Content = say.Lines(r.Content, c.t("reply.chart_omitted", args{"Count": omitted}))
	}
	r.Files = files
	return r, nil
}

func exportKinds() []string {
	var kinds []string
	for _, kind := range export.Kinds() {
		kinds = append(kinds, string(kind))
	}
	return kinds
}

func exportEvent(c *call) (reply, error) {
	kind := cmp.Or(export.Kind(c.text("format")), export.CSV)
	files, err := export.Files(picture(c.say()), kind, c.lang)
	if err != nil {
		return reply{}, err
	}
	r := tell(c.say().Title())
	for _, f := range files {
		r.Files = append(r.Files, rest.File(f))
	}
	ranking, err := c.seasonFile(kind)
	r.Files = append(r.Files, ranking...)
	return r, err
}
