//go:build !purego

package mont

import (
	"github.com/binpow/binpow/internal/arith"
	"github.com/binpow/binpow/internal/cpu"
)

// pairLimbs is the length of each number in a pair. It suits the primes of RSA-2048.
const pairLimbs = 20

// minPairBits is where a pair starts to beat two numbers on the ADX kernel.
const minPairBits = 448

// A pair is the IFMA kernel as a Team of two, whose limbs alternate. It is
// nothing but its constants, which are the ifma kernel's, laid out in that way.
type pair []Word

// newPair returns nil if the moduli do not suit a pair.
func newPair(moduli [][]Word, arena *arith.Arena) Team {
	if bits := 64 * len(moduli[0]); !cpu.IFMA || bits < minPairBits || bits+2 > pairLimbs*limbBits {
		return nil
	}
	const n = 3*pairLimbs + 1
	p, scratch := pair(arena.Take(2*n)), make([]Word, n+ifmaScratchLen(pairLimbs))
	defer clear(scratch)
	for member, m := range moduli {
		ifmaConstants(scratch[:n], m, scratch[n:], arith.InverseLowSecret)
		for i, w := range scratch[:n] {
			p[2*i+member] = w
		}
	}
	return p
}

func (pair) Len() int   { return 2 * pairLimbs }
func (pair) RBits() int { return pairLimbs * limbBits }

func (p pair) Mul(z, x, y []Word) {
	const n = 2 * pairLimbs
	productPair(&z[:n][0], &x[:n][0], &y[:n][0], &p[0])
}

func (p pair) Sqr(z, x []Word) { p.Mul(z, x, x) }

func (p pair) SqrTimes(z []Word, times int) {
	for range times {
		p.Mul(z, z, z)
	}
}

func (p pair) Select(z, table []Word, digits *Digits) {
	a, b := digits[0], digits[1]
	scan(z[:p.Len()], table, p.Len(), len(table)/p.Len(), &Digits{a, b, a, b, a, b, a, b})
}

func (p pair) Pack(z []Word, member int, x []Word) { toLimbs(z[member:p.Len()], x, 2) }
func (p pair) Unpack(z, x []Word, member int)      { fromLimbs(z, x[member:p.Len()], 2) }

func (p pair) Fork(*arith.Arena) Team { return p }

// productPair is productStraight for a pair.
//
//go:noescape
func productPair(z, x, y, constants *Word)
