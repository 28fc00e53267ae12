package board_test

import (
	"testing"

	"tablecall/internal/board"
	"tablecall/internal/clubtest"
	"tablecall/internal/config"
)

func TestAResultTappedInDiscordShowsOnPhoneAndTV(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{Configure: func(cfg *config.Config) { cfg.HTTP.Listen = "127.0.0.1:0" }})
	c.Staff("/event create name:Wednesday format:kaisa tables:1")
	c.Join(4)
	c.Staff("/event start")
	call := clubtest.Calls(c.Hall)[0]
	winner := call.Buttons[0].Label

	address := c.App.BoardURL + board.Path(c.Event().ID)
	phone, tv := board.OpenPhone(t, address+"?q="+winner), board.OpenTV(t, address+"/tv")
	phone.Shows("#found", "Now at table 1")
	tv.Shows(".tables", winner)

	c.Win(call, 0)
	phone.Shows("#found", "1 win")
	tv.Shows(".tables", clubtest.Calls(c.Hall)[len(clubtest.Calls(c.Hall))-1].Buttons[0].Label)
	tv.Shows("#tv-slides", "✕")
}
