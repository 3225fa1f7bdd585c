// Package prime tests numbers for primality, finds primes, and factors numbers.
//
// [Is64] is exact. [Probable] is the Baillie–PSW test, which no composite is
// known to pass, however it was chosen. [Check] also says why, and [ProbableRounds]
// stands in for [big.Int.ProbablyPrime]. The weaker tests, [Fermat] and
// [MillerRabin], are there by themselves.
//
// [Random], [Safe], [Generate] and [Next] return primes that pass Baillie–PSW, and [Factor]
// splits a number into primes.
//
// Secret primes may come from [Random], [Safe] and [Generate], and may go to [Probable] and
// [ProbableRounds]. All else takes time that depends on the number. docs/security.md in the
// repository has the details.
package prime

import (
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"math/big"

	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cores"
	"github.com/binpow/binpow/internal/primality"
	"github.com/binpow/binpow/modexp"
)

var (
	// ErrNoPrime reports that no prime of the kind that was asked for has so few bits.
	ErrNoPrime = errors.New("prime: no such prime exists")
	// ErrArgument reports an argument that cannot be used. The error that wraps it says which.
	ErrArgument = errors.New("prime: invalid argument")
)

// A Finding is what a test has shown of a number.
type Finding uint8

// The findings. The first four show that a number is not prime.
const (
	BelowTwo      Finding = iota // neither prime nor composite
	HasFactor                    // the evidence is a proper factor
	HasWitness                   // the evidence is a base to which it fails
	FailsLucas                   // the evidence is the D of the strong Lucas test that it fails
	ProbablyPrime                // it passed the tests that were run
	Prime                        // it is proved prime
)

// String returns the finding in a few words.
func (f Finding) String() string {
	if f > Prime {
		return fmt.Sprintf("Finding(%d)", uint8(f))
	}
	return [...]string{"below two", "has a factor", "has a witness", "fails the Lucas test", "probably prime", "prime"}[f]
}

// A Verdict is a finding, with the number that bears it out if there is one.
type Verdict struct {
	Finding  Finding
	Evidence *big.Int
}

// Passed reports whether the number is prime or probably prime.
func (v Verdict) Passed() bool { return v.Finding >= ProbablyPrime }

// Is64 reports whether n is prime. It is exact: every composite below 2^64 that
// passes the strong test to base 2 has been listed, by Feitsma and Galway, and
// none passes the strong Lucas test.
func Is64(n uint64) bool {
	finding, _ := primality.Check64(n)
	return finding == primality.Prime
}

// Probable reports whether n is prime, by trial division and the Baillie–PSW
// test. It is exact below 2^64, and no error is known above. It returns false
// for nil and for anything below 2.
//
// From 65 to 8192 bits it is for secrets too. A composite may be found early, but all primes of one
// length take the same time, save that one in 2^15 shows a high power of two in n - 1 or n + 1.
func Probable(n *big.Int) bool {
	switch {
	case n == nil || n.Sign() < 0:
		return false
	case n.IsUint64():
		return Is64(n.Uint64())
	case len(n.Bits()) <= arith.Words(maxSecretBits):
		var factor arith.Word
		subtle.WithDataIndependentTiming(func() { factor = smallFactor(n) })
		return factor == 0 && primality.Probable(context.Background(), n.Bits(), hiddenTwos)
	}
	v, _ := Check(context.Background(), n, nil) // only the context can fail
	return v.Passed()
}

const (
	// maxSecretBits is the longest prime that is tested in constant time.
	maxSecretBits = 8192
	// hiddenTwos is the highest power of two in n - 1 and n + 1 that such a test hides. Each costs a few products.
	hiddenTwos = 16
)

// Check is [Probable] with the reason, for a public n. If progress is not nil it is called now
// and then with the work done out of a total. Check fails only with ctx.Err(),
// soon after ctx is done.
func Check(ctx context.Context, n *big.Int, progress func(done, total uint64)) (Verdict, error) {
	if n == nil || n.Cmp(two) < 0 {
		return Verdict{}, nil
	}
	if n.IsUint64() {
		finding, evidence := primality.Check64(n.Uint64())
		if finding == primality.Prime {
			return Verdict{Finding: Prime}, nil
		}
		return Verdict{Finding(finding), big.NewInt(evidence)}, nil
	}
	if p := smallFactor(n); p != 0 {
		return Verdict{HasFactor, big.NewInt(int64(p))}, nil
	}
	return bailliePSW(ctx, n, progress)
}

// bailliePSW is Check without trial division, for an odd n > 2^64.
func bailliePSW(ctx context.Context, n *big.Int, progress func(done, total uint64)) (Verdict, error) {
	// The Lucas test takes twice as long as the strong test.
	stage := func(before, share uint64) func(done, total uint64) {
		if progress == nil {
			return nil
		}
		const unit = 1000
		return func(done, total uint64) { progress(before*unit+share*unit*done/total, 3*unit) }
	}
	switch passed, err := strongTest(ctx, n, stage(0, 1)); {
	case err != nil:
		return Verdict{}, err
	case !passed:
		return Verdict{HasWitness, big.NewInt(2)}, nil
	}
	return lucasTest(ctx, n, stage(1, 2))
}

var one, two = big.NewInt(1), big.NewInt(2)

// smallFactor returns the least prime factor of n > 2^64 if that is small, or 0.
// It looks about as far as repays the powers that it saves.
func smallFactor(n *big.Int) arith.Word {
	if n.Bit(0) == 0 {
		return 2
	}
	return primality.NewTrial(max(sieveBound(len(n.Bits())*arith.WordBits)/16, 256)).Factor(n.Bits())
}

// maxBriefWords is the longest number whose powers are too brief to need a context, or to repay a prepared modulus.
const maxBriefWords = 8

// powersUnder returns a function that raises to powers mod an odd n. If progress is not nil,
// it is told the bits of all the exponents so far, out of those of n.
func powersUnder(ctx context.Context, n *big.Int, progress func(done, total uint64)) func(x, y *big.Int) (*big.Int, error) {
	if len(n.Bits()) <= maxBriefWords {
		return func(x, y *big.Int) (*big.Int, error) { return modexp.Exp(nil, x, y, n), cores.Poll(ctx) }
	}
	var m *modexp.Modulus
	var before uint64
	return func(x, y *big.Int) (*big.Int, error) {
		if m == nil {
			m, _ = modexp.NewModulus(n) // which is not zero
		}
		if progress == nil {
			return m.ExpContext(ctx, nil, x, y, nil)
		}
		bits := uint64(y.BitLen() - 1)
		defer func() { before += bits }()
		return m.ExpContext(ctx, nil, x, y, func(done, total uint64) { progress(before+bits*done/total, uint64(n.BitLen())) })
	}
}

// strongTest is the Miller–Rabin test of an odd n to base 2.
func strongTest(ctx context.Context, n *big.Int, progress func(done, total uint64)) (bool, error) {
	power := powersUnder(ctx, n, progress)
	x, err := power(two, primality.OddPart(n))
	if err != nil {
		return false, err
	}
	return primality.EndStrong(x, n, power)
}

// lucasTest is the strong Lucas test of a public odd n.
func lucasTest(ctx context.Context, n *big.Int, progress func(done, total uint64)) (Verdict, error) {
	finding, evidence, err := primality.PublicLucas(ctx, n, progress)
	if err != nil {
		return Verdict{}, err
	}
	return Verdict{Finding(finding), evidence}, nil
}
