package main

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/binpow/binpow/bench/internal/flint"
	"github.com/binpow/binpow/bench/internal/openblas"
	"github.com/binpow/binpow/matrix"
)

const (
	mulNames     = ", matrix.Algebra.Mul"
	powNames     = ", matrix.Algebra.Pow"
	vectorNames  = ", matrix.Algebra.PowVector"
	inverseNames = ", matrix.Algebra.Inverse"
)

var (
	wordPrime, longWordPrime = big.NewInt(998244353), big.NewInt(1<<61 - 1)
	matrixPrime              = new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 256), big.NewInt(189))
)

var matrixCalls = []call{
	{"matrix.Exact" + powNames, "%d rows of digits to the 8th", []int{4, 16, 300}, 60, 3, exactWork(raise(8), digits)},
	{"matrix.Exact" + powNames, "60 rows of digits to the power %d", []int{20, 500}, 200, 1.5, byExponent(60, digits)},
	{"matrix.Exact" + powNames, "60 rows of signed digits to the power %d", []int{20, 500}, 0, 0, byExponent(60, signed(4))},
	{"matrix.Exact" + powNames, "2 rows of digits to the power %d", []int{10, 1000, 1_000_000}, 100_000, 1.2, byExponent(2, digits)},
	{"matrix.Exact" + powNames, "2 rows of signed digits to the power %d", []int{1000}, 0, 0, byExponent(2, signed(4))},
	{"matrix.Exact" + powNames, "Fibonacci's 2 rows to the power %d", []int{1000}, 0, 0, byExponent(2, fibonacciRows)},
	{"matrix.Exact" + powNames, "5 rows of signed digits to the power %d", []int{100, 1000, 100_000}, 10_000, 1.2, byExponent(5, signed(4))},
	{"matrix.Exact" + powNames, "a sparse graph of %d vertices to the 30th", []int{20, 200}, 50, 3, exactWork(raise(30), sparseGraph)},
	{"matrix.Exact" + mulNames, "a product of %d rows of 64 bits", []int{3, 10, 200}, 50, 3, exactWork(multiply, signed(64))},
	{"matrix.Exact" + mulNames, "a product of 30 rows of %d bits", []int{300, 3000, 30_000}, 3000, 1.6, func(bits int) []entrant {
		return exactWork(multiply, signed(bits))(30)
	}},
	{"matrix.Exact" + mulNames, "a product of %d rows, with one of 5000 bits and the rest digits", []int{10, 100}, 30, 3, exactWork(multiply, lopsided)},
	{"matrix.Exact" + vectorNames, "%d rows of digits to the 50th, on a column", []int{5, 200}, 50, 2, exactWork(apply(50), digits)},
	{"matrix.Exact" + inverseNames, "the inverse of %d rows", []int{4, 60}, 20, 4, exactWork(invert, unimodular)},

	{"matrix.Rational" + mulNames, "a product of %d rows", []int{3, 100}, 30, 3, rationalWork(multiply)},
	{"matrix.Rational" + powNames, "%d rows to the 50th", []int{3, 30}, 10, 3, rationalWork(raise(50))},
	{"matrix.Rational" + vectorNames, "%d rows to the 20th, on a column", []int{3, 100}, 30, 2, rationalWork(apply(20))},
	{"matrix.Rational" + inverseNames, "the inverse of %d rows", []int{4, 50}, 10, 4, rationalWork(invert)},

	{"matrix.Mod64" + mulNames, "a product of %d rows mod 998244353", []int{4, 300}, 100, 3, residueWork(multiply, wordPrime)},
	{"matrix.Mod64" + mulNames, "a product of %d rows mod 2^61-1", []int{4, 300}, 100, 3, residueWork(multiply, longWordPrime)},
	{"matrix.Mod64" + powNames, "%d rows to the 10^18 mod 998244353", []int{4, 100}, 40, 3.5, residueWork(raise(1e18), wordPrime)},
	{"matrix.Mod64" + vectorNames, "%d rows to the 50th mod 998244353, on a column", []int{4, 300}, 100, 2, residueWork(apply(50), wordPrime)},
	{"matrix.Mod64" + inverseNames, "the inverse of %d rows mod 998244353", []int{4, 300}, 60, 3, residueWork(invert, wordPrime)},
	{"matrix.Mod64" + inverseNames, "the inverse of %d rows mod 2^61-1", []int{4, 300}, 60, 3, residueWork(invert, longWordPrime)},

	{"matrix.ModBig" + mulNames, "a product of %d rows mod 256 bits", []int{3, 100}, 30, 3, residueWork(multiply, matrixPrime)},
	{"matrix.ModBig" + powNames, "%d rows to the 10^18 mod 256 bits", []int{2, 8, 40}, 10, 3.5, residueWork(raise(1e18), matrixPrime)},
	{"matrix.ModBig" + vectorNames, "%d rows to the 20th mod 256 bits, on a column", []int{3, 100}, 30, 2, residueWork(apply(20), matrixPrime)},
	{"matrix.ModBig" + inverseNames, "the inverse of %d rows mod 256 bits", []int{4, 100}, 20, 3, residueWork(invert, matrixPrime)},

	{"matrix.Float64" + powNames, "%d rows to the 1000th", []int{8, 3, 64, 400}, 100, 3, floatWork(raise(1000))},
	{"matrix.Float64" + powNames, "%d rows to the 16th", []int{8, 64, 400}, 0, 0, floatWork(raise(16))},
	{"matrix.Float64" + mulNames, "a product of %d rows", []int{8, 64, 400, 1024}, 100, 3, floatWork(multiply)},
	{"matrix.Float64" + vectorNames, "%d rows to the 20th, on a column", []int{8, 400}, 100, 2, floatWork(apply(20))},
	{"matrix.Float64" + inverseNames, "the inverse of %d rows", []int{8, 400}, 100, 3, floatWork(invert)},

	{"matrix.Bool" + mulNames, "a product of %d rows", []int{8, 1000}, 300, 3, boolWork(multiply)},
	{"matrix.Bool" + powNames, "%d rows to the 1000th", []int{8, 500}, 200, 3, boolWork(raise(1000))},
	{"matrix.Bool" + vectorNames, "%d rows to the 20th, on a column", []int{8, 1000}, 300, 2, boolWork(apply(20))},
	{"matrix.MinPlus" + mulNames, "a product of %d rows", []int{8, 300}, 60, 3, weightWork(multiply, matrix.MinPlus)},
	{"matrix.MinPlus" + powNames, "%d rows to the 1000th", []int{8, 150}, 40, 3, weightWork(raise(1000), matrix.MinPlus)},
	{"matrix.MinPlus" + vectorNames, "%d rows to the 20th, on a column", []int{8, 500}, 100, 2, weightWork(apply(20), matrix.MinPlus)},
	{"matrix.MaxPlus" + powNames, "%d rows to the 1000th", []int{8, 150}, 40, 3, weightWork(raise(1000), matrix.MaxPlus)},

	{"matrix.Matrix.String", "%d rows of digits", []int{3, 100}, 100, 2, func(size int) []entrant {
		return []entrant{goEntrant(ourName, squareOf(size, digits).String)}
	}},
	{"binpow matrix", "%d rows of digits to the 20th", []int{3, 100}, 30, 3, matrixCommand(20, "print(x^20)")},
	{"binpow matrix", "%d rows to the 10^18 mod 998244353", []int{3, 100}, 30, 3.5, matrixCommand(1e18, "print(lift(Mod(x, 998244353)^10^18))", "--mod=998244353")},
	{"binpow matrix", "the inverse of %d rows of digits", []int{3, 60}, 10, 4, matrixCommand(-1, "print(x^-1)")},
}

// A matrixJob is a call of an algebra, on a matrix x and a second matrix or a column y.
type matrixJob struct {
	kind flint.MatrixJob
	n    int64
}

var multiply, invert = matrixJob{kind: flint.MatrixProduct}, matrixJob{kind: flint.MatrixInverse}

func raise(n int64) matrixJob { return matrixJob{flint.MatrixRaise, n} }
func apply(n int64) matrixJob { return matrixJob{flint.MatrixApply, n} }

// A filling returns the entries of a matrix, by rows.
type filling[T any] func(r *rand.Rand, size int) []T

func entrywise[T any](entry func(r *rand.Rand, size int) T) filling[T] {
	return func(r *rand.Rand, size int) []T {
		x := make([]T, size*size)
		for i := range x {
			x[i] = entry(r, size)
		}
		return x
	}
}

func mapped[T, U any](x []T, f func(T) U) []U {
	z := make([]U, len(x))
	for i := range x {
		z[i] = f(x[i])
	}
	return z
}

func randomBelow(r *rand.Rand, bits int) *big.Int {
	words := make([]big.Word, (bits+63)/64)
	for i := range words {
		words[i] = big.Word(r.Uint64())
	}
	z := new(big.Int).SetBits(words)
	return z.Rsh(z, uint(64*len(words)-bits))
}

var (
	digits      = entrywise(func(r *rand.Rand, _ int) *big.Int { return big.NewInt(r.Int64N(10)) })
	sparseGraph = entrywise(func(r *rand.Rand, size int) *big.Int { return big.NewInt(int64(1 / (1 + r.IntN(size/3)))) })
)

func signed(bits int) filling[*big.Int] {
	return entrywise(func(r *rand.Rand, _ int) *big.Int {
		return new(big.Int).Sub(randomBelow(r, bits), randomBelow(r, bits))
	})
}

func fibonacciRows(*rand.Rand, int) []*big.Int { return mapped([]int64{1, 1, 1, 0}, big.NewInt) }

func lopsided(r *rand.Rand, size int) []*big.Int {
	x := digits(r, size)
	x[r.IntN(len(x))] = randomBelow(r, 5000)
	return x
}

// unimodular is a product of two triangles with ones on their diagonals.
func unimodular(r *rand.Rand, size int) []*big.Int {
	a := matrix.Exact(size)
	lower, upper := a.One(), a.One()
	for i := range size {
		for j := range i {
			lower.Row(i)[j], upper.Row(j)[i] = big.NewInt(r.Int64N(5)-2), big.NewInt(r.Int64N(5)-2)
		}
	}
	return a.Mul(lower, upper).Data()
}

func squareOf[T any](size int, fill filling[T]) matrix.Matrix[T] {
	return must(matrix.View(fill(rand.New(rand.NewPCG(1, uint64(size))), size), size, size))
}

// ourMatrixWork returns our way to do the job, and its operands.
func ourMatrixWork[T any](job matrixJob, a *matrix.Algebra[T], size int, fill filling[T]) (solve func() []T, x, y []T) {
	left, n := squareOf(size, fill), big.NewInt(job.n)
	x, y = left.Data(), fill(rand.New(rand.NewPCG(2, uint64(size))), size)
	switch right := must(matrix.View(y, size, size)); job.kind {
	case flint.MatrixProduct:
		return func() []T { return a.Mul(left, right).Data() }, x, y
	case flint.MatrixRaise:
		return func() []T { return must(a.Pow(left, n)).Data() }, x, y
	case flint.MatrixApply:
		return func() []T { return must(a.PowVector(left, n, y[:size])) }, x, y[:size]
	}
	return func() []T { return must(a.Inverse(left)).Data() }, x, y
}

// againstFLINT compares the integers that spell the entries, in hexadecimal since they may be long.
func againstFLINT[T any](job matrixJob, a *matrix.Algebra[T], size int, fill filling[T], m *big.Int, spell func(T) []*big.Int) []entrant {
	solve, x, y := ourMatrixWork(job, a, size, fill)
	integers := func(x []T) []*big.Int { return slices.Concat(mapped(x, spell)...) }
	peer := flint.NewMatrixWork(job.kind, size, integers(x), integers(y), uint64(job.n), m, len(spell(x[0])) == 2)
	digest := func(z []*big.Int) []uint64 {
		return mapped(z, func(x *big.Int) uint64 { return new(big.Int).Mod(x, big.NewInt(math.MaxInt64-24)).Uint64() })
	}
	return []entrant{
		checkedEntrant(ourName, solve, func(z []T) []uint64 { return digest(integers(z)) }),
		loopingEntrant(flintName, peer.Run, func() []uint64 { return digest(peer.Result()) }, peer.Free),
	}
}

func itself(x *big.Int) []*big.Int { return []*big.Int{x} }

func exactWork(job matrixJob, fill filling[*big.Int]) func(int) []entrant {
	return func(size int) []entrant { return againstFLINT(job, matrix.Exact(size), size, fill, nil, itself) }
}

func byExponent(size int, fill filling[*big.Int]) func(int) []entrant {
	return func(n int) []entrant { return exactWork(raise(int64(n)), fill)(size) }
}

func rationalWork(job matrixJob) func(int) []entrant {
	fill := entrywise(func(r *rand.Rand, _ int) *big.Rat { return big.NewRat(r.Int64N(19)-9, 1+r.Int64N(6)) })
	return func(size int) []entrant {
		return againstFLINT(job, matrix.Rational(size), size, fill, nil, func(x *big.Rat) []*big.Int { return []*big.Int{x.Num(), x.Denom()} })
	}
}

func residueWork(job matrixJob, m *big.Int) func(int) []entrant {
	return func(size int) []entrant {
		if m.IsUint64() {
			fill := entrywise(func(r *rand.Rand, _ int) uint64 { return r.Uint64N(m.Uint64()) })
			return againstFLINT(job, must(matrix.Mod64(size, m.Uint64())), size, fill, m, func(x uint64) []*big.Int { return itself(new(big.Int).SetUint64(x)) })
		}
		fill := entrywise(func(r *rand.Rand, _ int) *big.Int { return randomBelow(r, m.BitLen()-1) })
		return againstFLINT(job, must(matrix.ModBig(size, m)), size, fill, m, itself)
	}
}

// markov has rows that add up to 1, so that its powers stay in range.
func markov(r *rand.Rand, size int) []float64 {
	x := entrywise(func(r *rand.Rand, _ int) float64 { return r.Float64() })(r, size)
	for row := range slices.Chunk(x, size) {
		var sum float64
		for _, entry := range row {
			sum += entry
		}
		for j := range row {
			row[j] /= sum
		}
	}
	return x
}

func floatWork(job matrixJob) func(int) []entrant {
	return func(size int) []entrant {
		solve, x, y := ourMatrixWork(job, matrix.Float64(size), size, markov)
		var work openblas.Work
		switch job.kind {
		case flint.MatrixProduct:
			work = openblas.Product(x, y, size)
		case flint.MatrixRaise:
			work = openblas.Power(x, size, int(job.n))
		case flint.MatrixApply:
			work = openblas.Apply(x, y, int(job.n))
		default:
			work = openblas.Inverse(x, size)
		}
		// The two round differently, so they must agree on a weighted sum to six digits.
		digest := func(z []float64) string {
			var sum float64
			for i, entry := range z {
				sum += math.Abs(entry) * math.Sqrt(float64(i+2))
			}
			return fmt.Sprintf("%.5e", sum)
		}
		var theirs []float64
		return []entrant{
			checkedEntrant(ourName, solve, digest),
			loopingEntrant("OpenBLAS", func(passes int) { theirs = work(passes) }, func() string { return digest(theirs) }, nil),
		}
	}
}

func boolWork(job matrixJob) func(int) []entrant {
	return func(size int) []entrant {
		solve, _, _ := ourMatrixWork(job, matrix.Bool(size), size, entrywise(func(r *rand.Rand, size int) bool { return r.IntN(size) < 3 }))
		return []entrant{checkedEntrant(ourName, solve, func(z []bool) int { return slices.Index(z, true) })}
	}
}

func weightWork(job matrixJob, algebra func(int) *matrix.Algebra[matrix.Weight]) func(int) []entrant {
	return func(size int) []entrant {
		solve, _, _ := ourMatrixWork(job, algebra(size), size, entrywise(func(r *rand.Rand, _ int) matrix.Weight {
			return []matrix.Weight{matrix.NoPath, matrix.Weight(r.IntN(1000))}[r.IntN(2)]
		}))
		return []entrant{goEntrant(ourName, solve)}
	}
}

// matrixCommand raises a matrix of digits, which is x in the script for gp.
func matrixCommand(n int64, script string, flags ...string) func(int) []entrant {
	return func(size int) []entrant {
		rows := mapped(slices.Collect(slices.Chunk(squareOf(size, digits).Data(), size)), func(row []*big.Int) string {
			return strings.Trim(gpList(row), "[]")
		})
		args := append([]string{"matrix", tempFile(strings.Join(rows, "\n")), fmt.Sprint(n)}, flags...)
		return []entrant{commandEntrant(args...), gpEntrant("x = [" + strings.Join(rows, ";") + "]; " + script)}
	}
}
