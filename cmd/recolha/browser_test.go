//go:build !race

package main

import (
	"context"
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/recolha/recolha/.ci/testenv"
)

// browser is a headless Chromium that can resolve no host. A test that uses it fails if a page complains to the
// console, or asks for anything but a local file.
type browser struct {
	t   testing.TB
	ctx context.Context
}

// The race build leaves the browser out: it would compile its large library again, and races lie elsewhere.
func newBrowser(t testing.TB) *browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testenv.Tool(t, "chromium")), chromedp.NoSandbox,
		chromedp.DisableGPU, chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("no-proxy-server", true))
	allocator, stopBrowser := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(closeTab)

	var mutex sync.Mutex
	var complaints []string
	require.NoError(t, chromedp.Listen(ctx, func(event any) {
		if text := complaint(event); text != "" {
			mutex.Lock()
			defer mutex.Unlock()
			complaints = append(complaints, text)
		}
	}))
	t.Cleanup(func() {
		mutex.Lock()
		defer mutex.Unlock()
		assert.Empty(t, complaints)
	})
	return &browser{t, ctx}
}

func complaint(event any) string {
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		return e.ExceptionDetails.Exception.Description
	case *runtime.EventConsoleAPICalled:
		return "a call of console." + string(e.Type)
	case *log.EventEntryAdded:
		if e.Entry.Level == "error" {
			return e.Entry.Text
		}
	case *network.EventRequestWillBeSent:
		if address := e.Request.URL; !strings.HasPrefix(address, "file:") && !strings.HasPrefix(address, "data:") {
			return "a request for " + address
		}
	}
	return ""
}

func inBrowser[T any](b *browser, action chromedp.Action[T]) T {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, time.Minute)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	require.NoError(b.t, err)
	return result
}

// do acts, and waits until the page has drawn the result.
func (b *browser) do(action chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	inBrowser(b, action)
	inBrowser(b, chromedp.Evaluate[bool](`new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`, chromedp.EvalAwaitPromise))
}

func (b *browser) open(path ...string) {
	b.t.Helper()
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.Join(path...)}).String()))
}

func (b *browser) click(selector string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// follow clicks a link, and waits for its page.
func (b *browser) follow(selector string) {
	b.t.Helper()
	_, err := chromedp.RunResponse(b.ctx, chromedp.Click(chromedp.CSS(selector)))
	require.NoError(b.t, err)
	b.do(chromedp.Steps())
}

func (b *browser) text(selector string) string {
	b.t.Helper()
	return inBrowser(b, chromedp.TextContent(chromedp.CSS(selector)))
}

func (b *browser) number(script string) float64 {
	b.t.Helper()
	return inBrowser(b, chromedp.Evaluate[float64](script))
}

func (b *browser) count(selector string) int {
	b.t.Helper()
	return int(b.number("document.querySelectorAll(`" + selector + "`).length"))
}
