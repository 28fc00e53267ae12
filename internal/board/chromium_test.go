package board

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

var (
	stopChromium = func() {}
	// chromium is one browser for all tests, started by the first that needs it.
	chromium = sync.OnceValues(func() (context.Context, error) {
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.DisableGPU,
			chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
			chromedp.Flag("no-proxy-server", true), chromedp.Flag("disable-component-update", true),
			chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("hide-scrollbars", true))
		allocator, free := chromedp.NewExecAllocator(context.Background(), options...)
		browser, quit := chromedp.NewContext(allocator)
		stopChromium = func() {
			quit()
			free()
		}
		return browser, chromedp.Do(browser)
	})
)

func TestMain(m *testing.M) {
	m.Run()
	stopChromium()
}

type screen struct{ width, height int64 }

var (
	phoneScreen = screen{390, 844}
	tvScreen    = screen{1920, 1080}
)

// tab is a page in a browser profile of its own.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func newTab(t *testing.T, size screen) *tab {
	t.Helper()
	if _, err := exec.LookPath("chromium"); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatal("CI needs chromium on PATH")
		}
		fmt.Fprintf(os.Stderr, "SKIPPED %s: chromium is not on PATH\n", t.Name())
		t.Skip("chromium is not on PATH")
	}
	ctx, closeTab := chromedp.NewContext(must(chromium())(t), chromedp.WithNewBrowserContext(), chromedp.WithNewWindow(true))
	t.Cleanup(closeTab)
	p := &tab{t: t, ctx: ctx}
	p.resize(size)
	return p
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

func (p *tab) resize(size screen) { p.do(chromedp.EmulateViewport(size.width, size.height)) }

// prefer sets the device's colour scheme.
func (p *tab) prefer(scheme string) {
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	must(chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features}))(p.t)
}

// open loads a page, waits until it is live, and marks it so that a reload can be told.
func (p *tab) open(url string) {
	p.t.Helper()
	p.do(chromedp.Navigate(url))
	p.awaitConnection("live")
	eval[bool](p, `window.loadedOnce = true`)
}

func eval[T any](p *tab, script string) T {
	p.t.Helper()
	return must(chromedp.Run(p.ctx, chromedp.Evaluate[T](script)))(p.t)
}

// await waits until a script gives true. It may fail meanwhile, as while the page loads.
func (p *tab) await(script string) {
	p.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(15 * time.Millisecond) {
		done, err := chromedp.Run(p.ctx, chromedp.Evaluate[bool](script))
		if done {
			return
		}
		if time.Now().After(deadline) {
			p.t.Fatalf("never true: %s (%v)\n%s", script, err, eval[string](p, `document.body.innerText`))
		}
	}
}

func (p *tab) awaitConnection(state string) {
	p.t.Helper()
	p.await(`document.documentElement.dataset.connection === ` + p.quote(state))
}

// awaitText waits until an element shows a text.
func (p *tab) awaitText(selector, text string) {
	p.t.Helper()
	p.await(`document.querySelector(` + p.quote(selector) + `).innerText.includes(` + p.quote(text) + `)`)
}

// check fails the test unless a script gives true.
func (p *tab) check(script string) {
	p.t.Helper()
	if !eval[bool](p, script) {
		p.t.Errorf("not true: %s", script)
	}
}

func (p *tab) quote(text string) string { return string(must(json.Marshal(text))(p.t)) }
