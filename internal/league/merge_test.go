package league_test

import (
	"testing"

	"tablecall/internal/clubtest"
)

func TestSomeoneEnteredByNameKeepsTheirHistoryOnJoiningDiscord(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	holdCup(c, "First", "Aino Mäki", "Eero Salo")
	holdCup(c, "Second", "Aino Mäki", "Eero Salo")
	c.Staff("/event create name:Third format:cup tables:1")
	aino, eero := c.Member("maki aino"), c.Member("Shark")
	c.Run(aino, "/join")
	// Eero's nickname says nothing, so staff link him, and the entry that he made himself goes.
	c.Run(eero, "/join")
	c.Staff("/player add name:Eero Salo")
	c.Staff("/player edit player:Eero Salo user:@Shark")
	c.Staff("/event start")
	c.Run(aino, "/result outcome:won")
	wantPoints(c, "", "1 Aino Mäki 51, 2 Eero Salo 39")
	c.Run(aino, "/ranking").Says("You are in place 1 of 2")
	c.Run(eero, "/ranking").Says("You are in place 2 of 2")
}

func TestStaffMergeTwoSpellings(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	holdCup(c, "First", "Matti Virtanen", "Eero")
	holdCup(c, "Second", "Masa", "Eero")
	if choices := c.Await(c.Director.Suggest(c.Hall, "/player merge name:virt")).Choices; len(choices) != 1 || choices[0].Value != "Matti Virtanen" {
		t.Errorf("the suggestions are %v", choices)
	}
	c.Staff("/player merge name:Masa into:Eero").Says("Both are in Second")
	c.Staff("/player merge name:Masa into:masa").Says("Both names mean")
	c.Staff("/player merge name:Nobody into:Eero").Says("knows nobody")
	question := c.Staff("/player merge name:Masa into:Matti Virtanen").Says("1 finished event")
	c.Staff("/event create name:Third format:cup tables:1")
	addByName(c, "Masa", "Matti Virtanen")
	c.Confirm(question).Says("Both are in Third")
	c.Confirm(c.Staff("/event cancel"))
	c.Confirm(question).Says("Masa is now Matti Virtanen")
	wantPoints(c, "", "1 Matti Virtanen 34, 2 Eero 26")
	c.Staff("/event create name:Fourth format:cup tables:1")
	c.Staff("/player add name:Masa").Says("Matti Virtanen")
}

func TestNamesakesAreAskedAboutAndAccountsAreNotMerged(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Staff("/event create name:First format:cup tables:1")
	c.Staff("/player add name:Aino club:North")
	c.Staff("/player add name:Aino club:South")
	c.Join(2)
	c.Member("P04")
	c.Run(c.Member("P03"), "/join partner:@P04")
	c.Confirm(c.Staff("/event cancel"))
	c.Staff("/player merge name:P01 into:P02").Says("each have a Discord account")
	c.Staff("/player merge name:P03 / P04 into:P01").Says("A pair cannot")
	c.Staff("/player merge name:Aino into:P01").Says("Whom do you mean", "North", "South")
	choices := c.Await(c.Director.Suggest(c.Hall, "/player merge name:aino")).Choices
	c.Confirm(c.Staff("/player merge name:%s into:%s", choices[0].Value, choices[1].Value)).Says("(South) is now Aino (North)")
}
