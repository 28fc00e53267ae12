package board

import "testing"

// The whole bot imports this package, so a test that runs it has to stand outside.

// Tab is a page open in Chromium.
type Tab struct{ *tab }

// OpenPhone opens a page at the size of a phone.
func OpenPhone(t *testing.T, url string) Tab { return openTab(t, phoneScreen, url) }

// OpenTV opens a page at the size of a TV.
func OpenTV(t *testing.T, url string) Tab { return openTab(t, tvScreen, url) }

func openTab(t *testing.T, size screen, url string) Tab {
	t.Helper()
	p := newTab(t, size)
	p.open(url)
	return Tab{p}
}

// Shows waits until an element shows a text, and fails the test if that took a reload.
func (p Tab) Shows(selector, text string) {
	p.t.Helper()
	p.awaitText(selector, text)
	p.check(`window.loadedOnce === true`)
}
