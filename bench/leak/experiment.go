package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// The operands, each of which is also the class of samples in which it is fixed.
const (
	base = iota
	exponent
	modulus
	allRandom
	classes
)

type operands [allRandom][]byte

// exponentBytes is enough for a hundred windows at any size of modulus.
const exponentBytes = 64

// draw fills o with random bytes, and then fixes one at a value that invites
// short cuts: a base or an exponent of 0, or a modulus of 3.
func (o operands) draw(source *rand.ChaCha8, class int) {
	for i, b := range o {
		_, _ = source.Read(b) // it cannot fail
		if i == class {
			clear(b)
		}
	}
	o[modulus][len(o[modulus])-1] |= 3
}

// experiment returns |t| for each operand, between samples/2 powers with that one
// fixed and as many with all random. The classes come in random order, and their
// operands are drawn beforehand into the same memory.
func experiment(power func(operands), bits, samples int) (t [allRandom]float64) {
	source := rand.NewChaCha8([32]byte{})
	block, order := make([]operands, 25*classes), make([]int, 25*classes)
	for i := range block {
		block[i], order[i] = operands{make([]byte, bits/8), make([]byte, exponentBytes), make([]byte, bits/8)}, i%classes
	}
	var times [classes][]float64
	for len(times[allRandom]) < samples/2 {
		rand.New(source).Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		for i, o := range block {
			o.draw(source, order[i])
		}
		took := make([]time.Duration, len(block))
		for i, o := range block {
			start := time.Now()
			power(o)
			took[i] = time.Since(start)
		}
		for i, class := range order {
			times[class] = append(times[class], float64(took[i]))
		}
	}
	for class := range t {
		t[class] = largestT(times[class], times[allRandom])
	}
	return t
}

// largestT returns the largest |t| with the slowest samples cut off at several
// points. Interruptions make a long tail, which would hide a small difference.
func largestT(a, b []float64) (largest float64) {
	both := slices.Concat(a, b)
	slices.Sort(both)
	for _, kept := range []float64{0.25, 0.5, 0.75, 0.9, 0.99, 1} {
		limit := both[int(kept*float64(len(both)-1))]
		meanA, errorA := summarize(a, limit)
		meanB, errorB := summarize(b, limit)
		if t := math.Abs(meanA-meanB) / math.Sqrt(errorA+errorB); t > largest { // false if a class is empty
			largest = t
		}
	}
	return largest
}

// summarize returns the mean of the samples up to limit, and the variance of that mean.
func summarize(samples []float64, limit float64) (mean, variance float64) {
	var n, squares float64
	for _, x := range samples {
		if x <= limit {
			n++
			step := x - mean
			mean += step / n
			squares += step * (x - mean)
		}
	}
	return mean, squares / (n - 1) / n
}
