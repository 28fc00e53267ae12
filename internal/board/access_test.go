package board

import (
	"encoding/json"
	"io/fs"
	"regexp"
	"slices"
	"testing"

	"github.com/chromedp/cdproto/accessibility"
	"github.com/chromedp/chromedp"

	"tablecall/internal/eventtest"
	"tablecall/internal/locale"
)

// spoken returns what Chromium offers a screen reader, each as "role: name".
func (p *tab) spoken() []string {
	var said []string
	tree := must(chromedp.Call(p.ctx, accessibility.GetFullAXTree, accessibility.GetFullAXTreeParams{}))(p.t)
	for _, node := range tree.Nodes {
		var role, name string
		if !node.Ignored && node.Role != nil && node.Name != nil &&
			json.Unmarshal(node.Role.Value, &role) == nil && json.Unmarshal(node.Name.Value, &name) == nil {
			said = append(said, role+": "+name)
		}
	}
	return said
}

func TestAScreenReaderIsToldTheChartsInWords(t *testing.T) {
	t.Parallel()
	p := newTab(t, phoneScreen)
	c := newClub(t)
	hears := func(e *event, phrases ...string) {
		p.open(e.url(e.id))
		said := p.spoken()
		for _, phrase := range phrases {
			if !slices.Contains(said, phrase) {
				t.Errorf("no %q in %q", phrase, said)
			}
		}
	}
	sheet := c.hold(kaisa(5, eventtest.Started))
	game := sheet.running()
	sheet.win(game, 41)
	hears(sheet, "searchbox: When do I play?", "group: Chart", "columnheader: Round 1",
		"image: Beat "+sheet.load().PlayerName(game.B)+" · 60–41")
	hears(c.hold(cup(5, eventtest.Started)), "group: Tableau", "columnheader: Semi-final", "image: White", "image: bye")
}

// A template's branch that no other test reaches would otherwise fail only in a hall.
func TestEveryWordInTheTemplatesIsInTheCatalogue(t *testing.T) {
	calls, count := regexp.MustCompile(`\bt "([^"]+)"`), 0
	for _, name := range must(fs.Glob(files, "templates/*"))(t) {
		for _, call := range calls.FindAllSubmatch(must(files.ReadFile(name))(t), -1) {
			count++
			for _, lang := range locale.Languages() {
				if key := string(call[1]); lang.T(key) == key {
					t.Errorf("%s lacks %s", lang, key)
				}
			}
		}
	}
	if count == 0 {
		t.Error("no words were found")
	}
}
