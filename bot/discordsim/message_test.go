package discordsim_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	dg "github.com/bwmarrin/discordgo"

	sim "tablecall/bot/discordsim"
)

func TestMessageLimitsHoldExactly(t *testing.T) {
	text := func(n int) string { return strings.Repeat("🎱", n/2) + strings.Repeat("ä", n%2) }
	embeds := func(e ...*dg.MessageEmbed) *dg.MessageSend { return &dg.MessageSend{Embeds: e} }
	buttons := func(n int) (all []dg.MessageComponent) {
		for i := range n {
			all = append(all, dg.Button{Label: "b", CustomID: fmt.Sprint(i)})
		}
		return all
	}
	for _, tc := range []struct {
		field string
		limit int
		build func(n int) *dg.MessageSend
	}{
		{"content", 2000, func(n int) *dg.MessageSend { return &dg.MessageSend{Content: text(n)} }},
		{"title", 256, func(n int) *dg.MessageSend { return embeds(&dg.MessageEmbed{Title: text(n)}) }},
		{"description", 4096, func(n int) *dg.MessageSend { return embeds(&dg.MessageEmbed{Description: text(n)}) }},
		{"together", 6000, func(n int) *dg.MessageSend {
			return embeds(&dg.MessageEmbed{Description: text(4000)}, &dg.MessageEmbed{Footer: &dg.MessageEmbedFooter{Text: text(n - 4000)}})
		}},
		{"embeds must number", 10, func(n int) *dg.MessageSend { return embeds(slices.Repeat([]*dg.MessageEmbed{{Title: "t"}}, n)...) }},
		{"fields.0.value", 1024, func(n int) *dg.MessageSend {
			return embeds(&dg.MessageEmbed{Fields: []*dg.MessageEmbedField{{Name: "n", Value: text(n)}}})
		}},
		{"fields must number", 25, func(n int) *dg.MessageSend {
			return embeds(&dg.MessageEmbed{Fields: slices.Repeat([]*dg.MessageEmbedField{{Name: "n", Value: "v"}}, n)})
		}},
		{"label", 80, func(n int) *dg.MessageSend {
			return &dg.MessageSend{Components: row(dg.Button{Label: text(n), CustomID: "a"})}
		}},
		{"custom_id", 100, func(n int) *dg.MessageSend {
			return &dg.MessageSend{Components: row(dg.Button{Label: "a", CustomID: text(n)})}
		}},
		{"components.0.components", 5, func(n int) *dg.MessageSend { return &dg.MessageSend{Components: row(buttons(n)...)} }},
		{"components must number", 5, func(n int) *dg.MessageSend {
			m := &dg.MessageSend{}
			for _, b := range buttons(n) {
				m.Components = append(m.Components, row(b)...)
			}
			return m
		}},
		{"options", 25, func(n int) *dg.MessageSend {
			menu := dg.SelectMenu{CustomID: "m"}
			for i := range n {
				menu.Options = append(menu.Options, dg.SelectMenuOption{Label: "l", Value: fmt.Sprint(i)})
			}
			return &dg.MessageSend{Components: row(menu)}
		}},
		{"allowed_mentions.users", 100, func(n int) *dg.MessageSend {
			m := &dg.MessageSend{Content: "x", AllowedMentions: quiet()}
			for i := range n {
				m.AllowedMentions.Users = append(m.AllowedMentions.Users, fmt.Sprint(i+1))
			}
			return m
		}},
	} {
		t.Run(tc.field, func(t *testing.T) {
			c := newClub(t, sim.Options{})
			check(t, c.send(c.hall, tc.build(tc.limit)))
			refused(t, c.send(c.hall, tc.build(tc.limit+1)), 50035)
			c.violated(sim.RuleBody, tc.field)
			equal(t, "messages", len(c.hall.Messages()), 1)
		})
	}
}

func TestMalformedMessages(t *testing.T) {
	c := newClub(t, sim.Options{})
	a := dg.Button{Label: "a", CustomID: "a"}
	file := func(size int) *dg.File {
		return &dg.File{Name: "f", Reader: strings.NewReader(strings.Repeat("x", size))}
	}
	for _, tc := range []struct {
		why  string
		code int
		m    dg.MessageSend
	}{
		{"empty", 50006, dg.MessageSend{Content: " \n"}},
		{"used twice", 50035, dg.MessageSend{Components: append(row(a), row(a)...)}},
		{"action row", 50035, dg.MessageSend{Components: []dg.MessageComponent{a}}},
		{"link button", 50035, dg.MessageSend{Components: row(dg.Button{Label: "a", Style: dg.LinkButton, CustomID: "a"})}},
		{"well-formed", 50035, dg.MessageSend{Components: row(dg.Button{Label: "a", Style: dg.LinkButton, URL: "/board"})}},
		{"label or an emoji", 50035, dg.MessageSend{Components: row(dg.Button{CustomID: "a"})}},
		{"row to itself", 50035, dg.MessageSend{Components: row(a, dg.SelectMenu{CustomID: "u", MenuType: dg.UserSelectMenu})}},
		{"is empty", 50035, dg.MessageSend{Embeds: []*dg.MessageEmbed{{}}}},
		{"flags", 50035, dg.MessageSend{Content: "x", Flags: dg.MessageFlagsEphemeral}},
		{"repeats", 50035, dg.MessageSend{Content: "x", AllowedMentions: &dg.MessageAllowedMentions{Users: []string{"1", "1"}}}},
		{"parsed as well", 50035, dg.MessageSend{Content: "x", AllowedMentions: &dg.MessageAllowedMentions{
			Users: []string{"1"}, Parse: []dg.AllowedMentionType{"users"},
		}}},
		{"11 files", 30015, dg.MessageSend{Files: slices.Repeat([]*dg.File{file(1)}, 11)}},
		{"10 MiB", 40005, dg.MessageSend{Files: []*dg.File{file(10<<20 + 1)}}},
	} {
		refused(t, c.send(c.hall, &tc.m), tc.code)
		c.violated(sim.RuleBody, tc.why)
	}
	equal(t, "messages", len(c.hall.Messages()), 0)
}

func TestDescriptionCatchesWhatOurRulesMiss(t *testing.T) {
	if specPath() == "" {
		t.Skip("TABLECALL_REFERENCE_DATA is not set")
	}
	c := newClub(t, sim.Options{}).online()
	bad := row(dg.Button{CustomID: "a", Emoji: &dg.ComponentEmoji{Name: strings.Repeat("x", 33)}})
	refused(t, c.send(c.hall, &dg.MessageSend{Components: bad}), 50035)
	c.violated(sim.RuleSpec, "emoji.name")
	_, i := c.ask()
	refused(t, c.respond(i, 4, &dg.InteractionResponseData{Components: bad, AllowedMentions: quiet()}), 50035)
	c.violated(sim.RuleSpec, "emoji.name")
	refused(t, c.register(&dg.ApplicationCommand{Name: "a", Description: "d", Options: []*option{
		{Type: 7, Name: "c", Description: "d", ChannelTypes: []dg.ChannelType{99}},
	}}), 50035)
	c.violated(sim.RuleSpec, "channel_types")
}

func TestWhoIsNotified(t *testing.T) {
	c := newClub(t, sim.Options{})
	aino, bruno, role := "<@"+c.aino.ID+">", "<@!"+c.bruno.ID+">", "<@&"+c.staff.ID+">"
	parse := func(kind dg.AllowedMentionType) *dg.MessageAllowedMentions {
		return &dg.MessageAllowedMentions{Parse: []dg.AllowedMentionType{kind}}
	}
	both := []string{c.aino.ID, c.bruno.ID}
	for name, tc := range map[string]struct {
		m    dg.MessageSend
		want []string
	}{
		"silenced":       {dg.MessageSend{Content: aino + role + "@everyone"}, nil},
		"null parse":     {dg.MessageSend{Content: aino, AllowedMentions: &dg.MessageAllowedMentions{}}, nil},
		"listed":         {dg.MessageSend{Content: aino + bruno, AllowedMentions: &dg.MessageAllowedMentions{Users: both[1:]}}, both[1:]},
		"not in text":    {dg.MessageSend{Content: aino, AllowedMentions: &dg.MessageAllowedMentions{Users: both}}, both[:1]},
		"escaped":        {dg.MessageSend{Content: `\` + aino + aino, AllowedMentions: parse("users")}, both[:1]},
		"role":           {dg.MessageSend{Content: role + bruno, AllowedMentions: parse("roles")}, both[:1]},
		"everyone":       {dg.MessageSend{Content: "@here", AllowedMentions: parse("everyone")}, both},
		"embed":          {dg.MessageSend{Embeds: []*dg.MessageEmbed{{Description: aino}}, AllowedMentions: parse("users")}, nil},
		"silent message": {dg.MessageSend{Content: aino, Flags: 4096, AllowedMentions: parse("users")}, nil},
	} {
		equal(t, name, c.post(&tc.m).Notified, tc.want)
	}

	m := c.post(&dg.MessageSend{Content: "x"})
	_, err := c.rest.ChannelMessageEdit(c.hall.ID, m.ID, aino)
	check(t, err)
	c.violated(sim.RuleMentions, "PATCH")
	equal(t, "an edit notifies", last(c.hall).Notifies(c.aino), false)

	_, err = c.rest.ChannelMessageSend(c.hall.ID, "@everyone")
	check(t, err)
	c.violated(sim.RuleMentions, "POST")
	equal(t, "the default", last(c.hall).Notified, both)
}

func TestNonceMakesRepeatsHarmless(t *testing.T) {
	c := newClub(t, sim.Options{})
	send := func(nonce any, enforce bool) error {
		_, err := c.rest.Request("POST", dg.EndpointChannelMessages(c.hall.ID),
			map[string]any{"content": "x", "nonce": nonce, "enforce_nonce": enforce, "allowed_mentions": quiet()})
		return err
	}
	check(t, errors.Join(send("a", true), send("a", true), send(7, true), send(7, true)))
	equal(t, "enforced", len(c.hall.Messages()), 2)
	check(t, send("a", false))
	equal(t, "not enforced", len(c.hall.Messages()), 3)
	refused(t, send(strings.Repeat("n", 26), true), 50035)
	c.violated(sim.RuleBody, "nonce")
}

func (c *club) download(url, authorization string) (status int, body string) {
	req, err := http.NewRequestWithContext(c.t.Context(), http.MethodGet, url, http.NoBody)
	check(c.t, err)
	req.Header.Set("Authorization", authorization)
	resp, err := c.Client().Do(req)
	check(c.t, err)
	data, err := io.ReadAll(resp.Body)
	check(c.t, errors.Join(err, resp.Body.Close()))
	return resp.StatusCode, string(data)
}

func TestEditsKeepOmittedFieldsAndAccumulateFiles(t *testing.T) {
	c := newClub(t, sim.Options{})
	file := func(name string) []*dg.File { return []*dg.File{{Name: name, Reader: strings.NewReader(name)}} }
	first := c.post(&dg.MessageSend{Content: "x", Files: file("a b.png"), Components: row(dg.Button{Label: "a", CustomID: "a"})})
	edit := &dg.MessageEdit{Channel: c.hall.ID, ID: first.ID, AllowedMentions: quiet(), Files: file("b.png")}
	sent, err := c.rest.ChannelMessageEditComplex(edit)
	check(t, err)
	m := last(c.hall)
	equal(t, "content, buttons, files, edits", fmt.Sprint(m.Content, len(m.Buttons), len(m.Files), m.Edits), "x1 2 1")
	_, body := c.download(first.Files[0].URL, "")
	equal(t, "download", body, "a b.png")

	edit.Files, edit.Components, edit.Attachments = file("c.png"), &[]dg.MessageComponent{}, new(sent.Attachments[1:])
	_, err = c.rest.ChannelMessageEditComplex(edit)
	check(t, err)
	m = last(c.hall)
	equal(t, "after a list", fmt.Sprint(len(m.Buttons), len(m.Files), string(m.Files[0].Data), string(m.Files[1].Data)), "0 2b.pngc.png")
	status, _ := c.download(first.Files[0].URL, "")
	equal(t, "a dropped file", status, 404)
	equal(t, "the old copy's file", first.Files[0].Name, "a b.png")

	c.download(m.Files[0].URL, "Bot "+c.Token())
	c.violated(sim.RuleToken, "attachment")
}

func TestWhatTheWorldRefusesIsNoViolation(t *testing.T) {
	c := newClub(t, sim.Options{})
	hello := &dg.MessageSend{Content: "x"}
	m := c.post(hello)
	refused(t, c.rest.ChannelMessagePin(c.hall.ID, m.ID), 50013)
	c.hall.Allow(sim.PinMessages)
	check(t, c.rest.ChannelMessagePin(c.hall.ID, m.ID))
	equal(t, "pinned", last(c.hall).Pinned, true)
	equal(t, "deleted", c.hall.DeleteMessage(m.ID), true)
	refused(t, c.edit(m, "y"), 10008)
	c.hall.Deny(sim.EmbedLinks)
	refused(t, c.send(c.hall, &dg.MessageSend{Embeds: []*dg.MessageEmbed{{Title: "t"}}}), 50013)
	c.hall.Deny(sim.ViewChannel)
	refused(t, c.send(c.hall, hello), 50001)
	c.hall.Delete()
	refused(t, c.send(c.hall, hello), 10003)

	dm, err := c.rest.UserChannelCreate(c.bruno.ID)
	check(t, err)
	equal(t, "DM channel", dm.ID, c.bruno.DM().ID)
	check(t, c.send(c.bruno.DM(), hello))
	equal(t, "a DM notifies", last(c.bruno.DM()).Notifies(c.bruno), true)
	c.bruno.Update(func(p *sim.Profile) { p.DMsClosed = true })
	refused(t, c.send(c.bruno.DM(), hello), 50007)
	c.bruno.Leave()
	refused(t, c.send(c.bruno.DM(), hello), 50278)
	_, err = c.rest.GuildMember(c.guild.ID, c.bruno.ID)
	refused(t, err, 10007)
	c.AddGuild("Chess", "").AddMember(sim.Profile{UserID: c.bruno.ID})
	check(t, c.send(c.bruno.DM(), hello))
	c.guild.RemoveBot()
	_, err = c.rest.Guild(c.guild.ID)
	refused(t, err, 10004)
}

func TestReadingBack(t *testing.T) {
	c := newClub(t, sim.Options{})
	me, err := c.rest.User("@me")
	check(t, err)
	app, err := c.rest.Application("@me")
	check(t, err)
	equal(t, "ids", []string{me.ID, app.ID, app.VerifyKey}, []string{c.ApplicationID(), c.ApplicationID(), c.PublicKey()})
	c.AddGuild("Chess", "de")
	guilds, err := c.rest.UserGuilds(200, "", c.guild.ID, false)
	check(t, err)
	equal(t, "the guild after", guilds[0].Name, "Chess")

	c.hall.Deny(sim.AttachFiles)
	permissions, err := c.rest.UserChannelPermissions(me.ID, c.hall.ID)
	check(t, err)
	equal(t, "permissions", sim.Permission(permissions)&(sim.AttachFiles|sim.SendMessages), sim.SendMessages)

	for _, text := range []string{"a", "b", "c"} {
		c.post(&dg.MessageSend{Content: text})
	}
	page, err := c.rest.ChannelMessages(c.hall.ID, 2, "", "", "")
	check(t, err)
	equal(t, "newest first", page[0].Content+page[1].Content, "cb")
	equal(t, "posts", c.Stats().ByRoute["POST /channels/{channel}/messages"], 3)
}

func TestBadRequests(t *testing.T) {
	c := newClub(t, sim.Options{})
	refused(t, c.rest.ChannelTyping(c.hall.ID), 0)
	c.violated(sim.RuleRequest, "typing")
	url := dg.EndpointChannelMessages(c.hall.ID)
	_, err := c.rest.RequestWithLockedBucket("POST", url, "application/json", []byte("{"), c.rest.Ratelimiter.LockBucket(url), 0)
	refused(t, err, 50109)
	c.violated(sim.RuleBody, "JSON")
	_, err = c.rest.User("@me", dg.WithHeader("Authorization", "Bot wrong"))
	refused(t, err, 0)
	c.violated(sim.RuleToken, "wrong")
	_, err = c.rest.User("@me", dg.WithHeader("User-Agent", "Go"))
	refused(t, err, 40333)
	c.violated(sim.RuleRequest, "user agent")

	other := newClub(t, sim.Options{})
	if _, err = c.rest.Request("GET", other.URL()+"/api/v9/gateway", nil); err == nil || other.Stats().Requests > 0 {
		t.Error("the client reached another host")
	}
}

func TestWatchingAndWaiting(t *testing.T) {
	c := newClub(t, sim.Options{})
	feed := c.Watch()
	m := c.post(&dg.MessageSend{Content: "a"})
	edited := make(chan error, 1)
	go func() { edited <- c.edit(m, "b") }()
	found, err := c.hall.WaitFor(t.Context(), func(m sim.Message) bool { return m.Text() == "b" })
	check(t, errors.Join(err, receive(t, edited), c.rest.ChannelMessageDelete(c.hall.ID, m.ID)))
	equal(t, "found", found.ID, m.ID)

	var seen []string
	for _, change := range feed.Drain() {
		seen = append(seen, string(change.Kind)+" "+change.Message.Content)
	}
	equal(t, "changes", seen, []string{"posted a", "edited b", "deleted b"})
	feed.Close()
	_, err = feed.Next(t.Context())
	equal(t, "a closed feed", err, sim.ErrClosed)

	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	_, err = c.hall.WaitFor(ctx, func(sim.Message) bool { return true })
	equal(t, "timed out", errors.Is(err, context.DeadlineExceeded), true)
}

func TestKeepSparesLiveMessages(t *testing.T) {
	c := newClub(t, sim.Options{Keep: 4})
	c.post(&dg.MessageSend{Content: "call", Components: row(dg.Button{Label: "a", CustomID: "a"})})
	board := c.post(&dg.MessageSend{Content: "board"})
	for i := range 10 {
		c.post(&dg.MessageSend{Content: fmt.Sprint(i)})
		check(t, c.edit(board, "board"))
	}
	var kept []string
	for _, m := range c.hall.Messages() {
		kept = append(kept, m.Content)
	}
	equal(t, "kept", kept, []string{"call", "board", "8", "9"})
}
