package eventtest

import (
	"strconv"

	"tablecall/engine"
)

type country struct{ first, last, clubs []string }

var (
	finland = country{
		first: []string{"Aino", "Väinö", "Päivi", "Eero", "Sirkka", "Jyrki", "Åke", "Tuula", "Mikko", "Hilkka", "Yrjö"},
		last: []string{
			"Mäkinen", "Virtanen", "Hämäläinen", "Koskela", "Järvi", "Lehto", "Sjöblom",
			"Niemi", "Pöllänen", "Rantanen", "Salo", "Kärkkäinen", "Aho",
		},
		clubs: []string{"Kallion Kaisa", "Töölön Biljardi", "Porin Pallo", ""},
	}
	germany = country{
		first: []string{"Jürgen", "Lea", "Björn", "Käthe", "Uwe", "Zoë", "René"},
		last:  []string{"Müller", "Weiß", "Schäfer", "Böhm", "Krüger", "Vogt", "Groß", "Lindner", "Dvořák"},
		clubs: []string{"SK Zürich", "SV Königsspringer"},
	}
	cyrillic = country{
		first: []string{"Юрий", "Дмитрий", "Фёдор", "Илья", "Олег"},
		last:  []string{"Жуков", "Шевченко", "Щербаков", "Йорданов", "Волков", "Лебедев", "Цветков"},
		clubs: []string{"Пирамида"},
	}
)

// LongName is person 5's name, which no column has room for.
const LongName = "Maximiliane von Hohenberg-Sääksjärvi"

// Who gives each person from 1 up a made-up name of their own, and most a club.
func Who(p engine.PersonID) (name, club string) {
	turns := [...]*country{&finland, &germany, &finland, &cyrillic}
	turn := (int(p) + len(turns) - 1) % len(turns)
	c, i := turns[turn], (int(p)-1)/len(turns)
	if c == &finland {
		i = 2*i + turn/2
	}
	// The lists' lengths have no common factor, so every combination comes once.
	name, club = c.first[i%len(c.first)]+" "+c.last[i%len(c.last)], c.clubs[i%len(c.clubs)]
	if lap := i / (len(c.first) * len(c.last)); lap > 0 {
		name += " " + strconv.Itoa(lap+1)
	}
	if p == 5 {
		name = LongName
	}
	return name, club
}
