package recurrence

import (
	"slices"

	"github.com/binpow/binpow/internal/footprint"
)

// Massey, "Shift-register synthesis and BCH decoding", 1969.
// Blahut, "Fast algorithms for digital signal processing", 1985, for the steps by halves.

// Steps are taken by halves from the order halvingOrder up, and one by one in blocks of up to leafSteps.
const halvingOrder, leafSteps = 256, 128

// A massey is the Berlekamp–Massey algorithm on the series S of the terms, part of the way through.
//
// It has a pair of polynomials. The first, q, is a shortest rule for the terms so far, so that
// q·S has zeros from the order up to there. The second is the last rule of a lower order, shifted
// so that its miss lands on the next term. A multiple of that cancels a miss of q, and adds no other.
type massey[T any] struct {
	ring[T]
	job
	done, total int // terms
	order       int
	scale       T // minus the inverse of the second's miss
}

// A pair is two polynomials. A 2 × 2 matrix is two of them, its columns.
type pair[T any] = [2][]T

// berlekampMassey returns a sequence of least order that starts with the terms.
func berlekampMassey[T any](j job, field ring[T], terms []T) (s sequence[T], err error) {
	unit := field.fromInt(one)
	b := &massey[T]{field, j, 0, len(terms), 0, field.sub(field.fromInt(nil), unit)}
	largest := field.toInt(b.scale)

	// The second of the rules is still to be multiplied by t^shift.
	rules, shift := []pair[T]{{{unit}, {unit}}}, 1
	for backward := [][]T{reversed(terms)}; b.done < b.total && b.order < halvingOrder && err == nil; {
		shift, err = b.step(rules, shift, backward, b.done)
	}
	for b.done < b.total && err == nil {
		count := min(b.total-b.done, 2*b.order)
		if err := footprint.Reserve(j.ctx, 2*termBytes(b.order+count, largest, BostanMori)); err != nil {
			return s, err
		}
		misses := func(rule []T, at int) []T {
			from := max(at+1-len(rule), 0)
			return b.window(b.product(rule, terms[from:at+count]), at-from, count)
		}
		first := misses(rules[0][0], b.done)
		if len(b.trim(first)) == 0 {
			b.done, shift = b.done+count, shift+count
			err = b.report(b.done, b.total)
			continue
		}
		var matrix [2]pair[T]
		if matrix, err = b.byHalves(pair[T]{first, misses(rules[0][1], b.done-shift)}); err == nil {
			rules[0][1], shift = slices.Concat(zeros(field, shift), rules[0][1]), 0
			b.apply(matrix, rules)
		}
	}
	return sequence[T]{field, b.window(rules[0][0], 0, b.order+1), terms[:b.order]}, err
}

// step takes in one term, and returns the next shift. The rules are combinations of some polynomials, with
// a column for each. The products of those with S are given backward, and the term is at k in them.
func (b *massey[T]) step(rules []pair[T], shift int, backward [][]T, k int) (int, error) {
	miss := b.fromInt(nil) // negated
	for i, series := range backward {
		miss = b.sub(miss, b.dot(rules[i][0], series[len(series)-1-k:]))
	}
	if !b.isZero(miss) {
		factor, grows := b.mul(miss, b.scale), 2*b.order <= b.done
		for i, column := range rules {
			q, old := column[0], column[1]
			if length := shift + len(old); grows || len(old) > 0 && length > len(q) {
				q = b.window(q, 0, max(len(q), min(len(old), 1)*length))
			}
			if len(old) > 0 {
				b.subMul(q[shift:][:len(old)], old, factor)
			}
			if rules[i][0] = q; grows {
				rules[i][1] = column[0]
			}
		}
		if grows {
			b.order, b.scale, shift = b.done+1-b.order, b.inverse(miss), 0
		}
	}
	b.done++
	return shift + 1, b.report(b.done, b.total)
}

// byHalves takes in a term for each coefficient in misses, which are those of the pair's products with S from the next term on.
// It returns the matrix that takes the pair through those steps.
func (b *massey[T]) byHalves(misses pair[T]) (matrix [2]pair[T], err error) {
	count := len(misses[0])
	if count <= leafSteps {
		unit, shift, backward := b.fromInt(one), 0, [][]T{reversed(misses[0]), reversed(misses[1])}
		matrix = [2]pair[T]{{{unit}, nil}, {nil, {unit}}}
		for k := 0; k < count && err == nil; k++ {
			shift, err = b.step(matrix[:], shift, backward, k)
		}
		for i := range matrix {
			matrix[i][1] = slices.Concat(zeros(b.ring, shift), matrix[i][1])
		}
		return matrix, err
	}
	h := count / 2
	if matrix, err = b.byHalves(pair[T]{misses[0][:h], misses[1][:h]}); err != nil {
		return matrix, err
	}
	// The misses more than the matrix's degree before h have no part in the rest.
	from := max(h+1-max(len(matrix[0][0]), len(matrix[0][1]), len(matrix[1][0]), len(matrix[1][1])), 0)
	rest := []pair[T]{{misses[0][from:], misses[1][from:]}}
	b.apply(matrix, rest)
	second, err := b.byHalves(pair[T]{b.window(rest[0][0], h-from, count-h), b.window(rest[0][1], h-from, count-h)})
	if err == nil {
		b.apply(second, matrix[:])
	}
	return matrix, err
}

// apply replaces each column by its product with the matrix, trimmed.
func (b *massey[T]) apply(matrix [2]pair[T], columns []pair[T]) {
	b.mulColumns(matrix, columns)
	for i, c := range columns {
		columns[i] = pair[T]{b.trim(c[0]), b.trim(c[1])}
	}
}

func (b *massey[T]) trim(x []T) []T {
	for len(x) > 0 && b.isZero(x[len(x)-1]) {
		x = x[:len(x)-1]
	}
	return x
}

// window returns a copy of count coefficients of x, from the given one up.
func (b *massey[T]) window(x []T, from, count int) []T {
	z := zeros(b.ring, count)
	copy(z, x[min(from, len(x)):])
	return z
}
