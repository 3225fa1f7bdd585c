package interval

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/footprint"
)

var (
	// ErrOverflow reports a number that is too large for a float64.
	ErrOverflow = errors.New("interval: an entry overflows a float64")
	// ErrUnderflow reports an entry below 10^-280 that is not known to be 0.
	ErrUnderflow = errors.New("interval: an entry underflows a float64")
)

const (
	// MinFloatDigits is the fewest digits that [FloatPower] gives.
	MinFloatDigits = 6
	// MaxFloatDigits is the most.
	MaxFloatDigits = 15

	// leastEntry leaves 20 digits above the radius that underflow adds.
	leastEntry = 1e-280

	// floatEntryBytes is the memory for each entry: its balls, the parts of two factors, and its digits.
	floatEntryBytes = 400
)

// A FloatAlgebra is arithmetic on square matrices of one size, whose rows are laid end to end.
// Neither function changes its arguments.
type FloatAlgebra struct {
	// Mul returns x·y. Each entry must be a plain sum of products, in any order, fused or not.
	Mul func(x, y []float64) []float64
	// Inverse returns about the inverse of x, or an error. No digit rests on its accuracy.
	Inverse func(ctx context.Context, x []float64) ([]float64, error)
}

// floats is a FloatAlgebra and its size.
type floats struct {
	FloatAlgebra
	size int
}

// FloatPower is [MatrixPower.Round] in floating point, for large matrices. It chooses the digits: the most, up
// to [MaxFloatDigits], to which it can round every entry with certainty. A step takes five products of the
// algebra, or one while the numbers are short and exact. It checks ctx between products, and calls
// progress, unless that is nil, after each squaring.
//
// It returns [ErrOverflow] or [ErrUnderflow] if a number leaves the range of a float64, and [ErrUnsettled] if
// fewer than [MinFloatDigits] are certain. That includes a negative power of a singular matrix, and an entry
// that is 0 only because rounded terms cancel.
func FloatPower(ctx context.Context, p MatrixPower, algebra FloatAlgebra, progress func(done, total uint64)) (z []Decimal, digits int, err error) {
	if err := footprint.Reserve(ctx, floatEntryBytes*float64(len(p.X))); err != nil {
		return nil, 0, err
	}
	if p.N.Sign() == 0 {
		p = p.zeroth()
	}
	f := floats{algebra, p.Size}
	x, err := newBalls(ctx, p.X)
	if err != nil {
		return nil, 0, err
	}
	v, err := newBalls(ctx, p.V)
	if err == nil && p.N.Sign() < 0 {
		x, err = f.inverse(ctx, x)
	}
	if err == nil {
		x, err = f.power(ctx, x, new(big.Int).Abs(p.N), v, progress)
	}
	if err != nil {
		return nil, 0, err
	}
	return roundBalls(ctx, x)
}

// newBalls returns nil for nil.
func newBalls(ctx context.Context, x []*big.Rat) (z []ball, err error) {
	z = slices.Grow(z, len(x))
	for _, entry := range x {
		if z = append(z, newBall(entry)); math.IsInf(z[len(z)-1].high, 0) {
			return nil, ErrOverflow
		}
		if err := cores.Poll(ctx); err != nil {
			return nil, err
		}
	}
	return z, nil
}

// power returns x^n·v, or x^n if v is nil, for n > 0.
func (f floats) power(ctx context.Context, x []ball, n *big.Int, v []ball, progress func(done, total uint64)) (_ []ball, err error) {
	// It is cheaper to apply the last square to a vector many times than to square again. But
	// where terms cancel, a radius grows with each product, and squaring takes the fewest.
	squarings := n.BitLen() - 1
	if v != nil && !slices.ContainsFunc(x, func(b ball) bool { return b.high < 0 }) {
		squarings = max(squarings-bits.Len(uint(f.size/8)), 0) // which leaves at most size/2 products
	}
	for i := 0; i <= squarings; i++ {
		left, times := newFactor(x, f.size, true), uint64(n.Bit(i))
		if i == squarings {
			times = new(big.Int).Rsh(n, uint(i)).Uint64()
		}
		for ; times > 0 && err == nil; times-- {
			if v == nil {
				v = x
			} else {
				v, err = f.step(ctx, left, v)
			}
		}
		if i < squarings && err == nil {
			x, err = f.step(ctx, left, x)
		}
		if err != nil {
			return nil, err
		}
		if progress != nil {
			progress(uint64(i+1), uint64(squarings+1))
		}
	}
	return v, nil
}

// product returns x·y for a matrix or a vector y. It fails with [ErrOverflow] or ctx.Err().
func (f floats) product(ctx context.Context, x factor, y []ball) ([]ball, error) {
	z := multiply(x, newFactor(y, f.size, false), f.size, func(x, y []float64) []float64 {
		if len(y) == len(x) && cores.Poll(ctx) == nil {
			return f.Mul(x, y)
		}
		sums := make([]float64, len(y))
		for i := 0; i < f.size && ctx.Err() == nil; i++ {
			var sum float64
			for k, entry := range x[i*f.size:][:f.size] {
				sum += entry * y[k]
			}
			sums[i] = sum
		}
		return sums
	})
	if err := cores.Poll(ctx); err != nil {
		return nil, err
	}
	if high, radius := largest(z); !(high+radius <= math.MaxFloat64/2) {
		return nil, ErrOverflow
	}
	return z, nil
}

// step is product for a step of a power, which fails as soon as not even the largest entry has a digit left.
func (f floats) step(ctx context.Context, x factor, y []ball) ([]ball, error) {
	z, err := f.product(ctx, x, y)
	switch high, radius := largest(z); {
	case radius <= high:
		return z, err
	case radius < leastEntry:
		return nil, ErrUnderflow
	}
	return nil, ErrUnsettled
}

// largest returns the largest |high| and the largest radius in x, or NaN if there is one.
func largest(x []ball) (high, radius float64) {
	for _, b := range x {
		high, radius = max(high, math.Abs(b.high)), max(radius, b.radius)
	}
	return high, radius
}

// roundBalls returns the values of x, to the most digits at which all are certain.
func roundBalls(ctx context.Context, x []ball) (z []Decimal, digits int, err error) {
	if slices.ContainsFunc(x, func(b ball) bool { return b != ball{} && b.magnitude() < leastEntry }) {
		return nil, 0, ErrUnderflow
	}
	z = make([]Decimal, len(x))
	// A ball that holds a tie has no rounding to those digits, though it may have one to more or fewer.
	for digits = MaxFloatDigits; digits >= MinFloatDigits; digits-- {
		known := true
		for at := 0; at < len(x) && known; at++ {
			if z[at], known = x[at].decimal(digits); cores.Poll(ctx) != nil {
				return nil, 0, ctx.Err()
			}
		}
		if known {
			return z, digits, nil
		}
	}
	return nil, 0, ErrUnsettled
}

// decimal returns the numbers in b, rounded to the nearest of the given digits, and false if they differ.
func (b ball) decimal(digits int) (Decimal, bool) {
	if b == (ball{}) {
		return Decimal{Point: new(big.Int)}, true
	}
	// Bounds of one float64 each are quick to write, and most often near enough.
	var lowText, highText [32]byte
	radius := 2 * (math.Abs(b.low) + b.radius)
	low := strconv.AppendFloat(lowText[:0], math.Nextafter(b.high-radius, math.Inf(-1)), 'e', digits-1, 64)
	high := strconv.AppendFloat(highText[:0], math.Nextafter(b.high+radius, math.Inf(+1)), 'e', digits-1, 64)
	if bytes.Equal(low, high) {
		mantissa, exponent, _ := strings.Cut(strings.TrimPrefix(string(low), "-"), "e")
		point, _ := strconv.Atoi(exponent) // which AppendFloat wrote
		return Decimal{b.high < 0, strings.TrimRight(mantissa[:1]+mantissa[2:], "0"), big.NewInt(int64(point + 1))}, true
	}
	return Interval{exactSum(b.high, b.low, -b.radius), exactSum(b.high, b.low, b.radius)}.Decimal(digits, Nearest)
}

// exactSum returns the sum of finite numbers.
func exactSum(terms ...float64) Number {
	const allBits = 1024 + 1074 + 2
	sum := new(big.Float).SetPrec(allBits)
	for _, x := range terms {
		sum.Add(sum, big.NewFloat(x))
	}
	// m/2^places is m·5^places/10^places.
	places := max(int(sum.MinPrec())-sum.MantExp(nil), 0)
	mantissa, _ := sum.SetMantExp(sum, places).Int(nil)
	fives := new(big.Int).Exp(big.NewInt(5), big.NewInt(int64(places)), nil)
	return Number{mantissa.Mul(mantissa, fives), big.NewInt(int64(-places))}
}
