package discordsim_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	dg "github.com/bwmarrin/discordgo"

	sim "tablecall/bot/discordsim"
)

func TestRenderingText(t *testing.T) {
	c := newClub(t, sim.Options{})
	now := time.Date(2027, 4, 3, 15, 0, 0, 0, time.UTC)
	view := sim.View{Zone: time.FixedZone("EEST", 3*3600), Now: now}
	at := func(d time.Duration, style string) string { return fmt.Sprintf("<t:%d%s>", now.Add(d).Unix(), style) }
	for text, want := range map[string]string{
		"**<@" + c.aino.ID + ">** <@&" + c.staff.ID + "> <#" + c.hall.ID + "> <@1>": "@Aino Ä @Staff #hall @unknown-user",

		at(0, ":t") + ", " + at(0, ""):                         "18:00, 3 April 2027 18:00",
		at(45*time.Minute, ":R") + ", " + at(-time.Hour, ":R"): "in 45 minutes, 1 hour ago",
		"</event create:1> <:cue:2>":                           "/event create :cue:",
		`\*\*b\*\* \[x\](http://y) \<@1> a\\b \n`:              `**b** [x](http://y) <@1> a\b \n`,
		`**\*b\*** ***c*** __u__ ~~s~~ ||p|| _i_ *a **b** c*`:  "*b* c u s p i a b c",
		"2 * 3 * 4, snake_case_name, **open":                   "2 * 3 * 4, snake_case_name, **open",
		"[board](<http://y/a_b_c>) http://y/_a_/b":             "board (http://y/a_b_c) http://y/_a_/b",
		"## Head\n-# small\n> said\n- item\n\\# no\n1\\. no":   "Head\nsmall\n│ said\n• item\n# no\n1. no",
		"`**a**`\n```go\n# <@1>\\*\n```":                       "**a**\n# <@1>\\*",
		"a\x1b[2Jb":                                            "a\uFFFD[2Jb",
	} {
		equal(t, text, c.Render(c.post(&dg.MessageSend{Content: text}), view), want)
	}
}

func TestRenderingAWholeMessage(t *testing.T) {
	c := newClub(t, sim.Options{})
	m := c.post(&dg.MessageSend{
		Content: "Table 1",
		Embeds: []*dg.MessageEmbed{{
			Title: "**Now**", Description: "a\nb", Fields: []*dg.MessageEmbedField{{Name: "Next", Value: "*c*"}},
			Footer: &dg.MessageEmbedFooter{Text: "<t:0:t>"},
		}},
		Files: []*dg.File{{Name: "chart.png", Reader: strings.NewReader("png")}},
		Components: append(
			row(dg.Button{Label: "**Aino**", CustomID: "a"}, dg.Button{Label: "Bruno", CustomID: "b", Disabled: true}),
			row(dg.SelectMenu{CustomID: "s", Placeholder: "Game", Options: []dg.SelectMenuOption{{Label: "7", Value: "7"}}})...),
	})
	equal(t, "rendered", c.Render(m, sim.View{}), `Table 1
│ Now
│ a
│ b
│ Next
│ c
│ <t:0:t>
(file chart.png, 3 bytes)
[**Aino**] (Bruno)
[Game ▾ 7]`)
}

// Whatever a name holds, escaping its punctuation must bring it back unchanged.
func FuzzEscapedTextRendersAsItself(f *testing.F) {
	for _, seed := range []string{"**b**", "[x](http://y)", "# `a` _b_", `\<t:1:R>`, "||", "> - ä"} {
		f.Add(seed)
	}
	c := newClub(f, sim.Options{})
	f.Fuzz(func(t *testing.T, text string) {
		c.Render(sim.Message{Content: text}, sim.View{}) // Must not panic.
		var plain, escaped strings.Builder
		for _, r := range text {
			if r < ' ' || r >= 0x7f && r < 0xa0 {
				continue
			}
			if strings.ContainsRune("\\*_~`|[]<>#-:", r) {
				escaped.WriteByte('\\')
			}
			plain.WriteRune(r)
			escaped.WriteRune(r)
		}
		equal(t, "rendered", c.Render(sim.Message{Content: "**." + escaped.String() + "**"}, sim.View{}), "."+plain.String())
	})
}
