// Package radix turns strings of digits into numbers, faster than strconv and math/big do.
//
// [Uint64] and [Decimal] are for tables, which hold millions of numbers, nearly all of them bare
// decimal digits. They decline any other text, for the caller to read in a slower way. [Int] is for
// one number of any length.
package radix

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"

	"github.com/binpow/binpow/internal/ntt"
)

// Uint64 returns the value of text if it is bare decimal digits and fits.
func Uint64(text string) (uint64, bool) {
	const safe = 19 // the most digits that cannot overflow 64 bits
	if len(text) <= safe {
		n, ok := fewDigits(text)
		return n, ok && text != ""
	}
	if len(text) > safe+1 {
		return 0, false
	}
	head, headOK := fewDigits(text[:safe])
	last, lastOK := fewDigits(text[safe:])
	hi, lo := bits.Mul64(head, 10)
	n, carry := bits.Add64(lo, last, 0)
	return n, headOK && lastOK && hi|carry == 0
}

// Decimal returns the value of text if it is bare decimal digits, and few enough that Horner's rule
// on whole words is the fastest way.
func Decimal(text string) (*big.Int, bool) {
	const (
		most    = 10_000
		perWord = 9 + 10*(bits.UintSize/64)
		scale   = 1e9 * (1 + (1e10-1)*(bits.UintSize/64)) // 10^perWord
	)
	if text == "" || len(text) > most {
		return nil, false
	}
	words := make([]big.Word, 0, len(text)/perWord+1)
	for n := (len(text)-1)%perWord + 1; text != ""; text, n = text[n:], perWord {
		group, ok := fewDigits(text[:n])
		if !ok {
			return nil, false
		}
		carry := uint(group)
		for i, w := range words {
			hi, lo := bits.Mul(uint(w), scale)
			lo, c := bits.Add(lo, carry, 0)
			words[i], carry = big.Word(lo), hi+c
		}
		if carry != 0 {
			words = append(words, big.Word(carry))
		}
	}
	return new(big.Int).SetBits(words), true
}

// fewDigits returns the value of at most 19 characters, and whether they are all digits.
func fewDigits(text string) (n uint64, ok bool) {
	const ones = 0x01010101_01010101
	for ; len(text) >= 8; text = text[8:] {
		// A byte is a digit if it is at most 9 once '0' is taken out, so that adding 0x76 leaves
		// its top bit clear. Then neighbors are joined, into numbers of two, four and eight digits.
		w := binary.LittleEndian.Uint64([]byte(text[:8])) ^ '0'*ones
		if (w|(w+0x76*ones))&(0x80*ones) != 0 {
			return 0, false
		}
		w = (10*w + w>>8) & 0x00ff00ff_00ff00ff
		w = (100*w + w>>16) & 0x0000ffff_0000ffff
		n = 1e8*n + (1e4*w+w>>32)&0xffffffff
	}
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + uint64(digit)
	}
	return n, true
}

// Int returns the value of digits that are valid in the base. It splits a long string in halves,
// because big.Int.SetString takes quadratic time.
func Int(digits string, base int) *big.Int {
	const short = 2000
	if len(digits) <= short {
		z, _ := new(big.Int).SetString(digits, base)
		return z
	}
	// The value is high·base^n + low. The base's factors of two become one shift.
	n, twos := len(digits)/2, bits.TrailingZeros(uint(base))
	z := Int(digits[:len(digits)-n], base)
	ntt.MulInt(z, z, Power(base>>twos, n)).Lsh(z, uint(twos*n))
	return z.Add(z, Int(digits[len(digits)-n:], base))
}

// Power returns x^n, for x ≥ 1 and n ≥ 0. It does not call package exact, which is on a higher floor.
func Power(x, n int) *big.Int {
	z, factor := big.NewInt(1), big.NewInt(int64(x))
	squarer := ntt.Squarer{Bits: int(math.Log2(float64(x)) * float64(n) / 2)}
	for i := bits.Len(uint(n)) - 1; i >= 0; i-- {
		if squarer.Square(z); n>>i&1 == 1 {
			z.Mul(z, factor)
		}
	}
	return z
}
