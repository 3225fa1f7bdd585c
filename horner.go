package binpow

import (
	"iter"
	"math/big"
)

// A recoder is a method that writes the exponent as a sum of terms.
type recoder interface {
	recode(n *big.Int) (recoding, error)
}

// A term is digit·2^position. The digit is not zero.
type term struct{ digit, position int }

// A recoding is an exponent as a sum of terms, highest first. The first is positive.
type recoding struct {
	terms  iter.Seq[term]
	stride int // between the digits that the table holds: 1 for all, 2 for the odd ones
}

func windowSteps(m recoder, n *big.Int) (iter.Seq[Step], error) {
	if err := checkPositive(n); err != nil {
		return nil, err
	}
	r, err := m.recode(n)
	if err != nil {
		return nil, err
	}
	return emitted(n, r.emit)
}

// survey returns the first term, the number of terms, and the size of the largest digit.
func (r recoding) survey() (first term, terms, largest int) {
	for t := range r.terms {
		if terms == 0 {
			first = t
		}
		terms++
		largest = max(largest, t.digit, -t.digit)
	}
	return first, terms, largest
}

// start returns what to load from the table first. A leading 1 would be squared
// at once, and the table may have that square already.
func start(first term, largest int) term {
	if first.digit == 1 && first.position > 0 && largest > 1 {
		return term{2, first.position - 1}
	}
	return first
}

// emit keeps x^d in register d, and x^-d in register largest+d.
func (r recoding) emit(e *emitter) {
	first, _, largest := r.survey()
	e.copy(1, 0, NoBit)
	if largest > 1 {
		e.square(2, 1, NoBit)
	}
	for d := 3; d <= largest; d += r.stride {
		if d%2 == 0 {
			e.square(d, d/2, NoBit)
		} else {
			e.multiply(d, d-r.stride, r.stride, NoBit)
		}
	}
	inverted := make([]bool, largest+1)
	for t := range r.terms {
		if d := -t.digit; d > 0 && !inverted[d] {
			inverted[d] = true
			e.invert(largest+d, d)
		}
	}

	// Register 0 holds the power for the terms so far, divided by 2^at.
	loaded := start(first, largest)
	at := loaded.position
	e.copy(0, loaded.digit, at)
	squareDownTo := func(position int) {
		for ; at > position && !e.stopped; at-- {
			e.square(0, 0, at-1)
		}
	}
	for t := range r.terms {
		if e.stopped {
			return
		}
		if t == first {
			continue
		}
		squareDownTo(t.position)
		register := t.digit
		if register < 0 {
			register = largest - t.digit
		}
		e.multiply(0, 0, register, at)
	}
	squareDownTo(0)
}

// windowCount counts what emit would write, for positive digits, in time
// proportional to the number of terms.
func windowCount(m recoder, n *big.Int) (Counts, error) {
	r, err := m.recode(n)
	if err != nil {
		return Counts{}, err
	}
	first, terms, largest := r.survey()
	tableSquares := largest / 2
	if r.stride == 2 {
		tableSquares = min(tableSquares, 1)
	}
	return Counts{
		Squarings:       uint64(tableSquares + start(first, largest).position),
		Multiplications: uint64((largest-1)/2 + terms - 1),
	}, nil
}
