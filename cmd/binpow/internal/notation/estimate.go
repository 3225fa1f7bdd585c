package notation

import (
	"math"
	"math/big"
	"math/bits"
	"strings"
)

// An estimate is what is known of a value v without computing it.
type estimate struct {
	// lo <= log2(max(|v|, 1)) <= hi, up to rounding. Either may be +Inf. For a power with a
	// negative exponent they bound the denominator.
	lo, hi float64
	// sign is +1 or -1 if v is known to be a whole number of that sign, and otherwise 0.
	sign int
	// odd is the parity of v, and has meaning only if sign is not 0.
	odd bool
}

// measure returns the estimate of a known value.
func measure(v *big.Int) estimate {
	if v.Sign() == 0 {
		return estimate{}
	}
	// The top three words hold more than a float64 can, even if they are 32 bits wide.
	words := v.Bits()
	low := max(len(words)-3, 0)
	top, _ := new(big.Int).SetBits(words[low:]).Float64()
	size := math.Log2(top) + float64(low)*bits.UintSize
	return estimate{size, size, v.Sign(), v.Bit(0) == 1}
}

// measureDigits returns the estimate of a number in an even radix whose first digit is not zero.
func measureDigits(digits string, radix int) estimate {
	n, perDigit := float64(len(digits)), math.Log2(float64(radix))
	return estimate{(n - 1) * perDigit, n * perDigit, +1, strings.ContainsAny(digits[len(digits)-1:], "13579bdfBDF")}
}

// smallest returns the number nearest zero with a's sign, which must be known, and parity.
func (a estimate) smallest() *big.Int {
	if a.odd {
		return big.NewInt(int64(a.sign))
	}
	return big.NewInt(2 * int64(a.sign))
}

func (a estimate) nonzero() bool { return a.sign != 0 || a.lo > 0 }

// magnitude returns bounds on |v| itself.
func (a estimate) magnitude() (least, most float64) {
	if a.nonzero() {
		least = math.Exp2(a.lo)
	}
	return least, math.Exp2(a.hi)
}

func (a estimate) negate() estimate {
	a.sign = -a.sign
	return a
}

func (a estimate) add(b estimate) estimate {
	if b.lo > a.lo {
		a, b = b, a
	}
	sum := estimate{hi: max(a.hi, b.hi) + 1, odd: a.odd != b.odd}
	switch {
	case a.sign*b.sign > 0:
		sum.lo, sum.sign = a.lo, a.sign
	case a.lo > b.hi+1:
		// |a + b| >= |a| (1 - |b|/|a|), and |b|/|a| < 1/2.
		sum.lo = a.lo + math.Log2(1-math.Exp2(b.hi-a.lo))
		if b.sign != 0 {
			sum.sign = a.sign
		}
	}
	return sum
}

func (a estimate) multiply(b estimate) estimate {
	product := estimate{hi: a.hi + b.hi, sign: a.sign * b.sign, odd: a.odd && b.odd}
	if a.nonzero() && b.nonzero() {
		product.lo = a.lo + b.lo
	}
	return product
}

func (a estimate) power(exp estimate) estimate {
	least, most := exp.magnitude()
	power := estimate{lo: times(a.lo, least), hi: times(a.hi, most), odd: a.odd}
	if exp.sign > 0 {
		power.sign = a.sign
		if !exp.odd {
			power.sign *= a.sign
		}
	}
	return power
}

func (a estimate) factorial() estimate {
	if a.sign < 0 {
		return estimate{}
	}
	least, most := a.magnitude()
	lo, _ := math.Lgamma(least + 1)
	hi, _ := math.Lgamma(most + 1)
	factorial := estimate{lo: lo / math.Ln2, hi: hi / math.Ln2}
	if a.sign > 0 && least >= 2 {
		factorial.sign = +1 // and it is even
	}
	return factorial
}

// times is x*y with 0*Inf = 0, since Inf here stands for a finite number too large to hold.
func times(x, y float64) float64 {
	if x == 0 || y == 0 {
		return 0
	}
	return x * y
}
