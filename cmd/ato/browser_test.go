package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/ato-lang/ato/internal/testkit"
)

// viewport is a way of looking at a page. Its size is in CSS pixels.
type viewport struct {
	name          string
	width, height int64
	media         string
}

var (
	// The laptop's height is what a browser leaves of 768 pixels, and the paper is A4 within the page's margins.
	laptop = viewport{"laptop", 1366, 660, "screen"}
	phone  = viewport{"phone", 375, 667, "screen"}
	paper  = viewport{"paper", 680, 1009, "print"}
)

// layout is what testdata/browser/layout.js measures.
type layout struct {
	PageWidth int64 `json:"pageWidth"`
	// CardsEnd is how far down the cards end, and RowsInView how many rows of stocks the first screen shows.
	CardsEnd   float64 `json:"cardsEnd"`
	RowsInView int     `json:"rowsInView"`
	Figures    int     `json:"figures"`
	// SmallestText is the font size of the smallest text in any figure, as drawn.
	SmallestText float64 `json:"smallestText"`
	// LeastFilledRow is the share of its section's width that the narrowest row of figures takes.
	LeastFilledRow float64 `json:"leastFilledRow"`
	// These list the texts that are cut off by the edge of their figure, and those that lie on another or on a bar.
	CutTexts         []string `json:"cutTexts"`
	OverlappingTexts []string `json:"overlappingTexts"`
	HiddenRows       int      `json:"hiddenRows"`
	CutTables        int      `json:"cutTables"`
	Injected         int      `json:"injected"`
}

// TestPagesInABrowser lays out each kind of report in Chromium. It saves pictures of them in the folder that
// ATO_TEST_PICTURES names, if any.
func TestPagesInABrowser(t *testing.T) {
	t.Parallel()
	browser := startBrowser(t)
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join("testdata", "browser"))); err != nil {
		t.Fatal(err)
	}
	const small = " --replications 2 --scenarios 100 --evaluation 1000"
	for _, c := range []struct {
		page, command string
		listsStocks   bool
	}{
		{"solve.html", "solve plant.ato --stock today.csv --report solve.html" + small, true},
		{
			"evaluate.html", "evaluate plant.ato --stock today.csv --set target.fill_rate=0.9 --report evaluate.html",
			true,
		},
		{
			"floors.html", "solve plant.ato --stock today.csv --set target.fill_rate=0.98 --report floors.html" + small,
			true,
		},
		{"simulate.html", "simulate plant.ato --stock today.csv --periods 2000 --report simulate.html", true},
		{"explain.html", "explain plant.ato --stock today.csv --report explain.html" + small, false},
		{"order.html", "order plant.ato --stock today.csv --position position.csv --report order.html", false},
		{"plan.html", "plan seasons.ato --horizon 12 --report plan.html", true},
		{"backtest.html", "backtest seasons.ato --report backtest.html", false},
		{"stages.html", "solve stages.ato --scenarios 2000 --evaluation 1000 --report stages.html", false},
		{"commonality.html", "commonality pair.ato --report commonality.html" + small, false},
		{"run/report.html", "run pair.ato -o run" + small, false},
	} {
		succeed(t, atoIn(folder, strings.Fields(c.command)...))
		for _, v := range []viewport{laptop, phone, paper} {
			name := strings.TrimSuffix(filepath.Base(c.page), ".html") + "-" + v.name
			t.Run(name, func(t *testing.T) {
				l := lookAt(browser, t, filepath.Join(folder, c.page), v)
				checkLayout(t, l, v, c.listsStocks)
				if (l.Figures == 0) != (c.page == "order.html") {
					t.Errorf("the page has %d figures", l.Figures)
				}
				savePicture(browser, t, name, v)
			})
		}
	}
}

func checkLayout(t *testing.T, l layout, v viewport, listsStocks bool) {
	const leastLegible, leastFilled, fewestRows = 8, 0.9, 5
	for problem, isFound := range map[string]bool{
		"the page scrolls sideways":           l.PageWidth > v.width,
		"a figure's text is too small":        l.Figures > 0 && l.SmallestText < leastLegible,
		"figures leave the page's width idle": l.Figures > 0 && l.LeastFilledRow < leastFilled,
		"a figure cuts off a text":            len(l.CutTexts) > 0,
		"texts overlap in a figure":           len(l.OverlappingTexts) > 0,
		"a description became markup":         l.Injected > 0,
		"paper loses part of a table":         v == paper && l.HiddenRows+l.CutTables > 0,
		"the first screen lacks the stocks":   v == laptop && listsStocks && l.RowsInView < fewestRows,
		"the first screen lacks a card":       v != phone && l.CardsEnd > float64(v.height),
	} {
		if isFound {
			t.Errorf("%s: %+v", problem, l)
		}
	}
}

func startBrowser(t *testing.T) context.Context {
	// Tests run as root in containers, where Chromium's sandbox cannot start. It opens only the test's own files.
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testkit.Program(t, "chromium")), chromedp.NoSandbox, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))
	allocator, cancel := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(cancel)
	browser, cancel := chromedp.NewContext(allocator)
	t.Cleanup(cancel)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return browser
}

func lookAt(browser context.Context, t *testing.T, path string, v viewport) layout {
	script := testkit.Must(os.ReadFile(filepath.Join("testdata", "browser", "layout.js")))
	testkit.Must(chromedp.Call(browser, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: v.media}))
	err := chromedp.Do(
		browser,
		chromedp.EmulateViewport(v.width, v.height),
		chromedp.Navigate("file://"+filepath.ToSlash(path)),
	)
	if err != nil {
		t.Fatal(err)
	}
	return testkit.Must(chromedp.Run(browser, chromedp.Evaluate[layout](string(script))))
}

// savePicture saves the open page as a PNG or, for paper, as a PDF.
func savePicture(browser context.Context, t *testing.T, name string, v viewport) {
	folder := os.Getenv("ATO_TEST_PICTURES")
	if folder == "" {
		return
	}
	const losslessQuality = 100
	extension, take := ".png", chromedp.FullScreenshot(losslessQuality)
	if v == paper {
		extension, take = ".pdf", chromedp.PrintToPDF(chromedp.PDFPaper(chromedp.PaperA4))
	}
	picture := testkit.Must(chromedp.Run(browser, take))
	if err := os.WriteFile(filepath.Join(folder, name+extension), picture, 0o666); err != nil {
		t.Fatal(err)
	}
}
