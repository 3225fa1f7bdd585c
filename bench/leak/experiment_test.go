package main

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSummarize(t *testing.T) {
	if mean, variance := summarize([]float64{1, 2, 3, 6, 99}, 6); mean != 3 || math.Abs(variance-14.0/3/4) > 1e-12 {
		t.Errorf("got %v and %v", mean, variance)
	}
}

func TestSmallShiftShowsThroughALongTail(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	draw := func(shift float64) []float64 {
		samples := make([]float64, 20_000)
		for i := range samples {
			samples[i] = 1000 + shift + 10*r.NormFloat64() + 1e6*float64(r.IntN(50)/49)
		}
		return samples
	}
	if got := largestT(draw(0), draw(0)); got >= threshold {
		t.Errorf("like classes give %v", got)
	}
	if got := largestT(draw(0), draw(1)); got < threshold {
		t.Errorf("a shift of a thousandth gives only %v", got)
	}
}
