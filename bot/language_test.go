package bot_test

import (
	"regexp"
	"strings"
	"testing"

	"tablecall/bot/discordsim"
	"tablecall/internal/clubtest"
)

func speaker(c *clubtest.Club, nickname, locale string) *discordsim.Member {
	m := c.Member(nickname)
	m.Update(func(p *discordsim.Profile) { p.Locale = locale })
	return m
}

// hear runs a command and logs the exchange, so that -v shows all that a translator should read.
func hear(c *clubtest.Club, m *discordsim.Member, line string) clubtest.Reply {
	c.TB.Helper()
	reply := c.Run(m, "%s", line)
	c.TB.Logf("> %s\n%s", line, reply.Text)
	return reply
}

var englishWord = regexp.MustCompile(`(?i)\b(the|and|with|is|has|beat|staff|wins|round|out)\b`)

// checkPosts fails unless the hall has shown these texts, and no English.
func checkPosts(t *testing.T, c *clubtest.Club, texts ...string) {
	t.Helper()
	all := c.Transcript()
	for _, text := range texts {
		if !strings.Contains(all, text) {
			t.Errorf("no post says %q:\n%s", text, all)
		}
	}
	if word := englishWord.FindString(regexp.MustCompile(`/\w+( \w+)?`).ReplaceAllString(all, "")); word != "" {
		t.Errorf("a post has the English word %q:\n%s", word, all)
	}
}

func TestAFinnishKaisaEvening(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{Locale: "fi"})
	hear(c, c.Director, "/liiga asetukset aikavyöhyke:Helsinki").Says("Suomi", "Europe/Helsinki")
	hear(c, c.Director, "/kilpailu luo nimi:Viikkokisa muoto:kaisa pöydät:2 aloitus:huomenna 18:00").Says("ilmoittautuminen on auki")
	aino, jonas, sam, sven := speaker(c, "Aino", "fi"), speaker(c, "Jonas", "de"), speaker(c, "Sam", "en-GB"), speaker(c, "Sven", "sv-SE")
	hear(c, aino, "/ilmoittaudu").Says("Olet mukana kilpailussa Viikkokisa")
	hear(c, jonas, "/anmelden").Says("Du bist bei Viikkokisa als Jonas dabei")
	hear(c, sam, "/join").Says("You're in Viikkokisa")
	hear(c, sven, "/join").Says("Olet mukana")
	hear(c, c.Director, "/pelaaja lisää nimi:Väinö seura:PVK").Says("5 osallistujaa")
	hear(c, c.Director, "/kilpailu muokkaa asetus:reporting arvo:kumpi tahansa pelaaja, heti").Says("Kenen ilmoitus ratkaisee pelin")
	hear(c, c.Director, "/kilpailu paikalla").Says("Kuittaus on auki")
	c.Press(aino, c.Posts("kuittaus on auki")[0], "Olen paikalla").Says("sinut on merkitty paikalle")
	hear(c, aino, "/tulos lopputulos:voitto").Says("ei ole vielä alkanut")
	c.Press(c.Director, hear(c, c.Director, "/kilpailu arvonta").Says("Kuittaamatta 4/5").Message, "Pidä heidät mukana")
	hear(c, c.Director, "/kilpailu aloitus").Says("Viikkokisa on alkanut")
	checkPosts(t, c, "Kaisan hakukaavio", "Viikkokisa on arvottu", "Pöytä 1:", "Napauta pelin jälkeen voittajaa")

	hear(c, aino, "/seuraava").Says("Pelinumero", "0 voittoa, 0 tappiota")
	hear(c, jonas, "/nächste").Says("0 Siege, 0 Niederlagen")
	hear(c, aino, "/miksi peli:1").Says("Hakuvuorossa oli")
	hear(c, aino, "/tilanne").Says("Nyt")
	hear(c, c.Director, "/peli pitoon peli:2").Says("on pidossa")
	hear(c, c.Director, "/peli vapauta peli:2").Says("on taas jonossa")
	call := clubtest.Calls(c.Hall)[0]
	c.Press(c.Director, call, call.Buttons[0].Label)
	c.Confirm(hear(c, c.Director, "/peli korjaa peli:1 voittaja:"+call.Buttons[1].Label+" pisteet:60-45").Says("Korjataanko peli 1?")).Says("voitti 60–45")
	c.PlayOut(func(game int) int { return game % 2 })

	hear(c, aino, "/sijoitukset").Says("voittaja on")
	hear(c, sam, "/standings").Says("wins Viikkokisa")
	hear(c, c.Director, "/kilpailu loki").Says("Korjasi pelin 1 tuloksen")
	hear(c, aino, "/ohje").Says("Ilmoittaudu kilpailuun")
	checkPosts(t, c, "putosi.", "Finaali", "Viikkokisa on ratkennut")
	t.Log(c.Transcript())
}

func TestAGermanCupOnAnEnglishServer(t *testing.T) {
	t.Parallel()
	c := clubtest.New(t, clubtest.Options{})
	c.Director.Update(func(p *discordsim.Profile) { p.Locale = "de" })
	hear(c, c.Director, "/liga einrichten sprache:Deutsch zeitzone:Zürich").Says("Sprache der Beiträge: Deutsch")
	hear(c, c.Director, "/turnier erstellen name:Winterpokal format:Pokal").Says("nach Terminen")
	for _, name := range []string{"Adam", "Bea", "Chris", "Daniela"} {
		hear(c, speaker(c, name, "de"), "/anmelden").Says("als " + name + " dabei")
	}
	adam, bea := c.Member("Adam"), speaker(c, "Bea", "fi")
	hear(c, c.Director, "/spieler hinzufügen name:Egon wertung:2100").Says("5 Teilnehmer")
	hear(c, c.Director, "/spieler hinzufügen name:Frieda überspringt:1").Says("überspringt 1 Runde")
	hear(c, c.Director, "/turnier runde runde:1 termin:morgen 19:00 frist:in 14 Tagen").Says("Haupttermin", "Frist")
	hear(c, c.Director, "/turnier auslosen paarungen:Adam - Bea, Chris - Adam").Says("Adam kommt mehrmals vor", "paarungen")
	c.Confirm(hear(c, c.Director, "/turnier auslosen paarungen:Adam - Bea, Chris - Daniela").Says("1 spielfrei", "8 Plätze im Tableau"))
	hear(c, c.Director, "/turnier start").Says("Winterpokal hat begonnen")
	checkPosts(t, c, "Spielfrei: Egon", "Vorqualifiziert (Halbfinale): Frieda", "(Weiß)")

	hear(c, bea, "/sovi milloin:huomenna 20:00").Says("Ehdotit aikaa")
	c.Press(adam, c.Posts("schlägt für Partie 1")[0], "Annehmen").Says("Vereinbart")
	hear(c, adam, "/nächste").Says("Vereinbarter Termin")
	hear(c, bea, "/tulos lopputulos:tasapeli").Says("Adam ja Bea pelasivat tasan")
	hear(c, adam, "/warum").Says("vertauschten Farben")
	hear(c, c.Director, "/partie kampflos partie:2 abwesend:Daniela").Says("Chris gewinnt kampflos gegen Daniela")
	c.PlayOut(func(int) int { return 0 })

	hear(c, adam, "/stand").Says("gewinnt Winterpokal")
	hear(c, c.Director, "/turnier protokoll").Says("Turnier erstellt")
	checkPosts(t, c, "Adam und Bea spielen remis", "1. Wiederholung", "Finale", "gewinnt Winterpokal")
	t.Log(c.Transcript())
}
