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

// holdMixedCup has a member beat someone who is entered by name.
func holdMixedCup(c *clubtest.Club, member, guest string) {
	c.TB.Helper()
	c.Staff("/event create name:First format:cup tables:1")
	c.Staff("/player add name:%s", guest)
	c.Run(c.Member(member), "/join")
	c.Staff("/event start")
	c.Run(c.Member(member), "/result outcome:won")
}

func TestJoiningDoesNotMergeNamesakesWhoBothHaveResults(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	holdMixedCup(c, "Matti", "Matti")
	c.Staff("/event create name:Second format:cup tables:1")
	c.Run(c.Member("Matti"), "/join").Says("You're in")
	wantPoints(c, "", "1 Matti 17, 2 Matti 13")
}

func TestSigningUpAFriendByNameLosesNobodysHistory(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	holdMixedCup(c, "Aino", "Eero Salo")
	c.Staff("/event create name:Second format:cup tables:1")
	c.Run(c.Member("Aino"), "/join name:Eero Salo").Says("Eero Salo and Aino", "/player merge", "/player add")
	c.Staff("/player add name:Eero Salo user:@Aino").Says("/player merge")
	wantPoints(c, "", "1 Aino 17, 2 Eero Salo 13")

	// Someone whom the league knows, but who has not played, has no history to lose.
	shark := c.Member("Shark")
	c.Run(shark, "/join")
	c.Run(shark, "/leave")
	c.Run(shark, "/join name:Eero Salo").Says("You're in")
	c.Run(shark, "/ranking").Says("You are in place 2 of 2")
}

func TestLinkingTheWrongAccountCanBeTakenBack(t *testing.T) {
	t.Parallel()
	for name, mend := range map[string]string{"unlink": "unlink:True", "replace": "unlink:True user:@Shark", "overwrite": "user:@Shark"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := clubtest.New(t, clubtest.Options{})
			holdCup(c, "Before", "Eero Salo", "Carl")
			holdMixedCup(c, "Aino", "Bea")
			c.Member("Shark")
			c.Staff("/event create name:Second format:cup tables:1")
			c.Staff("/player add name:Eero Salo")
			c.Staff("/player edit player:Eero Salo user:@Aino")
			wantPoints(c, "", "1 Eero Salo 34, 2 Carl 13, 2 Bea 13")
			c.Staff("/player edit player:Eero Salo %s", mend)
			wantPoints(c, "", "1 Eero Salo 17, 1 Aino 17, 3 Carl 13, 3 Bea 13")
			c.Run(c.Member("Aino"), "/join").Says("as Aino")
			c.Run(c.Member("Aino"), "/ranking").Says("You are in place 1 of 4")
		})
	}
}

func TestTwoWhoHaveMetCannotBeLinked(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	holdMixedCup(c, "Aino", "Eero Salo")
	c.Staff("/event create name:Second format:cup tables:1")
	c.Staff("/player add name:Eero Salo")
	c.Staff("/player edit player:Eero Salo user:@Aino").Says("Both are in First")
	wantPoints(c, "", "1 Aino 17, 2 Eero Salo 13")
}
