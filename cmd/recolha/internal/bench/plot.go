package bench

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/recolha/recolha/cmd/recolha/internal/group"
)

// A panel's size, and the edges of the plot within it.
const (
	panelWidth, panelHeight                = 300, 200
	plotLeft, plotRight, plotTop, plotFoot = 52, 280, 34, 168
	panelColumns, legendHeight             = 3, 34
)

var series = []struct{ solver, name, colour, mark string }{
	{ours, "Recolha", "#0072b2", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"}, {peer, "HGS-CARP", "#d55e00", "m-4-4h8v8h-8z"},
}

// Plot draws mean cost against the time limit as SVG, with a panel for each instance.
func Plot(results []Result, best BestKnown) []byte {
	panels := group.By(overSeeds(results), func(r Result) string { return r.instance() })
	width, height := panelColumns*panelWidth, legendHeight+(len(panels)+panelColumns-1)/panelColumns*panelHeight
	var svg bytes.Buffer
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%[1]d" font-family="Helvetica, Arial, sans-serif" font-size="11" fill="#5d6875">
<rect width="100%%" height="100%%" fill="#fff"/>
<text x="12" y="22" font-size="13">Mean cost above the best published value, by time limit</text>`+"\n", width, height)
	for i, s := range series {
		x := width - 190 + 90*i
		fmt.Fprintf(&svg, `<path d="M%d 18%s" fill="%s"/><text x="%d" y="22" font-size="13">%s</text>`+"\n", x, s.mark, s.colour, x+10, s.name)
	}
	for i, points := range panels {
		fmt.Fprintf(&svg, `<g transform="translate(%d %d)">`+"\n", i%panelColumns*panelWidth, legendHeight+i/panelColumns*panelHeight)
		drawPanel(&svg, points, best[points[0].instance()])
		svg.WriteString("</g>\n")
	}
	svg.WriteString("</svg>\n")
	return svg.Bytes()
}

func drawPanel(svg *bytes.Buffer, points []Result, reference float64) {
	slices.SortStableFunc(points, func(a, b Result) int { return cmp.Compare(a.Limit, b.Limit) })
	byCost := func(a, b Result) int { return cmp.Compare(a.Cost, b.Cost) }
	cheapest, dearest := slices.MinFunc(points, byCost).Cost, slices.MaxFunc(points, byCost).Cost
	title := strings.TrimSuffix(points[0].Name, filepath.Ext(points[0].Name))
	if reference == 0 {
		reference, title = max(cheapest, 1e-3), title+" (above the lowest here)"
	}
	fmt.Fprintf(svg, `<text x="%d" y="20" font-size="13" font-weight="bold" fill="#1c2530">`, plotLeft)
	_ = xml.EscapeText(svg, []byte(title)) // a buffer takes all
	svg.WriteString("</text>\n")
	y := drawCostAxis(svg, min(above(cheapest, reference), 0), max(above(dearest, reference), 0))
	first, last := points[0].Limit, points[len(points)-1].Limit
	x := func(limit float64) float64 {
		return plotLeft + (plotRight-plotLeft)*(math.Log(limit/first)+0.2)/(math.Log(last/first)+0.4)
	}
	for _, same := range group.By(points, func(r Result) float64 { return r.Limit }) {
		fmt.Fprintf(svg, `<text x="%.1f" y="%d" text-anchor="middle">%s</text>`+"\n", x(same[0].Limit), plotFoot+17, seconds(same[0].Limit))
	}
	for _, s := range series {
		var line, marks string
		for _, p := range points {
			if at := fmt.Sprintf("%.1f %.1f", x(p.Limit), y(above(p.Cost, reference))); p.Solver == s.solver {
				line, marks = line+" "+at, marks+"M"+at+s.mark
			}
		}
		fmt.Fprintf(svg, `<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/><path d="%s" fill="%[2]s"/>`+"\n", line, s.colour, marks)
	}
}

// drawCostAxis rules lines at round percentages around the range, and returns the height of any percentage.
func drawCostAxis(svg *bytes.Buffer, low, high float64) func(float64) float64 {
	rough := max(high-low, 0.04) / 4
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	steps := []float64{power, 2 * power, 5 * power, 10 * power}
	step := steps[max(0, slices.IndexFunc(steps, func(s float64) bool { return s >= rough }))]
	from := int(math.Floor(low / step))
	to := max(int(math.Ceil(high/step)), from+1)
	y := func(percent float64) float64 {
		return plotFoot - (plotFoot-plotTop)*(percent/step-float64(from))/float64(to-from)
	}
	for tick := from; tick <= to; tick++ {
		percent, colour := float64(tick)*step, "#e3e5e8"
		if tick == 0 {
			colour = "#5d6875"
		}
		fmt.Fprintf(svg, `<path d="M%d %.1fH%d" stroke="%s"/><text x="%d" y="%.1f" text-anchor="end">%.3g%%</text>`+"\n",
			plotLeft, y(percent), plotRight, colour, plotLeft-6, y(percent)+4, percent)
	}
	return y
}
