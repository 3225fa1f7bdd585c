package matrix

import (
	"fmt"
	"math"
	"math/big"
	"sync/atomic"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/footprint"
	"github.com/binpow/binpow/internal/ntt"
	"github.com/binpow/binpow/internal/oneword"
)

// scaledInverse returns the inverse of x times a scale, which is its determinant up to sign.
func scaledInverse(w *worker, x []*big.Int, n int) (z []*big.Int, scale *big.Int, err error) {
	transposed := make([]*big.Int, len(x))
	for at, entry := range x {
		transposed[at%n*n+at/n] = entry
	}
	hadamard := min(minorBits(x, n), minorBits(transposed, n))
	// A long list of primes is made anew, which a few rows do not repay.
	pays := n > 2 && (n >= 10 || hadamard < float64(len(shortBases)-1)*primeBits)
	if pays && arith.WordBits == 64 && hadamard < maxPrimes*primeBits-4 && hadamard*float64(len(x)) <= maxExactBits {
		if z, scale = inverseByPrimes(w, x, n, primesFor(int(hadamard)+1)); z != nil || w.poll() != nil {
			return z, scale, w.poll()
		}
	}
	return inverseByMinors(w, x, n, hadamard)
}

// minorBits bounds the logarithm of a minor of x, but for rounding. By Hadamard's inequality,
// that is at most the product of the lengths of the rows that are not 0.
func minorBits(x []*big.Int, n int) (bits float64) {
	for i := range n {
		row := measure(x[i*n:][:n])
		if row.bits > 62 {
			bits += float64(row.bits) + math.Log2(float64(n))/2
			continue
		}
		var square float64
		for _, entry := range row.entries {
			square += float64(entry.Int64()) * float64(entry.Int64())
		}
		bits += math.Log2(max(square, 1)) / 2
	}
	return bits
}

// inverseByPrimes is scaledInverse mod count primes, which must tell all minors apart.
// It returns nil if one of them divides the determinant, or if there is no room.
func inverseByPrimes(w *worker, x []*big.Int, n, count int) (z []*big.Int, det *big.Int) {
	area, stride := len(x), planeStride(len(x)+1) // the determinant comes after the entries
	if !w.hasRoom(float64(count+1) * float64(stride+2*count)) {
		return nil, nil
	}
	b, buffer, entries := w.basisOf(count), borrow((count+1)*stride), measure(x)
	defer buffer.release()
	if entries.bits == 0 {
		return nil, nil
	}
	residues := grid{buffer.doubles, stride}
	b.reduce(w, residues, entries)
	var failed atomic.Bool
	w.eachPlane(count, shape{n, n, n}, func(i int) {
		if failed.Load() {
			return
		}
		plane, ops := residues.row(i, area+1), &primeRows{Reducer: oneword.NewReducer(uint64(b.primes[i])), det: uint64(b.inverses[i])}
		odd, err := invertInPlace(w, ops, plane[:area], n, floats{}.zeros)
		if err != nil {
			failed.Store(true)
		} else if odd {
			ops.det = ops.M - ops.det
		}
		plane[area] = 1
		balance(plane, plane, float64(ops.det), b.primes[i])
	})
	if failed.Load() {
		return nil, nil
	}
	z = pointers[big.Int](area + 1)
	b.recover(w, z, residues)
	return z[:area:area], z[area]
}

// primeRows is the row operations of balanced residues mod a small prime. It multiplies det by each pivot.
type primeRows struct {
	floats
	oneword.Reducer
	det uint64
}

func (r *primeRows) normalize(row []float64, j int) (at int, err error) {
	for at = j; at < len(row); at++ {
		if row[at] != 0 { // and so no multiple of the prime
			pivot := r.Word(uint64(row[at] + float64(r.M)))
			inverse, _ := oneword.Inverse(pivot, r.M)
			row[at], r.det = 1, r.Mul(r.det, pivot)
			balance(row, row, float64(inverse), float64(r.M))
			return at, nil
		}
	}
	return 0, errSingular
}

func (r *primeRows) subProduct(w *worker, z, x, y []float64, s shape) {
	negate(x)
	mulBalanced(w, z, x, y, s, true, float64(r.M))
}

// inverseByMinors is scaledInverse for any matrix. Every number on the way is a minor, so each division is exact.
//
// Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination", 1968.
func inverseByMinors(w *worker, x []*big.Int, n int, hadamard float64) (z []*big.Int, scale *big.Int, err error) {
	rows, scale := Exact(n).beside(x), big.NewInt(1)
	for j := range n {
		at := j
		for at < n && rows[at][j].Sign() == 0 {
			at++
		}
		if at == n {
			return nil, nil, errSingular
		}
		rows[j], rows[at] = rows[at], rows[j]
		pivot := rows[j]
		bits := min(hadamard, 2*float64(ntt.Longest(pivot)))
		if bits > 2*maxFractionBits || bits*float64(n*n) > maxExactBits {
			return nil, nil, fmt.Errorf("%w: the numbers of its inverse would pass the limit", ErrTooLarge)
		}
		if err := footprint.AdmitMany(w.ctx, bits*float64(n*n), bits); err != nil {
			return nil, nil, err
		}
		words := float64(len(pivot[j].Bits()))
		w.each(n, 6*float64(n*n)*productCost(words, words), func(i int) {
			var a, b big.Int
			for k := j + 1; k < 2*n && i != j; k++ {
				rows[i][k].Quo(a.Sub(ntt.MulInt(&a, rows[i][k], pivot[j]), ntt.MulInt(&b, rows[i][j], pivot[k])), scale)
			}
		})
		if err := w.poll(); err != nil {
			return nil, nil, err
		}
		scale = pivot[j]
	}
	return rightHalves(rows), scale, nil
}
