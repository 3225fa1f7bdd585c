package rational

import (
	"math"
	"math/big"
	"math/bits"
	"strings"
)

// An Estimate is what is known of a value v without computing it, if v exists and is rational.
type Estimate struct {
	// Lo <= log2(max(|v|, 1)) <= Hi, up to rounding. Either may be +Inf. For a fraction in lowest
	// terms they bound the longer of its two parts.
	Lo, Hi   float64
	Sign     int  // +1 or -1 if v is known to have that sign, and otherwise 0
	Natural  bool // v is known not to be negative
	Fraction bool // v is not known to be whole
	parity   parity
}

// A parity is (-1)^v, or 0 if that is unknown.
type parity int8

const even, odd parity = +1, -1

func parityOf(isOdd bool) parity {
	if isOdd {
		return odd
	}
	return even
}

// Measure returns the estimate of a known value.
func Measure(v *big.Int) Estimate {
	a := Estimate{Sign: v.Sign(), Natural: v.Sign() >= 0, parity: parityOf(v.Bit(0) == 1)}
	if v.Sign() != 0 {
		// The top three words hold more than a float64 can, even if they are 32 bits wide.
		words := v.Bits()
		low := max(len(words)-3, 0)
		var top float64
		for i := len(words) - 1; i >= low; i-- {
			top = top*(1<<bits.UintSize) + float64(words[i])
		}
		a.Lo = math.Log2(top) + float64(low)*bits.UintSize
		a.Hi = a.Lo
	}
	return a
}

// MeasureDigits returns the estimate of a number in an even radix whose first digit is not zero.
func MeasureDigits(digits string, radix int) Estimate {
	n, perDigit := float64(len(digits)), math.Log2(float64(radix))
	return Estimate{Lo: (n - 1) * perDigit, Hi: n * perDigit, Sign: +1, Natural: true, parity: parityOf(strings.ContainsAny(digits[len(digits)-1:], "13579bdfBDF"))}
}

// Smallest returns the number nearest zero with a's sign and parity, or nil if either is unknown.
func (a Estimate) Smallest() *big.Int {
	switch {
	case a.Sign == 0 || a.parity == 0:
		return nil
	case a.parity == odd:
		return big.NewInt(int64(a.Sign))
	}
	return big.NewInt(2 * int64(a.Sign))
}

func (a Estimate) nonzero() bool { return a.Sign != 0 || a.Lo > 0 }

// magnitude returns bounds on |v| itself.
func (a Estimate) magnitude() (least, most float64) {
	if a.nonzero() && !a.Fraction {
		least = math.Exp2(a.Lo)
	}
	return least, math.Exp2(a.Hi)
}

// withSign sets the sign, which may be 0 for unknown.
func (a Estimate) withSign(sign int) Estimate {
	a.Sign, a.Natural = sign, a.Natural || sign > 0
	return a
}

// Negate is the estimate of -a.
func (a Estimate) Negate() Estimate {
	a.Natural = false
	return a.withSign(-a.Sign)
}

// apart returns a lower bound on the size of a sum or a product of fractions. Either
// operand can be had back from that and the other, so it is about as long as both at most.
func (a Estimate) apart(b Estimate) float64 {
	if b.Lo > a.Lo {
		a, b = b, a
	}
	if a.Lo > b.Hi+1 {
		return a.Lo - b.Hi - 1
	}
	return 0
}

// Add is the estimate of a + b.
func (a Estimate) Add(b Estimate) Estimate {
	if b.Lo > a.Lo {
		a, b = b, a
	}
	sum := Estimate{Hi: max(a.Hi, b.Hi) + 1, Natural: a.Natural && b.Natural, parity: a.parity * b.parity}
	if a.Sign*b.Sign > 0 {
		sum.Lo, sum.Sign = a.Lo, a.Sign
	}
	switch {
	case a.Fraction || b.Fraction:
		sum.Lo, sum.Hi, sum.Fraction = a.apart(b), a.Hi+b.Hi+1, true
	case sum.Sign == 0 && a.Lo > b.Hi+1:
		// |a + b| >= |a| (1 - |b|/|a|), and |b|/|a| < 1/2.
		sum.Lo = a.Lo + math.Log2(1-math.Exp2(b.Hi-a.Lo))
		return sum.withSign(a.Sign)
	}
	return sum
}

// Multiply is the estimate of a·b.
func (a Estimate) Multiply(b Estimate) Estimate {
	product := Estimate{Hi: a.Hi + b.Hi, Natural: a.Natural && b.Natural, Fraction: a.Fraction || b.Fraction}
	if !product.Fraction {
		product.parity = max(a.parity, b.parity)
	}
	switch {
	case !a.nonzero() || !b.nonzero():
	case product.Fraction:
		product.Lo = a.apart(b)
	default:
		product.Lo = a.Lo + b.Lo
	}
	return product.withSign(a.Sign * b.Sign)
}

// Divide is the estimate of a/b.
func (a Estimate) Divide(b Estimate) Estimate {
	b.Fraction = true
	return a.Multiply(b)
}

// Floor is the estimate of a/b, rounded down.
func (a Estimate) Floor(b Estimate) Estimate {
	quotient := Estimate{Hi: a.Hi + 1, Natural: a.Natural && b.Natural}
	switch {
	case a.Fraction || b.Fraction:
		quotient.Hi += b.Hi
	case a.Lo > b.Hi+2:
		quotient.Lo = a.Lo - b.Hi - 1
		return quotient.withSign(a.Sign * b.Sign)
	}
	return quotient
}

// Power is the estimate of a^exp.
func (a Estimate) Power(exp Estimate) Estimate {
	least, most := exp.magnitude()
	power := Estimate{Lo: times(a.Lo, least), Hi: times(a.Hi, most), Natural: a.Natural, Fraction: a.Fraction || exp.Fraction || !exp.Natural}
	if !power.Fraction && (a.parity == odd || exp.Sign > 0) {
		power.parity = a.parity
	}
	switch {
	case a.Sign > 0 || exp.parity == odd:
		return power.withSign(a.Sign)
	case exp.parity == even:
		return power.withSign(a.Sign * a.Sign)
	}
	return power
}

// Tower is the estimate of a↑↑height. From a = 2 up, seven floors pass every float64.
func (a Estimate) Tower(height Estimate) Estimate {
	floors := func(n float64) Estimate {
		t := Measure(big.NewInt(1))
		for range int(min(math.Round(n), 7)) {
			t = a.Power(t)
		}
		return t
	}
	least, most := height.magnitude()
	if a.Fraction || a.Sign <= 0 || a.Lo < 1 {
		return Estimate{Hi: times(a.Hi, math.Inf(1)), Natural: true}
	}
	t := floors(least)
	if t.Hi = floors(most).Hi; least < 1 {
		t.parity = 0
	}
	return t
}

// Factorial is the estimate of a!.
func (a Estimate) Factorial() Estimate {
	if a.Sign < 0 {
		return Estimate{}
	}
	least, most := a.magnitude()
	lo, _ := math.Lgamma(least + 1)
	hi, _ := math.Lgamma(most + 1)
	factorial := Estimate{Lo: lo / math.Ln2, Hi: hi / math.Ln2}
	if least >= 2 {
		factorial.parity = even
	}
	return factorial.withSign(+1)
}

// Primorial is the estimate of the product of the primes up to a. Its natural logarithm is below 1.01624a, and from
// a = 41 up above a(1 - 1/ln a): see Rosser and Schoenfeld, "Approximate formulas for some functions of prime numbers", 1962.
func (a Estimate) Primorial() Estimate {
	if a.Sign < 0 {
		return Estimate{}
	}
	least, most := a.magnitude()
	primorial := Estimate{Hi: 1.01624 * most / math.Ln2}
	if least >= 41 {
		primorial.Lo, primorial.parity = least*(1-1/math.Log(least))/math.Ln2, even
	}
	return primorial.withSign(+1)
}

// times is x*y with 0*Inf = 0, since Inf here stands for a finite number too large to hold.
func times(x, y float64) float64 {
	if x == 0 || y == 0 {
		return 0
	}
	return x * y
}
