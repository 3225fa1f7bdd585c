package main

import (
	"math/big"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/binpow/binpow/matrix"
)

func TestGonumSharesItsMemory(t *testing.T) {
	r, whole := fullShape(64).source(), mat.NewDense(9, 9, nil)
	part := whole.Slice(1, 7, 2, 8).(*mat.Dense)
	raw := part.RawMatrix()
	x := must(matrix.View(raw.Data, raw.Rows, raw.Stride))
	// Filled in through gonum after the view was made.
	whole.Apply(func(int, int, float64) float64 { return r.Float64() / 3 }, whole)

	z := must(matrix.Float64(x.Size()).Pow(x, big.NewInt(37)))
	got := mat.NewDense(z.Size(), z.Size(), z.Data())
	var want mat.Dense
	if want.Pow(part, 37); want.At(0, 0) == 0 || !mat.EqualApprox(got, &want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
	if z.Row(2)[3] = -1; got.At(2, 3) != -1 {
		t.Error("gonum has a copy of the result")
	}
}
