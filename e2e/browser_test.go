package e2e

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/shoalgraph/shoal/internal/testenv"
)

// tab is a page in Chromium. Any error on its console, and any request beyond the page, fails the test.
type tab struct {
	user
	ctx context.Context
}

func (u user) browse(name string) tab {
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(testenv.Program(u, "chromium")), chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	browser, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(browser, chromedp.WithErrorf(func(string, ...any) {}))
	url, faults := "file://"+u.path(name), &transcript{}
	chromedp.ListenTarget(ctx, func(event any) {
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			fmt.Fprintln(faults, e.ExceptionDetails)
		case *runtime.EventConsoleAPICalled:
			fmt.Fprintln(faults, "console", e.Type, string(e.Args[0].Value))
		case *log.EventEntryAdded:
			fmt.Fprintln(faults, e.Entry.Text)
		case *network.EventRequestWillBeSent:
			if e.Request.URL != url && !strings.HasPrefix(e.Request.URL, "data:") {
				fmt.Fprintln(faults, "request", e.Request.URL)
			}
		}
	})
	u.Cleanup(func() {
		closeTab()
		stop()
		if faults.String() != "" {
			u.Errorf("%s: %s", name, faults)
		}
	})
	u.check(chromedp.Run(ctx, chromedp.Navigate(url)))
	return tab{u, ctx}
}

// texts evaluates an expression whose value is an array.
func (t tab) texts(expression string) (texts []string) {
	t.Helper()
	t.check(chromedp.Run(t.ctx, chromedp.Evaluate("[..."+expression+"].map(String)", &texts)))
	return texts
}

func (t tab) series(chart string, i int) []string {
	t.Helper()
	return t.texts(fmt.Sprintf("echarts.getInstanceByDom(document.getElementById(%q)).getOption().series[%d].data", chart, i))
}

func (t tab) contents(selector string) []string {
	t.Helper()
	return t.texts(fmt.Sprintf("[...document.querySelectorAll(%q)].map(e => e.textContent)", selector))
}

func (t tab) search(name string) {
	t.Helper()
	t.texts(fmt.Sprintf("[search.value = %+q, search.oninput()]", name))
}
