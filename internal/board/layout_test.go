package board

import (
	"testing"

	"tablecall/engine"
	"tablecall/internal/eventtest"
)

var longNames = []string{
	"Maria-Magdalena Virtanen-Aaltonen", "Maria-Magdalena Virtanen-Koskinen", "Hans-Jürgen Müller-Lüdenscheidt von Weißenfels", "Daniel Esimerkki",
}

func TestAPhonesChartOpensOnWholeColumnsWithTheLosses(t *testing.T) {
	t.Parallel()
	p := newTab(t, phoneScreen)
	c := newClub(t)
	for _, stage := range []eventtest.Stage{eventtest.Started, eventtest.Midway, eventtest.Finished} {
		e := c.hold(kaisa(13, stage), longNames...)
		for lang, width := range map[string]int64{"en": 320, "fi": 360, "de": 375} {
			p.resize(screen{width, 800})
			p.open(e.url(e.id) + "?lang=" + lang)
			got := eval[string](p, `(() => {
				const wide = document.querySelector(".wide"), [names, ...columns] = wide.querySelectorAll("thead th");
				const left = names.getBoundingClientRect().right, right = wide.getBoundingClientRect().right - wide.clientLeft;
				const shown = columns.map((column) => {
					const box = column.getBoundingClientRect(), seen = Math.min(box.right, right) - Math.max(box.left, left);
					return seen < 1.5 ? "" : seen < box.width - 1.5 ? "cut" : column.className;
				});
				return [...new Set(shown.filter(Boolean))].join(" ");
			})()`)
			if got != "cell losses" {
				t.Errorf("stage %v, %s at %d px shows: %s", stage, lang, width, got)
			}
		}
	}
}

// spoiltNames goes through any turns, and lists the names that are cut short, leave their cell or lie under a tie's tag.
const spoiltNames = `(() => {
	const spoilt = new Set();
	for (let turn = 0; turn < 6; turn++) {
		for (const name of document.querySelectorAll(".name")) {
			const box = name.getBoundingClientRect(), cell = name.closest("p, th, h2").getBoundingClientRect();
			const tag = document.documentElement.matches(".print") && name.closest(".tie")?.querySelector(".remark");
			const text = document.createRange();
			text.selectNodeContents(name);
			if (text.getBoundingClientRect().width > box.width + 0.02 || name.scrollHeight > name.clientHeight + 4 ||
				box.right > cell.right + 1 || box.bottom > cell.bottom + 1 ||
				tag && tag.getBoundingClientRect().bottom > box.top) spoilt.add(name.textContent);
		}
		document.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight"}));
	}
	return [...spoilt];
})()`

func TestNoLayoutCutsASurname(t *testing.T) {
	t.Parallel()
	p := newTab(t, phoneScreen)
	c := newClub(t, withRanking)
	for _, spec := range []eventtest.Spec{cup(5, eventtest.Started), cup(8, eventtest.Finished), kaisa(13, eventtest.Midway)} {
		e := c.hold(spec, longNames...)
		for path, size := range map[string]screen{"": {360, 800}, "/tv": tvScreen, "/print": {1280, 800}} {
			p.resize(size)
			p.open(e.url(e.id) + path + "?lang=de")
			if spoilt := eval[[]string](p, spoiltNames); len(spoilt) > 0 {
				t.Errorf("%s of %d, %q: %q", spec.Format, spec.Players, path, spoilt)
			}
		}
	}
}

func TestTheTVFitsNamesAgainAfterAnUpdate(t *testing.T) {
	t.Parallel()
	p := newTab(t, tvScreen)
	e := newClub(t).hold(cup(4, eventtest.Drawn), longNames...)
	p.open(e.url(e.id) + "/tv")
	e.do(engine.Start{})
	p.awaitText("#tv-now .tables", "M. Virtanen-Koskinen")
	p.awaitText("#tv-now .tables", "Daniel Esimerkki")
	p.check(spoiltNames + `.length === 0`)
}

func TestBlankLinesNeverHaveASheetToThemselves(t *testing.T) {
	t.Parallel()
	p := newTab(t, screen{1280, 800})
	e := newClub(t).hold(kaisa(13, eventtest.Midway))
	p.open(e.url(e.id) + "/print")
	// Columns break as pages do, and can be measured.
	heights := eval[[]int](p, `(() => {
		const main = document.querySelector("main"), spare = [...main.querySelectorAll(".spare")], wrong = [];
		for (let height = 150; height < 300; height += 4) {
			main.style.cssText = "columns: 190mm; column-fill: auto; height: " + height + "mm";
			if (spare.at(-1).getBoundingClientRect().left !== spare[0].previousSibling.getBoundingClientRect().left) wrong.push(height);
		}
		return wrong;
	})()`)
	if len(heights) > 0 {
		t.Errorf("they have on sheets of %v mm", heights)
	}
}
