// Plot draws binpow's lead against the size of the modulus, from the tables of a page.
//
// Usage:
//
//	go run ./plot ../docs/performance.md > ../docs/speed.svg
//
// Each table headed "One power, by size" is a line, named after the section that holds it.
package main

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"log"
	"os"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
)

// A series is the first and last columns of one table.
type series struct {
	name   string
	points plotter.XYs
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: plot PAGE")
	}
	page, err := os.ReadFile(os.Args[1])
	if err == nil {
		err = draw(os.Stdout, string(page))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func readSeries(page string) (all []series, err error) {
	for section := range strings.SplitSeq(page, "\n## ") {
		_, table, ok := strings.Cut(section, "\n### One power, by size\n")
		if !ok {
			continue
		}
		var s series
		s.name, _, _ = strings.Cut(section, "\n")
		_, table, _ = strings.Cut(table, "--:|\n")
		table, _, _ = strings.Cut(table, "\n\n")
		for row := range strings.Lines(table) {
			cells := strings.Fields(strings.ReplaceAll(row, "|", " "))
			bits, errBits := strconv.ParseFloat(cells[0], 64)
			ratio, errRatio := strconv.ParseFloat(cells[len(cells)-1], 64)
			if err := errors.Join(errBits, errRatio); err != nil {
				return nil, fmt.Errorf("%s: %w", s.name, err)
			}
			s.points = append(s.points, plotter.XY{X: bits, Y: ratio})
		}
		all = append(all, s)
	}
	if len(all) == 0 {
		return nil, errors.New("the page has no table of sizes")
	}
	return all, nil
}

func draw(w io.Writer, page string) error {
	all, err := readSeries(page)
	if err != nil {
		return err
	}
	p := plot.New()
	p.Title.Text = "One power on one core"
	p.X.Label.Text, p.Y.Label.Text = "Bits of the modulus and of the exponent", "The faster of GMP and OpenSSL ÷ binpow"
	p.X.Scale, p.Y.Min = plot.LogScale{}, 0
	p.X.Tick.Marker, p.Y.Tick.Marker = ticks(64, 128, 256, 512, 1024, 2048, 4096, 8192), ticks(0, 1, 2, 3, 4, 5)
	p.Legend.Top, p.Legend.Left = true, true

	grid, level := plotter.NewGrid(), plotter.NewFunction(func(float64) float64 { return 1 })
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	level.Dashes = plotutil.Dashes(1)
	p.Add(grid, level)
	for i, s := range all {
		line, marks, err := plotter.NewLinePoints(s.points)
		if err != nil {
			return err
		}
		line.Color, line.Width = plotutil.DarkColors[2*i%len(plotutil.DarkColors)], 1.5
		marks.Color, marks.Shape = line.Color, plotutil.Shape(i)
		p.Add(line, marks)
		p.Legend.Add(s.name, line, marks)
	}
	p.Legend.Add("As fast as the peer", level)

	svg, err := p.WriterTo(7*vg.Inch, 4*vg.Inch, "svg")
	if err == nil {
		_, err = svg.WriteTo(w)
	}
	return err
}

func ticks(values ...int) (t plot.ConstantTicks) {
	for _, v := range values {
		t = append(t, plot.Tick{Value: float64(v), Label: strconv.Itoa(v)})
	}
	return t
}
